"""Marks for the styles that are programs of their own: `.bst`, nbst and pybtex's.

Such a style cuts, compares and recases its fields, and a mark among their letters could change what it prints. So it
runs twice. The run on bare fields gives the text, and a run on marked ones tells where in that text each field went.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import takewhile
from operator import eq

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.marks import Extent, unmarked
from mlbib_core.base.text import Kind, Node, Span, Text, plain
from mlbib_core.styles.bbl.reader import WrittenReference
from mlbib_core.styles.protocol import Job
from mlbib_core.tex.writing.tags import tagged, tagged_extents, without_tags

_INDIVISIBLE: frozenset[Kind] = frozenset({"math", "logo", "raw", "cite"})
_BETWEEN_PARTS = " \u00a0,.-"
_LONGEST_EXACT = 2000  # characters; beyond it, matching passes over the commonest ones


def written_with_marks(job: Job, write: Callable[[Job], list[WrittenReference]]) -> list[WrittenReference]:
    """What `write` makes of a job, with marks in the references of the works that have them."""
    if not any(work.has_marks for work in job.works.values()):
        return write(job)
    written = write(replace(job, works={key: work.without_marks() for key, work in job.works.items()}))
    try:
        with job.report.muted():
            probes = {item.work.key: item.text for item in write(job)}
    except MlbibError as error:
        message = f"the fields cannot be followed through this style, so nothing is added after them: {error}"
        job.report.warn("style-output", message)
        return written
    return [
        item._replace(work=item.work.with_marks(), text=with_marks_of(probes[key], unmarked(item.text)))
        if job.works[key := item.work.key].has_marks and key in probes
        else item
        for item in written
    ]


def with_marks_of(probe: Text, text: Text) -> Text:
    """The text with the marks of a `probe` that reads nearly the same, and has them as spans or as tags."""
    source, printed = tagged(probe), plain(text)
    starts, ends = _places(without_tags(source), printed)
    found = (each._replace(start=starts[each.start], end=ends[each.end]) for each in tagged_extents(source))
    for extent in _joined(found, printed):
        text = _marked(text, extent.start, extent.end, Span("field", (), extent.field, extent.part))
    return text


def _places(probe: str, printed: str) -> tuple[Sequence[int], Sequence[int]]:
    """For each place in the probe, the place in the printed text where a piece starts, and where one ends."""
    probe, printed = ("".join(sign.lower()[0] for sign in string) for string in (probe, printed))
    if probe == printed:
        return (range(len(probe) + 1),) * 2
    from difflib import SequenceMatcher

    same = sum(1 for _ in takewhile(bool, map(eq, probe, printed)))
    starts, ends = [*range(same), *[len(printed)] * (len(probe) + 1 - same)], [*range(same + 1)]
    matcher = SequenceMatcher(None, probe[same:], printed[same:], autojunk=len(probe) - same > _LONGEST_EXACT)
    for operation, first, last, there, end in matcher.get_opcodes():
        is_equal, count = operation == "equal", last - first
        starts[same + first : same + last] = range(same + there, same + end) if is_equal else [same + there] * count
        ends += range(same + there + 1, same + end + 1) if is_equal else [same + end] * count
    return starts, ends


def _joined(found: Iterable[Extent], printed: str) -> list[Extent]:
    """The extents in order, with one for the parts of a name or title that only spaces and punctuation separate."""
    joined: list[Extent] = []
    for extent in sorted(found, key=lambda each: (each.start, -each.end)):
        if joined and joined[-1][2:] == extent[2:] and not printed[joined[-1].end : extent.start].strip(_BETWEEN_PARTS):
            joined[-1] = joined[-1]._replace(end=max(joined[-1].end, extent.end))
        elif extent.start < extent.end:
            joined.append(extent)
    return joined


def _marked(text: Text, start: int, end: int, mark: Span) -> Text:
    """The text with a mark from `start` to `end`. It goes inside a font or quotation that holds all of that."""
    before: list[Node] = []
    inside: list[Node] = []
    after: list[Node] = []
    whole = end - start
    for node in text:
        length = len(plain((node,)))
        if start >= length or end <= 0:
            (after if end <= 0 else before).append(node)
        elif isinstance(node, str):
            before.append(node[: max(start, 0)])
            inside.append(node[max(start, 0) : end])
            after.append(node[end:])
        elif node.kind in _INDIVISIBLE or (start <= 0 and length <= end and (length < whole or node.kind == "lang")):
            inside.append(node)
        else:
            (before if start >= 0 else after).append(node.holding(_marked(node.children, start, end, mark)))
        start, end = start - length, end - length
    return tuple(filter(None, (*before, mark.holding(tuple(inside)) if inside else "", *after)))
