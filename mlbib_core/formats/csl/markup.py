"""Reads the HTML-like markup and the quotation marks of CSL JSON values as rich text."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Kind, Node, Span, Text, concat
from mlbib_core.formats.csl.html import from_html

# The `value` of a quotation typed in curly marks. Single ones keep the inner level even where they stand alone.
OUTER, INNER = "outer", "inner"

_TAGS: dict[str, Kind] = {
    "i": "italic", "em": "italic", "b": "bold", "strong": "bold", "sc": "smallcaps", "u": "underline",
    "sup": "superscript", "sub": "subscript",
}  # fmt: skip
_SPANS: dict[str, tuple[Kind, ...]] = {
    "class=nocase": ("protected",),
    "class=nodecor": ("protected", "no-italic", "no-bold", "no-smallcaps"),
    "style=font-variant:small-caps": ("smallcaps",),
    "style=font-variant:normal": ("no-smallcaps",),
    "style=font-style:normal": ("no-italic",),
    "style=font-weight:normal": ("no-bold",),
    "style=text-decoration:underline": ("underline",),
    "style=baseline": ("baseline",),
}
_CLOSING_MARKS = {'"': '"', "'": "'", "“": "”", "‘": "’"}
_TOKEN = lazy_pattern(rf"""(</?(?:{"|".join(_TAGS)})>|<span [^<>]{{1,400}}>|</span>|["'“”‘’])""")
_SPACED_GUILLEMETS = lazy_pattern(r"(?<![^\s(\['’])« ([^«»]*) »")
_ELISION = lazy_pattern(r"\d\d(?:s|\b(?![^\W_]*'))|(?:t|s|n|tis|twas|em)\b(?!')", re.IGNORECASE)  # '09, 't Hooft
_LANGUAGE_SPAN = lazy_pattern(r"(?:xml:)?lang=([\w-]+)")
_PLACEHOLDER = lazy_pattern("\ufdd0([0-9]+)\ufdd1")


class _OpenTag(NamedTuple):
    """A tag or mark that waits for its end."""

    token: str
    end: str
    kinds: tuple[Kind, ...]
    start: int  # its place among the nodes
    value: str = ""


def parse_markup(source: str) -> Text:
    """The source as rich text. Tags and marks with no partner stay text; a straight apostrophe becomes a curly one."""
    source = from_html(source)
    if "« " in source:
        source = _SPACED_GUILLEMETS.sub("«\u202f\\1\u202f»", source)
    pieces = _TOKEN.split(source)
    if len(pieces) == 1:
        return (source,) if source else ()
    nodes: list[Node] = [pieces[0]]
    opened: list[_OpenTag] = []
    position = len(pieces[0])
    for token, following in zip(pieces[1::2], pieces[2::2], strict=True):
        before = source[position - 1 : position]
        position += len(token)
        after = source[position : position + 1]
        depth = _partner(opened, token) if _may_close(token, before, after) else -1
        if depth >= 0:
            opening = opened[depth]
            del opened[depth:]
            nodes[opening.start :] = _enclosed(opening, concat(*nodes[opening.start + 1 :]))
        else:
            if len(opened) < limits.NESTING // 4 and (opener := _opener(source, token, position, len(nodes))):
                opened.append(opener)
            nodes.append("’" if token == "'" else token)
        nodes.append(following)
        position += len(following)
    return concat(*nodes)


def parse_mixed(text: Text) -> Text:
    """Rich text whose strings may still hold markup."""
    held: list[Node] = []
    source = "".join(
        hold(node.holding(parse_mixed(node.children)) if node.kind != "monospace" else node, held)
        if isinstance(node, Span)
        else re.sub("[\ufdd0\ufdd1]", "", node)
        for node in text
    )
    return released(parse_markup(source), held)


def hold(node: Node, held: list[Node]) -> str:
    """A placeholder that keeps a finished node out of the way while the markup around it is read."""
    held.append(node)
    return f"\ufdd0{len(held) - 1}\ufdd1"


def released(text: Text, held: Sequence[Node]) -> Text:
    """The text with the held nodes in place of their placeholders."""
    nodes: list[Node] = []
    for node in text:
        if isinstance(node, Span):
            nodes.append(node.holding(released(node.children, held)))
        else:
            nodes += (held[int(piece)] if odd % 2 else piece for odd, piece in enumerate(_PLACEHOLDER.split(node)))
    return concat(*nodes)


def _may_close(token: str, before: str, after: str) -> bool:
    if len(token) > 1:
        return token[1] == "/"
    return not before.isspace() and not (token in "'’" and after.isalnum()) and not (token == before == "'")


def _partner(opened: list[_OpenTag], token: str) -> int:
    """A closing tag abandons the marks that are open inside it, but a mark never reaches out of a tag."""
    for depth in reversed(range(len(opened))):
        if opened[depth].end == token:
            return depth
        if len(opened[depth].token) > 1:
            break
    return -1


def _opener(source: str, token: str, end: int, start: int) -> _OpenTag | None:
    if token.startswith("<span"):
        attribute = re.sub(r"""[\s"';]""", "", token[5:-1])
        if found := _LANGUAGE_SPAN.fullmatch(attribute):
            return _OpenTag(token, "</span>", ("lang",), start, found[1])
        return _OpenTag(token, "</span>", _SPANS[attribute], start) if attribute in _SPANS else None
    if token[1:-1] in _TAGS:
        return _OpenTag(token, f"</{token[1:]}", (_TAGS[token[1:-1]],), start)
    if token not in _CLOSING_MARKS or not source[end : end + 1].strip():
        return None
    before = source[end - 2 : end - 1] if end > 1 else ""
    inside_word = before.isalnum() and before < "\u2e80"  # Chinese and Japanese set no space before a mark
    if inside_word or (token == "'" and (before == "'" or _ELISION.match(source, end))):
        return None
    return _OpenTag(token, _CLOSING_MARKS[token], ("quoted",), start, {"“": OUTER, "‘": INNER}.get(token, ""))


def _enclosed(opening: _OpenTag, content: Text) -> Text:
    if not content:
        return () if len(opening.token) > 1 else (opening.token + opening.end,)
    for kind in reversed(opening.kinds):
        content = (Span(kind, content, opening.value),)
    return content
