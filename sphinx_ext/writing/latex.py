"""LaTeX: lists that stay in their places, in languages that the document loads. The core spells the text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from docutils import nodes
from sphinx.builders.latex import LaTeXBuilder

from mlbib_core.base.text import Node, Span, Text, concat, plain, spans
from mlbib_core.latex.definitions import source_definitions
from mlbib_core.latex.document import Passage, passages_in
from mlbib_core.latex.lists import reference_list
from mlbib_core.latex.speller import LatexSpeller
from mlbib_core.processor import Configuration, OutputContext

from ..results import CitationResult, Item, ListResult, PageResult
from .markup import Markup
from .output import Output
from .preamble import prepare_document


class LatexOutput(Output):
    """Citations and lists as raw LaTeX."""

    builder: LaTeXBuilder

    def __init__(
        self, builder: LaTeXBuilder, pages: dict[str, PageResult], setting: Configuration, output_context: OutputContext
    ) -> None:
        super().__init__(builder, pages)
        self._output_context = output_context
        self._main = setting.language
        self._linked = {span.value for item in self._items() for span in spans(item.text) if span.kind == "ref"}
        self._plan = prepare_document(builder, self._passages(), output_context)
        if any(span.kind == "raw" for item in self._items() for span in spans(item.text)):
            passing = output_context._replace(options=replace(output_context.options, raw_tex=True))
            builder.context["preamble"] += "\n" + source_definitions(self._plan, passing)
        # Spelling once now brings its warnings in with the others, at the lines of their entries.
        for item in self._items():
            self._spelt(item)
        for citation in self._citations():
            self._speller().label(citation.text)

    def citation_node(self, citation: CitationResult, docname: str) -> nodes.Element:
        node = super().citation_node(citation, docname)
        if (address := f"{citation.docname}#{citation.id}") in self._linked:  # a reference links back here
            node.insert(0, Markup("", "", latex=f"\\protect\\phantomsection\\label{{{_label(address)}}}"))
        return node

    def list_node(self, result: ListResult, docname: str) -> nodes.Element:
        if result.kind != "citation":
            return super().list_node(result, docname)
        # Sphinx would move `citation` nodes to the end of the book.
        rows = [
            (concat("[", item.label, "]") if item.label else (), _anchor(result, item) + self._spelt(item))
            for item in result.items
        ]
        return nodes.container("", nodes.raw("", reference_list(rows, self._speller()), format="latex"))

    def body(self, item: Item, result: ListResult, docname: str) -> list[nodes.Node]:
        anchor = "" if result.kind == "footnotes" else _anchor(result, item)
        return [Markup("", plain(item.text), latex=anchor + self._spelt(item))]

    def inlines(self, text: Text, docname: str) -> list[nodes.Node]:
        made: list[nodes.Node] = []
        for is_mark, run in groupby(text, _is_mark):
            part = tuple(run)
            if is_mark:
                marks = (span for span in part if isinstance(span, Span))
                made += (self.footnote_mark(span) for span in marks)
            else:
                made.append(Markup("", plain(part), latex=self._speller().label(part)))
        return made

    def _spelt(self, item: Item) -> str:
        speller = self._speller(item)
        if item.source is None:
            return speller.label(item.text)
        return speller.reference(item.source._replace(text=item.text))

    def _speller(self, item: Item | None = None) -> LatexSpeller:
        work = item.source.work if item and item.source else None
        return LatexSpeller(self._plan, self._output_context, work, label_of=self._label_of)

    def _label_of(self, address: str) -> str:
        """The LaTeX label of an address, or nothing if it is in another book."""
        return _label(address) if address.rpartition("#")[0] in self.builder.docnames else ""

    def _results(self) -> Iterator[CitationResult | ListResult]:
        return (result for page in self.pages.values() for result in page.filled.values())

    def _items(self) -> Iterator[Item]:
        return (item for result in self._results() if isinstance(result, ListResult) for item in result.items)

    def _citations(self) -> Iterator[CitationResult]:
        return (result for result in self._results() if isinstance(result, CitationResult))

    def _passages(self) -> Iterator[Passage]:
        languages = self._output_context.languages
        for item in self._items():
            work = item.source.work if item.source else None
            yield from passages_in(item.text, languages.get(item.language), languages, work)
            yield from passages_in(item.label, self._main, languages, work)
        for citation in self._citations():
            yield from passages_in(citation.text, self._main, languages)


def _is_mark(node: Node) -> bool:
    return isinstance(node, Span) and node.kind == "footnote"


def _label(address: str) -> str:
    """The LaTeX label of an address: Sphinx's own, where the page's name is plain enough."""
    docname, _, id = address.rpartition("#")
    return "\\detokenize{" + re.sub(r"[^\w/.-]", lambda found: f"_{ord(found[0]):x}", docname, flags=re.A) + f":{id}}}"


def _anchor(result: ListResult, item: Item) -> str:
    return f"\\phantomsection\\label{{{_label(f'{result.docname}#{item.id}')}}}"
