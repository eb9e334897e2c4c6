"""Orders that ICU provides."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.collation.order import LazyTable, Order

_END_OF_LEVEL = "\x01"


def _without_punctuation(code: int) -> str:
    character = chr(code)
    return character if character.isspace() or unicodedata.category(character)[0] in "LMN" else ""


class IcuOrder(Order):
    """ICU's order for a locale, as it is."""

    def __init__(self, collator: Any, surnames: Mapping[str, str]) -> None:
        super().__init__(surnames)
        self._sort_key = collator.getSortKey

    def key(self, text: str) -> str:
        key: bytes = self._sort_key(text)
        return key.decode("latin-1")

    def letters(self, key: str) -> str:
        return key.partition(_END_OF_LEVEL)[0]


class AdaptedIcuOrder(IcuOrder):
    """ICU's letters under the rules that hold for every language: punctuation is ignored, and capitals come first."""

    def __init__(self, collator: Any, surnames: Mapping[str, str]) -> None:
        import icu

        collator.setAttribute(icu.UCollAttribute.CASE_FIRST, icu.UCollAttributeValue.UPPER_FIRST)
        super().__init__(collator, surnames)
        self._kept = LazyTable(_without_punctuation)

    def key(self, text: str) -> str:
        key: bytes = self._sort_key(text if text.isalpha() else " ".join(text.translate(self._kept).split()))
        return key.decode("latin-1")


def icu_collator(locale: str) -> Any | None:
    """A collator for a BCP 47 tag or an ICU locale, or None without PyICU."""
    try:
        import icu
    except ImportError:
        return None
    try:
        is_tag = not re.search(r"[_@]", locale)
        return icu.Collator.createInstance(icu.Locale.forLanguageTag(locale) if is_tag else icu.Locale(locale))
    except icu.ICUError:
        raise MlbibError("unknown-order", f"ICU does not accept the locale '{locale}'") from None
