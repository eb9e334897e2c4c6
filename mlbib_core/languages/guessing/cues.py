"""Words, endings and letters that point to a title's language, and cost far less than the detector."""

from __future__ import annotations

import os
from functools import cache, lru_cache

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple

ENGLISH = "en"
# A word with its apostrophe (l'), or with the English possessive. Devanagari's vowel signs are not `\w`.
_WORD = lazy_pattern(r"[^\W\d_](?:[^\W\d_]|[\u0900-\u0963])*(?:'s\b|')?")
_ENDING_WEIGHT = 0.8
_LONGEST_ENDING = 8


class LanguageCues(NamedTuple):
    """One line of cues.txt."""

    weight: float
    letters: frozenset[str]
    words: list[str]
    endings: list[str]


@cache
def cues_by_language() -> dict[str, LanguageCues]:
    with open(os.path.join(os.path.dirname(__file__), "cues.txt"), encoding="utf-8") as lines:
        rows = [line.split("|") for line in lines if not line.startswith("#")]
    return {
        tag.strip(): LanguageCues(float(weight), frozenset(letters.strip()), words.split(), endings.split())
        for tag, weight, letters, words, endings in rows
    }


@cache
def _languages_by_cue() -> dict[str, tuple[str, ...]]:
    """The languages that have each word, and each ending with a hyphen before it."""
    found: dict[str, tuple[str, ...]] = {}
    for tag, cues in cues_by_language().items():
        for cue in (*cues.words, *("-" + ending for ending in cues.endings)):
            found[cue] = (*found.get(cue, ()), tag)
    return found


@cache
def telling_words() -> tuple[frozenset[str], frozenset[str]]:
    """The words that only English has, and those that it lacks."""
    by_cue = _languages_by_cue()
    english = frozenset(word for word, tags in by_cue.items() if tags == (ENGLISH,))
    return english, frozenset(word for word, tags in by_cue.items() if ENGLISH not in tags)


def words_of(text: str) -> list[str]:
    """The words in lower case."""
    return _WORD.findall(text.lower().replace("’", "'"))


@lru_cache(maxsize=4096)
def word_cue(word: str) -> tuple[tuple[str, ...], float]:
    """The languages that a word points to, and how strongly. Short words are often initials or parts of names."""
    by_cue = _languages_by_cue()
    if word in by_cue:
        return by_cue[word], (0.6, 1.4, 2.0)[min(len(word), 3) - 1]
    for length in range(min(len(word) - 3, _LONGEST_ENDING), 1, -1):
        if tags := by_cue.get("-" + word[-length:]):
            return tags, _ENDING_WEIGHT if length > 2 else _ENDING_WEIGHT / 2
    return (), 0.0


def word_scores(words: list[str]) -> dict[str, float]:
    """How strongly the words point to each language. A word counts once."""
    scores: dict[str, float] = {}
    for tags, weight in map(word_cue, dict.fromkeys(words)):
        for tag in tags:
            scores[tag] = scores.get(tag, 0.0) + weight
    return scores
