"""The attributes that most elements share: case, fonts, quotation marks, affixes and display."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TypeAlias

from mlbib_core.base.text import Kind
from mlbib_core.styles.csl.elements.case import change_case
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.output.tokens import CLOSE, SpanStart, Tokens, literal, with_strings

Attributes: TypeAlias = Mapping[str, str]
Decorate: TypeAlias = Callable[[Tokens, Context], Tokens]

# From the outermost to the innermost.
_FONTS: dict[tuple[str, str], Kind] = {
    ("vertical-align", "sup"): "superscript",
    ("vertical-align", "sub"): "subscript",
    ("vertical-align", "baseline"): "baseline",
    ("text-decoration", "underline"): "underline",
    ("text-decoration", "none"): "no-underline",
    ("font-weight", "bold"): "bold",
    ("font-weight", "normal"): "no-bold",
    ("font-weight", "light"): "no-bold",
    ("font-variant", "small-caps"): "smallcaps",
    ("font-variant", "normal"): "no-smallcaps",
    ("font-style", "italic"): "italic",
    ("font-style", "oblique"): "italic",
    ("font-style", "normal"): "no-italic",
}
_FONT_ATTRIBUTES = frozenset(attribute for attribute, _ in _FONTS)
_DECORATING = _FONT_ATTRIBUTES | {"prefix", "suffix", "quotes", "display", "text-case", "strip-periods", "font"}
_RESETS: tuple[Kind, ...] = ("no-bold", "no-smallcaps", "no-italic")
_USER_FONTS: dict[str, Kind] = {"italic": "italic", "bold": "bold", "smallcaps": "smallcaps", "monospace": "monospace"}


def with_font(attributes: Attributes, font: str | None) -> Attributes:
    """The attributes with a value of the option `fonts` in place of the style's fonts."""
    if font is None:
        return attributes
    kept = {name: value for name, value in attributes.items() if name not in _FONT_ATTRIBUTES}
    if font == "uppercase":
        kept["text-case"] = "uppercase"
    elif kept.get("text-case") == "uppercase":
        del kept["text-case"]
    return kept | {"font": font}


def of_label(attributes: Attributes) -> Attributes:
    """A label's attributes. It is the style's own word, so its title case does not depend on the work's language."""
    return {**attributes, "text-case": "label-title"} if attributes.get("text-case") == "title" else attributes


def without(attributes: Attributes, *names: str) -> Attributes:
    return {name: value for name, value in attributes.items() if name not in names}


def fonts_of(attributes: Attributes) -> Tokens:
    """The spans that an element's font attributes open."""
    kinds = [kind for (name, value), kind in _FONTS.items() if attributes.get(name) == value]
    if font := attributes.get("font"):  # it also undoes the fonts of the elements around
        kinds = [*_RESETS, _USER_FONTS[font]] if font in _USER_FONTS else [*_RESETS]
    return tuple(map(SpanStart, kinds))


def _unchanged(tokens: Tokens, context: Context) -> Tokens:
    return tokens


def decoration(attributes: Attributes) -> Decorate:
    """What the attributes do to an element's output, if it has any."""
    if _DECORATING.isdisjoint(attributes):
        return _unchanged
    spans = fonts_of(attributes) + ((SpanStart("quoted"),) if attributes.get("quotes") == "true" else ())
    before = literal(attributes.get("prefix", "")) + spans
    after = (CLOSE,) * len(spans) + literal(attributes.get("suffix", ""))
    if display := attributes.get("display"):
        before, after = (SpanStart("block", display), *before), (*after, CLOSE)
    case = attributes.get("text-case")
    is_term = "term" in attributes or "value" in attributes
    strips_periods = attributes.get("strip-periods") == "true"

    def decorate(tokens: Tokens, context: Context) -> Tokens:
        if strips_periods:
            tokens = with_strings(tokens, lambda text: text.replace(".", ""))
        if not tokens:
            return ()
        if case and context.sort_key is None:
            tokens = change_case(case, tokens, context, is_term=is_term)
        return before + tokens + after

    return decorate


def decorated(render: Render, attributes: Attributes) -> Render:
    return applied(decoration(attributes), render)


def applied(decorate: Decorate, render: Render) -> Render:
    if decorate is _unchanged:
        return render
    return lambda context: decorate(tokens, context) if (tokens := render(context)) else ()
