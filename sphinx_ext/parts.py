"""Turns the records of the pages into the parts that the processor reads."""

from __future__ import annotations

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from mlbib_core.base.diagnostics import Diagnostic, did_you_mean
from mlbib_core.base.options import updated
from mlbib_core.base.text import concat
from mlbib_core.processor import (
    Citation,
    CitationForm,
    CitationItem,
    FootnoteList,
    ListRequest,
    OwnFootnote,
    Part,
    blamed_on,
    read_library,
)

from .directives import LIST_OPTIONS
from .log import Log
from .records import CitationRecord, ListRecord, NotesRecord, Record
from .roles import CITE_ROLES
from .settings import Settings


class PartMaker:
    """Reads the project's sources, and makes a part of each record."""

    def __init__(self, settings: Settings, log: Log) -> None:
        self._settings = settings
        self._log = log
        log.sources = files = [path for path in settings.files if _exists(path, log)]
        self.library = cache(lambda encoding: read_library(files, encoding=encoding))

    def part(self, record: Record, folder: str) -> Part:
        """`folder` is the page's, where a directive's own files are looked for first."""
        if isinstance(record, CitationRecord):
            return _citation(record)
        if isinstance(record, ListRecord):
            with blamed_on(record.location):
                return self._list(record, folder)
        return FootnoteList() if isinstance(record, NotesRecord) else OwnFootnote(record.id)

    def _list(self, record: ListRecord, folder: str) -> ListRequest:
        usual = self._settings.options
        options = updated(usual, record.options, others=LIST_OPTIONS) if record.options else usual
        own = {options.style, *options.language_files} - {usual.style, *usual.language_files}
        if any(os.path.isfile(os.path.join(folder, name)) for name in own):
            options = replace(options, search_path=tuple(dict.fromkeys((folder, *options.search_path))))
        for path in record.files:
            if path not in self._settings.files:
                message = f"{path} not found or not configured in bibtex_bibfiles or mlbib_bibfiles"
                self._log.warn("missing-source", message, record.location)
        counted: Any = "number" if record.enumtype == "arabic" else "letter"
        return ListRequest(
            options,
            location=record.location,
            library=self.library(options.encoding),
            filter=record.filter,
            files=record.files,
            keys=record.keys,
            key_prefix=record.keyprefix,
            restart=True,
            label_prefix=record.labelprefix,
            marker="label" if record.kind == "citation" else "bullet" if record.kind == "bullet" else counted,
            start=record.start,
        )


def _citation(record: CitationRecord) -> Citation:
    items: Sequence[CitationItem] = [
        CitationItem(key, prefix=concat(pre), suffix=concat(post and f", {post}")) for key, pre, post in record.targets
    ]
    shows: Any = CITE_ROLES[record.role]
    form = CitationForm(
        shows,
        bracketed="par" in record.role,
        all_authors=record.role.endswith("s"),
        capitalized=record.role.startswith("c"),
        footnote=record.domain == "footcite",
        tentative=record.domain == "any",
    )
    return Citation(
        items, in_note=bool(record.footnote), location=record.location, form=form, note_anchor=record.footnote
    )


def _exists(path: str, log: Log) -> bool:
    if os.path.exists(path):
        return True
    folder, name = os.path.split(path)
    hint = did_you_mean(name, os.listdir(folder)) if os.path.isdir(folder) else ""
    log.add(Diagnostic("missing-source", f"could not open bibtex file {path}{hint}", severity="error"))
    return False
