"""CSL's locale files, which citeproc-py carries, as a source of terms."""

from __future__ import annotations

import os
from functools import cache
from importlib.machinery import PathFinder
from typing import TYPE_CHECKING, Any

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.languages.identifiers.tags import normal_tag, shorter_tag
from mlbib_core.languages.vocabulary import TERMS

if TYPE_CHECKING:
    from mlbib_core.languages.files.reader import Settings

# Tags whose locale cannot be told from the names of the files.
_LOCALES = {
    "de": "de-DE", "en": "en-US", "es": "es-ES", "fr": "fr-FR", "pt": "pt-PT", "zh": "zh-CN", "sr": "sr-Cyrl-RS",
    "no": "nb-NO", "fil": "tl-PH", "sr-Latn": "sr-Latn-RS", "zh-Hant": "zh-TW", "zh-HK": "zh-TW", "zh-MO": "zh-TW",
    "pa-Arab": "pa-PK", "sr-ME": "sr-Latn-RS",
}  # fmt: skip
_GENDERS = {"masculine": "m", "feminine": "f"}


@cache
def _folder() -> str:
    # Importing the package would cost more than a short run.
    package = PathFinder.find_spec("citeproc")
    if package is None or not package.submodule_search_locations:
        raise MlbibError("missing-package", "CSL's locales are missing: install the package citeproc-py")
    return os.path.join(package.submodule_search_locations[0], "data", "locales")


@cache
def _locales() -> dict[str, str]:
    """Each locale under its own tag and, if it is the primary dialect, under its language's."""
    files = sorted(name for name in os.listdir(_folder()) if name.startswith("locales-"))
    names = [name.removeprefix("locales-").removesuffix(".xml") for name in files]
    wanted = {tag: name for tag, name in _LOCALES.items() if name in names}
    # The only Punjabi locale is in Arabic letters, and Punjabi's usual script is Gurmukhi.
    primary = {name.partition("-")[0]: name for name in names if name != "pa-PK"}
    return {**primary, **wanted, **{name: name for name in names}}


def locale_name(tag: str) -> str | None:
    """The CSL locale of this dialect, or else of its language's primary dialect."""
    tag = normal_tag(tag) or ""
    while tag and tag not in _locales():
        tag = shorter_tag(tag)
    return _locales().get(tag)


def locale_file(name: str) -> str:
    """The path of a locale that `locale_name` gave."""
    return os.path.join(_folder(), f"locales-{name}.xml")


class _LocaleTerms:
    """The terms of one locale file. Expat is used directly because importing a tree builder takes longer."""

    def __init__(self, locale: str) -> None:
        from xml.parsers.expat import ParserCreate

        self.texts: dict[tuple[str, str, bool], str] = {}  # by name, form and whether plural
        self.genders: dict[str, str] = {}
        self.ordinals: list[tuple[dict[str, str], str]] = []  # attributes and suffix
        self._term: dict[str, str] = {}
        self._characters: list[str] = []
        parser = ParserCreate()
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters.append
        with open(locale_file(locale), "rb") as file:
            parser.Parse(file.read(), True)

    def _start(self, element: str, attributes: dict[str, str]) -> None:
        self._characters.clear()
        if element == "term":
            self._term = attributes
            if attributes.get("gender") in _GENDERS:
                self.genders[attributes["name"]] = _GENDERS[attributes["gender"]]

    def _end(self, element: str) -> None:
        text = "".join(self._characters).strip(" \t\r\n").replace("'", "’")
        self._characters.clear()
        if element == "term" and self._term["name"].startswith("ordinal"):
            self.ordinals.append((self._term, text))
        elif text and element in ("term", "single", "multiple"):
            self.texts.setdefault((self._term["name"], self._term.get("form", "long"), element == "multiple"), text)

    def forms(self, name: str, long: str = "long", short: str = "short") -> dict[str, str]:
        keys = {"long": (long, False), "plural": (long, True), "short": (short, False), "short-plural": (short, True)}
        forms = {form: self.texts[name, *key] for form, key in keys.items() if (name, *key) in self.texts}
        if name in self.genders:
            forms["gender"] = self.genders[name]
        return forms if "long" in forms else {}


@cache
def _terms_of(locale: str) -> _LocaleTerms:
    return _LocaleTerms(locale)


def abbreviates(short: str, words: str) -> bool:
    """Whether an abbreviation may be one of these words, since it has no letter that they lack."""
    return set(filter(str.isalpha, short.lower())) <= set(words.lower())


def _drop_english_abbreviations(terms: _LocaleTerms) -> None:
    """Removes the English abbreviations that many locales keep beside a translated word: *Bericht*, *rep.*"""
    for (name, form, plural), text in list(terms.texts.items()):
        if form.endswith("short") and text == _terms_of("en-US").texts.get((name, form, plural)):
            long = "verb" if form == "verb-short" else "long"
            words = terms.texts.get((name, long, False), "") + terms.texts.get((name, long, plural), "")
            if not abbreviates(text, words):
                del terms.texts[name, form, plural]


@cache
def locale_settings(locale: str) -> Settings:
    """A CSL locale's terms, quotation marks and ordinals, in the shape of a language file."""
    terms = _LocaleTerms(locale)
    _drop_english_abbreviations(terms)
    settings: dict[str, Any] = {f"terms.{name}": terms.forms(source) for name, source in TERMS.items()}
    if references := settings["terms.references"]:
        heading = references.get("plural", references["long"])
        settings["terms.references"] = {"long": heading[0].upper() + heading[1:]}
    translated = terms.forms("translator", "verb", "verb-short")
    for phrase, forms, tail in (
        ("edited-by", terms.forms("editor", "verb", "verb-short"), " {names}"),
        ("translated-by", translated, " {names}"),
        ("translated-from", translated, " {names} ({language})"),
        ("translated-from-language", terms.forms("original-work-published"), " ({language})"),
        ("translation-of", terms.forms("original-work-published"), ": {title}"),
        ("originally-published-as", terms.forms("original-work-published"), ": {title}"),
        ("review-of", terms.forms("review-of"), " {title}"),
        ("with", terms.forms("contributor", "verb", "verb-short"), " {names}"),
        ("accessed", terms.forms("accessed"), " {date}"),
    ):
        settings[f"phrases.{phrase}"] = {form: text + tail for form, text in forms.items() if form != "gender"}
    marks = ("open-quote", "close-quote", "open-inner-quote", "close-inner-quote")
    quotes = tuple(terms.texts.get((mark, "long", False)) for mark in marks)
    settings["quotes"] = quotes if all(quotes) else ()
    if era := terms.texts.get(("bc", "long", False)):
        settings["dates.before-christ"] = "{year} " + era.strip()
    is_untranslated = not locale.startswith("en") and terms.ordinals == _terms_of("en-US").ordinals
    settings["ordinals"] = _ordinal_rules([({"name": "ordinal"}, ".")] if is_untranslated else terms.ordinals)
    return {key: value for key, value in settings.items() if value}


def _ordinal_rules(ordinals: list[tuple[dict[str, str], str]]) -> dict[str, dict[str, str]]:
    """CSL's ordinal suffixes as rules, the narrowest first."""
    rules: dict[str, dict[str, str]] = {}
    for attributes, suffix in ordinals:
        digits = attributes["name"].partition("-")[2]
        match = attributes.get("match", "last-digit" if digits < "10" else "last-two-digits")
        if not digits:
            wildcards = ["*"]
        elif match == "whole-number":
            wildcards = [str(int(digits))]
        else:
            wildcards = [f"*{digits[-1]}"] if match == "last-digit" else [str(int(digits)), f"*{digits}"]
        for wildcard in wildcards:
            gender = _GENDERS.get(attributes.get("gender-form", ""), "m")
            rules.setdefault(wildcard, {})[gender] = "{}" + suffix
    return dict(sorted(rules.items(), key=lambda rule: ("*" in rule[0], -len(rule[0]))))


def locale_word(locale: str, name: str, form: str, plural: bool = False) -> str:
    """One of a locale's terms as its file has it, or nothing."""
    texts = _terms_of(locale).texts
    return texts.get((name, form, plural)) or texts.get((name, form, False), "")
