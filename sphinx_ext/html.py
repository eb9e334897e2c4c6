"""HTML: `lang` and `dir`, which docutils' nodes cannot carry, and the fonts that need a stylesheet."""

from __future__ import annotations

import shutil
from collections.abc import Iterable
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.writers.html5 import HTML5Translator

from mlbib_core.base.text import Span

from .markup import Markup
from .output import Output
from .results import Item, ListResult

_STYLESHEET = "mlbib.css"
_CLASSED = ("smallcaps", "underline", "no-italic", "no-bold", "no-smallcaps")


class HtmlOutput(Output):
    def unlabelled(self, item: Item, result: ListResult, body: nodes.paragraph) -> nodes.Element:
        classes = ["mlbib-unlabelled", "mlbib-hanging"] if result.hanging else ["mlbib-unlabelled"]
        return nodes.citation("", body, ids=[item.id], classes=classes, docname=result.docname)

    def body(self, item: Item, result: ListResult, docname: str) -> list[nodes.Node]:
        language = _language(item.language, item.rtl)
        return [Markup(owner=item.id, language=language), *self.inlines(item.text, docname)]

    def span(self, span: Span, docname: str) -> Iterable[nodes.Node]:
        if span.kind == "lang":
            return [Markup("", "", *self.inlines(span.children, docname), language=_language(span.value, span.rtl))]
        if span.kind in _CLASSED or span.kind == "block":
            name = f"csl-{span.value}" if span.kind == "block" else f"mlbib-{span.kind}"
            return [nodes.inline("", "", *self.inlines(span.children, docname), classes=[name])]
        if span.kind == "math":
            if self.builder.name == "epub" and getattr(self.builder, "math_renderer_name", "") == "mathjax":
                return self.inlines(span.children, docname)  # a book cannot load MathJax
            # Before version 8.2, Sphinx loads MathJax only for pages that had a formula when they were read.
            self.builder.env.domaindata["math"].get("has_equations", {})[docname] = True
        return super().span(span, docname)

    def reference(self, docname: str, target: str, id: str, children: list[nodes.Node], title: str) -> nodes.reference:
        # In a single file, ids are distinct throughout.
        return super().reference(target if self.builder.name == "singlehtml" else docname, target, id, children, title)


def _language(tag: str, rtl: bool) -> str:
    return f' lang="{escape(tag)}" dir="{"rtl" if rtl else "ltr"}"'


def visit_markup(translator: HTML5Translator, node: Markup) -> None:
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


def depart_markup(translator: HTML5Translator, node: Markup) -> None:
    translator.body.append("</span>")


def install_stylesheet(app: Sphinx) -> None:
    if app.builder.format == "html":
        app.add_css_file(_STYLESHEET)
        app.connect("write-started", _copy_stylesheet)


def _copy_stylesheet(app: Sphinx, builder: Builder) -> None:
    """This precedes the project's static files, so one of the same name there replaces it."""
    folder = Path(app.outdir, "_static")
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(Path(__file__).with_name(_STYLESHEET), folder / _STYLESHEET)
