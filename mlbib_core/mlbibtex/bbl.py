"""The text of the `.bbl` file: mlbib's own list, or what a `.bst` style wrote."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from mlbib_core.base.options import Options
from mlbib_core.base.text import plain
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.latex.speller import LatexSpeller, safe_key, source_definitions
from mlbib_core.model.citation import RenderedCitation
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.model.work import Work
from mlbib_core.processor import Processor
from mlbib_core.styles.bbl.items import Bbl, Bibitem
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.tex.fallbacks import fallback_commands, fallback_definitions
from mlbib_core.writers.latex import folded, thebibliography

if TYPE_CHECKING:
    from mlbib_core.styles.bst.style import BstStyle

# REVTeX looks for its two commands right at the ends of an item.
_ITEM_START = re.compile(r"(?:\s|%\n)*(?:\\BibitemOpen\s*)?")
_ITEM_END = re.compile(r"\\BibitemShut *\{\w*\}%?\Z")


class _VerbatimBst(Style):
    """Runs a `.bst` style and keeps its TeX, which nothing here needs to understand."""

    def __init__(self, style: BstStyle) -> None:
        self._style = style
        self.macros = style.macros
        self.bbl = Bbl("", [], "")
        self.works: Mapping[str, Work] = {}

    def render(self, job: Job) -> Rendering:
        self.bbl, self.works = self._style.bbl(job), job.works
        return Rendering([], [RenderedCitation(())] * len(job.citations), lambda _: ())


class BblProcessor(Processor):
    """A processor that leaves a `.bst` style's TeX as it is."""

    _bst: _VerbatimBst | None = None

    def style_for(self, options: Options) -> Style:
        if not options.style.lower().endswith(".bst"):
            return super().style_for(options)
        from mlbib_core.styles.bst.style import load_bst

        self._bst = self._bst or _VerbatimBst(load_bst(options.style, options.search_path))
        return self._bst

    def bbl(self, bibliography: Bibliography, document: LatexDocument, cited_as: Mapping[str, str]) -> str:
        """The file for the last run. `cited_as` has each key as the document spells it."""
        output_context = self.output_context
        if self._bst is None:
            passages = (Passage(plain(each.text), each.language, each.work) for each in bibliography.references)
            plan = plan_document(document, passages, output_context)
            environment = thebibliography(bibliography, plan, output_context, cited_as)
            return source_definitions(plan, output_context) + environment
        bbl, works = self._bst.bbl, self._bst.works
        passages = (Passage(each.body, document.main, works.get(each.key)) for each in bbl.items)
        plan = plan_document(document, passages, output_context)
        before, after = (plan.repertoire.respell(text, "", lambda _: None) for text in (bbl.before, bbl.after))
        items = (_item(each, works.get(each.key), plan, output_context, cited_as) for each in bbl.items)
        return _fallbacks(bbl, works, plan) + folded(before + "".join(items) + after)


def _fallbacks(bbl: Bbl, works: Mapping[str, Work], plan: Plan) -> str:
    """Definitions of commands that mlbib put into fields. Those of a source are the user's affair."""
    added: set[str] = set()
    for item in bbl.items:
        if (used := fallback_commands(item.body)) and item.key in works:
            added |= used - fallback_commands("".join(map(works[item.key].raw, works[item.key].fields)))
    packages = plan.document.packages
    added -= {*re.findall(r"\\([a-z]+)", bbl.before), *packages, *["href"] * ("hyperref" in packages)}
    return "".join(f"{line}\n" for line in fallback_definitions(added))


def _item(
    item: Bibitem, work: Work | None, plan: Plan, output_context: OutputContext, cited_as: Mapping[str, str]
) -> str:
    if work is None:
        return plan.repertoire.respell(item.head + item.body, "", lambda _: None)
    speller = LatexSpeller(plan, output_context, work)
    head, found, rest = item.head.rpartition(item.key)
    key = safe_key(cited_as.get(item.key, item.key), plan.repertoire.codec) if found else ""
    opening = _ITEM_START.match(item.body)
    closing = _ITEM_END.search(item.body.rstrip())
    start = opening.end() if opening else 0
    end = max(start, len(item.body[: closing.start() if closing else None].rstrip()))
    body = speller.source(Reference(work, ()), item.body[start:end])
    return speller.source_label(head) + key + rest + item.body[:start] + body + item.body[end:]
