"""Turns a library's entries into works, as they are asked for."""

from __future__ import annotations

import re
from collections.abc import Mapping

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Report, did_you_mean
from mlbib_core.base.text import plain
from mlbib_core.languages import Language, Languages
from mlbib_core.model.entry import Entry, Library
from mlbib_core.model.inheritance import inherited
from mlbib_core.model.schema import LANGUAGE_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.tex import Decoder, verbatim

_NO_ONE_LANGUAGE = ("und", "mul", "zxx", "mis")  # ISO 639's codes for undetermined, several, none and other
_ORIGINAL_FIELDS = ("title", "subtitle", "date", "year", "month", "publisher", "location", "address")
_OTHER_SCRIPT_IN_TEX = re.compile(r"\\(?:cyr|CYR|text[A-Za-z]{2,7}\W*\\text)")
_SUGGESTIONS = 25  # each one compares a key with all others, so a library full of bad keys must not get one each


class Catalog:
    """The works of a library, where entries that state no language are in `default_language`."""

    def __init__(
        self, library: Library, languages: Languages, default_language: Language, report: Report, raw_tex: bool = False
    ) -> None:
        self.library = library
        self.decoder = Decoder(languages, report, library.preambles, raw_tex)
        self.style_macros: Mapping[str, str] = {}  # those of a .bst style, which the sources need not define
        self._languages = languages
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
        """The work with this key, alias, or key in another case. Asking reports the entry's flaws."""
        if work := self._works.get(key):
            return work
        entry = self.library.get(key)
        return None if entry is None else self._work(entry)

    def explain_missing(self, key: str) -> str:
        """The tail of a message about a key that no entry has."""
        if place := self.library.commented_out.get(key):
            return f"; its entry is commented out at {place}"
        if key not in self._suggestions and len(self._suggestions) < _SUGGESTIONS:
            self._suggestions[key] = did_you_mean(key, self.library.keys())
        return self._suggestions.get(key, "")

    def _work(self, entry: Entry) -> Work:
        if work := self._works.get(entry.key):
            return work
        work = Work(entry, self.decoder, self._default_language)
        self._report.extend(entry.flaws_with(self.style_macros) if self.style_macros else entry.flaws)
        self._resolving.append(entry.key)
        for key in work.keys("xdata"):
            if data := self._target(work, "xdata", key):
                gained = {name: value for name, value in data.fields.items() if name != "ids"}
                work.fields = gained | work.fields
        if "crossref" in work.fields:
            work.parent = self._target(work, "crossref", work.fields["crossref"].sample())
        self._decide_language(work)
        if parent := work.parent:
            stated = {**entry.fields, **work.fields}  # as in BibTeX, a field typed empty is not inherited
            work.take_over(parent, dict(inherited(work.type, stated, parent.type, parent.fields)))
        if "translates" in work.fields:
            work.original = self._target(work, "translates", work.fields["translates"].sample())
        elif work.verbatim("relatedtype") == "translationof" and (keys := work.keys("related")):
            work.original = self._target(work, "related", keys[0])  # biblatex's way to say it
        if work.original is None:
            work.original = self._original_from_fields(work)
        elif "author" not in work.fields and "author" in work.original.fields:
            work.take_over(work.original, {"author": "author"})
        self._resolving.pop()
        self._works[entry.key] = work
        return work

    def _target(self, work: Work, field: str, key: str) -> Work | None:
        entry = self.library.get(key) or self.library.get(verbatim(key))
        if entry is None:
            work.warn("missing-target", f"{field} names '{key}', which no entry has{self.explain_missing(key)}", field)
        elif entry.key in self._resolving:
            cycle = " → ".join([*self._resolving[self._resolving.index(entry.key) :], entry.key])
            work.warn("cycle", f"{field} is ignored, because it closes the cycle {cycle}", field)
        elif len(self._resolving) > limits.NESTING:
            work.warn("limit", f"{field} is ignored, because it {limits.TOO_DEEP}", field)
        else:
            return self._work(entry)
        return None

    def _decide_language(self, work: Work) -> None:
        stated = next(filter(None, (self._stated_language(work, field) for field in LANGUAGE_FIELDS)), None)
        if not stated and work.parent and work.parent.states_language:
            stated = work.parent.language
        if stated and stated.base == "sr" and (written := self._language_by_script(work, stated)).base == "sr":
            stated = written  # either script is Serbian, and the terms must match the title
        work.states_language = stated is not None
        work.language = work.reference_language = stated or self._language_by_script(work, self._default_language)

    def _stated_language(self, work: Work, field: str) -> Language | None:
        typed = work.fields[field].sample() if field in work.fields else ""
        if not typed or typed.lower() in _NO_ONE_LANGUAGE:
            return None
        if "\\" in typed or "{" in typed:
            typed = plain(work.source_text(field))
        language = self._languages.find(typed)
        if language is None:
            work.warn("unknown-language", f"{field}: '{typed[:80]}' is not a known language", field, once=typed.lower())
        return language

    def _language_by_script(self, work: Work, default: Language) -> Language:
        fields = ("title", "booktitle", "author", "editor")
        sample = next((work.fields[field].sample() for field in fields if field in work.fields), "")
        if _OTHER_SCRIPT_IN_TEX.search(sample) or (
            "\\" in sample and not (sample.isascii() and default.script == "Latn")
        ):
            sample = plain(self.decoder.decode(sample, default, lambda *_, **__: None))
        return self._languages.by_script(sample, default)

    def _original_from_fields(self, work: Work) -> Work | None:
        if "origtitle" not in work.fields and "origlanguage" not in work.fields and "origdate" not in work.fields:
            return None
        fields = {name: work.fields.get("orig" + name, "") for name in _ORIGINAL_FIELDS}
        original = Work(Entry("", work.type, work.location, fields), self.decoder, work.language)
        stated = self._stated_language(work, "origlanguage")
        original.states_language = stated is not None
        original.language = original.reference_language = stated or self._language_by_script(original, work.language)
        return original
