"""What RIS and MEDLINE share: records of `XX  - value` lines, which become entries by way of CSL's variables."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain
from mlbib_core.formats.csl.dates import date_from_json
from mlbib_core.formats.csl.entry import CslEntry
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.names import names_from_json
from mlbib_core.formats.keys import KeyedEntry, KeyParts, add_with_keys
from mlbib_core.model.entry import Library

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

    def __init__(self, values: Sequence[TaggedValue], path: str) -> None:
        self.location = Location(path, values[0].line)
        self.item: dict[str, Any] = {}
        self.key = ""
        self.other_keys: list[str] = []
        self.lines: dict[str, int] = {}  # of the variables
        self.faults: list[tuple[str, str, int]] = []  # each a code, a message and a line
        self.rest: dict[str, list[TaggedValue]] = {}  # by tag, the values that no reader has taken
        self._line = values[0].line  # of the value that was taken last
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

    def put(self, variable: str, value: object) -> None:
        """Give the item a variable, unless it has that one or the value is empty."""
        if value and variable not in self.item:
            self.item[variable] = value
            self.lines[variable] = self._line

    def move(self, variable: str, *tags: str) -> None:
        """Make the first of these tags the variable, unless the item has that one."""
        if variable not in self.item:
            self.put(variable, self.take(*tags))


class TaggedEntry(KeyedEntry, CslEntry):
    """The entry of a record. Tags with no variable are kept in fields such as `ris-ad`, which no style prints."""

    def __init__(self, record: TaggedRecord, prefix: str) -> None:
        for tag in list(record.rest):
            record.put(f"{prefix}-{tag.lower()}", "; ".join(value.text for value in record.take_all(tag)))
        item = record.item
        super().__init__(re.sub(r"[\s{},\\]+", "-", record.key), item, record.location, record.lines)
        for code, message, line in record.faults:
            self.add_flaw(code, message, record.location._replace(line=line))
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


class TagSyntax(NamedTuple):
    """How one format marks its records."""

    name: str
    line: re.Pattern[str]  # its groups are a tag and a value
    opening: str
    closing: str  # where there is none, an empty line ends a record
    header: re.Pattern[str]  # what databases write between records


def read_records(
    text: str, path: str, library: Library, syntax: TagSyntax, interpret: Callable[[TaggedRecord], None]
) -> None:
    """Add a file's records to the library. `interpret` fills a record's item."""
    entries = []
    for values in _split(text, path, library, syntax):
        record = TaggedRecord(values, path)
        interpret(record)
        entries.append(TaggedEntry(record, syntax.name.lower()))
    add_with_keys(entries, library)
    if text.strip() and not entries:
        library.report.warn("no-entries", f"the file holds no {syntax.name} record", Location(path))


def _split(text: str, path: str, library: Library, syntax: TagSyntax) -> Iterator[list[TaggedValue]]:
    values: list[TaggedValue] = []
    in_loose_text = False
    for number, line in enumerate(text.split("\n"), 1):
        found = syntax.line.fullmatch(line.rstrip())
        tag, line = found[1] if found else "", line.strip()
        is_end = tag == syntax.closing if syntax.closing else not line
        if values and (is_end or tag == syntax.opening):
            yield values
            values = []
        if found and tag != syntax.closing:
            values.append(TaggedValue(tag, [found[2].strip()] if found[2] and found[2].strip() else [], number))
        elif found or not line:
            in_loose_text = False
        elif values:
            values[-1].lines.append(line)
        elif not in_loose_text and not syntax.header.match(line):
            message = f"'{line[:60]}' belongs to no record, so it is ignored; a record begins with {syntax.opening}"
            library.outside_entries.warn("syntax", message, Location(path, number))
            in_loose_text = True
    if values:
        if syntax.closing:
            message = f"the last record has no {syntax.closing} line, so the file may be cut short"
            library.report.warn("syntax", message, Location(path, values[-1].line))
        yield values
