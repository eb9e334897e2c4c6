"""The links from a reference back to the places that cite it: `↑ Methods (1, 2), Results`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from mlbib_core.base.text import NBSP, Span, Text, concat, join
from mlbib_core.languages import Language
from mlbib_core.model.reference import BackLink, Reference


def with_back_links(reference: Reference, language: Language) -> Reference:
    """A finished reference that ends in its links, before any annotation. `language` is the document's."""
    if not reference.cited_at:
        return reference
    links = concat("↑", NBSP, join(", ", _groups(reference.cited_at)))
    if language.tag != reference.language.tag:
        links = (Span("lang", links, language.tag, rtl=language.rtl),)
    text = reference.text
    end = next((index for index, node in enumerate(text) if is_annotation(node)), len(text))
    return reference._replace(
        text=concat(join(" ", (text[:end], links)), text[end:]), standalone=reference.standalone or text
    )


def is_annotation(node: str | Span) -> bool:
    """Whether a node of a reference's text is an indented paragraph after it."""
    return isinstance(node, Span) and node.kind == "block" and node.value == "indent"


def _groups(places: Sequence[BackLink]) -> Iterator[Text]:
    """The places under each heading: the heading itself is the link to a single one."""
    for heading, together in groupby(places, lambda place: place.heading):
        addresses = [place.address for place in together]
        if heading and len(addresses) == 1:
            yield (Span("ref", (heading,), "", addresses[0]),)
            continue
        numbers = join(", ", (Span("ref", (str(number),), "", each) for number, each in enumerate(addresses, 1)))
        yield concat(heading, " (", numbers, ")") if heading else numbers
