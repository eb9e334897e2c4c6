"""The pieces that BibTeX and its descendants say in words: `volume 2 of …`, `In Quint et al. [3]`."""

from __future__ import annotations

from mlbib_core.base.text import Text, plain
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import NAME_FIELDS, parts_of
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.printer import Printer
from mlbib_core.wording.biblatex import field_meaning
from mlbib_core.wording.entry_kinds import PARTS, is_letter
from mlbib_core.wording.letter_case import language_around
from mlbib_core.wording.names import short_name
from mlbib_core.wording.numbers import has_own_label, page_range
from mlbib_core.wording.punctuation import Phrase, enumerated, joined, tied
from mlbib_core.wording.typography import in_title_marks

_ITALIC_TITLES = frozenset({"book", "excerpt", "manual", "proceedings", "periodical", "standalone"})
_BESIDE_THE_TITLE = NAME_FIELDS - {"author"} | {"titleaddon", "entrysubtype"}
_BESIDE_THE_JOURNAL = frozenset({*parts_of("journaltitle"), "series", "booktitle"})
_OF_THE_ISSUE = frozenset({"issuetitle", "editor", "version"})
_DOCTORAL = ("phdthesis", "candthesis")


class ProsePrinter(Printer):
    """A subclass arranges the pieces."""

    JOURNAL_FONT = "italic"
    SPELLS_EDITIONS = True

    def heading(self) -> Text:
        if self.principal:
            names = self.names(self.work.names(self.principal), leading=True)
            has_role = self.principal == "editor" or (self.principal == "author" and "authortype" in self.work.fields)
            return self.with_role(names, self.role(self.principal)) if has_role else names
        if not self.is_headed_by_organization():
            return ()
        return self.marks.clauses(self.items("organization"), self.place() if self.kind == "manual" else ())

    def is_headed_by_organization(self) -> bool:
        return not self.principal and self.kind in ("manual", "proceedings") and self.work.has("organization")

    def with_role(self, names: Text, role: Text) -> Text:
        if self.language.script == "Kore":  # its words for roles follow the names as verbs
            return joined(" ", (names, role))
        return joined(self.marks.comma if self.marks.space else "", (names, role))  # in Chinese it is a suffix

    # Titles

    def title(self, volume: Text = ()) -> Text:
        """The work's own title, with the original's, its volume and the contributors."""
        title = self.bare_title() or self.supplement()
        if not volume and not self.work.original and _BESIDE_THE_TITLE.isdisjoint(self.work.fields):
            return title
        title = self.with_addon(
            joined(" ", (title, self.translation.bracketed_title(self.job.options.original_brackets)))
        )
        return self.marks.clauses(title, self.subtype(), volume, *self.contributors())

    def bare_title(self) -> Text:
        is_italic = self.has_italic_title()
        title = self.whole_title(lower=not is_italic and self.kind != "legal" and not is_letter(self.work))
        return self.titled("title", title, "italic" if is_italic else "", is_part=self.kind in PARTS)

    def titled(self, element: str, title: Text, font: str = "", *, is_part: bool = False) -> Text:
        """A title in its font, or in its marks if its script has no italics."""
        if title and not plain(title).isascii():
            language = language_around(title, self.language, self.job.languages)
            title = in_title_marks(title, language, self.job.options, is_part=is_part) or title
        return self.font(element, title, font)

    def has_italic_title(self) -> bool:
        if self.kind == "thesis":
            return self.work.type in _DOCTORAL or self.work.verbatim("type") in _DOCTORAL
        return self.kind in _ITALIC_TITLES

    def contributors(self) -> list[Text]:
        """Those of a part's book are named with the book, and a listed parent names its own."""
        names_editors = self.kind not in PARTS and (self.work.owns("editor") or not self.listed_parent())
        return [self.editors() if names_editors else (), self.translators(), *self.other_contributors()]

    def book_title(self, prefix: str = "book") -> Text:
        return self.with_addon(self.titled("title", self.whole_title(prefix), "italic"), prefix)

    # Places in a series, a book or a journal

    def volume_number(self) -> Text:
        return self.numbered("volume", self.font("volume", self.number("volume")))

    def volume(self) -> Text:
        """`volume 2 of …`, and the other divisions of a work."""
        is_untitled = "maintitle" in self.work.fields and self.work.same("title", "maintitle")  # it has the set's
        whole = (
            ()
            if is_untitled
            else self.book_title("main") or (self.book_title_of_series() if self._volume_counts_series() else ())
        )
        count = () if self.work.has("volume") else self.volume_count()
        return self.marks.clauses(self.volume_of(whole), self.numbered("part", self.number("part")), count)

    def volume_of(self, whole: Text) -> Text:
        number = self.font("volume", self.number("volume"))
        if not whole or not number or has_own_label(number):
            return self.marks.clauses(whole, self.numbered("volume", number))
        if self.work.has("maintitle") or not self.work.has("series"):
            return self.phrase("volume-of-work", volume=number, title=whole)
        return self.phrase("volume-of-series", volume=number, series=whole)

    def book_title_of_series(self) -> Text:
        return self.titled("title", self.field("series"), "italic")

    def _volume_counts_series(self) -> bool:
        return self.work.has("volume") and not self.work.has("number") and not self.work.has("maintitle")

    def series(self) -> Text:
        """`number 5 in …`, unless the volume has named the series."""
        if self._volume_counts_series():
            return ()
        number, series = self.number("number"), self.field("series")
        if not series or not number or has_own_label(number):
            return self.marks.clauses(series, self.numbered("number", number))
        return self.phrase("number-in-series", number=number, series=self.font("title", series))

    def chapter(self) -> Text:
        """BibTeX's `type` renames the chapter."""
        chapter, unit = self.number("chapter"), self.keyed("type")
        if not chapter or not unit:
            return self.numbered("chapter", chapter)
        return tied(self.lowered(unit, opening=False), chapter)

    def chapter_and_pages(self) -> Text:
        return self.marks.clauses(self.chapter(), self.pages() or self.field("eid"))

    def journal(self) -> Text:
        key = ("journal", self.work.text("journal"), self.language)
        if not _BESIDE_THE_JOURNAL.isdisjoint(self.work.fields):
            return self._journal()
        if (text := self.known.get(key)) is None:
            text = self.known[key] = self._journal()
        return text

    def _journal(self) -> Text:
        title = self.whole_title("journal") or (self.whole_title("book") if self.kind == "article" else ())
        journal = self.titled("journal", title or self.field("shortjournal"), self.JOURNAL_FONT)
        return self.with_journal_series(self.with_addon(journal, "journal")) if journal else ()

    def with_journal_series(self, journal: Text) -> Text:
        if "series" not in self.work.fields or self.work.same("series", "journal"):
            return journal
        series = self.keyed("series")
        if self.work.verbatim("series").isdigit():
            return self.marks.words(journal, self.marks.parenthesized(series))
        return self.marks.clauses(journal, series)

    def place_in_journal(self) -> list[Text]:
        """`41(7):73–80`; without a volume, in words."""
        volume, issue = self.font("volume", self.number("volume")), self.issue()
        theme: Text = ()
        if not _OF_THE_ISSUE.isdisjoint(self.work.fields):
            editors = self.editors() if self.kind == "article" else ()
            theme = self.marks.clauses(self.with_addon(self.whole_title("issue"), "issue"), editors, self.version())
        eid = () if "eid" not in self.work.fields or self.work.same("eid", "pages") else self.field("eid")
        if not volume:
            return [self.numbered("number", issue), theme, eid, self.pages()]
        if self.language.stated("spells-issues"):
            return [
                self.marks.words(self.numbered("volume", volume), self.numbered("number", issue)),
                theme,
                eid,
                self.pages(),
            ]
        pages = page_range(self.field("pages"))
        pages = self.marks.clauses(eid, pages) if eid else pages
        place = (*volume, "(", *issue, ")") if issue else volume
        return [joined(":", (place, pages)), theme]

    # Publication

    def publisher(self) -> Text:
        """Failing one, whoever else brought the work out."""
        return (
            self.items("publisher") or self.organization() or self.items("institution") or self.remark("howpublished")
        )

    def organization(self) -> Text:
        return () if self.is_headed_by_organization() else self.items("organization")

    def place(self) -> Text:
        return self.items("location")

    def numbered_genre(self) -> Text:
        """`Technical Report 7`, or with no number `Technical report`."""
        name, number = self.genre(), self.number("number")
        if not name:
            return self.numbered("number", number) if plain(number)[:1].isdigit() else number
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
        bodies = (self.organization(), self.items("institution"), self.items("publisher"))
        place = () if self.is_headed_by_organization() else self.place()
        said: tuple[Text, ...] = (
            self.numbered_genre(),
            self.version(),
            self.keyed("howpublished") if field_meaning(self.work, "howpublished") else self.remark("howpublished"),
            self.event(),
            self.date("orig") if is_letter(self.work) or not self.work.date() else (),  # when it was written
            *bodies,
            place,
        )
        said += (self.items("citation", self.marks.comma),) if self.kind == "legal" else tuple(self.holdings())
        distinct: dict[str, Text] = {}  # exports repeat themselves
        for text in filter(None, said):
            distinct.setdefault(plain(text).casefold(), text)
        return list(distinct.values())

    def dated(self) -> Text:
        """The date and state of publication."""
        if "issue" not in self.work.fields and "pubstate" not in self.work.fields:
            return self.date()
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
        if editors and self.kind != "article" and not self.work.same("editor", self.principal):
            return self._surnames(editors)
        if self.work.has("key") and not self.work.owns("key"):
            return self.parent_key()
        if self.kind == "article":
            return self.titled("journal", self.whole_title("journal"), "italic")
        title = self.book_title() if self.kind in PARTS else self.book_title("main") or self.book_title_of_series()
        return title or self.font("title", parent.seen_in(self.language).text("title"), "italic")

    def parent_key(self) -> Text:
        return self.field("key")

    def parent_editor(self, name: Name, *, leading: bool) -> Text:
        return short_name(name)

    def _surnames(self, people: NameList) -> Text:
        are_many = people.others or len(people.names) > 2
        forms = [
            self.font("name", name.marked(self.parent_editor(name, leading=not index), self.language))
            for index, name in enumerate(people.names[: 1 if are_many else 2])
        ]
        return enumerated(forms, self.language, self.etal() if are_many else ())

    def place_in_parent(self, parent: Work) -> Text:
        whole = self.parent_citation(parent)
        return self.volume_of(whole) if self.work.has("volume") else self.phrase("in", title=whole)
