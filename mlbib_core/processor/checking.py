"""Looks at every entry of a library, cited or not, for what `mlbib check` lists."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.base.diagnostics import Diagnostic, Report, did_you_mean
from mlbib_core.base.text import plain
from mlbib_core.model.catalog import Catalog
from mlbib_core.model.schema import (
    DATE_KINDS,
    KEY_FIELDS,
    LANGUAGE_FIELDS,
    NAME_FIELDS,
    TYPES,
    VERBATIM_FIELDS,
    is_housekeeping,
)
from mlbib_core.model.work import Work
from mlbib_core.processor.contents.brought_along import cited_in_fields

# With these, part of the source is lost or guessed. A bibliography is still made, so elsewhere they are warnings.
_ERRORS = frozenset({"syntax", "no-key", "duplicate-key", "limit", "cycle", "missing-target"})
_STAND_INS = {"year": ("date", "pubstate"), "pages": ("eid",), "url": ("doi", "eprint"), "booktitle": ("maintitle",)}


def check_library(catalog: Catalog, report: Report) -> list[Diagnostic]:
    """All findings, by file and line."""
    library = catalog.library
    report.extend(library.report)
    report.extend(library.outside_entries)
    for entry in library:
        if work := catalog.get(entry.key):
            _check_fields(work)
            list(cited_in_fields(work, catalog))
            for field in ("entryset", "related") if work.type == "set" else ("related",):
                catalog.linked(work, field)
            if work.type != "xdata":
                _check_completeness(work)
                _check_language(work, catalog, report)
    found = [item._replace(severity="error") if _is_error(item, catalog) else item for item in report]
    files = {path: index for index, path in enumerate(library.files)}
    return sorted(found, key=lambda item: (files.get(item.location.file, -1), item.location.line))


def _is_error(finding: Diagnostic, catalog: Catalog) -> bool:
    """Two sources may share a key, since `STEM:KEY` tells their entries apart."""
    if finding.code == "duplicate-key" and (first := catalog.library.get(finding.key)):
        return first.location.file == finding.location.file
    return finding.code == "no-entries" or (finding.code in _ERRORS and finding.severity != "info")


def _check_fields(work: Work) -> None:
    """Decoding a field reports what is wrong with it."""
    for field in work.entry.fields:
        if field in NAME_FIELDS:
            work.names(field)
        elif not (field in VERBATIM_FIELDS or field in KEY_FIELDS or is_housekeeping(field)):
            work.text(field)
        for form in work.fields[field].forms if field in work.fields else ():
            (form.value.names if field in NAME_FIELDS else form.value.text)(work.context_of(field))
    for kind in DATE_KINDS:
        date = work.date(kind)
        if date and date.year_text and work.owns(kind + "date"):
            message = f"{kind}date: '{plain(date.year_text)[:80]}' is not a date like 2024-03-09, so it prints as typed"
            work.warn("date", message, kind + "date")
        if date and date.month_text and work.owns(kind + "month"):
            message = f"'{plain(date.month_text)[:80]}' is not a month or a day of one, so it prints as typed"
            work.warn("date", message, kind + "month")


def _check_completeness(work: Work) -> None:
    if work.type not in TYPES:
        message = f"@{work.type} is not a known type, so it prints as @misc{did_you_mean(work.type, TYPES)}"
        work.warn("unknown-type", message)
    missing = [" or ".join(names) for names in work.language.required_fields(work.type) if not _has_any(work, names)]
    if missing:
        work.warn("missing-field", f"@{work.type} lacks {', '.join(missing)}")


def _check_language(work: Work, catalog: Catalog, report: Report) -> None:
    if field := next(filter(work.owns, LANGUAGE_FIELDS), ""):
        texts = catalog.language_rules.own_texts(work)
        if work.states_language and (other := work.languages.contradiction(work.language, texts)):
            message = f"{field} says {work.language.name}, but the text looks {other.name}"
            work.warn("language-mismatch", message, field)
    elif not work.states_language and not _has_any(work, LANGUAGE_FIELDS):
        message = f"no language is stated, so it counts as {work.language.name}"
        report.add(Diagnostic("no-language", message, work.location, work.key, "info"))


def _has_any(work: Work, fields: Iterable[str]) -> bool:
    return any(work.has(name) for field in fields for name in (field, *_STAND_INS.get(field, ())))
