"""The `.bbl` file for `mlbib.sty`: the text of each citation, and then the list."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from mlbib_core.base.text import Span, Text, concat, plain
from mlbib_core.latex.definitions import command_definitions, source_definitions
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.methods import ChosenMethod
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.latex.scripts import with_turned_spans_joined
from mlbib_core.latex.speller import LatexSpeller
from mlbib_core.mlbibtex.package.citations import citations_for
from mlbib_core.mlbibtex.package.records import FORMAT, PackageRequest, TypedCitation
from mlbib_core.model.citation import Citation, RenderedCitation
from mlbib_core.model.entry import split_keys
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.processor import ListRequest, Manuscript, Page, Processor
from mlbib_core.writers.latex import folded

# The package reads the first part when the document begins, and skips it where the list stands.
_OPENING = rf"""% Written by mlbibtex for mlbib.sty, format {FORMAT}.
\ifdefined\mlbibcitation\else\PackageWarningNoLine{{mlbib}}{{Run mlbibtex again}}\expandafter\endinput\fi
\mlbibbegincitations
"""


class PackageSpeller(LatexSpeller):
    """Spells links with the package's commands, and what the author typed as it was typed."""

    def _can_turn(self) -> bool:
        return True

    def text(self, text: Text, active: ChosenMethod | None) -> str:
        return super().text(with_turned_spans_joined(text, bool(active and active.language.rtl)), active)

    def span(self, span: Span, active: ChosenMethod | None) -> str:
        if span.kind == "host":
            return self._respelt(span.value, active) + "{}" * bool(re.search(r"\\[A-Za-z]+ ?\Z", span.value))
        if span.kind == "ref" and span.detail:
            return f"\\mlbiblink{{{_anchor(span.detail.partition('#')[2])}}}{{{self.text(span.children, active)}}}"
        return super().span(span, active)


def package_bbl(request: PackageRequest, keys: Iterable[str], processor: Processor, document: LatexDocument) -> str:
    """The file for the citations. `keys` are all that the document names, also in `\\nocite`."""
    citations = list(citations_for(request.citations, processor.configuration))
    cited = {key for each in request.citations for works in each.works for key in split_keys(works.keys)}
    manuscript = Manuscript([Page([*citations, ListRequest()])], [key for key in keys if key not in cited])
    result = processor.resolve(manuscript)
    bibliography, output_context = result.bibliographies[0], processor.output_context
    plan = plan_document(document, _passages(bibliography, result.citations), output_context)
    texts = [each.text for each in bibliography.references]
    texts += (text for each in result.citations for text in (each.text, each.note))
    answers = (
        _answer(*each, plan, output_context)
        for each in zip(request.citations, citations, result.citations, strict=True)
    )
    definitions = source_definitions(plan, output_context) + command_definitions(texts, plan)
    answered = f"\\providecommand\\newblock{{}}\n{definitions}{folded(''.join(answers))}\\mlbibendcitations\n"
    return _OPENING + answered + _list(bibliography, plan, output_context)


def _passages(bibliography: Bibliography, citations: Sequence[RenderedCitation]) -> Iterator[Passage]:
    yield from (Passage(plain(each.text), each.language, each.work) for each in bibliography.references)
    yield from (Passage(plain(each.note), bibliography.language) for each in citations if each.note)


def _answer(
    typed: TypedCitation, citation: Citation, rendered: RenderedCitation, plan: Plan, output_context: OutputContext
) -> str:
    speller = PackageSpeller(plan, output_context)
    around = plan.methods.choose(output_context.languages.get(citation.lang)) if citation.lang else None
    if typed.command.startswith("citealp"):
        rendered = rendered._replace(text=_without_brackets(rendered.text))
    text, note = (speller.text(each, around or plan.methods.main_method) for each in (rendered.text, rendered.note))
    kind = "raised" if rendered.raised else ""
    if not (kind or note) and plain(rendered.text).rstrip("”’»").endswith("."):
        kind = "stopped"
    if rendered.anchor:
        text = f"\\mlbibanchor{{{_anchor(rendered.anchor)}}}{text}"
    return "\\mlbibcitation" + "".join(f"{{{each}}}" for each in (*typed.names, kind, text, note)) + "\n"


def _without_brackets(text: Text) -> Text:
    first, last = (text[0], text[-1]) if text else ("", "")
    if not (isinstance(first, str) and isinstance(last, str) and first[:1] + last[-1:] in ("()", "[]", "（）")):
        return text
    return concat(first[1:-1]) if len(text) == 1 else concat(first[1:], text[1:-1], last[:-1])


def _list(bibliography: Bibliography, plan: Plan, output_context: OutputContext) -> str:
    """The class's own environment, for its heading and type, with the style's labels or hanging indent."""
    if not bibliography.references:
        return ""

    def item(reference: Reference) -> tuple[str, str]:
        speller = PackageSpeller(plan, output_context, reference.work)
        label = speller.label(reference.label)
        return label, f"\\mlbibitem{{{_anchor(reference.anchor)}}}{{{label}}}\n{speller.reference(reference)}\n\n"

    labels, items = zip(*map(item, bibliography.references), strict=True)
    widths = [len(plain(each.label)) for each in bibliography.references]
    opening = f"\\begin{{thebibliography}}{{}}\\mlbiblayout{{{labels[widths.index(max(widths))]}}}\n\n"
    return opening + folded("".join(items)) + "\\end{thebibliography}\n"


def _anchor(name: str) -> str:
    """The name of a link's target, in letters that every engine and input encoding takes."""
    return "mlbib." + re.sub(r"[^A-Za-z0-9-]", lambda found: f".{ord(found[0]):x}.", name)
