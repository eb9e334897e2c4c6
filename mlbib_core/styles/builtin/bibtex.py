"""The layout of BibTeX's standard styles, extended to biblatex's types and fields."""

from __future__ import annotations

from mlbib_core.base.text import Text
from mlbib_core.styles.builtin.prose import ProsePrinter
from mlbib_core.wording.entry_kinds import PARTS

_WHOLE_WORKS = ("book", "booklet", "manual", "proceedings", "report", "thesis")


class BibtexPrinter(ProsePrinter):
    """`Ilse Quint. Title. Publisher, 2001.`"""

    def body(self) -> Text:
        if not self.work.original:
            return self.marks.blocks(self.description(), *self.closing())
        description = self.marks.clauses(self.description(), self.original_publication("italic"))
        return self.marks.blocks(description, self.translation.citation(), *self.closing())

    def closing(self) -> list[Text]:
        """The sentences after the description."""
        return [self.extent_of_whole(), self.note(), *self.standard_numbers(), *self.online(), self.remark("addendum")]

    def extent_of_whole(self) -> Text:
        return self.extent() if self.kind in _WHOLE_WORKS else ()

    def note(self) -> Text:
        return self.remark("note") if self.kind != "unpublished" else ()

    def description(self) -> Text:
        match self.kind:
            case "article":
                return self._article()
            case "periodical":
                return self._periodical()
            case "book" | "excerpt":
                return self._book()
            case "contribution" | "paper":
                return self._part()
            case "proceedings":
                title = self.marks.clauses(self.title(), self.event(), self.volume(), self.series())
                return self._with_conference_imprint(title)
            case "thesis" | "report" | "patent":
                return self.marks.blocks(self.title(), self.marks.clauses(*self.issuing(), self.dated()))
            case "unpublished":
                details = self.marks.clauses(self.remark("note"), *self.circumstances(), self.dated())
                return self.marks.blocks(self.title(), details)
            case _:
                return self._other()

    # The kinds of work

    def _article(self) -> Text:
        if parent := self.listed_parent():
            source = self.marks.clauses(self.phrase("in", title=self.parent_citation(parent)), self.pages())
        else:
            source = self.marks.clauses(self.journal() or self.publisher(), *self.place_in_journal(), self.dated())
        return self.marks.blocks(self.title(), source)

    def _periodical(self) -> Text:
        imprint = self.marks.clauses(self.items("publisher"), self.place())
        issue = self.marks.clauses(self.with_journal_series(self.title()), *self.place_in_journal())
        return self._dated_sentences(issue, imprint)

    def _book(self) -> Text:
        marks = self.marks
        excerpt = self.chapter_and_pages() if self.kind == "excerpt" else ()
        if parent := self.listed_parent():
            whole = marks.clauses(self.place_in_parent(parent), self.edition(), self.dated())
            return marks.blocks(marks.clauses(self.title(), excerpt), whole)
        title = self.title(self.volume())
        return marks.blocks(marks.clauses(title, excerpt), marks.sentences(self.series(), self._imprint()))

    def _part(self) -> Text:
        marks = self.marks
        if parent := self.listed_parent():
            volume = self.volume_number() if self.work.owns("volume") else ()
            source = marks.clauses(self.phrase("in", title=self.parent_citation(parent)), volume)
            return marks.blocks(self.title(), marks.clauses(source, self.chapter_and_pages()))
        source = marks.clauses(self._in_book(), self.event(), self.volume(), self.series(), self.chapter_and_pages())
        if self.kind == "paper":
            return marks.blocks(self.title(), self._with_conference_imprint(source))
        return self._with_imprint(marks.blocks(self.title(), source))

    def _other(self) -> Text:
        series = () if self.work.has("volume") or self.work.has("journal") else self.field("series")
        source = (self._in_book(), self.journal(), series)
        details = self.marks.clauses(*source, *self.circumstances(), self.volume(), self.edition())
        if not details and self.kind in ("misc", "booklet", "manual"):
            return self.marks.clauses(self.title(), self.dated())
        if self.kind == "manual" and details == self.edition():
            return self.marks.clauses(self.title(), details, self.dated())
        pages = self.pages() if self.work.has("journal") or self.work.has("booktitle") else ()
        return self._dated_sentences(self.title(), self.marks.clauses(details, pages))

    def _dated_sentences(self, first: Text, second: Text) -> Text:
        if not second:
            return self.marks.clauses(first, self.dated())
        return self.marks.sentences(
            first,
            self.marks.clauses(second, self.dated()),
            as_blocks=self.marks.marks_blocks and self.kind not in PARTS,
        )

    def _imprint(self) -> Text:
        imprint = self.marks.clauses(self.publisher(), self.place(), self.edition(), self.dated())
        return self.marks.sentences(imprint, self.copy()) if "library" in self.work.fields else imprint

    def _with_imprint(self, source: Text) -> Text:
        return self._dated_sentences(source, self.marks.clauses(self.publisher(), self.place(), self.edition()))

    def _with_conference_imprint(self, source: Text) -> Text:
        """BibTeX's `address` is where the conference met, so it comes before the publisher, with the date."""
        marks = self.marks
        sponsors = marks.clauses(self.organization(), self.items("publisher"))
        if "address" in self.work.fields:
            return marks.sentences(marks.clauses(source, self.edition(), self.place(), self.dated()), sponsors)
        return self._dated_sentences(source, marks.clauses(sponsors, self.place(), self.edition()))

    def _in_book(self) -> Text:
        title = self.book_title()
        if not title or (self.kind not in PARTS and self.work.same("booktitle", "title")):
            return self.editors() if self.kind in PARTS else ()
        if self.kind not in PARTS:
            return self.phrase("in", title=title)
        if self.work.has("bookauthor") and not self.work.same("bookauthor", "author"):
            book = self.after_names(self.book_names("bookauthor"), title)
            return self.marks.clauses(self.phrase("in", title=book), self.editors())
        editors = self.book_names("editor") if self.principal != "editor" else ()
        editors = self.with_role(editors, self.role("editor")) if editors else ()
        return self.phrase("in", title=self.after_names(editors, title))

    def book_names(self, field: str) -> Text:
        return self.names(self.work.names(field))

    def after_names(self, names: Text, title: Text) -> Text:
        return self.marks.clauses(names, title)
