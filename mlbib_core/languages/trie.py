"""A balanced ternary search tree, which finds the words that start with a prefix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple


class Node(NamedTuple):
    """One letter. `lower` and `higher` hold the other letters at this position, `following` the next position."""

    letter: str
    word: str  # the word that ends here, if any
    lower: Node | None
    following: Node | None
    higher: Node | None


class TernarySearchTree:
    """At every node, the numbers of letters in the lower and the higher branch differ by one at most."""

    def __init__(self, words: Iterable[str]) -> None:
        self.root = _position(sorted(set(words) - {""}), 0)

    def starting_with(self, prefix: str) -> list[str]:
        """The words with this prefix, in order. No word starts with the empty prefix."""
        found, node = None, self.root
        for letter in prefix:
            while node and node.letter != letter:
                node = node.lower if letter < node.letter else node.higher
            if node is None:
                return []
            found, node = node, node.following
        return list(_words_through(found)) if found else []


def _position(words: Sequence[str], index: int) -> Node | None:
    """The tree of sorted words that agree before `index` and all reach it."""
    return _balance([list(group) for _, group in groupby(words, itemgetter(index))], index) if words else None


def _balance(groups: Sequence[Sequence[str]], index: int) -> Node | None:
    if not groups:
        return None
    middle = len(groups) // 2
    words = groups[middle]
    ends_here = len(words[0]) == index + 1
    return Node(
        letter=words[0][index],
        word=words[0] if ends_here else "",
        lower=_balance(groups[:middle], index),
        following=_position(words[1:] if ends_here else words, index + 1),
        higher=_balance(groups[middle + 1 :], index),
    )


def _words_through(node: Node) -> Iterator[str]:
    if node.word:
        yield node.word
    yield from _words_under(node.following)


def _words_under(node: Node | None) -> Iterator[str]:
    if node:
        yield from _words_under(node.lower)
        yield from _words_through(node)
        yield from _words_under(node.higher)
