"""Finds citations in pandoc's syntax: `[see @a, p. 4; -@b]`, `@a [p. 4]` and `[@a]{.year}`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from mlbib_core.base.text import Kind, Node, Span, Text, concat
from mlbib_core.model.citation import Citation, CitationForm, CitationItem, Mode

# Punctuation belongs to a key only where more of the key follows.
_KEY = (
    r"(?<!\w)(?P<minus>-?)@(?:\{(?P<braced>(?:[^\s{}]|\{[^\s{}]*\})+)\}"
    r"|(?P<key>[\w*](?:\w|[:.#$%&+?<>~/-](?=\w)|[:/](?=/))*))"
)
_BRACKETS = r"\[(?P<inner>(?:[^\[\]\\]|\\.|\[(?:[^\[\]\\]|\\.)*+\])*+)\]"
_START = re.compile(rf"\\.|{_BRACKETS}|{_KEY}", re.S)
_IN_BRACKETS = re.compile(rf"\\.|\[[^\[\]]*\]|{_KEY}|\{{[^{{}}@]*\}}|(?P<stop>;)", re.S)
_AFTER_KEY = re.compile(rf"[ \t]*\n?[ \t]*(?!\[\^){_BRACKETS}(?![(\[{{])", re.S)
_PART = re.compile(r"\{\s*\.(full|author|title|year)\s*\}")
_FORMS: dict[str, CitationForm] = {
    "full": CitationForm("full"),
    "author": CitationForm("author"),
    "title": CitationForm("title"),
    "year": CitationForm("year"),
}
_MARKUP = re.compile(r"\\([^\w\s])|`([^`]+)`|\*\*(?=\S)([^*]+)\*\*|\*(?=\S)([^*]+)\*|(---?)")
_FONTS: dict[int, Kind] = {2: "monospace", 3: "bold", 4: "italic"}  # by the group of `_MARKUP`


class CitationMatch(NamedTuple):
    """A citation, and the slice of the text that it takes."""

    start: int
    end: int
    citation: Citation


def citations_in(text: str) -> Iterator[CitationMatch]:
    """The citations of a paragraph. Locators are still in the suffixes."""
    position = 0
    while found := _START.search(text, position):
        position = found.end()
        if found["inner"] is not None:
            items = _items(found["inner"])
            if items and (part := _PART.match(text, position)):
                position = part.end()
                form = _FORMS[part[1]]
                yield CitationMatch(found.start(), position, Citation(items, form=form))
            elif items and not text.startswith("(", position):  # which would make a link of it
                yield CitationMatch(found.start(), position, Citation(items))
            else:
                position = found.start() + 1
        elif found["minus"] is not None:
            items = [_item(found, "author-in-text")]
            if (more := _AFTER_KEY.match(text, position)) and (rest := _after_narrative(items[0], more["inner"])):
                items, position = rest, more.end()
            yield CitationMatch(found.start(), position, Citation(items))


def _item(key: re.Match[str], mode: Mode, prefix: str = "") -> CitationItem:
    return CitationItem(key["braced"] or key["key"], "suppress-author" if key["minus"] else mode, _affix(prefix))


def _items(inner: str) -> list[CitationItem]:
    """The works between brackets; none unless each part between semicolons has a key."""
    items: list[CitationItem] = []
    start, has_key = 0, False
    for found in _IN_BRACKETS.finditer(f"{inner};"):
        before = inner[start : found.start()]
        if found["stop"] and not has_key:
            return []
        if found["stop"]:
            items[-1] = items[-1]._replace(suffix=_affix(before))
        elif found["minus"] is not None:  # in `[@a, quoting @b]`, the words between are the second work's prefix
            items.append(_item(found, "normal", before.lstrip(", ") if has_key else before))
        else:
            continue
        start, has_key = found.end(), not found["stop"]
    return items


def _after_narrative(first: CitationItem, inner: str) -> list[CitationItem]:
    """The works of `@a [p. 4]`, `@a [p. 4; @b]` or `@a [@b]`."""
    if others := _items(inner):
        return [first, *others]
    stop = next((found for found in _IN_BRACKETS.finditer(inner) if found["stop"]), None)
    others = _items(inner[stop.end() :]) if stop else []
    if stop and not others:
        return []
    return [first._replace(suffix=_affix(inner[: stop.start()] if stop else inner)), *others]


def _affix(typed: str) -> Text:
    """The text around a key, with Markdown's emphasis, code, dashes and escapes."""
    typed = re.sub(r"[ \t\n]+", " ", typed).strip(" ")
    nodes: list[Node] = []
    position = 0
    for found in _MARKUP.finditer(typed):
        group = found.lastindex or 0
        piece = {"--": "–", "---": "—"}[found[0]] if group == 5 else found[group]
        nodes += (typed[position : found.start()], Span(_FONTS[group], (piece,)) if group in _FONTS else piece)
        position = found.end()
    return concat(*nodes, typed[position:])
