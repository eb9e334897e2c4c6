"""Checks of TOML values. Each returns the value in the shape that the code wants, or raises `SettingError`."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, TypeAlias

from mlbib_core.base.diagnostics import did_you_mean

Check: TypeAlias = Callable[[Any], Any]


class SettingError(Exception):
    """A faulty value. The checks around it add their keys on the way out."""

    def __init__(self, message: str) -> None:
        self.message = message
        self.keys: list[str] = []


def require(condition: object, message: str) -> None:
    if not condition:
        raise SettingError(message)


def one_of(word: object, choices: Collection[str], what: str) -> str:
    word = str(word)
    if word not in choices:
        hint = did_you_mean(word, choices) or (f"; use one of {', '.join(choices)}" if len(choices) < 10 else "")
        raise SettingError(f"unknown {what} '{word}'{hint}")
    return word


def entries(value: Any, check: Callable[[str, Any], Any]) -> dict[str, Any]:
    require(isinstance(value, Mapping), "must be a table")
    checked = {}
    for key, item in value.items():
        try:
            checked[str(key)] = check(str(key), item)
        except SettingError as error:
            error.keys.insert(0, str(key))
            raise
    return checked


def table(checks: Mapping[str, Check], what: str = "key") -> Check:
    return lambda value: entries(value, lambda key, item: checks[one_of(key, checks, what)](item))


def any_keys(check: Check) -> Check:
    return lambda value: entries(value, lambda _, item: check(item))


def list_of(check: Check, length: int = 0) -> Check:
    def checked(value: Any) -> tuple[Any, ...]:
        require(isinstance(value, list), "must be a list")
        require(length in (0, len(value)), f"must have {length} items, not {len(value)}")
        return tuple(map(check, value))

    return checked


def matching(pattern: str, message: str) -> Check:
    def checked(value: Any) -> str:
        require(re.fullmatch(pattern, string(value)), f"'{value}' {message}")
        return str(value)

    return checked


def string(value: Any) -> str:
    require(isinstance(value, str), "must be a string")
    return str(value)


def flag(value: Any) -> bool:
    require(isinstance(value, bool), "must be true or false")
    return bool(value)


def words(value: Any) -> tuple[str, ...]:
    """A list of strings, or one string with spaces between them."""
    items: tuple[str, ...] = tuple(value.split()) if isinstance(value, str) else list_of(string)(value)
    require(all(items), "must not hold an empty string")
    return items
