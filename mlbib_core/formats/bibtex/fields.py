"""Parses the fields of one `.bib` entry, and salvages what it can of a broken one."""

from __future__ import annotations

import re
from itertools import pairwise

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.formats.bibtex.strings import Concatenation, MacroName

_NAME = r"""[^\s"#%'(),;={}@\\“„]++"""
_BALANCED = r"[^{}]*+"
for _ in range(4):
    _BALANCED = rf"[^{{}}]*+(?:\{{{_BALANCED}\}}[^{{}}]*+)*+"
_PIECE = r"""(?:[\w:.+/-]++|"[^"{}]*+"|\{[^{}]*+\})"""
# A usual field as name, braced value, quoted value or concatenation; or else all that is left of the entry.
_USUAL_FIELD = lazy_pattern(
    rf'\s*+([\w:.+-]++)\s*+=\s*+(?:\{{({_BALANCED})\}}|"([^"{{}}]*+(?:\{{{_BALANCED}\}}[^"{{}}]*+)*+)"'
    rf"|({_PIECE}(?:\s*+#\s*+{_PIECE})*+))\s*+(?:,|(?=\}}))|(.+)",
    re.DOTALL,
)
_GAP = lazy_pattern(r"(?:[\s,]++|%[^\n]*+)*+")
_SPACE = lazy_pattern(r"(?:\s++|%[^\n]*+)*+")
_BLANKS = lazy_pattern(r"[ \t]*")
_FIELD = lazy_pattern(rf"({_NAME}(?: {_NAME})?+)\s*+=\s*+")
_NEXT_FIELD = lazy_pattern(r"(?:,\s*+|\n[ \t]*+)(?=[A-Za-z][\w:.+-]{0,60}+[ \t]*+=(?!>))")
_WORD = lazy_pattern(_NAME)
_FALSE_COMMA = lazy_pattern(r"[;.](?=\s*+(?:[,})]\s*+(?:\Z|\w++\s*+=)|[})]|\w++\s*+=))")
_DELIMITER = lazy_pattern(r'[{}"]')
_DELIMITER_OR_ESCAPE = lazy_pattern(r'\\.|[{}"]', re.DOTALL)
_VALUE_END = lazy_pattern(r"\s*+(?:[,#})]|\Z)")
_BRACE = lazy_pattern(r"\\[{}]|[{}]")


ParsedField = tuple[str, Concatenation, int]  # name, value and position; a plain tuple is the quickest


class Body(NamedTuple):
    """An entry's fields, its faults with their positions, and where it ends."""

    fields: list[ParsedField]
    faults: list[tuple[int, str]]
    end: int


def parse_fields(text: str, start: int, limit: int, closer: str) -> Body:
    """Read fields up to `closer`, and never beyond `limit`."""
    body = _BodyParser(text, limit, closer, _DELIMITER).fields(start)
    if body.faults and re.search(r"\\[{}]", text[start:limit]):
        # BibTeX counts escaped braces too, but other programs write them unpaired.
        second = _BodyParser(text, limit, closer, _DELIMITER_OR_ESCAPE).fields(start)
        if len(second.faults) < len(body.faults):
            return second
    return body


def usual_fields(text: str, start: int, limit: int) -> list[tuple[str, str, str, str, str]] | None:
    """The fields of an entry in braces as `_USUAL_FIELD` finds them, in one step; None if anything is unusual."""
    found: list[tuple[str, str, str, str, str]] = _USUAL_FIELD.findall(text, start, limit)
    rest = found.pop()[4].lstrip() if found else ""
    return found if rest.startswith("}") and not ("=" in rest and _NEXT_FIELD.search(rest)) else None


def field_positions(text: str, start: int, limit: int, closer: str) -> list[tuple[str, int]]:
    """Each field's name as typed, and where it stands."""
    if closer == "}" and usual_fields(text, start, limit):
        return [(found[1], found.start(1)) for found in _USUAL_FIELD.finditer(text, start, limit) if found[1]]
    return [(name, position) for name, _, position in parse_fields(text, start, limit, closer).fields]


def has_fields_after(body: Body, text: str, limit: int) -> bool:
    """Whether what looks like a field follows the entry's end."""
    return _NEXT_FIELD.match(text, body.end, limit) is not None


def parse_value(text: str, start: int, limit: int) -> tuple[Concatenation, int] | None:
    return _BodyParser(text, limit, "}", _DELIMITER).value(start)


class _BodyParser:
    def __init__(self, text: str, limit: int, closer: str, delimiter: re.Pattern[str]) -> None:
        self._text = text
        self._limit = limit
        self._closer = closer
        self._delimiter = delimiter
        self._fields: list[ParsedField] = []
        self._faults: list[tuple[int, str]] = []

    def fields(self, position: int) -> Body:
        text, limit, fields = self._text, self._limit, self._fields
        while True:
            position = self._skip(_GAP, position)
            if position >= limit:
                return self._unclosed()
            if text[position] != self._closer:
                position = self._field(position)
            elif _NEXT_FIELD.match(text, self._skip(_BLANKS, position + 1), limit) and not self._is_alone(position):
                self._faults.append((position, f"a '{self._closer}' too many would end the entry here"))
                position += 1
            else:
                return Body(fields, self._faults, position + 1)

    def value(self, position: int, limit: int | None = None) -> tuple[Concatenation, int] | None:
        """The parts that `#` joins, and the position after them; None if one is not closed."""
        parts: list[str | MacroName] = []
        limit = limit or self._limit
        while True:
            if self._text.startswith(("{", '"'), position, limit):
                end = self._closing(position, limit)
                if end is None:
                    return None
                parts.append(self._text[position + 1 : end])
                position = end + 1
            elif word := _WORD.match(self._text, position, limit):
                parts.append(word[0] if word[0].isdigit() else MacroName(word[0]))
                position = word.end()
            position = self._skip(_SPACE, position)
            if not self._text.startswith("#", position, limit):
                return parts, position
            position = self._skip(_SPACE, position + 1)

    def _is_alone(self, position: int) -> bool:
        """Whether a character has its line to itself."""
        before = self._text[max(position - 80, 0) : position].rstrip(" \t")
        return before.endswith("\n") and self._text.startswith("\n", self._skip(_BLANKS, position + 1))

    def _skip(self, pattern: re.Pattern[str], position: int) -> int:
        found = pattern.match(self._text, position, self._limit)
        return found.end() if found else position

    def _closing(self, start: int, limit: int) -> int | None:
        text = self._text
        quoted = text[start] == '"'
        depth = 0
        for found in self._delimiter.finditer(text, start + 1, limit):
            position = found.start()
            if found[0] == "{":
                depth += 1
            elif found[0] == "}":
                if not depth:
                    return None if quoted else position
                depth -= 1
            elif found[0] == '"' and quoted and not depth:
                is_umlaut = text[position - 1] == "\\" and not _VALUE_END.match(text, position + 1, limit)
                if not is_umlaut:
                    return position
        return None

    def _field(self, position: int) -> int:
        """Read one field of any shape, and give the position after it."""
        text = self._text
        head = _FIELD.match(text, position, self._limit)
        if head is None:
            end = self._next_field(position)
            self._faults.append((position, f"'{_excerpt(text[position:end])}' is not a field, and is skipped"))
            return end
        name = head[1]
        # After a few faults each value ends at the next field, since searching on would take quadratic time.
        limit = self._next_field(head.end()) if len(self._faults) > 5 else self._limit
        parsed = self.value(head.end(), limit)
        if parsed:
            parts, end = parsed
            if end >= self._limit or text[end] in ("," + self._closer):
                self._fields.append((name, parts, position))
                return end
            if _FIELD.match(text, end, self._limit) and text[end - 1] in ' \t\n}"':
                self._faults.append((position, f"a comma is missing after {name}"))
                self._fields.append((name, parts, position))
                return end
            if _FALSE_COMMA.match(text, end, self._limit):
                self._faults.append((position, f"a '{text[end]}' stands for the comma after {name}"))
                self._fields.append((name, parts, position))
                return end + 1
        problem = "has stray text or delimiters" if parsed else "is never closed"
        if text[head.end() : head.end() + 1] not in '{"':
            problem = "lacks braces or quotation marks"
        return self._salvage(name, position, head.end(), problem)

    def _next_field(self, position: int) -> int:
        """Where the next field begins; failing that, where the entry seems to end."""
        if found := _NEXT_FIELD.search(self._text, position + 1, self._limit):
            return found.start()
        end = self._text.rfind(self._closer, position + 1, self._limit)
        return self._limit if end < 0 else end

    def _salvage(self, name: str, position: int, start: int, problem: str) -> int:
        end = max(self._next_field(start - 1), start)
        value = self._text[start:end].strip().rstrip(",").rstrip()
        if value.startswith(("{", '"')):
            value = value[1:].removesuffix("}" if value[0] == "{" else '"')
        elif value.startswith(("“", "„")) and value.endswith(("”", "“")):  # a word processor has curled the delimiters
            value = value[1:-1]
        value = balanced(value)
        self._faults.append((position, f"the value of {name} {problem}; it is read as '{_excerpt(value)}'"))
        self._fields.append((name, (value,), position))
        return end

    def _unclosed(self) -> Body:
        """The text ran out. If the last value holds further fields, it lacks a brace and took the entry's."""
        name, _, position = self._fields[-1] if self._fields else ("", (), self._limit - 1)
        head = _FIELD.match(self._text, position, self._limit)
        if name and head and len(self._faults) <= 5 and _NEXT_FIELD.search(self._text, head.end(), self._limit):
            self._fields.pop()
            return self.fields(self._salvage(name, position, head.end(), "is never closed"))
        self._faults.append((position, f"the entry lacks its closing '{self._closer}'"))
        return Body(self._fields, self._faults, self._limit)


def _excerpt(text: str) -> str:
    words = " ".join(text[:200].split())
    return words if len(words) <= 50 else words[:49] + "…"


def balanced(value: str) -> str:
    """The value without the braces that have no partner."""
    opened: list[int] = []
    unpaired: list[int] = []
    for found in _BRACE.finditer(value):
        if found[0] == "{":
            opened.append(found.start())
        elif found[0] == "}" and opened:
            opened.pop()
        elif found[0] == "}":
            unpaired.append(found.start())
    cuts = [-1, *sorted(opened + unpaired), len(value)]
    return "".join(value[start + 1 : end] for start, end in pairwise(cuts))
