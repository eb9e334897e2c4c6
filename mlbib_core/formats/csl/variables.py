"""CSL's variables: their kinds, and their values in a work that came from CSL data."""

from __future__ import annotations

from mlbib_core.base.text import Span, Text, concat
from mlbib_core.model.date import Date
from mlbib_core.model.name import NameList
from mlbib_core.model.schema import CSL_VARIABLES, DATE_FIELDS
from mlbib_core.model.value import DateValue, NamesValue
from mlbib_core.model.work import Work

VARIABLES = frozenset(CSL_VARIABLES)
NAME_VARIABLES = frozenset(name for name, field in CSL_VARIABLES.items() if field.kind == "names")
DATE_VARIABLES = frozenset(name for name, field in CSL_VARIABLES.items() if field.kind == "date")
NUMBER_VARIABLES = frozenset({
    "chapter-number", "citation-number", "collection-number", "edition", "first-reference-note-number", "issue",
    "locator", "number", "number-of-pages", "number-of-volumes", "page", "page-first", "part-number",
    "printing-number", "section", "supplement-number", "version", "volume",
})  # fmt: skip
VERBATIM_VARIABLES = frozenset({"DOI", "ISBN", "ISSN", "PMCID", "PMID", "URL", "citation-key", "language"})

CAPITAL = "capital"  # the value of a `protected` span that only keeps BibTeX's styles from lowering a capital
JSON_SUFFIX = "-json"  # of a field that holds, as JSON, a variable that is neither text nor names nor a date


def holds_names(variable: str) -> bool:
    """Whether a variable holds names. CSL-M has an `original-` one for each role."""
    return variable.removeprefix("original-") in NAME_VARIABLES


def stated_variable(work: Work, variable: str) -> Text | NameList | Date | None:
    """A variable as the work's CSL data states it, or None."""
    field = work.entry.variables.get(variable, "")
    value = work.fields.get(field)
    if value is None or field.endswith(JSON_SUFFIX):
        return None
    if holds_names(variable) or isinstance(value, NamesValue):
        return work.names(field)._replace(collaborators=())
    if field in DATE_FIELDS or isinstance(value, DateValue):
        return value.date(work.context_of(field))
    if variable in DATE_VARIABLES:
        return Date(year_text=work.source_text(field))
    if variable in VERBATIM_VARIABLES:
        return (value.verbatim(),)
    return without_capitals(work.source_text(field) if variable in NUMBER_VARIABLES else work.text(field))


def without_capitals(text: Text) -> Text:
    """The text without its `CAPITAL` spans, which a CSL style's own changes of case must not heed."""
    if len(text) == 1 and isinstance(text[0], str):
        return text
    return concat(*(node if isinstance(node, str) else _span_without_capitals(node) for node in text))


def _span_without_capitals(span: Span) -> Span | Text:
    if span.kind == "protected" and span.value == CAPITAL:
        return span.children
    return span.holding(without_capitals(span.children))
