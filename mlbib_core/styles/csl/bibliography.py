"""Orders, numbers and renders the list of references."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from mlbib_core.base.marks import LABEL
from mlbib_core.base.text import Text, plain
from mlbib_core.model.reference import Layout, Reference
from mlbib_core.styles.csl.areas import Area
from mlbib_core.styles.csl.elements.case import capitalize_term
from mlbib_core.styles.csl.elements.context import Context
from mlbib_core.styles.csl.elements.numbers import sortable
from mlbib_core.styles.csl.items import WorkState
from mlbib_core.styles.csl.output import links
from mlbib_core.styles.csl.output.tokens import CLOSE, SpanStart, Tokens, characters, joined, stripped, with_mark
from mlbib_core.styles.csl.run import CslRun
from mlbib_core.styles.csl.sorting import sort
from mlbib_core.wording.dates import cited_year
from mlbib_core.wording.names import cited_people

_EXCLUSIONS = ("exclude-types", "exclude-with-fields")  # CSL-M's
_SPACINGS = ("entry-spacing", "line-spacing")
_LEFT_MARGIN = SpanStart("block", "left-margin")
_RIGHT_INLINE = SpanStart("block", "right-inline")


def numbered(run: CslRun) -> list[WorkState]:
    """The works in the order of the list, each with its final number."""
    area, job = run.style.bibliography, run.job
    states = list(run.states.values())
    run.fit_works()
    if area:
        adds_suffixes = run.style.citation.options.get("disambiguate-add-year-suffix") == "true"
        if area.keys and adds_suffixes and not job.citations:
            # There is no order of citation to break ties, and year-suffixes should not hang on the order of the source.
            states.sort(key=lambda state: sortable(state.work.key))
        states = sort(
            states, area.keys, lambda each: run.start(area, each, each.work.reference_language)[1], run.collator
        )
    states = [run.states[work.key] for work in job.arranged(state.work for state in states)]
    counts_down = area is not None and area.sorts_by_number and area.keys[0].descending and not job.options.sort
    numbers = job.numbers([state.work for state in states])
    for number, state in zip(sorted(numbers, reverse=True) if counts_down else numbers, states, strict=True):
        state.number = number
    return states


def tell_references_apart(run: CslRun) -> None:
    """Under `max-names`, keep the names by which a reader finds the reference that a citation means."""
    from mlbib_core.wording.name_limits import NameLimit, telling_counts

    years = {key: plain(cited_year(state.work, run.job.language)) + state.letter for key, state in run.states.items()}
    works = {key: (cited_people(state.work), years[key]) for key, state in run.states.items()}
    limit = NameLimit.of(run.job.options)
    for key, count in telling_counts(works, limit).items() if limit else ():
        run.states[key].names_listed = count if limit and count > limit.count(works[key][0]) else 0


def list_layout(area: Area | None) -> Layout:
    options = area.options if area else {}
    entry_spacing, line_spacing = (int(options.get(name, 1)) for name in _SPACINGS)
    stated = tuple(name for name in _SPACINGS if name in options)
    return Layout(options.get("hanging-indent") == "true", entry_spacing, line_spacing, stated)


def references(run: CslRun, area: Area, states: Sequence[WorkState]) -> Iterator[Reference]:
    """The references. A work that prints nothing is left out, as styles do on purpose with letters and the like."""
    previous: tuple[Tokens, ...] = ()
    excluded_types, excluded_with = (area.options.get(name, "").split() for name in _EXCLUSIONS)
    for state in states:
        if excluded_types or excluded_with:
            item = run.start(area, state, state.work.reference_language)[1].item
            if item.type in excluded_types or any(item[variable] for variable in excluded_with):
                continue
        label, text, context = _entry(run, area, state, previous)
        if not label and not text:
            message = "the style prints nothing for this entry, so it is not in the list"
            run.job.report.warn("empty-reference", message, state.work.location, state.work.key)
            continue
        previous = context.first_names
        standalone = _entry(run, area, state, ())[1] if context.leans_on_previous else ()
        yield Reference(state.work, text, label, standalone=standalone)


def _entry(run: CslRun, area: Area, state: WorkState, previous: tuple[Tokens, ...]) -> tuple[Text, Text, Context]:
    """The label and the text of a reference."""
    language = state.work.reference_language
    layout, context = run.start(area, state, language)
    context.previous_names, context.title_link = previous, links.best_address(context.item)
    context.shows_forms = True
    fields = layout.fields(context)
    if not fields:
        return (), (), context
    if context.title_link and context.has_link:
        fields = [links.without_title_link(tokens) for tokens in fields]
    if run.conventions.is_csl_m:
        fields[0] = capitalize_term(fields[0], context.locale.language)
    label: Tokens = ()
    if area.options.get("second-field-align") and layout.has_several_fields:
        label, body = layout.prefix + _unwrapped(fields[0]), joined((), map(_unwrapped, fields[1:]))
    else:
        body = joined((), fields)
        end = _end_of_first_span(body)
        if body[0] == _LEFT_MARGIN and body[end : end + 1] == (_RIGHT_INLINE,):
            label, body = layout.prefix + _unwrapped(body[:end]), _unwrapped(body[end:])
        else:
            body = _with_prefix(body, layout.prefix)
    if context.title_link and not (context.has_link or context.has_title):
        body = links.whole_link(stripped(body), context.title_link)
    # Beside a label, pandoc keeps a space at the end.
    keeps_space = (
        label and run.job.options.compatibility.punctuates_as_pandoc and characters(body + layout.suffix).endswith(" ")
    )
    label = label and _with_label_mark(stripped(label))
    label, body = (layout.in_fonts(stripped(part)) for part in (label, _with_suffix(body, layout.suffix)))
    body += (" ",) if keeps_space else ()
    text = run.text(body, context.locale, language, own_marks=context.item.takes_own_marks)
    if (placement := context.item.mapping.placement) and placement.rest:
        from mlbib_core.wording.statements import with_statements

        text = with_statements(text, placement.work, placement.rest)
    return run.text(label, context.locale, language) if label else (), text, context


def _with_label_mark(label: Tokens) -> Tokens:
    """A label that is no number, such as the authors' names, with a mark on what lies between its affixes."""
    inner = [index for index, token in enumerate(label) if not isinstance(token, str) or token.strip("[]().: ")]
    if not inner or SpanStart("field", LABEL) in label:
        return label
    start, end = inner[0], inner[-1] + 1
    return label[:start] + with_mark(LABEL, label[start:end]) + label[end:]


def _end_of_first_span(tokens: Tokens) -> int:
    depth = 0
    for index, token in enumerate(tokens, 1):
        depth += isinstance(token, SpanStart) - (token is CLOSE)
        if not depth:
            return index
    return 0


def _unwrapped(tokens: Tokens) -> Tokens:
    """The tokens without a leading display that a label and the text beside it make needless."""
    if tokens[0] not in (_LEFT_MARGIN, _RIGHT_INLINE):
        return tokens
    end = _end_of_first_span(tokens)
    return tokens[1 : end - 1] + tokens[end:]


def _is_block(token: object) -> bool:
    return isinstance(token, SpanStart) and token.kind == "block"


def _with_prefix(tokens: Tokens, prefix: Tokens) -> Tokens:
    return tokens[:1] + prefix + tokens[1:] if _is_block(tokens[0]) else prefix + tokens


def _with_suffix(tokens: Tokens, suffix: Tokens) -> Tokens:
    """The tokens and the suffix, which goes inside a last display block so as not to get a line of its own."""
    if not tokens:
        return ()
    depth = 0
    for token in reversed(tokens) if suffix and tokens[-1:] == (CLOSE,) else ():
        depth += (token is CLOSE) - isinstance(token, SpanStart)
        if not depth:
            if _is_block(token):
                return (*tokens[:-1], *suffix, CLOSE)
            break
    return tokens + suffix
