"""Rich text to pandoc's inlines, and a citation's affixes the other way."""

from __future__ import annotations

from itertools import groupby

from mlbib_core.base.text import Kind, Node, Span, Text, concat, plain, spans

from .elements import FONT_ELEMENTS, SPACES, TEX_FORMATS, Element, attributes, element, expanded, stringify

_TEXT = ("Str", "Words")
_RESETS: dict[Kind, Kind] = {
    "italic": "no-italic",
    "bold": "no-bold",
    "smallcaps": "no-smallcaps",
    "underline": "no-underline",
    "superscript": "baseline",
    "subscript": "baseline",
}


class InlineConverter:
    """Converts between rich text and inlines, for one output format."""

    def __init__(self, output_format: str, *, external_links: bool, citation_links: bool, nests_italics: bool) -> None:
        self._nests_italics = nests_italics  # as citeproc does, which leaves it to the writer to turn them upright
        self._citation_links = citation_links
        self._for_tex = output_format in TEX_FORMATS
        self._external_links = external_links
        self._hosted: list[Element] = []

    def read(self, inlines: list[Element], *, keeps_first_space: bool = False) -> Text:
        """An affix as rich text. Whatever is more than words is kept aside, and comes back untouched."""
        if not inlines:
            return ()
        nodes: list[Node] = []
        for inline in inlines:
            if inline["t"] in ("Str", "Words", *SPACES):
                nodes.append(stringify(inline))
            else:
                detail = "" if inline["t"] in FONT_ELEMENTS.values() else "verbatim"  # a locator may be in a font
                nodes.append(Span("host", concat(stringify(inline)), str(len(self._hosted)), detail))
                self._hosted.append(inline)
        if nodes and isinstance(nodes[0], str) and not keeps_first_space:
            nodes[0] = nodes[0].removeprefix(" ")
        if nodes and nodes[-1] == " ":
            del nodes[-1]
        return concat(*nodes)

    def language_pairs(self, tag: str, rtl: bool, rtl_around: bool) -> list[tuple[str, str]]:
        # Any `dir` makes pandoc write bidirectional commands, which only some TeX engines know.
        if self._for_tex and not rtl and not rtl_around:
            return [("lang", tag)]
        return [("lang", tag), ("dir", "rtl" if rtl else "ltr")]

    def write(self, text: Text, rtl: bool) -> list[Element]:
        inlines: list[Element] = []
        words = ""  # split words would show in pandoc's native output, and hide an abbreviation from a later filter
        for node in text:
            if isinstance(node, str):
                words += node
                continue
            for written in self._span(node, rtl):
                if written["t"] in _TEXT:
                    words += written["c"]
                else:
                    inlines += (_text_element(words), written) if words else (written,)
                    words = ""
        if words:
            inlines.append(_text_element(words))
        return inlines

    def _span(self, span: Span, rtl: bool) -> list[Element]:
        kind = span.kind
        if kind == "host":
            return [_beginning_like(expanded(self._hosted[int(span.value)]), plain(span.children))]
        if kind == "math":
            return [element("Math", [{"t": "InlineMath"}, span.value])]
        if kind == "logo" and self._for_tex:
            return [element("RawInline", ["tex", span.value + "{}"])]
        # A command such as \citet needs \bibitem, which pandoc's lists lack.
        if kind == "raw" and self._for_tex and not _holds(span.children, "cite"):
            return [element("RawInline", ["tex", span.detail + span.value])]
        if kind == "monospace" and not any(inner.kind in ("link", "math") for inner in spans(span.children)):
            return [element("Code", [attributes(), plain(span.children)])]
        if kind == "italic" and self._nests_italics and _holds(span.children, "no-italic"):
            span = span.holding(tuple(map(_as_nested_italic, span.children)))
        if kind in _RESETS and _holds(span.children, _RESETS[kind]):
            return self.write(_around_resets(span.children, kind), rtl)
        inner = self.write(span.children, span.rtl if kind == "lang" else rtl)
        if kind in FONT_ELEMENTS:
            return [element(FONT_ELEMENTS[kind], inner)]
        if kind == "lang":
            return [element("Span", [attributes(pairs=self.language_pairs(span.value, span.rtl, rtl)), inner])]
        if kind == "nocase":
            return [element("Span", [attributes(classes=["nocase"]), inner])]
        if kind == "block":
            return [element("Span", [attributes(classes=[f"csl-{span.value}"]), inner])]
        if kind == "link" and self._external_links:
            return [element("Link", [attributes(), inner, [span.value.replace(" ", "%20"), ""]])]
        if kind == "ref" and span.detail and (self._citation_links or not span.value):  # with no key, it leads back
            return [element("Link", [attributes(), inner, [span.detail, ""]])]
        return inner


def _text_element(string: str) -> Element:
    return {"t": "Words" if " " in string else "Str", "c": string}


def _beginning_like(hosted: Element, text: str) -> Element:
    """A hosted element, with the capital that the style may have given its text at the start of a note."""
    first = hosted
    while first["t"] in FONT_ELEMENTS.values() and first["c"]:
        first = first["c"][0]
    if first["t"] == "Str" and first["c"][:1].upper() == text[:1]:
        first["c"] = text[:1] + first["c"][1:]
    return hosted


def _as_nested_italic(node: Node) -> Node:
    # A script with no capitals has no italics either, and is upright for that reason.
    if isinstance(node, Span) and node.kind == "no-italic" and plain(node.children).swapcase() != plain(node.children):
        return Span("italic", node.children)
    return node


def _holds(text: Text, kind: Kind) -> bool:
    return any(not isinstance(node, str) and (node.kind == kind or _holds(node.children, kind)) for node in text)


def _around_resets(text: Text, font: Kind) -> Text:
    """The text in a font that stops where a span resets it, since pandoc has no element for “not italic”."""
    reset = _RESETS[font]
    parts: list[Node | Text] = []
    for interrupted, run in groupby(text, lambda node: _holds((node,), reset)):
        if not interrupted:
            parts.append(Span(font, tuple(run)))
            continue
        for node in run:
            if isinstance(node, Span):
                parts.append(node.children if node.kind == reset else node.holding(_around_resets(node.children, font)))
    return concat(*parts)
