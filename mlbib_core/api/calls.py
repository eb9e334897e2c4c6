"""The two calls that most programs need."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mlbib_core.base.diagnostics import Diagnostic
from mlbib_core.base.options import Options
from mlbib_core.model.citation import Citation
from mlbib_core.model.entry import Library
from mlbib_core.processor import Processor, Result
from mlbib_core.writers import write


class Formatted(NamedTuple):
    output: str
    diagnostics: Sequence[Diagnostic]


def process(
    library: Library, citations: Sequence[Citation], options: Options | None = None, *, nocite: Sequence[str] = ()
) -> Result:
    """Render a document's citations and its one list. `nocite` adds keys to the list; `*` adds all."""
    return Processor(library, options or Options()).run(citations, nocite)


def format_bibliography(
    library: Library, options: Options | None = None, *, cite: Sequence[str] = ("*",), to: str = "text"
) -> Formatted:
    """The list of the works in `cite`, as text, html, latex, context, fo or docbook."""
    processor = Processor(library, options or Options())
    output = write(processor.run(nocite=cite).bibliographies[0], to, processor.output_context)
    return Formatted(output, list(processor.report))
