"""An HTML fragment, with the ids and classes that pandoc's citeproc writes."""

from __future__ import annotations

from html import escape

from mlbib_core.base.text import Kind, Span, Text
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference

_ELEMENTS: dict[Kind, tuple[str, str]] = {
    "italic": ("em", ""),
    "bold": ("strong", ""),
    "monospace": ("code", ""),
    "underline": ("u", ""),
    "superscript": ("sup", ""),
    "subscript": ("sub", ""),
    "smallcaps": ("span", ' class="smallcaps" style="font-variant: small-caps"'),
    "no-italic": ("span", ' style="font-style: normal"'),
    "no-bold": ("span", ' style="font-weight: normal"'),
    "no-smallcaps": ("span", ' style="font-variant: normal"'),
    "math": ("span", ' class="math inline"'),
}
# Keeps the label of an entry in the other direction on the side of all others, by the list's direction.
_LABEL_PLACES = {
    False: ' dir="ltr" style="float: left; margin-right: 0.25em"',
    True: ' dir="rtl" style="float: right; margin-left: 0.25em"',
}


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    return list_html(bibliography, ' id="refs"')


def list_html(bibliography: Bibliography, identifier: str = "") -> str:
    """A list as HTML. `identifier` is the attribute that names it."""
    classes = "references csl-bib-body" + " hanging-indent" * bibliography.layout.hanging_indent
    entries = "".join(_entry(reference, bibliography.language.rtl) for reference in bibliography.references)
    return f'<div{identifier} class="{classes}" role="list">\n{entries}</div>\n'


def to_html(text: Text) -> str:
    """A citation's or reference's text as HTML."""
    return "".join([escape(node, quote=False) if isinstance(node, str) else _span(node) for node in text])


def _entry(reference: Reference, rtl_around: bool) -> str:
    language = reference.language
    body = to_html(reference.text)
    if reference.label:
        label = to_html(reference.label)
        place = _LABEL_PLACES[rtl_around] if language.rtl != rtl_around else ""
        body = f'<span class="csl-left-margin"{place}>{label} </span><span class="csl-right-inline">{body}</span>'
    anchor = reference.anchor or f"ref-{reference.key}"
    attributes = f'id="{escape(anchor)}" class="csl-entry" role="listitem"'
    return f"<div {attributes}{_language(language.tag, language.rtl)}>{body}</div>\n"


def _language(tag: str, rtl: bool) -> str:
    return f' lang="{escape(tag)}" dir="{"rtl" if rtl else "ltr"}"'


def _span(span: Span) -> str:
    inner = to_html(span.children)
    if span.kind == "lang":
        return f"<span{_language(span.value, span.rtl)}>{inner}</span>"
    if span.kind == "link":
        return f'<a href="{escape(span.value)}">{inner}</a>'
    if span.kind == "ref":
        return f'<a href="#ref-{escape(span.value)}">{inner}</a>'
    if span.kind == "block":
        return f'<div class="csl-{escape(span.value)}">{inner}</div>'
    if span.kind in _ELEMENTS:
        element, attributes = _ELEMENTS[span.kind]
        return f"<{element}{attributes}>{inner}</{element}>"
    return inner
