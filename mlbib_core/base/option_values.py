"""Reads an option's value as users type it. Each function raises ValueError with the rest of the sentence."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.base.files import is_encoding

FONT_ELEMENTS = ("name", "title", "etal", "journal", "volume", "isbn", "issn", "url")
FONTS = ("normal", "italic", "bold", "smallcaps", "uppercase", "monospace")
FORM_PRESETS = ("typed", "original", "apa", "chicago", "mla")
FORM_ELEMENTS = ("names", "titles", "containers", "publishers")
FORMS = ("original", "romanised", "translated", "typed")


def parse_word(value: object) -> str:
    if isinstance(value, (bool, list, tuple, dict)) or value is None:
        raise ValueError(f"takes one word or name, not {value!r}")
    return str(value).strip()


def one_of(*choices: str) -> Callable[[object], str]:
    def choose(value: object) -> str:
        word = parse_word(value)
        if word not in choices:
            raise ValueError(f"takes one of {', '.join(choices)}, not '{word}'{did_you_mean(word, choices)}")
        return word

    return choose


def parse_count(value: object) -> int:
    if not re.fullmatch("[0-9]{1,9}", parse_word(value)):
        raise ValueError(f"takes a whole number, not '{value}'")
    return int(parse_word(value))


def parse_flag(value: object) -> bool:
    word = str(value).strip().lower()
    if word in ("true", "yes", "on", "1", ""):
        return True
    if word in ("false", "no", "off", "0"):
        return False
    raise ValueError(f"takes true or false, not '{value}'{did_you_mean(word, ('true', 'false'))}")


def list_of(separator: str) -> Callable[[object], tuple[str, ...]]:
    def split(value: object) -> tuple[str, ...]:
        items = value if isinstance(value, (list, tuple)) else re.split(separator, parse_word(value))
        return tuple(filter(None, map(parse_word, items)))

    return split


def parse_table(value: object) -> dict[str, Any]:
    """A mapping; as text it is written `{a: {b: c}}` or `a.b=c, d=e`."""
    if isinstance(value, str) and value.lstrip().startswith("{"):
        import yaml

        try:
            value = yaml.load(value, yaml.BaseLoader)
        except yaml.YAMLError:
            raise ValueError(f"is not a well-formed table: {value}") from None
    elif isinstance(value, str):
        table: dict[str, Any] = {}
        for pair in filter(str.strip, re.split(r",(?=\s*[\w.-]+\s*[=:])", value)):
            if not (found := re.fullmatch(r"\s*(?:([\w-]+)\.)?([\w-]+)\s*[=:](.*)", pair)):
                raise ValueError(f"takes NAME=VALUE pairs, not '{pair}'")
            inner = table.setdefault(found[1], {}) if found[1] else table
            if not isinstance(inner, dict):
                raise ValueError(f"gives '{found[1]}' twice")
            inner[found[2]] = found[3].strip()
        return table
    if not isinstance(value, Mapping):
        raise ValueError(f"takes a table of names and values, not {value!r}")
    return {str(name): item for name, item in value.items()}


def parse_fonts(value: object) -> dict[str, str]:
    return {
        one_of(*FONT_ELEMENTS)(element.lower()): one_of(*FONTS)(font) for element, font in parse_table(value).items()
    }


def parse_terms(value: object) -> dict[str, dict[str, Any]]:
    table = parse_table(value)
    if not all(isinstance(terms, Mapping) for terms in table.values()):
        raise ValueError("takes terms by language, as in {german: {phdthesis: Doktorarbeit}}")
    return {language: dict(terms) for language, terms in table.items()}


def parse_encoding(value: object) -> str:
    name = parse_word(value)
    if name and not is_encoding(name):
        usual = ("utf-8", "utf-16", "latin-1", "cp1250", "cp1251", "cp1252", "mac-roman", "koi8-r", "gbk", "shift-jis")
        raise ValueError(f"names the unknown encoding '{name}'{did_you_mean(name, usual)}")
    return name


def none_or(*choices: str) -> Callable[[object], str]:
    """Like `one_of`, for an option that is off by default; off is the empty string."""
    choose = one_of(*choices, "none")
    return lambda value: "" if str(value).lower() in ("", "none", "false") else choose(value)


def parse_forms(value: object) -> str | Mapping[str, str | tuple[str, ...]]:
    """A preset's name, a preset for each language, or the forms of each element in order."""
    if isinstance(value, str) and not re.search("[=:]", value):
        return one_of(*FORM_PRESETS)(value)
    words = list_of(r"[\s,+\[\]]+")
    table = parse_table(value)
    is_by_element = any(key in FORM_ELEMENTS or f"{key}s" in FORM_ELEMENTS for key in table)
    if (
        table
        and not is_by_element
        and not any(isinstance(each, (list, tuple)) or "+" in str(each) for each in table.values())
    ):
        return {language: one_of(*FORM_PRESETS)(preset) for language, preset in table.items()}
    return {
        one_of(*FORM_ELEMENTS)(element): tuple(
            dict.fromkeys(one_of(*FORMS)(form.replace("romanized", "romanised")) for form in words(forms))
        )
        for element, forms in table.items()
    }


def parse_schemes(value: object) -> dict[str, str]:
    if value in ("none", False):
        return {}
    return {language: parse_word(scheme) for language, scheme in parse_table(value).items()}


def parse_field_names(value: object) -> tuple[str, ...]:
    return tuple(name.lower() for name in list_of(r"[\s,]+")(value))


def parse_keys(value: object) -> tuple[str, ...]:
    """Keys of entries, with or without their `@`."""
    return tuple(key.removeprefix("@") for key in list_of(r"[\s,;]+")(value))


def parse_limit(value: object) -> int | str:
    """A number of names, or `all`. 0 leaves it to the style."""
    word = parse_word(value)
    if word not in ("all", "style") and not re.fullmatch("[0-9]{1,9}", word):
        raise ValueError(f"takes a whole number or all, not '{value}'{did_you_mean(word, ('all', 'style'))}")
    return word if word == "all" else 0 if word == "style" else int(word)


def parse_sort(value: object) -> tuple[str, ...]:
    """Fields, each perhaps after a minus, which pandoc's reader may have made a dash. None means the style's order."""
    fields = (re.sub("^[–−]", "-", name).removeprefix("+") for name in parse_field_names(value))
    return tuple(name for name in fields if name != "style")
