"""Finds the records in a file of tagged lines, in one fast pass."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from mlbib_core.base.diagnostics import Location
from mlbib_core.formats.library import SourceLibrary
from mlbib_core.formats.tagged.records import TaggedRecord, TaggedValue, add_records

BLANK = r"[^\S\n]"


@dataclass(frozen=True)
class LineFormat:
    """How one format marks its records."""

    name: str
    line: str  # a pattern whose groups are a tag and a value
    sign: str  # a pattern for what follows a tag
    opening: str
    closing: str  # a tag; or with `\n`, an empty line ends a record; or with nothing, only the next record does
    header: str  # a pattern for what databases write between records
    interpret: Callable[[TaggedRecord], None]
    clue_tags: Sequence[str]
    key_tag: str = ""  # a pattern, as are the clues' tags
    indentation: str = ""  # a pattern for what may stand before a tag

    @cached_property
    def clues(self) -> list[re.Pattern[str]]:
        return [self.value_of(tags) for tags in self.clue_tags]

    @cached_property
    def _line(self) -> re.Pattern[str]:
        return re.compile(self.line)

    def value_of(self, tags: str) -> re.Pattern[str]:
        return re.compile(rf"\n{self.indentation}(?:{tags}){self.sign}{BLANK}*+(.+)")

    def record(self, source: str, location: Location) -> TaggedRecord:
        if "\u00a0" in source[:6]:  # copied from a web page, where all spaces may be so
            source = source.replace("\u00a0", " ")
        values: list[TaggedValue] = []
        for number, line in enumerate(source.split("\n"), location.line):
            if found := self._line.fullmatch(line.rstrip()):
                value = (found[2] or "").strip()
                values.append(TaggedValue(found[1], [value] if value else [], number))
            elif values and line.strip():
                values[-1].lines.append(line.strip())
        record = TaggedRecord(values, location)
        self.interpret(record)
        return record

    def read(self, text: str, path: str, library: SourceLibrary) -> None:
        search = self.value_of(self.key_tag or "(?!)").search

        def key(start: int, end: int) -> str:
            found = search(text, max(start - 1, 0), end)
            return found[1].strip() if found else ""

        extents = self._extents(text, path, library)
        add_records(text, path, library, self, extents, key if self.key_tag else lambda start, end: "")

    def _extents(self, text: str, path: str, library: SourceLibrary) -> Iterator[tuple[int, int]]:
        closing = {"\n": rf"{BLANK}*+(?=\n)", "": "(?!)"}.get(self.closing) or rf"{self.closing}{self.sign}.*"
        boundary = re.compile(rf"\n{self.indentation}(?:({self.opening}){self.sign}|{closing})")
        start, is_open = 0, False
        loose: list[tuple[str, int]] = []
        # With a line end before the text, a match starts where its line does in the text.
        for found in boundary.finditer("\n" + text):
            end = found.start()
            if is_open:
                yield start, end
            elif end > start + 2:
                yield from self._outside_records(text, start, end, loose)
            is_open = found[1] is not None
            start = end if is_open else found.end()
        last = [(start, len(text))] if is_open else list(self._outside_records(text, start, len(text), loose))
        if last and self.closing.strip():
            message = f"the last record has no {self.closing} line, so the file may be cut short"
            library.report.warn("syntax", message, Location(path, text.rstrip().count("\n") + 1))
        yield from last
        line, counted = 1, 0
        for message, position in loose:
            line, counted = line + text.count("\n", counted, position), position
            library.outside_entries.warn("syntax", message, Location(path, line))

    def _outside_records(
        self, text: str, start: int, end: int, loose: list[tuple[str, int]]
    ) -> Iterator[tuple[int, int]]:
        """The record that lacks its first tag, if there is one. Other text is `loose`."""
        in_loose_text = False
        for line in text[start:end].split("\n"):
            if not line.strip():
                in_loose_text = False
            elif re.match(self.header, line.strip()):
                pass
            elif self._line.fullmatch(line.rstrip()):
                yield start, end
                return
            elif not in_loose_text:
                in_loose_text = True
                message = f"'{line.strip()[:60]}' belongs to no record, so it is ignored; a record begins with "
                loose.append((message + self.opening, start))
            start += len(line) + 1
