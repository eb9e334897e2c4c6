"""BibTeX's `format.name$`, with its rules for parts and ties, for names in any script."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.styles.bst.strings import LETTERS
from mlbib_core.tex.braces import is_special, segments, split_outside_braces

_SEPARATOR = lazy_pattern(r"[{}]|[ \t\n~,-]+")
_LETTERS = lazy_pattern("[A-Za-z]+")
_LONG_ENOUGH = 3  # characters; a shorter word is tied to the next


class _NameWord(NamedTuple):
    text: str
    before: str  # the sign that parts it from the word before


class _PatternPart(NamedTuple):
    """A part of a pattern, such as `{, jj}`."""

    before: str
    letters: str = ""
    between: str | None = None
    after: str = ""


class PatternError(Exception):
    """A pattern's letters are not those of a name's part."""


def format_name(name: str, pattern: str, *, family_first: bool = False) -> str:
    """One name in a pattern such as `{ff~}{vv~}{ll}`. `family_first` overrules the pattern's order: `Lin Meihua`."""
    parts = _parts(name)
    text = ""
    for group in _family_first(_pattern(pattern)) if family_first else _pattern(pattern):
        if isinstance(group, str):
            text += group
        elif not group.letters or parts[group.letters[0]]:
            text = _with_tie(text, _written(group, parts.get(group.letters[:1], [])))
    return text


def _family_first(pattern: tuple[str | _PatternPart, ...]) -> tuple[str | _PatternPart, ...]:
    groups = {group.letters[:1]: group for group in pattern if not isinstance(group, str)}
    if "f" not in groups or "l" not in groups:
        return pattern
    return tuple(
        group._replace(before=before + group.before.lstrip(" ~,"), after=group.after.rstrip(" ~,") + after)
        for letter, before, after in (("v", "", " "), ("l", "", ""), ("f", " ", ""), ("j", ", ", ""))
        if (group := groups.get(letter))
    )


def _written(group: _PatternPart, words: list[_NameWord]) -> str:
    pieces = [group.before]
    in_full = len(group.letters) == 2
    is_long = False
    for index, word in enumerate(words):
        if index and group.between is not None:
            pieces.append(group.between)
        elif index:
            pieces.append("" if in_full else ".")
            is_long = is_long or _is_long("".join(pieces))
            is_tied = index == len(words) - 1 or not is_long
            pieces.append(word.before if word.before in ("-", "~") else "~" if is_tied else " ")
        pieces.append(word.text if in_full else _initial(word.text))
    return "".join(pieces) + group.after


def _with_tie(text: str, part: str) -> str:
    """The text with a part added, whose final tie stays only if the part is short or the tie is double."""
    if not (text + part).endswith("~"):
        return text + part
    text = (text + part)[:-1]
    return text if text.endswith("~") else text + (" " if _is_long(part[:-1]) else "~")


def _is_long(text: str) -> bool:
    return sum(1 if is_special(segment) else len(segment) for segment in segments(text)) >= _LONG_ENOUGH


def _initial(word: str) -> str:
    for index, sign in enumerate(word):
        if sign.isalpha():
            marks = re.match(r"\W*", word[index + 1 :])
            return sign + "".join(mark for mark in (marks[0] if marks else "") if unicodedata.category(mark)[0] == "M")
        if word.startswith("{\\", index):
            return next(segments(word[index:]))
    return ""


@lru_cache(maxsize=256)
def _parts(name: str) -> dict[str, list[_NameWord]]:
    segments: list[list[_NameWord]] = [[]]
    for _, before, text in split_outside_braces(name.rstrip(" \t\n~,-"), _SEPARATOR):
        segments += ([] for _ in range(min(before.count(","), 3 - len(segments))))
        if text:
            segments[-1].append(_NameWord(text, before[:1]))
    words = segments[0]
    particles = [index for index, word in enumerate(words[:-1]) if _is_particle(word.text)]
    start = 0
    if len(segments) == 1:
        start = particles[0] if particles else max(len(words) - 1, 0)
        while not particles and start and words[start].before == "-":
            start -= 1
    end = particles[-1] + 1 if particles else start
    return {
        "f": segments[-1] if len(segments) > 1 else words[:start],
        "v": words[start:end],
        "l": words[end:],
        "j": segments[1] if len(segments) == 3 else [],
    }


def _is_particle(word: str) -> bool:
    for segment in segments(word):
        if is_special(segment):
            command = _LETTERS.match(segment, 2)
            if command and command[0] in LETTERS:
                return command[0].islower()
            return _starts_small(segment[command.end() if command else 2 :]) or False
        if segment[0] != "{" and (small := _starts_small(segment)) is not None:
            return small
    return False


def _starts_small(text: str) -> bool | None:
    letter = next(filter(str.isalpha, text), None)
    return None if letter is None else letter.title() != letter


@lru_cache(maxsize=64)
def _pattern(pattern: str) -> tuple[str | _PatternPart, ...]:
    return tuple(_group(segment[1:-1]) if segment[0] == "{" else segment for segment in segments(pattern))


def _group(source: str) -> _PatternPart:
    pieces = list(segments(source))
    for index, piece in enumerate(pieces):
        if piece[0] != "{" and (found := _LETTERS.search(piece)):
            if found[0].lower() not in ("f", "ff", "v", "vv", "l", "ll", "j", "jj"):
                raise PatternError(found[0])
            before = "".join(pieces[:index]) + piece[: found.start()]
            rest = pieces[index + 1 :]
            if found.end() == len(piece) and rest:
                return _PatternPart(before, found[0].lower(), rest[0][1:-1], "".join(rest[1:]))
            return _PatternPart(before, found[0].lower(), None, piece[found.end() :] + "".join(rest))
    return _PatternPart(source)
