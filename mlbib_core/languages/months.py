"""Recognises the names of months."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mlbib_core.languages.language import Language

_ENGLISH = "january february march april may june july august september october november december"
_NUMBERS = {name[:end]: number for number, name in enumerate(_ENGLISH.split(), 1) for end in (3, 4, None)}


def month_number(word: str, language: Language | None = None) -> int | None:
    """The month that a word names in English or else in the language: in full or short, in either case form."""
    word = word.strip().rstrip(".")
    number = _NUMBERS.get(word.lower())
    if number or language is None:
        return number
    return language.calendar.month_number(word)
