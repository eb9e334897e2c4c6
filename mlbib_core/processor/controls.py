"""The options that overrule every style: `sort`, `reverse-numbers`, `max-names` and `shorthands`."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.base.records import replace
from mlbib_core.base.text import concat, join
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.processor.back_links import is_annotation
from mlbib_core.processor.configuration import Configuration
from mlbib_core.processor.placed import PlacedList
from mlbib_core.styles.protocol import Job


def with_controls(job: Job, configuration: Configuration, lists: Sequence[PlacedList]) -> Job:
    """The job of one set of options, under what all the lists of its series ask for."""
    style = configuration.style
    if downwards := [each for each in lists if each.configuration.options.reverse_numbers]:
        job = replace(job, counts_down={key for each in downwards for key in each.keys})
    if not style.numeric and (configuration.options.shorthands or any(each.has_shorthand_list for each in lists)):
        job = replace(job, shorthands={key for key, work in job.works.items() if work.has("shorthand")})
    if configuration.options.max_names and not style.limits_names:
        works = {key: with_names_cut(work, configuration) for key, work in job.works.items()}
        job = replace(job, works=works, people=job.works.__getitem__)
    return job


def with_names_cut(work: Work, configuration: Configuration) -> Work:
    """The work under `max-names`, as a style gets it that does not apply this itself."""
    style = configuration.style
    if not configuration.options.max_names or style.limits_names:
        return work
    from mlbib_core.wording.name_limits import NameLimit, with_limited_names

    limit = NameLimit.of(configuration.options)
    # An ellipsis among the names would get into a label such as `WL+01`.
    return with_limited_names(work, limit, skips=style.numeric or style.words_citations) if limit else work


def in_asked_order(
    positions: Sequence[int], references: Sequence[Reference], configuration: Configuration, job: Job
) -> list[int]:
    """A list's places among the references under its own `sort`, for another list may have ranked its works."""
    from mlbib_core.processor.ordering import sort_ranks

    keys = {position: references[position].key for position in positions}
    ranks = sort_ranks(keys.values(), configuration, job)
    return sorted(positions, key=lambda position: (configuration.group_of(keys[position]), ranks[keys[position]]))


def with_introductions(references: Sequence[Reference], job: Job) -> list[Reference]:
    """References that say by which shorthand they are cited, since neither a label nor a list tells the reader."""
    return [_introduced(each) if each.key in job.shorthands and not each.label else each for each in references]


def _introduced(reference: Reference) -> Reference:
    from mlbib_core.wording.shorthands import introduction

    sentence = introduction(reference.work, reference.language, as_sentence=True)
    texts = []
    for text in (reference.text, reference.standalone):
        end = next((index for index, node in enumerate(text) if is_annotation(node)), len(text))
        texts.append(text and concat(join(reference.language.space, (text[:end], sentence)), text[end:]))
    return reference._replace(text=texts[0], standalone=texts[1])
