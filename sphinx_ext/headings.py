"""Citations in titles and captions. Sphinx copies those while it reads, before any label is known."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from docutils import nodes
from sphinx.environment import BuildEnvironment
from sphinx.util.nodes import clean_astext

from .records import PLACE, PageRecords, RecordId, ancestors


def cited_headings(placeholders: Iterable[nodes.Element]) -> dict[str, nodes.Element]:
    """Copies of the headings that hold any of the placeholders, by the ids of what they name."""
    headings: dict[str, nodes.Element] = {}
    for node in placeholders:
        if not isinstance(node, nodes.inline):
            continue
        while node.parent and not isinstance(node, (nodes.title, nodes.caption, nodes.rubric)):
            node = node.parent
        if node.parent:
            named = node if isinstance(node, nodes.rubric) else node.parent
            headings.update(dict.fromkeys(named["ids"], _outline(node)))
    return headings


def page_title(document: nodes.document) -> str:
    """The words of a page's title, without its citations and footnote marks."""
    title = document.next_node(nodes.title)
    omitted = (nodes.raw, nodes.footnote_reference)
    words = (
        text.astext()
        for text in (title.findall(nodes.Text) if title and isinstance(title.parent, nodes.section) else ())
        if not any(isinstance(outer, omitted) or PLACE in outer for outer in (text.parent, *ancestors(text.parent)))
    )
    return " ".join("".join(words).split())


def _outline(node: nodes.Element) -> nodes.Element:
    """The text and placeholders alone. A true copy would keep its whole document alive in the pickle."""
    outline = nodes.inline()
    if PLACE in node:
        outline[PLACE] = node[PLACE]
    for child in node.children:
        if isinstance(child, nodes.Text):
            outline += nodes.Text(child.astext())
        elif isinstance(child, nodes.Element) and not isinstance(child, (nodes.raw, nodes.image)):
            outline += _outline(child)
    return outline


def update_headings(
    env: BuildEnvironment, pages: Mapping[str, PageRecords], wording: Callable[[RecordId], str]
) -> list[str]:
    """Write the citations into page titles, tables of contents and the texts of labels. Returns what they now say."""
    said = []
    for docname, page in sorted(pages.items()):
        if page.headings:
            copies = (table[docname] for table in (env.titles, env.longtitles, env.tocs) if docname in table)
            for tree in (*copies, *page.headings.values()):
                for node in [node for node in tree.findall(nodes.inline) if PLACE in node]:
                    said.append(wording(node[PLACE]))
                    node[:] = [nodes.Text(said[-1])]
    labels = env.domaindata["std"]["labels"]
    for name, (docname, id, _) in labels.items():
        if docname in pages and id in pages[docname].headings:
            labels[name] = docname, id, clean_astext(pages[docname].headings[id])
    return said
