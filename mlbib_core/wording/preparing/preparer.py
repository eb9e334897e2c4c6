"""What a list does to a work before a style sees it, and to its reference afterwards, whatever the engine."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from mlbib_core.base.options import Options
from mlbib_core.languages import Language, Languages
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.citation import Citation, RenderedCitation
from mlbib_core.model.names.customs import with_family_suffix
from mlbib_core.model.reference import Reference
from mlbib_core.model.schema import ALWAYS_PRINTED, parts_of
from mlbib_core.model.work import Work

if TYPE_CHECKING:
    from mlbib_core.wording.preparing.additions import ListedWork, Render
    from mlbib_core.wording.preparing.views import Preparation

_ADDED = frozenset({"related", *ALWAYS_PRINTED})
_OF_HABITS = frozenset({"type", *parts_of("eid"), *parts_of("author", "keyword", "detail", "setting")})


def _has_habits(work: Work) -> bool:
    """Whether `as_meant` may change the work."""
    fields = work.fields
    return not _OF_HABITS.isdisjoint(fields) or ("doi" in fields and fields["doi"].sample().count("10.") > 1)


class WorkPreparer:
    """`language` is the document's; `reference_language` is None where each reference takes its work's.
    A style that `abbreviates` applies the list of abbreviations itself.

    Most works in most lists need only a language for their terms, so the rest is imported when one needs more.
    """

    def __init__(
        self,
        options: Options,
        languages: Languages,
        catalog: Catalog,
        language: Language,
        reference_language: Language | None,
        abbreviates: bool = False,
    ) -> None:
        self._options = options
        self._abbreviates = bool(options.abbreviations) and not abbreviates
        self._languages = languages
        self._catalog = catalog
        self._language = language
        self._reference_language = reference_language
        self._changes_all = options.forms != "typed" or any(
            (
                options.paired,
                options.language_note,
                options.highlight,
                options.syllable_initials,
                language.stated("names.whole"),
                options.omit,
                options.append,
                options.annotations,
                self._abbreviates,
            )
        )
        self._reads_habits = options.compatibility.reads_habits
        self._listed: dict[str, ListedWork] = {}
        if options.romanise or self._abbreviates:
            _ = self._preparation  # a wrong scheme or file is an error before any work is done

    def as_listed(self, work: Work) -> Work:
        """The work as a style gets it."""
        if (
            not self._changes_all
            and work.type != "set"
            and _ADDED.isdisjoint(work.fields)
            and not _has_loose_suffix(work)
            and not (self._options.printable_scripts and self._lacks_letters(work))
        ):
            view = work.seen_in(self._terms_of(work.language))
            if not self._reads_habits or not _has_habits(work):
                return view
            from mlbib_core.wording.preparing.habits import as_meant

            if "addendum" not in (view := as_meant(view)).fields:
                return view
        if work.key not in self._listed:
            self._listed[work.key] = self._preparation.listed(work)
        return self._listed[work.key].work

    def _lacks_letters(self, work: Work) -> bool:
        from mlbib_core.wording.forms.stand_in import lacks_letters

        return lacks_letters(work, self._options.printable_scripts)

    def adds_to(self, key: str) -> bool:
        """Whether `completed` changes the reference of a listed work."""
        return key in self._listed and self._listed[key].has_additions

    def completed(self, references: Sequence[Reference], render: Render) -> Sequence[Reference]:
        """A style's references with what no style knows of. `render` runs the style on one work alone."""
        if not self._listed:
            return references
        keys = {reference.key for reference in references if not reference.work.is_unlisted}
        return [
            self._listed[reference.key].completed(reference, render, keys) if self.adds_to(reference.key) else reference
            for reference in references
        ]

    def completed_notes(
        self, citations: Sequence[Citation], rendered: Sequence[RenderedCitation]
    ) -> Sequence[RenderedCitation]:
        """A note style's citations, of which the first that gives a work's title in full shows its further forms."""
        pending = {key: listed for key, listed in self._listed.items() if listed.further}
        if not pending:
            return rendered
        from mlbib_core.wording.forms.further import with_further_forms

        completed = []
        for citation, result in zip(citations, rendered, strict=True):
            for item in citation.items:
                if listed := pending.pop(item.key, None):
                    shown = with_further_forms(result.note or result.text, listed.further, item.key)
                    result = result._replace(note=shown) if result.note else result._replace(text=shown)
            completed.append(result)
        return completed

    def _terms_of(self, language: Language) -> Language:
        """The language of the terms of a work that prints in this language and script."""
        return self._reference_language or self._languages.for_terms(language, self._language)

    @cached_property
    def _preparation(self) -> Preparation:
        from mlbib_core.wording.preparing.abbreviations import load_abbreviations
        from mlbib_core.wording.preparing.views import Preparation

        journals = load_abbreviations(self._options) if self._abbreviates else None
        return Preparation(self._options, self._languages, self._catalog, self._language, self._terms_of, journals)


def _has_loose_suffix(work: Work) -> bool:
    """Whether CSL data has parted a `Filho` from its surname. In a `.bib` file, reading the name sees to that."""
    people = (work.names(field).names for field in ("author", "editor")) if work.entry.csl_type else ()
    return any(with_family_suffix(name) is not name for names in people for name in names)
