"""The base class of all orders, and the table with which they translate texts."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import TypeVar

_Key = TypeVar("_Key")


class Order(ABC):
    """Turns texts into keys that compare as the texts sort. Only keys of one order can be compared."""

    def __init__(self, surnames: Mapping[str, str]) -> None:
        self._surnames = surnames
        self._surname_initials = {surname[:1] for surname in surnames}

    @abstractmethod
    def key(self, text: str) -> str:
        """The letters of the text, then its accents, then its case."""

    @abstractmethod
    def letters(self, key: str) -> str:
        """The first level of a key, for comparing the letters of several texts before the accents of any."""

    def name_key(self, text: str) -> str:
        """The key of a text that starts with a family name, which may be read otherwise than the same word."""
        if self._surnames and text[:1] in self._surname_initials:
            surname = max(filter(text.startswith, self._surnames), key=len, default="")
            text = self._surnames.get(surname, "") + text[len(surname) :]
        return self.key(text)


class LazyTable(dict[_Key, str]):
    """A table for `str.translate` that covers all of Unicode by computing each value when it is first needed."""

    def __init__(self, compute: Callable[[_Key], str]) -> None:
        self._compute = compute

    def __missing__(self, key: _Key) -> str:
        value = self[key] = self._compute(key)
        return value
