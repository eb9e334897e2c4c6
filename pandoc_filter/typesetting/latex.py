"""Writes the language marks as babel's commands.

Left to pandoc, a language that it does not know stops LaTeX, one that it does changes the layout of the whole
document, and a direction becomes a command that XeTeX lacks.
"""

from __future__ import annotations

import re
from itertools import groupby

from mlbib_core.latex.methods import ChosenMethod, environment
from mlbib_core.latex.planner import Plan
from mlbib_core.latex.portable import is_plain, label_width, marked_pieces, verbatim_method
from mlbib_core.latex.preamble import COUNTED_DEPTH, WORD_END, encoding_line
from mlbib_core.latex.scripts import BETWEEN_NAMES
from mlbib_core.processor import OutputContext

from ..elements import Element, element, stringify, take_pairs, words
from .parts import WORDS, children, descendants, pairs_of, text_beside_label, text_of

_LABEL_WIDTH = 3  # in em, as pandoc's template sets it


def widen_labels(bibliography: Element) -> None:
    """Widen the template's box for labels, from which one such as [Man24] would run into its entry."""
    paragraphs = (paragraph for entry in children(bibliography) for paragraph in children(entry))
    spans = (each for paragraph in paragraphs for each in children(paragraph)[:1] if each["t"] == "Span")
    labels = (stringify(children(span)).strip() for span in spans if "csl-left-margin" in span["c"][0][1])
    if (width := label_width(labels)) > _LABEL_WIDTH:
        source = f"\\ifdefined\\csllabelwidth\\setlength{{\\csllabelwidth}}{{{min(width, 12):.1f}em}}\\fi"
        children(bibliography).insert(0, element("RawBlock", ["latex", source]))


def adapt_for_latex(
    meta: Element, parts: list[Element], plan: Plan, output_context: OutputContext, *, header_is_safe: bool
) -> None:
    """Mark the languages in the citations and entries, and put the plan's lines into the metadata."""
    for part in parts:
        _mark(part, plan.methods.main_method, plan, output_context)
        if part["t"] == "Div":
            _link_to_entries(part)
    if plan.preamble or plan.workarounds:
        _load(meta, plan, header_is_safe)


def count_depths(parts: list[Element]) -> None:
    """Keep the last lines of a labelled entry from running off a slide."""
    for entry in (each for each in parts if each["t"] == "Div"):
        for paragraph in children(entry) if text_beside_label(entry) else ():
            children(paragraph).extend([_raw(COUNTED_DEPTH)] * (paragraph["t"] == "Para"))


def _mark(parent: Element, active: ChosenMethod | None, plan: Plan, output_context: OutputContext) -> None:
    own = None
    if (pairs := pairs_of(parent)) and (tag := dict(pairs).get("lang")):
        take_pairs(pairs, "lang", "dir")
        own = plan.methods.choose(output_context.languages.get(tag))
    if (around := own or active) and (around.language.rtl or plan.document.main.rtl):
        _join_turned_spans(children(parent), around.language.rtl, output_context)
    children(parent)[:] = _marked(children(parent), own or active, plan, output_context)
    if own and parent["t"] == "Span":
        _surround(children(parent), own.method.opening, own.method.closing)
    elif own and (own.language.rtl or plan.document.main.rtl):
        _turn_entry(parent, own, plan.document.main.rtl)
    elif own:
        _mark_entry(parent, *environment(own.method))


def _join_turned_spans(inlines: list[Element], rtl: bool, output_context: OutputContext) -> None:
    """Make one stretch of `Quill & Weir` in text of the other direction, where each name would take its turn."""

    def turned(inline: Element) -> str:
        tag: str = dict(pairs_of(inline)).get("lang", "")
        return tag if tag and output_context.languages.get(tag).rtl != rtl else ""

    joined: list[Element] = []
    last = -1  # the place of such a span, while only signs follow it
    for each in inlines:
        if last >= 0 and turned(each) == turned(joined[last]):
            children(joined[last]).extend([*joined[last + 1 :], *children(each)])
            del joined[last + 1 :]
            continue
        is_sign = each["t"] in WORDS and BETWEEN_NAMES.fullmatch(text_of([each]))
        last = len(joined) if turned(each) else last if is_sign else -1
        joined.append(each)
    inlines[:] = joined


def _marked(
    elements: list[Element], active: ChosenMethod | None, plan: Plan, output_context: OutputContext
) -> list[Element]:
    marked: list[Element] = []
    for is_text, group in groupby(elements, lambda each: each["t"] in WORDS):
        if is_text:
            text = text_of(run := list(group))
            if is_plain(text, active, plan.methods, plan.repertoire.strays):
                marked += run
            else:
                for is_command, piece in marked_pieces(text, active, plan.methods, plan.repertoire.strays):
                    marked += [_raw(piece)] if is_command else words(piece)
            continue
        for each in group:
            # An address stays in one piece, or pandoc would not write \url.
            if each["t"] == "Code" or (each["t"] == "Link" and stringify(each["c"][1]) == each["c"][2][0]):
                own = verbatim_method(stringify(each), active, plan.methods)
                marked += [_raw(own.method.opening), each, _raw(own.method.closing)] if own else [each]
            else:
                _mark(each, active, plan, output_context)
                marked.append(each)
    return marked


def _link_to_entries(entry: Element) -> None:
    """Make links between entries citations, since pandoc 3 gives entries no label."""
    for link in [each for each in descendants([entry]) if each["t"] == "Link" and each["c"][2][0].startswith("#ref-")]:
        link.update(element("Cite", [[], [dict(link)]]))


def _raw(source: str) -> Element:
    return element("RawInline", ["latex", source])


def _surround(inlines: list[Element], opening: str, closing: str) -> None:
    inlines[:] = [_raw(opening), *inlines, _raw(closing)]


def _mark_entry(entry: Element, opening: str, closing: str) -> None:
    """Mark an entry inside its paragraph; older pandoc would print an empty line before an environment."""
    for paragraph in children(entry):
        inlines = children(paragraph)
        boxes = [each for each in inlines if each["t"] == "Span" and _is_box(each["c"][0][1])]
        for holder in boxes if len(boxes) == len(inlines) else [paragraph]:
            if not _is_label(holder) or _is_worded_label(holder):
                _surround(children(holder), opening, WORD_END + closing)


def _is_label(inline: Element) -> bool:
    return inline["t"] == "Span" and "csl-left-margin" in inline["c"][0][1]


def _is_worded_label(inline: Element) -> bool:
    """Whether it is a label that needs its entry's language, as a number does not."""
    return _is_label(inline) and not re.fullmatch(r"[\[(]?\d*[]).]? ?", stringify(children(inline)))


def _is_box(classes: list[str]) -> bool:
    return "csl-left-margin" in classes or "csl-right-inline" in classes


def _turn_entry(entry: Element, own: ChosenMethod, rtl_around: bool) -> None:
    """Set an entry in its own direction, as only the unstarred environment around a paragraph does."""
    opening, closing = f"\\begin{{otherlanguage}}{{{own.method.name}}}", r"\end{otherlanguage}"
    sides = "".join("{R}" if rtl else "{L}" for rtl in (own.language.rtl, rtl_around))
    start = f"\\ifdefined\\mlbibparagraph\\mlbibparagraph{sides}\\fi "
    if (box := text_beside_label(entry)) and own.language.rtl == rtl_around:
        _mark_entry(entry, *environment(own.method))
    elif box:
        # The label stays in its column. pandoc 3's template puts struts around the box's text, which would be lines.
        opening = r"\leavevmode\par\vspace{-\baselineskip}" + opening + start
        _surround(children(box), opening, rf"\par{closing}\let\strut\relax")
        for label in filter(_is_worded_label, children(children(entry)[0])):
            gap = [children(label).pop()] if children(label)[-1]["t"] == "Space" else []
            children(label)[:] = [_raw(own.method.opening), *children(label), _raw(own.method.closing), *gap]
    else:
        for paragraph in children(entry)[:1]:
            children(paragraph).insert(0, _raw(start))
        children(entry).insert(0, element("RawBlock", ["latex", opening]))
        children(entry).append(element("RawBlock", ["latex", closing]))


def _load(meta: Element, plan: Plan, header_is_safe: bool) -> None:
    """Add the plan's lines. `-H` replaces the first variable and `-B` the second, and either will do."""
    if plan.preamble and not stringify(meta.get("lang")):
        meta["lang"] = element("MetaString", "en")  # without which the template does not load babel
    main, lines = plan.document.main, []
    if main.base in ("zh", "fa") and plan.methods.main_method:  # for which pandoc 2.17 has no name that babel knows
        meta.setdefault("babel-lang", element("MetaString", plan.methods.main_method.method.name))
    default = plan.main_encoding
    if plan.font_encodings:
        added = [name for name in plan.font_encodings if name != default]
        meta["fontenc"] = element(
            "MetaString", ",".join(filter(None, [*added, *plan.document.font_encodings, default]))
        )
        lines.append(encoding_line(added, default))  # `-V fontenc` outranks the metadata
    _append(meta, "header-includes", lines + plan.preamble + plan.workarounds)
    if not header_is_safe:
        _append(meta, "include-before", plan.workarounds)


def _append(meta: Element, name: str, lines: list[str]) -> None:
    own = meta.get(name, element("MetaList", []))
    block = element("MetaBlocks", [element("RawBlock", ["latex", "\n".join(lines)])])
    meta[name] = element("MetaList", [*(own["c"] if own["t"] == "MetaList" else [own]), block])
