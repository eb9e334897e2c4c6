"""Fits a citation to the punctuation around it: a footnote's mark moves up to its word, and past a stop or comma."""

from __future__ import annotations

import re
from collections.abc import Container

from mlbib_core.base.patterns import lazy_pattern

from .elements import SPACES, Element, element, stringify

_PUNCTUATION = lazy_pattern(r"[.,;:!?…。，；：！？、)\]”’»）」』]+")
_STOPS = ".,;:!?…。，；：！？、"


def place_marks(inlines: list[Element], marks: Container[int], movable: Container[int], into_quotes: bool) -> None:
    """`marks` holds the `id` of each citation that is only a mark; those in `movable` have a mark that moves."""
    placed: list[Element] = []
    for index, inline in enumerate(inlines):
        if id(inline) in marks:
            while placed and placed[-1]["t"] in SPACES:
                placed.pop()
        following = inlines[index + 1] if index + 1 < len(inlines) else {"t": ""}
        if id(inline) in movable and following["t"] == "Str" and (found := _PUNCTUATION.match(following["c"])):
            if id(inline) in marks and not re.match(r"’\w", following["c"]):
                _append_punctuation(placed, found[0], into_quotes)
                following["c"] = following["c"][found.end() :]
            elif found[0][0] in _STOPS:  # the mark follows the authors' names, inside the citation
                *names, note = inline["c"][1]
                _append_punctuation(names, found[0], into_quotes)
                inline["c"][1] = [*names, note]
                following["c"] = following["c"][found.end() :]
        if inline != {"t": "Str", "c": ""}:
            placed.append(inline)
    inlines[:] = placed


def drop_second_period(inlines: list[Element], citations: Container[int]) -> None:
    """Drop the full stop after each of these citations, which end in their own."""
    after = {index + 1 for index, inline in enumerate(inlines) if id(inline) in citations}
    period = element("Str", ".")
    inlines[:] = [inline for index, inline in enumerate(inlines) if index not in after or inline != period]


def _append_punctuation(placed: list[Element], punctuation: str, into_quotes: bool) -> None:
    if placed and placed[-1]["t"] == "Quoted" and into_quotes and punctuation[0] in ".,":
        _append_punctuation(placed[-1]["c"][1], punctuation[0], into_quotes)
        punctuation = punctuation[1:]
    elif stringify(placed[-1:]).endswith((".", "!", "?")):
        punctuation = punctuation.removeprefix(".") if not punctuation.startswith("..") else punctuation
    if punctuation:
        placed.append(element("Str", punctuation))
