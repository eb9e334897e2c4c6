"""CLDR's data, through Babel, which is imported only when a language file has no answer."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from mlbib_core.languages.identifiers.tags import shorter_tag

if TYPE_CHECKING:
    from babel import Locale

    from mlbib_core.languages.files.reader import Settings

# Languages in which databases commonly name other languages.
_NAMING_LANGUAGES = ("en", "de", "fr", "es", "it", "pt", "nl", "pl", "ru", "zh", "ja")
_DATE_PARTS = {"y": "{year}", "d": "{day}", "M": "{genitive}", "L": "{month}"}


@cache
def _locale(tag: str) -> Locale | None:
    """The nearest locale of a tag's language. None where Babel would answer with English for one that it lacks."""
    from babel import Locale, UnknownLocaleError

    try:
        locale = Locale.parse(tag, sep="-")
    except (ValueError, UnknownLocaleError):
        return _locale(shorter_tag(tag)) if "-" in tag else None
    return locale if (locale.language == "en") == (tag.partition("-")[0] == "en") else None


@cache
def locale_settings(tag: str) -> Settings:
    """CLDR's months and date patterns, in the shape of a language file."""
    locale = _locale(tag)
    if locale is None or locale.months["format"]["wide"][1] == "M01":
        return {}

    def months(context: str, width: str) -> tuple[str, ...]:
        return tuple(locale.months[context][width][number] for number in range(1, 13))

    return {
        "months": {
            "long": months("stand-alone", "wide"),
            "short": months("stand-alone", "abbreviated"),
            "genitive": months("format", "wide"),
            "short-genitive": months("format", "abbreviated"),
        },
        "dates.day": _date_pattern(locale.date_formats["long"].pattern),
        "dates.month": _date_pattern(locale.datetime_skeletons["yMMMM"].pattern),
        "dates.before-christ": "{year} " + locale.eras["abbreviated"][0],
    }


def _date_pattern(pattern: str) -> str:
    from babel.dates import tokenize_pattern

    pieces = []
    for _, token in tokenize_pattern(pattern):
        if isinstance(token, str):
            pieces.append(token)
        else:
            letter, width = token
            pieces.append("{month-number}" if letter in "ML" and width < 3 else _DATE_PARTS.get(letter, ""))
    return " ".join("".join(pieces).split())


def language_name(code: str, in_tag: str) -> str | None:
    locale = _locale(in_tag)
    return locale.languages.get(code) if locale else None


def preferred_tag(code: str) -> str:
    """What replaces a withdrawn or rarely used code: `id` for `in`, `zh` for `cmn`."""
    from babel.core import get_global

    return str(get_global("language_aliases").get(code, code)).replace("_", "-")


def likely_script(tag: str) -> str:
    """The script of a language, or of a language in a region that has another: `pa-PK` is in Arabic letters."""
    from babel.core import get_global

    likely: str = get_global("likely_subtags").get(tag.replace("-", "_"), "")
    return likely.split("_")[1] if likely.count("_") == 2 else ""


@cache
def codes_by_name() -> dict[str, str]:
    """Language codes by themselves and by their names in several languages, all case-folded."""
    codes: dict[str, str] = {}
    for locale in filter(None, map(_locale, _NAMING_LANGUAGES)):
        for code, name in locale.languages.items():
            codes.setdefault(name.casefold(), code.replace("_", "-"))
            codes.setdefault(code, code)
    return codes


@cache
def regions_by_name() -> dict[str, str]:
    """Region codes by their English names, case-folded."""
    english = _locale("en")
    return {name.casefold(): code for code, name in english.territories.items()} if english else {}
