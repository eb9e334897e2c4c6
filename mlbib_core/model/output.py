"""What a writer is given beside the references or works."""

from __future__ import annotations

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.options import Options
from mlbib_core.base.records import NamedTuple
from mlbib_core.languages import Languages
from mlbib_core.model.entry import Library


class OutputContext(NamedTuple):
    """The library, options and languages of a run, and the report that takes a writer's warnings."""

    library: Library
    options: Options
    languages: Languages
    report: Report
