"""The pieces that all layouts share: names, editions, dates, addresses, and the place of a translation's original."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Text, concat, link, plain, wrap
from mlbib_core.languages import month_number
from mlbib_core.model import schema
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.fields import FieldPrinter, ShortForms
from mlbib_core.styles.protocol import Job
from mlbib_core.wording import links
from mlbib_core.wording.biblatex import is_biblatex, subtype_text
from mlbib_core.wording.dates import date_in_words
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.initials import abbreviated
from mlbib_core.wording.letter_case import sentence_case
from mlbib_core.wording.names import (
    credit,
    has_particle_last,
    inverted,
    is_plural,
    listed_name,
    shared_gender,
)
from mlbib_core.wording.numbers import BARE_COUNT, PAGINATIONS, are_several, edition_number, names_edition, page_range
from mlbib_core.wording.punctuation import Phrase, capitalized, enumerated, joined
from mlbib_core.wording.roles import credited, stated_role, words_for
from mlbib_core.wording.translations import Translation

_ROLES = ("editor", "compiler", "director", "translator")
_CREDITS = {"editor": "edited-by", "collaborator": "with", "translator": "translated-by"}
_NAMED_TYPES = (
    "thesis", "phdthesis", "mastersthesis", "bachelorsthesis", "report", "techreport", "patent", "software", "dataset",
    "letter",
)  # fmt: skip
_LEADING_WORD = lazy_pattern(r"[^\W\d_]+")
_RANGE = lazy_pattern(r"\d+[–-]+\d+")
_HOLDINGS = ("archive", "library", "archive-place", "archive_collection", "archive_location")
_EXTENTS = ("chapter", "eid", "pages", "pagetotal")
_ADDRESSES = (*schema.with_role("address"), "howpublished")
_CREDITED = frozenset(schema.with_role("editor", "helper", "supplement", "commentary")) - {"editor"}

# Names, dates and journals recur, so the printers of one list share them, by all that each depends on.
KnownPieces: TypeAlias = dict[tuple[object, ...], Text]


class Printer(FieldPrinter, ABC):
    """Makes the reference of one work. A subclass is a layout."""

    INVERTS_FIRST_NAME = False  # `Quint, Ilse and Thea Mercer`
    PARTICLE_LAST = False  # whether `van Gogh` is listed under G
    SPELLS_EDITIONS = False  # whether an edition that is typed `Second` stays a word
    SAME_AUTHORS = ""  # what stands for the authors of the reference before
    OMITTED_IDENTIFIERS: tuple[str, ...] = ()  # those that the layout's standard has no place for

    def __init__(
        self, work: Work, job: Job, short: ShortForms, *, is_original: bool = False, known: KnownPieces | None = None
    ) -> None:
        super().__init__(work, job, short)
        self.known = {} if known is None else known
        self.is_original = is_original  # it prints inside the reference of its translation
        self.principal = principal_field(work)

    @cached_property
    def translation(self) -> Translation:
        layout, listed = ("author", ()) if self.is_original else (self.job.options.translations, self.job.works)
        return Translation(self.work, layout, listed, short=self.short.terms)

    @abstractmethod
    def heading(self) -> Text:
        """The names that the reference starts with, if any."""

    @abstractmethod
    def body(self) -> Text:
        """All that follows the heading."""

    def headed(self, heading: Text, body: Text) -> Text:
        return self.marks.blocks(heading, body)

    def reference(self, heading: Text | None = None) -> Text:
        """The whole text; under another heading, if one is given."""
        body = self.body()
        if self.work.original and (original := self.translation.leading_original()):
            first = type(self)(original, self.job, self.short, is_original=True).body()
            body = self.marks.sentences(first, self.marks.introduced(self.term("translation"), body))
        text = self.headed(self.heading() if heading is None else heading, body)
        return self.marks.closed(text or self.field("key") or (self.work.key,))

    # Names

    def name(self, name: Name, *, leading: bool) -> Text:
        """One name, unmarked. A `leading` one opens a list of authors or editors."""
        name = abbreviated(name) if self.short.initials else name
        if leading and self.INVERTS_FIRST_NAME:
            particle_last = has_particle_last(name, self.work, self.PARTICLE_LAST)
            return inverted(name, particle_last=particle_last)
        return name.full()

    def marked_name(self, name: Name, *, leading: bool = False) -> Text:
        return self.font("name", listed_name(name, self.name(name, leading=leading), self.language))

    def names(self, people: NameList, *, leading: bool = False) -> Text:
        if not people:
            return ()
        key = (people, leading, self.language, self.work.value("options"))
        if (text := self.known.get(key)) is None:
            text = self.known[key] = self._names(people, leading)
        return text

    def _names(self, people: NameList, leading: bool) -> Text:
        names, others = people.names, people.others
        if 0 < self.short.name_limit < len(names) + others and not self.job.options.max_names:
            names, others = names[:1], True
        forms = [self.marked_name(name, leading=leading and not index) for index, name in enumerate(names)]
        text = enumerated(forms, self.language, self.etal() if others else ())
        return self.with_collaborators(text, people)

    def with_collaborators(self, text: Text, people: NameList) -> Text:
        if not people.collaborators:
            return text
        names = self.names(NameList(people.collaborators))
        phrase = self.phrase("with", names=names)
        # Where the phrase begins with its names, only a comma can keep them from those before.
        adjoins = not self.marks.space or plain(phrase).startswith(plain(names))
        return joined(self.marks.comma if adjoins else " ", (text, phrase))

    def role(self, field: str) -> Text:
        """What the people in a field are called."""
        people = self.work.names(field)
        role = stated_role(self.work, field)
        if role not in _ROLES:
            return concat(words_for(self.work, field).noun)
        is_dual = len(people.names) == 2 and not people.others
        forms = {"short": self.short.terms, "plural": is_plural(people), "dual": is_dual}
        return Phrase((self.language.term(role, gender=shared_gender(people), **forms),))

    def credit(self, phrase: str, people: NameList) -> Text:
        """A phrase such as `edited by …`, which agrees with the people."""
        return credit(phrase, people, self.language, self.names(people), short=self.short.terms)

    def translators(self) -> Text:
        if not self.work.has("translator") and not self.work.original:
            return ()
        people = self.work.names("translator")
        return self.translation.translated_by(people, self.names(people))

    def original_publication(self, font: str = "") -> Text:
        """`originally published as …`. `font` is that of a book's title."""
        return self.translation.publication(self.marks, lambda title: self.font("title", title, font))

    def editors(self, field: str = "editor") -> Text:
        """Editors after a title. Those who are the authors too go unsaid."""
        if field not in self.work.fields:
            return ()
        people = self.work.names(field)
        if not people or field == self.principal or self.work.same(field, "author"):
            return ()
        role = stated_role(self.work, field)
        if role in _CREDITS:
            return self.credit(_CREDITS[role], people)
        if role.endswith(" by") or role == "recipient":
            return credited(self.work, field, self.names(people))
        return self.marks.words(self.names(people), self.marks.parenthesized(self.role(field)))

    def other_contributors(self) -> list[Text]:
        """Everyone but the authors, the first editors and the translators."""
        present = self.work.fields
        if _CREDITED.isdisjoint(present):
            return []
        credits = [self.editors(field) for field in schema.with_role("editor", "helper")[1:] if field in present]
        for field in schema.with_role("supplement", "commentary"):
            if field in present and (names := self.names(self.work.names(field))):
                credits.append(self.marks.introduced(self.term(schema.term_of(field)), names))
        return credits

    def holders(self) -> Text:
        return self.names(self.work.names("holder")) if self.principal != "holder" else ()

    # Numbers and dates

    def pages(self) -> Text:
        """With their term."""
        pages = page_range(self.field("pages"))
        unit = self.work.verbatim("bookpagination")
        if pages and unit in PAGINATIONS:
            return joined(NBSP, (self.term(unit, plural=are_several(pages)), pages))
        return self.numbered("pages", pages, plural=are_several(pages))

    def volume_count(self) -> Text:
        count = self.field("volumes")
        return self.phrase("volumes-count", plural=plain(count) != "1", number=count)

    def issue(self) -> Text:
        """A periodical's number. biblatex's `issue` is one if it holds a figure."""
        return self.number("number") or (
            self.field("issue") if "issue" in self.work.fields and not self.named_issue() else ()
        )

    def named_issue(self) -> Text:
        """An issue such as `Spring`, which goes with the date."""
        issue = () if self.work.verbatim("issue").isdigit() else self.keyed("issue")
        return issue if issue and not any(map(str.isdigit, plain(issue))) else ()

    def edition(self) -> Text:
        typed = self.field("edition")
        if not typed:
            return ()
        words, own = plain(typed), self.work.language_of("edition")
        number = edition_number(words)
        is_native_word = words.isalpha() and self.language.base == "en" and self.SPELLS_EDITIONS
        if number is not None and not is_native_word:
            return self.phrase(
                "edition", ordinal=self.work.mark("edition", (self.language.ordinal(number, term="edition"),))
            )
        # BibTeX adds the word `edition` to any text; biblatex, whose entries have a `date`, to none.
        is_word = words.rstrip(".").isalpha()
        if names_edition(words, own, self.job.languages.get("en")) or not own.space:
            return typed
        if not is_word and ("date" in self.work.fields or words.endswith("]")):
            return typed
        if self.job.options.title_case != "keep" and (is_word or not self.work.keeps_case("edition")):
            typed = sentence_case(typed, own, self.job.languages, opening=False)
        if number is not None or own.base == self.language.base:
            return self.phrase("edition", ordinal=typed)
        return wrap("lang", own.phrase("edition", short=self.short.terms, ordinal=typed), own.tag)

    def genre(self) -> Text:
        """What the work is, as in `PhD thesis`; nothing where the layout makes it plain."""
        if self.work.type in _NAMED_TYPES and self.work.verbatim("type").lower() in ("", self.work.type):
            return Phrase(self.work.mark("type", self.term(self.work.type)))
        return self.keyed("type")

    def subtype(self) -> Text:
        return Phrase(subtype_text(self.work)) if "entrysubtype" in self.work.fields else ()

    def supplement(self) -> Text:
        """What stands for the title of a foreword and its kin."""
        is_supplement = self.work.type.startswith("supp")
        return capitalized(self.keyed("type"), self.language.capitalize) if is_supplement else ()

    def holdings(self) -> list[Text]:
        """Who keeps a manuscript or an object, where, and under which shelfmark."""
        if self.work.has("eprint") and not self.work.has("archive_location"):  # `archive` is that of the e-print
            return []
        return [self.field(name) for name in _HOLDINGS]

    def copy(self) -> Text:
        """Where a book is kept that has no publisher, and so may be found nowhere else."""
        return () if self.work.has("publisher") or self.work.has("url") else self.marks.clauses(*self.holdings())

    def extent(self) -> Text:
        """The part of a whole work that is meant, and its length. BibTeX has no place for these, and biblatex has."""
        if self.work.fields.keys().isdisjoint(_EXTENTS) or not is_biblatex(self.work):
            return ()
        typed = plain(total := self.field("pagetotal"))
        if _RANGE.fullmatch(typed):
            total = self.phrase("pages", plural=True, number=page_range(total))
        elif BARE_COUNT.fullmatch(typed):
            total = self.phrase("pages-count", plural=typed != "1", number=total)
        elif not any(map(str.isdigit, typed)):  # imports leave words such as `book` there
            total = ()
        return self.marks.clauses(
            self.numbered("chapter", self.number("chapter")), self.field("eid"), self.pages(), total
        )

    def version(self) -> Text:
        version = self.field("version")
        return self.phrase("version", number=version) if plain(version)[:1].isdigit() else version

    def has_date(self, kind: str) -> bool:
        return kind + "date" in self.work.fields or kind + "year" in self.work.fields

    def date(self, kind: str = "") -> Text:
        key = (date := self.work.date(kind), self.language)
        if (text := self.known.get(key)) is None:
            text = self.known[key] = Phrase(date_in_words(date, self.language, short=self.short.months))
        return Phrase(self.work.mark(kind + "date", text)) if self.work.has_marks else text

    def state(self) -> Text:
        """`in press`, `submitted`."""
        return self.keyed("pubstate")

    def event(self) -> Text:
        """The conference, unless the title of its proceedings names it."""
        title = self.with_addon(self.field("eventtitle"), "event")
        if title and plain(title) in self.work.string("booktitle") + self.work.string("title"):
            return ()
        details = self.marks.clauses(self.field("venue"), self.date("event") if title or self.work.has("venue") else ())
        return self.marks.words(title, self.marks.parenthesized(details)) if title else details

    # Notes and addresses

    def remark(self, name: str) -> Text:
        """A field of free text, with its addresses linked."""
        if name not in self.work.fields:
            return ()
        if "://" not in plain(text := self.field(name)):
            return text
        text = links.with_links(text)
        return self.left_to_right(text) if " " not in plain(text) else text

    def standard_numbers(self) -> list[Text]:
        """The ISBN, the ISSN and their kin."""
        numbers = []
        for name in schema.with_role("identifier"):
            if (value := self.work.fields.get(name)) and name not in self.OMITTED_IDENTIFIERS:
                if (text := self.known.get(key := (name, value, self.language))) is None:
                    text = self.known[key] = self._standard_number(name)
                numbers.append(text)
        return numbers

    def _standard_number(self, name: str) -> Text:
        number = links.standard_number(self.work, name)
        return (
            self.left_to_right((name.upper() + NBSP, *self.font(name, self.work.mark(name, (number,)))))
            if number
            else ()
        )

    def addresses(self) -> tuple[links.Address | None, links.Address | None, list[links.Address]]:
        """The DOI, the e-print and the URLs, but no URL that a note shows."""
        doi, eprint = links.doi_of(self.work), links.eprint_of(self.work)
        urls = links.urls_of(self.work, doi, eprint)
        if urls and self.work.has("howpublished"):
            urls = [url for url in urls if url.target not in self.work.string("howpublished").split()]
        return doi, eprint, urls

    def address(self, address: links.Address | None, label: str = "") -> Text:
        if address is None:
            return ()
        linked = link(address.target, self.font("url", self.work.mark(address.field, (address.identifier,))))
        if label or address.label or address.subject:
            linked = concat(label or address.label, linked, address.subject and f" [{address.subject}]")
        return self.left_to_right(linked)

    def online(self) -> list[Text]:
        """All addresses, the last with the date of access."""
        if self.work.fields.keys().isdisjoint(_ADDRESSES):
            return []
        doi, eprint, urls = self.addresses()
        shown = [self.address(address) for address in (doi and links.as_url(doi), eprint, *urls) if address]
        if self.has_date("url") and (shown or "://" in self.work.string("howpublished")):
            shown[-1:] = [self.marks.clauses(*shown[-1:], self.accessed(self.date("url")))]
        return shown

    def accessed(self, date: Text) -> Text:
        """`accessed …`, unless `urldate` says so in its own words."""
        is_worded = _LEADING_WORD.match(self.work.string("urldate"))
        if is_worded and not month_number(is_worded[0], self.work.language):
            return date
        return self.phrase("accessed", date=date)
