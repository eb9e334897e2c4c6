"""Writes rich text in the HTML-like markup of CSL JSON."""

from __future__ import annotations

from typing import Literal

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Span, Text, plain
from mlbib_core.formats.csl.html import ENTITY, TAG

NOCASE = '<span class="nocase">'
SMALL_CAPITALS = '<span style="font-variant:small-caps;">'

# Which of the spans that keep their case get CSL's mark. In a title, styles only add capitals, so only `small` ones,
# which have a word in lower case, are at risk.
Protect = Literal["none", "small", "all"]

_TAGS: dict[Kind, str] = {"italic": "i", "bold": "b", "superscript": "sup", "subscript": "sub"}
_SPANS: dict[Kind, str] = {
    "smallcaps": SMALL_CAPITALS, "no-italic": '<span style="font-style:normal;">',
    "no-bold": '<span style="font-weight:normal;">', "no-smallcaps": '<span style="font-variant:normal;">',
}  # fmt: skip
_LIKE_MARKUP = lazy_pattern(rf"(?={TAG.pattern})<|(?={ENTITY.pattern})&")
_SMALL_INITIAL = lazy_pattern(r"(?<![\w’'])[^\W\d_]")


def escape_markup(string: str) -> str:
    """The string as markup, which has no escapes: a sign that would open a tag or an entity gets a span."""
    return _LIKE_MARKUP.sub(rf"{NOCASE}\g<0></span>", string) if "<" in string or "&" in string else string


def to_markup(text: Text, *, protect: Protect = "none", quotes: int = 0) -> str:
    """The text as a string of CSL JSON. `quotes` counts the quotations around it."""
    return "".join(escape_markup(node) if isinstance(node, str) else _span(node, protect, quotes) for node in text)


def _span(span: Span, protect: Protect, quotes: int) -> str:
    kind = span.kind
    if kind == "cite":
        return escape_markup(span.value)
    if kind == "quoted":
        marks = "‘’" if quotes % 2 else "“”"
        return marks[0] + to_markup(span.children, protect=protect, quotes=quotes + 1) + marks[1]
    is_at_risk = protect == "all" or (protect == "small" and _has_small_initial(span))
    keeps_case = is_at_risk and kind in ("protected", "math", "lang", "monospace", "logo")
    inner = to_markup(span.children, protect="none" if keeps_case else protect, quotes=quotes)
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
