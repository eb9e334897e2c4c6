"""Finds where fields can be inserted into a source's entries, laid out like their neighbours."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple, Protocol

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.bibtex.fields import field_positions, parse_value
from mlbib_core.model.forms import base_field
from mlbib_core.tex.writing.alphabet import spelling

LINE_END = lazy_pattern(r"\r*\n|\r")
_BIB_HEAD = lazy_pattern(
    r"@(?<![\w\\]@)[ \t]*+[^\W\d][\w:.+-]*+\s*+([{(])\s*+((?:[^,={}\r\n]|=(?!\s*[{\"])|\{[^,={}\s]*\}){0,1000}+)\s*+,"
)
_BIB_FIELD = lazy_pattern(r"(\s*+)([\w-]++)([ \t]*+)=([ \t]*+)(.?)")
_EMPTY_FIELD = lazy_pattern(r"""[\w-]++\s*+=\s*+(?:\{(?=\s*+\})|"(?=\s*+"))""")
_JSON_TOKEN = lazy_pattern(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]|[^\s\[\]{},:"]++', re.DOTALL)
_NOT_IN_YAML = lazy_pattern("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_KEY_NAMES = ("id", "citation-key")
_ITEM_DEPTH = 3  # in a list that stands in a table

CanWrite = Callable[[str], bool]  # whether the file's encoding has a character


class NewText(NamedTuple):
    """The text of one field, and where it goes."""

    position: int
    text: str
    replaced: int = 0  # the length of the `null` that stands there


class Slot(Protocol):
    """An entry that begins at `start` in its source's text."""

    @property
    def key(self) -> str: ...

    @property
    def start(self) -> int: ...

    def insertions(self, fields: Mapping[str, str], can_write: CanWrite) -> list[NewText]: ...


class _BibSlot(NamedTuple):
    """A form follows its field, and any other field comes first."""

    key: str
    start: int
    head: re.Match[str]
    limit: int

    def insertions(self, fields: Mapping[str, str], can_write: CanWrite) -> list[NewText]:
        text = self.head.string
        typed = field_positions(text, self.head.end(), self.limit, "}" if self.head[1] == "{" else ")")
        positions = {name.lower(): position for name, position in reversed(typed)}
        found = []
        for name, value in fields.items():
            value = re.sub(r"[^\x00-\x7f][\u0300-\u036f]*", lambda letter: _in_tex(letter[0], can_write), value)
            if name in positions and (empty := _EMPTY_FIELD.match(text, positions[name])):
                found.append(NewText(empty.end(), value))
            elif base_field(name) in positions and (end := self._end_of(positions[base_field(name)])):
                start = len(text[self.start : positions[base_field(name)]].rstrip()) + self.start
                found.append(NewText(end, "," + self._field(name, value, start)))
            else:
                found.append(NewText(self.head.end(), self._field(name, value, self.head.end()) + ","))
        return found

    def _end_of(self, field: int) -> int:
        """Where a field's value ends; 0 if that is in doubt."""
        text = self.head.string
        sign = re.compile(r"=\s*").search(text, field, self.limit)
        if not sign or not (parsed := parse_value(text, sign.end(), self.limit)):
            return 0
        value = text[field : parsed[1]].rstrip()
        return field + len(value) if value.endswith(("}", '"')) and "%" not in value.rpartition("\n")[2] else 0

    def _field(self, name: str, value: str, model: int) -> str:
        """A field that is laid out like the one after the position `model`."""
        field = _BIB_FIELD.match(self.head.string, model, self.limit)
        space, other, padding, gap, opening = field.groups() if field else (" ", "name", " ", " ", "{")
        if breaks := list(LINE_END.finditer(space)):
            space = space[breaks[-1].start() :]
        if len(padding) > 1 and "\t" not in padding:  # the signs stand in one column
            padding = " " * max(len(other) + len(padding) - len(name), 1)
        opening, closing = '""' if opening == '"' and '"' not in value else "{}"
        return f"{space}{name.upper() if other.isupper() else name}{padding}={gap}{opening}{value}{closing}"


def _in_tex(letter: str, can_write: CanWrite) -> str:
    if all(map(can_write, letter)):
        return letter
    if found := spelling(letter):
        return found.command if found.command.startswith("{") else f"{{{found.command}}}"
    return "".join(each if each.isascii() else f"{{\\symbol{{{ord(each)}}}}}" for each in letter)


def in_bibtex(text: str) -> Iterator[Slot]:
    heads = list(_BIB_HEAD.finditer(text))
    for head, limit in zip(heads, [*(each.start() for each in heads[1:]), len(text)], strict=False):
        yield _BibSlot(head[2].strip(), head.start(), head, limit)


class _CslSlot(NamedTuple):
    """New variables come second in an item. One that the item has with no value is filled in."""

    key: str
    start: int
    position: int
    layout: str  # of a variable, with places for its name and value
    blanks: Mapping[str, tuple[int, int, str]]  # by variable: a position, a length, and the layout of a value there
    is_json: bool

    def insertions(self, fields: Mapping[str, str], can_write: CanWrite) -> list[NewText]:
        found = []
        for name, value in fields.items():
            if self.is_json or not re.fullmatch("[a-z]{2,3}(?:-[A-Za-z]+)*", value):
                value = json.dumps(value, ensure_ascii=not all(map(can_write, value)))
            position, length, layout = self.blanks.get(name, (self.position, 0, self.layout))
            found.append(NewText(position, layout.format(name=name, value=value, bare=value.strip('"')), length))
        return found


def in_json(text: str) -> Iterator[Slot]:
    open_members: list[tuple[re.Match[str], list[re.Match[str]]]] = []  # each open bracket, and the tokens in it
    for token in _JSON_TOKEN.finditer(text):
        if token[0] not in "]}":
            if open_members:
                open_members[-1][1].append(token)
            if token[0] in "[{":
                open_members.append((token, []))
        elif open_members:
            bracket, tokens = open_members.pop()
            if bracket[0] == "{" and len(open_members) < _ITEM_DEPTH and len(tokens) > 3:
                yield _in_json_item(text, bracket.start(), tokens)


def _in_json_item(text: str, start: int, tokens: list[re.Match[str]]) -> Slot:
    values = {name[0].strip('"'): value for name, value in zip(tokens[::2], tokens[1::2], strict=False)}
    key = next((_json_string(values[name][0]) for name in _KEY_NAMES if name in values), "")
    second = tokens[2].start()
    comma, colon = (
        re.sub(r"[^\s,]", "", text[text.rfind(",", start, second) : second]),
        text[tokens[0].end() : tokens[1].start()],
    )
    blanks = {
        name: (each.start(), len(each[0]), "{value}") for name, each in values.items() if each[0] in ('""', "null")
    }
    return _CslSlot(key, start, second, f'"{{name}}"{colon}{{value}}{comma}', blanks, True)


def _json_string(token: str) -> str:
    try:
        return str(json.loads(token, strict=False))
    except ValueError:
        return token


def in_yaml(text: str) -> Iterator[Slot]:
    """After a fault in the YAML, the search goes on at the next item that starts a line."""
    import yaml

    source = _NOT_IN_YAML.sub("x", text[text.startswith("\ufeff") :])
    first = re.search(r"(?m)^ *-(?=\s)", source)
    start = 0
    while True:
        offset = start + text.startswith("\ufeff")
        open_members: list[tuple[Any, list[Any]]] = []  # each open table or list, and the events in it
        try:
            for event in yaml.parse(source[start:], yaml.SafeLoader):
                if isinstance(event, yaml.NodeEvent):
                    if open_members:
                        open_members[-1][1].append(event)
                    if isinstance(event, yaml.CollectionStartEvent):
                        open_members.append((event, []))
                elif isinstance(event, yaml.CollectionEndEvent):
                    table, events = open_members.pop()
                    is_item = isinstance(table, yaml.MappingStartEvent) and len(open_members) < _ITEM_DEPTH
                    if is_item and len(events) > 3:
                        yield _in_yaml_item(text, offset, table, events)
            return
        except yaml.YAMLError as error:
            fault = start + getattr(getattr(error, "problem_mark", None), "index", len(source))
            if not first or not (start := source.find(f"\n{first[0]}", max(fault - len(first[0]) - 1, start)) + 1):
                return


def _in_yaml_item(text: str, offset: int, table: Any, events: list[Any]) -> Slot:
    values = {getattr(name, "value", ""): value for name, value in zip(events[::2], events[1::2], strict=True)}
    key = next((getattr(values[name], "value", "") for name in _KEY_NAMES if name in values), "")
    start, second = table.start_mark.index + offset, events[2].start_mark
    line_end = LINE_END.search(text, start)
    after = ", " if table.flow_style else (line_end[0] if line_end else "\n") + " " * second.column
    blanks = {}
    for name, event in values.items():
        position, value = event.start_mark.index + offset, getattr(event, "value", None)
        if value == "":
            blanks[name] = (position + 1, 0, "{bare}") if event.style else (position, 0, " {value}")
        elif value in ("null", "~") and not event.style:
            blanks[name] = (position, len(value), "{value}")
    return _CslSlot(key, start, second.index + offset, "{name}: {value}" + after, blanks, False)
