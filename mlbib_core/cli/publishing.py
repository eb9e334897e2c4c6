"""The library that `mlbib bundle` hands over. The command itself belongs to the pandoc filter."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.base.diagnostics import NOWHERE
from mlbib_core.model.schema import FIELDS, NAME_FIELDS, is_housekeeping
from mlbib_core.model.work import Work
from mlbib_core.processor import Processor
from mlbib_core.upkeep.documents import CitedKey
from mlbib_core.upkeep.exporting import Export, export
from mlbib_core.upkeep.selection import Selection


def for_publisher(processor: Processor, keys: Iterable[str]) -> str:
    """The works with these keys as plain BibTeX, under the processor's options and without private fields."""
    # What plain BibTeX cannot hold is no loss here, since the finished list has it; so this run's report is dropped.
    own = Processor(processor.library, processor.configuration.options, lambda _: processor.configuration.style)
    selection = Selection((CitedKey(key, NOWHERE) for key in keys), own.configuration.catalog)
    works = Export(selection.works, own, is_part=True).works
    return export([_without_private_fields(work) for work in works], "bibtex", own.output_context) if works else ""


def _without_private_fields(work: Work) -> Work:
    """A field that mlbib does not know counts as private."""
    names = (name for name in work.fields if name not in NAME_FIELDS)
    return work.with_fields(
        {name: None for name in names if name not in FIELDS or is_housekeeping(name) or name == "file"}
    )
