"""Splits a Refer file into records of tagged fields."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern

_TAGGED = lazy_pattern(r"%(\S)\s*(.*)|\s+%(\S)(?:\s+(.*))?")
# Translations, preambles, comments, troff's brackets and indented tags.
_IRREGULAR = lazy_pattern(r"\n(?:%[a-z\\%\s]|\.[\[\]\\]|[^\S\n]+%|\n#)")
_FREE_TEXT = "XZ<"  # EndNote's abstracts and notes, which may hold empty lines


class TaggedField(NamedTuple):
    """A tag with its lines, and the number of the first."""

    tag: str
    lines: list[str]
    line: int


Record = list[TaggedField]


def is_endnote(record: Record) -> bool:
    return any(field.tag in "089@" for field in record)


def is_double_spaced(text: str) -> bool:
    """Whether this is an export of EndNote with an empty line after each line."""
    return re.search(r"(?m)^%0.*\n\s*\n%[^0]", text[:10_000]) is not None


def record_extents(text: str) -> Iterator[tuple[int, int]] | None:
    """Where each record lies, found without reading them; None for a file that needs a closer look."""
    if _IRREGULAR.search("\n" + text) or not (first := re.search(r"(?m)^%", text)):
        return None
    # A record may also lack the empty line before it, or hold one in an abstract.
    opening = "(?=%0)" if text.startswith("%0", first.start()) else "(?!)"
    boundary = r"\n(?=%0)" if is_double_spaced(text) else rf"\n(?:[^\S\n]*+\n(?=%)|{opening})"
    starts = (found.end() for found in re.compile(boundary).finditer(text, first.start()))
    return pairwise([first.start(), *starts, len(text)])


def split_records(text: str, report_loose: Callable[[int, str], None], first_line: int = 1) -> Iterator[Record]:
    """The file's records. `report_loose` is told of each passage that belongs to no field, by its first line."""
    record: Record = []
    ended = in_loose_text = False
    is_spaced = is_double_spaced(text)
    for number, line in enumerate(text.split("\n"), first_line):
        line = line.rstrip()
        if not line and is_spaced and record:
            continue
        if not line or line.startswith((".[", ".]")):
            ended, in_loose_text = True, False
        elif line.startswith(("%%", '.\\"')) or line == "%" or (line.startswith(("#", "% ")) and (ended or not record)):
            continue
        elif found := _TAGGED.fullmatch(line):
            field = TaggedField(found[1] or found[3], [found[2] or found[4] or ""], number)
            if record and (ended or (field.tag == "0" and record[0].tag == "0")):
                yield from _unseparated(record)
                record = []
            record.append(field)
            ended = False
        elif record and (not ended or (record[0].tag == "0" and record[-1].tag in _FREE_TEXT)):
            record[-1].lines.append(line.lstrip())
            ended = False
        elif not in_loose_text:
            report_loose(number, line.strip())
            in_loose_text = True
    if record:
        yield from _unseparated(record)


def _unseparated(record: Record) -> Iterator[Record]:
    """The records that lack the empty line between them: each has a title, and begins as the first one does."""
    titles_ahead = sum(field.tag == "T" for field in record)
    start = 0
    titled = False
    for index, field in enumerate(record):
        if titled and titles_ahead and field.tag == record[0].tag != record[index - 1].tag:
            yield record[start:index]
            start, titled = index, False
        if field.tag == "T":
            titled = True
            titles_ahead -= 1
    yield record[start:]
