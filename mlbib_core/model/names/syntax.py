"""Splits the TeX of names and lists at their separators and square brackets, outside braces."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, concat, plain
from mlbib_core.tex.braces import split_outside_braces, without_groups

SEPARATOR = lazy_pattern(r"[{}]|(?<![^\s}])(?:(?i:and)|with)(?![^\s{])")
COMMA = lazy_pattern(r"[{}]|\\.|[,，،]")
JUNIOR = lazy_pattern(r"\{?(?:[JS]n?r\.?|II|III|IV|2nd|3rd)\}?")
# A space after a command word, as in `\v S`, belongs to the command.
_SPACE = lazy_pattern(r"[{}]|\\(?:[cdbkruvHt] |.)|[\s~]+")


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


def without_brackets(typed: list[str]) -> list[tuple[str, tuple[str, ...]]]:
    """Each name without the square brackets that enclose it, alone or with others, and those brackets."""
    names: list[tuple[str, tuple[str, ...]]] = []
    is_open = False
    for name in typed:
        bare = name.strip()
        outside = without_groups(bare)
        opens = outside.startswith("[") and ("]" not in outside or outside.find("]") == len(outside.rstrip("?")) - 1)
        if not (opens or is_open):
            names.append((name, ()))
            continue
        inner = bare[opens:]
        found = re.search(r"\s*\??\]\??\Z", inner) if outside[opens:].count("]") > outside[opens:].count("[") else None
        is_open = not found
        names.append(
            (inner[: found.start()], ("[", "?]" if "?" in found[0] else "]")) if found else (inner, ("[", "]"))
        )
    return [(name, ()) for name in typed] if is_open else names


def bracketed_as_one(words: list[str]) -> list[str]:
    """The words, with those between square brackets joined, so that no part of a name ends among them."""
    joined: list[str] = []
    is_open = False
    for word in words:
        joined.append(f"{joined.pop()} {word}" if is_open else word)
        is_open = word.rfind("[") > word.rfind("]") or (is_open and "]" not in word)
    return joined


def balanced(part: Text) -> Text:
    """A part of a name, with the partner of a bracket that reaches into another part."""
    string = plain(part)
    surplus = string.count("[") - string.count("]")
    return concat("[" * -surplus, part, "]" * surplus) if surplus else part
