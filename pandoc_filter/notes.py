"""Moves a footnote's or a raised citation's mark up to the word before it, and past the punctuation after it."""

from __future__ import annotations

import re
from collections.abc import Container

from .elements import SPACES, Element, element

_PUNCTUATION = re.compile(r"[.,;:!?…。，；：！？、]+")


def place_marks(inlines: list[Element], marks: Container[int], movable: Container[int], into_quotes: bool) -> None:
    """`marks` holds the `id` of each citation that is only a mark; those in `movable` go after punctuation."""
    placed: list[Element] = []
    index = 0
    while index < len(inlines):
        inline = inlines[index]
        index += 1
        if id(inline) in marks:
            while placed and placed[-1]["t"] in SPACES:
                placed.pop()
            following = inlines[index] if index < len(inlines) else {"t": ""}
            if id(inline) in movable and following["t"] == "Str" and (found := _PUNCTUATION.match(following["c"])):
                _append_punctuation(placed, found[0], into_quotes)
                following["c"] = following["c"][found.end() :]
                index += not following["c"]
        placed.append(inline)
    inlines[:] = placed


def drop_period_after_first(inlines: list[Element]) -> None:
    """For a citation that opens a footnote, and ends its sentence itself."""
    if inlines[1:2] == [element("Str", ".")]:
        del inlines[1]


def _append_punctuation(placed: list[Element], punctuation: str, into_quotes: bool) -> None:
    if placed and placed[-1]["t"] == "Quoted" and into_quotes and punctuation in (".", ","):
        placed = placed[-1]["c"][1]
    ends_sentence = placed and placed[-1]["t"] == "Str" and placed[-1]["c"].endswith((".", "!", "?"))
    if not (ends_sentence and punctuation == "."):
        placed.append(element("Str", punctuation))
