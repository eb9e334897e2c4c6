"""Page ranges: their dash, and the attribute `page-range-format`."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern

ROMAN = r"(?:[ivxlcdm]+|[IVXLCDM]+)"
_RANGE = lazy_pattern(r"(?<![^\W_])([^\W_]+)\s*(-+|–)\s*([^\W_]+)")
_SUBSECTIONS = lazy_pattern(r"(?<=\w\))(?:--?|–)(?=\(\w+\))")  # `8(3)-(5)`
_DIGITS = "0123456789"


def format_ranges(text: str, delimiter: str, form: str = "", *, as_pandoc: bool = False) -> str:
    """The text with its ranges formatted. `S3–S9` and `iv–ix` are ranges; `3-B` is not, and `\\-` is a hyphen."""

    def reformat(found: re.Match[str]) -> str:
        first, dash, second = found.groups()
        series = first.rstrip(_DIGITS)
        if series != first and second.rstrip(_DIGITS) == series != second:
            start = first[len(series) :]
            end = _shortened(start, second[len(series) :], form) if form else second[len(series) :]
            is_whole = form == "expanded" if as_pandoc else len(end) >= len(start)
            return first + delimiter + (series if is_whole or not form else "") + end
        if re.fullmatch(ROMAN, first) and (re.fullmatch(ROMAN, second) or second.isdecimal()):
            return first + delimiter + second
        if len(first + second) == 2 and (first + second).isalpha() and first < second:  # `D–Z`
            return first + delimiter + second
        if first[0] in _DIGITS and second[0] in _DIGITS and not (series != first and series):
            return first + delimiter + second  # `12a–14b`
        if first[-1] in _DIGITS and second[-1] in _DIGITS:
            return first + (delimiter if as_pandoc and form else "-" if dash == "-" else "–") + second
        return found[0].replace("--", "–")

    text = _SUBSECTIONS.sub(delimiter, text) if ")" in text else text
    return _RANGE.sub(reformat, text).replace("\\-", "-")


def _shortened(start: str, end: str, form: str) -> str:
    """The second number of a range, as the format writes it."""
    full = start[: max(len(start) - len(end), 0)] + end
    if len(full) > len(start) or form == "expanded":
        return full
    if full <= start:
        return end
    changed = len(full) - next(index for index, digit in enumerate(full) if digit != start[index])
    if form == "minimal":
        return full[-changed:]
    if form != "minimal-two":
        if len(start) < 3 or start.endswith("00") or (form != "chicago-16" and len(start) == 4 and changed > 2):
            return full
        if start[-2] == "0":
            return full[-changed:]
    return full[-max(changed, 2) :]
