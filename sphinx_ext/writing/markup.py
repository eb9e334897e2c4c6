"""The one node of the extension's own, and how it is written. It enters a page only as that is written."""

from __future__ import annotations

from typing import TYPE_CHECKING

from docutils import nodes

if TYPE_CHECKING:
    from sphinx.writers.html5 import HTML5Translator
    from sphinx.writers.latex import LaTeXTranslator


class Markup(nodes.inline):
    """What docutils has no node for: a language in HTML, and finished text in LaTeX."""


def visit_html(translator: HTML5Translator, node: Markup) -> None:
    """Open a span with the attributes `language`, or add them to the open element whose id is `owner`.

    That way the theme's own translator writes each reference, from docutils' standard nodes.
    """
    if "owner" not in node:
        translator.body.append(f"<span{node['language']}>")
        return
    own_id = f' id="{node["owner"]}"'
    for index in reversed(range(len(translator.body))):
        piece = translator.body[index]
        if own_id in piece:
            end = piece.index(">", piece.index(own_id))
            translator.body[index] = piece[:end] + node["language"] + piece[end:]
            break
    raise nodes.SkipNode


def depart_html(translator: HTML5Translator, node: Markup) -> None:
    translator.body.append("</span>")


def visit_latex(translator: LaTeXTranslator, node: Markup) -> None:
    """Write the attribute `latex`. The node's text serves wherever Sphinx needs plain words."""
    translator.body.append(node["latex"])
    raise nodes.SkipNode
