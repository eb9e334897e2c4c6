"""One of pybtex's formatting plugins as a style, with its own sorting, labels and names."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import CodeType
from typing import Any, NamedTuple

from pybtex.database import BibliographyData, Entry, Person
from pybtex.richtext import Text as RichText
from pybtex.style.formatting.unsrt import Style as UnsortedStyle
from pybtex.style.labels.number import LabelStyle as NumberLabels
from pybtex.style.sorting import BaseSortingStyle
from pybtex.style.sorting.none import SortingStyle as CitationOrder
from pybtex.style.template import FieldIsMissing, join, tag

from mlbib_core.base.diagnostics import NOWHERE, MlbibError
from mlbib_core.base.text import Text, concat, plain, wrap
from mlbib_core.formats.bibtex.plain.entry import PlainEntry
from mlbib_core.formats.bibtex.plain.names import split_names
from mlbib_core.model.name import Name
from mlbib_core.model.schema import BIBTEX_FIELDS, KEY_FIELDS, VERBATIM_FIELDS, is_housekeeping
from mlbib_core.model.work import Work
from mlbib_core.styles.bbl.reader import WrittenReference, rendering
from mlbib_core.styles.bst.sorting import SortKeyCollator
from mlbib_core.styles.plain_bibtex.draft import BibtexDialect
from mlbib_core.styles.plain_bibtex.reduction import reduced, unreduced
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.styles.pybtex.backend import LANGUAGE_TAG, RichTextBackend, without_marks
from mlbib_core.tex.marked import with_commands
from mlbib_core.wording.initials import abbreviated
from mlbib_core.wording.links import doi_of
from mlbib_core.wording.names import beside_text

_TEMPLATE_METHOD = re.compile(r"get_(\w+)_template")
_STYLE_ATTRIBUTES = {"format_name", "format_labels"}


class PluginStyle(Style):
    """A formatting plugin, which keeps its own sorting, labels and name style."""

    def __init__(self, name: str, plugin: type) -> None:
        self._name = name
        with self._guarded():
            self._style = style = plugin()
            self._format_name = style.format_name
        style.format_name = self._marked_name
        self.numeric = getattr(style.format_labels, "__func__", None) is NumberLabels.format_labels
        self.sorts = not isinstance(getattr(style.sort, "__self__", None), CitationOrder)
        own_methods = set(dir(style)) - set(dir(UnsortedStyle))
        self._types = {found[1] for found in map(_TEMPLATE_METHOD.fullmatch, dir(style)) if found}
        self._types |= {
            name.removeprefix("format_") for name in own_methods - _STYLE_ATTRIBUTES if name.startswith("format_")
        }
        # A plugin declares no fields, but it names those that it prints.
        self._fields = BIBTEX_FIELDS | set(_strings_in(plugin))

    def render(self, job: Job) -> Rendering:
        dialect = BibtexDialect(job.options, job.languages, job.language, job.works, self._types, self._fields)
        entries = {key: self._entry(work, dialect, job) for key, work in job.works.items()}
        library = BibliographyData()
        library.entries.update(entries)
        with self._guarded():
            ordered = self._sorted(list(entries.values()), job)
            labels = list(self._style.format_labels(ordered))
        written = []
        for entry, label in zip(ordered, labels, strict=False):
            work = job.works[entry.key]
            with self._guarded(work):
                formatted = self._formatted(label, entry, library, work)
                mark = () if self.numeric else entry.backend.format_str(str(formatted.label).translate(_NO_BRACES))
                written.append(WrittenReference(work, mark, formatted.text.render(entry.backend)))
        return rendering(written, job, may_cite_by_author=False)

    def _entry(self, work: Work, dialect: BibtexDialect, job: Job) -> _PluginEntry:
        """Under the preset, an entry that pybtex could print by itself reaches the style as it is typed."""
        complete = reduced(work, dialect)
        if job.options.preset == "sphinxcontrib-bibtex" and work.type in self._types and not work.has("translates"):
            typed = unreduced(work, dialect)._replace(type=work.type)
            entry = _PluginEntry(typed, job, self._fields, shows_empty=True)
            with self._guarded(work), suppress(FieldIsMissing):
                if (typed.type, typed.fields) != (complete.type, complete.fields):
                    self._style.format_entry("", entry, bib_data=BibliographyData())
                return entry
        return _PluginEntry(complete, job, self._fields)

    def _sorted(self, entries: list[_PluginEntry], job: Job) -> list[_PluginEntry]:
        sort = self._style.sort
        if getattr(sort, "__func__", None) is not BaseSortingStyle.sort:
            return list(sort(entries))
        keys = {entry.key: sort.__self__.sorting_key(entry) for entry in entries}
        collator = SortKeyCollator(job, (str(key) for key in keys.values()), (entry.plain for entry in entries))

        def collated(key: Any, entry: PlainEntry) -> Any:
            if isinstance(key, (tuple, list)):
                return tuple(collated(part, entry) for part in key)
            return collator.key(without_marks(key).translate(_NO_BRACES), entry) if isinstance(key, str) else key

        return sorted(entries, key=lambda entry: collated(keys[entry.key], entry.plain))

    def _formatted(self, label: str, entry: _PluginEntry, library: Any, work: Work) -> Any:
        """The formatted entry. A template stops at a missing field; with an empty one it prints what there is."""
        while True:
            try:
                return self._style.format_entry(label, entry, bib_data=library)
            except FieldIsMissing as error:
                name = error.field_name
                if name in entry.shown_empty:
                    raise
                if name not in entry.plain.fields:
                    work.warn("missing-field", f"the style {self._name} needs the field {name}")
                entry.fields[name] = ""
                entry.shown_empty.add(name)
                if name in Person.valid_roles:
                    entry.persons[name] = []

    def _marked_name(self, person: Any, abbr: bool = False) -> Any:
        listed: _ListedName | None = getattr(person, "listed", None)
        if listed is None:
            return self._format_name(person, abbr)
        formatted = self._format_name(listed.in_own_order[abbr] if listed.in_own_order else person, abbr)
        formatted = tag(LANGUAGE_TAG + listed.language)[formatted] if listed.language else formatted
        formatted = tag("strong")[formatted] if listed.is_highlighted else formatted
        return join[listed.before, formatted, RichText.from_latex(listed.after)] if listed.after else formatted

    @contextmanager
    def _guarded(self, work: Work | None = None) -> Iterator[None]:
        try:
            yield
        except MlbibError:
            raise
        except Exception as error:  # a plugin is the user's code, and may fail in any way
            message = f"the pybtex style {self._name} failed: {type(error).__name__}: {error}"
            raise MlbibError(
                "style-plugin", message, *((work.location, work.key) if work else (NOWHERE, ""))
            ) from error


_NO_BRACES = str.maketrans("", "", "{}")


class _ListedName(NamedTuple):
    """What a reference adds to a name that the style has formatted."""

    language: str  # empty if it is the reference's
    is_highlighted: bool
    before: str
    after: str
    in_own_order: list[Any]  # for a name that is never turned round: itself as one part, in full and abbreviated


class _PluginEntry(Entry):  # type: ignore[misc]
    def __init__(self, entry: PlainEntry, job: Job, printed: frozenset[str], *, shows_empty: bool = False) -> None:
        super().__init__(entry.type)
        self.key = entry.key
        self.plain = entry
        self.backend = RichTextBackend(job.languages)
        self._work = work = entry.work
        # Templates pass over any other empty field, so that `number = {}` leaves no brackets behind.
        self.shown_empty = {name for name, value in entry.fields.items() if shows_empty and not value} - {
            *Person.valid_roles
        }
        self._decode = job.catalog.decoder.decode
        for name, value in entry.fields.items():
            if name in Person.valid_roles:
                for source in map(str.strip, split_names(value)):
                    self.add_person(self._person(source, entry.people.get(source)), name)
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
            return concat(doi.identifier if name == "doi" and (doi := doi_of(work)) else work.verbatim(name))
        return self._decode(with_commands(source), work.reference_language, work.warn)

    def _person(self, source: str, name: Name | None) -> Any:
        language = self._work.reference_language
        if name is None:
            return Person(last=self._letters(self._decode(source, language, self._work.warn)))
        if name.org or name.is_cjk:
            person = Person(last=f"{{{self._letters(name.full())}}}")
        else:
            first, _, middle = self._letters(name.first).partition(" ")
            person = Person("", first, middle, *map(self._letters, (name.von, name.last, name.junior)))
        forms = (name, abbreviated(name)) if name.static_ordering and not name.is_cjk else ()
        opening, closing = name.brackets or ("", "")
        person.listed = _ListedName(
            name.language.tag if name.language.tag != language.tag else "",
            name.highlighted,
            opening,
            closing + self.backend.written(wrap("protected", beside_text(name, language)), language),
            [Person(last=f"{{{self._letters(form.full())}}}") for form in forms],
        )
        return person

    def _letters(self, text: Text) -> str:
        return self.backend.written((plain(text).replace("\u00a0", " "),), self._work.reference_language)


def _strings_in(plugin: type) -> Iterator[str]:
    """The string constants of a class's methods."""
    pending = [getattr(member, "__code__", None) for base in plugin.__mro__ for member in vars(base).values()]
    for constant in pending:
        if isinstance(constant, str):
            yield constant
        elif isinstance(constant, (CodeType, tuple)):
            pending += constant.co_consts if isinstance(constant, CodeType) else constant
