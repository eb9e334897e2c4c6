"""Fits what the filter inserted to the typesetting system that will read it."""

from __future__ import annotations

from itertools import groupby

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.processor import OutputContext

from ..elements import Element, attributes, element, stringify, take_pairs
from .document import Variables, plan_for
from .latex import adapt_for_latex, count_depths, widen_labels
from .parts import WORDS, children, descendants, generated_parts, language_marks, pairs_of, text_beside_label
from .typst import adapt_for_typst

# Parentheses stay only as a pair, since Texinfo puts an address between a pair of the PDF's own.
_UNSAFE_IN_ADDRESS = lazy_pattern(r"(\([\w.,-]*\))|[][()\\{}^|$\x00-\x20]|%(?![0-9A-Fa-f]{2})")


def adapt(
    document: Element,
    output_format: str,
    inserted: list[Element],
    output_context: OutputContext,
    variables: Variables | None = None,
    *,
    travels: bool = False,
) -> None:
    """Change the `inserted` lists and citations, and the document's metadata, in place.

    A document that `travels` is built on another machine.
    """
    meta = document["meta"]
    parts = generated_parts(inserted)
    if output_format == "texinfo":
        _quote_addresses(parts)
        return
    rtl = output_context.languages.get(stringify(meta.get("lang")) or "en").rtl
    is_latex = output_format in ("latex", "beamer")  # whose template starts a line for `csl-block` by itself
    _break_before(parts, {"csl-indent"} if is_latex else {"csl-indent", "csl-block"})
    if output_format in ("docx", "typst", "context"):
        _keep_labels_in_column(parts, output_context, rtl)
    if output_format == "docx":
        return
    if output_format == "typst":
        adapt_for_typst(meta, parts, output_context, rtl)
        return
    if output_format in ("odt", "opendocument"):
        for part in parts:
            _mark_innermost(part, "")
        return
    meta.setdefault("csl-refs", element("MetaBool", True))
    plan = plan_for(document, variables or {}, output_format, parts, output_context, travels=travels)
    if output_format == "context":
        _adapt_for_context(meta, parts, rtl)
    else:
        for bibliography in (each for each in inserted if each["t"] == "Div"):
            widen_labels(bibliography)
        has_header = travels and variables is not None and "header-includes" not in variables
        adapt_for_latex(meta, parts, plan, output_context, header_is_safe=has_header)
    if output_format == "beamer":
        count_depths(parts)
    _quote_addresses(parts)


def _quote_addresses(parts: list[Element]) -> None:
    """Write TeX's signs in the links' addresses as percent codes. pandoc passes them to ConTeXt as they are."""
    for link in descendants(parts):
        if link["t"] == "Link" and not (target := link["c"][2])[0].startswith("#"):
            target[0] = _UNSAFE_IN_ADDRESS.sub(lambda found: found[1] or f"%{ord(found[0]):02X}", target[0])


def _break_before(parts: list[Element], classes: set[str]) -> None:
    """Start a line for each annotation or second version, which pandoc would run on."""
    for parent in list(descendants(parts)):
        inlines = children(parent)
        starts = [at for at, each in enumerate(inlines) if each["t"] == "Span" and classes & {*each["c"][0][1]}]
        for at in filter(None, reversed(starts)):
            inlines[at - (inlines[at - 1]["t"] == "Space") : at] = [{"t": "LineBreak"}]


def _keep_labels_in_column(parts: list[Element], output_context: OutputContext, rtl: bool) -> None:
    """Move the language of an entry in the other direction onto its text, so that the label stays on its side."""
    for entry in parts:
        pairs = pairs_of(entry)
        tag = dict(pairs).get("lang")
        if tag and output_context.languages.get(tag).rtl != rtl and (text := text_beside_label(entry)):
            # Word's writer puts its tab only before a span with no attributes.
            children(text)[:] = [
                element("Span", [attributes(pairs=take_pairs(pairs, "lang", "dir")), children(text)[:]])
            ]


def _mark_innermost(parent: Element, tag: str) -> None:
    """Move the language marks onto the words, since the OpenDocument writer mixes up nested ones."""
    tag = dict(take_pairs(pairs_of(parent), "lang")).get("lang", tag)
    marked: list[Element] = []
    for is_text, group in groupby(children(parent), lambda each: each["t"] in WORDS):
        run = list(group)
        for each in run:
            _mark_innermost(each, tag)
        marked += [element("Span", [attributes(pairs=[("lang", tag)]), run])] if is_text and tag else run
    children(parent)[:] = marked


def _adapt_for_context(meta: Element, parts: list[Element], rtl: bool) -> None:
    """Turn on ConTeXt's bidirectional algorithm, without which it reverses numbers in right-to-left text."""
    if "dir" not in meta and any(["dir", "rtl"] in pairs for _, pairs in language_marks(parts)):
        meta.setdefault("context-dir", element("MetaString", "r2l" if rtl else "l2r"))
