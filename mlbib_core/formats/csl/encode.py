"""Writes rich text in the HTML-like markup of CSL JSON."""

from __future__ import annotations

import re

from mlbib_core.base.text import Kind, Span, Text, plain

NOCASE = '<span class="nocase">'
SMALL_CAPITALS = '<span style="font-variant:small-caps;">'

_TAGS: dict[Kind, str] = {"italic": "i", "bold": "b", "superscript": "sup", "subscript": "sub"}
_SPANS: dict[Kind, str] = {"smallcaps": SMALL_CAPITALS, "no-italic": '<span style="font-style:normal;">'}
_LIKE_A_TAG = re.compile(r"<(?=/?(?:[biu]|em|strong|sc|su[bp]|span)[ >])")
_SMALL_INITIAL = re.compile(r"(?<![\w’'])[^\W\d_]")


def escape_markup(string: str) -> str:
    """The markup has no escapes, so a `<` that would open a tag gets a span of its own."""
    return _LIKE_A_TAG.sub(f"{NOCASE}<</span>", string) if "<" in string else string


def to_markup(text: Text, *, cased: bool = False, quotes: int = 0) -> str:
    """`cased` says that styles change the letter case of this text, so that what must keep it needs a mark."""
    return "".join(escape_markup(node) if isinstance(node, str) else _span(node, cased, quotes) for node in text)


def _span(span: Span, cased: bool, quotes: int) -> str:
    kind = span.kind
    if kind == "cite":
        return escape_markup(span.value)
    if kind == "quoted":
        marks = "‘’" if quotes % 2 else "“”"
        return marks[0] + to_markup(span.children, cased=cased, quotes=quotes + 1) + marks[1]
    # Titles are stored in sentence case, and styles add capitals: only a small initial is at risk.
    keeps_case = cased and kind in ("protected", "math", "lang", "monospace", "logo") and _has_small_initial(span)
    inner = to_markup(span.children, cased=cased and not keeps_case, quotes=quotes)
    if kind == "link" and span.value.removeprefix("mailto:") not in inner:
        return f"{inner} ({escape_markup(span.value)})"
    if not inner:
        return ""
    if kind in _TAGS:
        return f"<{_TAGS[kind]}>{inner}</{_TAGS[kind]}>"
    opening = NOCASE if keeps_case else _SPANS.get(kind)
    return f"{opening}{inner}</span>" if opening else inner


def _has_small_initial(span: Span) -> bool:
    return any(letter.islower() for letter in _SMALL_INITIAL.findall(plain(span.children)))
