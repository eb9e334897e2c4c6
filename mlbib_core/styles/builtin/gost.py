"""Russia's GOST R 7.0.5-2008, as a numbered list. The standard prescribes the marks, and the spaces before them."""

from __future__ import annotations

from mlbib_core.base.text import NBSP, Text, join, plain
from mlbib_core.languages import Language
from mlbib_core.model.name import Name, NameList
from mlbib_core.styles.builtin.printer import Printer
from mlbib_core.wording.dates import date_in_figures, date_in_words, year_alone
from mlbib_core.wording.entry_kinds import PARTS, is_newspaper
from mlbib_core.wording.initials import abbreviated, initials
from mlbib_core.wording.numbers import page_range
from mlbib_core.wording.punctuation import Punctuation, joined

_MOST_NAMES = 3
_SEMICOLON, _COLON, _SLASH, _SLASHES = (f"{NBSP}{mark} " for mark in (";", ":", "/", "//"))


class GostPrinter(Printer):
    """The layout `Quint I. Title // Journal. 2001. Vol. 4, no. 2. P. 11–19.`"""

    def punctuation(self, language: Language) -> Punctuation:
        return Punctuation(language.capitalize, semicolon=_SEMICOLON, colon=_COLON)

    def heading(self) -> Text:
        """The authors, if there are at most three. More follow the title."""
        authors = self.work.names("author")
        return self.names(authors._replace(collaborators=()), leading=True) if not _are_many(authors) else ()

    def name(self, name: Name, *, leading: bool) -> Text:
        if not leading or name.is_cjk or not name.first:
            return abbreviated(name).full()
        return join(", ", (join(NBSP, (name.family(), initials(name))), name.junior))

    def names(self, people: NameList, *, leading: bool = False) -> Text:
        if people and _are_many(people):
            text: Text = (*self.marked_name(people.names[0]), " [", *self.etal(), "]")
        else:
            text = self.marks.clauses(*(self.marked_name(name, leading=leading) for name in people.names))
        return self.with_collaborators(text, people)

    def body(self) -> Text:
        marks = self.marks
        is_in_book = self.kind in ("contribution", "paper") and self.work.has("booktitle")
        if (self.work.has("journal") and not is_in_book) or (self.kind == "article" and self.work.has("booktitle")):
            description = joined(_SLASHES, (self._own_part(), marks.capitalized(self._in_journal())))
        elif self.kind == "article":
            description = marks.sentences(self._own_part(), self._in_journal())
        elif self.kind in (*PARTS, "misc") and (self.work.has("booktitle") or self.work.has("eventtitle")):
            description = joined(_SLASHES, (self._own_part(), marks.capitalized(self._in_book())))
        else:
            description = marks.sentences(self._own_part(), self._publication(self._extent()))
        original = (self.original_publication(), self.translation.citation())
        notes = (self.remark("howpublished"), self.remark("note"), self.standard_number("isbn"))
        return marks.sentences(description, *original, *notes, *self._online(), self.remark("addendum"))

    def _own_part(self) -> Text:
        """The title, what explains it, and after a slash those who are responsible."""
        title = joined(" ", (self.font("title", self.whole_title()), self.translation.bracketed_title()))
        if self.kind not in PARTS:
            title = self._in_main_title(title)
        is_numbered = self.kind not in (*PARTS, "book", "excerpt", "proceedings", "periodical")
        number = self.number("number") if is_numbered and not self.work.has("journal") else ()
        what = joined(" ", (self.genre() if is_numbered else (), number))
        title = joined(
            _COLON, (title, self.field("titleaddon"), what, () if self.kind in PARTS else self.volume_count())
        )
        authors = self.work.names("author")
        people = [
            self.names(authors) if _are_many(authors) else self.credit("with", NameList(authors.collaborators)),
            self.editors() if self.kind not in PARTS else (),
            self.translators(),
            *self.other_contributors(),
            self.names(self.work.names("holder")),
            *(self._bodies() if self.kind not in PARTS else ()),
        ]
        return joined(_SLASH, (title, joined(_SEMICOLON, people)))

    def editors(self, field: str = "editor") -> Text:
        """The editors with their role. They never head a reference."""
        people = self.work.names(field)
        role = self.work.verbatim(field + "type") or "editor"
        if not people or self.work.same(field, "author"):
            return ()
        if role in ("editor", "collaborator"):
            return self.credit("edited-by" if role == "editor" else "with", people)
        return self.marks.words(self.role(field), self.names(people))

    def _bodies(self) -> list[Text]:
        return list(dict.fromkeys(self.items(name, _SEMICOLON) for name in ("institution", "organization")))

    def _volume(self) -> Text:
        volume = self.numbered("volume", self.font("volume", self.number("volume")))
        return self.marks.clauses(volume, self.numbered("part", self.number("part")))

    def _in_main_title(self, title: Text) -> Text:
        """A volume's title after that of the whole: `Works. Vol. 2 : Title`."""
        whole = self.font("title", self.whole_title("main"))
        return self.marks.sentences(whole, joined(_COLON, (self._volume(), title))) if whole else title

    def _in_journal(self) -> Text:
        journal = self.font("journal", self.whole_title("journal") or self.whole_title("book"))
        date = self.work.date()
        day = self.language.date(None, date.month, date.day, short=True) if date and date.month else ""
        shows_day = day and (is_newspaper(self.work) or not self._issue())
        place = self._issue() or self.named_issue()
        return self.marks.sentences(journal, self._year(), (day,) if shows_day else (), place, self._pages())

    def _issue(self) -> Text:
        return self.marks.clauses(self._volume(), self.numbered("number", self.issue()))

    def _in_book(self) -> Text:
        title = self._in_main_title(self.font("title", self.whole_title("book")))
        title = joined(_COLON, (title, self.field("booktitleaddon"), self.event()))
        is_own_book = self.work.same("bookauthor", "author")
        people = (() if is_own_book else self.names(self.work.names("bookauthor")), self.editors(), *self._bodies())
        book = joined(_SLASH, (title, joined(_SEMICOLON, people)))
        return self.marks.sentences(book, self._publication(self._pages()))

    def _publication(self, extent: Text) -> Text:
        """The edition, imprint, extent and series of a book."""
        marks = self.marks
        is_dated_by_day = self.kind in ("patent", "legal", "misc") and (issued := self.work.date()) and issued.day
        date = self._figures() if is_dated_by_day else self._year()
        imprint = joined(_COLON, (self.items("location", _SEMICOLON), self.items("publisher", _SEMICOLON)))
        counts_series = self.work.has("series") and not self.work.has("number") and not self.work.has("maintitle")
        volume = () if counts_series or self.work.has("maintitle") else self._volume()
        if self.kind == "periodical":
            volume = self._issue()
        is_book = self.kind in ("book", "excerpt", "proceedings", "contribution", "paper")
        number = self._volume() if counts_series else self.numbered("number", self.number("number") if is_book else ())
        series = marks.parenthesized(marks.capitalized(joined(_SEMICOLON, (self.field("series"), number))))
        return marks.sentences(self.edition(), self.version(), marks.clauses(imprint, date), volume, extent, series)

    def _extent(self) -> Text:
        """The pages of an excerpt, or how many the whole has."""
        total = self.field("pagetotal") or self.field("numpages")
        pages = self.field("pages")
        if self.kind in ("excerpt", *PARTS) or (pages and not total and not plain(pages).isdigit()):
            return self.marks.sentences(self.numbered("chapter", self.number("chapter")), self._pages())
        return self.phrase("pages-count", number=total or pages)

    def _pages(self) -> Text:
        return self.numbered("pages", page_range(self.field("pages"))) or self.field("eid")

    def _year(self) -> Text:
        return self.marks.clauses(date_in_words(year_alone(self.work.date()), self.language, short=True), self.state())

    def _figures(self, kind: str = "") -> Text:
        return date_in_figures(self.work.date(kind), self.language, ".", year_first=False)

    def _online(self) -> list[Text]:
        doi, eprint, urls = self.addresses()
        shown = [text for text in (self.address(doi, "DOI: "), self.address(eprint)) if text]
        shown += (self.address(url, "URL: ") for url in urls)
        accessed = self.marks.parenthesized(self.accessed(self._figures("url")))
        return [*shown[:-1], self.marks.words(*shown[-1:], accessed)]


def _are_many(people: NameList) -> bool:
    return people.others or len(people.names) > _MOST_NAMES
