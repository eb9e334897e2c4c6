"""An entry of a `.bib` file, which is parsed when it is first used."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Diagnostic, Location, Severity
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.bibtex.fields import field_positions, has_fields_after, parse_fields, parse_value, usual_fields
from mlbib_core.formats.bibtex.strings import PREDEFINED, ExpansionError, MacroName, Strings
from mlbib_core.languages import month_number
from mlbib_core.model.entry import Entry
from mlbib_core.model.schema import KEY_FIELDS, LANGUAGE_FIELDS, is_housekeeping
from mlbib_core.model.value import Value, as_values, tex_value

_WHITE_SPACE = lazy_pattern(r"[ \t\n]{2,}|[\t\n]")
_LINE_JOIN = lazy_pattern(r"(?<![\\\d\s])%\n\s*")  # TeX's way to break a line without a space
_IDS = lazy_pattern(r"(?i:ids)\s*=")
_BARE_BY_CUSTOM = frozenset({*LANGUAGE_FIELDS, *KEY_FIELDS, "origlanguage"})
_MOST_FLAWS = 20
_BLOCK = 2048
_LONGEST_SHARED = 200  # a longer value is seldom repeated


class BibFile:
    """A file's text. `offset` is its place among all files, for the order of macro definitions."""

    def __init__(self, text: str, path: str, offset: int, strings: Strings) -> None:
        self.text = text
        self.path = path
        self.offset = offset
        self.strings = strings
        # Entries share their equal values: by the text between delimiters, and by field, source and `count_before`.
        self.values: dict[str, Value] = {}
        self.expansions: dict[tuple[str, str, int], Value] = {}
        self._block_lines = [1]  # the line on which each block of the text starts, as far as that was needed

    def location(self, position: int) -> Location:
        lines, block = self._block_lines, position // _BLOCK
        while len(lines) <= block:
            lines.append(lines[-1] + self.text.count("\n", (len(lines) - 1) * _BLOCK, len(lines) * _BLOCK))
        return Location(self.path, lines[block] + self.text.count("\n", block * _BLOCK, position))


def tidy(value: str) -> str:
    """The value with single spaces. No-break spaces stay, which `split` would take too."""
    if "%\n" in value:
        value = _LINE_JOIN.sub("", value)
    if "\n" not in value and "  " not in value and "\t" not in value:
        return value.strip(" ")
    return " ".join(value.split()) if value.isascii() else _WHITE_SPACE.sub(" ", value).strip(" ")


class BibEntry(Entry):
    """It stands in the source from `at`; its fields lie from `start` to `closer`, which comes before `limit`."""

    _positions: dict[str, int] | None = None
    _csl_variables: Mapping[str, str] = {}

    def __init__(self, key: str, type: str, source: BibFile, at: int, start: int, limit: int, closer: str) -> None:
        # A library has a great many entries and few are cited, so this sets no more than it must.
        self.key = key
        self.type = type
        self._flaws = []
        self._source = source
        self._at = at
        self._start = start
        self._limit = limit
        self._closer = closer

    @property
    def location(self) -> Location:  # type: ignore[override]
        return self._source.location(self._at)

    @property
    def variables(self) -> Mapping[str, str]:
        return self._csl_variables

    def _read_values(self) -> dict[str, Value]:
        fields = self._values(PREDEFINED, self._flaws)
        if "csl" in fields:
            from mlbib_core.formats.bibtex.csl_field import read_csl_field

            self.csl_type, self._csl_variables = read_csl_field(self, fields)
            self.states_csl_type = bool(self.csl_type)
        return fields

    def macros(self) -> dict[str, str]:
        """The fields whose value is one `@string`, with its name."""
        strings, position = self._source.strings, self._source.offset + self._at
        body = parse_fields(self._source.text, self._start, self._limit, self._closer).fields if strings else ()
        words = ((name, parts[0]) for name, parts, _ in reversed(body) if len(parts) == 1)
        return {
            name.lower(): word.name.lower()
            for name, word in words
            if isinstance(word, MacroName) and strings.defines(word.name, position)
        }

    def fields_with(self, macros: Mapping[str, str]) -> Mapping[str, str]:
        return {name: value.source for name, value in self._values(macros, []).items()}

    def flaws_with(self, macros: Mapping[str, str]) -> Sequence[Diagnostic]:
        if all(flaw.code != "undefined-string" for flaw in self.flaws):
            return self.flaws
        remaining: list[Diagnostic] = []
        self._parse({**PREDEFINED, **macros}, remaining)
        return [flaw for flaw in self.flaws if flaw.code != "undefined-string" or flaw in remaining]

    def location_of(self, field: str) -> Location:
        if self._positions is None:
            positions = field_positions(self._source.text, self._start, self._limit, self._closer)
            self._positions = {name.lower(): position for name, position in reversed(positions)}
        return self._source.location(self._positions.get(field, self._at))

    def may_hold(self, string: str) -> bool:
        return self._source.text.find(string, self._start, self._limit) >= 0

    def aliases(self) -> list[str]:
        text = self._source.text[self._start : self._limit]
        return super().aliases() if "ids" in text.lower() and _IDS.search(text) else []

    def _values(self, macros: Mapping[str, str], flaws: list[Diagnostic]) -> dict[str, Value]:
        fields = self._parse_usual(macros) or as_values(self._parse(macros, flaws))
        if "note" in fields and ("cne-" in (note := fields["note"].source) or "mlzsync1" in note):  # Zotero's Extra
            from mlbib_core.formats.zotero_note import with_forms_from_note

            return as_values(with_forms_from_note({name: value.source for name, value in fields.items()}))
        return fields

    def _parse_usual(self, macros: Mapping[str, str]) -> dict[str, Value] | None:
        """The fields of an entry with no flaw and no oddity, as nearly all are; None for any other."""
        if self._closer != "}" or self._limit - self._start > limits.VALUE_LENGTH:
            return None
        found = usual_fields(self._source.text, self._start, self._limit) or ()
        known, expanded = self._source.values, self._source.expansions if macros is PREDEFINED else {}
        definitions = self._source.strings.count_before(self._source.offset + self._at)
        fields: dict[str, Value] = {}
        for name, braced, quoted, joined, _ in found:
            if joined:
                if (value := expanded.get((name, joined, definitions))) is None:
                    if (value := self._expanded(name.lower(), joined, macros)) is None:
                        return None
                    expanded[name, joined, definitions] = value
            elif (value := known.get(typed := braced or quoted)) is None:
                value = tex_value(tidy(typed))
                if len(typed) < _LONGEST_SHARED:
                    known[typed] = value
            fields[name.lower()] = value
        return fields if len(fields) == len(found) else None

    def _expanded(self, name: str, joined: str, macros: Mapping[str, str]) -> Value | None:
        """The value of a number, a macro or a concatenation; None if it has a flaw."""
        parts, _ = parse_value(joined, 0, len(joined)) or ((), 0)
        try:
            text, undefined = self._source.strings.expand(parts, self._source.offset + self._at, macros)
        except ExpansionError:
            return None
        return tex_value(tidy(text)) if all(_needs_no_macro(name, word) for word in undefined) else None

    def _parse(self, macros: Mapping[str, str], flaws: list[Diagnostic]) -> dict[str, str]:
        def flaw(code: str, message: str, position: int, severity: Severity = "warning") -> None:
            if len(flaws) < _MOST_FLAWS:
                flaws.append(Diagnostic(code, message, self._source.location(position), self.key, severity))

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
