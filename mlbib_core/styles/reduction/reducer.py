"""Reduces a work to plain BibTeX. What a style knows stays as it is, so a plain BibTeX entry passes unchanged."""

from __future__ import annotations

import re
from collections.abc import Container
from typing import Self

from mlbib_core.base.text import NBSP, Span, Text, concat, join, map_strings, plain, wrap
from mlbib_core.formats.bibtex.spelling.entry import ListedName, PlainEntry
from mlbib_core.formats.bibtex.spelling.names import plain_names, with_initials
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.languages import Language
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.output import OutputContext
from mlbib_core.model.schema import BIBTEX_TYPES, MONTH_MACROS, NAME_FIELDS, SYNONYMS, entry_type, with_role
from mlbib_core.model.value import NamesValue, VerbatimValue
from mlbib_core.model.work import Work
from mlbib_core.styles.reduction.draft import BibtexDialect, Draft
from mlbib_core.styles.reduction.misc import describe
from mlbib_core.styles.reduction.notes import after_original, capitalized, collaborators, remark, sentences
from mlbib_core.tex.writing.marked import as_tex, braced, with_commands
from mlbib_core.wording import biblatex
from mlbib_core.wording.entry_kinds import is_item_of_main_title, kind_of
from mlbib_core.wording.initials import has_own_initials, initials
from mlbib_core.wording.links import doi_of
from mlbib_core.wording.names import beside_text, credit
from mlbib_core.wording.roles import credited, stated_role, with_role_named
from mlbib_core.wording.titles import with_subtitle
from mlbib_core.wording.translations import Translation

_THESES = ("thesis", "bachelorsthesis")
_CREDITED = with_role("editor", "helper", "commentary", "supplement")
_STAND_INS = {"eid": "pages", "issue": "number", "holder": "author"}


def reduced(work: Work, dialect: BibtexDialect) -> PlainEntry:
    """The plain entry that stands for a work."""
    translation = Translation(work, dialect.options.translations, dialect.listed)
    if dialect.defined is None and (original := translation.leading_original()):
        reduction = _Reduction(original, dialect).complete()
        reduction.lead(work)
        return reduction.entry(work)
    return _Reduction(work, dialect).complete().entry(work)


def unreduced(work: Work, dialect: BibtexDialect) -> PlainEntry:
    """The entry with its fields as they are typed, for a style that is to print just what it would by itself."""
    return _Reduction(work, dialect).as_typed().entry(work)


def reduce_for_export(
    work: Work, context: OutputContext, parents: Container[str], defined: frozenset[str]
) -> PlainEntry:
    """The entry for a `.bib` file that stands alone. `defined` are the commands of that file's preamble."""
    languages = context.languages
    return reduced(
        work,
        BibtexDialect(context.options, languages, languages.get("en"), parents, defined=defined, guesses_case=False),
    )


class _Reduction(Draft):
    def __init__(self, work: Work, dialect: BibtexDialect) -> None:
        super().__init__(work, dialect)
        self._people: dict[str, Name] = {}
        self._listed_names: dict[tuple[str, ...], ListedName] = {}
        self._addendum: Text = ()
        is_known = work.type in dialect.types or work.type in BIBTEX_TYPES
        # Only such entries may change in more than what mlbib adds to BibTeX.
        self._is_extended = not is_known or biblatex.is_biblatex(work) or work.sentence_cased
        self._type = self._reduced_type()

    def complete(self) -> Self:
        """Put what the style does not know into the fields that it does."""
        self._addendum = self.take("addendum")
        for step in (self._names, self._parent, self._synonyms, self._language, self._titles, self._date):
            step()
        self._translation()
        if self.dialect.defined is None and self.dialect.options.compatibility.reads_habits:
            self._roles()
        if self._is_extended:
            for step in (self._keys, self._fit_to_type, self._sort_key):
                step()
        return self

    def as_typed(self) -> Self:
        """Resolve only what is mlbib's own syntax, and leave out the names that the entry inherits."""
        self._names()
        for field in NAME_FIELDS.intersection(self.work.origins):
            self.fields.pop(field, None)
        self.fields.pop("crossref", None)
        self.notes.append(collaborators(self.work))
        return self

    def entry(self, work: Work) -> PlainEntry:
        if note := sentences([*self.notes, self.fields.get("note", ()), self._addendum]):
            self.fields["note"] = note
        keeps_all = self.dialect.options.title_case == "keep"
        kept = frozenset(
            plain(self.fields[name])
            for name in ("title", "booktitle")
            if name in self.fields and (keeps_all or self._keeps_case(name))
        )
        sources = {name: plain(text) for name, text in self.fields.items()}
        return PlainEntry(work, self._type, sources, self.fields, self._people, kept, self._listed_names)

    def _keeps_case(self, field: str) -> bool:
        return (
            self.work.keeps_case(field) if self.dialect.guesses_case else not self.work.language_of(field).changes_case
        )

    def lead(self, translation: Work) -> None:
        """Make this entry, of an original, stand for its translation."""
        if not self.fields.get("author") and translation.has("author"):
            self._set_names(translation, "author")
        self.fields["note"] = sentences([self.fields.get("note", ()), after_original(translation)])

    def _reduced_type(self) -> str:
        work, known = self.work, entry_type(self.work.type)
        is_named = work.type in self.dialect.types or work.type in BIBTEX_TYPES - {"conference"}
        if is_named and not (work.type == "inbook" and self._is_extended):  # biblatex's may have a title of its own
            return work.type
        if work.verbatim("type") in ("mathesis", "mastersthesis"):
            return "mastersthesis"
        kind = kind_of(work)
        by_kind = {"contribution": "incollection", "article": "article", "paper": "inproceedings"}
        return by_kind.get(kind, known.bibtex)

    def _names(self) -> None:
        for field in NAME_FIELDS.intersection(self.work.fields):
            self._set_names(self.work, field, rewrite=self.source.must_rewrite(field))

    def _set_names(self, work: Work, field: str, *, rewrite: bool = False) -> None:
        # A style would cut a supplied name's brackets apart, so they are put around what it makes of the name.
        is_export = self.dialect.defined is not None
        rewrite = rewrite or (not is_export and any(name.brackets for name in work.names(field).names))
        names = plain_names(work, field, rewrite=rewrite, for_tex=self.dialect.for_tex)
        if is_export:
            names = [
                (each.join(name.brackets) if name and name.brackets and "[" not in each else each, name)
                for each, name in names
            ]
        self._people.update((source, name) for source, name in names if name)
        marked = (
            self._marked(source, name, name.mark or (field, str(at))) if name else source
            for at, (source, name) in enumerate(names)
        )
        self.fields[field] = join(" and ", marked)

    def _marked(self, source: str, name: Name, mark: tuple[str, ...]) -> Text:
        around = self.work.reference_language
        text = name._replace(brackets=(), mark=()).marked((source,), around)
        text = wrap("bold", text) if name.highlighted else text
        opening, closing = name.brackets or ("", "")
        short = with_initials(name._replace(abbr=initials(name))) if has_own_initials(name) else ""
        if name.beside or name.static_ordering or opening or short:
            after = closing + with_commands(as_tex(beside_text(name, around)))
            self._listed_names[mark] = ListedName(opening and f"{{{opening}}}", after, name.static_ordering, short)
        return (Span("field", text, mark[0], mark[1]),) if name.mark or mark in self._listed_names else text

    def _roles(self) -> None:
        """Credit in the note the people whom the style would pass over, or would call editors."""
        work = self.work
        for field in filter(work.fields.__contains__, _CREDITED):
            is_miscalled = field == "editor" and stated_role(work, field) != field and not self.knows("editortype")
            if is_miscalled and not work.has("author"):
                people = with_role_named(work, field)
                self._set_names(work.with_fields({"author": NamesValue(people)}), "author", rewrite=True)
                self.fields.pop(field)
            elif is_miscalled or (field != "editor" and not self.knows(field)):
                self.fields.pop(field, None)
                self.notes.append(remark(credited(work, field), work.reference_language))

    def _parent(self) -> None:
        work, parent = self.work, self.work.parent
        self.fields.pop("xdata", None)
        if parent and parent.key in self.dialect.listed:
            self.fields["crossref"] = (parent.key,)
        else:
            self.fields.pop("crossref", None)
        if self._type == "inbook":  # to BibTeX its title is the book's
            for name in ("booktitle", "bookauthor"):
                if name in work.origins and work.origins[name][1] != name:
                    del self.fields[name]

    def _synonyms(self) -> None:
        if biblatex.location_is_venue(self.work):
            self.take("location")
        if not self.knows("location") and "location" in self.fields and self.work.items("location")[1:]:
            self.fields["location"] = as_tex(biblatex.list_text(self.work, "location", ", "))
        for name, other in (*SYNONYMS.items(), *(_STAND_INS.items() if self._is_extended else ())):
            if self.knows(other) and not self.knows(name) and name in self.fields and not self.fields.get(other):
                self.fields[other] = self.take(name)
        wanted, other = ("school", "institution") if self._type.endswith("thesis") else ("institution", "school")
        if self._is_extended and self._type.endswith(("thesis", "techreport")) and not self.fields.get(wanted):
            self.fill(wanted, self.fields.pop(other, ()) or self.fields.pop("publisher", ()))

    def _language(self) -> None:
        """Name the entry's language to a style that asks, but never one that the document has not loaded."""
        work, dialect = self.work, self.dialect
        is_foreign = work.states_language and work.language.base != dialect.language.base
        if self.knows("language") and (is_foreign or dialect.keeps_language):
            name = dialect.babel_name or (lambda language: language.name)
            self.fill("language", concat(name(work.language) or name(dialect.language) * dialect.keeps_language))

    def _titles(self) -> None:
        for prefix, field in (("", "title"), ("book", "booktitle"), ("main", "maintitle"), ("journal", "journal")):
            if field in self.fields:
                subtitle = self.take(prefix + "subtitle")
                title = with_subtitle(self.fields[field], subtitle, self.work.language_of(field))
                title = map_strings(title, lambda source: source.replace(NBSP + ":", "~:")) if subtitle else title
                self.fields[field] = sentences([title, self.take(prefix + "titleaddon")])
        if self._type == "inproceedings" and not self.fields.get("booktitle"):
            self.fill("booktitle", self.take("eventtitle"))
        if (main := self.take("maintitle")) and not self.work.same("maintitle", "title"):  # a volume may have no other
            own = "booktitle" if self._type in ("incollection", "inproceedings") else "title"
            if self.fields.get(own) and self.fields.get("volume") and not self.fields.get("series"):
                self.fields["series"] = main  # BibTeX's styles print `volume 2 of` it
            elif is_item_of_main_title(self.work) and self.fields.get("title"):
                self.fields["title"] = sentences([self.fields["title"], braced(main)])
            else:
                self.fields[own] = sentences([main, self.fields.get(own, ())])
        if self.work.type == "periodical" and (issue := self.take("issuetitle")):
            self.fields["title"] = sentences([self.fields.get("title", ()), issue])

    def _date(self) -> None:
        if not self.work.has("date") or not (date := self.work.date()):
            return
        self.fill("year", as_tex(date.year_text) or concat(_years(date)))
        ends = [end for end in (date, date.end) if end and end.month]
        if not date.end or date.end.year == date.year:
            months = dict.fromkeys(self._month(end.month or 0) for end in ends)
            self.fill("month", concat("--".join(months) or (date.season and self._style_language().term(date.season))))
        if date.day and not date.end:
            self.fill("day", (str(date.day),))
        if re.fullmatch(r"\d{4}(?:-[01]\d(?:-\d\d)?)?", self.work.raw("date")):
            self.take("date")

    def _style_language(self) -> Language:
        """The language of the style's own words. Its month names tell whether it is English."""
        is_english = self.dialect.macros.get("may", "May") == "May"
        return self.dialect.languages.get("en") if is_english else self.dialect.language

    def _month(self, number: int) -> str:
        return self.dialect.macros.get(MONTH_MACROS[number - 1]) or PREDEFINED[MONTH_MACROS[number - 1]]

    def _keys(self) -> None:
        """Put words for biblatex's keys and bare numbers, and for an entry type that the style lacks."""
        work, language = self.work, self.work.reference_language
        kind = work.verbatim("type") or (work.type if work.type != self._type else "")
        if kind.replace("mathesis", "mastersthesis") == self._type:
            self.fields.pop("type", None)  # the style has its own words
        elif meaning := language.term(kind) if kind in _THESES else biblatex.key_meaning(work, kind):
            self.replace("type", as_tex((language.capitalize(meaning),)))
        if re.fullmatch("[0-9]{1,4}", edition := work.raw("edition")):
            self.replace("edition", as_tex((self._style_language().ordinal(int(edition), term="edition"),)))
        if meaning := biblatex.key_meaning(work, work.raw("series")):
            self.replace("series", as_tex((meaning,)))
        if self.knows("doi") and (doi := doi_of(work)):
            self.replace("doi", (VerbatimValue(doi.identifier).source,))  # the style adds the resolver
        if self.take("pubstate"):
            self.notes.append(capitalized(as_tex(biblatex.keyed_text(work, "pubstate")), language))

    def _translation(self) -> None:
        work, layout, stands_alone = self.work, self.dialect.options.translations, self.dialect.defined is not None
        self.notes.append(collaborators(work))
        if work.original or work.has("translator"):
            layout = "title" if layout == "original-first" and stands_alone else layout
            translation = Translation(work, layout, () if stands_alone else self.dialect.listed)
            title = translation.bracketed_title(self.dialect.options.original_brackets)
            if title and not self.knows("origtitle") and self.fields.get("title"):
                self.fields["title"] = concat(self.fields["title"], " ", braced(as_tex(title)))
            people = NameList() if self.knows("translator") else work.names("translator")
            for text in (translation.translated_by(people), translation.publication(), translation.citation()):
                self.notes.append(remark(text, work.reference_language))
            said = ["origlanguage", *(with_role("original") if layout == "full" else ("origtitle", "origsubtitle"))]
            said += ("related", "relatedtype") if work.verbatim("relatedtype") == "translationof" else ()
            for name in said if translation.original else ():
                self.take(name)
        self.take("translates")
        self.take("translator")

    def _fit_to_type(self) -> None:
        if self._type == "misc" and self.knows("howpublished"):
            describe(self)
        elif self._type in ("book", "inbook") and self.fields.get("author") and self.fields.pop("editor", ()):
            language = self.work.reference_language  # BibTeX's books have authors or editors, not both
            self.notes.insert(0, remark(credit("edited-by", self.work.names("editor"), language), language))
        elif self._type == "unpublished":  # it prints only its note
            self.notes += (
                self.fields.pop("type", ()),
                self.take("eventtitle"),
                self.fields.pop("howpublished", ()),
            )

    def _sort_key(self) -> None:
        """Fill `key`, by which BibTeX's styles sort and label an entry without names."""
        if not any(self.fields.get(name) for name in ("author", "editor")):
            stand_ins = ("label", "organization", "institution", "shorttitle", "title")
            self.fill("key", next((self.source.get(name) for name in stand_ins if name in self.work.fields), ()))


def _years(date: Date) -> str:
    years = [date.year] if not date.end or date.end.year == date.year else [date.year, date.end.year]
    return "--".join("" if year is None else str(year) for year in years)
