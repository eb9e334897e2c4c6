"""Compares the sort keys that a style makes, with their words in the document's alphabetical order."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from mlbib_core.styles.protocol import Job
from mlbib_core.styles.pybtex.plain_entry import PlainEntry
from mlbib_core.styles.pybtex.strings import purify
from mlbib_core.text import plain

_WORD_OR_SIGN = re.compile(r"((?:[^\W\d_]|[^\x00-\x7f])+)|(.)", re.DOTALL)
_ACCENTED_WORD = re.compile(r"(?:[^\W\d_]*\{\\(?:[^{}]|\{[^{}]{0,9}\}){1,20}\})+[^\W\d_]*")
_SORTED_FIELDS = ("author", "editor", "title", "key", "organization")


class Collator:
    """`keys` are all that will be compared. In English, keys in ASCII compare just as the style expects."""

    def __init__(self, job: Job, keys: Iterable[str]) -> None:
        self._job = job
        self._is_english = job.language.base == "en" and not job.options.order
        self._by_code = self._is_english and all(key.isascii() for key in keys)

    def key(self, text: str, entry: PlainEntry | None = None) -> Any:
        """Spaces, digits and signs keep their codes, because styles part the pieces of a key with them."""
        if self._by_code:
            return text
        accented = self._accented_words(entry) if entry and not self._is_english else {}
        order = self._job.order
        return tuple(
            ("a", (order.key if index else order.name_key)(accented.get(word, word))) if word else (sign, "")
            for index, (word, sign) in enumerate(_WORD_OR_SIGN.findall(text))
        )

    def _accented_words(self, entry: PlainEntry) -> dict[str, str]:
        r"""The words from which `purify$` takes a letter that the alphabet may have: `{\"O}berg` is not `oberg`."""
        decode, language = self._job.catalog.decoder.decode, entry.work.language
        return {
            purify(word).lower(): plain(decode(word, language, entry.work.warn)).lower()
            for field in _SORTED_FIELDS
            if "{\\" in (value := entry.fields.get(field, "")[:2000])
            for word in _ACCENTED_WORD.findall(value)
            if "sort" not in word.lower() and "noop" not in word.lower()
        }
