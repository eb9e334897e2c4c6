"""The layout of the American Mathematical Society, as babelbib has it: one sentence, and the work's language."""

from __future__ import annotations

from types import MappingProxyType

from mlbib_core.base.text import NBSP, Text
from mlbib_core.styles.builtin.prose import ProsePrinter
from mlbib_core.wording.entry_kinds import PARTS
from mlbib_core.wording.numbers import page_range
from mlbib_core.wording.punctuation import joined


class AmsPrinter(ProsePrinter):
    """`Ilse Quint, Title, Journal 41 (2001), no. 7, 73–80 (English).`"""

    FONTS = MappingProxyType({"title": "italic", "isbn": "uppercase", "issn": "uppercase"})
    JOURNAL_FONT = ""
    HAS_BABELBIBS_WORDS = True
    SAME_AUTHORS = "———"

    def with_role(self, names: Text, role: Text) -> Text:
        return self.marks.words(names, self.marks.parenthesized(role))

    def headed(self, heading: Text, body: Text) -> Text:
        return self.marks.clauses(heading, body)

    def body(self) -> Text:
        marks = self.marks
        original = (self.original_publication(), self.translation.citation())
        text = marks.clauses(self.description(), *original, *self.standard_numbers(), *self.online())
        note = self.remark("note") if self.kind not in ("contribution", "paper", "unpublished") else ()
        if not text:
            text, note = note, ()
        if text and self.work.states_language:
            text = marks.words(
                text, marks.parenthesized(self.work.mark("langid", (self.language.name_of(self.work.language),)))
            )
        review = self.field("mrnumber")
        return marks.sentences(marks.clauses(text, note, self.remark("addendum")), review and ("MR" + NBSP, *review))

    def description(self) -> Text:
        match self.kind:
            case "article" | "periodical":
                details = self._in_journal()
            case "book" | "excerpt":
                details = self._book_details()
            case "contribution" | "paper":
                details = [*self._in_collection(), self.remark("note"), self.pages()]
            case "proceedings":
                details = [self.event(), *self._series(), self.place(), *self._sponsors(), self.dated()]
            case "thesis" | "report" | "patent":
                details = [*self.issuing(), self.dated(), self.pages()]
            case "unpublished":
                details = [self.remark("note"), *self.circumstances(), self.dated()]
            case _:
                source = (self.whole_title("book"), self.journal(), *self.circumstances(), self.volume())
                details = [*source, self.edition(), self.dated(), self.pages()]
        return self.marks.clauses(self.title(), *details)

    def bare_title(self) -> Text:
        title = self.whole_title(lower=self.kind not in ("legal", "periodical", "standalone"))
        return self.titled("title", title, is_part=self.kind in PARTS)

    def book_title_of_series(self) -> Text:
        return self.field("series")

    def _in_journal(self) -> list[Text]:
        pages = self.marks.clauses(self.field("eid"), page_range(self.field("pages")))
        if parent := self.listed_parent():
            return [self.phrase("in", title=self.parent_citation(parent)), pages]
        year = self.marks.clauses(self.year_alone(), self.state())
        source = self.journal() or (self.publisher() if self.kind == "article" else ())
        volume = joined(" ", (source, self.font("volume", self.number("volume"), "bold")))
        number = self.numbered("number", self.issue())
        return [self.marks.words(volume, self.marks.parenthesized(year)), number, self.whole_title("issue"), pages]

    def _book_details(self) -> list[Text]:
        excerpt = self.chapter_and_pages() if self.kind == "excerpt" else ()
        if parent := self.listed_parent():
            return [self.edition(), excerpt, self.place_in_parent(parent), self.dated()]
        return [self.edition(), *self._series(), excerpt, self.publisher(), self.place(), self.dated()]

    def _in_collection(self) -> list[Text]:
        if parent := self.listed_parent():
            return [self.phrase("in", title=self.parent_citation(parent))]
        marks = self.marks
        editors = self.names(self.work.names("editor")) if self.principal != "editor" else ()
        editors = marks.parenthesized(marks.clauses(editors, self.role("editor")) if editors else ())
        book = self.with_addon(self.titled("", self.whole_title("book")), "book")
        if self.kind == "paper":
            book = marks.words(book, marks.parenthesized(self.place()), editors)
            return [book, self.event(), *self._series(), *self._sponsors(), self.dated()]
        return [
            marks.words(book, editors),
            *self._series(),
            self.publisher(),
            self.place(),
            self.edition(),
            self.dated(),
        ]

    def _series(self) -> list[Text]:
        series, number = self.field("series"), self.numbered("number", self.number("number"))
        volume = self.marks.clauses(self.volume_number(), self.numbered("part", self.number("part")))
        volume = volume or self.volume_count()
        if number or self.work.has("maintitle"):
            return [self.whole_title("main"), volume, series, number]
        return [series, volume]

    def _sponsors(self) -> list[Text]:
        return [self.organization(), self.items("publisher")]
