"""Reads pandoc's inline Markdown, in which the values of a YAML bibliography are written, as rich text."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Node, Span, Text
from mlbib_core.formats.csl.encode import NOCASE, SMALL_CAPITALS
from mlbib_core.formats.csl.markup import hold, parse_markup, released

_ESCAPE = lazy_pattern(r"\\([!-/:-@\[-`{-~])")
_SIGN = lazy_pattern(r"[*_^~\\`$\[\n]|--|\.\.\.|<\w+:")
# Stretches in which nothing else is markup. The bounds keep the time linear.
_LITERAL = lazy_pattern(
    r"\\(?P<escaped>[^\w]|_)"
    r"|`(?P<code>[^`]{1,500})`"
    r"|\$(?P<formula>[^\s$](?:[^$]{0,500}[^\s$])?)\$(?!\d)"
    r"|<(?P<address>(?:https?|ftp|mailto):[^\s<>]{1,2000})>"
    r"|(?P<kept>(?:https?|ftp)://[^\s<>()\[\]*]+|[\ufdd0\ufdd1])"
    r"|</?[a-z]+(?: [^<>]{1,60})?>"
)
_INNER = r"(?=\S)(.{1,500}?)(?<=\S)"
_RULES = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\[([^\[\]]{0,500})\]\{\s*\.nocase\s*\}", rf"{NOCASE}\1</span>"),
        (r"\[([^\[\]]{0,500})\]\{\s*\.smallcaps\s*\}", rf"{SMALL_CAPITALS}\1</span>"),
        (r"""\[([^\[\]]{0,500})\]\{[^{}]{0,99}?\blang=["']?([\w-]{1,35})[^{}]{0,99}\}""", r"<span lang=\2>\1</span>"),
        (r"\[([^\[\]]{0,500})\]\{\s*(?:[.#]|[\w-]{1,30}=)[^{}]{0,200}\}", r"\1"),
        (r"\[([^\[\]]{1,500})\]\((\ufdd0[0-9]+\ufdd1)\)", r"\1 (\2)"),
        (rf"\*\*\*{_INNER}\*\*\*", r"<b><i>\1</i></b>"),
        (rf"\*\*{_INNER}\*\*", r"<b>\1</b>"),
        (rf"(?<!\w)__{_INNER}__(?!\w)", r"<b>\1</b>"),
        (rf"\*{_INNER}\*", r"<i>\1</i>"),
        (rf"(?<!\w)_{_INNER}_(?!\w)", r"<i>\1</i>"),
        (r"\^([^\s^]{1,100})\^", r"<sup>\1</sup>"),
        (r"~([^\s~]{1,100})~", r"<sub>\1</sub>"),
    )
)


def parse_markdown(source: str) -> Text:
    """CSL's tags count here too."""
    if not _SIGN.search(source):
        return parse_markup(source)
    held: list[Node] = []
    text = re.sub(r"[ \t\n]+", " ", source).strip(" ")
    text = _LITERAL.sub(lambda found: hold(_literal(found), held) if found.lastgroup else found[0], text)
    text = text.replace("---", "—").replace("--", "–").replace("...", "…")
    for pattern, replacement in _RULES:
        text = pattern.sub(replacement, text)
    return released(parse_markup(text), held)


def _literal(found: re.Match[str]) -> Node:
    if found["formula"]:
        return Span("math", (), found["formula"])
    if found["code"]:
        return Span("protected", (found["code"],))
    return NBSP if found["escaped"] == " " else found["escaped"] or found["address"] or found["kept"]


def unescaped(source: str) -> str:
    """An address or a DOI without Markdown's escapes, which pandoc writes into these too."""
    return _ESCAPE.sub(r"\1", source)
