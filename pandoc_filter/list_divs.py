"""Puts a list of references into the document, with the ids and classes that citeproc writes."""

from __future__ import annotations

from mlbib_core.base.text import Span
from mlbib_core.processor import Bibliography, Reference

from .elements import Element, attributes, element, stringify, take_pairs, words
from .inlines import InlineConverter
from .survey import FoundList, Survey


def usual_place(document: Element, survey: Survey) -> FoundList:
    """The div `#refs`, which is added at the end if the document has none."""
    if survey.refs:
        return survey.refs
    blocks = document["blocks"]
    if title := stringify(typed := document["meta"].get("reference-section-title")).strip():
        inlines = typed["c"] if typed["t"] == "MetaInlines" else words(title)
        blocks.append(element("Header", [1, attributes("bibliography", ["unnumbered"]), inlines]))
    elif blocks and blocks[-1]["t"] == "Header" and "unnumbered" not in blocks[-1]["c"][1][1]:
        blocks[-1]["c"][1][1].insert(0, "unnumbered")
    taken = any(place.element["c"][0][0] == "refs" for place in survey.lists)
    blocks.append(div := element("Div", [attributes("refs-rest" if taken else "refs"), []]))
    return FoundList(div, blocks, survey.last_section, "")


def fill_list(div: Element, bibliography: Bibliography, converter: InlineConverter) -> None:
    """Add the references to a div, in place of those that an earlier `--citeproc` put there."""
    (_, classes, pairs), blocks = div["c"]
    if "csl-bib-body" in classes:
        blocks[:] = [block for block in blocks if block["t"] != "Div" or "csl-entry" not in block["c"][0][1]]
        classes[:] = [name for name in classes if name != "hanging-indent"]
        take_pairs(pairs, "entry-spacing", "line-spacing")
    layout = bibliography.layout
    wanted = ["references", "csl-bib-body", *["hanging-indent"] * layout.hanging_indent]
    classes += [name for name in wanted if name not in classes]
    stated = dict(pairs)
    for name, spacing in (("entry-spacing", layout.entry_spacing), ("line-spacing", layout.line_spacing)):
        if (spacing != 1 or (name == "entry-spacing" and name in layout.stated)) and name not in stated:
            pairs.append([name, str(spacing)])
    blocks += [_entry(reference, bibliography.language.rtl, converter) for reference in bibliography.references]


def keep_labels_in_column(div: Element, bibliography: Bibliography) -> None:
    """In HTML, have each label run as the list does, and stand on its side. pandoc's CSS knows only the left."""
    references, rtl = bibliography.references, bibliography.language.rtl
    for entry, reference in zip(div["c"][1][-len(references) :], references, strict=True):
        if reference.label and (rtl or reference.language.rtl):
            label, text = (span["c"][0][2] for span in entry["c"][1][0]["c"])
            label += [["dir", "rtl"], ["style", "float: right"]] if rtl else [["dir", "ltr"]]
            text += [["style", "margin: 0 2em 0 0; padding: 0 1em 0 0"]] * rtl


def _entry(reference: Reference, rtl_around: bool, converter: InlineConverter) -> Element:
    language = reference.language
    text = reference.text
    if reference.label:
        text = (Span("block", (*reference.label, " "), "left-margin"), Span("block", text, "right-inline"))
    pairs = converter.language_pairs(language.tag, language.rtl, rtl_around)
    paragraph = element("Para", converter.write(text, language.rtl))
    return element("Div", [attributes(reference.anchor, ["csl-entry"], pairs), [paragraph]])
