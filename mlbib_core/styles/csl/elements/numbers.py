"""Number variables, and the labels that go with them: <number> and <label>."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages.vocabulary import LOCATORS
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.elements.decoration import Attributes, decorated, of_label
from mlbib_core.styles.csl.elements.pages import ROMAN, format_ranges
from mlbib_core.styles.csl.locales import Locale
from mlbib_core.styles.csl.output.tokens import Tokens, characters, is_wide, literal, marked_like, with_strings
from mlbib_core.wording.locators import NO_LABEL

_NUMBER = r"[^\W\d_]*+\d[^\W_]*+"
_PLAIN_NUMBER = lazy_pattern(r"\D*\d+\D*")
_SEPARATOR = lazy_pattern(r"\s*(--?|[–,&])\s*")
_NUMERIC = lazy_pattern(rf"{_NUMBER}(?:\s*(?:\\?--?|[–,&])\s*{_NUMBER})*+")
_NUMERAL = rf"(?:{_NUMBER}|{ROMAN}\b)"
_THOUSANDS = lazy_pattern(r"\D*\d{1,3}(?:,\d{3})+")
_WORDS = lazy_pattern(rf"(?!{ROMAN}\b)[^\W\d_]{{5,}}(?: [^\W\d_]+)*")
_PLACE = "%s"
_SPACED = {",": ", ", "&": " & "}
_ROMAN_DIGITS = (
    (1000, "m"), (900, "cm"), (500, "d"), (400, "cd"), (100, "c"), (90, "xc"), (50, "l"), (40, "xl"), (10, "x"),
    (9, "ix"), (5, "v"), (4, "iv"), (1, "i"),
)  # fmt: skip
# The term that names a variable, where a locale has none of the variable's own name.
_TERMS = {"part-number": "part", "printing-number": "printing", "supplement-number": "supplement"}


def is_numeric(text: str) -> bool:
    """Whether a text is numbers with affixes such as `2nd` or `L2`. `第2册` is a phrase, which needs no label."""
    return text.isdecimal() or (_NUMERIC.fullmatch(text.strip()) is not None and not is_wide(max(text)))


def sortable(text: str) -> str:
    """The text with its numbers padded, so that they sort by size."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(10), text)


def as_typed(variable: str, tokens: Tokens, context: Context, range_format: str) -> Tokens:
    """A number variable as <text> prints it: only its ranges change."""
    if context.sort_key is not None:
        return with_strings(tokens, sortable)
    if variable == "page" or (variable == "locator" and context.cite.label == "page"):
        delimiter = (context.locale.usual if range_format else context.locale).text("page-range-delimiter") or "–"
    elif variable == "locator":
        delimiter, range_format = "–", ""
    else:
        return with_strings(tokens, lambda text: text.replace("\\-", "-")) if "\\" in characters(tokens) else tokens
    if len(tokens) == 1 and type(tokens[0]) is str and tokens[0].isalnum():
        return tokens
    ampersand = context.locale.text("and", "symbol") or "&"
    as_pandoc = context.locale.options.compatibility.ranges_as_pandoc
    return with_strings(
        tokens, lambda text: format_ranges(text, delimiter, range_format, as_pandoc=as_pandoc).replace("&", ampersand)
    )


def with_counter(variable: str, number: Tokens, context: Context, form: str = "short") -> Tokens:
    """A number inside its term, if that has a place for it as in CSL-M's `第%s卷`. Its <label> then prints nothing."""
    if not context.locale.has_counters or context.sort_key is not None or not is_numeric(characters(number)):
        return number
    before, place, after = context.locale.text(_noun(variable, context), form).partition(_PLACE)
    return literal(before) + number + literal(after) if place else number


def compile_number(attributes: Attributes, range_format: str) -> Render:
    variable = attributes["variable"]
    form = attributes.get("form") or "numeric"

    def render(context: Context) -> Tokens:
        context.called += 1
        if variable in context.suppressed or not (tokens := context.text(variable)):
            return ()
        context.used(variable)
        text = characters(tokens)
        is_range = variable in ("page", "locator") and form == "numeric"
        if is_range or context.sort_key is not None or "\\" in text or not is_numeric(text):
            return as_typed(variable, tokens, context, range_format)
        if form == "numeric" and not _SEPARATOR.search(text):
            return tokens
        if _is_one_number(variable, text, context.locale):
            return tokens
        pieces = _SEPARATOR.split(text.strip())
        if not all(map(_PLAIN_NUMBER.fullmatch, pieces[::2])):  # a code such as `5R01HD08-04` is no range
            return tokens
        noun = _noun(variable, context)
        pieces[::2] = [_in_form(number, form, noun, context.locale) for number in pieces[::2]]
        pieces[1::2] = [_SPACED.get(separator, "–") for separator in pieces[1::2]]
        return marked_like(tokens, literal("".join(pieces)))

    def counted(context: Context) -> Tokens:
        return with_counter(variable, render(context), context, attributes.get("label-form", "short"))

    return decorated(counted, attributes)


def _in_form(number: str, form: str, noun: str, locale: Locale) -> str:
    if form == "numeric" or not number.isdecimal() or len(number) > 9:
        return number
    value = int(number)
    if form != "roman":
        return locale.ordinal(value, noun, long=form == "long-ordinal")
    if not 0 < value < 4000:
        return number
    letters = ""
    for worth, digit in _ROMAN_DIGITS:
        count, value = divmod(value, worth)
        letters += digit * count
    return letters


def _noun(variable: str, context: Context) -> str:
    return context.cite.label if variable == "locator" else _TERMS.get(variable, variable)


def compile_label(attributes: Attributes) -> Render:
    variable = attributes["variable"]
    form = attributes.get("form", "long")
    plurality = attributes.get("plural", "contextual")

    def render(context: Context) -> Tokens:
        if context.sort_key is not None or not (text := characters(context.text(variable))):
            return ()
        locale = context.locale
        if variable == "locator" and (context.cite.label == NO_LABEL or _has_own_label(text, locale)):
            return ()
        plural = _is_plural(variable, text, locale) if plurality == "contextual" else plurality == "always"
        if variable == "page" and _WORDS.fullmatch(text) and not locale.options.compatibility.maps_as_pandoc:
            return ()  # such as `forthcoming`
        own = context.item.labels.get(variable)
        term = locale.term(own.term if own else _noun(variable, context), form, plural)
        return () if _PLACE in characters(term) else term

    return decorated(render, of_label(attributes))


def _has_own_label(text: str, locale: Locale) -> bool:
    word = text.partition(" ")[0]
    labels = (locale.text(name, "short", plural) for name in LOCATORS for plural in (False, True))
    return word.endswith(".") and word in labels


def _is_one_number(variable: str, text: str, locale: Locale) -> bool:
    """Whether the commas of a number part its thousands, as in a patent's."""
    return variable == "number" and bool(_THOUSANDS.fullmatch(text)) and not locale.options.compatibility.maps_as_pandoc


def _is_plural(variable: str, text: str, locale: Locale) -> bool:
    if "(" in text:
        if re.search(r"\)[-–]+\(", text):  # `8(3)–(5)`
            return True
        text = re.sub(r"\([^()]*\)", "", text)  # `3(a), 4`
    if text.isdecimal():
        return variable.startswith("number-of-") and text.lstrip("0") not in ("", "1")
    if _is_one_number(variable, text, locale):
        return False
    if variable == "page" and text.endswith("+") and not locale.options.compatibility.maps_as_pandoc:
        return True  # a newspaper's article that goes on elsewhere
    if variable == "number" and not (
        is_numeric(text) and all(map(_PLAIN_NUMBER.fullmatch, _SEPARATOR.split(text)[::2]))
    ):  # one code, such as `ISO 80079-20`
        return False
    conjunction = rf",?\s+(?:and|{re.escape(locale.text('and') or 'and')})\s+"
    return re.search(rf"(?<![^\W_]){_NUMERAL}(?:\s*(?:--?|[–,&])\s*|{conjunction}){_NUMERAL}", text) is not None
