"""The ids of references, footnotes, citations and lists."""

from __future__ import annotations

from bisect import bisect
from collections import Counter
from collections.abc import Mapping

from docutils.nodes import make_id

from mlbib_core.base.diagnostics import NOWHERE
from mlbib_core.processor import AnchorNames, Place

from .log import Log
from .records import ListRecord, NotesRecord, PageRecords
from .settings import Settings


class Ids(AnchorNames):
    """Makes ids by the project's templates. They differ within each page, and with `one_file` within the project."""

    def __init__(self, pages: Mapping[str, PageRecords], settings: Settings, log: Log, one_file: bool) -> None:
        self._pages = pages
        self._settings = settings
        self._log = log
        self._on_page = {docname: set(page.ids) for docname, page in pages.items()}
        self._in_file = set[str]().union(*self._on_page.values()) if one_file else None
        self._repeats: Counter[tuple[str, str]] = Counter()
        self._directives = {
            (docname, kind): [position for position, record in enumerate(page.records) if isinstance(record, kind)]
            for docname, page in pages.items()
            for kind in (ListRecord, NotesRecord)
        }

    def reference(self, place: Place, key: str) -> str:
        typed = getattr(self._pages[place.page].records[place.position], "keyprefix", "") + key
        return self.templated(place, "bibtex_cite_id", typed) or self.unique(place.page, f"cite-{typed}")

    def citation(self, place: Place) -> str:
        return self.unique(place.page, f"citation-{place.position + 1}")

    def footnote(self, place: Place, key: str, *, is_reference: bool) -> str:
        stated = self.templated(place, "bibtex_footcite_id", key) if is_reference else ""
        return stated or self.unique(place.page, f"footcite-{key}")

    def unique(self, page: str, wanted: str) -> str:
        taken = self._on_page[page] if self._in_file is None else self._in_file
        id = stem = make_id(wanted)
        while id in taken:
            self._repeats[page, stem] += 1
            id = f"{stem}-{self._repeats[page, stem] + 1}"
        taken.add(id)
        self._on_page[page].add(id)
        return id

    def templated(self, place: Place, setting: str, key: str = "") -> str:
        """The id from one of the project's templates, for the directive at or after a place; nothing if it has none."""
        directives = self._directives[place.page, NotesRecord if "foot" in setting else ListRecord]
        wanted = self._settings.make_id(setting, bisect(directives, place.position - 1) + 1, key)
        if not (wanted := wanted and make_id(wanted)):
            return ""
        record = self._pages[place.page].records[place.position]
        if wanted in self._on_page[place.page]:
            self._log.warn("duplicate-id", f"duplicate citation id {wanted}", getattr(record, "location", NOWHERE))
        return self.unique(place.page, wanted)
