"""Turns results into docutils nodes, for any builder. HTML and LaTeX refine this."""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from docutils import nodes
from sphinx.builders import Builder
from sphinx.errors import NoUri
from sphinx.util.nodes import make_refnode

from mlbib_core.base.text import Kind, Span, Text, plain
from mlbib_core.processor import is_annotation, to_text

from ..records import RecordId
from ..results import CitationResult, Item, ListResult, PageResult, replaced

_ELEMENTS: dict[Kind, type[nodes.TextElement]] = {
    "italic": nodes.emphasis,
    "bold": nodes.strong,
    "monospace": nodes.literal,
    "superscript": nodes.superscript,
    "subscript": nodes.subscript,
}


class Output:
    """Makes the nodes. In each method, `docname` is the document being written, which may hold other pages."""

    def __init__(self, builder: Builder, pages: dict[str, PageResult]) -> None:
        self.builder = builder
        self.pages = pages

    def result(self, place: RecordId) -> CitationResult | ListResult | None:
        page = self.pages.get(place.docname)
        return page.filled.get(place.position) if page else None

    def citation(self, place: RecordId) -> CitationResult | None:
        result = self.result(place)
        return result if isinstance(result, CitationResult) else None

    def wording(self, place: RecordId) -> str:
        """A citation as plain text, without footnote marks."""
        citation = self.citation(place)
        return to_text(replaced(citation.text, "footnote", lambda _: ())) if citation else ""

    def previews(self, docname: str) -> str:
        """What a page must hold for the previews of its citations."""
        return ""

    def citation_node(self, citation: CitationResult, docname: str) -> nodes.Element:
        node = nodes.inline("", "", classes=["bibtex-citation"], ids=[citation.id] if citation.id else [])
        node.extend(self.inlines(citation.text, docname))
        for mark in node.findall(nodes.footnote_reference):
            mark["docname"] = citation.docname
        return node

    def list_node(self, result: ListResult, docname: str) -> nodes.Element:
        node: nodes.Element
        if result.kind == "enumerated":
            node = nodes.enumerated_list(enumtype=result.enumtype, start=result.start)
        else:
            node = nodes.bullet_list(bullet="*") if result.kind == "bullet" else nodes.container()
        node["ids"] += [result.id] if result.id else []
        node.extend(self.item_node(item, result, docname) for item in result.items)
        return node

    def item_node(self, item: Item, result: ListResult, docname: str) -> nodes.Element:
        body = self.paragraphs(item, result, docname)
        if result.kind in ("bullet", "enumerated"):
            return nodes.list_item("", *body, ids=[item.id])
        if not item.label:
            return self.unlabelled(item, result, body)
        label = nodes.label("", "", *self.inlines(item.label, docname), support_smartquotes=False)
        attributes = {"ids": [item.id], "backrefs": list(item.backrefs), "docname": result.docname}
        if result.kind == "footnotes":
            return nodes.footnote("", label, *body, auto=1, **attributes)
        return nodes.citation("", label, *body, **attributes)

    def unlabelled(self, item: Item, result: ListResult, body: list[nodes.paragraph]) -> nodes.Element:
        return nodes.container("", nodes.target(ids=[item.id]), *body)

    def paragraphs(self, item: Item, result: ListResult, docname: str) -> list[nodes.paragraph]:
        """An item's text. Only HTML and LaTeX can break a paragraph, so elsewhere an annotation is one of its own."""
        if self.builder.format in ("html", "latex") or not (item.text and is_annotation(last := item.text[-1])):
            return [nodes.paragraph("", "", *self.body(item, result, docname))]
        parts = (item.text[:-1], cast(Span, last).children)
        return [nodes.paragraph("", "", *self.inlines(part, docname)) for part in parts]

    def body(self, item: Item, result: ListResult, docname: str) -> list[nodes.Node]:
        return self.inlines(item.text, docname)

    def inlines(self, text: Text, docname: str) -> list[nodes.Node]:
        made: list[nodes.Node] = []
        for node in text:
            made += [nodes.Text(node)] if isinstance(node, str) else self.span(node, docname)
        return made

    def span(self, span: Span, docname: str) -> Iterable[nodes.Node]:
        if span.kind == "math" and self.builder.format in ("text", "man"):
            return [nodes.Text(to_text((span,)))]
        if span.kind == "math":
            return [nodes.math(span.value, span.value)]
        if span.kind == "footnote":
            return [self.footnote_mark(span)]
        children = self.inlines(span.children, docname)
        if span.kind == "link":
            return [nodes.reference("", "", *children, refuri=span.value)]
        if span.kind == "ref":
            target, _, id = span.value.rpartition("#")
            try:
                return [self.reference(docname, target, id, children, span.detail)]
            except NoUri:  # the list is in another book
                return children
        if span.kind == "block":
            return [nodes.Text(" "), *children, nodes.Text(" ")]
        return [_ELEMENTS[span.kind]("", "", *children)] if span.kind in _ELEMENTS else children

    def footnote_mark(self, span: Span) -> nodes.footnote_reference:
        return nodes.footnote_reference("", plain(span.children), refid=span.value, ids=[span.detail], auto=1)

    def reference(self, docname: str, target: str, id: str, children: list[nodes.Node], title: str) -> nodes.reference:
        # Texinfo takes a bare id for one of the included page that it is in, whichever document is being written.
        here = "" if self.builder.format == "texinfo" else docname
        return make_refnode(self.builder, here, target, id, children, title)
