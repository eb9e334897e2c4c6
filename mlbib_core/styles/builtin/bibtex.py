"""The layout of BibTeX's standard styles, extended to biblatex's types and fields."""

from __future__ import annotations

from mlbib_core.model.name import Name, NameList
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.printer import Printer
from mlbib_core.styles.builtin.punctuation import Phrase, joined, tied
from mlbib_core.styles.citing import enumerated
from mlbib_core.styles.entry_kinds import PARTS
from mlbib_core.styles.numbers import page_range
from mlbib_core.text import Text, plain

_ITALIC_TITLES = frozenset({"book", "excerpt", "manual", "proceedings", "periodical", "standalone"})
_DOCTORAL = ("phdthesis", "candthesis")


class BibtexPrinter(Printer):
    """`Ivor Quill. Title. Publisher, 2001.`"""

    JOURNAL_FONT = "italic"
    SPELLS_EDITIONS = True

    def heading(self) -> Text:
        if self.principal:
            names = self.names(self.work.names(self.principal), leading=True)
            return self.with_role(names, self.role("editor")) if self.principal == "editor" else names
        if not self.is_headed_by_organization():
            return ()
        return self.marks.clauses(self.items("organization"), self.place() if self.kind == "manual" else ())

    def is_headed_by_organization(self) -> bool:
        return not self.principal and self.kind in ("manual", "proceedings") and self.work.has("organization")

    def with_role(self, names: Text, role: Text) -> Text:
        return self.marks.clauses(names, role)

    def body(self) -> Text:
        description = self.marks.clauses(self.description(), self.translation.provenance("italic"))
        return self.marks.sentences(description, *self.closing())

    def closing(self) -> list[Text]:
        """The sentences after the description."""
        numbers = (self.standard_number("isbn"), self.standard_number("issn"))
        return [self.note(), *numbers, *self.online(), self.remark("addendum")]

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
                return self.marks.sentences(self.title(), self.marks.clauses(*self.issuing(), self.dated()))
            case "unpublished":
                details = self.marks.clauses(self.remark("note"), *self.circumstances(), self.dated())
                return self.marks.sentences(self.title(), details)
            case _:
                return self._other()

    # The kinds of work

    def _article(self) -> Text:
        if parent := self.listed_parent():
            source = self.marks.clauses(self.phrase("in", title=self.parent_citation(parent)), self.pages())
        else:
            source = self.marks.clauses(self.journal(), *self.place_in_journal(), self.dated())
        return self.marks.sentences(self.title(), source)

    def _periodical(self) -> Text:
        imprint = self.marks.clauses(self.items("publisher"), self.place())
        issue = self.marks.clauses(self.with_journal_series(self.title()), *self.place_in_journal())
        return self._dated_sentences(issue, imprint)

    def _book(self) -> Text:
        marks = self.marks
        excerpt = self.chapter_and_pages() if self.kind == "excerpt" else ()
        if parent := self.listed_parent():
            whole = marks.clauses(self.place_in_parent(parent), self.edition(), self.dated())
            return marks.sentences(marks.clauses(self.title(), excerpt), whole)
        return marks.sentences(marks.clauses(self.title(), self.volume(), excerpt), self.series(), self._imprint())

    def _part(self) -> Text:
        marks = self.marks
        if parent := self.listed_parent():
            volume = self.volume_number() if self.work.owns("volume") else ()
            source = marks.clauses(self.phrase("in", title=self.parent_citation(parent)), volume)
            return marks.sentences(self.title(), marks.clauses(source, self.chapter_and_pages()))
        source = marks.clauses(self._in_book(), self.event(), self.volume(), self.series(), self.chapter_and_pages())
        if self.kind == "paper":
            return marks.sentences(self.title(), self._with_conference_imprint(source))
        return marks.sentences(self.title(), source, self._imprint())

    def _other(self) -> Text:
        details = self.marks.clauses(
            self._in_book(), self.journal(), *self.circumstances(), self.volume(), self.edition()
        )
        if not details and self.kind in ("misc", "booklet", "manual"):
            return self.marks.clauses(self.title(), self.dated())
        if self.kind == "manual" and details == self.edition():
            return self.marks.clauses(self.title(), details, self.dated())
        pages = self.pages() if self.work.has("journal") or self.work.has("booktitle") else ()
        return self._dated_sentences(self.title(), self.marks.clauses(details, pages))

    def _dated_sentences(self, first: Text, second: Text) -> Text:
        if not second:
            return self.marks.clauses(first, self.dated())
        return self.marks.sentences(first, self.marks.clauses(second, self.dated()))

    def _imprint(self) -> Text:
        return self.marks.clauses(self.publisher(), self.place(), self.edition(), self.dated())

    def _with_conference_imprint(self, source: Text) -> Text:
        """BibTeX's `address` is where the conference met, so it comes before the publisher, with the date."""
        marks = self.marks
        sponsors = marks.clauses(self.organization(), self.items("publisher"))
        if "address" in self.work.fields:
            return marks.sentences(marks.clauses(source, self.edition(), self.place(), self.dated()), sponsors)
        return self._dated_sentences(source, marks.clauses(sponsors, self.place(), self.edition()))

    # Titles

    def title(self) -> Text:
        """The work's own title, with the original's and the contributors."""
        title = self.with_addon(joined(" ", (self.bare_title(), self.translation.bracketed_title())))
        return self.marks.clauses(title, *self.contributors())

    def bare_title(self) -> Text:
        is_italic = self.has_italic_title()
        title = self.whole_title(lower=not is_italic and self.kind != "legal")
        return self.font("title", title, "italic" if is_italic else "")

    def has_italic_title(self) -> bool:
        if self.kind == "thesis":
            return self.work.type in _DOCTORAL or self.work.raw("type") in _DOCTORAL
        return self.kind in _ITALIC_TITLES

    def contributors(self) -> list[Text]:
        """Those of a part's book are named with the book, and a listed parent names its own."""
        names_editors = self.kind not in PARTS and (self.work.owns("editor") or not self.listed_parent())
        return [self.editors() if names_editors else (), self.translators(), *self.other_contributors()]

    def book_title(self, prefix: str = "book") -> Text:
        return self.with_addon(self.font("title", self.whole_title(prefix), "italic"), prefix)

    def _in_book(self) -> Text:
        title = self.book_title()
        if not title or (self.kind not in PARTS and self.work.raw("booktitle") == self.work.raw("title")):
            return self.editors() if self.kind in PARTS else ()
        if self.kind not in PARTS:
            return self.phrase("in", title=title)
        if self.work.has("bookauthor") and self.work.raw("bookauthor") != self.work.raw("author"):
            book = self.after_names(self.names(self.work.names("bookauthor"), leading=True), title)
            return self.marks.clauses(self.phrase("in", title=book), self.editors())
        editors = self.names(self.work.names("editor"), leading=True) if self.principal != "editor" else ()
        editors = self.with_role(editors, self.role("editor")) if editors else ()
        return self.phrase("in", title=self.after_names(editors, title))

    def after_names(self, names: Text, title: Text) -> Text:
        return self.marks.clauses(names, title)

    # Places in a series, a book or a journal

    def volume_number(self) -> Text:
        return self.phrase("volume", number=self.font("volume", self.field("volume")))

    def volume(self) -> Text:
        """`volume 2 of …`, and the other divisions of a work."""
        whole = self.book_title("main") or (self.book_title_of_series() if self._volume_counts_series() else ())
        number = self.font("volume", self.field("volume"))
        volume = self.phrase("volume-of-series", volume=number, series=whole) or self.volume_number()
        count = self.phrase("volumes-count", plural=True, number=self.field("volumes")) if not number else ()
        return self.marks.clauses(volume or whole, self.phrase("part", number=self.field("part")), count)

    def book_title_of_series(self) -> Text:
        return self.font("title", self.field("series"), "italic")

    def _volume_counts_series(self) -> bool:
        return self.work.has("volume") and not self.work.has("number") and not self.work.has("maintitle")

    def series(self) -> Text:
        """`number 5 in …`, unless the volume has named the series."""
        if self._volume_counts_series():
            return ()
        number, series = self.field("number"), self.field("series")
        in_series = self.phrase("number-in-series", number=number, series=self.font("title", series))
        return in_series or series or self.phrase("number", number=number)

    def chapter(self) -> Text:
        """BibTeX's `type` renames the chapter."""
        chapter, unit = self.field("chapter"), self.field("type")
        if not chapter or not unit:
            return self.phrase("chapter", number=chapter)
        return tied(self.lowered(unit, opening=False), chapter)

    def chapter_and_pages(self) -> Text:
        return self.marks.clauses(self.chapter(), self.pages() or self.field("eid"))

    def journal(self) -> Text:
        title = self.whole_title("journal") or (self.whole_title("book") if self.kind == "article" else ())
        journal = self.font("journal", title or self.field("shortjournal"), self.JOURNAL_FONT)
        return self.with_journal_series(self.with_addon(journal, "journal")) if journal else ()

    def with_journal_series(self, journal: Text) -> Text:
        series = self.keyed("series")
        if self.work.raw("series").isdigit():
            return self.marks.words(journal, self.marks.parenthesized(series))
        return self.marks.clauses(journal, series)

    def place_in_journal(self) -> list[Text]:
        """`41(7):73–80`; without a volume, in words."""
        volume, issue = self.font("volume", self.field("volume")), self.issue()
        theme = self.marks.clauses(self.whole_title("issue"), self.editors()) if self.work.has("issuetitle") else ()
        eid = self.field("eid")
        if not volume:
            return [self.phrase("number", number=issue), theme, eid, self.pages()]
        pages = self.marks.clauses(eid, page_range(self.field("pages")))
        place = (*volume, "(", *issue, ")") if issue else volume
        return [self.left_to_right(joined(":", (place, pages))), theme]

    # Publication

    def publisher(self) -> Text:
        return self.items("publisher") or self.organization() or self.items("institution")

    def organization(self) -> Text:
        return () if self.is_headed_by_organization() else self.items("organization")

    def place(self) -> Text:
        return self.items("location")

    def numbered_genre(self) -> Text:
        """`Technical Report 7`, or with no number `Technical report`."""
        name, number = self.genre(), self.field("number")
        if not name:
            return self.phrase("number", number=number) if plain(number)[:1].isdigit() else number
        if number:
            return tied(name, number)
        return Phrase(self.lowered(name)) if isinstance(name, Phrase) else self.lowered(name)

    def issuing(self) -> list[Text]:
        """What a thesis, report or patent is, and who issued it."""
        body = self.items("institution") or self.publisher()
        series = self.field("series") if self.kind == "report" else ()
        return [self.numbered_genre(), series, self.version(), self.holders(), body, self.place()]

    def circumstances(self) -> list[Text]:
        """All that a work of no fixed shape says of how it came out."""
        bodies = dict.fromkeys((self.organization(), self.items("institution"), self.items("publisher")))
        place = () if self.is_headed_by_organization() else self.place()
        return [self.numbered_genre(), self.version(), self.remark("howpublished"), self.event(), *bodies, place]

    def dated(self) -> Text:
        """The date and state of publication."""
        return self.marks.clauses(joined(" ", (self.named_issue(), self.date())), self.state())

    # A parent that is in the list

    def listed_parent(self) -> Work | None:
        parent = self.work.parent
        return parent if parent and parent.key in self.job.works and not self.is_original else None

    def parent_citation(self, parent: Work) -> Text:
        return joined(" ", (self.parent_name(parent), self.listed(parent)))

    def parent_name(self, parent: Work) -> Text:
        """Its editors, else its `key`, else its title."""
        editors = self.work.names("editor")
        if editors and self.kind != "article" and self.work.raw("editor") != self.work.raw(self.principal):
            return self._surnames(editors)
        if self.work.has("key") and not self.work.owns("key"):
            return self.parent_key()
        if self.kind == "article":
            return self.font("journal", self.whole_title("journal"), "italic")
        title = self.book_title() if self.kind in PARTS else self.book_title("main") or self.book_title_of_series()
        return title or self.font("title", parent.seen_in(self.language).text("title"), "italic")

    def parent_key(self) -> Text:
        return self.field("key")

    def parent_editor(self, name: Name, *, leading: bool) -> Text:
        return name.full() if name.is_cjk else name.family()

    def _surnames(self, people: NameList) -> Text:
        are_many = people.others or len(people.names) > 2
        forms = [
            self.font("name", name.marked(self.parent_editor(name, leading=not index), self.language))
            for index, name in enumerate(people.names[: 1 if are_many else 2])
        ]
        return enumerated(forms, self.language, self.etal() if are_many else ())

    def place_in_parent(self, parent: Work) -> Text:
        whole = self.parent_citation(parent)
        volume = self.phrase("volume-of-series", volume=self.font("volume", self.field("volume")), series=whole)
        return volume or self.phrase("in", title=whole)
