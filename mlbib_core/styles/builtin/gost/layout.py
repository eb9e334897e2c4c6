"""Russia's GOST R 7.0.5-2008, as a numbered list, with the fields and keys of biblatex-gost."""

from __future__ import annotations

import re

from mlbib_core.base.text import NBSP, Text, concat, plain
from mlbib_core.languages import Language
from mlbib_core.model.schema import DATE_KINDS
from mlbib_core.styles.builtin.gost.people import GostPeople
from mlbib_core.styles.builtin.gost.words import has_standard_words
from mlbib_core.wording.dates import date_in_figures
from mlbib_core.wording.entry_kinds import PARTS, is_item_of_main_title, is_newspaper
from mlbib_core.wording.numbers import BARE_COUNT, has_own_label, page_range
from mlbib_core.wording.punctuation import Punctuation, joined
from mlbib_core.wording.titles import with_subtitle

SEMICOLON, COLON, _SLASH, _SLASHES = (f"{NBSP}{mark} " for mark in (";", ":", "/", "//"))
_BOOK_KINDS = ("book", "excerpt", "proceedings")
_DEGREES = ("phdthesis", "docthesis", "phdautoref", "docautoref")


class GostPrinter(GostPeople):
    """The layout `Quint I. Title // Journal. 2001. Vol. 4, no. 2. P. 11–19.`"""

    OMITTED_IDENTIFIERS: tuple[str, ...] = ("issn",)
    DOI_LABEL = "DOI: "
    HOST_FONT = ""  # of the title of the book that holds a part

    def punctuation(self, language: Language) -> Punctuation:
        return Punctuation(language.capitalize, semicolon=SEMICOLON, colon=COLON)

    def body(self) -> Text:
        marks, work, own = self.marks, self.work, self._own_part()
        is_in_book = self.kind in ("contribution", "paper") and work.has("booktitle")
        if (work.has("journal") and not is_in_book) or (self.kind == "article" and work.has("booktitle")):
            description = self.in_host(own, self._in_journal())
        elif self.kind == "article":
            description = marks.sentences(own, self._in_journal())
        elif self._has_host():
            description = self.in_host(own, self._in_book())
        elif self.kind == "patent":
            description = marks.sentences(own, self._patent_dates(), self._extent())
        else:
            description = marks.sentences(own, self._publication(self._extent()))
        if (work.has("archive_location") or work.has("library")) and self._is_kept():
            description = self.in_host(description, marks.sentences(*self.holdings()))
        original = (self.original_publication(), self.translation.citation())
        notes = (self.remark("howpublished"), self.remark("note"), *self.standard_numbers())
        content = () if self._is_part() else self.content()
        return marks.sentences(description, *original, *notes, *self._online(), content, self.remark("addendum"))

    def in_host(self, own: Text, host: Text) -> Text:
        """A part, and the journal, book or archive that holds it."""
        own = self.marks.sentences(own, self.content() if self._is_part() else ())
        return joined(_SLASHES, (own, self.marks.capitalized(host)))

    def _is_kept(self) -> bool:
        """Whether the work is found by who keeps it."""
        return self.kind in ("unpublished", "misc") or (self.kind == "book" and bool(self.copy()))

    def content(self) -> Text:
        """The kind of content and of access, where the standard has an area for them."""
        return ()

    def _is_part(self) -> bool:
        return self.work.has("journal") or (self.work.has("booktitle") if self.kind == "article" else self._has_host())

    def _has_host(self) -> bool:
        if self.work.has("maintitle") and (self.kind in PARTS or is_item_of_main_title(self.work)):
            return True
        return self.kind in (*PARTS, "misc") and (self.work.has("booktitle") or self.work.has("eventtitle"))

    def has_host_book(self) -> bool:
        return self._has_host() and super().has_host_book()

    def _first(self, *fields: str) -> Text:
        """The first of the fields that the work has. biblatex-gost knows some by two names."""
        return next(filter(None, map(self.field, fields)), ())

    # The title and what explains it

    def _own_part(self) -> Text:
        """The title, what explains it, and after a slash those who are responsible."""
        title = self.marks.words(
            self.title_with_medium() or self.supplement(),
            self.translation.bracketed_title(self.job.options.original_brackets),
        )
        details = [self.field("titleaddon"), self._kind_of_work()]
        if self.kind not in PARTS and not is_item_of_main_title(self.work):
            title = self._in_main_title(title)
            details.append(() if self.work.has("maintitle") else self._count_of_parts())
        if self.kind == "thesis":
            details.reverse()
        if self.kind == "proceedings":
            details.append(self.event())
        if not self.work.has("translator") and not self.has_host_book():
            details.append(self._translated_from())
        return joined(_SLASH, (joined(COLON, (title, *details)), joined(SEMICOLON, self.own_people())))

    def title_with_medium(self) -> Text:
        medium = self.word(self.work.verbatim("media")) or self.field("media")
        if not medium:
            return self.font("title", self.whole_title())
        title = concat(self.font("title", self.field("title")), " [", medium, "]")
        return with_subtitle(title, self.font("title", self.field("subtitle")), self.language, self.marks)

    def _translated_from(self) -> Text:
        return self.phrase("translated-from-language", language=concat(self.source_language()))

    def _kind_of_work(self) -> Text:
        """What the work is, with its number: a degree, a patent, a report."""
        is_said = self.work.has("heading") and not self.work.has("type") and not self.work.has("number")
        if is_said or self.kind in (*PARTS, *_BOOK_KINDS, "periodical"):
            return ()
        number = () if self.work.has("journal") else self.number("number")
        key = self.work.verbatim("type") or self.work.type
        if self.kind == "thesis":
            code = self._first("specialitycode", "majorcode") or number
            return joined(COLON, (self._degree(key), joined(f"{NBSP}— ", (code, self.field("speciality")))))
        if self.kind == "patent":
            what = joined(" ", (self.word(key) or self.genre(), number, self.country("location")))
            return joined(COLON, (what, self.field("ipc")))
        return joined(" ", (self.genre(), number))

    def _degree(self, key: str) -> Text:
        science = self._first("science", "major")
        key = "phdthesis" if key == "candthesis" and science else key
        if key in _DEGREES and (key != "phdthesis" or (science and has_standard_words(self.language))):
            return self.word(key, science or ("наук",)) if has_standard_words(self.language) else self.word(key)
        return self.genre()

    def _count_of_parts(self) -> Text:
        counts = (self.word(field, self.field(field)) for field in ("books", "parts", "issues"))
        return self.marks.clauses(self.volume_count(), *counts)

    def _volume(self) -> Text:
        volume = self.numbered("volume", self.font("volume", self.number("volume")))
        issue = self._labelled("issue") if self.kind not in ("article", "periodical") else ()
        return self.marks.clauses(volume, self._labelled("book"), self.numbered("part", self.number("part")), issue)

    def _labelled(self, field: str) -> Text:
        number = self.number(field)
        return self.word(field, number) if plain(number).isalnum() and not has_own_label(number) else number

    def _in_main_title(self, title: Text) -> Text:
        """A volume's title after that of the whole: `Works. В 4 т. Т. 2 : Title`."""
        whole = self.font("title", self.whole_title("main"))
        if not whole:
            return title
        title = () if plain(title) == plain(whole) else title
        return self.marks._replace(dash="").sentences(
            whole, self._count_of_parts(), joined(COLON, (self._volume(), title))
        )

    # Where and when it came out

    def _in_journal(self) -> Text:
        journal = self.font("journal", self.whole_title("journal") or self.whole_title("book"))
        date = self.work.date()
        day = self.language.date(None, date.month, date.day, short=True) if date and date.month else ""
        shows_day = day and (is_newspaper(self.work) or not self._issue())
        place = self._issue() or self.named_issue()
        return self.marks.sentences(
            journal, self._year(), self.work.mark("date", (day,)) if shows_day else (), place, self._pages()
        )

    def _issue(self) -> Text:
        """The volume and number. Russian and Ukrainian tell an issue, `вып.`, from a number."""
        has_both = self.work.has("number") or has_standard_words(self.language)
        if not (has_both and self.work.has("issue")) or self.named_issue():
            return self.marks.clauses(self._volume(), self.numbered("number", self.issue()))
        number = self.numbered("number", self.number("number"))
        return self.marks.clauses(self._volume(), self._labelled("issue"), number)

    def _in_book(self) -> Text:
        title = self._in_main_title(self.font("title", self.whole_title("book"), self.HOST_FONT))
        count = () if self.work.has("maintitle") else self._count_of_parts()
        source = () if self.work.has("translator") else self._translated_from()
        title = joined(COLON, (title, self.field("booktitleaddon"), self.event(), count, source))
        book = joined(_SLASH, (title, joined(SEMICOLON, self.book_people())))
        return self.marks.sentences(book, self._publication(self._pages()))

    def _publication(self, extent: Text) -> Text:
        """The edition, imprint, extent and series of a book."""
        marks = self.marks
        is_dated_by_day = self.kind in ("legal", "misc") and (issued := self.work.date()) and issued.day
        date = self._figures() if is_dated_by_day else self._year()
        counts_series = self.work.has("series") and not self.work.has("number") and not self.work.has("maintitle")
        volume = () if counts_series or self.work.has("maintitle") else self._volume()
        if self.kind == "periodical":
            volume = self._issue()
        is_book = self.kind in (*_BOOK_KINDS, "contribution", "paper")
        number = self._volume() if counts_series else self.numbered("number", self.number("number") if is_book else ())
        series = marks.parenthesized(marks.capitalized(joined(SEMICOLON, (self.field("series"), number))))
        before = (self._edition(), self.version(), self.field("specdata"))
        return marks.sentences(*before, marks.clauses(self.imprint(), date), volume, extent, series)

    def imprint(self) -> Text:
        return joined(COLON, (self.items("location", SEMICOLON), self.items("publisher", SEMICOLON)))

    def _edition(self) -> Text:
        """The edition, and who made it. `2-е, испр.` gains its `изд.` after the number."""
        found = re.fullmatch(r"(\d+-\w{1,2})(,.*)", self.work.string("edition"))
        is_bare = found and plain(self.term("edition")) not in found[2]
        edition = concat(found[1], NBSP, self.term("edition"), found[2]) if found and is_bare else self.edition()
        edition = self.work.mark("edition", edition) if found and is_bare else edition
        return joined(_SLASH, (edition, self.field("editioncredits")))

    def _patent_dates(self) -> Text:
        """The application, publication and priority. Beside these, `date` is the day of filing."""
        marks = self.marks
        request = self.numbered("number", self._first("requestnumber", "reqnumber"))
        published = self._dated("published", "publicationdate", "publdate")
        filed = self._dated("requested", "") if request or published else self._figures()
        number, country = self._first("prioritynumber", "prnumber"), self.country("prioritycountry")
        priority = marks.words(
            marks.clauses(self._dated("priority", "prioritydate", "prdate"), number),
            marks.parenthesized(country or self.country("prcountry")),
        )
        published = marks.clauses(published, self.field("publication"))
        return joined(SEMICOLON, (request, filed, published, self.field("specdata"), priority))

    def _dated(self, key: str, *kinds: str) -> Text:
        date = next(filter(None, map(self._figures, kinds)), ())
        return self.marks.words(self.word(key), date) if date else ()

    def _extent(self) -> Text:
        """The pages of an excerpt, or how many the whole has. A count with its own words stays as it is."""
        total = self._first("pagetotal", "numpages")
        pages = self.field("pages")
        if self.kind in ("excerpt", *PARTS) or (pages and not total and not plain(pages).isdigit()):
            return self.marks.sentences(self.numbered("chapter", self.number("chapter")), self._pages())
        total = total or pages
        return tuple(self.phrase("pages-count", number=total)) if BARE_COUNT.fullmatch(plain(total)) else total

    def _pages(self) -> Text:
        return self.numbered("pages", page_range(self.field("pages"))) or self.field("eid")

    def _year(self) -> Text:
        return self.marks.clauses(self.year_alone(short=True), self.state())

    def _figures(self, kind: str = "") -> Text:
        figures = date_in_figures(self.work.date(kind), self.language, ".", year_first=False)
        return self.work.mark(kind + "date" if kind in DATE_KINDS else kind, figures)

    def _online(self) -> list[Text]:
        doi, eprint, urls = self.addresses()
        notes = (self.word("systemreq", self.field("systemreq")), self.word("updated", self._figures("update")))
        shown = [text for text in (self.address(doi, self.DOI_LABEL), self.address(eprint)) if text]
        shown += (self.address(url, "URL: ") for url in urls)
        accessed = self.marks.parenthesized(self.accessed(self._figures("url")))
        return [*notes, *shown[:-1], self.marks.words(*shown[-1:], accessed)]
