"""A work's fields as CSL's variables. BibTeX's and biblatex's map as they do in pandoc."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache, partial
from typing import TypeAlias

from mlbib_core.base.options import Options
from mlbib_core.base.text import Text, concat, join, plain
from mlbib_core.formats.csl.variables import stated_variable
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import BOOK_PART_KINDS, CSL_VARIABLES, SYNONYMS, entry_type, to_csl_type
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.titles import BOOK_KINDS, Titles
from mlbib_core.wording import biblatex
from mlbib_core.wording.links import doi_of, eprint_of
from mlbib_core.wording.numbers import page_range

CslValue: TypeAlias = Text | NameList | Date | None

_PUBLISHERS = ("school", "institution", "organization", "howpublished", "publisher")
_EDITORS = ("editor", "editora", "editorb", "editorc")
_PANDOC_TYPES = {"document": "", "standard": "legislation"}
_ROLES = {"compiler": "compiler", "director": "director", "organizer": "organizer", "collaborator": "contributor"}


def csl_item(work: Work, options: Options) -> Mapping[str, CslValue | str]:
    """The work's `id`, its `type` and all its variables."""
    mapping = VariableMapping(work, options)
    values = {variable: value for variable in mapping.possible() if (value := mapping.value(variable))}
    return {"id": work.key, "type": mapping.type() or "document", **values}


class VariableMapping:
    """Makes a work's variables, each when it is asked for. `options` give title-case and translations."""

    def __init__(self, work: Work, options: Options) -> None:
        self.work = work
        self._follows_pandoc = options.compatibility.maps_as_pandoc
        # pandoc takes titles for title case only in an English document.
        self._keep_case = options.title_case == "keep" or (
            options.compatibility.cases_as_pandoc and work.reference_language.base != "en"
        )
        self._is_csl_data = bool(work.entry.csl_type)
        self.titles = Titles(work, self._keep_case)
        original = work.original if options.translations != "author" else None
        self._original = original.seen_in(work.reference_language) if original else None

    def type(self) -> str:
        work = self.work
        kind = work.entry.csl_type or to_csl_type(work.type, work.verbatim("entrysubtype"))
        if work.entry.states_csl_type:
            return kind
        if self._follows_pandoc and kind in _PANDOC_TYPES:
            return _PANDOC_TYPES[kind]
        if kind == "manuscript" and any(map(work.has, ("eventtitle", "eventdate", "venue"))):
            return "speech"
        return kind

    def possible(self) -> tuple[str, ...]:
        """The variables that the work may have. It has no other."""
        work = self.work
        if self._is_csl_data:
            return tuple(work.entry.variables)
        return _fed_by(work.type, bool(work.original), *work.fields)

    def value(self, variable: str) -> CslValue:
        """The value of a possible variable; false if the work has none."""
        return stated_variable(self.work, variable) if self._is_csl_data else _SOURCES[variable][1](self)

    def looks_foreign(self, variable: str) -> bool:
        """Whether a title that counts as English is guessed to be in another language."""
        work = self.work
        fields = [work.entry.variables.get(variable, "")] if self._is_csl_data else _SOURCES[variable][0].split()
        field = next(filter(work.has, fields), "title")
        return work.language_of(field).changes_case and work.keeps_case(field)

    def names(self, field: str, work: Work | None = None) -> NameList:
        work = work or self.work
        people = work.names(field)
        if "options" in self.work.fields:
            people = people.changed(partial(_under_options, self.work.options()))
        leads = field == "author" or (field == "editor" and not work.has("author"))
        if people and leads and (hint := biblatex.sort_hint(work)):
            return people._replace(names=(people.names[0]._replace(sortingkey=hint), *people.names[1:]))
        return people

    def role(self, role: str) -> NameList:
        """The people of the editor fields whose type is this role. CSL has one word for all other editors."""
        work = self.work
        for field in _EDITORS:
            usual = "editor" if field == "editor" else ""
            if field in work.fields and _ROLES.get(work.verbatim(field + "type"), usual) == role:
                return self.names(field)
        if role == "contributor" and role not in work.fields:
            return NameList(work.names("author").collaborators + work.names("editor").collaborators)
        return NameList() if role == "editor" else self.names(role)

    def number(self, variable: str) -> Text:
        """BibTeX's `number` counts an issue, a book in a series, or a report."""
        work = self.work
        kind = entry_type(work.type).kind
        if kind not in ("article", "periodical"):
            counted = "collection-number" if kind in BOOK_KINDS or kind in BOOK_PART_KINDS else "number"
            return work.text("number") if variable == counted else ()
        if variable != "issue":
            return work.text("eid") if variable == "number" else ()
        issue = biblatex.keyed_text(work, "issue") if "issue" in work.fields else ()
        return _joined(", ", (work.text("number"), issue))

    def series(self) -> Text:
        work, typed = self.work, self.work.string("series")
        language = work.reference_language
        if (meaning := biblatex.keyed_text(work, "series")) != work.text("series"):
            return (language.capitalize(plain(meaning)),)
        if re.fullmatch("[0-9]{1,3}", typed) and language.base == "en":
            return (f"{language.ordinal(int(typed))} series",)
        return self.titles.single("series")

    def genre(self) -> Text:
        work = self.work
        if work.type in ("phdthesis", "mastersthesis") and not work.has("type"):
            return (work.reference_language.term(work.type),)
        genre = biblatex.keyed_text(work, "type")
        is_lowered = self._follows_pandoc and work.verbatim("type") in ("techreport", "resreport")
        return (plain(genre).lower(),) if is_lowered and work.reference_language.base == "en" else genre

    def publisher(self) -> Text:
        texts = (_listed(self.work, field) for field in _PUBLISHERS if field in self.work.fields)
        return join("; ", dict.fromkeys(texts))

    def place(self, variable: str) -> Text:
        wanted = "jurisdiction" if self.work.type == "patent" and "location" in self.work.fields else "publisher-place"
        return _listed(self.work, "address") if variable == wanted else ()

    def address(self) -> Text:
        work = self.work
        if work.has("url") and (work.type == "online" or work.options().get("url", True)):
            return concat(work.verbatim("url"))
        return concat(eprint.target) if (eprint := eprint_of(work)) else ()

    def doi(self) -> Text:
        doi = doi_of(self.work)
        return (doi.identifier,) if doi and self.work.options().get("doi", True) else ()

    def original_author(self) -> NameList:
        original = self._original
        differs = original and not self.work.same("author", "author", original)
        return self.names("author", original) if differs else self.names("original-author")

    def original_title(self) -> Text:
        return Titles(self._original, self._keep_case).whole("") if self._original else ()

    def original_list(self, field: str) -> Text:
        if self._original:
            return _listed(self._original, field)
        return () if self.work.original else _listed(self.work, "orig" + field)

    def original_date(self) -> Date | None:
        if self._original:
            return self._original.date()
        return None if self.work.original else self.work.date("orig")


def _under_options(options: Mapping[str, bool], name: Name) -> Name:
    """The name with the entry's `useprefix` and `juniorcomma`."""
    useprefix = options.get("useprefix") if name.useprefix is None else name.useprefix
    return name._replace(useprefix=useprefix, comma_suffix=bool(name.junior) and options.get("juniorcomma", False))


def _listed(work: Work, field: str) -> Text:
    return join("; ", biblatex.list_items(work, field))


def _joined(mark: str, parts: Iterable[Text]) -> Text:
    """The parts with the mark between them; a part that ends in a mark needs no other."""
    text: Text = ()
    for part in filter(None, parts):
        text = concat(text, " " if plain(text)[-1:] in "!?.,:;！？。：" else mark, part) if text else part
    return text


# For each variable, the fields and types that may give it, and how it is made. `original` stands for having one.
_Source: TypeAlias = tuple[str, Callable[[VariableMapping], CslValue]]


def _field(field: str) -> _Source:
    return field, lambda mapping: mapping.work.text(field)


def _names(field: str) -> _Source:
    return field, lambda mapping: mapping.names(field)


def _date(kind: str) -> _Source:
    return f"{kind}date {kind}year {kind}month", lambda mapping: mapping.work.date(kind)


def _identifier(field: str) -> _Source:
    return field, lambda mapping: concat(mapping.work.string(field).replace("–", "-"))


def _own_field(variable: str) -> _Source:
    kind = CSL_VARIABLES[variable].kind
    if kind == "date":
        return variable, lambda mapping: mapping.work.date(variable)
    return _names(variable) if kind == "names" else _field(variable)


_TITLES = "title maintitle issuetitle"
_SOURCES: dict[str, _Source] = {
    "author": _names("author"),
    "editor": ("editor", partial(VariableMapping.role, role="editor")),
    **{
        role: (f"{role} editortype editoratype editorbtype editorctype", partial(VariableMapping.role, role=role))
        for role in _ROLES.values()
    },
    "contributor": ("contributor author editor editora editorb editorc", lambda mapping: mapping.role("contributor")),
    "translator": _names("translator"),
    "container-author": _names("bookauthor"),
    "title": (_TITLES, lambda mapping: mapping.titles.title()),
    "title-short": ("title shorttitle", lambda mapping: mapping.titles.short()),
    "volume-title": ("maintitle", lambda mapping: mapping.titles.volume()),
    "container-title": ("journal booktitle maintitle issuetitle", lambda mapping: mapping.titles.container()),
    "container-title-short": _field("shortjournal"),
    "collection-title": ("series", VariableMapping.series),
    **{
        variable: ("number issue eid", partial(VariableMapping.number, variable=variable))
        for variable in ("collection-number", "issue", "number")
    },
    "volume": ("volume part", lambda mapping: join(".", map(mapping.work.text, ("volume", "part")))),
    "number-of-volumes": _field("volumes"),
    "chapter-number": _field("chapter"),
    "page": ("pages", lambda mapping: page_range(mapping.work.text("pages"), "-")),
    "number-of-pages": _field("pagetotal"),
    "edition": _field("edition"),
    "version": _field("version"),
    "genre": ("type phdthesis mastersthesis", VariableMapping.genre),
    "publisher": (" ".join(_PUBLISHERS), VariableMapping.publisher),
    "publisher-place": ("address", lambda mapping: mapping.place("publisher-place")),
    "jurisdiction": ("patent", lambda mapping: mapping.place("jurisdiction")),
    "issued": _date(""),
    "accessed": _date("url"),
    "status": ("pubstate", lambda mapping: biblatex.keyed_text(mapping.work, "pubstate")),
    **dict.fromkeys(("event-title", "event"), ("eventtitle", lambda mapping: mapping.titles.single("eventtitle"))),
    "event-place": _field("venue"),
    "event-date": _date("event"),
    "original-author": ("original original-author", VariableMapping.original_author),
    "original-title": ("original", VariableMapping.original_title),
    "original-publisher": ("original origpublisher", lambda mapping: mapping.original_list("publisher")),
    "original-publisher-place": ("original origlocation", lambda mapping: mapping.original_list("location")),
    "original-date": ("original origdate origyear origmonth", VariableMapping.original_date),
    "URL": ("url eprint", VariableMapping.address),
    "DOI": ("doi", VariableMapping.doi),
    **{field.upper(): _identifier(field) for field in ("isbn", "issn", "pmid", "pmcid")},
    "call-number": _field("library"),
    "citation-label": _field("shorthand"),
    "language": ("", lambda mapping: (mapping.work.language.tag,) if mapping.work.states_language else ()),
    "note": ("note addendum", lambda mapping: _joined(". ", map(mapping.work.text, ("note", "addendum")))),
    "annote": _field("annote"),
    "abstract": _field("abstract"),
    "keyword": _field("keywords"),
}
# Databases export the last three with other meanings, such as `source = {Scopus}`.
_SOURCES |= {
    variable: _own_field(variable)
    for variable, field in CSL_VARIABLES.items()
    if field.name == variable and variable not in (*_SOURCES, "source", "references", "archive")
}


@lru_cache(1024)
def _fed_by(type: str, has_original: bool, *fields: str) -> tuple[str, ...]:
    present = {type, "original" * has_original, *fields, *map(SYNONYMS.get, fields)}
    return tuple(name for name, (needs, _) in _SOURCES.items() if not needs or not present.isdisjoint(needs.split()))
