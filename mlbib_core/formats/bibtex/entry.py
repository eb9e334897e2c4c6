"""An entry of a `.bib` file, which is parsed when it is first used."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Diagnostic, Location, Severity
from mlbib_core.formats.bibtex.fields import has_fields_after, parse_fields, parse_value, usual_fields
from mlbib_core.formats.bibtex.strings import PREDEFINED, ExpansionError, Strings
from mlbib_core.languages import month_number
from mlbib_core.model.entry import Entry
from mlbib_core.model.schema import KEY_FIELDS, LANGUAGE_FIELDS, is_housekeeping

_WHITE_SPACE = re.compile(r"[ \t\n]{2,}|[\t\n]")
_LINE_JOIN = re.compile(r"(?<![\\\d\s])%\n\s*")  # TeX's way to break a line without a space
_IDS = re.compile(r"(?i:ids)\s*=")
_BARE_BY_CUSTOM = frozenset({*LANGUAGE_FIELDS, *KEY_FIELDS, "origlanguage"})
_MOST_FLAWS = 20


class BibFile(NamedTuple):
    """A file's text. `offset` is its place among all files, for the order of macro definitions."""

    text: str
    path: str
    offset: int
    strings: Strings


def tidy(value: str) -> str:
    """The value with single spaces. No-break spaces stay, which `split` would take too."""
    if "%\n" in value:
        value = _LINE_JOIN.sub("", value)
    return " ".join(value.split()) if value.isascii() else _WHITE_SPACE.sub(" ", value).strip(" ")


class BibEntry(Entry):
    """It stands in the source from `at`; its fields lie from `start` to `closer`, which comes before `limit`."""

    _positions: dict[str, int] | None = None

    def __init__(
        self, key: str, type: str, location: Location, source: BibFile, extent: tuple[int, int, int], closer: str
    ) -> None:
        super().__init__(key, type, location)
        self._source = source
        self._at, self._start, self._limit = extent
        self._closer = closer

    def _read_fields(self) -> Mapping[str, str]:
        return self._sources(PREDEFINED, self._flaws)

    def fields_with(self, macros: Mapping[str, str]) -> Mapping[str, str]:
        return self._sources(macros, [])

    def flaws_with(self, macros: Mapping[str, str]) -> Sequence[Diagnostic]:
        if all(flaw.code != "undefined-string" for flaw in self.flaws):
            return self.flaws
        remaining: list[Diagnostic] = []
        self._parse({**PREDEFINED, **macros}, remaining)
        return [flaw for flaw in self.flaws if flaw.code != "undefined-string" or flaw in remaining]

    def location_of(self, field: str) -> Location:
        if self._positions is None:
            body = parse_fields(self._source.text, self._start, self._limit, self._closer)
            self._positions = {}
            position, line = self._at, self.location.line
            for name, _, start in body.fields:
                line += self._source.text.count("\n", position, start)
                position = start
                self._positions.setdefault(name.lower(), line)
        return Location(self._source.path, self._positions.get(field, self.location.line))

    def may_hold(self, string: str) -> bool:
        return self._source.text.find(string, self._start, self._limit) >= 0

    def aliases(self) -> list[str]:
        text = self._source.text[self._start : self._limit]
        return super().aliases() if "ids" in text.lower() and _IDS.search(text) else []

    def _sources(self, macros: Mapping[str, str], flaws: list[Diagnostic]) -> Mapping[str, str]:
        fields = self._parse_usual(macros) or self._parse(macros, flaws)
        if "cne-" in (note := fields.get("note", "")) or "mlzsync1" in note:  # Zotero exports its Extra there
            from mlbib_core.formats.zotero_note import with_forms_from_note

            return with_forms_from_note(fields)
        return fields

    def _parse_usual(self, macros: Mapping[str, str]) -> dict[str, str] | None:
        """The fields of an entry with no flaw and no oddity, as nearly all are; None for any other."""
        if self._closer != "}" or self._limit - self._start > limits.VALUE_LENGTH:
            return None
        found = usual_fields(self._source.text, self._start, self._limit) or ()
        fields = {}
        for name, braced, quoted, joined, _ in found:
            value = braced or quoted
            if joined.isdigit():
                value = joined
            elif joined:
                if (expanded := self._expanded(name.lower(), joined, macros)) is None:
                    return None
                value = expanded
            elif "\n" in value or "  " in value or "\t" in value or value != value.strip():
                value = tidy(value)
            fields[name.lower()] = value
        return fields if len(fields) == len(found) else None

    def _expanded(self, name: str, joined: str, macros: Mapping[str, str]) -> str | None:
        """The text of a concatenation, such as a journal's macro, which many entries share; None if it has a flaw."""
        strings, position = self._source.strings, self._source.offset + self._at
        key = (name, joined, strings.count_before(position))
        if macros is PREDEFINED and key in strings.texts:
            return strings.texts[key]
        parts, _ = parse_value(joined, 0, len(joined)) or ((), 0)
        try:
            value, undefined = strings.expand(parts, position, macros)
        except ExpansionError:
            return None
        text = tidy(value) if all(_needs_no_macro(name, word) for word in undefined) else None
        if macros is PREDEFINED:
            strings.texts[key] = text
        return text

    def _parse(self, macros: Mapping[str, str], flaws: list[Diagnostic]) -> dict[str, str]:
        def flaw(code: str, message: str, position: int, severity: Severity = "warning") -> None:
            if len(flaws) < _MOST_FLAWS:
                line = self.location.line + self._source.text.count("\n", self._at, position)
                flaws.append(Diagnostic(code, message, Location(self._source.path, line), self.key, severity))

        body = parse_fields(self._source.text, self._start, self._limit, self._closer)
        for position, message in body.faults:
            flaw("syntax", message, position)
        if has_fields_after(body, self._source.text, self._limit):
            flaw("syntax", "the entry ends here, so the fields that follow are not read", body.end - 1, "info")
        fields: dict[str, str] = {}
        for typed, parts, position in body.fields:
            name = typed.lower()
            if name in fields:
                message = f"this {name} is ignored, because the one at {self.location_of(name)} comes first"
                flaw("duplicate-field", message, position)
                continue
            value = parts[0] if len(parts) == 1 else None
            if not isinstance(value, str) or len(value) > limits.VALUE_LENGTH:
                try:
                    value, undefined = self._source.strings.expand(parts, self._source.offset + self._at, macros)
                except ExpansionError as error:
                    flaw("limit", f"{name} is left out, because it {error}", position)
                    continue
                for word in undefined:
                    if not _needs_no_macro(name, word):
                        message = f"{name} uses '{word[:80]}', which no @string defines; it prints as it stands"
                        flaw("undefined-string", message, position, "info" if is_housekeeping(name) else "warning")
            fields[name] = tidy(value)
        return fields


def _needs_no_macro(name: str, word: str) -> bool:
    return (
        name in _BARE_BY_CUSTOM
        or not word.lstrip("-")[:1].isalpha()
        or (name == "month" and bool(month_number(word, None)))
    )
