"""Walks the entries and citations that the filter generated."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from ..elements import Element

WORDS = frozenset({"Str", "Space", "Words"})
_HOLDERS = frozenset({"Para", "Plain", "Note", "Emph", "Strong", "SmallCaps", "Underline", "Superscript", "Subscript"})
_SECOND = frozenset({"Div", "Span", "Cite", "Link", "Quoted"})


def generated_parts(inserted: list[Element]) -> list[Element]:
    """The citations and entries, without what the author wrote in a list's div."""
    parts: list[Element] = []
    for each in inserted:
        if each["t"] == "Div":
            parts += (block for block in each["c"][1] if block["t"] == "Div" and "csl-entry" in block["c"][0][1])
        else:
            parts.append(each)
    return parts


def children(parent: Element) -> list[Element]:
    """The very list of an element's inlines or blocks."""
    found: list[Element] = parent["c"] if parent["t"] in _HOLDERS else parent["c"][1] if parent["t"] in _SECOND else []
    return found


def descendants(elements: list[Element]) -> Iterator[Element]:
    """The elements and all that they hold, in no set order, apart from words and spaces."""
    pending = [each for each in elements if each["t"] not in WORDS]
    while pending:
        yield (parent := pending.pop())
        pending += [each for each in children(parent) if each["t"] not in WORDS]


def text_of(inlines: Iterable[Element]) -> str:
    """The text of words and spaces."""
    return "".join([each.get("c", " ") for each in inlines])


def pairs_of(marked: Element) -> list[Any]:
    """The very list of a div's or span's attributes."""
    return marked["c"][0][2] if marked["t"] in ("Div", "Span") else []


def text_beside_label(entry: Element) -> Element | None:
    """The span that holds all of an entry but its label, if it has one."""
    inlines = (each for paragraph in children(entry) for each in children(paragraph))
    return next((each for each in inlines if each["t"] == "Span" and "csl-right-inline" in each["c"][0][1]), None)


def language_marks(elements: list[Element]) -> Iterator[tuple[Element, list[Any]]]:
    """The divs and spans that state a language, each with its attributes."""
    for each in descendants(elements):
        if (pairs := pairs_of(each)) and "lang" in dict(pairs):
            yield each, pairs
