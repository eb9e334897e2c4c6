"""One of pybtex's formatting plugins as a style, with its own sorting, labels and names."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import CodeType
from typing import Any

from pybtex.database import BibliographyData, Person
from pybtex.richtext import Text as RichText
from pybtex.style.formatting.unsrt import Style as UnsortedStyle
from pybtex.style.labels.number import LabelStyle as NumberLabels
from pybtex.style.sorting import BaseSortingStyle
from pybtex.style.sorting.none import SortingStyle as CitationOrder
from pybtex.style.template import FieldIsMissing, join, tag

from mlbib_core.base.diagnostics import NOWHERE, MlbibError
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.model.schema import BIBTEX_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.styles.bbl.marking import written_with_marks
from mlbib_core.styles.bbl.reader import WrittenReference, rendering
from mlbib_core.styles.bst.sorting import SortKeyCollator
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.styles.pybtex.backend import LANGUAGE_TAG, without_marks
from mlbib_core.styles.pybtex.entry import ListedPerson, PluginEntry
from mlbib_core.styles.reduction.draft import BibtexDialect
from mlbib_core.styles.reduction.reducer import reduced, unreduced

_TEMPLATE_METHOD = lazy_pattern(r"get_(\w+)_template")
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
        return rendering(written_with_marks(job, self._written), job, may_cite_by_author=False)

    def _written(self, job: Job) -> list[WrittenReference]:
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
        return written

    def _entry(self, work: Work, dialect: BibtexDialect, job: Job) -> PluginEntry:
        """Under the preset, an entry that pybtex could print by itself reaches the style as it is typed."""
        complete = reduced(work, dialect)
        as_typed = job.options.compatibility.hands_pybtex_typed_entries
        if as_typed and work.type in self._types and not work.has("translates"):
            typed = unreduced(work, dialect)._replace(type=work.type)
            entry = PluginEntry(typed, job, self._fields, as_typed=True)
            with self._guarded(work), suppress(FieldIsMissing):
                if (typed.type, typed.fields) != (complete.type, complete.fields):
                    self._style.format_entry("", entry, bib_data=BibliographyData())
                return entry
        return PluginEntry(complete, job, self._fields)

    def _sorted(self, entries: list[PluginEntry], job: Job) -> list[PluginEntry]:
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

    def _formatted(self, label: str, entry: PluginEntry, library: Any, work: Work) -> Any:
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
        listed: ListedPerson | None = getattr(person, "listed", None)
        if listed is None:
            return self._format_name(person, abbr)
        formatted = self._format_name(listed.forms[abbr] if listed.forms else person, abbr)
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


def _strings_in(plugin: type) -> Iterator[str]:
    """The string constants of a class's methods."""
    pending = [getattr(member, "__code__", None) for base in plugin.__mro__ for member in vars(base).values()]
    for constant in pending:
        if isinstance(constant, str):
            yield constant
        elif isinstance(constant, (CodeType, tuple)):
            pending += constant.co_consts if isinstance(constant, CodeType) else constant
