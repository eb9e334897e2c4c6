"""Turns a library's entries into works, as they are asked for."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Report, did_you_mean
from mlbib_core.base.options import Options
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages import Language, Languages
from mlbib_core.model.entry import Entry, Library
from mlbib_core.model.entry_language import LanguageRules
from mlbib_core.model.schema import with_role
from mlbib_core.model.work import Work
from mlbib_core.tex import Decoder, verbatim

_OF_ANOTHER_FIELD = lazy_pattern(r"_trans|_default|\+an|yomi|titleaddon|usere")
_SUGGESTIONS = 25  # each one compares a key with all others, so a library full of bad keys must not get one each


class Catalog:
    """The works of a library, where entries that state no language are in `default_language`."""

    def __init__(
        self,
        library: Library,
        languages: Languages,
        default_language: Language,
        report: Report,
        options: Options,
    ) -> None:
        self.library = library.with_last_of_equal_keys() if options.compatibility.keeps_last_duplicate else library
        self.decoder = Decoder(languages, report, library.preambles, options.raw_tex)
        self.decoder.reads_keys = not options.compatibility.maps_as_pandoc
        self.language_rules = LanguageRules(self.decoder, default_language, options.guess_language)
        self.style_macros: Mapping[str, str] = {}  # those of a .bst style, which the sources need not define
        self._default_language = default_language
        self._report = report
        self._works: dict[str, Work] = {}
        self._resolving: list[str] = []
        self._suggestions: dict[str, str] = {}

    @property
    def size(self) -> int:
        """How many works have been asked for."""
        return len(self._works)

    def get(self, key: str) -> Work | None:
        """The work that the library finds by this key. Asking reports the entry's flaws."""
        if work := self._works.get(key):
            return work
        if (entry := self.library.get(key)) is None:
            return None
        if key != entry.key and (fitting := self.library.shared_keys.get(key.casefold())):
            message = f"'{key}' fits {len(fitting)} records and cites the first; cite one of {', '.join(fitting[:5])}"
            self._report.warn("duplicate-key", message, entry.location, once=key)
        return self._work(entry, names_source=key != entry.key and key == f"{entry.stem}:{entry.key}")

    def linked(self, work: Work, field: str) -> list[Work]:
        """The other works that a field such as `entryset` or `related` names. A key that no entry has is reported."""
        entries = (self._find(work, field, key) for key in work.keys(field))
        return [self._work(entry) for entry in entries if entry and entry.key != work.key]

    def explain_missing(self, key: str) -> str:
        """The tail of a message about a key that no entry has."""
        if place := self.library.commented_out.get(key):
            return f"; its entry is commented out at {place}"
        if key not in self._suggestions and len(self._suggestions) < _SUGGESTIONS:
            self._suggestions[key] = did_you_mean(key, self.library.keys())
        return self._suggestions.get(key, "")

    def _work(self, entry: Entry, *, names_source: bool = False) -> Work:
        """A citation that names the source leaves no doubt which of two equal keys it means."""
        if work := self._works.get(entry.key):
            return work
        work = Work(entry, self.decoder, self._default_language)
        if flaws := entry.flaws_with(self.style_macros) if self.style_macros else entry.flaws:
            self._report.extend(flaw for flaw in flaws if not (names_source and flaw.code == "duplicate-key"))
        self._resolving.append(entry.key)
        self._take_xdata(work)
        if "crossref" in work.fields:
            work.parent = self._target(work, "crossref", work.fields["crossref"].sample())
        self.language_rules.decide(work)
        if parent := work.parent:
            stated = {**entry.fields, **work.fields}  # as in BibTeX, a field typed empty is not inherited
            from mlbib_core.model.inheritance import inherited

            work.take_over(parent, dict(inherited(work.type, stated, parent.type, parent.fields)))
        if _OF_ANOTHER_FIELD.search(" ".join(work.fields)):
            from mlbib_core.model.forms import attach_forms

            attach_forms(work.fields, partial(self.language_rules.plain_text, work), work.language.base == "en")
        if "title" in work.fields and work.fields["title"].forms:
            self.language_rules.reconsider(work)
        if "translates" in work.fields:
            work.original = self._target(work, "translates", work.fields["translates"].sample())
        elif (keys := work.keys("related")) and work.verbatim("relatedtype") == "translationof":
            work.original = self._target(work, "related", keys[0])  # biblatex's way to say it
        if work.original is None:
            work.original = self._original_from_fields(work)
        elif "author" not in work.fields and "author" in work.original.fields:
            work.take_over(work.original, {"author": "author"})
        self._resolving.pop()
        self._works[entry.key] = work
        return work

    def _take_xdata(self, work: Work) -> None:
        if work.entry.may_hold("xdata="):
            from mlbib_core.model.xdata import resolve_granular

            resolve_granular(work, partial(self._target, work))
        for key in work.keys("xdata"):
            if data := self._target(work, "xdata", key):
                work.fields = {name: value for name, value in data.fields.items() if name != "ids"} | work.fields

    def _find(self, work: Work, field: str, key: str) -> Entry | None:
        """An entry that `STEM:KEY` reached refers first to the entries of its own source."""
        entry = self.library.in_source(work.entry.stem, key) if work.key.startswith(f"{work.entry.stem}:") else None
        entry = entry or self.library.get(key) or self.library.get(verbatim(key))
        if entry is None:
            work.warn("missing-target", f"{field} names '{key}', which no entry has{self.explain_missing(key)}", field)
        return entry

    def _target(self, work: Work, field: str, key: str) -> Work | None:
        if (entry := self._find(work, field, key)) is None:
            return None
        if entry.key in self._resolving:
            cycle = " → ".join([*self._resolving[self._resolving.index(entry.key) :], entry.key])
            work.warn("cycle", f"{field} is ignored, because it closes the cycle {cycle}", field)
        elif len(self._resolving) > limits.NESTING:
            work.warn("limit", f"{field} is ignored, because it {limits.TOO_DEEP}", field)
        else:
            return self._work(entry)
        return None

    def _original_from_fields(self, work: Work) -> Work | None:
        if "origtitle" not in work.fields and "origlanguage" not in work.fields and "origdate" not in work.fields:
            return None
        fields = {name.removeprefix("orig"): work.fields.get(name, "") for name in with_role("original")}
        original = Work(Entry("", work.type, work.location, fields), self.decoder, work.language)
        self.language_rules.set(original, self.language_rules.stated(work, "origlanguage"), work.language)
        return original
