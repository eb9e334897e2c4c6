"""The text of the `.bbl` file: mlbib's own list, or what a `.bst` style wrote."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from mlbib_core.base.options import Options
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import plain
from mlbib_core.languages import Language
from mlbib_core.latex.definitions import command_definitions, source_definitions
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.natbib import spelt_key
from mlbib_core.latex.planner import Plan, plan_document
from mlbib_core.latex.source_speller import SourceSpeller
from mlbib_core.mlbibtex.babelbib import Babelbib
from mlbib_core.mlbibtex.babelbib_items import BabelbibItems
from mlbib_core.mlbibtex.document import STANDARD_CLASSES
from mlbib_core.model.citation import RenderedCitation
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.model.work import Work
from mlbib_core.processor import Result
from mlbib_core.styles.bbl.items import Bbl, Bibitem
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.tex.writing.fallbacks import fallback_commands, fallback_definitions
from mlbib_core.wording.cited import bare_year
from mlbib_core.writers.latex import folded, thebibliography

if TYPE_CHECKING:
    from mlbib_core.styles.bst.style import BstStyle

# The commands of REVTeX and mciteplus must stand right at the ends of an item, and in no group.
_ITEM_START = lazy_pattern(r"(?:\s|%\n)*(?:\\BibitemOpen\s*)?")
_ITEM_END = lazy_pattern(r"\\BibitemShut *\{\w*\}%?\Z|(?:\\relax\s*)?\\mciteBstWouldAddEndPunct.*", re.S)
# Without the package url, babelbib defines a \url that stops LaTeX.
_URL_FOR_BABELBIB = r"""\def\btxurlfont{\begingroup\catcode37=12\catcode35=12\relax\btxurltext}%
\def\btxurltext#1{\texttt{\detokenize{#1}}\endgroup}%
"""


class VerbatimBst(Style):
    """Runs a `.bst` style and keeps its TeX. It reads back only the references to which the processor will add."""

    def __init__(self, style: BstStyle) -> None:
        self._style = style
        self.macros, self.numeric = style.macros, style.numeric
        self.bbl = Bbl("", [], "")
        self.works: Mapping[str, Work] = {}
        self.babel_name: Callable[[Language], str] | None = None  # by which the document loads a language
        self._has_run = False

    def render(self, job: Job) -> Rendering:
        if self._has_run or job.is_trial:  # for a work that another's reference shows
            return self._style.render(job)
        self._has_run = True
        self.works = {key: work.without_marks() for key, work in job.works.items()}
        self.bbl = self._style.bbl(replace(job, works=self.works), self.babel_name)
        references = self._extended(job) if any(map(job.adds_to, job.works)) else []
        return Rendering(references, [RenderedCitation(())] * len(job.citations), lambda _: ())

    def _extended(self, job: Job) -> list[Reference]:
        from mlbib_core.styles.bbl.marking import written_with_marks
        from mlbib_core.styles.bbl.reader import ItemDecoder, WrittenReference

        def write(job: Job) -> list[WrittenReference]:
            has_marks = any(work.has_marks for work in job.works.values())
            bbl = self._style.bbl(job, self.babel_name) if has_marks else self.bbl
            decoder = ItemDecoder(job, bbl.before)
            items = (
                (job.works[item.key], item) for item in bbl.items if item.key in job.works and job.adds_to(item.key)
            )
            return [WrittenReference(work, (), decoder.decode(item.body, work)) for work, item in items]

        return [Reference(item.work, item.text) for item in written_with_marks(job, write)]


def verbatim_style(options: Options) -> VerbatimBst | None:
    """The `.bst` style that the options name, if they name one, such that its TeX stays as it is."""
    if not options.style.lower().endswith(".bst"):
        return None
    from mlbib_core.styles.bst.style import load_bst

    return VerbatimBst(load_bst(options.style, options.search_path))


def own_bbl(
    bibliography: Bibliography, document: LatexDocument, output_context: OutputContext, cited_as: Mapping[str, str]
) -> str:
    """The file under any style but a `.bst` one. `cited_as` has each key as the document spells it."""
    passages = (Passage(plain(each.text), each.language, each.work) for each in bibliography.references)
    plan = plan_document(document, passages, output_context)
    environment = thebibliography(bibliography, plan, output_context, cited_as)
    lacks_blocks = "\\newblock" in environment and not any(map(STANDARD_CLASSES.fullmatch, document.packages))
    return "\\providecommand{\\newblock}{}\n" * lacks_blocks + source_definitions(plan, output_context) + environment


def beyond_cite(result: Result, document: LatexDocument) -> str:
    r"""What a style's citations of single works do that the document's own \cite cannot; or nothing."""
    references = {each.key: each for each in result.bibliographies[0].references}
    if any(each.note for each in result.citations):
        return "cites in footnotes"
    known = [(each, references[each.keys[0]]) for each in result.citations if each.keys and each.keys[0] in references]
    if any(reference.mark for _, reference in known):
        can_raise = not document.packages.isdisjoint(("natbib", "cite", "overcite"))
        return "raises its numbers" if known[0][0].raised and not can_raise else ""
    if known and not any(plain(bare_year(each, each.language)) in plain(cited.text) for cited, each in known):
        return "cites without the year"
    return "cites by author and year" if known and "natbib" not in document.packages else ""


class BstBbl:
    """The file under a `.bst` style. `bibliography` has the references to which the processor has added."""

    def __init__(
        self,
        style: VerbatimBst,
        bibliography: Bibliography,
        document: LatexDocument,
        output_context: OutputContext,
        cited_as: Mapping[str, str],
    ) -> None:
        self._bbl, self._works = style.bbl, style.works
        self._extended = {reference.key: reference for reference in bibliography.references}
        passages = (Passage(each.body, document.main, style.works.get(each.key)) for each in style.bbl.items)
        self._plan = plan_document(document, passages, output_context)
        self._output_context = output_context
        self._keys = {key: spelt_key(key, cited_as, document.codec) for key in style.works}

    def text(self, babelbib: Babelbib | None, built_in: Callable[[Work], Reference | None]) -> str:
        """`built_in` gives the reference of a work in a language that babelbib lacks."""
        plan = self._plan
        items = BabelbibItems(babelbib, plan, built_in) if babelbib else None
        before, after = (plan.repertoire.respell(part, "", lambda _: None) for part in self._bbl[::2])
        before += command_definitions((each.text for each in self._extended.values()), plan)
        body = "".join(self._item(item, items) for item in self._bbl.items)
        if babelbib and "url" not in plan.document.packages and "\\btxurlfont" in body:
            before += _URL_FOR_BABELBIB
        return _fallbacks(self._bbl, self._works, plan) + folded(before + body + after)

    def _item(self, item: Bibitem, babelbib: BabelbibItems | None) -> str:
        if (work := self._works.get(item.key)) is None:
            return self._plan.repertoire.respell(item.head + item.body, "", lambda _: None)
        speller = SourceSpeller(self._plan, self._output_context, work, self._keys)
        head, body = babelbib.respelt(item, work, speller) if babelbib else (item.head, "")
        if item.key in self._extended:
            body = _within_ends(item.body, lambda _: speller.reference(self._extended[item.key]))
        elif not babelbib:
            body = _within_ends(item.body, lambda source: speller.source(Reference(work, ()), source))
        label, found, rest = head.rpartition(item.key)
        return speller.source_label(label) + self._keys[item.key] * bool(found) + rest + body


def _within_ends(body: str, change: Callable[[str], str]) -> str:
    """An item's body, with what lies between its white space and such commands changed."""
    opening, closing = _ITEM_START.match(body), _ITEM_END.search(body.rstrip())
    start = opening.end() if opening else 0
    end = max(start, len(body[: closing.start() if closing else None].rstrip()))
    return body[:start] + change(body[start:end]) + body[end:]


def _fallbacks(bbl: Bbl, works: Mapping[str, Work], plan: Plan) -> str:
    """Definitions of commands that mlbib put into fields. Those of a source are the user's affair."""
    added: set[str] = set()
    for item in bbl.items:
        if (used := fallback_commands(item.body)) and item.key in works:
            added |= used - fallback_commands("".join(map(works[item.key].raw, works[item.key].fields)))
    packages = plan.document.packages
    added -= {*re.findall(r"\\([a-z]+)", bbl.before), *packages, *["href"] * ("hyperref" in packages)}
    return "".join(f"{line}\n" for line in fallback_definitions(added))
