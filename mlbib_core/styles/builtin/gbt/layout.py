"""China's GB/T 7714-2015, in its numeric form. The standard prescribes the marks, the codes and the name forms."""

from __future__ import annotations

import re
from functools import cached_property

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Kind, Text, concat, join, map_strings, plain
from mlbib_core.languages import Language
from mlbib_core.model.name import Name, NameList
from mlbib_core.styles.builtin.gbt import codes as gbt_codes
from mlbib_core.styles.builtin.gbt.links import addresses_of, is_online
from mlbib_core.styles.builtin.printer import Printer
from mlbib_core.wording.dates import date_in_figures
from mlbib_core.wording.entry_kinds import PARTS
from mlbib_core.wording.initials import initials
from mlbib_core.wording.letter_case import uppercase
from mlbib_core.wording.numbers import edition_number, page_range
from mlbib_core.wording.punctuation import Punctuation, joined

_MOST_NAMES = 3
_BOOK_KINDS = ("book", "excerpt", "proceedings", "manual")
_NUMBERED_CODES = ("A", "P", "R", "S", "Z", "EB", "CP", "DB")
NETWORK_CODES = ("EB", "CP", "DB", "DS", gbt_codes.PREPRINT)
_KEEPS_MARKS: frozenset[Kind] = frozenset({"math", "link", "raw", "monospace", "cite", "host", "logo"})
_FULL_WIDTH = lazy_pattern(r" ?([，：；！？．（）]) ?")
_HIDDEN_COLON = "\ufdd0"  # sentence case keeps the capital after a colon, and the standard does not
_REVISED = lazy_pattern(r"rev(?:ised|\.)?(?: ed(?:ition|\.)?)?", re.IGNORECASE)


class GbtPrinter(Printer):
    """The layout `QUINT I, MERCER T. Title[M]. Leeds: Publisher, 2001.`"""

    FAMILY_IN_CAPITALS = True
    INITIALS_HYPHEN = " "  # what becomes of the hyphen in `J.-P.`
    YEAR_DASH = "-"
    OMITTED_IDENTIFIERS = ("isbn", "issn")

    @cached_property
    def code(self) -> str:
        return gbt_codes.type_code(self.work)

    def punctuation(self, language: Language) -> Punctuation:
        return Punctuation(language.capitalize)

    def with_standard_marks(self, string: str) -> str:
        """A field's words with the standard's marks in place of those that were typed."""
        string = _FULL_WIDTH.sub(_half_width, string)
        return re.sub(r"(?<=[,:;!?.)]) (?=[ ,:;!?.)\]”》])|(?<=\)) \Z", "", string)

    def repunctuated(self, text: Text) -> Text:
        return map_strings(text, self.with_standard_marks, _KEEPS_MARKS)

    # Names

    def heading(self) -> Text:
        if self.kind == "patent" and self.work.has("holder"):
            return self.names(self.work.names("holder"))
        return self.names(self.work.names(self.principal)) or self._heading_body()

    def _heading_body(self) -> Text:
        """The organisation that answers for a work which names no person."""
        is_own = not self.principal and self.kind not in PARTS
        return self.repunctuated(self.items("organization", self.marks.comma)) if is_own else ()

    def name(self, name: Name, *, leading: bool) -> Text:
        if name.org or name.is_cjk or not name.last:
            return self.repunctuated(name.full())
        family = name.family()
        if self.FAMILY_IN_CAPITALS and "name" not in self.job.options.fonts:
            family = uppercase(family, name.language, self.job.languages)
        letters = " ".join(plain(initials(name)).replace(".-", "-").replace(".", " ").split())
        person = join(" ", (family, letters.replace("-", self.INITIALS_HYPHEN)))
        return join(self.marks.comma, (person, plain(name.junior).rstrip(".")))

    def names(self, people: NameList, *, leading: bool = False) -> Text:
        everyone = (*people.names, *people.collaborators)
        most = len(everyone) if self.job.options.max_names else _MOST_NAMES
        forms = [self.marked_name(name) for name in everyone[:most]]
        are_many = forms and (people.others or len(everyone) > most)
        return self.marks.clauses(*forms, self.etal() if are_many else ())

    def _translators(self) -> Text:
        people = self.work.names("translator")
        return self.marks.clauses(self.names(people), self.term("translator")) if people else ()

    # The whole

    def body(self) -> Text:
        marks = self.marks
        title = marks.sentences(self.coded_title(), self._translators())
        if self.code in NETWORK_CODES:
            description = marks.sentences(title, self._edition(), self._on_network())
        elif self._is_in_journal():
            description = marks.sentences(title, self.with_access(self.in_journal()))
        elif self.kind == "periodical":
            numbering = self._numbering()
            year = self.year() if self.imprint(()) or not numbering else ()  # alone, it would only repeat
            description = marks.sentences(title, numbering, self.with_access(self.imprint(year)))
        elif self._is_part():
            description = joined("//", (title, self._in_book())) if self._host_title() else self._after(title)
        else:
            description = self._after(title)
        original = (self.original_publication(), self.translation.citation())
        return marks.sentences(description, *original, *self.standard_numbers(), *self._links())

    def _after(self, title: Text) -> Text:
        return self.marks.sentences(title, self._edition(), self.with_access(self.publication()))

    def _is_in_journal(self) -> bool:
        return self.kind == "article" or (self.kind not in PARTS and self.work.has("journal"))

    def _is_part(self) -> bool:
        return self.kind in PARTS or (self.kind not in _BOOK_KINDS and self.work.has("booktitle"))

    # Titles

    def title(self, prefix: str = "") -> Text:
        """A title with its subtitle and addition. An English one has a capital only at its start."""
        title = self._lowered(prefix + "title")
        for part in ("subtitle", "titleaddon"):
            if self.work.has(prefix + part):
                title = self.marks.introduced(title, self._lowered(prefix + part, opening=not title))
        return self.font("title", self.repunctuated(title))

    def _lowered(self, field: str, *, opening: bool = True) -> Text:
        hidden = map_strings(self.field(field), lambda string: string.replace(":", _HIDDEN_COLON), _KEEPS_MARKS)
        lowered = self.lowered(hidden, opening=opening, field=field)
        return map_strings(lowered, lambda string: string.replace(_HIDDEN_COLON, ":"), _KEEPS_MARKS)

    def coded_title(self) -> Text:
        original = self.translation.bracketed_title(self.job.options.original_brackets, self.marks.parentheses)
        title = self.marks.words(self.title(), original)
        if not self._is_part() and not self._is_in_journal() and self.kind != "periodical":
            title = self._with_volume(title)
        if self.code in _NUMBERED_CODES and not self._is_in_journal() and self.kind not in _BOOK_KINDS:
            title = self.with_number(title)
        if self.code == "CM":
            title = self.marks.sentences(title, self.field("scale"))
        return (*title, "[" + "/".join(filter(None, (self.printed_code(), gbt_codes.medium_code(self.work)))) + "]")

    def printed_code(self) -> str:
        return "A" if self.code == gbt_codes.PREPRINT else self.code  # this edition has none for preprints

    def with_number(self, title: Text) -> Text:
        return self.marks.introduced(title, self.number("number") or self.field("archive_location"))

    def _with_volume(self, title: Text) -> Text:
        """The title with its volume: `Title: v.2`, or `Main title: v.2 Title`."""
        volume = self.font("volume", self.repunctuated(self.number("volume")))
        if plain(volume).isdigit():
            volume = concat("v.", volume) if self.language.base == "en" else self.phrase("volume", number=volume)
        is_in_series = volume and self.work.has("series") and not self.work.has("number")
        whole = self.title("main") or (self.repunctuated(self._lowered("series")) if is_in_series else ())
        if whole and plain(whole) != plain(title):
            return self.marks.introduced(whole, self.marks.words(volume, title))
        return self.marks.introduced(title, volume)

    def _host_title(self) -> Text:
        return self.title("book") or self.repunctuated(self.field("eventtitle"))

    def _edition(self) -> Text:
        """The edition or version, except for a first edition."""
        typed = self.work.string("edition")
        number = edition_number(typed)
        if _REVISED.fullmatch(typed):
            return self.work.mark("edition", ("Rev. ed.",))
        if number is None:
            version = self.field("version")
            return self.edition() or (concat("V", version) if plain(version)[:1].isdigit() else version)
        if number > 1 and not self.language.space:
            return (*self.work.mark("edition", (str(number),)), NBSP, *self.term("edition"))
        return self.edition() if number > 1 else ()

    # Where and when it came out

    def _in_book(self) -> Text:
        if not self.work.has("booktitle") and not self.publisher():  # a paper that was only read
            return self.with_access(self.with_pages(self.marks.clauses(self._host_title(), self.year())))
        people = self.work.names("bookauthor") or self.work.names("editor")
        names = self.names(people) if self.principal != "editor" else ()
        return self._after(self.marks.sentences(names, self._with_volume(self._host_title())))

    def in_journal(self) -> Text:
        journal = self.repunctuated(
            self.whole_title("journal") or self.whole_title("book") or self.field("shortjournal")
        )
        if not self.work.has("shortjournal") or self.work.same("journal", "shortjournal"):
            journal = map_strings(journal, lambda string: re.sub(r"(?<=\w)\.(?=\s|\Z)", "", string), _KEEPS_MARKS)
        journal = self.font("journal", journal)
        if self.code == "N":
            place = self.marks.parenthesized(self.issue() or self._pages())
            return self.marks.clauses(journal, (*self.full_date(), *place))
        volume = self.marks.clauses(journal, self.article_date(), self.font("volume", self.number("volume")))
        return self.with_pages((*volume, *self.marks.parenthesized(self.issue() or self.named_issue())))

    def article_date(self) -> Text:
        return self.year()

    def _numbering(self) -> Text:
        """The years, volumes and issues of a serial. One field may hold them all: `1957(1)-1990(4)`."""
        volume, issue = self.number("volume"), self.issue()
        if re.match(r"\d{4}\b", plain(volume or issue)):
            return self._with_year_dash(self.repunctuated(volume or issue))
        return (*self.marks.clauses(self.year(), volume), *self.marks.parenthesized(issue)) if volume or issue else ()

    def publication(self) -> Text:
        """The imprint, date and pages of what is neither in a journal nor only on the network."""
        if self.code == "P":
            return self.full_date()
        names_source = self.publisher() or self.place() or self._pages()
        if self.code in ("A", "R", "CM") and is_online(self.work) and not names_source:
            return self.marks.parenthesized(self.full_date())
        return self.with_pages(self.imprint(self.year()))

    def _on_network(self) -> Text:
        if self.code == gbt_codes.PREPRINT:
            source = self._archive() or self.publisher()
        elif self.code in ("DS", "DB") and not self.place():
            source = self.publisher()
        elif self.work.has("publisher") or self.place():
            source = self.with_pages(self.imprint(self.year()))
            if not ((date := self.work.date()) and date.month):
                return self.with_access(source)
        else:
            source = ()
        return self.with_access((*source, *self.marks.parenthesized(self.full_date())))

    def _archive(self) -> Text:
        """The name of a preprint's server."""
        name = self.work.string("eprinttype") or self.work.string("journal")[:5]
        return ("arXiv",) if name.lower() == "arxiv" else self.field("eprinttype")

    def imprint(self, date: Text) -> Text:
        return self.marks.clauses(self.marks.introduced(self.place(), self.publisher()), date)

    def place(self) -> Text:
        return self.repunctuated(self.items("location", self.marks.semicolon) or self.field("archive-place"))

    def publisher(self) -> Text:
        fields = ["institution", "publisher"] if self.kind == "thesis" else ["publisher", "institution"]
        fields += [] if self._heading_body() else ["organization"]
        bodies = (self.items(field, self.marks.semicolon) for field in (*fields, "archive") if self.work.has(field))
        other = self.work.string("howpublished")
        is_remark = "://" not in other and other != gbt_codes.medium_code(self.work)
        return self.repunctuated(next(bodies, ()) or (self.field("howpublished") if is_remark else ()))

    def year(self) -> Text:
        """The year or years. One with a reign after it, such as `1865（清同治四年）`, stays as it is typed."""
        if not self.work.has("date") and re.search(r"\d{4}\W*[(（]", self.work.string("year")):
            return self.field("year")
        year = self.year_alone(short=True)
        bare = map_strings(year, lambda string: re.sub(r"(?<=\d)[年년]", "", string))
        return self._with_year_dash(bare) or self.state()

    def _with_year_dash(self, text: Text) -> Text:
        return map_strings(text, lambda string: re.sub("[-–—～〜~]+", self.YEAR_DASH, string))

    def full_date(self, kind: str = "") -> Text:
        date = self.work.date(kind)
        if not kind and not (date and date.month):
            return self.year()
        return self.work.mark(kind + "date", date_in_figures(date, self.language, "-", year_first=True))

    def _pages(self) -> Text:
        return page_range(self.field("pages"), "-") or self.field("eid")

    def with_pages(self, text: Text) -> Text:
        return joined(self.marks.colon, (text, self._pages()))

    # Addresses

    def with_access(self, text: Text) -> Text:
        date = self.full_date("url")
        return (*text, "[", *date, "]") if date else text

    def _links(self) -> list[Text]:
        typed = self.remark("howpublished") if "://" in self.work.string("howpublished") else ()
        return [typed, *map(self.address, addresses_of(self.work, is_preprint=self.code == gbt_codes.PREPRINT))]


def _half_width(found: re.Match[str]) -> str:
    mark = chr(ord(found[1]) - 0xFEE0)
    is_first, is_last = found.start() == 0, found.end() == len(found.string)
    return " " * (not is_first) + mark if mark == "(" else mark + " " * (not (is_last and mark in ")?!."))
