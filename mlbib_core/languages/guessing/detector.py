"""Weighs a text's letters and words by their frequencies in Wikipedia, which the package langidentify carries.

Only the package's tables are used, because its own code takes seconds to load them all. Here pairs of letters, which
stand at the start of each table, choose a few languages, and only their tables are read further.
"""

from __future__ import annotations

import os
import re
import zlib
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from importlib.machinery import PathFinder
from itertools import repeat
from math import exp, log
from operator import add

from mlbib_core.base.patterns import lazy_pattern

# By script, the languages that are told apart.
_LANGUAGES = {
    "Latn": "en de fr es pt it nl id ms sv da nb nn is fi et hu pl cs sk sl hr ro tr ca la lt lv vi af sq eu cy ga fil"
    " sw eo az",
    "Cyrl": "ru uk bg sr be mk mn",
    "Arab": "ar fa ur ps",
}
_FILE_TAGS = {"nb": "no", "fil": "tl"}
_SHORT_LIST = 3
_WORD_BYTES = 80_000  # about the 4,000 commonest words
_RAREST = -13.0  # the logarithm of the frequency of what a table lacks
# A letter stands in three triples, so they count it more than once; and a title is no sample of Wikipedia.
_TRIPLE_WEIGHT, _WORD_WEIGHT = 0.2, 0.5
_LETTERS = lazy_pattern(r"[^\W\d_]{1,40}")


class DetectorMissingError(Exception):
    """The tables are not installed, or cannot be read."""


class _Cache(dict[str, float]):
    def __init__(self, compute: Callable[[str], float]) -> None:
        self._compute = compute

    def __missing__(self, key: str) -> float:
        value = self[key] = self._compute(key)
        return value


@cache
def _folder() -> str:
    package = PathFinder.find_spec("langidentify")
    for folder in (package and package.submodule_search_locations) or ():
        return os.path.join(folder, "models", "lite")
    raise DetectorMissingError


def _table(kind: str, tag: str, length: int = 0) -> tuple[dict[bytes, bytes], int]:
    """A file's lines as a table. Of a file of letters, the runs of this length, with the sum of their counts."""
    try:
        with open(os.path.join(_folder(), f"{kind}-{_FILE_TAGS.get(tag, tag)}.txt.gz"), "rb") as file:
            packed = file.read(2**13 if length == 2 else 2**16)
        if not length:
            cells = zlib.decompressobj(31).decompress(packed, _WORD_BYTES).partition(b"\n")[2].split()[:-1]
            return dict(zip(cells[::2], cells[1::2], strict=False)), 0
        # The first line gives each length's number of lines and their sum, as in `1:31/9060 2:752/7511`.
        sections = re.findall(rb" \d:(\d+)/(\d+)", zlib.decompressobj(31).decompress(packed, 200).partition(b"\n")[0])
        *shorter, lines = (int(lines) for lines, _ in sections[:length])
        content = zlib.decompressobj(31).decompress(packed, 200 + (9 + 2 * length) * (sum(shorter) + lines))
        cells = content.partition(b"\n")[2].split()[2 * sum(shorter) : -1][: 2 * lines]
        return dict(zip(cells[::2], cells[1::2], strict=False)), int(sections[length - 1][1])
    except (OSError, ValueError, IndexError, zlib.error) as error:
        raise DetectorMissingError from error


@cache
def _runs(tag: str, length: int) -> _Cache:
    """The logarithm of the frequency of each run of letters."""
    counts, total = _table("ngrams", tag, length)
    return _Cache(lambda run: log(int(count) / total) if (count := counts.get(run.encode())) else _RAREST)


@cache
def _common_words(tag: str) -> dict[bytes, bytes]:
    return _table("topwords", tag)[0]


@cache
def _words(tag: str) -> _Cache:
    """Each word's score in a language."""
    frequencies, triples = _common_words(tag), _runs(tag, 3).__getitem__

    def score(word: str) -> float:
        by_letters = sum(map(triples, map(add, map(add, word, word[1:]), word[2:])))
        return _TRIPLE_WEIGHT * by_letters + _WORD_WEIGHT * float(frequencies.get(word.encode(), _RAREST))

    return _Cache(score)


@lru_cache(maxsize=2**14)
def _pair_scores(pair: str, script: str) -> tuple[float, ...]:
    return tuple(_runs(tag, 2)[pair] for tag in _LANGUAGES[script].split())


@lru_cache(maxsize=2**15)
def _rough_scores(word: str, script: str) -> tuple[float, ...]:
    return tuple(map(sum, zip(*map(_pair_scores, map(add, word, word[1:]), repeat(script)), strict=True)))


def knows(tag: str) -> bool:
    return any(tag in tags.split() for tags in _LANGUAGES.values())


def probabilities(text: str, script: str, suspects: Iterable[str] = ()) -> dict[str, float]:
    """The likeliest languages of a text, by tag. The `suspects` are looked at closely in any case."""
    words = _LETTERS.findall(text.lower())
    rough = [_rough_scores(word, script) for word in words if len(word) > 1] if script in _LANGUAGES else ()
    if not rough:
        return {}
    tags = _LANGUAGES[script].split()
    ranked = sorted(zip(map(sum, zip(*rough, strict=True)), tags, strict=True), reverse=True)
    chosen = {tag for _, tag in ranked[:_SHORT_LIST]}.union(tag for tag in suspects if tag in tags)
    scores = {tag: sum(map(_words(tag).__getitem__, words)) for tag in sorted(chosen)}
    if "en" in scores:  # English titles are full of foreign names
        scores["en"] += 1
    best = max(scores.values())
    odds = {tag: exp(score - best) for tag, score in scores.items()}
    total = sum(odds.values())
    # English spelling allows so much that a romanised title may fit it best, with no English word in it.
    if "en" in odds and _common_words("en").keys().isdisjoint(map(str.encode, words)):
        odds["en"] /= 4
    return {tag: each / total for tag, each in odds.items() if each > 0.005 * total}
