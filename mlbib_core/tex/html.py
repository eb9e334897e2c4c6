r"""HTML in a `.bib` value, as Crossref writes it: `<i>`, `$\less$i$\greater$`, `&amp;`, `{\&}amp$\mathsemicolon$`."""

from __future__ import annotations

import re
import unicodedata

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.tex.braces import is_balanced

_HINT = lazy_pattern(r"<[A-Za-z/]|less|\$<|\\lt|&[^ ]{2,32}(?:;|\\mathsemicolon)")
_AMPERSAND = r"(?:\{\\&\}|\\?&)"
_SEMICOLON = r"(?:;|\$\\mathsemicolon\$)"
# Exporters escape what was escaped already, as in `&amp;lt;`.
_ENTITY_START = rf"{_AMPERSAND}(?:amp{_SEMICOLON}){{0,3}}"
_NUMBERED = r"(?:\{\\#\}|\\?#)(?P<code>x[0-9A-Fa-f]{1,6}|\d{1,7})"
_ENTITY = rf"{_ENTITY_START}(?:{_NUMBERED}|(?P<name>\w{{2,31}})){_SEMICOLON}"


def _bracket(sign: str, word: str, entity: str) -> str:
    """Every spelling of an angle bracket."""
    text = rf"\{{\\text{word}\}}|\\text{word}(?:\{{\}}| )?"
    formula = rf"\$(?:{sign}|\\{word}|\\{entity})\$"
    return rf"(?:{sign}|{text}|{formula}|\\{word}(?:\{{\}}| )?|{_ENTITY_START}{entity}{_SEMICOLON})"


_TAG = (
    rf"{_bracket('<', 'less', 'lt')}(?P<end>/?)\{{?(?:(?:mml|jats):)?(?P<name>[A-Za-z][A-Za-z-]{{0,15}})\}}?"
    rf"(?P<attributes> [\w:{{}}-]{{1,40}} ?=[^<>]{{0,300}}?)?(?P<empty> ?/)?{_bracket('>', 'greater', 'gt')}"
)
_COMMANDS = {
    "i": "emph", "em": "emph", "italic": "emph", "b": "textbf", "strong": "textbf", "bold": "textbf", "sc": "textsc",
    "scp": "textsc", "sub": "textsubscript", "inf": "textsubscript", "sup": "textsuperscript", "u": "underline",
    "underline": "underline", "tt": "texttt", "monospace": "texttt", "code": "texttt",
}  # fmt: skip
_BREAKS = frozenset({"br", "break", "p", "title", "sec", "mspace"})
# Only the content of these counts. MathML's groups become TeX's, so that a script knows its base.
_GROUPS = frozenset({
    "math", "mrow", "mi", "mn", "mo", "mtext", "mstyle", "mfenced", "semantics",
    "mover", "munder", "none",
})  # fmt: skip
_TRANSPARENT = frozenset({"span", "font", "a", "ovl", "small", "roman", "inline-formula", "formula", "tex-math", "tex"})
_LAYOUTS = {
    "msub": r"#1\textsubscript#2", "msup": r"#1\textsuperscript#2", "mfrac": "#1/#2", "msqrt": "√#1#2#3",
    "msubsup": r"#1\textsubscript#2\textsuperscript#3", "annotation": "",
    "mmultiscripts": r"\textsubscript#5\textsuperscript#6#1\textsubscript#2\textsuperscript#3",
}  # fmt: skip
_PRESCRIPTS = "{{}{}{}}"
_KNOWN = frozenset({*_COMMANDS, *_BREAKS, *_GROUPS, "mprescripts", *_TRANSPARENT, *_LAYOUTS})
_CODE = frozenset({"texttt"})  # a title that shows HTML sets it so


def may_hold_html(source: str) -> bool:
    return _HINT.search(source) is not None


def html_as_tex(source: str) -> str:
    """The source with TeX for its entities and its pairs of known tags. Any other tag stays text."""
    if not may_hold_html(source):
        return source
    from mlbib_core.tex.writing.prose import substitute_in_prose

    tags: list[re.Match[str]] = []

    def collect(found: re.Match[str]) -> str:
        tags.append(found)
        return ""

    if "/" in source or "br" in source:
        substitute_in_prose(_TAG, collect, source, keep=_CODE)
        source = _with_commands(source, [tag for tag in tags if tag["name"].lower() in _KNOWN])
    return substitute_in_prose(_ENTITY, _character, source, keep=_CODE) if "&" in source else source


def _with_commands(source: str, tags: list[re.Match[str]]) -> str:
    pieces: list[str] = []
    opened: list[tuple[re.Match[str], int]] = []  # each unclosed tag, and its place among the pieces
    position = 0
    for tag in tags:
        name = tag["name"].lower()
        pieces.append(source[position : tag.start()])
        position = tag.end()
        partner = next((at for at in reversed(range(len(opened))) if opened[at][0]["name"].lower() == name), None)
        if tag["empty"] or name == "br":
            pieces.append(
                _PRESCRIPTS if name == "mprescripts" else "{}" if name in _GROUPS else " " * (name in _BREAKS)
            )
        elif not tag["end"] or partner is None:
            if not tag["end"] and len(opened) < limits.NESTING // 4:
                opened.append((tag, len(pieces)))
            pieces.append(tag[0])
        else:
            opening, start = opened[partner]
            del opened[partner:]
            content = pieces[start + 1 :]
            pieces[start:] = [_element(name, opening, content) if is_balanced("".join(content)) else "".join(content)]
    return ("".join(pieces) + source[position:]).strip()


def _element(name: str, opening: re.Match[str], pieces: list[str]) -> str:
    content = "".join(pieces)
    attributes = opening["attributes"] or ""
    if name in _LAYOUTS:
        parts = [piece for piece in pieces if piece.strip()] + ["{}"] * 6
        if parts[1] == _PRESCRIPTS:  # no scripts follow the base
            parts[1:1] = ("{}", "{}")
        return "{" + re.sub("#([1-6])", lambda found: "{" + parts[int(found[1]) - 1] + "}", _LAYOUTS[name]) + "}"
    if name in _GROUPS:
        return "{{}" + "".join(piece for piece in pieces if piece.strip()).strip() + "}"
    if command := "textsc" if "small-caps" in attributes else _COMMANDS.get(name):
        before, inner, after = content.partition(content.strip() or "\0")
        return f"{before}\\{command}{{{inner}}}{after}"
    return f" {content} " if name in _BREAKS else f"{{{content}}}" if "nocase" in attributes else content


def _character(found: re.Match[str]) -> str:
    from html import unescape
    from html.entities import html5

    from mlbib_core.tex.writing.encode import escape

    characters = unescape(f"&#{found['code']};") if found["code"] else html5.get(f"{found['name']};")
    if characters is None:  # as in `R&D;`
        return re.sub(f"(?<=[&}}])(?:amp{_SEMICOLON})+", "", found[0])
    return escape("".join(each for each in characters if unicodedata.category(each) != "Cc") or " ")
