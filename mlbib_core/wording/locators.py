"""Finds the locator (`p. 4`, `S. 12–14`, `chap. iv`) at the start of a citation's suffix, by pandoc's rules."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Text, concat, plain
from mlbib_core.languages import Language, Languages
from mlbib_core.model.citation import CitationItem

# Where two labels share a word, the earlier one has it.
LABELS = (
    "page", "chapter", "section", "volume", "paragraph", "figure", "table", "equation", "appendix", "note", "line",
    "column", "part", "book", "issue", "verse", "folio", "opus", "sub-verbo",
)  # fmt: skip
NO_LABEL = "none"  # of a locator in braces that has no label and is no number, which must not print as a page
_OTHER_WORDS = {
    "§": "section", "§§": "section", "¶": "paragraph", "¶¶": "paragraph", "ch": "chapter", "chap": "chapter",
    "number": "issue", "numbers": "issue",
}  # fmt: skip

_LabelOf: TypeAlias = Callable[[str], str | None]  # takes a word in lower case

_OPAQUE = "\ufffc"  # stands for markup that cannot be part of a locator
_LABEL_ENDS = lazy_pattern(r"[§¶]+|[^\W\d_]+\.?")
_LONGEST_LABEL = 3  # in words
_UNIT = r"(?:[^\W_]|[-–:+=$°])+"
_PART = rf"\.?{_UNIT}(?:\.{_UNIT})*"
_WORD = lazy_pattern(rf"([,;&]?\s?(?:&\s?)?)((?:\((?:{_PART})?\)|\[(?:{_PART})?\]|(?>{_PART}))+)")
_ROMAN = lazy_pattern(r"(?=.)m{0,3}(?:c[md]|d?c{0,3})(?:x[cl]|l?x{0,3})(?:i[xv]|v?i{0,3})", re.IGNORECASE)
_DASH = lazy_pattern(r"(?<=[\w)\]])\s*(?:--?|–)\s*(?=[\w(\[])")


def split_locator(
    item: CitationItem, language: Language, languages: Languages, style_words: Mapping[str, str] | None = None
) -> CitationItem:
    """The item with its locator taken out of the suffix.

    Labels count in `language` and in English, with or without their stops, unless `style_words` maps a style's exact
    words to labels. Braces mark a locator of any shape, and empty ones say that there is none.
    """
    if not item.suffix:
        return item
    label_of = _label_finder(language, languages.get("en")) if style_words is None else style_words.get
    typed = "".join(map(_characters, item.suffix))
    start = len(typed) - len(typed.lstrip().removeprefix(",").lstrip())
    if typed.startswith("{", start):
        label, locator, end = _braced(typed, start, label_of)
    else:
        label, locator, end = _unbraced(typed, start, label_of)
    if not end:
        return item
    suffix = _after(item.suffix, end)
    if not locator and typed[:start].strip() and plain(suffix)[:1] not in ("", ","):
        suffix = concat(", ", suffix)
    return item._replace(label=label, locator=locator, suffix=suffix)


@lru_cache(maxsize=16)
def _label_finder(language: Language, english: Language) -> _LabelOf:
    words: dict[str, str] = {}
    for speaker in (language, english):
        for label in LABELS:
            for short, plural in ((True, False), (True, True), (False, False), (False, True)):
                words.setdefault(_folded(speaker.term(label, short=short, plural=plural)), label)
    words = _OTHER_WORDS | words
    return lambda word: words.get(_folded(word))


def _folded(word: str) -> str:
    return "".join(word.replace(".", "").split()).casefold()


def _characters(node: Node) -> str:
    if isinstance(node, str):
        return node
    text = plain(node.children)
    is_number = node.kind != "math" and node.detail != "verbatim" and _numbers_end(text, 0, True) == len(text) > 0
    return text if is_number else _OPAQUE


def _after(suffix: Text, offset: int) -> Text:
    """What follows an offset into the suffix's characters, without its first space."""
    for index, node in enumerate(suffix):
        if offset < (length := len(_characters(node))):
            first = node[offset:].lstrip(" ") if isinstance(node, str) else node
            return concat(first, suffix[index + 1 :])
        offset -= length
    return ()


def _labels_at(typed: str, start: int, label_of: _LabelOf) -> list[tuple[str, int]]:
    """The labels that the text may begin with, the longest first, each with the offset of what follows it."""
    found = []
    end = start
    for _ in range(_LONGEST_LABEL):
        if not (word := _LABEL_ENDS.match(typed, end)):
            break
        end = len(typed) - len(typed[word.end() :].lstrip())
        if label := label_of(typed[start:end].strip().lower()):
            found.append((label, end))
    return found[::-1]


def _braced(typed: str, start: int, label_of: _LabelOf) -> tuple[str, str, int]:
    depth = 0
    for brace in re.finditer("[{}]", typed):
        depth += 1 if brace[0] == "{" else -1
        if not depth:
            inner = typed[start + 1 : brace.start()].strip()
            if _OPAQUE in inner:
                break
            for label, end in _labels_at(inner, 0, label_of):
                if inner[end:]:
                    return label, inner[end:], brace.end()
            return (NO_LABEL if inner and not inner[0].isdigit() else ""), inner, brace.end()
    return "", "", 0


def _unbraced(typed: str, start: int, label_of: _LabelOf) -> tuple[str, str, int]:
    for label, first in [*_labels_at(typed, start, label_of), ("", start)]:
        # Without a label, `I` and `mix` are words.
        if (end := _numbers_end(typed, first, roman=bool(label))) > first:
            return label, _DASH.sub("–", typed[first:end].strip()), end
    return "", "", 0


def _numbers_end(typed: str, start: int, roman: bool) -> int:
    """The end of a run of numbers such as `3(a), 4.2, [7]–[9]`."""
    if typed[start:].removeprefix(" ").isdecimal():
        return len(typed)
    end = start
    while True:
        dash = _DASH.match(typed, end) if end > start else None
        word = _WORD.match(typed, dash.end() if dash else end)
        if not word or (end == start and word[1].strip()) or not _is_number(word[2], roman):
            return end
        if typed.startswith(("’", "'"), word.end()):  # `l’idée`
            return end
        end = word.end() - word[2].endswith(":")
        if end < word.end():
            return end


def _is_number(word: str, roman: bool) -> bool:
    if any(map(str.isdecimal, word)):
        return True
    units = re.findall(r"[^\W_]+", word)
    return roman and any(_ROMAN.fullmatch(unit) and (unit.islower() or unit.isupper()) for unit in units)
