"""What each placeholder becomes. The `repr` of these values changes whenever the page that shows them must."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from mlbib_core.base.text import Kind, Node, Span, Text, concat

if TYPE_CHECKING:
    from mlbib_core.processor import Reference

# In these texts, a `ref` span's value is `docname#id` and its detail the tooltip. A `footnote` span is a note's mark:
# its value is the footnote's id, and its detail the mark's own.


@dataclass
class Item:
    """A reference in a list, or a footnote."""

    id: str
    label: Text
    text: Text
    language: str
    rtl: bool
    backrefs: list[str] = field(default_factory=list)
    source: Reference | None = field(default=None, repr=False)


@dataclass
class CitationResult:
    """What stands in a role's place."""

    docname: str
    id: str
    text: Text
    clings: bool = False  # the space typed before it goes


@dataclass
class ListResult:
    """What stands in a directive's place. `kind` is that of the directive, or `footnotes`."""

    docname: str
    id: str
    kind: str
    items: list[Item]
    enumtype: str = "arabic"
    start: int = 1
    hanging: bool = False
    rtl: bool = False  # the direction of the document


@dataclass
class Preview:
    """What shows while a reader points at a link."""

    text: Text
    language: str
    rtl: bool


@dataclass
class PageResult:
    """All that the extension puts into one page."""

    filled: dict[int, CitationResult | ListResult] = field(default_factory=dict)  # by the placeholder's position
    own_numbers: dict[str, str] = field(default_factory=dict)  # the new numbers of the author's footnotes, by id
    previews: dict[str, Preview] = field(default_factory=dict)  # by the address of a link


def replaced(text: Text, kind: Kind, replacement: Callable[[Span], Node | Text]) -> Text:
    """The text with something else for each outermost span of one kind."""
    if all(isinstance(node, str) for node in text):
        return text
    return concat(*[
        node if isinstance(node, str)
        else replacement(node) if node.kind == kind
        else node.holding(replaced(node.children, kind, replacement))
        for node in text
    ])  # fmt: skip
