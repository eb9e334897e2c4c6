"""A work's fields as CSL's variables. The schema says which field feeds which; this module makes the values."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache, partial
from typing import cast

from mlbib_core.base.options import Options
from mlbib_core.base.text import Text, concat, join, plain
from mlbib_core.formats.csl.variables import stated_variable
from mlbib_core.model import schema
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.work import Work
from mlbib_core.styles.csl.placing.placement import CslValue, Offer, Placement, Sources
from mlbib_core.styles.csl.placing.rules import Place, rules_for
from mlbib_core.styles.csl.titles import Titles
from mlbib_core.wording import biblatex
from mlbib_core.wording.links import doi_of, eprint_of
from mlbib_core.wording.numbers import page_range
from mlbib_core.wording.titles import with_addon

_PANDOC_TYPES = {"document": "", "standard": "legislation"}
_UNKNOWN_TO_PANDOC = ("presentation", "hardware", "constitution", "legmaterial", "legadminmaterial")
_PANDOC_ROLES = {
    "compiler": "compiler",
    "director": "director",
    "organizer": "organizer",
    "collaborator": "contributor",
}
_ROLE_FIELDS = frozenset(field + "type" for field in schema.with_role("editor"))
_DECLARED = frozenset(schema.FIELDS)
_RANKS = {field: rank for rank, field in enumerate(schema.FIELDS)}
_OF_THE_ORIGINAL = tuple(variable for variable in schema.CSL_VARIABLES if variable.startswith("original-"))
# A larger whole takes the variable of a title, which moves on: the whole, the title, and its new variable.
_DISPLACED = (
    ("maintitle", "title", "volume-title"), ("maintitle", "booktitle", "volume-title"),
    ("issuetitle", "title", "container-title"),
)  # fmt: skip


def csl_item(work: Work, options: Options) -> Mapping[str, CslValue | str]:
    """The work's `id`, its `type` and all its variables."""
    from mlbib_core.wording.preparing.habits import as_meant
    from mlbib_core.wording.statements import with_statements

    typed, reads_habits = work, options.compatibility.reads_habits and not work.entry.csl_type
    work = as_meant(work) if reads_habits else work
    mapping = VariableMapping(work, options)
    possible = mapping.possible()
    if not work.entry.csl_type:
        order = [*schema.CSL_VARIABLES]
        order.insert(order.index("event-title") + 1, "event")
        possible = tuple(sorted(possible, key=order.index))
    values = {variable: value for variable in possible if (value := mapping.value(variable))}
    if reads_habits:  # an item has no other place for these
        note = with_statements(cast("Text", values.get("note", ())), typed, ["nameaddon"])
        if note := with_statements(note, work, mapping.placement.rest if mapping.placement else ()):
            values["note"] = note
    return {"id": work.key, "type": mapping.type() or "document", **values}


def is_typeless_to_pandoc(work: Work, csl_type: str) -> bool:
    return (csl_type == "document" or work.type in _UNKNOWN_TO_PANDOC) and not work.entry.states_csl_type


class VariableMapping:
    """Makes a work's variables, each when it is asked for. `options` give title-case and translations.

    `refused` are the offers that a style has passed over; None stands for no style.
    """

    placement: Placement | None = None  # of a work that some rule applies to

    def __init__(self, work: Work, options: Options, refused: frozenset[Offer] | None = None) -> None:
        self.work = work
        self._follows_pandoc = options.compatibility.maps_as_pandoc
        # pandoc takes titles for title case only in an English document.
        self._keep_case = options.title_case == "keep" or (
            options.compatibility.cases_as_pandoc and work.reference_language.base != "en"
        )
        self._is_csl_data = bool(work.entry.csl_type)
        self.titles = Titles(work, self._keep_case, as_pandoc=self._follows_pandoc)
        original = work.original if options.translations != "author" else None
        self._original = original.seen_in(work.reference_language) if original else None
        self._sources: Sources = {}
        if self._is_csl_data:
            return
        self._sources, rules = _usual_places(work.type, bool(work.original), _DECLARED.intersection(work.fields))
        if self._follows_pandoc:
            if not _ROLE_FIELDS.isdisjoint(work.fields):
                self._sources = _with_pandocs_roles(self._sources, work)
        elif rules:
            placement = Placement(work, self.type(), self._sources, refused)
            for place in rules:
                place(placement)
            self.placement, self._sources = placement, placement.sources

    def type(self) -> str:
        if self.placement:
            return self.placement.type
        work = self.work
        kind = work.entry.csl_type or schema.to_csl_type(work.type, work.verbatim("entrysubtype"))
        if work.entry.states_csl_type:
            return kind
        if self._follows_pandoc and (kind in _PANDOC_TYPES or work.type in _UNKNOWN_TO_PANDOC):
            return _PANDOC_TYPES.get(kind, "")
        if kind == "manuscript" and any(map(work.has, ("eventtitle", "eventdate", "venue"))):
            return "speech"
        return kind

    def possible(self) -> tuple[str, ...]:
        """The variables that the work may have. It has no other."""
        return tuple(self.work.entry.variables if self._is_csl_data else self._sources)

    def fields_of(self, variable: str) -> tuple[str, ...]:
        """The work's fields that feed a variable, the foremost first."""
        if not self._is_csl_data:
            return self._sources.get(variable, ())
        return (field,) if (field := self.work.entry.variables.get(variable)) else ()

    def value(self, variable: str) -> CslValue:
        """The value of a possible variable; false if the work has none."""
        if self._is_csl_data:
            return stated_variable(self.work, variable)
        placement = self.placement
        if placement is None:
            return self._usual_value(variable)
        if variable in placement.values:
            value = placement.values[variable] or self.read(self._sources[variable][0])
        elif variable in placement.shared:
            value = _joined(". ", (cast("Text", self.read(field)) for field in self._sources[variable]))
        else:
            value = self._usual_value(variable)
        if variable in placement.annexes and not placement.has_style:
            addon = placement.annexes[variable]
            return with_addon(cast("Text", value), self.work.text(addon), self.work.language_of(addon))
        return value

    def _usual_value(self, variable: str) -> CslValue:
        if make := _MADE.get(variable):
            return make(self)
        fields = self._sources[variable]
        if len(fields) > 1 and variable in _JOINED:
            return _JOINED[variable](cast("Text", self.read(field)) for field in fields)
        for field in fields:
            if value := self.read(field):
                return value
        return ()

    def read(self, field: str) -> CslValue:
        """One field, as a variable holds it."""
        return _reader(field)(self, field)

    def looks_foreign(self, variable: str) -> bool:
        """Whether a title that counts as English is guessed to be in another language."""
        work = self.work
        field = next(filter(work.has, self.fields_of(variable)), "title")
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

    def contributors(self) -> NameList:
        """Those whom a field calls so; failing them, the collaborators who follow `with` among the names."""
        if fields := self._sources["contributor"]:
            return self.names(fields[0])
        return NameList(self.work.names("author").collaborators + self.work.names("editor").collaborators)

    def short_title(self) -> Text:
        """A volume's short title is not that of its set."""
        return self.titles.short() if self.fields_of("title") != ("maintitle",) else ()

    def date(self, kind: str) -> Date | None:
        date = self.work.date(kind)
        if not kind and "sortyear" in self.work.fields and not self._follows_pandoc:
            return date and date._replace(sort_hint=self.work.string("sortyear"))
        return date

    def pages(self) -> Text:
        pages = self.work.text("pages")
        keeps_label = self._follows_pandoc and re.match(r"pp?\. ?[^\d\s]", plain(pages))
        return pages if keeps_label else page_range(pages, "-")

    def series(self) -> Text:
        work, typed = self.work, self.work.string("series")
        language = work.reference_language
        if (meaning := biblatex.keyed_text(work, "series")) != work.text("series"):
            is_inside = schema.entry_type(work.type).kind == "article" and not self._follows_pandoc
            return meaning if is_inside else (language.capitalize(plain(meaning)),)
        if re.fullmatch("[0-9]{1,3}", typed) and language.base == "en":
            return (f"{language.ordinal(int(typed))} series",)
        return self.titles.single("series")

    def genre(self) -> Text:
        work = self.work
        if not self._sources["genre"]:
            return (work.reference_language.term(work.type),)
        if self._follows_pandoc and work.verbatim("type") in biblatex.PACKAGE_KEYS:
            return work.text("type")
        genre = biblatex.keyed_text(work, "type")
        is_lowered = self._follows_pandoc and work.verbatim("type") in ("techreport", "resreport")
        return (plain(genre).lower(),) if is_lowered and work.reference_language.base == "en" else genre

    def address(self) -> Text:
        work = self.work
        if work.has("url") and (work.type == "online" or work.options().get("url", True)):
            return concat(work.verbatim("url"))
        return work.mark("eprint", concat(eprint.target)) if (eprint := eprint_of(work)) else ()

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


@lru_cache(1024)
def _usual_places(type: str, has_original: bool, fields: frozenset[str]) -> tuple[Sources, tuple[Place, ...]]:
    """The variables that an entry of this type with these fields may have, and the rules that may change them."""
    sources: dict[str, list[str]] = {}
    declared = sorted(fields, key=_RANKS.__getitem__)
    variables = {field: schema.variable_of(field, type) for field in declared}
    for whole, title, variable in _DISPLACED:
        if whole in variables and title in variables and variables[whole][0] == variables[title][0]:
            variables[title] = (variable, True)
    for field, (variable, _) in sorted(variables.items(), key=lambda pair: not pair[1][1]):
        if variable:
            sources.setdefault(variable, []).append(field)
    made = {
        "language": True,
        "title-short": "title" in fields,
        "contributor": "author" in fields or "editor" in fields,
        "genre": type in ("phdthesis", "mastersthesis"),
        **dict.fromkeys(_OF_THE_ORIGINAL, has_original),
    }
    for variable in filter(made.get, made):
        sources.setdefault(variable, [])
    if "event-title" in sources:
        sources["event"] = sources["event-title"]  # its name before CSL 1.0.2
    return {variable: tuple(feeding) for variable, feeding in sources.items()}, rules_for(type, fields)


def _with_pandocs_roles(sources: Sources, work: Work) -> Sources:
    """The sources with each field of editors under the role that its type names. CSL has one word for all others."""
    changed = dict(sources)
    for field in reversed(schema.with_role("editor")):
        if field in work.fields and (role := _PANDOC_ROLES.get(work.verbatim(field + "type"))):
            changed[role] = (field, *changed.get(role, ()))
            if field == "editor":
                changed["editor"] = ()
    return changed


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


# How several fields share a variable. In any other, the first stands.
_JOINED: dict[str, Callable[[Iterable[Text]], Text]] = {
    "publisher": lambda parts: join("; ", dict.fromkeys(parts)),
    "issue": partial(_joined, ", "),
    "volume": partial(join, "."),
    "note": partial(_joined, ". "),
}
# The variables that are more than one field's value.
_MADE: dict[str, Callable[[VariableMapping], CslValue]] = {
    "contributor": VariableMapping.contributors,
    "title-short": VariableMapping.short_title,
    "collection-title": VariableMapping.series,
    "genre": VariableMapping.genre,
    "original-author": VariableMapping.original_author,
    "original-title": VariableMapping.original_title,
    "original-publisher": lambda mapping: mapping.original_list("publisher"),
    "original-publisher-place": lambda mapping: mapping.original_list("location"),
    "original-date": VariableMapping.original_date,
    "URL": VariableMapping.address,
    "DOI": VariableMapping.doi,
    "language": lambda mapping: (mapping.work.language.tag,) if mapping.work.states_language else (),
}


@lru_cache(256)
def _reader(name: str) -> Callable[[VariableMapping, str], CslValue]:
    """How a field is read, by its role and kind."""
    field = schema.FIELDS[name]
    if field.kind == "names":
        return VariableMapping.names
    if field.role == "date":
        whole = field.name if field.kind == "date" else field.owner
        kind = whole.removesuffix("date") if whole.removesuffix("date") in schema.DATE_KINDS else whole
        return lambda mapping, _: mapping.date(kind)
    if field.role in ("title", "serial") or name == "appentry":
        return lambda mapping, _: mapping.titles.of(field.name)
    if name == "reviewed-title":
        return lambda mapping, name: mapping.titles.single(name)
    if field.kind == "list" or name == "howpublished":
        return lambda mapping, name: _listed(mapping.work, name)
    if field.role in ("identifier", "record"):
        return lambda mapping, name: concat(mapping.work.string(name).replace("–", "-"))
    if field.role == "keyword" or name == "issue":
        return lambda mapping, name: biblatex.keyed_text(mapping.work, name)
    if name == "pages":
        return lambda mapping, _: mapping.pages()
    return lambda mapping, name: mapping.work.text(name)
