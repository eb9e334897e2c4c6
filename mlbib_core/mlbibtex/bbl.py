"""The text of the `.bbl` file: mlbib's own list, or what a `.bst` style wrote."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from mlbib_core.base.options import Options
from mlbib_core.base.text import plain
from mlbib_core.latex.fallbacks import commands_in, stand_ins
from mlbib_core.latex.scripts import script_name, script_runs
from mlbib_core.latex.speller import LatexSpeller, Target, safe_key
from mlbib_core.model.citation import RenderedCitation
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.model.work import Work
from mlbib_core.processor import Processor
from mlbib_core.styles.bbl.items import Bbl, Item
from mlbib_core.styles.protocol import Job, Rendering, Style
from mlbib_core.writers.latex import definitions, folded, thebibliography

if TYPE_CHECKING:
    from mlbib_core.styles.bst.style import BstStyle

# REVTeX looks for its two commands right at the ends of an item.
_ITEM_START = re.compile(r"(?:\s|%\n)*(?:\\BibitemOpen\s*)?")
_ITEM_END = re.compile(r"\\BibitemShut *\{\w*\}%?\Z")


class _Unread:
    """Runs a `.bst` style and keeps its TeX, which nothing here needs to understand."""

    numeric = False
    default_language = ""

    def __init__(self, style: BstStyle) -> None:
        self._style = style
        self.macros = style.macros
        self.bbl = Bbl("", [], "")
        self.works: Mapping[str, Work] = {}

    def render(self, job: Job) -> Rendering:
        self.bbl, self.works = self._style.bbl(job), job.works
        return Rendering([], [RenderedCitation(())] * len(job.citations), lambda _: ())


class BblProcessor(Processor):
    _unread: _Unread | None = None

    def style_for(self, options: Options) -> Style:
        if not options.style.lower().endswith(".bst"):
            return super().style_for(options)
        from mlbib_core.styles.pybtex import load_bst

        self._unread = self._unread or _Unread(load_bst(options.style, options.search_path))
        return self._unread

    def bbl(self, bibliography: Bibliography, target: Target, cited_as: Mapping[str, str]) -> str:
        """The file for the last run. `cited_as` has each key as the document spells it."""
        output_context = self.output_context
        if self._unread is None:
            _check_fonts(((each.work, plain(each.text)) for each in bibliography.references), target, output_context)
            return definitions(target, output_context) + thebibliography(bibliography, target, output_context, cited_as)
        bbl, works = self._unread.bbl, self._unread.works
        _check_fonts(((works[each.key], each.body) for each in bbl.items if each.key in works), target, output_context)
        before, after = (target.repertoire.respell(text, "", lambda _: None) for text in (bbl.before, bbl.after))
        items = (_item(each, works.get(each.key), target, output_context, cited_as) for each in bbl.items)
        return _stand_ins(bbl, works, target) + folded(before + "".join(items) + after)


def _stand_ins(bbl: Bbl, works: Mapping[str, Work], target: Target) -> str:
    """For what the reduction put into fields. A command that a source has is the user's affair, as under BibTeX."""
    added: set[str] = set()
    for item in bbl.items:
        if (used := commands_in(item.body)) and item.key in works:
            added |= used - commands_in("".join(works[item.key].fields.values()))
    added -= {*re.findall(r"\\([a-z]+)", bbl.before), *target.packages}
    return "".join(f"{line}\n" for line in stand_ins(added - {"href"} if "hyperref" in target.packages else added))


def _item(
    item: Item, work: Work | None, target: Target, output_context: OutputContext, cited_as: Mapping[str, str]
) -> str:
    if work is None:
        return target.repertoire.respell(item.head + item.body, "", lambda _: None)
    speller = LatexSpeller(target, output_context, work, {})
    head, found, rest = item.head.rpartition(item.key)
    key = safe_key(cited_as.get(item.key, item.key), target.repertoire.codec) if found else ""
    opening = _ITEM_START.match(item.body)
    closing = _ITEM_END.search(item.body.rstrip())
    start = opening.end() if opening else 0
    end = max(start, len(item.body[: closing.start() if closing else None].rstrip()))
    body = speller.source(Reference(work, ()), item.body[start:end])
    return speller.source_label(head) + key + rest + item.body[:start] + body + item.body[end:]


def _check_fonts(texts: Iterable[tuple[Work, str]], target: Target, output_context: OutputContext) -> None:
    """XeTeX and LuaTeX leave out a letter that the font lacks, and go on."""
    if not target.repertoire.unicode_engine or target.repertoire.own_fonts:
        return
    latin = output_context.languages.get("en")
    for work, text in texts:
        for script in filter(None, (script for script, _ in script_runs(text, latin))):
            message = (
                f"the default font lacks letters in {script_name(script)}; choose one with \\setmainfont or \\babelfont"
            )
            work.warn("tex-font", message, once=script)
