"""Patterns with places to fill, and wildcard rules that rewrite a word."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import TypeVar

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Node, Text, concat, plain

PART = lazy_pattern(r"\{([^{}]*)\}")
TERM = lazy_pattern(r"<([a-z-]+)>")
_Value = TypeVar("_Value")


def fill(pieces: list[str], parts: Mapping[str, str | Text], *, always_tie: bool) -> Text:
    """A text from a pattern that `PART` has split. As in BibTeX, a whole word is tied only to a short part."""
    nodes: list[Node | Text] = []
    for literal, name in zip(pieces[::2], pieces[1::2], strict=False):
        part = parts[name]
        if literal.endswith(NBSP) and literal[-2:-1].isalpha() and not always_tie and len(plain(concat(part))) > 2:
            literal = literal[:-1] + " "
        nodes += (literal, part)
    return concat(*nodes, pieces[-1])


@lru_cache(maxsize=1024)
def wildcard(pattern: str) -> re.Pattern[str]:
    """A wildcard as a regular expression: `*` is any text, `[abc]` one of these. A faulty class raises `re.error`."""
    pieces = re.findall(r"\[[^\[\]\\]+\]|.", pattern)
    return re.compile(
        "".join("(.*)" if piece == "*" else piece if len(piece) > 1 else re.escape(piece) for piece in pieces)
    )


def first_rule(rules: Mapping[str, _Value], word: str) -> tuple[_Value, str] | None:
    """The result of the first rule whose wildcard fits the word, and the word up to the end of its `*`."""
    for pattern, result in rules.items():
        if match := wildcard(pattern).fullmatch(word):
            return result, word[: match.end(match.re.groups)]
    return None


def rewrite(result: str, word: str, stem: str) -> str:
    """A rule's result, with the whole word for `{}` and the word without the wildcard's ending for `*`."""
    return word.join(piece.replace("*", stem) for piece in result.split("{}"))


def rewritten(rules: Mapping[str, str], word: str) -> str:
    """The word after the first rule that fits it, if any does."""
    rule = first_rule(rules, word)
    return rewrite(rule[0], word, rule[1]) if rule else word
