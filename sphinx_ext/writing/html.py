"""HTML: `lang` and `dir`, which docutils' nodes cannot carry, the stylesheet's classes, and previews."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

from docutils import nodes

from mlbib_core.base.text import Span
from mlbib_core.processor import to_html

from ..results import Item, ListResult
from .markup import Markup
from .output import Output

_CLASSED = ("smallcaps", "underline", "no-italic", "no-bold", "no-smallcaps")


class HtmlOutput(Output):
    """Citations and lists for the HTML builders."""

    def previews(self, docname: str) -> str:
        pages = self.pages.values() if self.builder.name == "singlehtml" else filter(None, [self.pages.get(docname)])
        templates = []
        for address, preview in {address: each for page in pages for address, each in page.previews.items()}.items():
            target, _, id = address.rpartition("#")
            link = self.reference(docname, target, id, [], "")
            href = escape(link.get("refuri") or f"#{id}")
            body = f"<div{_language(preview.language, preview.rtl)}>{to_html(preview.text)}</div>"
            templates.append(f'<template class="mlbib-preview" data-href="{href}">{body}</template>\n')
        return "".join(templates)

    def item_node(self, item: Item, result: ListResult, docname: str) -> nodes.Element:
        node = super().item_node(item, result, docname)
        if item.rtl != result.rtl:
            node["classes"].append("mlbib-contrary")
        return node

    def unlabelled(self, item: Item, result: ListResult, body: list[nodes.paragraph]) -> nodes.Element:
        classes = ["mlbib-unlabelled", "mlbib-hanging"] if result.hanging else ["mlbib-unlabelled"]
        return nodes.citation("", *body, ids=[item.id], classes=classes, docname=result.docname)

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
