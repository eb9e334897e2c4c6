"""Finds the locator (`p. 4`, `S. 12–14`, `chap. iv`) at the start of a citation's suffix."""

from __future__ import annotations

import re

from mlbib_core.base.text import concat
from mlbib_core.languages import Language, Languages
from mlbib_core.model.citation import CitationItem

# Where two labels share a word, the earlier one has it.
LABELS = (
    "page", "chapter", "section", "volume", "paragraph", "figure", "table", "equation", "appendix", "note", "line",
    "column", "part", "book", "issue", "verse", "folio", "opus", "sub-verbo",
)  # fmt: skip
_SIGNS = {"§": "section", "§§": "section", "¶": "paragraph", "¶¶": "paragraph", "ch": "chapter", "chap": "chapter"}

_NUMBER = r"(?:[^\s,;&\-–\d{}]{0,3}\d[^\s,;&\-–{}]*(?<![.:!?])|(?:[ivxlcdm]+|[IVXLCDM]+)\b(?![’']))"
_LOCATOR = re.compile(rf"\s*({_NUMBER}(?:(?:\s*[-–]+\s*|\s*[,&]\s*){_NUMBER}){{0,50}})")
_LABEL = re.compile(r"\s*([§¶]{1,2}|[^\W\d_]+\.\s?[^\W\d_]{1,2}\.|[^\W\d_]+\.?)")
_BRACED = re.compile(r"\s*\{([^{}]*)\}")


def split_locator(item: CitationItem, language: Language, languages: Languages) -> CitationItem:
    """The item with its locator taken out of the suffix. Labels count in `language` and in English.

    As in pandoc, braces mark a locator of any shape, and empty ones say that there is none.
    """
    if not item.suffix or not isinstance(first := item.suffix[0], str):
        return item
    typed = first.lstrip().removeprefix(",")
    if braced := _BRACED.match(typed):
        label, locator = _split_label(braced[1], language, languages)
        rest = typed[braced.end() :] if braced[1].strip() else first.replace(braced[0], "", 1)
    else:
        label, rest = _split_label(typed, language, languages)
        found = _LOCATOR.match(rest)
        # Without a label, `I` and `mix` are words.
        if not found or not (label or re.search(r"\d", found[1]) or not rest[found.end() :].strip()):
            return item
        locator, rest = found[1], rest[found.end() :]
    locator = re.sub(r"(?<=\w)\s*(?:--?|–)\s*(?=\w)", "–", locator.strip()) if not braced else locator.strip()
    return item._replace(label=label, locator=locator, suffix=concat(rest.lstrip(" "), item.suffix[1:]))


def _split_label(typed: str, language: Language, languages: Languages) -> tuple[str, str]:
    if found := _LABEL.match(typed):
        word = _folded(found[1])
        for speaker in (language, languages.get("en")):
            for label in LABELS:
                for short in (True, False):
                    if word in (_folded(speaker.term(label, short=short, plural=plural)) for plural in (False, True)):
                        return label, typed[found.end() :]
        if word in _SIGNS:
            return _SIGNS[word], typed[found.end() :]
    return "", typed


def _folded(word: str) -> str:
    return re.sub(r"[\s.]", "", word).lower()
