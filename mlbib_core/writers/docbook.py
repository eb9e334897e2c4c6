"""A DocBook 5 `bibliography`, in which each reference is a `bibliomixed`."""

from __future__ import annotations

from xml.sax.saxutils import escape, quoteattr

from mlbib_core.base.text import Kind, Span, Text, plain
from mlbib_core.formats.xml.markup import legal, reference_id
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference

_ELEMENTS: dict[Kind, tuple[str, str]] = {
    "italic": ("emphasis", ""),
    "bold": ("emphasis", ' role="strong"'),
    "underline": ("emphasis", ' role="underline"'),
    "smallcaps": ("phrase", ' role="smallcaps"'),
    "no-italic": ("phrase", ' role="roman"'),
    "monospace": ("phrase", ' role="monospace"'),
    "superscript": ("superscript", ""),
    "subscript": ("subscript", ""),
}


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    language = bibliography.language
    keys = {reference.key for reference in bibliography.references}
    entries = "".join(_entry(reference, keys) for reference in bibliography.references)
    entries = entries or "  <bibliomixed/>\n"  # DocBook has no empty bibliography
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<bibliography xmlns="http://docbook.org/ns/docbook" xmlns:xlink="http://www.w3.org/1999/xlink" version="5.0"'
        f"{_language(language.tag, language.rtl)}>\n"
        f"  <title>{escape(legal(language.term('references')))}</title>\n"
        f"{entries}</bibliography>\n"
    )


def _language(tag: str, rtl: bool) -> str:
    return f' xml:lang={quoteattr(tag)} dir="{"rtl" if rtl else "ltr"}"'


def _entry(reference: Reference, keys: set[str]) -> str:
    mark = escape(legal(plain(reference.mark or reference.label)))
    label = f"<abbrev>{mark}</abbrev> " if reference.label else ""
    attributes = f'xml:id="{reference_id(reference.key)}"{_language(reference.language.tag, reference.language.rtl)}'
    return f"  <bibliomixed {attributes}>{label}<phrase>{_text(reference.text, keys)}</phrase></bibliomixed>\n"


def _text(text: Text, keys: set[str]) -> str:
    return "".join([escape(legal(node)) if isinstance(node, str) else _span(node, keys) for node in text])


def _span(span: Span, keys: set[str]) -> str:
    inner = _text(span.children, keys)
    if span.kind == "lang":
        return f"<phrase{_language(span.value, span.rtl)}>{inner}</phrase>"
    if span.kind == "link":
        return f"<link xlink:href={quoteattr(legal(span.value))}>{inner}</link>"
    if span.kind == "ref" and span.value in keys:
        return f'<link linkend="{reference_id(span.value)}">{inner}</link>'
    if span.kind == "block":
        return f" {inner} "
    if span.kind in _ELEMENTS:
        element, attributes = _ELEMENTS[span.kind]
        return f"<{element}{attributes}>{inner}</{element}>"
    return inner
