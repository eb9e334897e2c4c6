"""Turns the records of the pages into the parts that the processor reads."""

from __future__ import annotations

import os
from dataclasses import replace
from functools import cache
from typing import Any

from mlbib_core.base.diagnostics import Diagnostic, did_you_mean
from mlbib_core.base.options import Options, updated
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

    def part(self, record: Record, folder: str, title: str) -> Part:
        """`folder` and `title` are the page's. A directive's own files are looked for there first."""
        if isinstance(record, CitationRecord):
            return _citation(record, title)
        if isinstance(record, ListRecord):
            with blamed_on(record.location):
                return self._list(record, folder)
        return FootnoteList() if isinstance(record, NotesRecord) else OwnFootnote(record.id)

    def _list(self, record: ListRecord, folder: str) -> ListRequest:
        usual = self._settings.options
        options = updated(usual, record.options, others=LIST_OPTIONS) if record.options else usual
        own = _file_names(options) - _file_names(usual)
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
            labels=record.labels,
            label_prefix=record.labelprefix,
            marker="label" if record.kind == "citation" else "bullet" if record.kind == "bullet" else counted,
            start=record.start,
        )


def _file_names(options: Options) -> set[str]:
    return {options.style.removeprefix("csl:"), options.abbreviations, *options.language_files}


def form_of(role: str) -> CitationForm:
    """What a role of the domain `cite` shows."""
    shows: Any = CITE_ROLES[role]
    return CitationForm(shows, "par" in role, all_authors=role.endswith("s"), capitalized=role.startswith("c"))


def _citation(record: CitationRecord, heading: str) -> Citation:
    return Citation(
        [
            CitationItem(key, prefix=concat(pre), suffix=concat(post and f", {post}"))
            for key, pre, post in record.targets
        ],
        in_note=bool(record.footnote),
        location=record.location,
        form=form_of(record.role)._replace(footnote=record.domain == "footcite", tentative=record.domain == "any"),
        heading=heading,
        note_anchor=record.footnote,
    )


def _exists(path: str, log: Log) -> bool:
    if os.path.exists(path):
        return True
    folder, name = os.path.split(path)
    hint = did_you_mean(name, os.listdir(folder)) if os.path.isdir(folder) else ""
    log.add(
        Diagnostic(
            "missing-source", f"could not open bibtex file {path}{hint}", severity="warning" if log.lenient else "error"
        )
    )
    return False
