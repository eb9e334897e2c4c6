"""Plain text: one reference a line."""

from __future__ import annotations

from mlbib_core.base.text import Span, Text, join, plain
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography

_RAISED = dict(zip("0123456789+-−=()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾", strict=True))
_LOWERED = dict(zip("0123456789+-−=()", "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎", strict=True))


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    return "".join(to_text(join(" ", (item.label, item.text))) + "\n" for item in bibliography.references)


def to_text(text: Text) -> str:
    """A citation's or reference's text without markup."""
    return _spelled(text, False).strip()


def _spelled(text: Text, in_maths: bool) -> str:
    pieces: list[str] = []
    for node in text:
        if isinstance(node, str):
            pieces.append(node)
        elif node.kind == "block":
            pieces = ["".join(pieces).rstrip(), " ", _spelled(node.children, False).strip(), " "]
        else:
            pieces.append(_span(node, in_maths))
    return "".join(pieces)


def _span(span: Span, in_maths: bool) -> str:
    inner = _spelled(span.children, in_maths or span.kind == "math")
    if span.kind in ("superscript", "subscript"):
        sign, shifted = ("^", _RAISED) if span.kind == "superscript" else ("_", _LOWERED)
        if all(character in shifted for character in inner):
            return "".join(shifted[character] for character in inner)
        if in_maths:
            return sign + (inner if len(plain(span.children)) == 1 else f"({inner})")
    return inner
