"""Fits what the filter inserted to the typesetting system that will read it."""

from __future__ import annotations

from itertools import groupby

from mlbib_core.processor import OutputContext

from .elements import Element, attributes, element
from .typesetting_document import Variables, plan_for
from .typesetting_latex import adapt_for_latex, widen_labels
from .typesetting_parts import children, descendants, generated_parts, language_marks, pairs_of, text_beside_label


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
    if output_format in ("docx", "odt", "opendocument", "typst", "context"):
        _keep_labels_in_column(parts)
    if output_format == "docx":
        return
    if output_format == "typst":
        _adapt_for_typst(meta, parts, output_context)
        return
    if output_format in ("odt", "opendocument"):
        for part in parts:
            _mark_innermost(part, "")
        return
    meta.setdefault("csl-refs", element("MetaBool", True))
    plan = plan_for(meta, variables or {}, output_format, parts, output_context)
    if output_format == "context":
        _adapt_for_context(meta, parts, plan.document.main.rtl)
    else:
        for bibliography in (each for each in inserted if each["t"] == "Div"):
            widen_labels(bibliography)
        adapt_for_latex(meta, parts, plan, output_context)


def _keep_labels_in_column(parts: list[Element]) -> None:
    """Move each labelled entry's direction onto its text, since a paragraph would take the label to its own side."""
    for entry in parts:
        directions = [pair for pair in pairs_of(entry) if pair[0] == "dir"]
        if directions and (text := text_beside_label(entry)):
            pairs_of(entry).remove(directions[0])
            pairs_of(text).extend([*directions, *(list(pair) for pair in pairs_of(entry) if pair[0] == "lang")])


def _adapt_for_typst(meta: Element, parts: list[Element], output_context: OutputContext) -> None:
    # Unless `--citeproc` is given, pandoc hands the citations and sources to Typst's own processor.
    for name in ("bibliography", "nocite", "csl"):
        meta.pop(name, None)
    for citation in [each for each in descendants(parts) if each["t"] == "Cite"]:
        citation.update(element("Span", [attributes(), citation["c"][1]]))
    # It passes on the language of a div, but not that of a span.
    for marked, pairs in language_marks(parts):
        if marked["t"] == "Span":
            language = output_context.languages.get(dict(pairs)["lang"])
            code = language.tag.partition("-")[0]
            if len(code) in (2, 3) and code.isascii() and code.isalpha() and not language.romanised:
                pairs.append(["typst:text:lang", f'"{code}"'])


def _mark_innermost(parent: Element, tag: str) -> None:
    """Move the language marks onto the words, since the OpenDocument writer mixes up nested ones."""
    pairs = pairs_of(parent)
    tag = dict(pairs).get("lang", tag)
    pairs[:] = [pair for pair in pairs if pair[0] != "lang"]
    marked: list[Element] = []
    for is_text, group in groupby(children(parent), lambda each: each["t"] in ("Str", "Space")):
        run = list(group)
        for each in run:
            _mark_innermost(each, tag)
        marked += [element("Span", [attributes(pairs=[("lang", tag)]), run])] if is_text and tag else run
    children(parent)[:] = marked


def _adapt_for_context(meta: Element, parts: list[Element], rtl: bool) -> None:
    """Turn on ConTeXt's bidirectional algorithm, without which it reverses numbers in right-to-left text."""
    if "dir" not in meta and any(["dir", "rtl"] in pairs for _, pairs in language_marks(parts)):
        meta.setdefault("context-dir", element("MetaString", "r2l" if rtl else "l2r"))
