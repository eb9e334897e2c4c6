"""Fits a chapter's citations and list to what Quarto does with a book's pages afterwards.

Quarto points every citation to the page of references, and writes that page with citeproc for the keys that it finds.
So it must find none. `finish-book.lua` then gives links and the list their own addresses and id back.
"""

from __future__ import annotations

import re

from ..elements import Element, attributes, element
from ..typesetting.parts import descendants

# Quarto puts citeproc's list for `nocite` in the place of `#refs`. It would remove a div under margin citations.
_DECOY = '<!--mlbib-decoy--><div hidden><span id="refs"></span></div><!--/mlbib-decoy-->'


def hide_keys(cites: list[Element]) -> None:
    """Make spans of the citations. Their links stay on the page for now, where previews and margin notes are found."""
    for cite in cites:
        typed, content = cite["c"]
        for link in descendants(content):
            if link["t"] == "Link" and (found := re.fullmatch(r"[^#:]*(#ref-.*?)(?:--\d+)?", link["c"][2][0])):
                pairs = [("role", "doc-biblioref"), ("data-mlbib-target", found[0])]
                link["c"][0], link["c"][2][0] = attributes(pairs=pairs), found[1]
        keys = [("data-cites", " ".join(each["citationId"] for each in typed))]
        inner = element("Span", [attributes(classes=["citation"]), content])
        cite.update(element("Span", [attributes(pairs=keys), [inner]]))


def protect_list(div: Element, meta: Element) -> None:
    """Keep Quarto from hiding or replacing the list. The decoy goes where Quarto's search does not look."""
    if div["c"][0][0] == "refs":
        div["c"][0][0] = "mlbib-refs"
        earlier = meta.get("include-after", element("MetaList", []))
        decoy = element("MetaBlocks", [element("RawBlock", ["html", _DECOY])])
        meta["include-after"] = element(
            "MetaList", [*(earlier["c"] if earlier["t"] == "MetaList" else [earlier]), decoy]
        )


def hidden_list(blocks: list[Element]) -> Element:
    """A new div at the end, for the references that the page previews but does not list."""
    blocks.append(div := element("Div", [attributes("mlbib-previews", pairs=[("style", "display: none")]), []]))
    return div
