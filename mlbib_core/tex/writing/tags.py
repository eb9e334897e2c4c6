"""Marks as invisible characters, for text that passes through a style's TeX or templates.

Unicode's tag characters spell the field and its part. They have no letter case and mean nothing to TeX.
"""

from __future__ import annotations

from collections.abc import Iterator

from mlbib_core.base.marks import Extent
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text

_FIRST_TAG = 0xE0000
CLOSING_TAG = "\U000e0002"
_TAG = lazy_pattern(f"\U000e0001([\U000e0020-\U000e007e]*)|{CLOSING_TAG}")


def opening_tag(field: str, part: str = "") -> str:
    return "\U000e0001" + "".join(chr(_FIRST_TAG + ord(sign)) for sign in f"{field} {part}" if " " <= sign <= "~")


def tagged(text: Text) -> str:
    """The plain characters, with tags in place of the marks."""
    return "".join(
        node if isinstance(node, str)
        else opening_tag(node.value, node.detail) + tagged(node.children) + CLOSING_TAG if node.kind == "field"
        else tagged(node.children)
        for node in text
    )  # fmt: skip


def without_tags(string: str) -> str:
    return _TAG.sub("", string)


def tagged_extents(string: str) -> Iterator[Extent]:
    """What each pair of tags encloses, by its place in the string `without_tags`."""
    opened: list[tuple[int, str]] = []
    skipped = 0
    for tag in _TAG.finditer(string):
        place, skipped = tag.start() - skipped, skipped + len(tag[0])
        if tag[1] is not None:
            opened.append((place, "".join(chr(ord(sign) - _FIRST_TAG) for sign in tag[1])))
        elif opened:
            start, name = opened.pop()
            field, _, part = name.partition(" ")
            yield Extent(start, place, field, part)
