"""Puts the results in the places of the placeholders, as a document is written."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import replace
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from mlbib_core.base.text import Kind

from .domains import cite_domain
from .output import Output
from .records import PLACE, RecordId, ancestors
from .results import CitationResult, ListResult, replaced


class Insertion(SphinxPostTransform):
    # Before Sphinx resolves references, and before the LaTeX builder moves footnotes to their marks.
    default_priority = 5

    def run(self, **kwargs: Any) -> None:
        output = cite_domain(self.env).output
        if output is None:
            return
        placeholders = [node for node in self.document.findall(nodes.Element) if PLACE in node.attributes]
        # Each page ends in a placeholder, so these are the pages that are here whole, with their footnotes.
        whole = {node[PLACE].docname for node in placeholders if isinstance(node, nodes.container)}
        self._renumber_own_footnotes(output, whole)
        seen: set[RecordId] = set()
        for node in placeholders:
            result = output.result(node[PLACE])
            if isinstance(node, nodes.container):
                self._insert_list(node, result if isinstance(result, ListResult) else None, output)
            elif isinstance(result, CitationResult) and not isinstance(node, addnodes.pending_xref):
                if any(isinstance(outer, nodes.reference) for outer in ancestors(node)):
                    result = _without(result, "host", "ref")
                elif node[PLACE] in seen or result.docname not in whole:  # a copy, as in a list of to-dos
                    result = _without(result, "host")
                else:
                    seen.add(node[PLACE])
                    _unlink_title(node)
                if result.clings:
                    _close_up(node)
                node["classes"].remove("bibtex-citation")
                node.replace_self(output.citation_node(result, self.env.docname))

    def _insert_list(self, node: nodes.Element, result: ListResult | None, output: Output) -> None:
        if result and result.items:
            made = output.list_node(result, self.env.docname)
            made.update_basic_atts(node)
            node.parent.replace(node, [*node.children, made])
        elif node["ids"]:  # a label stands before the directive
            node.replace_self(nodes.target())
        else:
            node.parent.remove(node)

    def _renumber_own_footnotes(self, output: Output, docnames: Set[str]) -> None:
        numbers = {
            (docname, id): number
            for docname in docnames & output.pages.keys()
            for id, number in output.pages[docname].own_numbers.items()
        }
        if not numbers:
            return
        for note in self.document.findall(nodes.footnote):
            if number := numbers.get((note.get("docname"), next(iter(note["ids"]), ""))):
                note[0] = nodes.label("", number)
        for mark in self.document.findall(nodes.footnote_reference):
            if number := numbers.get((mark.get("docname"), mark.get("refid"))):
                mark[:] = [nodes.Text(number)]


def _close_up(node: nodes.Element) -> None:
    index = node.parent.index(node)
    if index and isinstance(before := node.parent[index - 1], nodes.Text) and before.strip():
        node.parent[index - 1] = nodes.Text(before.rstrip())


def _unlink_title(node: nodes.Element) -> None:
    """Links cannot nest, so a title with one of its own has none back to a `contents` directive, as in docutils."""
    for outer in ancestors(node):
        if isinstance(outer, nodes.title):
            outer.delattr("refid")


def _without(citation: CitationResult, *kinds: Kind) -> CitationResult:
    """A copy with no id, no footnote marks (`host`) or no links (`ref`)."""
    text = citation.text
    for kind in kinds:
        text = replaced(text, kind, lambda span: span.children if span.kind == "ref" else ())
    return replace(citation, id="", text=text)
