"""A record of tagged values, and the entry that it becomes when it is first used."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Protocol

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain
from mlbib_core.formats.csl.dates import date_from_json
from mlbib_core.formats.csl.entry import CslEntry
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.names import names_from_json
from mlbib_core.formats.keys import KeyedEntry, KeyParts, OnceRead
from mlbib_core.formats.library import SourceLibrary

_NOT_IN_A_KEY = lazy_pattern(r"[\s{},\\]+")
_PMID = lazy_pattern(r"PMID- *(\d+)")
_CJK_BREAK = lazy_pattern("(?<=[\u2e80-\u9fff\uff00-\uffef])\n(?=[\u2e80-\u9fff])")


class TaggedValue(NamedTuple):
    """A tag with the lines of its value, and the number of the first."""

    tag: str
    lines: list[str]
    line: int

    @property
    def text(self) -> str:
        """The lines as one. Chinese and Japanese are broken with no space."""
        return self.lines[0] if len(self.lines) == 1 else _CJK_BREAK.sub("", "\n".join(self.lines)).replace("\n", " ")


class TaggedRecord:
    """One record. A reader takes its values tag by tag, and puts them into a CSL item."""

    def __init__(self, values: Iterable[TaggedValue], location: Location) -> None:
        self.location = location
        self.item: dict[str, Any] = {}
        self.other_keys: list[str] = []
        self.lines: dict[str, int] = {}  # of the variables
        self.faults: list[tuple[str, str, int]] = []  # each a code, a message and a line
        self.rest: dict[str, list[TaggedValue]] = {}  # by tag, the values that no reader has taken
        self._line = location.line  # of the value that was taken last
        for value in values:
            if sum(map(len, value.lines)) > limits.VALUE_LENGTH:
                self.faults.append(("limit", f"{value.tag} is left out, because it {limits.TOO_LONG}", value.line))
            elif value.lines:
                self.rest.setdefault(value.tag, []).append(value)

    def peek(self, *tags: str) -> str:
        """The first value of the first of these tags that the record has."""
        return next((self.rest[tag][0].text for tag in tags if tag in self.rest), "")

    def take_all(self, *tags: str) -> list[TaggedValue]:
        """Remove all values of these tags, and return them in the record's order."""
        values = sorted((value for tag in tags for value in self.rest.pop(tag, ())), key=lambda value: value.line)
        self._line = values[0].line if values else self._line
        return values

    def take(self, *tags: str) -> str:
        """Remove and return what `peek` gives. If the tag comes again with another value, that is a fault."""
        values = self.take_all(next((tag for tag in tags if tag in self.rest), ""))
        for other in values[1:]:
            if other.text != values[0].text:
                where = self.location._replace(line=values[0].line)
                message = f"this {other.tag} is ignored, because the one at {where} comes first"
                self.faults.append(("duplicate-field", message, other.line))
        return values[0].text if values else ""

    def rename(self, tags: Mapping[str, str]) -> None:
        """Give values the tags that RIS has for them."""
        rest, self.rest = self.rest, {}
        for tag, values in rest.items():
            self.rest.setdefault(tags.get(tag, tag), []).extend(values)

    def state(self, tag: str, *lines: str) -> None:
        """Let these lines stand for the tag's values; with none, it has no value."""
        line = self.rest.pop(tag)[0].line if tag in self.rest else self._line
        if any(lines):
            self.rest[tag] = [TaggedValue(tag, [text], line) for text in lines if text]

    def put(self, variable: str, value: object) -> None:
        """Give the item a variable, unless it has that one or the value is empty."""
        if value and variable not in self.item:
            self.item[variable] = value
            self.lines[variable] = self._line

    def move(self, variable: str, *tags: str) -> None:
        """Make the first of these tags the variable, unless the item has that one."""
        if variable not in self.item:
            self.put(variable, self.take(*tags))


class RecordFormat(Protocol):
    """What reads the records of one format."""

    @property
    def name(self) -> str:
        """It starts the fields that keep the tags with no variable."""

    @property
    def clues(self) -> Sequence[re.Pattern[str]]:
        """In turn, these find the first author, the first editor and the title."""

    def record(self, source: str, location: Location) -> TaggedRecord:
        """The record with this text, whose item is filled."""


class TaggedEntry(KeyedEntry, CslEntry):
    """The entry of a record. Tags with no variable are kept in fields such as `ris-ad`, which no style prints."""

    csl_type = OnceRead()
    states_csl_type = True
    format: RecordFormat

    def clue(self) -> str:
        text, start = self._text, self._start
        for pattern in self.format.clues:
            if found := pattern.search(text, start - 1 if start else 0, self._end):
                # PubMed's records answer to their numbers too.
                return f"{number[1]} {found[1]}" if (number := _PMID.match(text, start)) else found[1]
        return ""

    def _read_record(self, source: str) -> None:
        record = self.format.record(source, self.location)
        for tag in list(record.rest):
            text = "; ".join(value.text for value in record.take_all(tag))
            record.put(f"{self.format.name}-{tag.lower()}", text)
        item = record.item
        CslEntry.__init__(self, self.key, item, self.location, record.lines)
        for code, message, line in record.faults:
            self.add_flaw(code, message, self.location._replace(line=line))
        people = names_from_json((item.get("author") or item.get("editor") or [])[:1]).names
        family = plain(people[0].last + people[0].first * people[0].is_cjk) if people else ""
        year = date_from_json(item.get("issued")).year
        self.key_parts = KeyParts(
            family.split()[0] if family and people[0].org else family,
            str(abs(year)) if year else "",
            plain(parse_markup(item.get("title", "")[:1000])),
            " ".join(item.get(variable, "") for variable in ("container-title", "volume", "page", "DOI")),
        )
        self.other_keys = record.other_keys


def add_records(
    text: str,
    path: str,
    library: SourceLibrary,
    format: RecordFormat,
    extents: Iterable[tuple[int, int]],
    key_of: Callable[[int, int], str],
) -> None:
    """Add a file's records, unread. Each lies between two positions in the text, and may state a key there."""
    line, counted = 1, 0
    for start, end in extents:
        line, counted = line + text.count("\n", counted, start), start
        key = key_of(start, end)
        entry = TaggedEntry(key and _NOT_IN_A_KEY.sub("-", key), Location(path, line), text, start, end)
        entry.format = format
        library.add_record(entry)
