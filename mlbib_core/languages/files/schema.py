"""The keys of a language file, and the checks that turn their TOML values into settings."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any

from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import NBSP
from mlbib_core.languages.files.checks import (
    Check,
    SettingError,
    any_keys,
    entries,
    flag,
    list_of,
    matching,
    one_of,
    require,
    string,
    table,
    words,
)
from mlbib_core.languages.identifiers.tags import normal_tag
from mlbib_core.languages.methods import MARKERS, Method, babel_methods, context_method, polyglossia_method
from mlbib_core.languages.patterns import PART, TERM, wildcard
from mlbib_core.languages.vocabulary import FORMS, GENDERS, PHRASES, TERMS, Forms

FORMAT = 1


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


class RomanisationRule(NamedTuple):
    """Latin spellings for letters, which hold only `after` and `before` certain letters if these are given."""

    letters: Mapping[str, str]
    after: str = ""
    before: str = ""


def _text(value: Any) -> str:
    return string(value).replace("~", NBSP)


def _format(value: Any) -> int:
    require(type(value) is int and value == FORMAT, f"this version of mlbib reads format {FORMAT}, not {value!r}")
    return FORMAT


def _tag(value: Any) -> str | None:
    require(normal_tag(string(value)), f"'{value}' is not a BCP 47 tag, such as 'de' or 'de-AT'")
    return normal_tag(value)


def _pattern(needed: Collection[str], allowed: Collection[str] = (), text: Check = _text) -> Check:
    def checked(value: Any) -> str:
        pattern: str = text(value)
        places = [one_of(place, [*needed, *allowed], "part") for place in PART.findall(pattern)]
        for part in needed:
            require(part in places, f"must place {{{part}}}")
        for term in TERM.findall(pattern):
            one_of(term, TERMS, "term")
        return pattern

    return checked


def _forms(text: Check) -> Check:
    by_form = table({**dict.fromkeys(FORMS, text), "gender": lambda value: one_of(value, GENDERS, "gender")}, "form")

    def checked(value: Any) -> Forms:
        forms: Forms = by_form(value) if isinstance(value, Mapping) else {"long": text(value)}
        return forms

    return checked


def _csl_forms(value: Any) -> Forms:
    names = ("long", "plural", "short", "short-plural", "verb", "verb-short")
    forms: Forms = (
        table(dict.fromkeys(names, _text), "form")(value) if isinstance(value, Mapping) else {"long": _text(value)}
    )
    return forms


def _rules(result: Check) -> Check:
    def checked(pattern: str, value: Any) -> Any:
        require(pattern.count("*") < 2, "may hold only one *")
        try:
            if "[" in pattern:
                wildcard(pattern)
        except re.error as error:
            raise SettingError(f"is not a wildcard: {error.msg}") from None
        return result(value)

    return lambda value: entries(value, checked)


def _ordinal(value: Any) -> Mapping[str, str]:
    def form(text: Any) -> str:
        require("{}" in string(text), "must place the number with {}")
        return _text(text)

    require(value, "must not be empty")
    forms: Mapping[str, str] = (
        table(dict.fromkeys(GENDERS, form), "gender")(value) if isinstance(value, Mapping) else {"m": form(value)}
    )
    return forms


def _method(marker: str) -> Check:
    def checked(value: Any) -> list[Method]:
        if isinstance(value, Mapping) or marker not in ("babel", "polyglossia", "context"):
            fields = table(dict.fromkeys(("name", "opening", "closing"), string))(value)
            require(len(fields) == 3, "must have a name, an opening and a closing")
            return [Method(marker, **fields)]
        if marker == "babel":
            return babel_methods(map(_name, words(value)))
        if marker == "context":
            return [context_method(_name(value))]
        return [polyglossia_method(matching(r"[a-z]+(\[[\w=, -]+\])?", "is not a polyglossia language")(value))]

    return checked


def _alphabet(value: Any) -> tuple[str, ...]:
    letters = words(value)
    for index, letter in enumerate(letters):
        require(letter not in letters[:index], f"lists '{letter}' twice")
        require(letter == letter.lower(), f"must be in lower case, unlike '{letter}'")
    return letters


def _replacement(sequence: str, value: Any) -> tuple[str, int]:
    require(sequence, "an empty sequence cannot be replaced")
    fits = isinstance(value, list) and [type(item) for item in value] == [str, int] and 1 <= value[1] <= 99
    require(fits, 'must be letters and a weight from 1 to 99, such as ["ae", 2]')
    return value[0], value[1]


def _order(value: Any) -> dict[str, Any]:
    """The fields of an `OrderDefinition` that the file states."""
    exception = matching(r"[^|*]+(\|[^|*]+)+\*?", "must be a word with | between letters that form no digraph")
    fields: dict[str, Any] = table(
        {
            "alphabet": _alphabet,
            "separators": matching(r"(?s).{0,12}", "holds more than 12 separators"),
            "replacements": lambda value: entries(value, _replacement),
            "accents": lambda value: one_of(value, ("left-to-right", "right-to-left"), "direction"),
            "exceptions": list_of(exception),
            "icu": _tag,
            "surnames": any_keys(string),
            "collation": string,
        }
    )(value)
    return fields


def _pairs(value: Any) -> dict[str, str]:
    """A table, from words such as `ж=zh`."""
    for pair in (pairs := words(value)):
        require(pair.find("=") > 0, f"'{pair}' must be a pair with = between its sides")
    return {left: right for left, _, right in (pair.partition("=") for pair in pairs)}


def _romanisation_rule(value: Any) -> RomanisationRule:
    fields = table({"letters": _pairs, "after": string, "before": string})(value)
    require(fields.get("letters"), "must have letters")
    return RomanisationRule(**fields)


def _required(value: Any) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(field.split("|")) for field in words(value))


def _twelve(value: Any) -> tuple[str, ...]:
    months: tuple[str, ...] = list_of(_text, 12)(list(words(value)))
    return months


_name = matching(r"[A-Za-z][A-Za-z0-9-]{0,39}", "is not a name: use up to 40 ASCII letters, digits and hyphens")
_MARKS = ("comma", "list-comma", "semicolon", "colon", "period", "space")
_date = _pattern(["year"], ["day", "month", "genitive", "month-number"])
_WORDS = {
    "terms": table(dict.fromkeys(TERMS, _forms(_text)), "term"),
    "phrases": table({name: _forms(_pattern(parts)) for name, parts in PHRASES.items()}, "phrase"),
}

LANGUAGE_FILE = table(
    {
        "format": _format,
        "name": _name,
        "aliases": list_of(_name),
        "tag": _tag,
        "parent": string,
        "script": matching(r"[A-Z][a-z]{3}", "is not an ISO 15924 code, such as 'Latn'"),
        "english-name": string,
        "own-name": string,
        "quotes": list_of(_text, 4),
        "title-marks": list_of(_text, 4),
        "changes-case": flag,
        "family-first": flag,
        "serial-comma": flag,
        "repeats-and": flag,
        "spells-issues": flag,
        "elisions": any_keys(_text),
        "initials": words,
        "articles": words,
        "names": table(
            {
                "whole": lambda value: one_of(value, ("given-first", "family-first"), "order"),
                **dict.fromkeys(("signs", "families", "family-suffixes", "unsorted-prefixes"), words),
                **dict.fromkeys(("body-words", "likely-body-words"), words),
            }
        ),
        "csl": table({"own-ordinals": flag, "terms": any_keys(_csl_forms)}),
        "capitals": any_keys(string),
        "methods": table({marker: _method(marker) for marker in MARKERS}, "marker"),
        "punctuation": table({**dict.fromkeys(_MARKS, _text), "parentheses": list_of(_text, 2)}),
        "months": table(dict.fromkeys(("long", "short", "genitive", "short-genitive"), _twelve)),
        "dates": table(
            {
                "day": _date,
                "month": _date,
                "before-christ": _pattern(["year"]),
                "first-day": _text,
                "days": _pattern(["first", "last"]),
            }
        ),
        "ordinals": _rules(_ordinal),
        "raised-endings": words,
        **_WORDS,
        "babelbib": table(_WORDS),
        "language-names": any_keys(_text),
        "language-abbreviations": _pairs,
        **dict.fromkeys(("from-language", "in-language", "and-before", "accessed-date"), _rules(_text)),
        "romanisation": any_keys(table({"letters": _pairs, "rules": list_of(_romanisation_rule)})),
        "required": any_keys(_required),
        "order": _order,
        "orders": any_keys(_order),
    }
)


def _phrase_option(parts: tuple[str, ...]) -> Check:
    """The check of a phrase in the option `terms`.

    Words that place no part stand before the phrase's only part: `accessed = "seen on"`.
    """

    def completed(value: Any) -> str:
        text = string(value)
        return f"{text} {{{parts[0]}}}" if len(parts) == 1 and "{" not in text else text

    return _forms(_pattern(parts, text=completed))


# One language's part of the option `terms`. A name that is both a term and a phrase means the term.
TERMS_OPTION = table(
    {**{name: _phrase_option(parts) for name, parts in PHRASES.items()}, **dict.fromkeys(TERMS, _forms(string))},
    "term",
)
