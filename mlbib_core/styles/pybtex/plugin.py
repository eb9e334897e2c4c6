"""One of pybtex's formatting plugins as a style, with its own sorting, labels and names."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from types import CodeType
from typing import Any

from pybtex.database import BibliographyData, Entry, Person
from pybtex.style.labels.number import LabelStyle as NumberLabels
from pybtex.style.sorting import BaseSortingStyle
from pybtex.style.sorting.none import SortingStyle as CitationOrder
from pybtex.style.template import FieldIsMissing, tag

from mlbib_core.base.diagnostics import NOWHERE, MlbibError
from mlbib_core.base.text import Text, concat, plain
from mlbib_core.formats.bibtex.plain.entry import PlainEntry
from mlbib_core.formats.bibtex.plain.names import split_names
from mlbib_core.model.name import Name
from mlbib_core.model.schema import BIBTEX_FIELDS, KEY_FIELDS, VERBATIM_FIELDS, is_housekeeping
from mlbib_core.model.work import Work
from mlbib_core.styles.bbl.reader import WrittenReference, rendering
from mlbib_core.styles.bst.sorting import SortKeyCollator
from mlbib_core.styles.plain_bibtex.reduction import BibtexDialect, reduced
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.styles.pybtex.backend import LANGUAGE_TAG, RichTextBackend, without_marks
from mlbib_core.tex.marked import with_commands
from mlbib_core.wording.links import doi_of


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
        self._types = {name[4:-9] for name in dir(style) if name.startswith("get_") and name.endswith("_template")}
        # A plugin declares no fields, but it names those that it prints.
        self._fields = BIBTEX_FIELDS | set(_strings_in(plugin))

    def render(self, job: Job) -> Rendering:
        target = BibtexDialect(job.options, job.languages, job.language, job.works, self._types, self._fields)
        entries = {key: _PluginEntry(reduced(work, target), job, self._fields) for key, work in job.works.items()}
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
                if name in entry.fields:
                    raise
                work.warn("missing-field", f"the style {self._name} needs the field {name}")
                entry.fields[name] = ""
                if name in Person.valid_roles:
                    entry.persons[name] = []

    def _marked_name(self, person: Any, abbr: bool = False) -> Any:
        formatted = self._format_name(person, abbr)
        language = getattr(person, "foreign_language", "")
        return tag(LANGUAGE_TAG + language)[formatted] if language else formatted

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


class _PluginEntry(Entry):  # type: ignore[misc]
    def __init__(self, entry: PlainEntry, job: Job, printed: frozenset[str]) -> None:
        super().__init__(entry.type)
        self.key = entry.key
        self.plain = entry
        self.backend = RichTextBackend(job.languages)
        self._work = work = entry.work
        self._decode = job.catalog.decoder.decode
        for name, value in entry.fields.items():
            if name in Person.valid_roles:
                for source in map(str.strip, split_names(value)):
                    self.add_person(self._person(source, entry.people.get(source)), name)
            elif name in KEY_FIELDS or (name not in printed and is_housekeeping(name)):
                self.fields[name] = value
            elif value:
                written = self.backend.written(self._text(name, entry.texts[name]), work.reference_language)
                self.fields[name] = f"{{{written}}}" if value in entry.kept_titles else written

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
        person.foreign_language = name.language.tag if name.language.tag != language.tag else ""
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
