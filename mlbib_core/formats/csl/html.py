"""Respells the HTML and JATS that Crossref and other databases leave in a value as CSL's own markup."""

from __future__ import annotations

import re

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.formats.characters import without_controls

ENTITY = lazy_pattern(r"&(?:amp;)*(?:[A-Za-z][A-Za-z0-9]{1,31}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});")
TAG = lazy_pattern(r"<(/?)(?:([a-z]{2,6}):)?([A-Za-z][\w-]{0,24})((?:\s[^<>]{0,400}?)?)(/?)>")

_FONTS = {
    "i": "i", "em": "i", "italic": "i", "it": "i", "cite": "i", "b": "b", "strong": "b", "bold": "b", "sc": "sc",
    "scp": "sc", "u": "u", "underline": "u", "sup": "sup", "sub": "sub", "inf": "sub",
}  # fmt: skip
_BLOCKS = frozenset({"p", "div", "title", "sec", "list", "list-item", "li", "ul", "ol", "break"})
# Of these only the text counts.
_PLAIN = frozenset({
    "a", "font", "tt", "code", "monospace", "ovl", "small", "big", "roman", "sans-serif", "named-content",
    "styled-content", "ext-link", "inline-formula", "formula", "alternatives", "span", "math",
})  # fmt: skip
# MathML's layouts, by the places of their children. `mprescripts` is the fourth child of `mmultiscripts`.
_LAYOUTS = {
    "msub": "{0}<sub>{1}</sub>", "msup": "{0}<sup>{1}</sup>", "msubsup": "{0}<sub>{1}</sub><sup>{2}</sup>",
    "mfrac": "{0}/{1}", "mmultiscripts": "<sub>{4}</sub><sup>{5}</sup>{0}<sub>{1}</sub><sup>{2}</sup>",
    "annotation": "", "annotation-xml": "",
}  # fmt: skip
_CSL_SPAN = lazy_pattern(
    r"nocase|nodecor|style\s*=\s*.?(?:font-(?:variant|style|weight)|text-decoration|baseline)|lang="
)
_SPACE = lazy_pattern(r"\s+")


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


class _OpenElement(NamedTuple):
    """An element whose end has not come."""

    name: str
    tag: str
    pieces: list[str]  # its content so far; in a formula, one for each child


def _with_csl_tags(source: str) -> str:
    """The source with its pairs of tags respelt. A tag with no partner stays, for it may be the title's own text."""
    opened = [_OpenElement("", "", [])]
    position = formulae = 0
    for found in TAG.finditer(source):
        closes, prefix, name, _, is_empty = found.groups("")
        name, between, pieces = name.lower(), source[position : found.start()], opened[-1].pieces
        pieces += filter(None, [between.strip() if formulae else between])
        position = found.end()
        is_known = bool(prefix or formulae) or name in _FONTS or name in _BLOCKS or name in _PLAIN
        if name == "br" or (is_empty and is_known):
            pieces += [""] * (4 - len(pieces)) if name == "mprescripts" else ["" if formulae else " "]
        elif closes and opened[-1].name == name:
            formulae -= name == "math"
            opened[-2].pieces.append(_respelt(opened[-1]))
            opened.pop()
        elif is_known and not closes and len(opened) < limits.NESTING:
            formulae += name == "math"
            opened.append(_OpenElement(name, found[0], []))
        else:
            pieces.append(found[0])
    return ("".join(element.tag + "".join(element.pieces) for element in opened) + source[position:]).strip(" ")


def _respelt(element: _OpenElement) -> str:
    name, content = element.name, "".join(element.pieces)
    if name in _FONTS:
        return f"<{_FONTS[name]}>{content}</{_FONTS[name]}>"
    if name in _LAYOUTS:
        return _LAYOUTS[name].format(*element.pieces, *[""] * 6)
    if name == "math":
        return f'<span class="nocase">{content}</span>'
    if name == "span" and _CSL_SPAN.search(element.tag):
        return f"{element.tag}{content}</span>"
    return f" {content} " if name in _BLOCKS else "√" * (name == "msqrt") + content
