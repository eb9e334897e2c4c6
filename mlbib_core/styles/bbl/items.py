r"""Splits the TeX that a style wrote into its `\bibitem`s."""

from __future__ import annotations

import re
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.tex.braces import closing_index

# The styles of babelbib and bibgerm choose an item's language on the line before it.
_START = lazy_pattern(
    r"(?:^(?:\\expandafter)?\\(?:btx)?selectlanguage.{0,80}\n)?\\(?P<command>bibitem|harvarditem)(?![A-Za-z])",
    re.MULTILINE,
)
_END = lazy_pattern(r"\\end\s*\{(?:mcite)?thebibliography\}")
_GAP = lazy_pattern(r"(?:\s|%.*\n)*")
# Styles tell equal labels apart by counting characters, and after `z` come `{`, `|` and `}`.
_OVERRUN_LABEL = lazy_pattern(r"\[((?:[^\]{}\n]|\{[^{}\]]*(?:\{[^{}]*\})?\}){1,100})[{}]\]")
# A year such as `1875 [2004]` brings a bracket into the label, which then goes on to the one before the key.
_REST_OF_LABEL = lazy_pattern(r"(?!\s*[{%])(.{0,1000}?)\](?=\s*\{)", re.DOTALL)
# Fields may hold a bare `%`, so only one that starts or ends a line is taken for the style's own.
_COMMENT = lazy_pattern(r"^[ \t]*%.*\n?|(?<!\\)%\n[ \t]*", re.MULTILINE)


class Bibitem(NamedTuple):
    """One reference, still in TeX. `head` and `body` together are just what the style wrote."""

    key: str
    label: str  # empty where the list counts; an author and year that were given apart are in natbib's form
    head: str
    body: str


class Bbl(NamedTuple):
    """What a style wrote: its items, and the TeX around them."""

    before: str
    items: list[Bibitem]
    after: str


def without_comments(source: str) -> str:
    return _COMMENT.sub("", source) if "%" in source else source


def split_items(source: str) -> Bbl:
    starts = list(_START.finditer(source))
    ending = _END.search(source, starts[-1].end() if starts else 0)
    bounds = [*(found.start() for found in starts), ending.start() if ending else len(source)]
    before = source[: bounds[0]]
    items: list[Bibitem] = []
    for found, end in zip(starts, bounds[1:], strict=True):
        if item := _item(source[found.start() : end], found.end() - found.start(), found["command"]):
            items.append(item)
        elif items:  # a mention of the command, as in a definition
            items[-1] = items[-1]._replace(body=items[-1].body + source[found.start() : end])
        else:
            before += source[found.start() : end]
    return Bbl(before, items, source[bounds[-1] :])


def _item(source: str, position: int, command: str) -> Bibitem | None:
    overrun = _OVERRUN_LABEL.match(source, position)
    label, position = (overrun[1], overrun.end()) if overrun else _argument(source, position, "[")
    if label is not None and (rest := _REST_OF_LABEL.match(source, position)):
        label, position = without_comments(f"{label}]{rest[1]}"), rest.end()
    groups, position = _groups(source, position, 3 if command == "harvarditem" else 1)
    if len(groups) != (3 if command == "harvarditem" else 1) or groups[-1].startswith("#"):
        return None
    if command == "harvarditem":
        label = f"{label or groups[0]}({groups[1]})"
    return Bibitem(groups[-1].strip(), _natbib_form(label or ""), source[:position], source[position:])


def _natbib_form(label: str) -> str:
    r"""A label as `Names(Year)`. `\citeauthoryear` takes full names, short ones and year, or the last two."""
    if not (found := re.search(r"\\(?:citeauthoryear|astroncite)", label)):
        return label
    groups, _ = _groups(label, found.end(), 3)
    return f"{groups[-2]}({groups[-1]})" if len(groups) > 1 else label


def _groups(source: str, position: int, most: int) -> tuple[list[str], int]:
    groups: list[str] = []
    while len(groups) < most:
        group, position = _argument(source, position, "{")
        if group is None:
            break
        groups.append(group)
    return groups, position


def _argument(source: str, position: int, opener: str) -> tuple[str | None, int]:
    """What stands in the brackets or braces that come next, and the place after them."""
    gap = _GAP.match(source, position)
    start = gap.end() if gap else position
    if not source.startswith(opener, start) or (end := closing_index(source, start)) is None:
        return None, position
    return without_comments(source[start + 1 : end]), end + 1
