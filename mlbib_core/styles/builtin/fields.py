"""A work's fields and its language's words, each ready to print in a style's fonts and letter case."""

from __future__ import annotations

from collections.abc import Mapping
from typing import ClassVar

from mlbib_core.base.marks import YEAR
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Kind, Span, Text, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.schema import SYNONYMS
from mlbib_core.model.work import Work
from mlbib_core.styles.protocol import Job
from mlbib_core.wording.biblatex import field_meaning, list_text, location_is_venue
from mlbib_core.wording.dates import date_in_words, year_alone
from mlbib_core.wording.entry_kinds import kind_of
from mlbib_core.wording.letter_case import title_in_sentence_case, uppercase
from mlbib_core.wording.numbers import has_own_label
from mlbib_core.wording.punctuation import Phrase, Punctuation, tidied
from mlbib_core.wording.titles import whole_title, with_addon

_FONT_KINDS: dict[str, Kind] = {"italic": "italic", "bold": "bold", "smallcaps": "smallcaps", "monospace": "monospace"}


class ShortForms(NamedTuple):
    """What a style abbreviates. The styles of one layout differ in this."""

    initials: bool = False
    months: bool = False
    terms: bool = False
    name_limit: int = 0  # more names than this shrink to `et al.`; 0 sets no limit


class FieldPrinter:
    """Prints single fields and terms of one work for one style."""

    FONTS: ClassVar[Mapping[str, str]] = {}  # the style's own, by element
    HAS_BABELBIBS_WORDS = False  # such as `Diplomarbeit` for a master's thesis

    def __init__(self, work: Work, job: Job, short: ShortForms) -> None:
        if "location" in work.fields and "address" in work.fields and location_is_venue(work):
            work = work.with_fields({"location": None})
        if self.HAS_BABELBIBS_WORDS:
            work = work.seen_in(work.reference_language.for_babelbib())
        self.work = work
        self.job = job
        self.short = short
        self.kind = kind_of(work)
        self.language = work.reference_language
        marks = self.punctuation(self.language)
        self.marks = marks._replace(marks_blocks=True) if job.options.raw_tex else marks

    def punctuation(self, language: Language) -> Punctuation:
        return Punctuation.of(language)

    def field(self, name: str) -> Text:
        present = self.work.fields  # most fields that a layout asks for are absent, so that case is the quick one
        return tidied(self.work.text(name)) if name in present or SYNONYMS.get(name) in present else ()

    def number(self, name: str) -> Text:
        """A volume, chapter or the like, without the period of `3.`: the language knows whether it takes one."""
        if name not in self.work.fields:
            return ()
        typed = plain(text := tidied(self.work.text(name)))
        return self.work.mark(name, (typed[:-1],)) if typed.endswith(".") and typed[:-1].isdigit() else text

    def keyed(self, name: str) -> Text:
        """A field that holds either its own words or one of biblatex's keys, such as `inpress`."""
        if name not in self.work.fields:
            return ()
        meaning = field_meaning(self.work, name, short=self.short.terms)
        return Phrase(self.work.mark(name, (meaning,))) if meaning else self.field(name)

    def items(self, name: str, separator: str = "") -> Text:
        """A field that may be one of biblatex's lists, joined by the separator or else by `and`."""
        return list_text(self.work, name, separator, self.etal()) if self.work.has(name) else ()

    def year_alone(self, *, short: bool = False) -> Text:
        return self.work.mark("date", date_in_words(year_alone(self.work.date()), self.language, short=short), YEAR)

    def etal(self) -> Text:
        return self.font("etal", (self.language.term("etal"),))

    def term(self, name: str, *, plural: bool = False, gender: str = "") -> Text:
        return Phrase((self.language.term(name, short=self.short.terms, plural=plural, gender=gender),))

    def phrase(self, name: str, *, plural: bool = False, gender: str = "", **parts: Text) -> Text:
        """A phrase, or nothing if one of its parts is missing."""
        if not all(parts.values()):
            return ()
        return Phrase(self.language.phrase(name, short=self.short.terms, plural=plural, gender=gender, **parts))

    def numbered(self, name: str, number: Text, *, plural: bool = False) -> Text:
        """A phrase such as `volume 2`, unless the number is typed with its own word."""
        return number if not number or has_own_label(number) else self.phrase(name, plural=plural, number=number)

    def font(self, element: str, text: Text, default: str = "") -> Text:
        font = self.job.options.fonts.get(element) or default or self.FONTS.get(element)
        if not font or not text:
            return text
        if font == "uppercase":
            return uppercase(text, self.language, self.job.languages)
        return wrap(_FONT_KINDS[font], text) if font in _FONT_KINDS else text

    def lowered(self, text: Text, *, opening: bool = True, field: str = "title") -> Text:
        """A field's text in sentence case, if its language and the options allow. CSL data is in that case already."""
        work = self.work
        if not text or self.job.options.title_case == "keep" or work.sentence_cased:
            return text
        lowered = title_in_sentence_case(text, self.language, self.job.languages, opening=opening)
        # A guess takes time, so it is made only where it matters. It says nothing of a term.
        looks_foreign = (
            lowered != text
            and not isinstance(text, Phrase)
            and work.language_of(field).changes_case
            and work.keeps_case(field)
        )
        return text if looks_foreign else lowered

    def whole_title(self, prefix: str = "", *, lower: bool = False) -> Text:
        """The title with its subtitle. `prefix` is `book`, `main`, `journal` or `issue` for those that hold a work."""
        read = self._in_sentence_case if lower else self.field
        if prefix + "subtitle" not in self.work.fields:
            return read(prefix + "title")
        return whole_title(self.work, prefix, read, self.punctuation(self.work.language_of(prefix + "title")))

    def _in_sentence_case(self, name: str) -> Text:
        return self.lowered(self.field(name), field=name)

    def with_addon(self, title: Text, prefix: str = "") -> Text:
        if prefix + "titleaddon" not in self.work.fields:
            return title
        return with_addon(title, self.field(prefix + "titleaddon"), self.language, as_clause=True)

    def left_to_right(self, text: Text) -> Text:
        """Addresses and ISBNs, which would fall apart in a reference that runs from the right."""
        return wrap("lang", text, "en") if self.language.rtl else text

    def listed(self, other: Work | None) -> Text:
        """A citation of another work, if that is in the list."""
        return (Span("cite", (), other.key),) if other and other.key in self.job.works else ()
