"""Finds where an entry's language can be inserted into a source, so that nothing else in it changes."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from mlbib_core.base.patterns import lazy_pattern

LINE_END = lazy_pattern(r"\r*\n|\r")
_BIB_HEAD = lazy_pattern(
    r"@(?<![\w\\]@)[ \t]*+[^\W\d][\w:.+-]*+\s*+[{(]\s*+((?:[^,={}\r\n]|=(?!\s*[{\"])|\{[^,={}\s]*\}){0,1000}+)\s*+,"
)
_BIB_FIELD = lazy_pattern(r"(\s*+)([\w-]++)([ \t]*+)=([ \t]*+)(.?)")
_EMPTY_LANGID = lazy_pattern(r"""[\s,]langid\s*+=\s*+(?:\{(?=\s*+\})|"(?=\s*+"))""", re.IGNORECASE)
_JSON_TOKEN = lazy_pattern(r'"(?:[^"\\]|\\.)*+"?|[\[\]{}]|[^\s\[\]{},:"]++', re.DOTALL)
_NOT_IN_YAML = lazy_pattern("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_KEY_NAMES = ("id", "citation-key")
_ITEM_DEPTH = 3  # in a list that stands in a table


class LanguageSlot(NamedTuple):
    """The place for the language of the entry that begins at `start`, and the text around the language."""

    key: str
    start: int
    position: int
    before: str = ""
    after: str = ""
    replaced: int = 0  # the length of the `null` that stands there


def in_bibtex(text: str) -> Iterator[LanguageSlot]:
    """The field `langid` comes first in each entry, laid out as the field after it is."""
    heads = list(_BIB_HEAD.finditer(text))
    for head, limit in zip(heads, [*(each.start() for each in heads[1:]), len(text)], strict=False):
        key = head[1].strip()
        if empty := _EMPTY_LANGID.search(text, head.end() - 1, limit):
            yield LanguageSlot(key, head.start(), empty.end())
            continue
        field = _BIB_FIELD.match(text, head.end(), limit)
        space, name, padding, gap, opening = field.groups() if field else (" ", "name", " ", " ", "{")
        if breaks := list(LINE_END.finditer(space)):
            space = space[breaks[-1].start() :]
        if len(padding) > 1 and "\t" not in padding:  # the signs stand in one column
            padding = " " * max(len(name) + len(padding) - len("langid"), 1)
        opening, closing = '""' if opening == '"' else "{}"
        label = "LANGID" if name.isupper() else "langid"
        yield LanguageSlot(key, head.start(), head.end(), f"{space}{label}{padding}={gap}{opening}", closing + ",")


def in_json(text: str) -> Iterator[LanguageSlot]:
    """The variable `language` comes second in each item."""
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
                yield from _in_json_item(text, bracket.start(), tokens)


def _in_json_item(text: str, start: int, tokens: list[re.Match[str]]) -> Iterator[LanguageSlot]:
    values = {name[0].strip('"'): value for name, value in zip(tokens[::2], tokens[1::2], strict=False)}
    key = next((_json_string(values[name][0]) for name in _KEY_NAMES if name in values), "")
    if "language" not in values:
        second = tokens[2].start()
        comma = text[text.rfind(",", start, second) : second]
        colon = text[tokens[0].end() : tokens[1].start()]
        yield LanguageSlot(key, start, second, f'"language"{colon}"', f'"{comma}')
    elif values["language"][0] == '""':
        yield LanguageSlot(key, start, values["language"].start() + 1)
    elif values["language"][0] == "null":
        yield LanguageSlot(key, start, values["language"].start(), '"', '"', len("null"))


def _json_string(token: str) -> str:
    try:
        return str(json.loads(token, strict=False))
    except ValueError:
        return token


def in_yaml(text: str) -> Iterator[LanguageSlot]:
    """The variable `language` comes second in each item. Items after a fault in the YAML get no place."""
    import yaml

    open_members: list[tuple[Any, list[Any]]] = []  # each open table or list, and the events in it
    try:
        for event in yaml.parse(_NOT_IN_YAML.sub("x", text.removeprefix("\ufeff")), yaml.SafeLoader):
            if isinstance(event, yaml.NodeEvent):
                if open_members:
                    open_members[-1][1].append(event)
                if isinstance(event, yaml.CollectionStartEvent):
                    open_members.append((event, []))
            elif isinstance(event, yaml.CollectionEndEvent):
                table, events = open_members.pop()
                if isinstance(table, yaml.MappingStartEvent) and len(open_members) < _ITEM_DEPTH and len(events) > 3:
                    yield from _in_yaml_item(text, table, events)
    except yaml.YAMLError:
        return


def _in_yaml_item(text: str, table: Any, events: list[Any]) -> Iterator[LanguageSlot]:
    offset = text.startswith("\ufeff")
    values = {getattr(name, "value", ""): value for name, value in zip(events[::2], events[1::2], strict=True)}
    key = next((getattr(values[name], "value", "") for name in _KEY_NAMES if name in values), "")
    start, second = table.start_mark.index + offset, events[2].start_mark
    if "language" not in values:
        line_end = LINE_END.search(text, start)
        after = ", " if table.flow_style else (line_end[0] if line_end else "\n") + " " * second.column
        yield LanguageSlot(key, start, second.index + offset, "language: ", after)
    elif getattr(empty := values["language"], "value", None) == "":
        yield LanguageSlot(key, start, empty.start_mark.index + offset + bool(empty.style), "" if empty.style else " ")
    elif getattr(empty, "value", None) in ("null", "~") and not empty.style:
        yield LanguageSlot(key, start, empty.start_mark.index + offset, replaced=len(empty.value))
