"""China's GB/T 7714-2015, in its numeric form. The standard prescribes the marks, the codes and the name forms."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from mlbib_core.base.text import NBSP, Text, concat, join, map_strings, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.citation import Citation, CitationItem
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import ONLINE_TYPES
from mlbib_core.styles.builtin.printer import Printer
from mlbib_core.styles.builtin.style import OwnLanguageCiter
from mlbib_core.styles.citing import unknown_key, with_suffix
from mlbib_core.wording.dates import date_in_figures, date_in_words, year_alone
from mlbib_core.wording.entry_kinds import PARTS, is_newspaper
from mlbib_core.wording.initials import initials
from mlbib_core.wording.letter_case import uppercase
from mlbib_core.wording.numbers import edition_number, page_range
from mlbib_core.wording.punctuation import Punctuation, joined

_MOST_NAMES = 3
_CODES_BY_TYPE = {
    "collection": "G", "mvcollection": "G", "standard": "S", "software": "CP", "dataset": "DS", "database": "DB",
    "map": "CM", "archive": "A", "letter": "A", **dict.fromkeys(ONLINE_TYPES, "EB"),
}  # fmt: skip
_CODES_BY_KIND = {
    "article": "J", "periodical": "J", "book": "M", "excerpt": "M", "contribution": "M", "booklet": "M", "manual": "M",
    "paper": "C", "proceedings": "C", "thesis": "D", "report": "R", "patent": "P", "legal": "A",
}  # fmt: skip


class GbtPrinter(Printer):
    """The layout `QUINT I, MERCER T. Title[M]. Leeds: Publisher, 2001.`"""

    def punctuation(self, language: Language) -> Punctuation:
        return Punctuation(language.capitalize)

    def heading(self) -> Text:
        if self.kind == "patent" and self.work.has("holder"):
            return self.names(self.work.names("holder"))
        return self.names(self.work.names(self.principal)) or self._heading_body()

    def _heading_body(self) -> Text:
        """The organisation that answers for a work which names no person."""
        return self.items("organization", ", ") if not self.principal and self.kind not in PARTS else ()

    def name(self, name: Name, *, leading: bool) -> Text:
        if name.org or name.is_cjk:
            return name.full()
        family = name.family()
        if "name" not in self.job.options.fonts:
            family = uppercase(family, name.language, self.job.languages)
        letters = " ".join(plain(initials(name)).replace(".", " ").replace("-", " ").split())
        junior = plain(name.junior).rstrip(".")
        return join(", ", (join(" ", (family, letters)), junior))

    def names(self, people: NameList, *, leading: bool = False) -> Text:
        everyone = (*people.names, *people.collaborators)
        forms = [self.marked_name(name) for name in everyone[:_MOST_NAMES]]
        are_many = forms and (people.others or len(everyone) > _MOST_NAMES)
        return self.marks.clauses(*forms, self.etal() if are_many else ())

    def body(self) -> Text:
        marks = self.marks
        title = marks.sentences(self._coded_title(), self._translators())
        if self.kind == "article" or (self.kind not in PARTS and self.work.has("journal")):
            description = marks.sentences(title, self._accessed(self._in_journal()))
        elif self.kind == "periodical":
            description = marks.sentences(title, self._year_and_issue(), self._accessed(self._imprint()))
        else:
            if self.kind in PARTS:
                title = joined("//", (title, self._book()))
            description = marks.sentences(title, self._edition(), self._accessed(self._publication()))
        return marks.sentences(
            description, self.original_publication(), self.translation.citation(), *self._addresses()
        )

    def _coded_title(self) -> Text:
        title = self.font("title", self.whole_title())
        title = self.marks.words(title, self.marks.parenthesized(self.translation.original_title()))
        title = self.marks.introduced(title, self.field("titleaddon"))
        if self.kind in ("book", "excerpt", "proceedings", "manual"):
            title = self._with_volume(title)
        elif self.kind not in (*PARTS, "periodical", "thesis") and not self.work.has("journal"):
            title = self.marks.introduced(title, self.number("number"))
        return (*title, f"[{self._code()}]")

    def _code(self) -> str:
        is_online = any(map(self.work.has, ("url", "doi", "eprint"))) or "://" in self.work.string("howpublished")
        code = "N" if is_newspaper(self.work) else _CODES_BY_TYPE.get(self.work.type) or _CODES_BY_KIND.get(self.kind)
        return (code or ("EB" if is_online and self.kind == "misc" else "Z")) + "/OL" * is_online

    def _with_volume(self, title: Text) -> Text:
        """The title with its volume: `Title: vol. 2`, or `Main title: vol. 2 Title`."""
        volume = self.font("volume", self.number("volume"))
        if plain(volume).isdigit():
            volume = self.phrase("volume", number=volume)
        whole = self.whole_title("main") or (self.field("series") if volume and not self.work.has("number") else ())
        if whole:
            return self.marks.introduced(self.font("title", whole), self.marks.words(volume, title))
        return self.marks.introduced(title, volume)

    def _translators(self) -> Text:
        people = self.work.names("translator")
        return self.marks.clauses(self.names(people), self.term("translator")) if people else ()

    def _book(self) -> Text:
        people = self.work.names("bookauthor") or self.work.names("editor")
        names = self.names(people) if self.principal != "editor" else ()
        title = self.font("title", self.whole_title("book") or self.field("eventtitle"))
        return self.marks.sentences(names, self._with_volume(title))

    def _edition(self) -> Text:
        """The edition or version, except for a first edition."""
        number = edition_number(self.work.string("edition"))
        if number is None:
            return self.edition() or self.version()
        if number > 1 and not self.language.space:
            return (f"{number}{NBSP}", *self.term("edition"))
        return self.edition() if number > 1 else ()

    def _in_journal(self) -> Text:
        journal = self.font("journal", self.whole_title("journal") or self.whole_title("book"))
        if is_newspaper(self.work):
            place = self.marks.parenthesized(self.issue() or self._pages())
            return self.marks.clauses(journal, (*self._figures(), *place))
        return self.marks.introduced(self.marks.clauses(journal, self._year_and_issue()), self._pages())

    def _year_and_issue(self) -> Text:
        volume = self.marks.clauses(self._year(), self.font("volume", self.number("volume")))
        return (*volume, *self.marks.parenthesized(self.issue() or self.named_issue()))

    def _publication(self) -> Text:
        if self.kind == "patent":
            return self._figures()
        names_source = self._publisher() or self._place() or self.work.has("pages")
        if self._code().endswith("/OL") and not names_source and self.kind in ("misc", "standalone", "report"):
            return self.marks.parenthesized(self._figures())
        return self.marks.introduced(self._imprint(), self._pages())

    def _imprint(self) -> Text:
        year = () if self.kind == "periodical" else self._year()
        return self.marks.clauses(self.marks.introduced(self._place(), self._publisher()), year)

    def _place(self) -> Text:
        return self.items("location", "; ")

    def _publisher(self) -> Text:
        fields = ("institution", "publisher") if self.kind == "thesis" else ("publisher", "institution")
        body = self.items(fields[0], "; ") or self.items(fields[1], "; ")
        if not body and not self._heading_body():
            body = self.items("organization", "; ")
        return body or (self.field("howpublished") if "://" not in self.work.string("howpublished") else ())

    def _year(self) -> Text:
        year = date_in_words(year_alone(self.work.date()), self.language, short=True)
        return map_strings(year, lambda string: string.replace("–", "-")) or self.state()

    def _figures(self, kind: str = "") -> Text:
        return date_in_figures(self.work.date(kind), self.language, "-", year_first=True)

    def _pages(self) -> Text:
        return page_range(self.field("pages"), "-") or self.field("eid")

    def _accessed(self, text: Text) -> Text:
        date = self._figures("url")
        return (*text, "[", *date, "]") if date else text

    def _addresses(self) -> list[Text]:
        doi, eprint, urls = self.addresses()
        typed = self.remark("howpublished") if "://" in self.work.string("howpublished") else ()
        return [typed, *map(self.address, urls), self.address(eprint), self.address(doi, "DOI:")]


class GbtCiter(OwnLanguageCiter):
    """Raised numbers with ranges, `[1,3-5]`, and a page after the bracket."""

    def cite(self, citation: Citation) -> Text:
        pieces: list[Text] = []
        for run in _runs(list(citation.items)):
            first, last = run[0], run[-1]
            lead = first.prefix
            if first is citation.items[0] and first.mode == "author-in-text" and first.key in self._by_key:
                lead = join(" ", (lead, self.authors(citation, first.key)))
            known = [item.key for item in run if item.key in self._by_key]
            raised = concat("[", self._numbers(known), "]", self._place(citation, last)) if known else ()
            unknown = join(" ", (unknown_key(item.key) for item in run if item.key not in self._by_key))
            text = join(" ", (concat(lead, wrap("superscript", raised)), unknown))
            pieces.append(concat(" " if pieces and lead else "", with_suffix(text, last.suffix)))
        return concat(*pieces)

    def _numbers(self, keys: list[str]) -> Text:
        numbered = sorted({(int(plain(self._by_key[key].mark)), key) for key in keys})
        ranges = []
        for _, group in groupby(enumerate(numbered), lambda pair: pair[1][0] - pair[0]):
            marks = [wrap("ref", str(number), key) for _, (number, key) in group]
            ranges.append(concat(marks[0], "-", marks[-1]) if len(marks) > 1 else marks[0])
        return join(",", ranges)

    def _place(self, citation: Citation, item: CitationItem) -> Text:
        if item.label in ("", "page"):
            return concat(item.locator.replace("–", "-"))
        return self.locator(citation, item)


def _runs(items: list[CitationItem]) -> Iterator[list[CitationItem]]:
    """The items that can share a bracket. One with a locator needs its own, and words break a run."""
    run: list[CitationItem] = []
    for item in items:
        if run and (item.prefix or item.locator or run[-1].locator or run[-1].suffix):
            yield run
            run = []
        run.append(item)
    yield run
