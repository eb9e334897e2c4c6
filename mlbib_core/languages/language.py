"""One language or dialect: its words, dates, ordinals and conventions."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.marks import within_marks
from mlbib_core.base.text import NBSP, Span, Text, concat, plain
from mlbib_core.languages import cldr, csl_locales
from mlbib_core.languages.casing import Casing
from mlbib_core.languages.catalogue import ROOT
from mlbib_core.languages.dates import Calendar
from mlbib_core.languages.files.reader import Settings, shipped_settings
from mlbib_core.languages.files.schema import OrderDefinition
from mlbib_core.languages.patterns import PART, TERM, fill, first_rule, rewrite, rewritten
from mlbib_core.languages.scripts import RIGHT_TO_LEFT, UPRIGHT
from mlbib_core.languages.vocabulary import SYNONYMS, Forms, pick_form


class Language(Calendar):
    """A language or dialect, which `Languages` makes. `files` are its settings and its ancestors', nearest first."""

    def __init__(
        self,
        name: str,
        lineage: tuple[str, ...],
        script: str,
        files: Sequence[Settings],
        report: Report,
        romanised: bool = False,
    ) -> None:
        self.name = name
        self.tag = lineage[0]
        self.base = lineage[-1]
        self.lineage = lineage
        self.script = script
        self.rtl = script in RIGHT_TO_LEFT
        self.has_italics = script not in UPRIGHT
        self.romanised = romanised  # in Latin letters that are not its own, as `ru-Latn`; its words are then English
        self._word_tags = ("en",) if romanised else lineage
        self._files = (*files, shipped_settings(ROOT))
        self._report = report
        self._forms: dict[str, Forms] = {}
        self._phrases: dict[tuple[str, bool, bool, str, str], list[str]] = {}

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
        self.title_marks: tuple[str, ...] = self.stated("title-marks") or ()  # a book's pair, then an article's
        self.articles: tuple[str, ...] = self.stated("articles") or ()  # which sorting skips at the start of a title

        self._first_day = self.stated("dates.first-day")
        self._days = self.stated("dates.days")

        casing = Casing(self.stated("capitals") or {})
        self.upper = casing.upper
        self.lower = casing.lower
        self.capitalize = casing.capitalize

    def __repr__(self) -> str:
        return f"<Language {self.tag}>"

    def stated(self, key: str) -> Any:
        """The setting in the nearest language file that has it, or None."""
        for file in self._files:
            if key in file:
                return file[key]
        return None

    def layers(self, key: str) -> list[Any]:
        """The setting in each language file that has it, the nearest last."""
        return [file[key] for file in reversed(self._files) if key in file]

    def names_in(self, section: str) -> tuple[str, ...]:
        """The names of the tables in a section such as `orders.`, the nearest file's first."""
        keys = (key for file in self._files for key in file if key.startswith(section))
        return tuple(dict.fromkeys(key.removeprefix(section) for key in keys))

    def for_babelbib(self) -> Language:
        """The language with babelbib's words, where its files have others for general use."""
        return self._with_babelbibs_words

    @cached_property
    def _with_babelbibs_words(self) -> Language:
        if self.stated("babelbib") is None:
            return self
        files = [layer for file in self._files for layer in (file.get("babelbib", {}), file)]
        return Language(self.name, self.lineage, self.script, files, self._report)

    def _values(self, key: str) -> Iterator[Any]:
        yield from reversed(self.layers(key))
        if key == "terms.ampersand":  # a script that has no such sign takes the word
            yield {"long": "&" if self.script == "Latn" else self.term("and")}
        elif key in SYNONYMS:
            yield from self._values(SYNONYMS[key])
        elif key.startswith(("months", "dates")):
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
        return next(filter(None, map(csl_locales.locale_name, self._word_tags)), None)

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

    def has_term(self, name: str) -> bool:
        """Whether a term is known without English standing in."""
        key = f"terms.{name}"
        in_locale = self._own_csl_locale and key in csl_locales.locale_settings(self._own_csl_locale)
        return bool(in_locale) or any("long" in forms for forms in self.layers(key))

    def term(
        self, name: str, *, short: bool = False, plural: bool = False, gender: str = "", dual: bool = False
    ) -> str:
        """The text of one of `vocabulary.TERMS`. `gender` is that of the person whom it denotes."""
        return pick_form(self.forms(f"terms.{name}"), short, plural, gender, dual)

    def phrase(
        self, name: str, *, short: bool = False, plural: bool = False, gender: str = "", **parts: str | Text
    ) -> Text:
        """One of `vocabulary.PHRASES`, with its parts in their places."""
        conjunction = ""
        if name == "and" and self._and_rules:
            conjunction = self.and_before(plain(concat(parts["second"])), short)
        elif name == "edition" and self.stated("raised-endings"):
            parts["ordinal"] = within_marks(concat(parts["ordinal"]), self.raised)
        elif name == "accessed" and self.stated("accessed-date"):
            parts["date"] = within_marks(concat(parts["date"]), lambda date: (self.accessed_date(plain(date)),))
        key = (name, short, plural, gender, conjunction)
        if key not in self._phrases:
            pattern = pick_form(self.forms(f"phrases.{name}"), short, plural, gender)
            pieces = PART.split(pattern.replace("<and>", conjunction) if conjunction else pattern)
            pieces[::2] = [
                TERM.sub(lambda term: self.term(term[1], short=short, plural=plural, gender=gender), literal)
                for literal in pieces[::2]
            ]
            # A term that the user has emptied leaves no space behind.
            pieces[0], pieces[-1] = pieces[0].lstrip(), pieces[-1].rstrip()
            self._phrases[key] = pieces
        text = fill(self._phrases[key], parts, always_tie=short)
        return self._elided(text) if name == "accessed" and self.stated("elisions") else text

    def _elided(self, text: Text) -> Text:
        """A phrase whose words have run together with the date after them, which may be in a mark."""
        typed = plain(text).replace(NBSP, " ")
        for whole, elided in self.stated("elisions").items():
            word, _, number = whole.rpartition(" ")
            if re.search(rf"\b{re.escape(whole)}\b(?![./-]\d)", typed) and isinstance(start := text[0], str):
                article = elided.removesuffix(number)
                return (re.sub(rf"\b{re.escape(word)}\s(?={re.escape(number)}|\Z)", article, start, count=1), *text[1:])
        return text

    @cached_property
    def _and_rules(self) -> Mapping[str, str]:
        """The rules of `and-before`, unless a nearer file has replaced the word that they vary."""
        nearest = next((file for file in self._files if "and-before" in file or "terms.and" in file), {})
        rules: Mapping[str, str] = nearest.get("and-before", {})
        return rules

    def comma_between(self, names: Iterable[str]) -> str:
        """The mark that parts these names: the list's comma, unless a name has it inside, as those in katakana do."""
        is_inside = self.list_comma != self.comma and any(self.list_comma in name for name in names)
        return self.comma if is_inside else self.list_comma

    def and_before(self, following: str, short: bool = False) -> str:
        """The word "and" before a text: Spanish has *e* before the sound *i*. Empty where a comma alone joins names."""
        rule = first_rule(self._and_rules, following.lstrip("[(«“¿¡").lower()[:8])
        return rule[0] if rule else self.term("and", short=short)

    def raised(self, text: str | Text) -> Text:
        """A text of this language's making, with the endings of its ordinals raised where that is the custom."""
        if not (endings := self.stated("raised-endings")):
            return concat(text)
        nodes: list[str | Span] = []
        for node in concat(text):
            if isinstance(node, str):
                pieces = re.split(rf"(?<=\d)({'|'.join(map(re.escape, endings))})\b", node)
                nodes += (Span("superscript", (piece,)) if index % 2 else piece for index, piece in enumerate(pieces))
            else:
                nodes.append(node)
        return concat(*nodes)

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

    def name_of(self, other: Language, form: Literal["plain", "from", "from-short"] = "plain") -> str:
        """What this language calls another. The form `from` is the part `language` of the phrase translated-from."""
        name = self._plain_name(other)
        if form == "plain":
            return name
        rules = self.stated("from-language")
        if rules is None and not self._own_csl_locale and self.stated("phrases.translated-from") is None:
            rules = self._setting("from-language")  # the phrase around it is English too
        words = rewritten(rules or {}, name)
        short = form == "from-short" and (self.stated("language-abbreviations") or {}).get(other.tag.partition("-")[0])
        return f"{words.partition(' ')[0]} {short}" if short else words

    def language_note(self, other: Language) -> str:
        """The note that a work is in another language: "In Russian". Without a rule it is the language's name."""
        return self.capitalize(rewritten(self.stated("in-language") or {}, self._plain_name(other)))

    def _plain_name(self, other: Language) -> str:
        # Dialects go by their language's name, except for those that have a code of their own.
        code = other.tag.partition("-")[0]
        english = other.stated("english-name")
        if self._word_tags[-1] == "en":
            in_cldr = english or cldr.language_name(code, "en")
        else:
            in_cldr = next(filter(None, (cldr.language_name(code, tag) for tag in self.lineage)), None)
        own = other.stated("own-name") if other.base == self.base else None
        name: str = self.stated(f"language-names.{code}") or in_cldr or own or english or other.name
        return name

    def accessed_date(self, date: str) -> str:
        """A date as it stands after "accessed": Latvian puts the month in the locative."""
        return rewritten(self.stated("accessed-date") or {}, date)

    # Orders

    def order(self, name: str = "") -> OrderDefinition | None:
        """The language's order or one of its named variants. A dialect's fields lie over its parent's."""
        stated = self.layers(f"orders.{name}" if name else "order")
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
        return self.names_in("orders.")
