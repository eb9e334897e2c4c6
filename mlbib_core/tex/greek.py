"""Greek that is typed in Latin letters, as babel's encoding LGR has it: `l'ogos` is λόγος."""

from __future__ import annotations

import re
import unicodedata

from mlbib_core.base.patterns import lazy_pattern

_LATIN = "abgdezhjiklmnxoprsctufqyw"
_GREEK = "αβγδεζηθικλμνξοπρσςτυφχψω"
_LETTERS = dict(zip(_LATIN + _LATIN.upper(), _GREEK + _GREEK.upper(), strict=True))
# In the order in which Unicode stacks them.
_MARKS = {">": "\u0313", "<": "\u0314", '"': "\u0308", "'": "\u0301", "`": "\u0300", "~": "\u0342", "|": "\u0345"}
_PUNCTUATION = {"?": ";", ";": "·"}
_PIECE = lazy_pattern(
    r"""(?P<before>(?:\\?[<>"'`~])*+)(?P<letter>[AEHIOUWRaehiouwr]\|?)|\\(?:[A-Za-z]+|.)|\$[^$]*\$|(?P<other>.)"""
)


def from_latin_letters(source: str) -> str:
    """TeX source with its letters in Greek. Commands and formulas stay, and so does text that is Greek already."""
    return _PIECE.sub(_greek, source) if source.isascii() else source


def _greek(found: re.Match[str]) -> str:
    if letter := found["letter"]:
        marks = (mark for typed, mark in _MARKS.items() if typed in found["before"] + letter)
        return unicodedata.normalize("NFC", _LETTERS[letter[0]] + "".join(marks))
    character = found["other"]
    if character == "s" and not re.match(r"""\\?[<>"'`~]*[A-Za-z]""", found.string[found.end() : found.end() + 5]):
        return "ς"
    return _LETTERS.get(character) or _PUNCTUATION.get(character) or found[0]
