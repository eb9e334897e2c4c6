"""The presets. Each is a record of defaults and named behaviours; code asks for a behaviour, never for a preset."""

from __future__ import annotations

from collections.abc import Mapping
from types import MappingProxyType

from mlbib_core.base.records import NamedTuple


class Preset(NamedTuple):
    """What a preset changes. The manual's page on each has a row for every default and behaviour that it sets."""

    defaults: Mapping[str, object] = MappingProxyType({})  # of options, by attribute

    # Libraries
    keeps_last_duplicate: bool = False  # of two entries with one key
    maps_as_pandoc: bool = False  # BibTeX's types and fields become CSL's by pandoc's narrower rules

    # Styles
    takes_pandocs_style: bool = False  # where none is named: the user's `default.csl`, or else pandoc's own
    prefers_pybtex_styles: bool = False  # a name that is built in too means pybtex's plugin
    hands_pybtex_typed_entries: bool = False  # an entry that pybtex could print by itself is not reduced first

    keeps_sort_keys: bool = False  # a title's article and a name's `al-` count in the order
    follows_journals: bool = (
        False  # in Latin letters, `forms` and `romanise` go by the style's family and the languages
    )

    # CSL's references
    keeps_csl_locales: bool = False  # a language file adds no term, mark or quotation to the locale
    sorts_by_words: bool = False  # a sort key is compared word by word, and an empty macro comes first
    cases_as_pandoc: bool = False  # title case has pandoc's short list of small words, and only in English documents
    marks_nocase: bool = False  # protected words are spans of class `nocase`
    ranges_as_pandoc: bool = False  # an odd range of pages takes the locale's dash
    punctuates_as_pandoc: bool = False  # around quotation marks, beside labels, and at the start of a note
    nests_italics: bool = False  # italics inside italics are left to the host's writer

    # Citations
    cites_as_pandoc: bool = False  # narrative citations, unknown keys, and the order and disambiguation of cites
    takes_only_styles_locators: bool = False  # a locator's label is a word of the style's locale, exactly
    cites_by_author_or_editor: bool = False  # else by title; never by a short name, a label or an organisation

    # Sphinx
    lists_only_cited: bool = False  # no parent or original joins a list by itself
    assumes_english: bool = False  # for citations and entries that state no language, except under a CSL style
    warns_only_as_before: bool = False  # what sphinxcontrib-bibtex does not warn of is mere information

    @property
    def reads_habits(self) -> bool:
        """Whether an entry is read as databases and biblatex's packages mean it, and `addendum` always prints."""
        return not (self.maps_as_pandoc or self.hands_pybtex_typed_entries)


PRESETS: Mapping[str, Preset] = {
    "": Preset(),
    "citeproc": Preset(
        {"style": "csl:chicago-author-date", "reference_language": "document", "narrative_and": "style"},
        keeps_last_duplicate=True,
        maps_as_pandoc=True,
        takes_pandocs_style=True,
        keeps_sort_keys=True,
        keeps_csl_locales=True,
        sorts_by_words=True,
        cases_as_pandoc=True,
        marks_nocase=True,
        ranges_as_pandoc=True,
        punctuates_as_pandoc=True,
        nests_italics=True,
        cites_as_pandoc=True,
        takes_only_styles_locators=True,
    ),
    "journal": Preset({"reference_language": "document"}, follows_journals=True),
    "sphinxcontrib-bibtex": Preset(
        prefers_pybtex_styles=True,
        hands_pybtex_typed_entries=True,
        keeps_sort_keys=True,
        cites_by_author_or_editor=True,
        lists_only_cited=True,
        assumes_english=True,
        warns_only_as_before=True,
    ),
}
