"""BibTeX stores English titles in title case, and CSL in sentence case."""

from __future__ import annotations

import re

from mlbib_core.base.text import VERBATIM_KINDS, Span, Text, plain

_PIECE = re.compile(r"(?P<word>[^\W_]+(?:['’][^\W_]+)*)|(?P<stop>[.:?!](?=\s|\Z))")
_KEPT = VERBATIM_KINDS | {"lang", "link"}


def sentence_case(title: Text) -> Text:
    """As in pandoc, a word loses its capital only if it has no other: `DNA` and `McLuhan` stay."""
    starts_sentence = True

    def changed(found: re.Match[str]) -> str:
        nonlocal starts_sentence
        word, first = found[0], starts_sentence
        starts_sentence = found.lastgroup == "stop"
        if word[1:] != word[1:].lower() or word.partition("’")[0] == "I":
            return word
        return word[0].title() + word[1:] if first and word[0].isalpha() else word.lower()

    def span(node: Span) -> Span:
        nonlocal starts_sentence
        if node.kind not in _KEPT:
            return node.holding(text(node.children))
        if letters := plain(node.children):
            starts_sentence = letters.endswith((":", "?", "!"))
        return node

    def text(nodes: Text) -> Text:
        return tuple(_PIECE.sub(changed, node) if isinstance(node, str) else span(node) for node in nodes)

    return text(title)
