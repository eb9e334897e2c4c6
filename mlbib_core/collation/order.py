"""What all orders have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping


class Order(ABC):
    """Turns texts into keys that compare as the texts sort. Only keys of one order can be compared."""

    def __init__(self, surnames: Mapping[str, str]) -> None:
        self._surnames = surnames
        self._surname_lengths = sorted({len(surname) for surname in surnames}, reverse=True)

    @abstractmethod
    def key(self, text: str) -> str: ...

    def name_key(self, text: str) -> str:
        """The key of a text that starts with a family name, which may be read otherwise than the same word."""
        for length in self._surname_lengths:
            if text[:length] in self._surnames:
                return self.key(self._surnames[text[:length]] + text[length:])
        return self.key(text)
