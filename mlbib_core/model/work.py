"""A work: an entry with its language, parent and original resolved, and its fields decoded on demand."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar, cast

from mlbib_core.base.diagnostics import Location
from mlbib_core.base.text import Span, Text, plain
from mlbib_core.languages import Language
from mlbib_core.model.date import Date, parse_date, parse_parts
from mlbib_core.model.entry import Entry
from mlbib_core.model.inheritance import SYNONYMS
from mlbib_core.model.name import NameList
from mlbib_core.model.name_parser import NameParser, split_list
from mlbib_core.tex import Decoder, is_bare, verbatim
from mlbib_core.tex.switches import choose_alternatives, flatten_switches

_LETTERS = re.compile(r"[^\W\d_]{2}|[^\W\d_\x00-\x7f]")
_T = TypeVar("_T")


class Work:
    """What styles print. Where BibTeX and biblatex name a field differently, either name finds it."""

    def __init__(self, entry: Entry, decoder: Decoder, language: Language) -> None:
        self.entry = entry
        self.key = entry.key
        self.type = entry.type
        self.language = language
        self.states_language = False
        self.reference_language = language  # of its terms; it also chooses among a switch's alternatives
        self.fields: dict[str, str] = {name: value for name, value in entry.fields.items() if value}  # TeX text
        self.origins: dict[str, tuple[Work, str]] = {}  # for a field that it took over: the work and its name there
        self.parent: Work | None = None
        self.original: Work | None = None  # from `translates`, or with no key from biblatex's `orig…` fields
        self._decoder = decoder
        self._printed: dict[tuple[str, str], Text] = {}
        self._decoded: dict[tuple[str, ...], Any] = {}

    def seen_in(self, language: Language) -> Work:
        """The same work, for printing in another language."""
        if language is self.reference_language:
            return self
        view = object.__new__(Work)
        view.__dict__.update(self.__dict__, reference_language=language)
        return view

    @property
    def location(self) -> Location:
        return self.entry.location

    def has(self, field: str) -> bool:
        return field in self.fields or SYNONYMS.get(field) in self.fields

    def owns(self, field: str) -> bool:
        """Whether the entry states the field itself, rather than taking it from its parent or original."""
        name = self._name(field)
        return name in self.fields and name not in self.origins

    def language_of(self, field: str) -> Language:
        return self._origin(self._name(field))[0].language

    def raw(self, field: str) -> str:
        """The field's TeX text, or nothing."""
        return self.fields.get(field) or self.fields.get(SYNONYMS.get(field, ""), "")

    def verbatim(self, field: str) -> str:
        """A URL, DOI or similar field, in which only escapes are undone."""
        return verbatim(self.raw(field))

    def source_text(self, field: str) -> Text:
        """The field's rich text as written: with all alternatives of its switches, and no span for its language."""
        name = self._name(field)
        if name not in self.fields:
            return ()
        if is_bare(self.fields[name]):
            return (self.fields[name],)
        return self._cached(("text", name), lambda: self._decode(name, self.fields[name], self.language_of(name)))

    def text(self, field: str) -> Text:
        """The field as it prints in the reference's language; in a span of its own language, if that differs."""
        name = field if field in self.fields else SYNONYMS.get(field, field)
        if name not in self.fields:
            return ()
        key = (name, self.reference_language.tag)
        if (text := self._printed.get(key)) is None:
            text = self._printed[key] = self._as_printed(name, self.source_text(name))
        return text

    def string(self, field: str) -> str:
        return plain(self.text(field)).strip()

    def items(self, field: str) -> list[Text]:
        """The items of a list such as biblatex's `location = {London and New York}`, each as in `text`."""
        name = self._name(field)
        pieces = split_list(self.raw(name))
        if len(pieces) < 2 or "]" in self.raw(name):  # a switch may reach across an `and`
            return [text] if (text := self.text(name)) else []
        return [self._as_printed(name, self._decode(name, piece, self.language_of(name))) for piece in pieces]

    def names(self, field: str) -> NameList:
        if field not in self.fields:
            return NameList()
        chooser = self.reference_language.tag if "]" in self.fields[field] else ""
        return self._cached(("names", field, chooser), lambda: self._parse_names(field))

    def date(self, kind: str = "") -> Date | None:
        """The date of publication, or with `kind` the `url`, `orig` or `event` date."""
        return self._cached(("date", kind, self.reference_language.tag), lambda: self._parse_date(kind))

    def keywords(self) -> list[str]:
        typed = self.string("keywords") or self.string("keyword")
        return [keyword.strip() for keyword in re.split("[,;]", typed) if keyword.strip()]

    def warn(self, code: str, message: str, field: str = "", *, once: str = "") -> None:
        """Report a flaw, at the line of the field if one is named."""
        owner, name = self._origin(self._name(field))
        self._decoder.report.warn(code, message, owner.entry.location_of(name), owner.key, once=once)

    def take_over(self, source: Work, names: Mapping[str, str]) -> None:
        """Gain fields from another work; `names` maps each to its name there."""
        for name, there in names.items():
            self.fields[name] = source.fields[there]
            self.origins[name] = source._origin(there)

    def _name(self, field: str) -> str:
        return field if field in self.fields else SYNONYMS.get(field, field)

    def _origin(self, name: str) -> tuple[Work, str]:
        return self.origins.get(name) or (self, name)

    def _cached(self, key: tuple[str, ...], make: Callable[[], _T]) -> _T:
        if key not in self._decoded:
            self._decoded[key] = make()
        return cast(_T, self._decoded[key])

    def _decode(self, name: str, source: str, language: Language) -> Text:
        if is_bare(source):
            return (source,) if source else ()
        return self._decoder.decode(source, language, partial(self.warn, field=name))

    def _chosen(self, field: str, text: Text) -> Text:
        if "]" not in self.raw(field):
            return text
        return choose_alternatives(text, self.reference_language, self.language, self._decoder.languages)

    def _as_printed(self, field: str, text: Text) -> Text:
        text = self._chosen(field, text)
        if not self.origins and self.language is self.reference_language:
            return text
        language = self.language_of(field)
        if language.tag != self.reference_language.tag and _LETTERS.search(plain(text)):
            return (Span("lang", text, language.tag),)
        return text

    def _parse_names(self, field: str) -> NameList:
        languages = self._decoder.languages
        source, stretches = flatten_switches(self.fields[field], self.reference_language, self.language, languages)
        return NameParser(
            self.language_of(field),
            languages,
            lambda part, language: self._chosen(field, self._decode(field, part, language)),
            lambda code, message: self.warn(code, f"{field}: {message}", field),
            self.fields.get("options", ""),
        ).parse(source, stretches)

    def _parse_date(self, kind: str) -> Date | None:
        if not any(kind + part in self.fields for part in ("date", "year", "month")):
            return None
        whole, year, month, day = (
            self._chosen(kind + part, self.source_text(kind + part)) for part in ("date", "year", "month", "day")
        )
        if whole:
            date = parse_date(self.raw(kind + "date"), whole, self.language)
            if date.year is not None or date.end or not year:
                bare_year = not (date.month or date.season or date.end or date.year_text)
                if bare_year and month:
                    return parse_parts((str(date.year),), month, day, self.language)
                return date
        return parse_parts(year, month, day, self.language) if year or month else None
