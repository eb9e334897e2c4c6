"""Orders, numbers and renders the list of references."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mlbib_core.base.diagnostics import Diagnostic, Severity
from mlbib_core.base.text import Text
from mlbib_core.model.reference import Layout, Reference
from mlbib_core.styles.csl import links
from mlbib_core.styles.csl.areas import Area
from mlbib_core.styles.csl.context import Context, Record
from mlbib_core.styles.csl.numbers import sortable
from mlbib_core.styles.csl.run import Run
from mlbib_core.styles.csl.sorting import sort
from mlbib_core.styles.csl.tokens import CLOSE, Open, Tokens, joined, stripped

_LEFT_MARGIN = Open("block", "left-margin")
_RIGHT_INLINE = Open("block", "right-inline")


def numbered(run: Run) -> list[Record]:
    """The records in the order of the list, each with its final number."""
    area, job = run.program.bibliography, run.job
    records = list(run.records.values())
    if area:
        adds_suffixes = run.program.citation.options.get("disambiguate-add-year-suffix") == "true"
        if area.keys and adds_suffixes and not job.citations:
            # There is no order of citation to break ties, and year-suffixes should not hang on the order of the source.
            records.sort(key=lambda record: sortable(record.work.key))
        records = sort(records, area.keys, lambda each: run.start(area, each, each.work.reference_language)[1], job)
    records = [run.records[work.key] for work in job.arranged(record.work for record in records)]
    counts_down = area is not None and area.sorts_by_number and area.keys[0].descending
    for number, record in enumerate(reversed(records) if counts_down else records, job.first_number):
        record.number = number
    return records


def list_layout(area: Area | None) -> Layout:
    options = area.options if area else {}
    spacings = (int(options.get(name, 1)) for name in ("entry-spacing", "line-spacing"))
    return Layout(options.get("hanging-indent") == "true", *spacings)


def references(run: Run, area: Area, records: Sequence[Record]) -> Iterator[Reference]:
    """A work for which the style prints nothing is left out, as styles do on purpose with letters and the like."""
    previous: tuple[Tokens, ...] = ()
    for record in records:
        label, text, context = _entry(run, area, record, previous)
        if not label and not text:
            message = "the style prints nothing for this entry, so it is not in the list"
            severity: Severity = "warning" if run.program.mark_variable else "info"  # a number would lead nowhere
            run.job.report.add(Diagnostic("empty-reference", message, record.work.location, record.work.key, severity))
            continue
        previous = context.first_names
        standalone = _entry(run, area, record, ())[1] if context.leans_on_previous else ()
        yield Reference(record.work, text, label, standalone=standalone)


def _entry(run: Run, area: Area, record: Record, previous: tuple[Tokens, ...]) -> tuple[Text, Text, Context]:
    """The label and the text of a reference."""
    language = record.work.reference_language
    layout, context = run.start(area, record, language)
    context.previous_names, context.title_link = previous, links.best_address(context.item)
    fields = [tokens for field in layout.fields if (tokens := field(context))]
    if not fields:
        return (), (), context
    if context.title_link and context.has_link:
        fields = [links.without_title_link(tokens) for tokens in fields]
    label: Tokens = ()
    if area.options.get("second-field-align") and len(layout.fields) > 1:
        label, body = layout.prefix + _unwrapped(fields[0]), joined((), map(_unwrapped, fields[1:]))
    else:
        body = joined((), fields)
        end = _end_of_first_span(body)
        if body[0] == _LEFT_MARGIN and body[end : end + 1] == (_RIGHT_INLINE,):
            label, body = layout.prefix + _unwrapped(body[:end]), _unwrapped(body[end:])
        else:
            body = _with_prefix(body, layout.prefix)
    label, body = (layout.in_fonts(stripped(part)) for part in (label, _with_suffix(body, layout.suffix)))
    return run.text(label, context.locale, language), run.text(body, context.locale, language), context


def _end_of_first_span(tokens: Tokens) -> int:
    depth = 0
    for index, token in enumerate(tokens, 1):
        depth += isinstance(token, Open) - (token is CLOSE)
        if not depth:
            return index
    return 0


def _unwrapped(tokens: Tokens) -> Tokens:
    """Without a leading display that a label and the text beside it make needless."""
    if tokens[0] not in (_LEFT_MARGIN, _RIGHT_INLINE):
        return tokens
    end = _end_of_first_span(tokens)
    return tokens[1 : end - 1] + tokens[end:]


def _is_block(token: object) -> bool:
    return isinstance(token, Open) and token.kind == "block"


def _with_prefix(tokens: Tokens, prefix: Tokens) -> Tokens:
    return tokens[:1] + prefix + tokens[1:] if _is_block(tokens[0]) else prefix + tokens


def _with_suffix(tokens: Tokens, suffix: Tokens) -> Tokens:
    """The suffix goes inside a last display block, lest it stand on a line of its own."""
    if not tokens:
        return ()
    depth = 0
    for token in reversed(tokens) if suffix and tokens[-1:] == (CLOSE,) else ():
        depth += (token is CLOSE) - isinstance(token, Open)
        if not depth:
            if _is_block(token):
                return (*tokens[:-1], *suffix, CLOSE)
            break
    return tokens + suffix
