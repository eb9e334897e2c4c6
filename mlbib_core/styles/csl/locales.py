"""A language's terms, date formats and options: the style's own over those of CSL's locale files."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property

from mlbib_core.base.options import Options
from mlbib_core.base.text import plain
from mlbib_core.languages import Language
from mlbib_core.languages.csl_locales import locale_file, locale_name
from mlbib_core.languages.scripts import ruling_script
from mlbib_core.languages.vocabulary import TERMS
from mlbib_core.styles.csl.loading.source import StyleElement, read_xml
from mlbib_core.styles.csl.output.tokens import Tokens, literal
from mlbib_core.styles.csl.phrasing.own_words import WORD
from mlbib_core.styles.csl.stand_ins import CREDITS, SHARED_TERMS, Terms, Words, correction, for_untranslated

_FALLBACKS = {
    "verb-short": ("verb-short", "verb", "long"),
    "symbol": ("symbol", "short", "long"),
    "verb": ("verb", "long"),
    "short": ("short", "long"),
}
_QUOTES = ("open-quote", "close-quote", "open-inner-quote", "close-inner-quote")
_LOCATORS = (  # those that pandoc recognises
    "book", "chapter", "column", "figure", "folio", "issue", "line", "note", "opus", "page", "paragraph", "part",
    "section", "sub-verbo", "verse", "volume", "number",
)  # fmt: skip
_RENAMED = {"sub verbo": "sub-verbo", "editor-translator": "editortranslator"}

# The terms that a language file has as the words before a phrase's part.
_IN_PHRASES = (
    *((role, form, phrase, "names") for role, phrase in CREDITS.items() for form in ("verb", "verb-short")),
    ("accessed", "long", "accessed", "date"),
)


class _LocaleLayer:
    """What one <locale> element defines."""

    def __init__(self, element: StyleElement | None = None) -> None:
        self.terms: dict[tuple[str, str], tuple[str, str]] = {}  # by name and form: singular and plural
        self.genders: dict[str, str] = {}
        self.ordinals: dict[tuple[str, str], tuple[str, str]] = {}  # by name and gender: text and match
        self.dates: dict[str, StyleElement] = {}
        self.options: dict[str, str] = {}
        if element:
            self.dates = {date.get("form"): date for date in element.find_all("date")}
            for options in element.find_all("style-options"):
                self.options |= options.attributes
            for term in element.find_all("terms", "term"):
                self._add(term)

    def _add(self, term: StyleElement) -> None:
        name = _RENAMED.get(term.get("name"), term.get("name"))
        forms = [child.text for child in term.children] or [term.text if term.text.strip("\n\t ") else ""]
        if "ordinal" in name:
            self.ordinals[name, term.get("gender-form")] = (forms[0], term.get("match"))
        self.terms[name, term.get("form", "long")] = (forms[0], forms[-1])
        if gender := term.get("gender"):
            self.genders[name] = gender


@cache
def _shipped(name: str) -> _LocaleLayer:
    return _LocaleLayer(read_xml(locale_file(name)))


def _from_language(language: Language, names: Iterable[str]) -> _LocaleLayer:
    """Some of mlbib's terms, under CSL's names."""
    layer = _LocaleLayer()
    for name in names:
        for form in ("long", "short"):
            single, plural = (language.term(name, short=form == "short", plural=flag) for flag in (False, True))
            layer.terms[SHARED_TERMS[name], form] = (single, plural)
    return layer


def _from_language_file(language: Language) -> _LocaleLayer:
    """What stands in for a locale that CSL lacks."""
    layer = _from_language(language, (name for name in SHARED_TERMS if language.stated(f"terms.{name}")))
    for number in range(1, 13):
        for form in ("long", "short"):
            month = language.month(number, short=form == "short")
            layer.terms[f"month-{number:02}", form] = (month, month)
    for term, form, phrase, part in _IN_PHRASES:
        before = plain(language.phrase(phrase, short=form.endswith("short"), **{part: "|"})).removesuffix(" |")  # type: ignore[arg-type]
        if language.stated(f"phrases.{phrase}") and "|" not in before:
            layer.terms[term, form] = (before, before)
    layer.terms.update(((name, "long"), (mark, mark)) for name, mark in zip(_QUOTES, language.quotes, strict=True))
    return layer


class Locale:
    """The locale of `dialect`, for text in `language`.

    `own` are a style's <locale> elements, and `overridden` the terms that the option `terms` gives the language.
    """

    def __init__(
        self,
        language: Language,
        dialect: Language,
        own: Sequence[StyleElement],
        options: Options,
        overridden: Iterable[str] = (),
    ) -> None:
        self.options = options
        self.language = language
        self.usual = self  # the locale that places punctuation and formats page ranges
        name = dialect.csl_locale
        self._has_file = name != "en-US" or language.base == "en"
        nearest = name if self._has_file else dialect.tag
        tags = dict.fromkeys([dialect.tag, nearest, *dialect.lineage, nearest.partition("-")[0], ""])
        files = dict.fromkeys([name, locale_name(name.partition("-")[0]) or name, "en-US"])
        layers = [
            _from_language(language, (term for term in overridden if term in SHARED_TERMS)),
            *(_LocaleLayer(element) for tag in tags for element in reversed(own) if element.get("lang") == tag),
        ]
        self._own_terms = {name for layer in layers for name, _ in layer.terms}
        self._own_forms = {key for layer in layers for key in layer.terms}
        self.is_mended = self._has_file and language.base != "en" and not options.compatibility.keeps_csl_locales
        self._files = [_shipped(each).terms for each in reversed(files) if each != "en-US" or language.base == "en"]
        # What a <locale> with no `xml:lang` defines is in the style's language, whatever the reference's.
        universal = [_LocaleLayer(element) for element in own if not element.get("lang")]
        self._specific = layers[: len(layers) - len(universal)]
        self.universal_terms = {name for layer in universal for name, _ in layer.terms}
        self.universal_terms -= {name for layer in self._specific for name, _ in layer.terms}
        self.universal_dates = {form: date for layer in universal for form, date in layer.dates.items()}
        self.has_counters = any("%s" in forms[0] for layer in layers for forms in layer.terms.values())
        if not self._has_file:
            layers.append(_from_language_file(language))
        self._own_layers = layers[:]
        layers += map(_shipped, files)
        self._layers = layers
        merged = _LocaleLayer()
        for layer in reversed(layers):
            merged.terms |= layer.terms
            merged.genders |= layer.genders
            merged.dates |= layer.dates
        self._terms = merged.terms
        self._genders = merged.genders
        self.dates = merged.dates
        self._tokens: dict[tuple[str, str, bool], Tokens] = {}
        self.punctuation_in_quote = self._option("punctuation-in-quote")
        self.ordinal_first_day_only = self._option("limit-day-ordinals-to-day-1")
        self.quotes = tuple(self.text(name) for name in _QUOTES)

    def _option(self, name: str) -> bool:
        layers = self._layers if self._has_file else self._layers[:-1]
        return next((layer.options[name] for layer in layers if name in layer.options), "") == "true"

    def text(self, name: str, form: str = "long", plural: bool = False) -> str:
        name = _RENAMED.get(name, name)
        for candidate in _FALLBACKS.get(form, ("long",)):
            if found := (self.is_mended and self._stand_in(name, candidate)) or self._terms.get((name, candidate)):
                return found[plural]
        return ""

    def _stand_in(self, name: str, form: str) -> Words | None:
        if (name, form) in self._own_forms or name.startswith(("month", "open-", "close-")):
            return None
        english = _shipped("en-US").terms
        return correction(self.language, name, form) or for_untranslated(
            self.language, name, form, self._shipped_terms, english
        )

    @cached_property
    def _shipped_terms(self) -> Terms:
        """Those of its files, without the English ones that fill their gaps."""
        return {key: words for terms in self._files for key, words in terms.items()}

    def is_the_styles(self, term: str) -> bool:
        """Whether the style or the user has given the words for a term."""
        return term in self._own_terms

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        """The words of its terms, in small letters."""
        layers = (self._shipped_terms, *(layer.terms for layer in self._specific))
        terms = (_shipped("en-US").terms,) if self.language.romanised else layers
        texts = {text for each in terms for forms in each.values() for text in forms}
        if self.language.base != "en" and not self.language.romanised:  # locales leave phrases such as `review of`
            texts -= {text for forms in _shipped("en-US").terms.values() for text in forms if " " in text}
        words = WORD.findall(" ".join(texts).lower())
        return frozenset(word for word in words if self.language.script == "Latn" or not word.isascii())

    def ampersand(self, name: str) -> str:
        """What a style's `&` prints before a name. Beside a script that has no such sign it is the word."""
        if ("and", "symbol") in self._own_forms:
            return self.text("and", "symbol")
        language = self.language
        if language.stated("terms.ampersand"):
            return language.term("ampersand")
        is_word = self.is_mended and language.script != "Latn" and ruling_script(name, "Latn")
        return self.and_before(name) if is_word else "&"

    def term(self, name: str, form: str = "long", plural: bool = False) -> Tokens:
        key = (name, form, plural)
        if key not in self._tokens:
            self._tokens[key] = literal(self.text(name, form, plural))
        return self._tokens[key]

    def and_before(self, name: str) -> str:
        """The word `and` as it is spelt before a name: Spanish has `e` before the sound i, and Japanese no word."""
        term, language = self.text("and"), self.language
        if language.base == "en" or not (language.stated("terms.and") or language.stated("phrases.and")):
            return term
        if not language.space and "and" not in self._own_terms and not self.options.compatibility.keeps_csl_locales:
            return language.and_before(name) and term
        return language.and_before(name) if language.space and term == language.term("and") else term

    @cached_property
    def and_attaches(self) -> bool:
        """Whether `and` is written in one word with the next, as in Arabic and Hebrew."""
        language = self.language
        if language.script == "Latn" or not language.stated("phrases.and"):
            return False
        return plain(language.phrase("and", first="<", second=">")).endswith(self.text("and") + ">")

    @cached_property
    def after_names(self) -> dict[str, str]:
        """By role, the word that the language puts right after the names, as in `浜田澪編`."""
        if not self.is_mended or self.language.script == "Latn":
            return {}
        credits = CREDITS | {"contributor": "with"}
        phrases = {role: plain(self.language.phrase(phrase, names="|")) for role, phrase in credits.items()}
        return {role: words[1:] for role, words in phrases.items() if words[0] == "|" and role not in self._own_terms}

    def month(self, number: int, form: str, *, genitive: bool) -> str:
        """A month's name as it stands alone, or in a full date. CSL's locales have only one of the two cases."""
        name, language = f"month-{number:02}", self.language
        term = self.text(name, form)
        if language.base == "en" or name in self._own_terms:
            return term
        cases = [language.month(number, short=form == "short", genitive=case) for case in (False, True)]
        # Where the two differ by a preposition, as in Catalan, the style or the locale supplies that.
        if cases[0].lower() == cases[1].lower() or not cases[1].rstrip(".").isalpha():
            return term
        if not genitive and term.lower() != cases[1].lower():
            return term
        return language.capitalize(cases[genitive]) if term[:1].isupper() else cases[genitive]

    def locator_words(self) -> dict[str, str]:
        """The label for each form of a locator's term. As in pandoc, a style's word does not hide the locale's."""
        files = self._layers[len(self._own_layers) : None if self.language.base == "en" else -1]
        terms = [*{key: words for layer in reversed(files) for key, words in layer.terms.items()}.items()]
        terms += (term for layer in reversed(self._own_layers) for term in layer.terms.items())
        return {word.lower(): key[0] for key, words in terms if key[0] in _LOCATORS for word in words if word}

    def ordinal(self, number: int, noun: str, *, long: bool = False) -> str:
        """`2nd` or `second`, in the gender of the term `noun`."""
        genders = (self._genders.get(noun, ""), "", "masculine")
        if self._ordinals is None:
            return self.language.ordinal(number)
        if (
            self.is_mended
            and not long
            and self.language.stated("csl.own-ordinals")
            and "ordinal" not in self._own_terms
        ):
            return self.language.ordinal(number, term=noun if noun in TERMS else "")
        if long and 0 < number <= 10:
            name = f"long-ordinal-{number:02}"
            for layer in self._layers:
                if word := next(filter(None, (layer.ordinals.get((name, gender)) for gender in genders)), None):
                    return word[0]
        suffix = _ordinal_suffix(self._ordinals, number, genders)
        # Some locales have English endings, and the Hebrew one has whole ordinals where endings belong.
        is_english = suffix in ("st", "nd", "rd", "th") and self.language.base != "en" and not self.language.romanised
        if (is_english and self.language.stated("ordinals")) or any(map(str.isdigit, suffix)):
            return self.language.ordinal(number, term=noun if noun in TERMS else "")
        return f"{number}{suffix}"

    @cached_property
    def _ordinals(self) -> dict[tuple[str, str], tuple[str, str]] | None:
        """The ordinal suffixes. They come as a set: a layer that defines one replaces all."""
        layers = self._layers if self._has_file else self._layers[:-1]
        return next((layer.ordinals for layer in layers if any(key[0][0] == "o" for key in layer.ordinals)), None)


def _ordinal_suffix(ordinals: dict[tuple[str, str], tuple[str, str]], number: int, genders: Sequence[str]) -> str:
    last_two, last = number % 100, number % 10
    if ("ordinal-04", "") in ordinals and not any(name == "ordinal" for name, _ in ordinals):  # CSL 1.0's scheme
        index = last if 0 < last < 4 and not 10 < last_two < 14 else 4
        return ordinals.get((f"ordinal-0{index}", ""), ("",))[0]
    for digits in (last_two, last):
        for gender in genders[:2]:
            if found := ordinals.get((f"ordinal-{digits:02}", gender)):
                compared = {"whole-number": number, "last-two-digits": last_two}.get(found[1], digits)
                if compared == digits:
                    return found[0]
    return next((ordinals["ordinal", gender][0] for gender in genders if ("ordinal", gender) in ordinals), "")
