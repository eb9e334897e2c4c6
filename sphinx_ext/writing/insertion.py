"""Puts the results in the places of the placeholders, as a document is written."""

from __future__ import annotations

from collections.abc import Set
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform

from mlbib_core.base.text import Kind

from ..domains import CiteDomain, cite_domain
from ..records import PLACE, CitationRecord, RecordId, ancestors
from ..results import CitationResult, ListResult, replaced

if TYPE_CHECKING:
    from .output import Output


class Insertion(SphinxPostTransform):
    """Replaces the placeholders of the document that is being written."""

    # Before Sphinx resolves references, and before the LaTeX builder moves footnotes to their marks.
    default_priority = 5

    def run(self, **kwargs: Any) -> None:
        placeholders = [node for node in self.document.findall(nodes.Element) if PLACE in node.attributes]
        if not placeholders or (output := cite_domain(self.env).output) is None:
            return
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
                    result = _without(result, "footnote", "ref")
                elif node[PLACE] in seen or result.docname not in whole:  # a copy, as in a list of to-dos
                    result = _without(result, "footnote")
                else:
                    seen.add(node[PLACE])
                    _unlink_title(node)
                if output.builder.format == "latex":
                    result = _fit_for_heading(result, node)
                if result.clings:
                    _close_up(node)
                node["classes"].remove("bibtex-citation")
                citation = output.citation_node(result, self.env.docname)
                node.replace_self(citation)
                self._offer_links(citation, node[PLACE], output)

    def _offer_links(self, citation: nodes.Element, place: RecordId, output: Output) -> None:
        """Pass each link through the domain, if another extension has subclassed that to change links."""
        domain = cite_domain(self.env)
        record = domain.pages[place.docname].records[place.position]
        if type(domain) is CiteDomain or not isinstance(record, CitationRecord):
            return
        target = ",".join(typed.key for typed in record.targets)
        for link in [link for link in citation.findall(nodes.reference) if link.get("internal")]:
            request = addnodes.pending_xref("", refdomain="cite", reftype=record.role, reftarget=target)
            # sphinx-hoverxref looks for one link in a citation, after some text.
            alone = nodes.inline("", "", nodes.Text(""), link.deepcopy())
            resolved = domain.resolve_xref(
                self.env, self.env.docname, output.builder, record.role, target, request, alone
            )
            link.parent.replace(link, list((resolved or alone).children))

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


def _fit_for_heading(citation: CitationResult, node: nodes.Element) -> CitationResult:
    """LaTeX copies a heading into bookmarks and running heads, where links and labels break. Its owner takes the id."""
    heading = next((outer for outer in ancestors(node) if isinstance(outer, (nodes.title, nodes.caption))), None)
    if heading is None:
        return citation
    heading.parent["ids"] += [citation.id] if citation.id else []
    return _without(citation, "ref") if isinstance(heading, nodes.title) else _without(citation)


def _without(citation: CitationResult, *kinds: Kind) -> CitationResult:
    """A copy with no id, no footnote marks (`footnote`) or no links (`ref`)."""
    text = citation.text
    for kind in kinds:
        text = replaced(text, kind, lambda span: span.children if span.kind == "ref" else ())
    return replace(citation, id="", text=text)
