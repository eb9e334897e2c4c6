"""Finds the fields that a style leaves out of each entry's reference, by the marks of what it printed."""

from __future__ import annotations

from collections.abc import Iterator

from mlbib_core.base.diagnostics import Diagnostic
from mlbib_core.base.marks import pieces
from mlbib_core.base.options import Options
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain
from mlbib_core.model import schema
from mlbib_core.model.entry import Library
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.processor.facade import Processor
from mlbib_core.processor.manuscript import ListRequest, Manuscript, Page

# No reference is expected to show these.
_SILENT = schema.in_both_spellings(
    *schema.with_role("sorting", "setting", "relation", "language", "label", "summary", "short-title"),
    *("shortauthor", "shorteditor", "file", "pdf", "pagination", "entrysubtype"),
)
_ONLY_YEARS = lazy_pattern(r"(?:\W|\d{4}[^\W\d]?(?!\w))*")  # each perhaps with its letter, or with 年


def unprinted_fields(library: Library, options: Options) -> Iterator[Diagnostic]:
    """A note for each entry of which the style drops a field, and the warning for each that it drops whole."""
    processor = Processor(library, options, keeps_marks=True)
    result = processor.resolve(Manuscript([Page([ListRequest()])], nocite=library.keys()))
    yield from (finding for finding in result.diagnostics if finding.code == "empty-reference")
    for reference in (reference for listed in result.bibliographies for reference in listed.references):
        if fields := _unprinted(reference):
            work = reference.work
            message = f"{options.style} does not print {', '.join(fields)}"
            yield Diagnostic("unprinted", message, work.entry.location_of(fields[0]), work.key, "info")


def _unprinted(reference: Reference) -> list[str]:
    """What a work takes from its parent is checked there."""
    work = reference.work
    spans = list(pieces(reference.standalone or reference.text))
    printed = {span.value for span in spans}
    dates = " ".join(plain(span.children) for span in spans if span.value == "date")
    dropped = ("month", "day") if "month" not in printed and _ONLY_YEARS.fullmatch(dates) else ()
    return [
        field
        for field in work.fields
        if work.owns(field) and field not in _SILENT and not schema.is_housekeeping(field) and "+an" not in field
        if (field in dropped or printed.isdisjoint(_marks_of(field))) and not _repeats(work, field)
    ]


def _repeats(work: Work, field: str) -> bool:
    """Whether a field of the book says what the work's own does, as one does that is there for children to inherit."""
    return field.startswith("book") and work.same(field, field.removeprefix("book"))


def _marks_of(field: str) -> tuple[str, ...]:
    """The marks that show a field to be printed. A date's parts, and what only explains another field, have none."""
    if (declared := schema.FIELDS.get(field)) is None:
        return (field,)
    is_part = declared.role in ("date", "original", "keyword", "record") and declared.kind != "date"
    return (declared.name, declared.owner) if is_part else (declared.name,)
