"""Given names under the attribute `initialize-with`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from mlbib_core.base.text import Span
from mlbib_core.languages import Language
from mlbib_core.styles.csl.output.tokens import JOINED, Token, Tokens, characters
from mlbib_core.wording.initials import given_words


def initialized(given: Tokens, mark: str, language: Language, *, abbreviate: bool, hyphen: bool) -> Tokens:
    """The given name with `mark` after each initial. Without `abbreviate`, no word is cut to one."""
    if len(given) == 1:
        initials = _of_string(characters(given), mark, language, abbreviate, hyphen)
        return (initials,) if initials else given
    words = list(_words(characters(given), mark, language, abbreviate, hyphen))
    # Markup stays around the words that start inside it.
    result: list[Token] = []
    offset = 0
    words.reverse()
    after_text = 0
    for token in given:
        if not isinstance(token, (str, Span)):
            result += () if token is JOINED else (token,)
            continue
        offset += len(characters((token,)))
        while words and words[-1][0] < offset:
            _, gap, word = words.pop()
            result.insert(_outside(result, after_text), gap)
            result.append(word)
            after_text = len(result)
    return tuple(filter(None, result))


@lru_cache(1024)  # sorting, the list and the next work of an author all ask for the same
def _of_string(given: str, mark: str, language: Language, abbreviate: bool, hyphen: bool) -> str:
    return "".join(gap + word for _, gap, word in _words(given, mark, language, abbreviate, hyphen))


def _outside(tokens: list[Token], index: int) -> int:
    """The place after the spans that end at `index`."""
    while index < len(tokens) and not isinstance(tokens[index], tuple):
        index += 1
    return index


def _words(text: str, mark: str, language: Language, abbreviate: bool, hyphen: bool) -> Iterator[tuple[int, str, str]]:
    """For each word that is printed: where it starts, what comes before it, and what it becomes."""
    period = mark.rstrip()
    gap = ""
    is_first = True
    for word in given_words(text, language):
        dash, is_single = word.hyphenated, len(word.typed.rstrip(".")) == 1
        if not word.initial:
            initial = ""
        elif word.letters[0].islower() and not (is_single and word.is_abbreviated):
            if dash and abbreviate:
                continue  # `Guo-ping` is one name
            initial = ""
        elif word.is_abbreviated or is_single:
            initial = word.letters
        else:
            initial = word.initial if abbreviate else ""
        if dash and (hyphen or not initial):
            gap = "-"
        elif not initial and not is_first:
            gap = gap or " "
        yield word.start, gap, word.in_brackets(initial + period) if initial else word.typed
        gap = mark[len(period) :] if initial else " "
        is_first = False
