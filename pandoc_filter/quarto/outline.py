"""A chapter's outline: a pandoc document with only its headings, citations and places for lists."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from ..elements import Element, attributes, element
from ..survey import heading_text

_CROSS_REFERENCE = re.compile(r"(?:[Ff]ig|[Tt]bl|[Ss]ec|[Ee]q|[Ll]st|[Tt]hm)-")
_HTML = ("html", "html4", "html5", "html:js")
_SETTINGS = ("nocite", "references", "bibliography", "output-file")
_TEXTS = ("title", "subtitle", "abstract", "description")  # the metadata that a page prints


def outline_of(document: Element, title: str = "") -> Element:
    """All that other chapters must know of this one, in a fraction of its size."""
    meta = document["meta"]
    blocks = [*_kept([meta[name] for name in _TEXTS if name in meta]), *_kept(document["blocks"])]
    if not any(block["t"] == "Header" and block["c"][0] == 1 for block in blocks):
        blocks.insert(0, _heading(1, attributes(), element("Str", title) if title else meta.get("title")))
    return {"meta": {name: meta[name] for name in _SETTINGS if name in meta}, "blocks": blocks}


def title_of(outline: Element) -> str:
    return next(heading_text(each["c"][2]) for each in outline["blocks"] if each["t"] == "Header" and each["c"][0] == 1)


def _kept(value: Any) -> Iterator[Element]:
    if isinstance(value, list):
        for item in value:
            yield from _kept(item)
    elif isinstance(value, dict):
        kind, content = value.get("t"), value.get("c")
        if kind == "Cite":
            # Quarto takes all of `@fig-map [@key]` for a cross-reference.
            if not any(_CROSS_REFERENCE.match(each["citationId"]) for each in value["c"][0]):
                yield element("Cite", [[_bare(each) for each in value["c"][0]], []])
        elif kind == "Header":
            yield _heading(*value["c"])
            yield from _kept(value["c"][2])
        elif kind == "Note":  # a heading in it opens no section
            yield from (each for each in _kept(content) if each["t"] != "Header")
        elif kind in ("Div", "Span"):
            (identifier, classes, pairs), children = value["c"]
            if kind == "Div" and (identifier == "refs" or "mlbib" in classes):
                yield element("Div", [attributes(identifier, classes, pairs), []])
            if _is_shown(classes, dict(pairs)):
                yield from _kept(children)
        else:
            yield from _kept(content)


def _bare(citation: Element) -> Element:
    affixes = {name: list(_kept(citation[name])) for name in ("citationPrefix", "citationSuffix")}
    return {"citationId": citation["citationId"], **affixes}


def _heading(level: int, attribute: list[Any], title: object) -> Element:
    return element("Header", [level, attributes(*attribute), [element("Str", heading_text(title))]])


def _is_shown(classes: list[str], pairs: dict[str, str]) -> bool:
    """Whether Quarto's conditions on the format let a div or span into HTML."""
    if not pairs.keys() & {"when-format", "unless-format"}:
        return True
    holds = pairs.get("when-format", "html") in _HTML and pairs.get("unless-format") not in _HTML
    return holds if "content-visible" in classes else not (holds and "content-hidden" in classes)
