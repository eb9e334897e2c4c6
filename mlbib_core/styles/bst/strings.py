"""BibTeX's functions on strings, for all of Unicode. pybtex's own differ at braces and special characters."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.tex.braces import is_special, segments

CaseChange: TypeAlias = Callable[[str], str]

# The letters that TeX writes as commands, and what `purify$` leaves of them.
LETTERS = {
    "i": "i", "j": "j", "oe": "oe", "OE": "OE", "ae": "ae", "AE": "AE", "aa": "a", "AA": "A", "o": "o", "O": "O",
    "l": "l", "L": "L", "ss": "ss",
}  # fmt: skip

_BRACE = lazy_pattern("[{}]")
_COMMAND = lazy_pattern(r"\\([A-Za-z]*)")
_COMMAND_OR_TEXT = lazy_pattern(r"\\([A-Za-z]+)(\s*)|[^\\]+|\\")
_KEPT_IN_A_TITLE = lazy_pattern(r"(?<=:)(\s+\S)")
_SEPARATORS = lazy_pattern(r"[\s~-]")
_NOT_A_LETTER = lazy_pattern(r"[^\w ]|_")
_LETTER_WIDTHS = {"ss": 500, "ae": 722, "oe": 778, "AE": 903, "OE": 1014}
_USUAL_WIDTH = 500


def purify(string: str) -> str:
    if "{\\" not in string:
        return _letters(_SEPARATORS.sub(" ", string))
    return "".join(
        _letters(_COMMAND.sub(lambda found: LETTERS.get(found[1], ""), segment)).replace(" ", "")
        if is_special(segment)
        else _letters(_SEPARATORS.sub(" ", segment))
        for segment in segments(string)
    )


def _letters(string: str) -> str:
    if string.isascii():
        return _NOT_A_LETTER.sub("", string)
    return "".join(sign for sign in string if sign == " " or unicodedata.category(sign)[0] in "LMN")


def change_case(string: str, mode: str, upper: CaseChange = str.upper, lower: CaseChange = str.lower) -> str:
    """The string in upper (`u`), lower (`l`) or title (`t`) case. Unlike in BibTeX, commands keep their names."""
    change = upper if mode == "u" else lower
    pieces: list[str] = []
    for segment in segments(string):
        starts = mode == "t" and (not pieces or re.search(r":\s+\Z", pieces[-1]) is not None)
        if segment[0] == "{":
            pieces.append(_changed(segment, mode, change) if is_special(segment) and not starts else segment)
        elif mode != "t":
            pieces.append(_changed(segment, mode, change))
        else:
            first = segment[:1] if not pieces and segment[0] not in ":\\" else ""
            parts = _KEPT_IN_A_TITLE.split(segment[len(first) :])
            pieces.append(first + "".join(_title_parts(parts, change)))
    return "".join(pieces)


def _title_parts(parts: list[str], lower: CaseChange) -> Iterator[str]:
    """The parts in lower case, but for every second one: the space and the character after a colon."""
    for index, part in enumerate(parts):
        if index % 2:
            yield part
        elif index and parts[index - 1].endswith("\\"):
            yield _changed("\\" + part, "l", lower)[1:]
        else:
            yield _changed(part, "l", lower)


def _changed(text: str, mode: str, change: CaseChange) -> str:
    if "\\" not in text:
        return change(text)

    def piece(found: re.Match[str]) -> str:
        name = found[1]
        if name is None:
            return change(found[0])
        if name not in LETTERS:
            return (
                found[0].lower() if name.startswith("Btx") and mode != "u" else found[0]
            )  # babelbib's have both forms
        if mode == "u" and name in ("i", "j", "ss"):
            return name.upper()
        return "\\" + (name.upper() if mode == "u" else name.lower()) + found[2]

    return _COMMAND_OR_TEXT.sub(piece, text)


def add_period(string: str) -> str:
    return string if not string or string.rstrip("}").endswith(tuple(".?!。？！")) else string + "."


def substring(string: str, start: int, length: int) -> str:
    if length <= 0 or not 0 < abs(start) <= len(string):
        return ""
    if start > 0:
        return string[start - 1 : start - 1 + length]
    end = len(string) + start + 1
    return string[max(end - length, 0) : end]


def text_length(string: str) -> int:
    return sum(1 if is_special(segment) else len(_BRACE.sub("", segment)) for segment in segments(string))


def text_prefix(string: str, length: int) -> str:
    end = depth = 0
    for unit in (unit for segment in segments(string) for unit in ((segment,) if is_special(segment) else segment)):
        if length <= 0:
            break
        end += len(unit)
        depth = max(depth + unit.count("{") - unit.count("}"), 0)
        length -= unit not in ("{", "}")
    return string[:end] + "}" * depth


def width(string: str) -> int:
    """The width in thousandths of an em of Computer Modern, by which styles find their widest label."""
    from pybtex.charwidths import charwidths

    def of(text: str) -> int:
        return sum(charwidths.get(sign, _USUAL_WIDTH) for sign in text)

    total = 0
    for segment in segments(string):
        if is_special(segment):
            names = [name for name in _COMMAND.findall(segment) if name in LETTERS]
            total += sum(_LETTER_WIDTHS.get(name) or of(name[0]) for name in names)
            segment = re.sub(r"\\(?:[A-Za-z]+|.)\s*|[{}]", "", segment)
        total += of(segment)
    return total
