from hypothesis import given
from hypothesis import strategies as st

from mlbib_core.languages import Languages
from mlbib_core.languages.identifiers.trie import TernarySearchTree

WORDS = st.text("abcé", min_size=1, max_size=5)


@given(st.sets(WORDS), WORDS)
def test_a_prefix_finds_what_a_scan_finds(words, prefix):
    assert TernarySearchTree(words).starting_with(prefix) == sorted(word for word in words if word.startswith(prefix))


def test_the_empty_prefix_finds_nothing():
    assert TernarySearchTree(["a"]).starting_with("") == []


def letters_if_balanced(node):
    if node is None:
        return 0
    lower, higher = letters_if_balanced(node.lower), letters_if_balanced(node.higher)
    assert abs(lower - higher) <= 1
    letters_if_balanced(node.following)
    return lower + 1 + higher


def test_the_tree_of_babels_names_is_balanced_at_every_node():
    names = Languages().names()
    assert letters_if_balanced(TernarySearchTree(names).root) == len({name[0] for name in names})
