"""Splits the TeX of names and lists at separators that stand outside braces."""

from __future__ import annotations

import re

from mlbib_core.tex.braces import split_outside_braces

SEPARATOR = re.compile(r"[{}]|(?<![^\s}])(?:(?i:and)|with)(?![^\s{])")
COMMA = re.compile(r"[{}]|\\.|[,，،]")
JUNIOR = re.compile(r"\{?(?:[JS]n?r\.?|II|III|IV|2nd|3rd)\}?")
# A space after a command word, as in `\v S`, belongs to the command.
_SPACE = re.compile(r"[{}]|\\(?:[cdbkruvHt] |.)|[\s~]+")


def pieces(source: str, separator: re.Pattern[str]) -> list[str]:
    """The stretches between separators, without empty ones."""
    return [piece for _, _, typed in split_outside_braces(source, separator) if (piece := typed.strip())]


def words_of(name: str) -> list[str]:
    return pieces(name, _SPACE) if "\\" in name or "{" in name or "~" in name else name.split()


def split_list(source: str) -> list[str]:
    """The items of one of biblatex's literal lists, such as `London and New York`."""
    items: list[str] = []
    for _, before, piece in split_outside_braces(source, SEPARATOR):
        items.append(items.pop() + before + piece if before == "with" else piece)
    return [item.strip() for item in items if item.strip()]
