"""Reduces a work to plain BibTeX. What a style knows stays as it is, so a plain BibTeX entry passes unchanged."""

from __future__ import annotations

import re
from collections.abc import Container, Mapping
from typing import NamedTuple

from mlbib_core.base.options import Options
from mlbib_core.base.text import NBSP, Text, concat, join, link, map_strings, plain
from mlbib_core.formats.bibtex.plain.entry import PlainEntry
from mlbib_core.formats.bibtex.plain.fields import PlainFields
from mlbib_core.formats.bibtex.plain.names import plain_names
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.languages import Language, Languages
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.output import OutputContext
from mlbib_core.model.schema import BIBTEX_FIELDS, BIBTEX_TYPES, MONTH_MACROS, NAME_FIELDS, SYNONYMS, entry_type
from mlbib_core.model.work import Work
from mlbib_core.styles.plain_bibtex.notes import after_original, capitalized, collaborators, remark, sentences
from mlbib_core.tex.marked import as_tex, braced
from mlbib_core.wording import biblatex
from mlbib_core.wording.dates import date_in_words
from mlbib_core.wording.entry_kinds import kind_of
from mlbib_core.wording.links import doi_of, eprint_of, urls_of
from mlbib_core.wording.names import credit
from mlbib_core.wording.titles import with_subtitle
from mlbib_core.wording.translations import Translation

_THESES = ("thesis", "bachelorsthesis")
_STAND_INS = {"eid": "pages", "issue": "number", "holder": "author"}


class BibtexDialect(NamedTuple):
    """The BibTeX that a style reads: its types, fields and macros, and the list that the entry stands in."""

    options: Options
    languages: Languages
    language: Language  # the document's
    listed: Container[str]  # the keys of the list
    types: Container[str] = BIBTEX_TYPES
    fields: Container[str] = BIBTEX_FIELDS
    macros: Mapping[str, str] = {}
    defined: frozenset[str] | None = None  # for a library that must stand alone: the commands of its preamble


def reduced(work: Work, target: BibtexDialect) -> PlainEntry:
    """The plain entry that stands for a work."""
    translation = Translation(work, target.options.translations, target.listed)
    if target.defined is None and (original := translation.leading_original()):
        reduction = _Reduction(original, target)
        reduction.lead(work)
        return reduction.entry(work)
    return _Reduction(work, target).entry(work)


def reduce_for_export(
    work: Work, context: OutputContext, parents: Container[str], defined: frozenset[str]
) -> PlainEntry:
    """The entry for a `.bib` file that stands alone. `defined` are the commands of that file's preamble."""
    languages = context.languages
    return reduced(work, BibtexDialect(context.options, languages, languages.get("en"), parents, defined=defined))


class _Reduction:
    def __init__(self, work: Work, target: BibtexDialect) -> None:
        self._work = work
        self._target = target
        self._source = PlainFields(work, target.macros, target.defined)
        self._fields = self._source.all(target.fields)
        self._people: dict[str, Name] = {}
        self._notes: list[Text] = []
        is_known = work.type in target.types or work.type in BIBTEX_TYPES
        # Only such entries may change in more than what mlbib adds to BibTeX.
        self._is_extended = not is_known or biblatex.is_biblatex(work) or work.sentence_cased
        self._type = self._reduced_type()
        for step in (self._names, self._parent, self._synonyms, self._titles, self._date, self._translation):
            step()
        if self._is_extended:
            for step in (self._keys, self._fit_to_type, self._sort_key):
                step()

    def entry(self, work: Work) -> PlainEntry:
        if note := sentences([*self._notes, self._fields.get("note", ()), self._take("addendum")]):
            self._fields["note"] = note
        keeps_all = self._target.options.title_case == "keep"
        kept = frozenset(
            plain(self._fields[name])
            for name in ("title", "booktitle")
            if name in self._fields and (keeps_all or not self._work.language_of(name).changes_case)
        )
        sources = {name: plain(text) for name, text in self._fields.items()}
        return PlainEntry(work, self._type, sources, self._fields, self._people, kept)

    def lead(self, translation: Work) -> None:
        """Make this entry, of an original, stand for its translation."""
        if not self._fields.get("author") and translation.has("author"):
            self._set_names(translation, "author")
        self._fields["note"] = sentences([self._fields.get("note", ()), after_original(translation)])

    def _knows(self, field: str) -> bool:
        return field in self._target.fields

    def _take(self, field: str) -> Text:
        """Remove a field that the style does not know, for use in one that it does."""
        return () if self._knows(field) else self._fields.pop(field, ())

    def _fill(self, field: str, text: Text) -> None:
        if text and not self._fields.get(field):
            self._fields[field] = text

    def _reduced_type(self) -> str:
        work, known = self._work, entry_type(self._work.type)
        is_named = work.type in self._target.types or work.type in BIBTEX_TYPES - {"conference"}
        if is_named and not (work.type == "inbook" and self._is_extended):  # biblatex's may have a title of its own
            return work.type
        if work.verbatim("type") in ("mathesis", "mastersthesis"):
            return "mastersthesis"
        kind = kind_of(work)
        by_kind = {"contribution": "incollection", "article": "article", "paper": "inproceedings"}
        return by_kind.get(kind, known.bibtex)

    def _names(self) -> None:
        for field in NAME_FIELDS.intersection(self._work.fields):
            self._set_names(self._work, field, rewrite=self._source.must_rewrite(field))

    def _set_names(self, work: Work, field: str, *, rewrite: bool = False) -> None:
        names = plain_names(work, field, rewrite=rewrite)
        self._people.update((source, name) for source, name in names if name)
        self._fields[field] = join(
            " and ",
            (name.marked((source,), self._work.reference_language) if name else source for source, name in names),
        )

    def _parent(self) -> None:
        work, parent = self._work, self._work.parent
        self._fields.pop("xdata", None)
        if parent and parent.key in self._target.listed:
            self._fields["crossref"] = (parent.key,)
        else:
            self._fields.pop("crossref", None)
        if self._type == "inbook":  # to BibTeX its title is the book's
            for name in ("booktitle", "bookauthor"):
                if name in work.origins and work.origins[name][1] != name:
                    del self._fields[name]

    def _synonyms(self) -> None:
        if not self._knows("location") and "location" in self._work.fields and self._work.items("location")[1:]:
            self._fields["location"] = as_tex(biblatex.list_text(self._work, "location", ", "))
        for name, other in (*SYNONYMS.items(), *(_STAND_INS.items() if self._is_extended else ())):
            if self._knows(other) and not self._knows(name) and name in self._fields and not self._fields.get(other):
                self._fields[other] = self._take(name)
        wanted, other = ("school", "institution") if self._type.endswith("thesis") else ("institution", "school")
        if self._is_extended and self._type.endswith(("thesis", "techreport")) and not self._fields.get(wanted):
            self._fill(wanted, self._fields.pop(other, ()) or self._fields.pop("publisher", ()))
        work = self._work
        if self._knows("language") and work.states_language and work.language.base != self._target.language.base:
            self._fill("language", (work.language.name,))

    def _titles(self) -> None:
        for prefix, field in (("", "title"), ("book", "booktitle"), ("main", "maintitle"), ("journal", "journal")):
            if field in self._fields:
                subtitle = self._take(prefix + "subtitle")
                title = with_subtitle(self._fields[field], subtitle, self._work.language_of(field))
                title = map_strings(title, lambda source: source.replace(NBSP + ":", "~:")) if subtitle else title
                self._fields[field] = sentences([title, self._take(prefix + "titleaddon")])
        if self._type == "inproceedings" and not self._fields.get("booktitle"):
            self._fill("booktitle", self._take("eventtitle"))
        if main := self._take("maintitle"):
            own = "booktitle" if self._type in ("incollection", "inproceedings") else "title"
            if self._fields.get(own) and self._fields.get("volume") and not self._fields.get("series"):
                self._fields["series"] = main  # BibTeX's styles print `volume 2 of` it
            else:
                self._fields[own] = sentences([main, self._fields.get(own, ())])
        if self._work.type == "periodical" and (issue := self._take("issuetitle")):
            self._fields["title"] = sentences([self._fields.get("title", ()), issue])

    def _date(self) -> None:
        if not self._work.has("date") or not (date := self._work.date()):
            return
        self._fill("year", as_tex(date.year_text) or concat(_years(date)))
        ends = [end for end in (date, date.end) if end and end.month]
        if not date.end or date.end.year == date.year:
            months = dict.fromkeys(self._month(end.month or 0) for end in ends)
            self._fill("month", concat("--".join(months) or (date.season and self._style_language().term(date.season))))
        if date.day and not date.end:
            self._fill("day", (str(date.day),))
        if re.fullmatch(r"\d{4}(?:-[01]\d(?:-\d\d)?)?", self._work.raw("date")):
            self._take("date")

    def _style_language(self) -> Language:
        """The language of the style's own words. Its month names tell whether it is English."""
        is_english = self._target.macros.get("may", "May") == "May"
        return self._target.languages.get("en") if is_english else self._target.language

    def _month(self, number: int) -> str:
        return self._target.macros.get(MONTH_MACROS[number - 1]) or PREDEFINED[MONTH_MACROS[number - 1]]

    def _keys(self) -> None:
        """Put words for biblatex's keys and bare numbers, and for an entry type that the style lacks."""
        work, language = self._work, self._work.reference_language
        kind = work.verbatim("type") or (work.type if work.type != self._type else "")
        if kind.replace("mathesis", "mastersthesis") == self._type:
            self._fields.pop("type", None)  # the style has its own words
        elif meaning := language.term(kind) if kind in _THESES else biblatex.key_meaning(work, kind):
            self._fields["type"] = as_tex((language.capitalize(meaning),))
        if re.fullmatch("[0-9]{1,4}", edition := work.raw("edition")):
            self._fields["edition"] = as_tex((self._style_language().ordinal(int(edition), term="edition"),))
        if meaning := biblatex.key_meaning(work, work.raw("series")):
            self._fields["series"] = as_tex((meaning,))
        if self._knows("doi") and (doi := doi_of(work)):
            self._fields["doi"] = (doi.identifier,)  # the style adds the resolver
        if self._take("pubstate"):
            self._notes.append(capitalized(as_tex(biblatex.keyed_text(work, "pubstate")), language))

    def _translation(self) -> None:
        work, layout, stands_alone = self._work, self._target.options.translations, self._target.defined is not None
        self._notes.append(collaborators(work))
        if work.original or work.has("translator"):
            layout = "title" if layout == "original-first" and stands_alone else layout
            translation = Translation(work, layout, () if stands_alone else self._target.listed)
            title = translation.bracketed_title()
            if title and not self._knows("origtitle") and self._fields.get("title"):
                self._fields["title"] = concat(self._fields["title"], " ", braced(as_tex(title)))
            people = NameList() if self._knows("translator") else work.names("translator")
            for text in (translation.translated_by(people), translation.publication(), translation.citation()):
                self._notes.append(remark(text, work.reference_language))
            said = ["origtitle", "origsubtitle", "origlanguage"]
            said += ("origpublisher", "origlocation", "origdate", "origyear") if layout == "full" else ()
            said += ("related", "relatedtype") if work.verbatim("relatedtype") == "translationof" else ()
            for name in said if translation.original else ():
                self._take(name)
        self._take("translates")
        self._take("translator")

    def _fit_to_type(self) -> None:
        if self._type == "misc" and self._knows("howpublished"):
            self._describe()
        elif self._type in ("book", "inbook") and self._fields.get("author") and self._fields.pop("editor", ()):
            language = self._work.reference_language  # BibTeX's books have authors or editors, not both
            self._notes.insert(0, remark(credit("edited-by", self._work.names("editor"), language), language))
        elif self._type == "unpublished":  # it prints only its note
            self._notes += (
                self._fields.pop("type", ()),
                self._take("eventtitle"),
                self._fields.pop("howpublished", ()),
            )

    def _sort_key(self) -> None:
        """Fill `key`, by which BibTeX's styles sort and label an entry without names."""
        if not any(self._fields.get(name) for name in ("author", "editor")):
            stand_ins = ("label", "organization", "institution", "shorttitle", "title")
            self._fill("key", next((self._source.get(name) for name in stand_ins if name in self._work.fields), ()))

    def _describe(self) -> None:
        """Say in `howpublished` what the work is and where, since BibTeX's `misc` prints little else."""
        work, fields, language = self._work, self._fields, self._work.reference_language
        if not fields.get("author") and fields.get("editor"):
            fields["author"] = fields["editor"]
        version = self._take("version")
        volume, number = (fields.pop(name, ()) for name in ("volume", "number"))
        if plain(volume).isdigit() and not number:
            volume = as_tex(language.phrase("volume", number=volume))
        parts = [
            join(
                " ",
                (fields.pop("type", ()), concat(volume, "(", number, ")") if volume and number else volume or number),
            ),
            version and language.phrase("version", number=version),
            *(fields.pop(name, ()) for name in ("howpublished", "booktitle", "journal")),
            *(fields.pop(name, ()) for name in ("organization", "institution", "publisher", "address")),
        ]
        addresses = [("url", url.target) for url in urls_of(work)]
        addresses += (
            (name, found.target) for name, found in (("doi", doi_of(work)), ("eprint", eprint_of(work))) if found
        )
        stated = [(name, address) for name, address in addresses if address]
        if stated and not any(self._knows(name) for name, _ in stated) and "://" not in plain(concat(*parts)):
            parts += (as_tex(link(address, address)) for name, address in stated if name == stated[0][0])
            self._take("url")  # or a style that reads an export would print it twice
            if not self._knows("urldate") and (accessed := as_tex(date_in_words(work.date("url"), language))):
                self._take("urldate")
                self._notes.append(capitalized(language.phrase("accessed", date=accessed), language))
        if work.type == "set":
            parts.append((f"\\cite{{{work.raw('entryset')}}}",))
        self._fill("howpublished", capitalized(join(", ", parts), language))


def _years(date: Date) -> str:
    years = [date.year] if not date.end or date.end.year == date.year else [date.year, date.end.year]
    return "--".join("" if year is None else str(year) for year in years)
