"""Reads YAML as strings, lists and mappings, within the limits. Tags make no objects, and `no` or `007` stay text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import yaml

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError, Report
from mlbib_core.formats.characters import without_controls

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_GROWTH = 10  # how many times its own size a file may gain by aliases, beyond one value's limit


class YamlMapping(dict[str, Any]):
    """A mapping that knows its line, and the lines of its keys."""

    def __init__(self, line: int) -> None:
        self.line = line
        self.lines: dict[str, int] = {}
        self.repeated: list[tuple[str, int]] = []  # keys that came again; their first value stands


class _YamlError(Exception):
    def __init__(self, code: str, message: str, line: int) -> None:
        super().__init__(code, message, line)
        self.code, self.message, self.line = code, message, line


class _YamlNode(NamedTuple):
    value: Any
    size: int  # with its aliases expanded
    height: int


@dataclass
class _OpenCollection:
    """A list or mapping whose end has not come."""

    anchor: str | None
    line: int
    is_mapping: bool
    children: list[tuple[Any, int]] = field(default_factory=list)  # each with its line
    size: int = 1
    height: int = 1


def read_parts(
    text: str, path: str, report: Report, parts_of: Callable[[Any], list[Any]], start: re.Pattern[str]
) -> list[Any]:
    """What `parts_of` finds in each document of a file; if the file has a fault, each sound block that `start` finds.

    The pattern's first group is the indentation, which must be that of the first block.
    """
    reader = _YamlReader(text)
    try:
        return [part for document in reader.documents() if document is not None for part in parts_of(document)]
    except _YamlError as error:
        blocks = list(reader.blocks(start))
        faults = [block for block in blocks if isinstance(block, _YamlError)]
        if len(faults) == len(blocks):
            raise MlbibError(error.code, error.message, Location(path, error.line)) from None
        for fault in faults or [error]:
            report.warn(
                fault.code, "an entry is ignored, because " * bool(faults) + fault.message, Location(path, fault.line)
            )
        return [block for block in blocks if not isinstance(block, _YamlError)]


class _YamlReader:
    """Reads one file, whole or block by block; an anchor holds for all that is read after it."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._anchors: dict[str, _YamlNode] = {}
        self._aliased = 0

    def documents(self) -> list[Any]:
        return self._read(self._text, 1)

    def blocks(self, start: re.Pattern[str]) -> Iterator[Any]:
        """Each block's value, or its fault."""
        self._aliased = 0
        if not (first := start.search(self._text)):
            return
        starts = [found.start() for found in start.finditer(self._text) if found[1] == first[1]]
        outdented = re.compile(rf"\n(?!{first[1]} |\s*(?:#|\n))")
        line, position = 1, 0
        for begin, end in zip(starts, [*starts[1:], len(self._text)], strict=True):
            line += self._text.count("\n", position, begin)
            position = begin
            if end == len(self._text) and (after := outdented.search(self._text, begin)):
                end = after.end()
            try:
                yield from self._read(self._text[begin:end], line)
            except _YamlError as error:
                yield error

    def _read(self, text: str, first_line: int) -> list[Any]:
        opened = [_OpenCollection(None, first_line, False)]
        try:
            for event in yaml.parse(text, _LOADER):
                self._take(event, opened, first_line + (event.start_mark.line if event.start_mark else 0))
        except yaml.YAMLError as error:
            mark = getattr(error, "problem_mark", None)
            line = min(mark.line, text.rstrip().count("\n")) if mark else 0
            problem = getattr(error, "problem", None) or getattr(error, "reason", "")
            if "nesting depth" in str(problem):  # the parser looks ahead, and may meet its own limit first
                raise _YamlError("limit", f"the YAML {limits.TOO_DEEP}", first_line + line) from None
            raise _YamlError("syntax", f"the YAML is not well formed: {problem}", first_line + line) from None
        return [value for value, _ in opened[0].children]

    def _take(self, event: yaml.Event, opened: list[_OpenCollection], line: int) -> None:
        anchor = None
        if isinstance(event, yaml.ScalarEvent):
            is_null = not event.style and event.value in _NULLS
            node, anchor = _YamlNode(None if is_null else _scalar(event), len(event.value) + 1, 0), event.anchor
        elif isinstance(event, yaml.AliasEvent):
            node = self._alias(str(event.anchor), line)
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append(_OpenCollection(event.anchor, line, isinstance(event, yaml.MappingStartEvent)))
            _check_depth(len(opened) - 1, line)
            return
        elif isinstance(event, yaml.CollectionEndEvent):
            done = opened.pop()
            value = _mapping(done) if done.is_mapping else [value for value, _ in done.children]
            node, anchor, line = _YamlNode(value, done.size, done.height), done.anchor, done.line
        else:
            return
        _check_depth(len(opened) - 1 + node.height, line)
        if anchor:
            self._anchors[anchor] = node
        parent = opened[-1]
        parent.children.append((node.value, line))
        parent.size += node.size
        parent.height = max(parent.height, node.height + 1)

    def _alias(self, name: str, line: int) -> _YamlNode:
        if name not in self._anchors:
            raise _YamlError("syntax", f"the alias *{name[:80]} follows no complete &{name[:80]}", line)
        node = self._anchors[name]
        if self._aliased + node.size > limits.VALUE_LENGTH + _GROWTH * len(self._text):
            raise _YamlError("limit", f"what the aliases expand to {limits.TOO_LONG}", line)
        self._aliased += node.size
        return node


def _scalar(event: yaml.ScalarEvent) -> str:
    return without_controls(event.value) if event.style == '"' else event.value  # only these have escapes


def _check_depth(depth: int, line: int) -> None:
    if depth > limits.NESTING:
        raise _YamlError("limit", f"the YAML {limits.TOO_DEEP}", line)


def _mapping(mapping: _OpenCollection) -> YamlMapping:
    record = YamlMapping(mapping.line)
    merged: list[Any] = []
    for (key, line), (value, _) in zip(mapping.children[::2], mapping.children[1::2], strict=True):
        if not isinstance(key, str):
            raise _YamlError("syntax", "a key of the YAML is not a word", line)
        if key == "<<":
            merged += value if isinstance(value, list) else [value]
        elif key in record:
            record.repeated.append((key, line))
        else:
            record[key], record.lines[key] = value, line
    for other in merged:
        for key, value in other.items() if isinstance(other, dict) else ():
            record.setdefault(key, value)
    return record
