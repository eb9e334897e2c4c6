"""Letter case where a language departs from Unicode's default."""

from __future__ import annotations

import unicodedata
from collections.abc import Mapping


class Casing:
    """One language's changes of case. `capitals` holds the exceptions: Turkish `i` to `İ`, Dutch `ij` to `IJ`."""

    def __init__(self, capitals: Mapping[str, str]) -> None:
        self._capitals = sorted(capitals.items(), key=lambda pair: -len(pair[0]))
        # Greek capitals drop their accents: that cannot be undone, and an initial capital keeps its accent.
        self._reversible = [(small, capital) for small, capital in self._capitals if not _drops_accent(small, capital)]

    def upper(self, text: str) -> str:
        for small, capital in self._capitals:
            text = text.replace(small, capital)
            if _drops_accent(small, capital):
                text = text.replace(small.capitalize(), capital)
        return text.upper()

    def lower(self, text: str) -> str:
        for small, capital in self._reversible:
            text = text.replace(capital, small)
        return text.lower()

    def capitalize(self, text: str) -> str:
        """The text with its first letter in upper case and the rest as it is."""
        for small, capital in self._reversible:
            if text.startswith(small):
                return capital + text[len(small) :]
        return text[:1].title() + text[1:]


def _drops_accent(small: str, capital: str) -> bool:
    return _accents(small) > _accents(capital)


def _accents(text: str) -> int:
    return len(unicodedata.normalize("NFD", text)) - len(text)
