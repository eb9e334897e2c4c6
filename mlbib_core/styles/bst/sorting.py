"""Compares the sort keys that a style makes, with their words in the document's alphabetical order."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain, sort_text
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.model.name import Name
from mlbib_core.model.names.customs import without_unsorted_prefix
from mlbib_core.model.work import Work
from mlbib_core.styles.bst.strings import purify
from mlbib_core.styles.protocol import Job
from mlbib_core.wording.biblatex import is_biblatex, sort_hint
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.names import short_name
from mlbib_core.wording.titles import without_article

_WORD_OR_SIGN = lazy_pattern(r"((?:[^\W\d_]|[^\x00-\x7f])+)|(.)", re.DOTALL)
_ACCENTED_WORD = lazy_pattern(r"(?:[^\W\d_]*\{\\(?:[^{}]|\{[^{}]{0,9}\}){1,20}\})+[^\W\d_]*")
_SORTED_FIELDS = ("author", "editor", "title", "key", "organization")


class SortKeyCollator:
    """Orders a list's sort keys. In English, keys in ASCII compare by their codes, just as the style expects.

    With `as_bibtex`, an English list of plain BibTeX entries keeps BibTeX's order, in which `al-` counts.
    """

    def __init__(
        self, job: Job, keys: Iterable[str], entries: Iterable[PlainEntry], *, as_bibtex: bool = False
    ) -> None:
        self._job = job
        self._is_english = job.language.base == "en" and not job.options.order
        is_plain = as_bibtex and self._is_english and all(map(_is_plain, job.works.values()))
        by_custom = not job.options.compatibility.keeps_sort_keys and not is_plain
        self._hints = {entry.key: hints for entry in entries if (hints := _hints(entry, by_custom))}
        self._by_code = self._is_english and not self._hints and all(key.isascii() for key in keys)

    def key(self, text: str, entry: PlainEntry) -> Any:
        """What a sort key compares as. Spaces, digits and signs keep their codes, since styles part keys with them."""
        if self._by_code:
            return text
        accented = {} if self._is_english else self._accented_words(entry)
        hints = dict(self._hints.get(entry.key, ()))
        words = [
            piece
            for word, sign in _WORD_OR_SIGN.findall(text)
            for piece in (
                _WORD_OR_SIGN.findall(hints.pop(word)) if word in hints else [(accented.get(word, word), sign)]
            )
        ]
        order = self._job.order
        return tuple(
            ("a", (order.key if index else order.name_key)(word)) if word else (sign, "")
            for index, (word, sign) in enumerate(words)
        )

    def _accented_words(self, entry: PlainEntry) -> dict[str, str]:
        r"""The words from which `purify$` takes a letter that the alphabet may have: `{\"O}berg` is not `oberg`."""
        decode, language = self._job.catalog.decoder.decode, entry.work.language
        words = {
            purify(word).lower(): plain(decode(word, language, entry.work.warn)).lower()
            for field in _SORTED_FIELDS
            if "{\\" in (value := entry.fields.get(field, "")[:2000])
            for word in _ACCENTED_WORD.findall(value)
            if "noop" not in word.lower()
        }
        return {bare[:3]: word[:3] for bare, word in words.items()} | words  # labels have three letters


def _is_plain(work: Work) -> bool:
    return not (work.entry.csl_type or "langid" in work.fields or is_biblatex(work))


def _hints(entry: PlainEntry, by_custom: bool) -> dict[str, str]:
    """What sorts in place of a family name's first word, wherever the style puts that in its key."""
    if by_custom and not principal_field(entry.work):
        return _article_hint(entry.work)
    people = (entry.work.names("author") or entry.work.names("editor")).names
    hints = [sort_hint(entry.work) or people[0].sortingkey, *(name.sortingkey for name in people[1:])] if people else []
    hints = [hint or (_past_prefix(name) if by_custom else "") for name, hint in zip(people, hints, strict=True)]
    return {
        spelling: purify(hint).lower()
        for name, hint in zip(people, hints, strict=True)
        if hint
        for word in purify(plain(short_name(name))).lower().split()[:1]
        for spelling in (word, unicodedata.normalize("NFD", word).encode("ascii", "ignore").decode())
        if spelling
    }


def _past_prefix(name: Name) -> str:
    family = plain(name.family())
    return "" if (rest := without_unsorted_prefix(family, name.language)) == family else rest


def _article_hint(work: Work) -> dict[str, str]:
    """For a work with no names, its title's next word in place of an article that the style does not know."""
    title, rest = sort_text(work.text("title")), without_article(work, "title")
    words = [purify(each).lower().split()[:1] for each in (title, rest)]
    return {words[0][0]: words[1][0]} if rest != title and all(words) else {}
