"""Takes out of a source the invisible characters that would break a value, or reach beyond it in the output."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern

# Embeddings, overrides and isolates turn all that follows them, so they go; the writers set each text's direction.
_INVISIBLE = lazy_pattern(
    "[\x80-\x9f\u061c\u200b\u200e\u200f\u2028-\u202e\u2060\u2066-\u206f\ufff9-\ufffb\ufffe\uffff]+"
)
_CONTROLS = lazy_pattern("\x1b\\[[0-9;]{0,20}m|[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufdd0\ufdd1\ufeff]")
_RIGHT_TO_LEFT = lazy_pattern("[\u05d0-\u05f2\u0620-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_DIRECTION_MARKS = "\u061c\u200e\u200f"
_BREAK_HINTS = "\u200b\u2060"
_VALUE_EDGES = '{}"=\n'
_REACH = 30  # how far from a direction mark the letters that it serves may stand


def without_invisibles(text: str) -> str:
    """The text with only those invisible characters that its script has a use for."""
    return text if text.isascii() else _INVISIBLE.sub(_replacement, text)


def without_controls(text: str) -> str:
    """The same, for text in which escapes may have brought in control characters too."""
    return without_invisibles(_CONTROLS.sub("", text))


def _replacement(found: re.Match[str]) -> str:
    text, start, end = found.string, found.start(), found.end()
    before, after = text[start - 1 : start], text[end : end + 1]
    kept = ""
    if before not in _VALUE_EDGES and after not in _VALUE_EDGES:
        if not (before.isascii() or after.isascii()):  # Thai and Khmer part their words so
            kept += _BREAK_HINTS
        left = re.split('[{}"\n]', text[max(start - _REACH, 0) : start])[-1]
        if _RIGHT_TO_LEFT.search(left + re.split('[{}"\n]', text[end : end + _REACH])[0]):
            kept += _DIRECTION_MARKS
    return "".join(character if character in kept else _visible(character) for character in found[0])


def _visible(character: str) -> str:
    if character <= "\x9f":  # these are Windows-1252's punctuation, once misread as Latin-1
        return character.encode("latin-1").decode("cp1252", "ignore")
    return " " if character in "\u2028\u2029" else ""
