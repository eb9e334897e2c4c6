"""Strings that remember which field each character came from, so that a field's marks return to its own text.

A style cuts, counts and compares its fields, so it must get them without `\\foreignlanguage`.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, groupby
from typing import SupportsIndex, TypeAlias

from mlbib_core.base.marks import unmarked
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, concat, plain
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.tex.braces import is_balanced
from mlbib_core.tex.writing.marked import with_commands

Marks: TypeAlias = tuple[Span, ...]  # the spans around one character, the outermost first, without their children

KEPT_CASE = Span("protected")

# The text before a field, where that is a part of a command's name, or an argument that TeX does not print as text.
_NOT_PRINTED = lazy_pattern(
    r"\\(?:(?:url|href|path|doi|cite[a-z]*|bibinfo|bibfield|begin|end|btxlanguagename|index|AX) ?\{[^{}]*|verb.)?\Z"
)


class Traced(str):
    """A string with the marks of each character. Joining and slicing keep them."""

    marks: tuple[Marks, ...]

    def __add__(self, other: str) -> str:
        return joined((self, other))

    def __radd__(self, other: str) -> str:
        return joined((other, self))

    def __getitem__(self, part: SupportsIndex | slice) -> str:
        string = super().__getitem__(part)
        return with_marks(string, self.marks[part]) if isinstance(part, slice) else string


def with_marks(string: str, marks: tuple[Marks, ...]) -> str:
    """The string with these marks, one for each character."""
    if not any(marks):
        return string
    result = Traced(string)
    result.marks = marks
    return result


def marks_of(string: str) -> tuple[Marks, ...]:
    return string.marks if isinstance(string, Traced) else ((),) * len(string)


def joined(strings: Iterable[str]) -> str:
    pieces = list(strings)
    string = "".join(pieces)
    if Traced not in map(type, pieces):
        return string
    return with_marks(string, tuple(chain.from_iterable(map(marks_of, pieces))))


def traced(text: Text, around: Marks = ()) -> str:
    """Marked TeX as the string that a style works on."""
    return joined(
        with_marks(node, (around,) * len(node)) if isinstance(node, str)
        else traced(node.children, (*around, node.holding(())))
        for node in text
    )  # fmt: skip


def recased(old: str, new: str, *, may_keep: bool) -> str:
    """`new`, which is `old` in another letter case, with its marks. With `may_keep`, titles that keep their case do."""
    if not isinstance(old, Traced):
        return new
    if may_keep and all(KEPT_CASE in marks for marks in old.marks):
        return old
    if len(new) != len(old):  # as from ß to SS
        return with_marks(new, old.marks[:1] * len(new)) if len(set(old.marks)) == 1 else new
    if may_keep:
        new = "".join(was if KEPT_CASE in marks else now for was, now, marks in zip(old, new, old.marks, strict=True))
    return with_marks(new, old.marks)


def with_mark_commands(string: str, entry: PlainEntry | None) -> str:
    """What a style wrote for an entry, with a command around each marked stretch that can stand in one."""
    if not isinstance(string, Traced) or entry is None:
        return str(string)
    nodes = _regrouped(str(string), string.marks, 0, 0)
    # A style may format a name part by part, and what stands around the name goes to its first and last parts.
    parts = [(at, node[2:4]) for at, node in enumerate(nodes) if isinstance(node, Span) and node.kind == "field"]
    first, last = ({mark: at for at, mark in each} for each in (parts[::-1], parts))
    pieces: list[Node | Text] = list(nodes)
    for at, mark in parts:
        if name := entry.listed_names.get(mark):
            pieces[at] = (name.before * (first[mark] == at), nodes[at], name.after * (last[mark] == at))
    text = concat(*pieces)
    return with_commands(text if entry.work.has_marks else unmarked(text))


def _regrouped(whole: str, marks: tuple[Marks, ...], start: int, depth: int) -> Text:
    """The characters from `start` that `marks` belong to, in their spans from `depth` inwards."""
    nodes: list[Node | Text] = []
    for outer, group in groupby(marks, lambda each: each[depth : depth + 1]):
        run = tuple(group)
        inner = _regrouped(whole, run, start, depth + 1) if outer else (whole[start : start + len(run)],)
        before = whole[max(start - 300, 0) : start]
        is_tagged = outer and outer[0].kind == "field" and not outer[0].detail.isdigit() and not before.endswith("\\")
        fits = is_tagged or (outer and outer != (KEPT_CASE,) and _can_be_argument(plain(inner), before))
        nodes.append(outer[0].holding(inner) if fits else inner)
        start += len(run)
    return concat(*nodes)


def _can_be_argument(source: str, before: str) -> bool:
    is_whole = is_balanced(source) and not source.replace("\\$", "").count("$") % 2 and not source.endswith("\\")
    return is_whole and any(map(str.isalnum, source)) and not _NOT_PRINTED.search(before)
