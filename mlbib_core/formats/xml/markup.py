"""Rich text as the mixed content of an element, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

from lxml import etree

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Node, Span, Text, concat, link, plain
from mlbib_core.formats.characters import without_controls
from mlbib_core.formats.xml.parser import Element
from mlbib_core.languages import Languages

Complain: TypeAlias = Callable[[Element, str], None]

# What XML cannot hold, and the noncharacters, which are left to programs for their own marks.
_ILLEGAL = lazy_pattern("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")
_NOT_IN_AN_ID = lazy_pattern(r"[^A-Za-z0-9._\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u0131\u0410-\u044f\u4e00-\u9fa5-]")
_SPACE = lazy_pattern(r"[ \t\n\r]+")
_OPENING_QUOTE = lazy_pattern(r"(?<![^\s(\[])'(?=\w[^']*'(?!\w))")
_LEADING_LAYOUT = lazy_pattern(r"\A[ \t]*\n[ \t\n]*")
_FONTS: dict[str, Kind] = {
    font: font
    for font in (
        "bold", "smallcaps", "monospace", "underline", "superscript", "subscript",
        "no-italic", "no-bold", "no-smallcaps", "no-underline", "baseline",
    )
}  # fmt: skip


def legal(string: str) -> str:
    return string if string.isprintable() else _ILLEGAL.sub("\ufffd", string)


def reference_id(key: str) -> str:
    """An XML name for any key; what a name cannot hold is spelled by its code."""
    return "ref-" + _NOT_IN_AN_ID.sub(lambda found: f"_x{ord(found[0]):X}_", key)


def append_string(parent: Element, string: str) -> None:
    """Add characters after everything that the element holds."""
    last = next(parent.iterchildren(reversed=True), None)
    if last is None:
        parent.text = (parent.text or "") + legal(string)
    else:
        last.tail = (last.tail or "") + legal(string)


class MarkupWriter:
    """Writes rich text into elements."""

    fonts_protect = True  # whether a reader takes a font to protect letter case, as in TeX

    def __init__(self, languages: Languages) -> None:
        self._languages = languages

    def child(self, parent: Element, tag: str, text: Text) -> Element:
        element = etree.SubElement(parent, tag)
        self.fill(element, text)
        return element

    def fill(self, element: Element, text: Text) -> None:
        """Give an empty element its content."""
        if len(text) == 1 and isinstance(only := text[0], str):
            element.text = legal(only)
        else:
            self._append(element, text)

    def _append(self, parent: Element, text: Text) -> None:
        for node in text:
            if isinstance(node, str):
                append_string(parent, node)
            elif node.kind == "switch":
                always = {"always": "yes"} if node.value == "*" else {}
                for group in node.children:
                    if isinstance(group, Span):
                        self._element(parent, "group", {"language": self._name(group)} | always, group)
            else:
                self._span(parent, node)

    def _span(self, parent: Element, span: Span) -> None:
        if spelled := self._spell(span):
            self._element(parent, *spelled, span)
        else:
            self._append(parent, span.children)

    def _element(self, parent: Element, tag: str, attributes: dict[str, str], span: Span) -> None:
        element = etree.SubElement(parent, tag, {name: legal(value) for name, value in attributes.items()})
        self._content(element, span)

    def _content(self, element: Element, span: Span) -> None:
        self.fill(element, (span.value,) if span.kind == "math" else span.children)

    def _name(self, span: Span) -> str:
        return self._languages.get(span.value).name

    def _spell(self, span: Span) -> tuple[str, dict[str, str]] | None:
        match span.kind:
            case "italic":
                return "emph", {}
            case "quoted":
                return "emph", {"emf": "no", "quotedbf": "yes"}
            case "lang":
                return "foreigngroup", {"language": self._name(span)}
            case "protected":
                reason = {"for": span.value} if span.value else {}
                return None if self.fonts_protect and _is_one_font(span.children) else ("asitis", reason)
            case "math" | "logo":
                return span.kind, {}
            case "link":
                return "link", {"href": span.value}
            case "cite":
                return "cite", {"keys": span.value} | ({"note": span.detail} if span.detail else {})
            case "sort":
                return "noopsort", {"key": span.value}
        return ("emph", {"emf": "no", "font": span.kind}) if span.kind in _FONTS else None


def _is_one_font(text: Text) -> bool:
    """A font command protects letter case by itself."""
    return len(text) == 1 and isinstance(text[0], Span) and (text[0].kind == "italic" or text[0].kind in _FONTS)


def content_of(element: Element) -> Iterator[str | Element]:
    """An element's strings and children. A line break just inside its tags is layout, and any other is a space."""
    pieces: list[str | Element] = [_LEADING_LAYOUT.sub("", element.text or "")]
    for child in element:
        pieces += (child, child.tail or "")
    last = str(pieces[-1])
    trimmed = last.rstrip(" \t\n")
    pieces[-1] = trimmed if "\n" in last[len(trimmed) :] else last
    for piece in pieces:
        if not isinstance(piece, str):
            yield piece
        elif piece:
            yield _SPACE.sub(" ", piece)


class MarkupReader:
    """Reads rich text from elements. Its language spans hold the identifiers as they were typed."""

    def __init__(self, complain: Complain, *, fonts_protect: bool) -> None:
        self._complain = complain
        self._fonts_protect = fonts_protect

    def read(self, element: Element, words: Mapping[str, str] = {}) -> Text:
        """An element's content, without spaces at its ends. `words` has the texts of some empty elements."""
        nodes = list(self._content(element, words))
        for index, strip in ((0, str.lstrip), (-1, str.rstrip)):
            if nodes and isinstance(string := nodes[index], str):
                nodes[index] = strip(string, " ")
        return concat(*nodes)

    def _content(self, element: Element, words: Mapping[str, str] = {}) -> Text:
        nodes: list[Node] = []
        for piece in content_of(element):
            if isinstance(piece, str):
                piece = without_controls(piece)
                nodes.append(_OPENING_QUOTE.sub("‘", piece).replace("'", "’") if "'" in piece else piece)
            elif piece.tag in words:
                nodes.append(words[piece.tag])
            elif piece.tag == "group" and (language := piece.get("language")):
                group = Span("lang", self._content(piece), language, language)
                _join_run(nodes, group, "*" if piece.get("always") == "yes" else "!")
            else:
                nodes += self._span(piece, self._content(piece))
        return concat(*nodes)

    def _span(self, element: Element, inner: Text) -> Text:
        match element.tag:
            case "emph":
                return self._font(element, inner)
            case "foreigngroup" if language := element.get("language"):
                return (Span("lang", inner, language),)
            case "asitis":
                return (Span("protected", inner, element.get("for", "")),)
            case "math":
                return (Span("math", (), " ".join("".join(map(str, element.itertext())).split())),)
            case "logo" if plain(inner).isalpha():
                return (Span("logo", (), "\\" + plain(inner)),)
            case "link" if address := element.get("href"):
                return link(address, inner or (Span("protected", (address,)),))
            case "cite" if keys := element.get("keys"):
                return (Span("cite", (), keys, element.get("note", "")),)
            case "noopsort":
                return (Span("sort", (), element.get("key", "")),)
        self._complain(element, f"<{element.tag}> is unknown here or lacks its attribute, so only its text counts")
        return inner

    def _font(self, element: Element, inner: Text) -> Text:
        font = element.get("font")
        if font and font not in _FONTS:
            self._complain(element, f"there is no font '{font}'")
        kinds: tuple[Kind | None, ...] = (
            _FONTS.get(font or ""),
            "italic" if element.get("emf") != "no" else None,
            "quoted" if "yes" in (element.get("quotedbf"), element.get("quotedf")) else None,
        )
        for kind in filter(None, kinds):
            inner = (Span(kind, inner),)
        return (Span("protected", inner),) if self._fonts_protect and any(kinds) else inner


def _join_run(nodes: list[Node], group: Span, marker: str) -> None:
    at = len(nodes) - (2 if nodes[-1:] == [" "] else 1)
    if at >= 0 and isinstance(run := nodes[at], Span) and (run.kind, run.value) == ("switch", marker):
        nodes[at:] = [run.holding((*run.children, group))]
    else:
        nodes.append(Span("switch", (group,), marker))
