"""Writes rich text as a `.bib` value that decodes to the same text."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Kind, Span, Text

_ESCAPES = {
    **{character: "\\" + character for character in "&%$#_"},
    "\\": r"\textbackslash{}", "{": r"\textbraceleft{}", "}": r"\textbraceright{}", "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}", '"': r"\textquotedbl{}", "`": r"\textasciigrave{}", NBSP: "~",
}  # fmt: skip
# The groups are what would be read as HTML, or joined into one sign. The last branch could close a switch.
_SPECIAL = lazy_pattern(r"""(&(?=#?\w+;)|<(?=/|br|\w+ ?/>))|[&%$#_\\{}~^"`\u00a0]|([-'<>,])(?=\2)|\](?=\s+[:!*])""")
_COMMANDS: dict[Kind, str] = {
    "italic": "emph", "bold": "textbf", "smallcaps": "textsc", "monospace": "texttt", "underline": "underline",
    "superscript": "textsuperscript", "subscript": "textsubscript", "no-italic": "textup", "no-bold": "textmd",
    "quoted": "enquote",
}  # fmt: skip


def escape(string: str) -> str:
    """TeX that prints just these characters."""
    return _SPECIAL.sub(_escaped, string)


def _escaped(found: re.Match[str]) -> str:
    return "{]}" if found[0] == "]" else _ESCAPES.get(found[0], found[0]) + "{}" * bool(found[1] or found[2])


def to_source(text: Text) -> str:
    return "".join([escape(node) if isinstance(node, str) else _span(node) for node in text])


def _span(span: Span) -> str:
    kind = span.kind
    if kind == "math":
        return f"${span.value}$"
    if kind == "logo":
        return span.value + "{}"
    if kind == "raw":
        return span.value + "{}" * bool(re.search(r"\\[A-Za-z]+\Z", span.value))
    if kind == "sort":
        return f"{{\\noopsort{{{escape(span.value)}}}}}"
    if kind == "cite":
        return f"\\cite{f'[{escape(span.detail)}]' if span.detail else ''}{{{span.value}}}"
    if kind == "switch":
        groups = (child for child in span.children if isinstance(child, Span))
        # \relax ends the identifier, so that it counts whatever follows.
        return " ".join(_group(child, span.value) for child in groups) + "\\relax{}"
    inner = to_source(span.children)
    if kind == "lang":
        return f"\\foreignlanguage{{{span.detail or span.value}}}{{{inner}}}"
    if kind == "link":
        address = span.value.replace("\\", "%5C").replace("{", "%7B").replace("}", "%7D").replace("^^", "%5E%5E")
        return f"\\url{{{address}}}" if inner.strip("{}") == escape(span.value) else f"\\href{{{address}}}{{{inner}}}"
    if kind == "protected":
        only = span.children[0] if len(span.children) == 1 else ""
        if isinstance(only, Span) and only.kind in _COMMANDS:
            return inner  # a command's braces protect already
        return f"{{{'{}' if inner.startswith(chr(92)) else ''}{inner}}}"
    return f"\\{_COMMANDS[kind]}{{{inner}}}" if kind in _COMMANDS else inner


def _group(span: Span, marker: str) -> str:
    return f"[{to_source(span.children)}] {marker} {span.detail or span.value}"
