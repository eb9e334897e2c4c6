"""Runs the styles. A series is the lists that share their labels, and its style sees all their works at once."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from mlbib_core.base.diagnostics import MlbibError, Report
from mlbib_core.base.records import Record, field, replace
from mlbib_core.base.text import concat, plain, spans
from mlbib_core.model.entry import split_keys
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.controls import in_asked_order, with_controls, with_introductions, with_names_cut
from mlbib_core.processor.placed import Piece, PlacedCitation, PlacedList, blamed_on
from mlbib_core.styles.protocol import Job, Rendering

_Ranks = dict[str, tuple[int, ...]]


class _Series(Record):
    lists: list[PlacedList] = field(default_factory=list)
    cited: dict[str, None] = field(default_factory=dict)  # keys, in the order of first citation
    pieces: list[Piece] = field(default_factory=list)
    resets: int = 0  # how often the document had reset the positions at its latest piece


def render_lists(lists: Sequence[PlacedList], citations: Sequence[PlacedCitation], default: Configuration) -> None:
    """Give each list its references, and each piece of a citation its text."""
    number = 1
    for series in _gathered(lists, citations):
        first = series.lists[0]
        number = 1 if first.request.restart else number
        if first.is_standalone:  # the author's own footnotes may be defined anywhere on their page
            series.pieces.sort(key=lambda piece: piece.citation.note_number)
        with blamed_on(first.request.location):
            count = _render(series, number, default)
        number += count if first.configuration.style.numeric else 0
    for placed_list in lists:
        if placed_list.original:
            with blamed_on(placed_list.request.location):
                _repeat(placed_list, placed_list.original, default)
    _count_items(lists)


def keys_mentioned(configuration: Configuration, work: Work) -> set[str] | None:
    """The works that a reference cites in the fields that the style prints; None if it has no reference to tell by."""
    job = replace(_job(configuration, (), {work.key: (0,)}, (), 1, configuration), report=Report(), is_trial=True)
    try:
        references = _completed(configuration, job).references
    except MlbibError:  # which the real run reports, if it is more than a lack of the other works
        return None
    typed = (span.value for each in references for span in spans(each.text) if span.kind == "cite")
    entries = (configuration.library.get(key) for keys in typed for key in split_keys(keys))
    return {entry.key for entry in entries if entry} if references else None


def _gathered(lists: Iterable[PlacedList], citations: Iterable[PlacedCitation]) -> Iterable[_Series]:
    all_series: dict[object, _Series] = {}
    for placed_list in lists:
        if not placed_list.original:
            all_series.setdefault(placed_list.series, _Series()).lists.append(placed_list)
    resets = 0
    for placed in citations:
        resets += placed.citation.resets_positions
        for cite in placed.cites:
            if cite.target:
                all_series[cite.target.series].cited[cite.item.key] = None
        for piece in placed.pieces:
            series = all_series[piece.placed_list.series]
            if piece.citation.resets_positions != (series.resets < resets):  # each style must hear of it, and once
                piece.citation = piece.citation._replace(resets_positions=series.resets < resets)
            series.resets = resets
            series.pieces.append(piece)
    return all_series.values()


def _repeat(placed_list: PlacedList, original: PlacedList, default: Configuration) -> None:
    """Render a list that shows another's works again. It takes that list's order and labels, if there are any."""
    configuration = placed_list.configuration
    marks = [reference.bare_label for reference in original.references.values()]
    ranks: _Ranks = {key: (configuration.group_of(key),) for key in placed_list.keys}
    if any(marks):
        ranks = {key: (position,) for position, key in enumerate(original.references)}
    first = int(plain(marks[0])) if marks and plain(marks[0]).isdecimal() else 1
    job = with_controls(_job(configuration, (), ranks, (), first, default), configuration, ())
    placed_list.rendering = _without_blanks(_completed(configuration, job), configuration.report)
    own = {each.key: each for each in placed_list.rendering.references if each.key not in placed_list.skipped}
    if any(marks):
        own = {key: _relabelled(own[key], model) for key, model in original.references.items() if key in own}
    placed_list.references, placed_list.positions = own, {key: position for position, key in enumerate(own)}


def _relabelled(reference: Reference, model: Reference) -> Reference:
    if plain(reference.bare_label) == plain(model.bare_label) or (reference.bare_label and not reference.label):
        return reference  # it has the label already, or a number within its text
    label = model.label or concat(model.bare_label, ".")
    return reference._replace(text=reference.standalone or reference.text, label=label, mark=model.mark)


def _render(series: _Series, first_number: int, default: Configuration) -> int:
    """Run the style once for each set of options in the series. Returns the number of works."""
    by_configuration: dict[Configuration, list[PlacedList]] = {}
    for placed_list in series.lists:
        by_configuration.setdefault(placed_list.configuration, []).append(placed_list)
    ranks = _ranks(series, by_configuration, default)
    for configuration, lists in by_configuration.items():
        job = _job(configuration, series.cited, ranks, series.pieces, first_number, default)
        job = with_controls(job, configuration, series.lists)
        rendering = _without_blanks(_completed(configuration, job), configuration.report)
        if job.shorthands and not (configuration.style.makes_notes or lists[0].has_shorthand_list):
            rendering = rendering._replace(references=with_introductions(rendering.references, job))
        positions = {reference.key: position for position, reference in enumerate(rendering.references)}
        for placed_list in lists:
            placed_list.rendering, placed_list.positions = rendering, positions
            own = sorted(
                positions[key] for key in placed_list.keys if key in positions and key not in placed_list.skipped
            )
            if configuration.options.sort:
                own = in_asked_order(own, rendering.references, configuration, job)
            placed_list.references = _excerpt(rendering.references, own)
        for piece, rendered in zip(series.pieces, rendering.citations, strict=True):
            if piece.placed_list.configuration is configuration:
                piece.rendered = rendered
    return len(ranks)


def _ranks(series: _Series, configurations: Iterable[Configuration], default: Configuration) -> _Ranks:
    """Each work's rank, such that it gets the same label in every list of the series that holds it."""
    ranks: _Ranks = {}
    lists, style = series.lists, series.lists[0].configuration.style
    for index, placed_list in enumerate(lists):
        configuration = placed_list.configuration
        for key in placed_list.keys:
            if key not in ranks:
                ranks[key] = (index if style.numeric else 0, configuration.group_of(key))
    for placed_list in (each for each in lists if each.configuration.options.sort):
        from mlbib_core.processor.ordering import sort_ranks

        configuration = placed_list.configuration
        # Labels that are no numbers are shared by all lists, so there only one order can count for them.
        if style.numeric or (placed_list is lists[0] and len(list(configurations)) == 1):
            keys = [key for key, rank in ranks.items() if not style.numeric or lists[rank[0]] is placed_list]
            job = _job(configuration, series.cited, ranks, (), 1, default)
            ranks |= {key: ranks[key] + rank for key, rank in sort_ranks(keys, configuration, job).items()}
    if style.numeric and len(list(configurations)) > 1:
        # Lists with their own order or language sort differently, so each fixes the places of its own works.
        for configuration in configurations:
            own = {key: rank for key, rank in ranks.items() if lists[rank[0]].configuration is configuration}
            for place, reference in enumerate(style.render(_job(configuration, (), own, (), 1, default)).references):
                ranks[reference.key] += (place,)
    return ranks


def _job(
    configuration: Configuration,
    cited: Iterable[str],
    ranks: _Ranks,
    pieces: Sequence[Piece],
    first_number: int,
    default: Configuration,
) -> Job:
    citations = [piece.citation for piece in pieces]
    if configuration is not default:  # a list's own language is not that of the text
        citations = [citation._replace(lang=citation.lang or default.language.tag) for citation in citations]
    return Job(
        works={key: configuration.as_listed(configuration.work(key)) for key in dict.fromkeys([*cited, *ranks])},
        citations=citations,
        options=configuration.options,
        language=configuration.language,
        languages=configuration.languages,
        order=configuration.order,
        catalog=configuration.catalog,
        report=configuration.report,
        ranks=ranks,
        citation_language=configuration.citation_language,
        first_number=first_number,
        spells_and=(configuration.options.narrative_and or configuration.style.narrative_and) == "word",
        adds_to=configuration.preparer.adds_to,
    )


def _completed(configuration: Configuration, job: Job) -> Rendering:
    """The style's result, with what the options add under every style."""
    style, wording = configuration.style, configuration.preparer

    def render_alone(work: Work) -> Reference | None:
        work = with_names_cut(work, configuration)
        alone = replace(
            job,
            works={work.key: work.with_marks() if configuration.keeps_marks else work},
            citations=[],
            ranks={work.key: (0,)},
        )
        return next(iter(style.render(alone).references), None)

    rendering = style.render(job)
    references, citations = rendering[:2]
    if style.makes_notes:
        citations = wording.completed_notes(job.citations, citations)
    return rendering._replace(references=wording.completed(references, render_alone), citations=citations)


def _without_blanks(rendering: Rendering, report: Report) -> Rendering:
    """A reference with no text would lose its entry in silence. If it has no label either, it shows its key."""
    references = list(rendering.references)
    for index, reference in enumerate(references):
        if not reference.text:
            message = "the style prints no text for this entry"
            report.warn("empty-reference", message, reference.work.location, reference.key)
            references[index] = reference._replace(text=() if reference.label else (reference.key,))
    return rendering._replace(references=references)


def _excerpt(references: Sequence[Reference], positions: Sequence[int]) -> dict[str, Reference]:
    """The references at these positions, by key. One that leans on a reference that is left out stands in full."""
    excerpt = {}
    for previous, position in zip([-1, *positions], positions, strict=False):
        reference = references[position]
        if reference.standalone and position != previous + 1:
            reference = reference._replace(text=reference.standalone)
        excerpt[reference.key] = reference
    return excerpt


def _count_items(lists: Iterable[PlacedList]) -> None:
    """Number the items of the lists whose numbers are the host's."""
    following: dict[str, int] = {}  # by page
    for placed_list in lists:
        request = placed_list.request
        if request.marker != "label":
            placed_list.start = request.start or following.get(placed_list.place.page, 1)
            if request.marker == "number":
                placed_list.numbers = {
                    key: number for number, key in enumerate(placed_list.references, placed_list.start)
                }
            if placed_list.shown and request.marker != "bullet":
                following[placed_list.place.page] = placed_list.start + len(placed_list.references)
