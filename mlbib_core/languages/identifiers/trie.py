"""A balanced ternary search tree, which finds the words that start with a prefix."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from mlbib_core.base.records import NamedTuple


class TreeNode(NamedTuple):
    """One letter. `lower` and `higher` hold the other letters at this position, `following` the next position."""

    letter: str
    word: str  # the word that ends here, if any
    lower: TreeNode | None
    following: TreeNode | None
    higher: TreeNode | None


class TernarySearchTree:
    """A set of words. At every node, the letters in the lower and the higher branch differ by one at most in number."""

    def __init__(self, words: Iterable[str]) -> None:
        self.root = _subtree(sorted(set(words) - {""}), 0)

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


def _subtree(words: Sequence[str], index: int) -> TreeNode | None:
    """The tree of sorted words that agree before `index` and all reach it."""
    return _balance([list(group) for _, group in groupby(words, itemgetter(index))], index) if words else None


def _balance(groups: Sequence[Sequence[str]], index: int) -> TreeNode | None:
    if not groups:
        return None
    middle = len(groups) // 2
    words = groups[middle]
    ends_here = len(words[0]) == index + 1
    return TreeNode(
        letter=words[0][index],
        word=words[0] if ends_here else "",
        lower=_balance(groups[:middle], index),
        following=_subtree(words[1:] if ends_here else words, index + 1),
        higher=_balance(groups[middle + 1 :], index),
    )


def _words_through(node: TreeNode) -> Iterator[str]:
    if node.word:
        yield node.word
    yield from _words_under(node.following)


def _words_under(node: TreeNode | None) -> Iterator[str]:
    if node:
        yield from _words_under(node.lower)
        yield from _words_through(node)
        yield from _words_under(node.higher)
