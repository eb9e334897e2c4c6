"""Notes a page's citations, lists and footnotes in the order of its text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from docutils import nodes
from docutils.utils import get_source_line
from sphinx import addnodes
from sphinx.transforms import SphinxTransform

from .domains import cite_domain
from .headings import cited_headings, page_title
from .records import (
    FLAWS,
    PLACE,
    RECORD,
    CitationRecord,
    NotesRecord,
    OwnFootnoteRecord,
    PageRecords,
    Record,
    RecordId,
    ancestors,
    located,
)
from .roles import CITE_ROLES, parse_targets, placeholder


class Collector(SphinxTransform):
    """Moves the records out of a page's placeholders into the environment."""

    # After translation, substitutions and the numbering of footnotes; before `contents` copies the titles.
    default_priority = 700

    def apply(self, **kwargs: Any) -> None:
        document, docname = self.document, self.env.docname
        _adopt_foreign_citations(document)
        elements = list(document.findall(nodes.Element))
        flaws = tuple(flaw for node in elements for flaw in node.attributes.pop(FLAWS, ()))
        found = list(_recorded(elements))
        if not flaws and all(isinstance(record, OwnFootnoteRecord) for _, record in found):
            return
        end = nodes.container()
        document.append(end)
        found.append((end, NotesRecord(located(document["source"], 0))))
        for position, (node, record) in enumerate(found):
            if not isinstance(record, OwnFootnoteRecord):
                node[PLACE] = RecordId(docname, position)
        fixed = (note[0].astext() for note in document.findall(nodes.footnote) if not note.get("auto"))
        cite_domain(self.env).pages[docname] = PageRecords(
            records=tuple(record for _, record in found),
            title=page_title(document) or docname,
            flaws=flaws,
            ids=frozenset(document.ids),
            fixed_numbers=frozenset(fixed),
            headings=cited_headings(node for node, _ in found),
        )


def _adopt_foreign_citations(document: nodes.document) -> None:
    """Other extensions cite as sphinxcontrib-bibtex does, by a cross-reference in the domain `cite`."""
    for node in list(document.findall(addnodes.pending_xref)):
        if node.get("refdomain") == "cite":
            role = node["reftype"] if node.get("reftype") in CITE_ROLES else "p"
            node.replace_self(
                placeholder("cite", role, node["reftarget"], node.astext(), located(*get_source_line(node)))
            )


def _recorded(elements: list[nodes.Element]) -> Iterator[tuple[nodes.Element, Record]]:
    for node in elements:
        record = node.attributes.pop(RECORD, None) or _implied_record(node)
        if record is None:
            continue
        around = list(ancestors(node))
        if any(isinstance(outer, nodes.substitution_definition) for outer in around):
            continue
        if isinstance(record, CitationRecord):
            notes = (id for outer in around if isinstance(outer, nodes.footnote) for id in outer["ids"])
            record = record._replace(footnote=next(notes, ""))
        conditions = tuple(outer["expr"] for outer in around if isinstance(outer, addnodes.only))
        yield node, record._replace(conditions=conditions)


def _implied_record(node: nodes.Element) -> Record | None:
    if isinstance(node, nodes.footnote_reference) and node.get("auto") == 1 and "refid" in node:
        return OwnFootnoteRecord(node["refid"])
    if isinstance(node, nodes.footnote) and node.get("auto") == 1 and node["ids"]:
        return OwnFootnoteRecord(node["ids"][0])
    is_any = isinstance(node, addnodes.pending_xref) and node.get("reftype") == "any"
    if is_any and (targets := parse_targets(node["reftarget"])):
        return CitationRecord("any", "p", targets, located(node.source, node.line))
    return None
