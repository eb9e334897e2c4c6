"""Scans TeX source for its groups. Like BibTeX, all but `closing_index` count a brace after a backslash too."""

from __future__ import annotations

import re
from collections.abc import Iterator

from mlbib_core.base.patterns import lazy_pattern

_BRACE = lazy_pattern("[{}]")
_DELIMITER = lazy_pattern(r"\\.|[{}\]]", re.DOTALL)


def segments(source: str) -> Iterator[str]:
    """The source cut into its outer groups, with their braces, and the text between them."""
    depth = start = 0
    for brace in _BRACE.finditer(source):
        if brace[0] == "{":
            if not depth and brace.start() > start:
                yield source[start : brace.start()]
                start = brace.start()
            depth += 1
        elif depth and not (depth := depth - 1):
            yield source[start : brace.end()]
            start = brace.end()
    if start < len(source):
        yield source[start:]


def without_groups(source: str) -> str:
    """The source with one `_` in place of each outer group."""
    return "".join("_" if segment[0] == "{" else segment for segment in segments(source))


def is_special(segment: str) -> bool:
    """Whether a segment is a special character to BibTeX: a group that starts with a command."""
    return segment.startswith("{\\")


def is_balanced(source: str) -> bool:
    """Whether every brace has its partner."""
    depth = 0
    for brace in _BRACE.findall(source):
        depth += 1 if brace == "{" else -1
        if depth < 0:
            return False
    return not depth


def split_outside_braces(source: str, separator: re.Pattern[str]) -> Iterator[tuple[int, str, str]]:
    """Each piece's offset, the separator before it, and the piece. The pattern must match braces too."""
    depth = start = 0
    before = ""
    for found in separator.finditer(source):
        token = found[0]
        if token == "{":
            depth += 1
        elif token == "}":
            depth = max(depth - 1, 0)
        elif not depth and token[0] != "\\":
            yield start, before, source[start : found.start()]
            start, before = found.end(), token
    yield start, before, source[start:]


def closing_index(source: str, start: int) -> int | None:
    """The index of the brace or bracket that ends the argument which opens at `start`, as TeX reads it."""
    closer = "]" if source[start] == "[" else "}"
    depth = 0
    for found in _DELIMITER.finditer(source, start + 1):
        if not depth and found[0] == closer:
            return found.start()
        depth += (found[0] == "{") - (found[0] == "}" and depth > 0)
    return None
