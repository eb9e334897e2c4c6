"""`mlbib check`: lists what is wrong with a library."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from mlbib_core.base.diagnostics import Diagnostic, Report
from mlbib_core.base.files import read_text
from mlbib_core.base.terminal import counted, progress
from mlbib_core.cli.common import add_documents, add_options, emit, options_from
from mlbib_core.formats import read_library
from mlbib_core.processor import Processor
from mlbib_core.processor.checking import check_library
from mlbib_core.upkeep.documents import cited_keys
from mlbib_core.upkeep.duplicates import find_duplicates
from mlbib_core.upkeep.selection import Selection

_COLOURS = {"error": "1;31", "warning": "1;33", "info": "1;36", "heading": "1", "faint": "2"}
_NOTES_SHOWN = 10  # of one kind; a library in one language may well state none
_EXCERPT_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="a .bib file or another source")
    parser.add_argument("--format", choices=("text", "json"), default="text", help="how findings print (default: text)")
    parser.add_argument("--all", action="store_true", help=f"list every note, not just {_NOTES_SHOWN} of a kind")
    add_documents(parser, "also list the undefined keys and the unused entries of these documents")
    general = ("lang", "default-language", "language-files", "encoding", "strict")
    add_options(parser, (*general, "style", "preset", "append", "omit", "forms", "romanise"))


def run(arguments: argparse.Namespace) -> int:
    options = options_from(arguments)
    library = read_library(arguments.files, encoding=options.encoding)
    processor = Processor(library, options)
    with progress(processor.describe_progress):
        _check_upkeep(processor, arguments.cited_in)
        findings = check_library(processor.configuration.catalog, processor.report)
        if arguments.style:
            from mlbib_core.processor.unprinted import unprinted_fields

            findings += unprinted_fields(library, options)
    counts = Counter(finding.severity for finding in findings)
    if arguments.format == "json":
        summary = {
            "entries": len(library),
            "errors": counts["error"],
            "warnings": counts["warning"],
            "notes": counts["info"],
        }
        emit(
            json.dumps({"findings": list(map(_as_json, findings)), "summary": summary}, ensure_ascii=False, indent=2)
            + "\n"
        )
    else:
        printer = _FindingsPrinter(
            options.encoding, bool(sys.stdout) and sys.stdout.isatty() and not os.environ.get("NO_COLOR")
        )
        totals = (
            counted(counts["error"], "error"),
            counted(counts["warning"], "warning"),
            counted(counts["info"], "note"),
        )
        ending = f"{counted(len(library), 'entry', 'entries')} checked: {', '.join(totals)}"
        emit(
            "".join(
                f"{line}\n" for line in (*printer.groups(findings, arguments.all), printer.paint("heading", ending))
            )
        )
    return 1 if counts["error"] or (options.strict and counts["warning"]) else 0


def _check_upkeep(processor: Processor, documents: Sequence[str] | None) -> None:
    configuration, report = processor.configuration, processor.report
    catalog = configuration.catalog
    works = [work for entry in catalog.library if (work := catalog.get(entry.key))]
    for duplicate in find_duplicates(works):
        report.warn("duplicate-work", duplicate.described(), duplicate.second.location, duplicate.second.key)
    if configuration.options.forms != "typed":
        from mlbib_core.upkeep.romanising import note_missing_forms

        note_missing_forms(configuration, report)
    if documents:
        selection = Selection(cited_keys(documents, report), catalog)
        report.extend(finding._replace(severity="error") for finding in selection.unknown)
        used = {work.key for work in selection.works}
        for work in (work for work in works if work.key not in used):
            report.add(Diagnostic("unused", "no document cites it", work.location, work.key, "info"))


def _as_json(finding: Diagnostic) -> dict[str, object]:
    return {
        "file": finding.location.file,
        "line": finding.location.line,
        "severity": finding.severity,
        "key": finding.key,
        "code": finding.code,
        "message": finding.message,
    }


class _FindingsPrinter:
    def __init__(self, encoding: str, colour: bool) -> None:
        self._encoding = encoding
        self._colour = colour
        self._lines: dict[str, list[str]] = {}

    def paint(self, role: str, text: str) -> str:
        return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if self._colour else text

    def groups(self, findings: Sequence[Diagnostic], every_note: bool) -> Iterator[str]:
        """The findings by kind, with the gravest last, where a terminal leaves them in view."""
        gravity = ("info", "warning", "error")
        ordered = sorted(findings, key=lambda finding: (gravity.index(finding.severity), finding.code))
        for (severity, code), members in groupby(ordered, lambda finding: (finding.severity, finding.code)):
            group = list(members)
            shown = group if every_note or severity != "info" else group[:_NOTES_SHOWN]
            yield self.paint("heading", f"{code} ({len(group):,})")
            for finding in shown:
                yield str(finding).replace(f" {severity}:", f" {self.paint(severity, severity)}:", 1)
                if severity != "info" and (excerpt := self._excerpt(finding)):
                    yield self.paint("faint", f"{finding.location.line:>7} | {excerpt}")
            if len(shown) < len(group):
                yield f"… and {len(group) - len(shown):,} more, which --all lists"
            if code == "no-language":
                yield "`mlbib tag FILE --in-place` states the languages that it can guess with confidence"
            yield ""

    def _excerpt(self, finding: Diagnostic) -> str:
        path, number = finding.location
        if not number or not os.path.isfile(path):
            return ""
        if path not in self._lines:
            self._lines[path] = read_text(path, Report(), self._encoding).split("\n")
        line = "".join(self._lines[path][number - 1 : number])[: 10 * _EXCERPT_WIDTH].strip()
        return line if len(line) <= _EXCERPT_WIDTH else line[: _EXCERPT_WIDTH - 1] + "…"
