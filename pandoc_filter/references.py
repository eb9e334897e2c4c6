"""The entries that a document holds in its metadata field `references`, as CSL data with rich text."""

from __future__ import annotations

from typing import Any

from mlbib_core.base.text import Kind, Node, Span, Text, concat, link, plain, wrap

from .elements import FONT_ELEMENTS, Element, stringify

_ADDRESSES = ("url", "doi")  # in which markup has no place
_KINDS: dict[str, Kind] = {name: kind for kind, name in FONT_ELEMENTS.items()}
_SPAN_CLASSES: dict[str, Kind] = {
    "nocase": "protected", "csl-no-emph": "no-italic", "csl-no-strong": "no-bold", "csl-no-smallcaps": "no-smallcaps",
}  # fmt: skip


def csl_data(value: Element) -> Any:
    """A metadata value as tables, lists and strings; text with markup is a tuple."""
    kind, content = value["t"], value["c"]
    if kind == "MetaMap":
        return {
            name: stringify(item).strip() if name.lower() in _ADDRESSES else csl_data(item)
            for name, item in content.items()
        }
    if kind == "MetaList":
        return [csl_data(item) for item in content]
    if kind in ("MetaBool", "MetaString"):
        return content
    text = _rich_text(content)
    return plain(text).strip() if all(isinstance(node, str) for node in text) else text


def _rich_text(elements: list[Element]) -> Text:
    parts: list[Node | Text] = []
    for item in elements:
        parts += ("\n" if parts and item["t"] in ("Para", "Plain") else "", _node(item))
    return concat(*parts)


def _node(item: Element) -> Node | Text:
    kind, content = item["t"], item.get("c", [])
    if kind in _KINDS:
        return wrap(_KINDS[kind], _rich_text(content))
    if kind in ("Para", "Plain"):
        return _rich_text(content)
    if kind in ("SoftBreak", "LineBreak"):
        return "\n"  # a note may hold a variable a line
    if kind == "Quoted":
        return wrap("quoted", _rich_text(content[1]))
    if kind == "Code":
        return wrap("monospace", content[1])
    if kind == "Link":
        return link(content[2][0], _rich_text(content[1]))
    if kind == "Math":
        return Span("math", (), content[1].strip())
    if kind in ("RawInline", "RawBlock") and content[0] in ("tex", "latex"):
        return Span("raw", (), content[1])
    if kind == "Span":
        (_, classes, pairs), text = content[0], _rich_text(content[1])
        for name in filter(_SPAN_CLASSES.__contains__, classes):
            text = wrap(_SPAN_CLASSES[name], text)
        return wrap("lang", text, tag) if (tag := dict(pairs).get("lang")) else text
    return stringify(item)
