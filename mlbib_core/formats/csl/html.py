"""Respells the HTML and JATS that Crossref and other databases leave in a value as CSL's own markup."""

from __future__ import annotations

import re

from mlbib_core.formats.characters import without_controls

ENTITY = re.compile(r"&(?:amp;)*(?:[A-Za-z][A-Za-z0-9]{1,31}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});")
TAG = re.compile(r"<(/?)(?:([a-z]{2,6}):)?([A-Za-z][\w-]{0,24})((?:\s[^<>]{0,400}?)?)(/?)>")

_FONTS = {
    "i": "i", "em": "i", "italic": "i", "it": "i", "cite": "i", "b": "b", "strong": "b", "bold": "b", "sc": "sc",
    "scp": "sc", "u": "u", "underline": "u", "sup": "sup", "sub": "sub", "inf": "sub",
}  # fmt: skip
_BLOCKS = frozenset({"p", "div", "title", "sec", "list", "list-item", "li", "ul", "ol"})
# Of these only the text counts.
_PLAIN = frozenset({
    "a", "font", "tt", "code", "monospace", "ovl", "small", "big", "roman", "sans-serif", "named-content",
    "styled-content", "ext-link", "inline-formula", "formula", "alternatives", "span", "math", "mi", "mn", "mo",
    "mrow", "mtext", "mstyle", "semantics", "msub", "msup", "msubsup", "mmultiscripts",
})  # fmt: skip
_SCRIPTS = {"msub": ("sub",), "msup": ("sup",), "msubsup": ("sub", "sup")}
_CSL_SPAN = re.compile(r"nocase|nodecor|style\s*=\s*.?(?:font-(?:variant|style|weight)|text-decoration|baseline)|lang=")
_SPACE = re.compile(r"\s+")


def from_html(source: str) -> str:
    """The source with characters for its entities, CSL's tags for other fonts, and no tags that mean nothing here."""
    if "&" in source:
        source = with_entities_read(source)
    return _with_csl_tags(_SPACE.sub(_without_layout, source)) if "<" in source else source


def _without_layout(found: re.Match[str]) -> str:
    """White space, unless it is the line break with which Crossref sets off the index in `CO<sub>2</sub>-rich`."""
    source, (start, end) = found.string, found.span()
    is_before = source.startswith(("<sub>", "<sup>", "<inf>"), end)
    is_after = source.endswith(("</sub>", "</sup>"), 0, start) and source.startswith(tuple("-,.:;)"), end)
    return "" if "\n" in found[0] and (is_before or is_after) else found[0]


def with_entities_read(source: str) -> str:
    """The source with a character for each entity, even one that was escaped twice. `R&D;` is none."""
    return ENTITY.sub(_character, source)


def _character(found: re.Match[str]) -> str:
    import html.entities

    name = re.sub(r"\A(?:amp;)*(?=.)", "", found[0][1:])
    if name.startswith("#"):
        return without_controls(html.unescape("&" + name))
    return without_controls(html.entities.html5.get(name, "&" + name))


class _Element:
    """An open tag: its name, its place among the pieces, and where each of its children ends."""

    def __init__(self, name: str, start: int) -> None:
        self.name = name
        self.start = start
        self.children: list[tuple[int, int]] = []


def _with_csl_tags(source: str) -> str:
    """The source with its pairs of tags respelt. A tag with no partner stays, for it may be the title's own text."""
    pieces: list[str] = []
    opened: list[_Element] = []
    position = maths = 0
    for found in TAG.finditer(source):
        closes, prefix, name, _, is_empty = found.groups("")
        name, between = name.lower(), source[position : found.start()]
        pieces.append(between.strip() if maths else between)
        position = found.end()
        is_known = bool(prefix) or name in _FONTS or name in _BLOCKS or name in _PLAIN or maths > 0
        if name == "br" or (is_empty and is_known):
            pieces.append("" if maths else " ")
        elif closes and opened and opened[-1].name == name:
            maths -= name == "math"
            _close(opened.pop(), found[0], pieces, opened)
        else:
            if is_known and not closes:
                opened.append(_Element(name, len(pieces)))
                maths += name == "math"
            pieces.append(found[0])
    return "".join([*pieces, source[position:]]).strip(" ")


def _close(element: _Element, closing: str, pieces: list[str], opened: list[_Element]) -> None:
    name, opening = element.name, pieces[element.start]
    if name in _FONTS:
        opening, closing = f"<{_FONTS[name]}>", f"</{_FONTS[name]}>"
    elif name == "math":
        opening, closing = '<span class="nocase">', "</span>"
    elif not (name == "span" and _CSL_SPAN.search(opening)):
        opening = closing = " " * (name in _BLOCKS)
    if name in ("annotation", "annotation-xml"):  # MathML's second copy of a formula
        del pieces[element.start + 1 :]
    for tag, (first, last) in zip(_SCRIPTS.get(name, ()), element.children[1:], strict=False):
        pieces[first], pieces[last] = f"<{tag}>{pieces[first]}", f"{pieces[last]}</{tag}>"
    pieces[element.start] = opening
    pieces.append(closing)
    if opened:
        opened[-1].children.append((element.start, len(pieces) - 1))
