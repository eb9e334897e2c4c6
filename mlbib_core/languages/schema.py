"""The keys of a language file, and the checks that turn their TOML values into settings."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple, TypeAlias

from mlbib_core.diagnostics import did_you_mean
from mlbib_core.languages.methods import MARKERS, Method, babel_methods, context_method, polyglossia_method
from mlbib_core.languages.patterns import PART, TERM, wildcard
from mlbib_core.languages.tags import normal_tag
from mlbib_core.languages.vocabulary import FORMS, GENDERS, PHRASES, TERMS, Forms
from mlbib_core.text import NBSP

FORMAT = 1
Check: TypeAlias = Callable[[Any], Any]


class OrderDefinition(NamedTuple):
    """An alphabetical order. docs/order.md explains the fields."""

    alphabet: tuple[str, ...] = ()
    separators: str = " "
    replacements: Mapping[str, tuple[str, int]] = {}
    accents: str = "left-to-right"
    exceptions: tuple[str, ...] = ()
    icu: str = ""
    surnames: Mapping[str, str] = {}
    collation: str = ""


class SettingError(Exception):
    """A faulty value. The checks around it add their keys on the way out."""

    def __init__(self, message: str) -> None:
        self.message = message
        self.keys: list[str] = []


def _require(condition: object, message: str) -> None:
    if not condition:
        raise SettingError(message)


def _one_of(word: object, choices: Collection[str], what: str) -> str:
    word = str(word)
    if word not in choices:
        hint = did_you_mean(word, choices) or (f"; use one of {', '.join(choices)}" if len(choices) < 10 else "")
        raise SettingError(f"unknown {what} '{word}'{hint}")
    return word


def _entries(value: Any, check: Callable[[str, Any], Any]) -> dict[str, Any]:
    _require(isinstance(value, Mapping), "must be a table")
    checked = {}
    for key, item in value.items():
        try:
            checked[str(key)] = check(str(key), item)
        except SettingError as error:
            error.keys.insert(0, str(key))
            raise
    return checked


def table(checks: Mapping[str, Check], what: str = "key") -> Check:
    return lambda value: _entries(value, lambda key, item: checks[_one_of(key, checks, what)](item))


def _any_keys(check: Check) -> Check:
    return lambda value: _entries(value, lambda _, item: check(item))


def _list(check: Check, length: int = 0) -> Check:
    def checked(value: Any) -> tuple[Any, ...]:
        _require(isinstance(value, list), "must be a list")
        _require(length in (0, len(value)), f"must have {length} items, not {len(value)}")
        return tuple(map(check, value))

    return checked


def _matching(pattern: str, message: str) -> Check:
    def checked(value: Any) -> str:
        _require(re.fullmatch(pattern, _string(value)), f"'{value}' {message}")
        return str(value)

    return checked


def _string(value: Any) -> str:
    _require(isinstance(value, str), "must be a string")
    return str(value)


def _text(value: Any) -> str:
    return _string(value).replace("~", NBSP)


def _flag(value: Any) -> bool:
    _require(isinstance(value, bool), "must be true or false")
    return bool(value)


def _words(value: Any) -> tuple[str, ...]:
    """A list of strings, or one string with spaces between them."""
    words: tuple[str, ...] = tuple(value.split()) if isinstance(value, str) else _list(_string)(value)
    _require(all(words), "must not hold an empty string")
    return words


def _format(value: Any) -> int:
    _require(type(value) is int and value == FORMAT, f"this version of mlbib reads format {FORMAT}, not {value!r}")
    return FORMAT


def _tag(value: Any) -> str | None:
    _require(normal_tag(_string(value)), f"'{value}' is not a BCP 47 tag, such as 'de' or 'de-AT'")
    return normal_tag(value)


def _pattern(needed: Collection[str], allowed: Collection[str] = (), text: Check = _text) -> Check:
    def checked(value: Any) -> str:
        pattern: str = text(value)
        places = [_one_of(place, [*needed, *allowed], "part") for place in PART.findall(pattern)]
        for part in needed:
            _require(part in places, f"must place {{{part}}}")
        for term in TERM.findall(pattern):
            _one_of(term, TERMS, "term")
        return pattern

    return checked


def _forms(text: Check) -> Check:
    by_form = table({**dict.fromkeys(FORMS, text), "gender": lambda value: _one_of(value, GENDERS, "gender")}, "form")

    def checked(value: Any) -> Forms:
        forms: Forms = by_form(value) if isinstance(value, Mapping) else {"long": text(value)}
        return forms

    return checked


def _rules(result: Check) -> Check:
    def checked(pattern: str, value: Any) -> Any:
        _require(pattern.count("*") < 2, "may hold only one *")
        try:
            if "[" in pattern:
                wildcard(pattern)
        except re.error as error:
            raise SettingError(f"is not a wildcard: {error.msg}") from None
        return result(value)

    return lambda value: _entries(value, checked)


def _ordinal(value: Any) -> Mapping[str, str]:
    def form(text: Any) -> str:
        _require("{}" in _string(text), "must place the number with {}")
        return _text(text)

    _require(value, "must not be empty")
    forms: Mapping[str, str] = (
        table(dict.fromkeys(GENDERS, form), "gender")(value) if isinstance(value, Mapping) else {"m": form(value)}
    )
    return forms


def _method(marker: str) -> Check:
    def checked(value: Any) -> list[Method]:
        if isinstance(value, Mapping) or marker not in ("babel", "polyglossia", "context"):
            fields = table(dict.fromkeys(("name", "opening", "closing"), _string))(value)
            _require(len(fields) == 3, "must have a name, an opening and a closing")
            return [Method(marker, **fields)]
        if marker == "babel":
            return babel_methods(map(_name, _words(value)))
        if marker == "context":
            return [context_method(_name(value))]
        return [polyglossia_method(_matching(r"[a-z]+(\[[\w=, -]+\])?", "is not a polyglossia language")(value))]

    return checked


def _alphabet(value: Any) -> tuple[str, ...]:
    letters = _words(value)
    for index, letter in enumerate(letters):
        _require(letter not in letters[:index], f"lists '{letter}' twice")
        _require(letter == letter.lower(), f"must be in lower case, unlike '{letter}'")
    return letters


def _replacement(sequence: str, value: Any) -> tuple[str, int]:
    _require(sequence, "an empty sequence cannot be replaced")
    fits = isinstance(value, list) and [type(item) for item in value] == [str, int] and 1 <= value[1] <= 99
    _require(fits, 'must be letters and a weight from 1 to 99, such as ["ae", 2]')
    return value[0], value[1]


def _order(value: Any) -> dict[str, Any]:
    """The fields of an `OrderDefinition` that the file states."""
    exception = _matching(r"[^|*]+(\|[^|*]+)+\*?", "must be a word with | between letters that form no digraph")
    fields: dict[str, Any] = table(
        {
            "alphabet": _alphabet,
            "separators": _matching(r"(?s).{0,12}", "holds more than 12 separators"),
            "replacements": lambda value: _entries(value, _replacement),
            "accents": lambda value: _one_of(value, ("left-to-right", "right-to-left"), "direction"),
            "exceptions": _list(exception),
            "icu": _tag,
            "surnames": _any_keys(_string),
            "collation": _string,
        }
    )(value)
    return fields


def _required(value: Any) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(field.split("|")) for field in _words(value))


def _twelve(value: Any) -> tuple[str, ...]:
    months: tuple[str, ...] = _list(_text, 12)(list(_words(value)))
    return months


_name = _matching(r"[A-Za-z][A-Za-z0-9-]{0,39}", "is not a name: use up to 40 ASCII letters, digits and hyphens")
_MARKS = ("comma", "list-comma", "semicolon", "colon", "period", "space")
_date = _pattern(["year"], ["day", "month", "genitive", "month-number"])

LANGUAGE_FILE = table(
    {
        "format": _format,
        "name": _name,
        "aliases": _list(_name),
        "tag": _tag,
        "parent": _string,
        "script": _matching(r"[A-Z][a-z]{3}", "is not an ISO 15924 code, such as 'Latn'"),
        "english-name": _string,
        "own-name": _string,
        "quotes": _list(_text, 4),
        "changes-case": _flag,
        "family-first": _flag,
        "serial-comma": _flag,
        "initials": _words,
        "articles": _words,
        "capitals": _any_keys(_string),
        "methods": table({marker: _method(marker) for marker in MARKERS}, "marker"),
        "punctuation": table({**dict.fromkeys(_MARKS, _text), "parentheses": _list(_text, 2)}),
        "months": table(dict.fromkeys(("long", "short", "genitive", "short-genitive"), _twelve)),
        "dates": table({"day": _date, "month": _date, "before-christ": _pattern(["year"]), "first-day": _text}),
        "ordinals": _rules(_ordinal),
        "terms": table(dict.fromkeys(TERMS, _forms(_text)), "term"),
        "phrases": table({name: _forms(_pattern(parts)) for name, parts in PHRASES.items()}, "phrase"),
        "language-names": _any_keys(_text),
        "from-language": _rules(_text),
        "required": _any_keys(_required),
        "order": _order,
        "orders": _any_keys(_order),
    }
)

# One language's part of the option `terms`. A name that is both a term and a phrase means the term.
TERMS_OPTION = table(
    {
        **{name: _forms(_pattern(parts, text=_string)) for name, parts in PHRASES.items()},
        **dict.fromkeys(TERMS, _forms(_string)),
    },
    "term",
)
