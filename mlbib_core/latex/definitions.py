"""The definitions on which TeX that passes through from the sources relies."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.base.text import Text, spans
from mlbib_core.latex.planner import Plan
from mlbib_core.model.output import OutputContext


def source_definitions(plan: Plan, output_context: OutputContext) -> str:
    """The sources' `@preamble`, which commands that pass through may need."""
    if not (output_context.options.raw_tex and output_context.library.preambles):
        return ""
    return plan.repertoire.respell("".join(output_context.library.preambles), "", lambda _: None) + "\n"


def command_definitions(texts: Iterable[Text], plan: Plan) -> str:
    """A fallback for each command of a package that the texts use, for a document without the package."""
    found = dict.fromkeys(span.detail for text in texts for span in spans(text) if span.kind == "raw" and span.detail)
    return "".join(plan.repertoire.respell(line, "", lambda _: None) + "%\n" for line in found)
