"""Fits what the filter inserted to the typesetting system that will read it."""

from __future__ import annotations

from itertools import groupby

from mlbib_core.processor import OutputContext

from ..elements import Element, attributes, element, stringify, take_pairs
from .document import Variables, plan_for
from .latex import adapt_for_latex, widen_labels
from .parts import WORDS, children, descendants, generated_parts, language_marks, pairs_of, text_beside_label


def adapt(
    document: Element,
    output_format: str,
    inserted: list[Element],
    output_context: OutputContext,
    variables: Variables | None = None,
) -> None:
    """Change the `inserted` lists and citations, and the document's metadata, in place."""
    meta = document["meta"]
    parts = generated_parts(inserted)
    rtl = output_context.languages.get(stringify(meta.get("lang")) or "en").rtl
    is_latex = output_format in ("latex", "beamer")  # whose template starts a line for `csl-block` by itself
    _break_before(parts, {"csl-indent"} if is_latex else {"csl-indent", "csl-block"})
    if output_format in ("docx", "typst", "context"):
        _keep_labels_in_column(parts, output_context, rtl)
    if output_format == "docx":
        return
    if output_format == "typst":
        _adapt_for_typst(meta, parts, output_context, rtl)
        return
    if output_format in ("odt", "opendocument"):
        for part in parts:
            _mark_innermost(part, "")
        return
    meta.setdefault("csl-refs", element("MetaBool", True))
    plan = plan_for(meta, variables or {}, output_format, parts, output_context)
    if output_format == "context":
        _adapt_for_context(meta, parts, rtl)
    else:
        for bibliography in (each for each in inserted if each["t"] == "Div"):
            widen_labels(bibliography)
        adapt_for_latex(meta, parts, plan, output_context)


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
            pairs_of(text).extend(take_pairs(pairs, "lang", "dir"))


def _adapt_for_typst(meta: Element, parts: list[Element], output_context: OutputContext, rtl: bool) -> None:
    # Unless `--citeproc` is given, pandoc hands the citations and sources to Typst's own processor.
    for name in ("bibliography", "nocite", "csl"):
        meta.pop(name, None)
    for citation in [each for each in descendants(parts) if each["t"] == "Cite"]:
        citation.update(element("Span", [attributes(), citation["c"][1]]))
    # It passes on the language of a span only from 3.10 on, and then beside ours, which Typst refuses.
    for marked, pairs in language_marks(parts):
        if marked["t"] == "Span":
            language = output_context.languages.get(dict(take_pairs(pairs, "lang"))["lang"])
            if language.rtl or rtl:  # Unicode's isolates keep a fragment from drawing its neighbours into its direction
                opening, closing = (element("Str", mark) for mark in ("\u2067" if language.rtl else "\u2066", "\u2069"))
                children(marked)[:] = [opening, *children(marked), closing]
            code = language.tag.partition("-")[0]
            if len(code) in (2, 3) and code.isascii() and code.isalpha() and not language.romanised:
                pairs.append(["typst:text:lang", f'"{code}"'])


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
