"""Marked TeX: a `Text` whose strings are TeX source, and whose spans mark languages, addresses and fields."""

from __future__ import annotations

from mlbib_core.base.text import Node, Span, Text, concat, plain, spans
from mlbib_core.tex.writing.encode import to_source
from mlbib_core.tex.writing.tags import CLOSING_TAG, opening_tag

_STRUCTURE = ("lang", "quoted", "field")


def as_tex(text: Text, *, keep_foreign_case: bool = False, quotes: int = 0) -> Text:
    """Rich text in commands that LaTeX has by itself."""
    nodes: list[Node | Text] = []
    for node in text:
        if isinstance(node, str) or not any(span.kind in _STRUCTURE for span in spans((node,))):
            nodes.append(to_source((node,)))
            continue
        inner = as_tex(node.children, keep_foreign_case=keep_foreign_case, quotes=quotes + (node.kind == "quoted"))
        if node.kind == "lang":
            nodes.append(braced((node.holding(inner),)) if keep_foreign_case else node.holding(inner))
        elif node.kind == "field":
            nodes.append(node.holding(inner))
        elif node.kind == "quoted":
            gap = "{}" * plain(inner).endswith("'")
            nodes += (
                ("`", inner, gap + "'")
                if quotes % 2
                else ("``", "{}" * plain(inner).startswith("`"), inner, gap + "''")
            )
        elif node.kind == "protected":
            nodes.append(braced(inner))
        else:
            opening, _, closing = to_source((node.holding(("\0",)),)).partition("\0")
            nodes += (opening, inner, closing)
    return concat(*nodes)


def braced(text: Text) -> Text:
    """The text, safe from a change of case. BibTeX would take a group that starts with a command for one letter."""
    return concat("{{}" if plain(text).startswith("\\") else "{", text, "}")


def with_commands(text: Text) -> str:
    """The TeX, with a command for each span and tags for each mark."""
    return "".join(node if isinstance(node, str) else _command(node) for node in text)


def _command(span: Span) -> str:
    inner = with_commands(span.children)
    if span.kind == "lang":
        return f"\\foreignlanguage{{{span.detail or span.value}}}{{{inner}}}"
    if span.kind == "link":
        return f"\\url{{{inner}}}"
    return f"\\textbf{{{inner}}}" if span.kind == "bold" else opening_tag(span.value, span.detail) + inner + CLOSING_TAG
