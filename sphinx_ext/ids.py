"""The ids of references, footnotes and citations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping

from docutils.nodes import make_id

from mlbib_core.base.diagnostics import Location

from .log import Log
from .records import Page
from .settings import Settings


class Ids:
    """Keeps ids apart within each page, and with `one_file` within the project."""

    def __init__(self, pages: Mapping[str, Page], settings: Settings, log: Log, one_file: bool) -> None:
        self._settings = settings
        self._log = log
        self._on_page = {docname: set(page.ids) for docname, page in pages.items()}
        self._in_file = set[str]().union(*self._on_page.values()) if one_file else None
        self._counts: Counter[tuple[str, str]] = Counter()

    def free(self, docname: str, wanted: str) -> str:
        taken = self._on_page[docname] if self._in_file is None else self._in_file
        id = stem = make_id(wanted)
        while id in taken:
            self._counts[docname, stem] += 1
            id = f"{stem}-{self._counts[docname, stem] + 1}"
        taken.add(id)
        self._on_page[docname].add(id)
        return id

    def templated(self, docname: str, setting: str, count: int, location: Location, key: str = "") -> str:
        """The id from one of the project's templates; nothing if it has none."""
        wanted = make_id(self._settings.make_id(setting, count, key))
        if wanted in self._on_page[docname]:
            self._log.warn("duplicate-id", f"duplicate citation id {wanted}", location)
        return wanted and self.free(docname, wanted)
