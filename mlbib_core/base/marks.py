"""Marks: the `field` and `work` spans by which a reference or citation knows where each piece came from.

The value of a `field` span is a field's name as biblatex has it (`journaltitle` also for `journal`), or as CSL has it
where biblatex has none. Its detail tells the parts of a field apart.

| Value | Detail | Piece |
|---|---|---|
| `title`, `publisher`, `doi` … | | The field, without the style's labels, quotation marks and affixes |
| `title` … | `original`, `romanised`, `translated` | A further form, which follows the field |
| `author`, `editor` … | `0`, `1` … | One name, by its place in the field; collaborators count on |
| `date`, `urldate` … | | The date, whether it is typed as `date` or as `year` and `month` |
| `date` … | `year` | Its year, where that stands alone or is a piece of its own |
| `origtitle`, `origauthor` … | | A field of a translation's original |
| `citation-label` | | The number or label that cites a work, without its brackets |
| `year-suffix` | | The letter that tells an author's works of one year apart |
| `locator` | | The place that a citation names |
| `and` | | The ampersand that a style has put between two names of a label |

A field may print in several pieces. What a `work` span holds is of the work with that key: a cite among others, or a
work that another's reference shows. Labels and year letters are always marked. Fields are marked only in a work that
has been asked `with_marks`, since most runs never look at them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import groupby

from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Kind, Node, Span, Text, concat, plain

LABEL = "citation-label"
YEAR_LETTER = "year-suffix"
LOCATOR = "locator"
CONJUNCTION = "and"
YEAR = "year"  # the detail of a date's year
MARKS: frozenset[Kind] = frozenset({"field", "work"})


def marked(field: str, content: str | Text, part: str = "") -> Text:
    """The content as a piece of a field. The mark goes inside a span for the language of the whole."""
    if not content:
        return ()
    if isinstance(content, str):
        return (Span("field", (content,), field, part),)
    if len(content) == 1 and isinstance(only := content[0], Span) and only.kind == "lang" and only.children:
        return (only.holding(marked(field, only.children, part)),)
    return (Span("field", tuple(content), field, part),)


def unmarked(text: Text) -> Text:
    """The text without its marks."""
    if len(text) == 1 and isinstance(text[0], str):
        return text
    parts: list[Node | Text] = []
    for node in text:
        if isinstance(node, str):
            parts.append(node)
        else:
            parts.append(unmarked(node.children) if node.kind in MARKS else node.holding(unmarked(node.children)))
    return concat(*parts)


def pieces(text: Text) -> Iterator[Span]:
    """The `field` spans in reading order, but not those inside a `work` span or a citation of another work."""
    for node in text:
        if isinstance(node, Span) and node.kind not in ("work", "cite"):
            if node.kind == "field":
                yield node
            yield from pieces(node.children)


def piece(text: Text, field: str) -> Text:
    """The content of a field's first piece, or nothing."""
    return next((span.children for span in pieces(text) if span.value == field), ())


def with_pieces(text: Text, change: Callable[[Span], Node | Text]) -> Text:
    """The text with what `change` makes of each of its `pieces`, an inner one before the one around it."""
    parts: list[Node | Text] = []
    for node in text:
        if isinstance(node, str) or node.kind in ("work", "cite"):
            parts.append(node)
        else:
            node = node.holding(with_pieces(node.children, change))
            parts.append(change(node) if node.kind == "field" else node)
    return concat(*parts)


def within_marks(text: Text, change: Callable[[Text], Text]) -> Text:
    """A change to a field's text, made inside the mark around the whole of it, if it has one."""
    if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "field":
        return (only.holding(changed),) if (changed := within_marks(only.children, change)) else ()
    return change(text)


def of_work(key: str, text: Text) -> Text:
    """The text as that of the work with this key. A block stays outermost."""
    parts: list[Node | Text] = []
    for is_block, run in groupby(text, lambda node: isinstance(node, Span) and node.kind == "block"):
        if is_block:
            parts += (block.holding(of_work(key, block.children)) for block in run if isinstance(block, Span))
        else:
            parts.append(Span("work", tuple(run), key))
    return concat(*parts)


class Extent(NamedTuple):
    """Where a piece starts and ends among the plain characters of a text."""

    start: int
    end: int
    field: str
    part: str = ""


def extents(text: Text, work: str = "", offset: int = 0) -> Iterator[Extent]:
    """The places of the `pieces`; given a work's key, those of the pieces inside its `work` spans."""
    for node in text:
        end = offset + len(plain((node,)))
        if isinstance(node, Span) and (node.kind != "work" or node.value == work):
            if node.kind == "field" and not work:
                yield Extent(offset, end, node.value, node.detail)
            yield from extents(node.children, "" if node.kind == "work" else work, offset)
        offset = end
