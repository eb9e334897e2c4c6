"""LaTeX: lists that stay in their places, in languages that the document loads. The core spells the text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from docutils import nodes
from sphinx.builders.latex import LaTeXBuilder
from sphinx.writers.latex import LaTeXTranslator

from mlbib_core.base.diagnostics import NOWHERE
from mlbib_core.base.text import Node, Span, Text, concat, plain, spans
from mlbib_core.languages import Language
from mlbib_core.latex.methods import Choice
from mlbib_core.latex.scripts import language_for_script, script_runs
from mlbib_core.latex.speller import LatexSpeller, Target
from mlbib_core.model.entry import Entry
from mlbib_core.model.output import OutputContext
from mlbib_core.model.work import Work
from mlbib_core.processor.configuration import Configuration
from mlbib_core.writers.latex import definitions

from .markup import Markup
from .output import Output
from .preamble import prepare_document
from .results import CitationResult, Item, ListResult, PageResult

_DIGITS = re.compile(r"(\d+)")
_WIDEST_LABEL = 12  # characters; a longer label pushes its own first line aside


class _Speller(LatexSpeller):
    """`label_of` gives the LaTeX label of an address, or nothing if it is in another book."""

    def __init__(
        self, target: Target, output_context: OutputContext, work: Work, label_of: Callable[[str], str]
    ) -> None:
        super().__init__(target, output_context, work, {})
        self._label_of = label_of

    def text(self, text: Text, active: Choice | None) -> str:
        if not (active and active.language.rtl and active.method.marker == "polyglossia"):
            return super().text(text, active)
        # Under LuaTeX, polyglossia would set the digits of a number from right to left.
        pieces = [part for node in text for part in (_DIGITS.split(node) if isinstance(node, str) else [node])]
        return "".join(
            f"\\mlbibnumber{{{piece}}}" if isinstance(piece, str) and _DIGITS.fullmatch(piece)
            else LatexSpeller.text(self, (piece,), active)
            for piece in pieces
        )  # fmt: skip

    def span(self, span: Span, active: Choice | None) -> str:
        spelt = super().span(span, active)
        label = self._label_of(span.value) if span.kind == "ref" else ""
        return f"{{\\hyperref[{label}]{{{spelt}}}}}" if label else spelt


class LatexOutput(Output):
    builder: LaTeXBuilder

    def __init__(
        self, builder: LaTeXBuilder, pages: dict[str, PageResult], setting: Configuration, output_context: OutputContext
    ) -> None:
        super().__init__(builder, pages)
        self._surroundings = output_context
        self._main = setting.language
        self._no_work = Work(Entry("", "misc", NOWHERE), setting.catalog.decoder, setting.language)
        self._target = prepare_document(builder, self._languages(), output_context)
        if any(span.kind == "raw" for item in self._items() for span in spans(item.text)):
            passing = output_context._replace(options=replace(output_context.options, raw_tex=True))
            builder.context["preamble"] += "\n" + definitions(self._target, passing)
        # Spelling once now brings its warnings in with the others, at the lines of their entries.
        for item in self._items():
            self._spelt(item)
        for citation in self._citations():
            self._speller().label(citation.text)

    def list_node(self, result: ListResult, docname: str) -> nodes.Element:
        if result.kind != "citation":
            return super().list_node(result, docname)
        # Sphinx would move `citation` nodes to the end of the book.
        labels = [
            self._speller(item).label(concat("[", item.label, "]") if item.label else ()) for item in result.items
        ]
        widest = max(range(len(labels)), key=lambda index: len(plain(result.items[index].label)))
        margin = labels[widest] if len(plain(result.items[widest].label)) <= _WIDEST_LABEL else "n" * _WIDEST_LABEL
        lines = [f"\\begin{{mlbiblist}}{{{margin}}}"]
        for item, label in zip(result.items, labels, strict=True):
            lines.append(f"\\item[{{{label}}}]{_anchor(result, item)}{self._spelt(item)}\n")
        lines.append("\\end{mlbiblist}")
        return nodes.container("", nodes.raw("", "\n".join(lines), format="latex"))

    def body(self, item: Item, result: ListResult, docname: str) -> list[nodes.Node]:
        anchor = "" if result.kind == "footnotes" else _anchor(result, item)
        return [Markup("", plain(item.text), latex=anchor + self._spelt(item))]

    def inlines(self, text: Text, docname: str) -> list[nodes.Node]:
        made: list[nodes.Node] = []
        for is_mark, run in groupby(text, _is_mark):
            part = tuple(run)
            if is_mark:
                marks = (span for span in part if isinstance(span, Span))
                made += (self.footnote_mark(span) for span in marks)
            else:
                made.append(Markup("", plain(part), latex=self._speller().label(part)))
        return made

    def _spelt(self, item: Item) -> str:
        speller = self._speller(item)
        if item.source is None:
            return speller.label(item.text)
        if item.rtl != self._main.rtl:  # as a paragraph of its own direction, it would take its label along
            return "\\leavevmode{}" + speller.label((Span("lang", item.text, item.language),))
        return speller.reference(item.source._replace(text=item.text))

    def _speller(self, item: Item | None = None) -> _Speller:
        work = item.source.work if item and item.source else self._no_work
        return _Speller(self._target, self._surroundings, work, self._label_of)

    def _label_of(self, address: str) -> str:
        return _label(address) if address.rpartition("#")[0] in self.builder.docnames else ""

    def _results(self) -> Iterator[CitationResult | ListResult]:
        return (result for page in self.pages.values() for result in page.filled.values())

    def _items(self) -> Iterator[Item]:
        return (item for result in self._results() if isinstance(result, ListResult) for item in result.items)

    def _citations(self) -> Iterator[CitationResult]:
        return (result for result in self._results() if isinstance(result, CitationResult))

    def _languages(self) -> Iterator[Language]:
        languages = self._surroundings.languages
        for item in self._items():
            yield from self._languages_in(item.text, languages.get(item.language))
            yield from self._languages_in(item.label, self._main)
        for citation in self._citations():
            yield from self._languages_in(citation.text, self._main)

    def _languages_in(self, text: Text, around: Language) -> Iterator[Language]:
        languages = self._surroundings.languages
        yield around
        yield from (languages.get(span.value) for span in spans(text) if span.kind == "lang")
        scripts = (script for script, _ in script_runs(plain(text), around) if script)
        yield from (language_for_script(script, self._main, languages) for script in scripts)


def _is_mark(node: Node) -> bool:
    return isinstance(node, Span) and node.kind == "host"


def _label(address: str) -> str:
    """As Sphinx names its own labels, where the page's name is plain enough."""
    docname, _, id = address.rpartition("#")
    return "\\detokenize{" + re.sub(r"[^\w/.-]", lambda found: f"_{ord(found[0]):x}", docname, flags=re.A) + f":{id}}}"


def _anchor(result: ListResult, item: Item) -> str:
    return f"\\phantomsection\\label{{{_label(f'{result.docname}#{item.id}')}}}"


def visit_markup(translator: LaTeXTranslator, node: Markup) -> None:
    """Write the attribute `latex`. The node's text serves wherever Sphinx needs plain words."""
    translator.body.append(node["latex"])
    raise nodes.SkipNode
