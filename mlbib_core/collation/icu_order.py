"""Orders that ICU provides."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from mlbib_core.collation.order import Order

_PUNCTUATION = re.compile(r"[^\w\s\u0300-\u036f\u0483-\u1fff\u3099\u309a]|_")


class IcuOrder(Order):
    """ICU's order for a locale, as it is."""

    def __init__(self, collator: Any, surnames: Mapping[str, str]) -> None:
        super().__init__(surnames)
        self._sort_key = collator.getSortKey

    def key(self, text: str) -> str:
        key: bytes = self._sort_key(text)
        return key.decode("latin-1")


class AdaptedIcuOrder(IcuOrder):
    """ICU's letters under the rules that hold for every language: punctuation is ignored, and capitals come first."""

    def __init__(self, collator: Any, surnames: Mapping[str, str]) -> None:
        import icu

        collator.setAttribute(icu.UCollAttribute.CASE_FIRST, icu.UCollAttributeValue.UPPER_FIRST)
        super().__init__(collator, surnames)

    def key(self, text: str) -> str:
        return super().key(" ".join(_PUNCTUATION.sub("", text).split()))


def icu_collator(locale: str) -> Any | None:
    """A collator for a BCP 47 tag or an ICU locale, or None without PyICU. Raises ValueError if ICU refuses it."""
    try:
        import icu
    except ImportError:
        return None
    try:
        is_tag = not re.search(r"[_@]", locale)
        return icu.Collator.createInstance(icu.Locale.forLanguageTag(locale) if is_tag else icu.Locale(locale))
    except icu.ICUError as error:
        raise ValueError(locale) from error
