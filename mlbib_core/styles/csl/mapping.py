"""A work as a CSL item. BibTeX's and biblatex's types and fields map as they do in pandoc."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from mlbib_core.base.options import Options
from mlbib_core.base.text import Text, concat, join, map_strings, sort_text
from mlbib_core.formats.csl.values import CslDate, CslName, CslNames, DateParts, normalized, value_from_json
from mlbib_core.model.date import SEASONS, Date
from mlbib_core.model.name import Name
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.mapping_titles import BOOKS, PARTS, Titles, joined
from mlbib_core.wording import biblatex
from mlbib_core.wording.entry_kinds import kind_of
from mlbib_core.wording.links import doi_of, eprint_of

_TYPES = {
    **dict.fromkeys(("manual", "commentary"), "book"),
    **dict.fromkeys(("article", "periodical", "suppperiodical"), "article-journal"),
    **dict.fromkeys(("inproceedings", "conference"), "paper-conference"),
    **dict.fromkeys(("online", "electronic", "www", "webpage"), "webpage"),
    "inreference": "entry-encyclopedia", "booklet": "pamphlet", "report": "report", "techreport": "report",
    "unpublished": "manuscript", "patent": "patent", "dataset": "dataset", "data": "dataset", "software": "software",
    "artwork": "graphic", "image": "graphic", "audio": "song", "music": "song", "movie": "motion_picture",
    "video": "motion_picture", "jurisdiction": "legal_case", "legislation": "legislation", "legal": "treaty",
    "letter": "personal_communication", "letters": "personal_communication", "performance": "speech",
    "review": "review", "standard": "standard", "newsarticle": "article-newspaper",
}  # fmt: skip
_TYPES_BY_KIND = {**dict.fromkeys(BOOKS, "book"), **dict.fromkeys(PARTS, "chapter"), "thesis": "thesis"}
_ARTICLES = frozenset({"article", "periodical", "suppperiodical", "review", "newsarticle"})
_PUBLISHERS = ("school", "institution", "organization", "howpublished", "publisher")
_EDITORS = ("editor", "editora", "editorb", "editorc")
_ROLES = {"compiler": "compiler", "director": "director", "organizer": "organizer", "collaborator": "contributor"}


def csl_item(work: Work, options: Options | None = None) -> Mapping[str, Any]:
    """The work's variables, each made when it is first asked for. `options` give title-case and translations."""
    if work.entry.csl is not None:
        stated = normalized(work.entry.csl)
        values = {"id": work.key, "type": str(stated.get("type") or "document")}
        return _Item(values, stated, lambda variable: value_from_json(variable, stated[variable]))
    entry = _Entry(work, options)
    return _Item({"id": work.key, "type": entry.type()}, _VARIABLES, lambda variable: _VARIABLES[variable](entry))


class _Item(Mapping[str, Any]):
    """Of the `possible` variables it holds those that `make` finds a value for."""

    def __init__(self, values: dict[str, Any], possible: Mapping[str, object], make: Callable[[str], object]) -> None:
        self._values = values
        self._possible = possible
        self._make = make

    def get(self, variable: str, default: Any = None, /) -> Any:
        if variable not in self._values:
            self._values[variable] = self._make(variable) if variable in self._possible else None
        return self._values[variable] or default

    def __getitem__(self, variable: str) -> Any:
        if value := self.get(variable):
            return value
        raise KeyError(variable)

    def __iter__(self) -> Iterator[str]:
        return filter(self.get, dict.fromkeys(("id", "type", *self._possible)))

    def __len__(self) -> int:
        return sum(1 for _ in self)


class _Entry:
    """The variables of a work that are more than one field as it stands."""

    def __init__(self, work: Work, options: Options | None) -> None:
        self.work = work
        self._keep_case = options is not None and options.title_case == "keep"
        self.titles = Titles(work, self._keep_case)
        shows_original = work.original and not (options and options.translations == "author")
        self._original = work.original.seen_in(work.reference_language) if work.original and shows_original else None

    @cached_property
    def _switches(self) -> dict[str, bool]:
        return biblatex.entry_options(self.work)

    def type(self) -> str:
        work = self.work
        kind = _TYPES.get(work.type) or _TYPES_BY_KIND.get(kind_of(work), "document")
        if kind == "article-journal" and work.raw("entrysubtype") in ("magazine", "newspaper"):
            return "article-" + work.raw("entrysubtype")
        if kind == "manuscript" and any(map(work.has, ("eventtitle", "eventdate", "venue"))):
            return "speech"
        return kind

    def names(self, field: str, work: Work | None = None) -> CslNames:
        work = work or self.work
        people = work.names(field)
        names = [self._name(name) for name in people.names]
        leads = field == "author" or (field == "editor" and not work.has("author"))
        if names and leads and (hint := biblatex.sort_hint(work)):
            names[0] = names[0]._replace(sort_as=hint)
        return CslNames(tuple(names), people.others)

    def role(self, role: str) -> CslNames:
        """The people of the editor fields whose type is this role. CSL has one word for all other editors."""
        work = self.work
        for field in filter(work.has, _EDITORS):
            if _ROLES.get(work.raw(field + "type"), "editor" if field == "editor" else "") == role:
                return self.names(field)
        if role == "contributor":
            return CslNames(
                tuple(self._name(name) for field in ("author", "editor") for name in work.names(field).collaborators)
            )
        return self.names(role) if role == "director" else CslNames()

    def _name(self, name: Name) -> CslName:
        common = CslName(language=name.language, abbr=name.abbr, sort_as=name.sortingkey, gender=name.gender)
        if name.org:
            return common._replace(literal=name.last)
        stays = bool(name.von) and (self._switches.get("useprefix") if name.useprefix is None else name.useprefix)
        return common._replace(
            family=name.last,
            given=name.first,
            dropping_particle=() if stays else name.von,
            non_dropping_particle=name.von if stays else (),
            suffix=name.junior,
            comma_suffix=bool(name.junior) and self._switches.get("juniorcomma", False),
        )

    def number(self, variable: str) -> Text:
        """BibTeX's `number` counts an issue, a book in a series, or a report."""
        work = self.work
        if work.type in _ARTICLES:
            if variable == "issue":
                return joined(", ", (work.text("number"), biblatex.keyed_text(work, "issue")))
            return work.text("eid") if variable == "number" else ()
        counted = "collection-number" if kind_of(work) in BOOKS + PARTS else "number"
        return work.text("number") if variable == counted else ()

    def series(self) -> Text:
        work, typed = self.work, self.work.raw("series")
        language = work.reference_language
        if meaning := biblatex.key_meaning(work, typed):
            return (language.capitalize(meaning),)
        if re.fullmatch("[0-9]{1,3}", typed) and language.base == "en":
            return (f"{language.ordinal(int(typed))} series",)
        return self.titles.single("series")

    def genre(self) -> Text:
        work = self.work
        if work.type in ("phdthesis", "mastersthesis") and not work.has("type"):
            return (work.reference_language.term(work.type),)
        return biblatex.keyed_text(work, "type")

    def publisher(self) -> Text:
        texts = (_listed(self.work, field) for field in _PUBLISHERS if field in self.work.fields)
        return joined("; ", dict.fromkeys(texts))

    def place(self, variable: str) -> Text:
        wanted = "jurisdiction" if self.work.type == "patent" and "location" in self.work.fields else "publisher-place"
        return _listed(self.work, "address") if variable == wanted else ()

    def address(self) -> Text:
        work = self.work
        shown = work.type == "online" or self._switches.get("url", True)
        if shown and work.has("url"):
            return concat(work.verbatim("url"))
        return concat(eprint.target) if (eprint := eprint_of(work)) else ()

    def doi(self) -> Text:
        doi = doi_of(self.work)
        return (doi.identifier,) if doi and self._switches.get("doi", True) else ()

    def original_author(self) -> CslNames:
        original = self._original
        differs = original and original.raw("author") != self.work.raw("author")
        return self.names("author", original) if differs else CslNames()

    def original_title(self) -> Text:
        return Titles(self._original, self._keep_case).whole("") if self._original else ()

    def original_list(self, field: str) -> Text:
        if self._original:
            return _listed(self._original, field)
        return () if self.work.original else _listed(self.work, "orig" + field)

    def original_date(self) -> CslDate:
        if self._original:
            return _date(self._original)
        return CslDate() if self.work.original else _date(self.work, "orig")


def _listed(work: Work, field: str) -> Text:
    return join("; ", biblatex.list_items(work, field))


def _date(work: Work, kind: str = "") -> CslDate:
    date = work.date(kind)
    if date is None:
        return CslDate()
    if date.year_text:
        # The year stays, so that the work sorts by it.
        return CslDate(DateParts(date.year or 0), literal=date.year_text)
    return CslDate(_parts(date), _parts(date.end) if date.end else None, circa=date.circa or date.uncertain)


def _parts(date: Date) -> DateParts:
    season = SEASONS.index(date.season) + 1 if date.season else sort_text(date.month_text) or 0
    return DateParts(date.year or 0, date.month or 0, date.day or 0, season)


def _pages(work: Work) -> Text:
    return map_strings(work.text("pages"), lambda string: re.sub(" ?[–—]+ ?", "-", string))


def _field(field: str) -> Callable[[_Entry], Text]:
    return lambda entry: entry.work.text(field)


def _verbatim(field: str) -> Callable[[_Entry], Text]:
    return lambda entry: concat(entry.work.string(field).replace("–", "-"))


_VARIABLES: dict[str, Callable[[_Entry], object]] = {
    "author": partial(_Entry.names, field="author"),
    **{role: partial(_Entry.role, role=role) for role in ("editor", *_ROLES.values())},
    "translator": partial(_Entry.names, field="translator"),
    "container-author": partial(_Entry.names, field="bookauthor"),
    "title": lambda entry: entry.titles.title(),
    "title-short": lambda entry: entry.titles.short(),
    "volume-title": lambda entry: entry.titles.volume(),
    "container-title": lambda entry: entry.titles.container(),
    "container-title-short": _field("shortjournal"),
    "collection-title": _Entry.series,
    **{variable: partial(_Entry.number, variable=variable) for variable in ("collection-number", "issue", "number")},
    "volume": lambda entry: join(".", map(entry.work.text, ("volume", "part"))),
    "number-of-volumes": _field("volumes"),
    "chapter-number": _field("chapter"),
    "page": lambda entry: _pages(entry.work),
    "number-of-pages": _field("pagetotal"),
    "edition": _field("edition"),
    "version": _field("version"),
    "genre": _Entry.genre,
    "publisher": _Entry.publisher,
    **{variable: partial(_Entry.place, variable=variable) for variable in ("publisher-place", "jurisdiction")},
    "issued": lambda entry: _date(entry.work),
    "accessed": lambda entry: _date(entry.work, "url"),
    "status": lambda entry: biblatex.keyed_text(entry.work, "pubstate"),
    **dict.fromkeys(("event-title", "event"), lambda entry: entry.titles.single("eventtitle")),
    "event-place": _field("venue"),
    "event-date": lambda entry: _date(entry.work, "event"),
    "original-author": _Entry.original_author,
    "original-title": _Entry.original_title,
    "original-publisher": partial(_Entry.original_list, field="publisher"),
    "original-publisher-place": partial(_Entry.original_list, field="location"),
    "original-date": _Entry.original_date,
    "URL": _Entry.address,
    "DOI": _Entry.doi,
    **{field.upper(): _verbatim(field) for field in ("isbn", "issn", "pmid", "pmcid")},
    "call-number": _field("library"),
    "citation-label": _field("shorthand"),
    "citation-key": lambda entry: (entry.work.key,),
    "language": lambda entry: (entry.work.language.tag,) if entry.work.states_language else (),
    "note": lambda entry: joined(". ", map(entry.work.text, ("note", "addendum"))),
    "annote": _field("annote"),
    "abstract": _field("abstract"),
    "keyword": _field("keywords"),
}
