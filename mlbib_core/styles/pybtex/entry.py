"""A plain entry as pybtex's templates read it."""

from __future__ import annotations

import re
from functools import partial
from typing import Any, NamedTuple

from pybtex.database import Entry, Person

from mlbib_core.base.text import Text, concat, plain, wrap
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.formats.bibtex.spelling.names import split_names
from mlbib_core.model.name import Name
from mlbib_core.model.schema import KEY_FIELDS, VERBATIM_FIELDS, is_housekeeping
from mlbib_core.styles.protocol import Job
from mlbib_core.styles.pybtex.backend import RichTextBackend
from mlbib_core.tex.writing.encode import escape
from mlbib_core.tex.writing.marked import with_commands
from mlbib_core.tex.writing.prose import map_prose
from mlbib_core.tex.writing.tags import CLOSING_TAG, opening_tag, tagged
from mlbib_core.wording.initials import abbreviated, has_own_initials
from mlbib_core.wording.links import doi_of
from mlbib_core.wording.names import beside_text


class ListedPerson(NamedTuple):
    """What a reference adds to a name that the style has formatted."""

    language: str  # empty if it is the reference's
    is_highlighted: bool
    before: str
    after: str
    forms: list[Any]  # the person in full and abbreviated, if the style must neither turn nor cut the name itself


class PluginEntry(Entry):  # type: ignore[misc]
    """An entry with decoded fields. `as_typed` keeps its straight quotes and empty fields, as pybtex does."""

    def __init__(self, entry: PlainEntry, job: Job, printed: frozenset[str], *, as_typed: bool = False) -> None:
        super().__init__(entry.type)
        self.key = entry.key
        self.plain = entry
        self.backend = RichTextBackend(job.languages)
        self._work = work = entry.work
        # Templates pass over any other empty field, so that `number = {}` leaves no brackets behind.
        self.shown_empty = {name for name, value in entry.fields.items() if as_typed and not value} - {
            *Person.valid_roles
        }
        self._as_typed = as_typed
        self._decode = job.catalog.decoder.decode
        for name, value in entry.fields.items():
            if name in Person.valid_roles:
                for place, source in enumerate(map(str.strip, split_names(value))):
                    tag = opening_tag(name, str(place)) if work.has_marks else ""
                    if source == "others" and job.options.max_names:  # pybtex would print `and others`
                        self.add_person(Person(last=self.backend.et_al(work.reference_language)), name)
                    else:
                        self.add_person(self._person(source, entry.people.get(source), tag), name)
            elif not value or name in KEY_FIELDS or (name not in printed and is_housekeeping(name)):
                self.fields[name] = value
            else:
                written = self.backend.written(self._text(name, entry.texts[name]), work.reference_language)
                self.fields[name] = f"{{{written}}}" if value in entry.kept_titles else written

    def _find_field(self, name: str, bib_data: Any = None) -> Any:
        if not (value := super()._find_field(name, bib_data)) and name not in self.shown_empty:
            raise KeyError(name)
        return value

    def _text(self, name: str, source: Text) -> Text:
        work = self._work
        if name in VERBATIM_FIELDS:
            address = doi.identifier if name == "doi" and (doi := doi_of(work)) else work.verbatim(name)
            return concat(tagged(work.mark(name, concat(address))))
        tex = with_commands(source)
        if self._as_typed:
            marks = "'`" if work.language_of(name).base != "en" else "'`\""  # elsewhere `"` may be a shorthand
            tex = map_prose(tex, partial(re.sub, f"(?<![{marks}])[{marks}](?![{marks}])", _straight_mark))
        return self._decode(tex, work.reference_language, work.warn)

    def _person(self, source: str, name: Name | None, tag: str) -> Any:
        language = self._work.reference_language
        if name and self._as_typed and "'" in source and "’" not in source:
            name = name._replace(
                first=_straightened(name.first), von=_straightened(name.von), last=_straightened(name.last)
            )
        if name is None:
            return Person(last=self._letters(self._decode(source, language, self._work.warn)))
        person = self._whole(name) if name.org or name.is_cjk else self._in_parts(name)
        forms = []
        if not name.is_cjk and (name.static_ordering or has_own_initials(name)):
            forms = [*map(self._whole if name.static_ordering else self._in_parts, (name, abbreviated(name)))]
        opening, closing = name.brackets or ("", "")
        person.listed = ListedPerson(
            name.language.tag if name.language.tag != language.tag else "",
            name.highlighted,
            tag + opening,
            closing
            + CLOSING_TAG * bool(tag)
            + self.backend.written(wrap("protected", beside_text(name, language)), language),
            forms,
        )
        return person

    def _whole(self, name: Name) -> Any:
        return Person(last=f"{{{self._letters(name.full())}}}")

    def _in_parts(self, name: Name) -> Any:
        first, _, middle = self._letters(name.first).partition(" ")
        return Person("", first, middle, *map(self._letters, (name.von, name.last, name.junior)))

    def _letters(self, text: Text) -> str:
        return self.backend.written((plain(text).replace("\u00a0", " "),), self._work.reference_language)


def _straight_mark(found: re.Match[str]) -> str:
    """A quotation mark or apostrophe that pybtex prints as it is typed."""
    return "\\textquotesingle{}" if found[0] == "'" else escape(found[0])


def _straightened(text: Text) -> Text:
    return concat(plain(text).replace("’", "'"))
