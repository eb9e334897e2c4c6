"""A table for `str.translate` that covers all of Unicode without being built in advance."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

_Key = TypeVar("_Key")


class LazyTable(dict[_Key, str]):
    """A dictionary that computes each value when it is first needed."""

    def __init__(self, compute: Callable[[_Key], str]) -> None:
        self._compute = compute

    def __missing__(self, key: _Key) -> str:
        value = self[key] = self._compute(key)
        return value
