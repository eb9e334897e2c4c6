"""One language or dialect: its words, dates, ordinals and conventions."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, Literal

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import Text
from mlbib_core.languages import cldr, csl_locales
from mlbib_core.languages.casing import Casing
from mlbib_core.languages.catalogue import ROOT
from mlbib_core.languages.dates import Calendar
from mlbib_core.languages.files import Settings, shipped_settings
from mlbib_core.languages.patterns import PART, TERM, fill, first_rule, rewrite
from mlbib_core.languages.schema import OrderDefinition
from mlbib_core.languages.scripts import RIGHT_TO_LEFT
from mlbib_core.languages.vocabulary import Forms, pick_form


class Language(Calendar):
    """A language or dialect, which `Languages` makes. `files` are its settings and its ancestors', nearest first."""

    def __init__(
        self, name: str, lineage: tuple[str, ...], script: str, files: Sequence[Settings], report: Report
    ) -> None:
        self.name = name
        self.tag = lineage[0]
        self.base = lineage[-1]
        self.lineage = lineage
        self.script = script
        self.rtl = script in RIGHT_TO_LEFT
        self._files = (*files, shipped_settings(ROOT))
        self._report = report
        self._forms: dict[str, Forms] = {}
        self._phrases: dict[tuple[str, bool, bool, str], list[str]] = {}

        self.changes_case: bool = self.stated("changes-case")
        self.family_first: bool = self.stated("family-first")
        self.serial_comma: bool = self.stated("serial-comma")
        # The marks come without the space after them, which is `space`: none in Chinese and Japanese.
        self.comma: str = self.stated("punctuation.comma")
        self.list_comma: str = self.stated("punctuation.list-comma") or self.comma
        self.semicolon: str = self.stated("punctuation.semicolon")
        self.colon: str = self.stated("punctuation.colon")
        self.period: str = self.stated("punctuation.period")
        self.space: str = self.stated("punctuation.space")
        self.parentheses: tuple[str, str] = self.stated("punctuation.parentheses")
        self.articles: tuple[str, ...] = self.stated("articles") or ()  # which sorting skips at the start of a title

        self._first_day = self.stated("dates.first-day")

        casing = Casing(self.stated("capitals") or {})
        self.upper = casing.upper
        self.lower = casing.lower
        self.capitalize = casing.capitalize

    def __repr__(self) -> str:
        return f"<Language {self.tag}>"

    def stated(self, key: str) -> Any:
        """The setting in the nearest language file that has it, or None."""
        return next((file[key] for file in self._files if key in file), None)

    def _values(self, key: str) -> Iterator[Any]:
        yield from (file[key] for file in self._files if key in file)
        if key.startswith(("months", "dates")):
            settings = cldr.locale_settings(self.tag) or cldr.locale_settings(self.base)
            if key in settings:
                yield settings[key]
        elif self._own_csl_locale and key in (settings := csl_locales.locale_settings(self._own_csl_locale)):
            yield settings[key]
        self._warn_of_english(key)
        yield shipped_settings("en")[key]

    def _warn_of_english(self, key: str) -> None:
        """Warns once for each gap in a language that has terms, and once in all for a language that has none."""
        has_terms = self._own_csl_locale or any(each.startswith("terms.") for file in self._files for each in file)
        missing = f"'{key}'" if has_terms else "terms"
        self._report.warn(
            "english-fallback",
            f"{self.name} has no {missing}, so English stands in; the option language-files can fill the gap",
            once=f"{self.base} {missing}",
        )

    def _setting(self, key: str) -> Any:
        return next(self._values(key))

    @cached_property
    def _own_csl_locale(self) -> str | None:
        return next(filter(None, map(csl_locales.locale_name, self.lineage)), None)

    @property
    def csl_locale(self) -> str:
        return self._own_csl_locale or "en-US"

    @cached_property
    def quotes(self) -> tuple[str, str, str, str]:
        """The opening and closing marks of a quotation, then those of one inside it."""
        # English marks misspell no word, so they stand in without a warning.
        known = self.stated("quotes") or self._own_csl_locale
        marks: tuple[str, str, str, str] = self._setting("quotes") if known else shipped_settings("en")["quotes"]
        return marks

    def required_fields(self, entry_type: str) -> tuple[tuple[str, ...], ...]:
        """What an entry of this type must have: one field of each group."""
        return self.stated(f"required.{entry_type}") or ()

    def initial(self, word: str) -> str:
        """The first letter of a name, which may be a digraph or bear combining marks."""
        for digraph in self.stated("initials") or ():
            if word[: len(digraph)].lower() == digraph:
                return word[: len(digraph)]
        end = 1
        while end < len(word) and unicodedata.category(word[end]).startswith("M"):
            end += 1
        return word[:end]

    # Terms and phrases

    def forms(self, key: str) -> Forms:
        """All forms of `terms.NAME` or `phrases.NAME`. A source without the long form amends the next one."""
        if key not in self._forms:
            found: dict[str, str] = {}
            for forms in self._values(key):
                found = {**forms, **found}
                if "long" in found:
                    break
            self._forms[key] = found
        return self._forms[key]

    def term(self, name: str, *, short: bool = False, plural: bool = False, gender: str = "") -> str:
        """The text of one of `vocabulary.TERMS`. `gender` is that of the person whom it denotes."""
        return pick_form(self.forms(f"terms.{name}"), short, plural, gender)

    def phrase(
        self, name: str, *, short: bool = False, plural: bool = False, gender: str = "", **parts: str | Text
    ) -> Text:
        """One of `vocabulary.PHRASES`, with its parts in their places."""
        key = (name, short, plural, gender)
        if key not in self._phrases:
            pieces = PART.split(pick_form(self.forms(f"phrases.{name}"), short, plural, gender))
            pieces[::2] = [
                TERM.sub(lambda term: self.term(term[1], short=short, plural=plural, gender=gender), literal)
                for literal in pieces[::2]
            ]
            # A term that the user has emptied leaves no space behind.
            pieces[0], pieces[-1] = pieces[0].lstrip(), pieces[-1].rstrip()
            self._phrases[key] = pieces
        return fill(self._phrases[key], parts, always_tie=short)

    def ordinal(self, number: int, *, term: str = "") -> str:
        """An ordinal in figures, which agrees with the term that it counts."""
        rule = first_rule(self._setting("ordinals"), str(number))
        if rule is None:
            return str(number)
        by_gender, stem = rule
        result = by_gender.get(self._gender(term) if term else "m") or next(iter(by_gender.values()))
        return rewrite(result, str(number), stem)

    def _gender(self, term: str) -> str:
        """A term's grammatical gender. A term that was replaced without one keeps the one it had."""
        key = f"terms.{term}"
        stated = (file[key]["gender"] for file in self._files if "gender" in file.get(key, ()))
        return next(stated, None) or self.forms(key).get("gender", "m")

    def name_of(self, other: Language, form: Literal["plain", "from"] = "plain") -> str:
        """What this language calls another. The form `from` is the part `language` of the phrase translated-from."""
        name = self._plain_name(other)
        if form == "plain":
            return name
        rules = self.stated("from-language")
        if rules is None and not self._own_csl_locale and self.stated("phrases.translated-from") is None:
            rules = self._setting("from-language")  # the phrase around it is English too
        rule = first_rule(rules or {}, name)
        return rewrite(rule[0], name, rule[1]) if rule else name

    def _plain_name(self, other: Language) -> str:
        # Dialects go by their language's name, except for those that have a code of their own.
        code = other.tag.partition("-")[0]
        english = other.stated("english-name")
        if self.base == "en":
            in_cldr = english or cldr.language_name(code, "en")
        else:
            in_cldr = next(filter(None, (cldr.language_name(code, tag) for tag in self.lineage)), None)
        own = other.stated("own-name") if other.base == self.base else None
        name: str = self.stated(f"language-names.{code}") or in_cldr or own or english or other.name
        return name

    # Orders

    def order(self, name: str = "") -> OrderDefinition | None:
        """The language's order or one of its named variants. A dialect's fields lie over its parent's."""
        key = f"orders.{name}" if name else "order"
        stated = [file[key] for file in reversed(self._files) if key in file]
        fields: dict[str, Any] = {}
        for layer in stated:
            exceptions = (*fields.get("exceptions", ()), *layer.get("exceptions", ()))
            # Readings belong to one ICU order, so a dialect with another does not inherit them.
            surnames = {**({} if "icu" in layer else fields.get("surnames", {})), **layer.get("surnames", {})}
            fields = {**fields, **layer, "exceptions": exceptions, "surnames": surnames}
        return OrderDefinition(**fields) if stated else None

    @property
    def order_names(self) -> tuple[str, ...]:
        """Its named variants, the nearest dialect's first."""
        keys = (key for file in self._files for key in file if key.startswith("orders."))
        return tuple(dict.fromkeys(key.removeprefix("orders.") for key in keys))
