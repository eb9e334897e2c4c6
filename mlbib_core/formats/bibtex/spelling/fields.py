"""A work's fields one by one, as TeX that holds no switch and that LaTeX can set."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text, concat, plain, spans, wrap
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.model import schema
from mlbib_core.model.field_context import has_keys
from mlbib_core.model.schema import NAME_FIELDS, SYNONYMS, is_housekeeping, with_role
from mlbib_core.model.work import Work
from mlbib_core.tex import commands
from mlbib_core.tex.braces import is_balanced
from mlbib_core.tex.html import html_as_tex
from mlbib_core.tex.writing.marked import as_tex
from mlbib_core.tex.writing.prose import map_prose, with_addresses_marked, with_signs_escaped

_NOT_PROSE = frozenset({
    *schema.KEY_FIELDS, *schema.LANGUAGE_FIELDS, *NAME_FIELDS, *schema.VERBATIM_FIELDS, *schema.DATE_FIELDS, "options",
})  # fmt: skip
_WITHOUT_LANGUAGE = frozenset({*with_role("date", "number", "identifier"), "key"})
_BARE_SIGN = lazy_pattern(r"""(?<!\\)[&%#_^$"]""")
_FORMULA = lazy_pattern(r"(?<!\\)\$[^$&%#]{1,500}\$")
# Styles may treat any other field as verbatim.
_PROSE = NAME_FIELDS | schema.in_both_spellings(
    *with_role("title", "serial", "subtitle", "addon", "publisher", "place", "prose"), "number", "type", "annote"
)
_COMMAND = lazy_pattern(r"\\([A-Za-z]+)")
# mlbib knows these, and LaTeX without packages does not.
_OF_PACKAGES = frozenset({
    *commands.CONVENTIONAL, *commands.PASSING, *commands.OF_PACKAGES, "og", "fg", "guillemets",
    *commands.QUOTATIONS, *commands.CITATIONS, *commands.LOGOS, *commands.SORT_HINTS,
    *(name for name in commands.FONTS if name.startswith("mkbib")), "foreignlanguage", "selectlanguage", "path", "nth",
}) - {"cite", "noopsort", *commands.TEX_LOGOS}  # fmt: skip


class PlainFields:
    """A work's fields under a style's `macros`; `defined` are the commands of an output that must stand alone."""

    def __init__(
        self, work: Work, macros: Mapping[str, str], defined: frozenset[str] | None, *, for_tex: bool = False
    ) -> None:
        self._is_read_back = not for_tex and defined is None
        self._work = work
        self._macros = {} if macros.items() <= PREDEFINED.items() else {**PREDEFINED, **macros}
        self._defined = defined
        self._sources: dict[int, Mapping[str, str]] = {}

    def all(self, printed: Container[str]) -> dict[str, Text]:
        """Every field, the empty ones too, which BibTeX tells from missing ones. Unprinted records stay as they are."""
        work = self._work
        fields: dict[str, Text] = {}
        for name, value in {**work.entry.fields, **work.fields}.items():
            if name not in work.fields:
                fields |= {} if value else {name: ()}  # one that has a value was left out on purpose
            elif not is_housekeeping(name) or name in printed or SYNONYMS.get(name, name) in printed:
                fields[name] = self.get(name)
            else:
                fields[name] = concat(value.source)
        return fields

    def get(self, name: str) -> Text:
        work = self._work
        if name in _NOT_PROSE:
            # Some styles print an address as text, in which TeX's ties and dashes would garble it.
            is_fragile = name == "url" and self._is_read_back and re.search("~|--", self._source(name))
            return wrap("link", self._source(name)) if is_fragile else concat(self._source(name))
        if self._has_switch(name) or self.must_rewrite(name):
            return self.of_text(name, work.text(name))
        source = self._corrected(name, self._source(name))
        language = work.language_of(name)
        if language.tag == work.reference_language.tag or name in _WITHOUT_LANGUAGE:
            return concat(source)
        return wrap("lang", source, language.tag)

    def of_text(self, name: str, text: Text) -> Text:
        text = text if self._defined is None else _without_packages(text)
        keeps = "title" in name and self._work.language_of(name).changes_case
        if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "lang" and not only.detail:
            return (only.holding(as_tex(only.children, keep_foreign_case=keeps)),)
        return as_tex(text, keep_foreign_case=keeps)

    def must_rewrite(self, name: str) -> bool:
        """Whether a value has to be written anew from its rich text."""
        source = self._work.raw(name)
        if name in NAME_FIELDS and self._corrected(name, source) != source:
            return True
        if "string" in source and has_keys(source):
            return True
        if self._defined is not None:
            used = _OF_PACKAGES.intersection(_COMMAND.findall(source))
            has_bare_sign = _BARE_SIGN.search(_FORMULA.sub("", source)) is not None
            return not used <= self._defined or has_bare_sign or not is_balanced(source)
        if "\\mkbib" in source or ("\\enquote" in source and not self._work.fields[name].is_tex):
            return True
        # Outside English, what a `"` means depends on the languages that the document has loaded.
        is_doubtful = '"' in source and name in _PROSE and self._work.language_of(name).base != "en"
        return is_doubtful and map_prose(source, lambda prose: prose.replace('"', "")) != source

    def _corrected(self, name: str, source: str) -> str:
        """The source with TeX for its HTML, bare addresses and bare signs. All else stays as it is typed."""
        source = html_as_tex(source)
        if name not in _PROSE:
            return source
        return with_signs_escaped(with_addresses_marked(source, only_misread=not self._is_read_back))

    def _has_switch(self, name: str) -> bool:
        if not self._work.has_switch(name):
            return False
        text = self._work.source_text(name)
        return any(span.kind == "lang" for span in spans(text)) and plain(text) != self._work.raw(name)

    def _source(self, name: str) -> str:
        """The value's TeX, with the style's texts for its macros."""
        value = self._work.fields[name]
        owner, there = self._work.origins.get(name, (self._work, name))
        if not self._macros or owner.entry.fields.get(there) is not value:
            return value.source
        if id(owner.entry) not in self._sources:
            self._sources[id(owner.entry)] = owner.entry.fields_with(self._macros)
        return self._sources[id(owner.entry)].get(there, value.source)


def _without_packages(text: Text) -> Text:
    """The text with the renderings of the commands that pass as typed but that a document may lack."""
    return concat(*(
        node if isinstance(node, str)
        else _without_packages(node.children) if node.kind == "raw" and node.detail
        else node.holding(_without_packages(node.children))
        for node in text
    ))  # fmt: skip
