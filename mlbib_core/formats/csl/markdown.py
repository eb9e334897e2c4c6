"""pandoc reads the values of a YAML bibliography as Markdown. This turns them into the markup of CSL JSON."""

from __future__ import annotations

import re
from collections.abc import Callable

from mlbib_core.formats.csl.encode import NOCASE, SMALL_CAPITALS, escape_markup, to_markup
from mlbib_core.formats.csl.values import DATE_VARIABLES, VERBATIM_VARIABLES
from mlbib_core.tex import maths
from mlbib_core.tex.tokens import tokenize

_NOT_PROSE = frozenset({
    "id", "type", "other-ids", "page", "raw", *DATE_VARIABLES, *(name.lower() for name in VERBATIM_VARIABLES),
})  # fmt: skip
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")
_SIGN = re.compile(r"[*_^~\\`$\[\n]|--|\.\.\.|<\w+:")
# Stretches in which nothing else is markup. The bounds keep the time linear.
_LITERAL = re.compile(
    r"\\(?P<escaped>[^\w]|_)"
    r"|`(?P<code>[^`]{1,500})`"
    r"|\$(?P<formula>[^\s$](?:[^$]{0,500}[^\s$])?)\$(?!\d)"
    r"|<(?P<address>(?:https?|ftp|mailto):[^\s<>]{1,2000})>"
    r"|(?P<kept>(?:https?|ftp)://[^\s<>()\[\]*]+|</?[a-z]+(?: [^<>]{1,60})?>|[\ufdd0\ufdd1])"
)
_HELD = re.compile("\ufdd0([0-9]+)\ufdd1")
_INNER = r"(?=\S)(.{1,500}?)(?<=\S)"
_RULES = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\[([^\[\]]{0,500})\]\{\s*\.nocase\s*\}", rf"{NOCASE}\1</span>"),
        (r"\[([^\[\]]{0,500})\]\{\s*\.smallcaps\s*\}", rf"{SMALL_CAPITALS}\1</span>"),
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


def reader_for(variable: str) -> Callable[[str], str]:
    return _unescaped if variable.lower() in _NOT_PROSE else from_markdown


def _unescaped(source: str) -> str:
    """pandoc writes Markdown's escapes into addresses and DOIs too."""
    return _ESCAPE.sub(r"\1", source)


def from_markdown(source: str) -> str:
    if not _SIGN.search(source):
        return source
    held: list[str] = []

    def hold(found: re.Match[str]) -> str:
        held.append(_literal(found))
        return f"\ufdd0{len(held) - 1}\ufdd1"

    text = _LITERAL.sub(hold, re.sub(r"[ \t\n]+", " ", source).strip(" "))
    text = text.replace("---", "—").replace("--", "–").replace("...", "…")
    for pattern, replacement in _RULES:
        text = pattern.sub(replacement, text)
    return _HELD.sub(lambda found: held[int(found[1])], text)


def _literal(found: re.Match[str]) -> str:
    if found["escaped"]:
        return {" ": "\u00a0", "<": f"{NOCASE}<</span>"}.get(found["escaped"], found["escaped"])
    if found["formula"]:
        formula, _ = maths.sanitized(tokenize(found["formula"]))
        return f"{NOCASE}{to_markup(maths.formula_span(formula).children)}</span>"
    if found["code"]:
        return f"{NOCASE}{escape_markup(found['code'])}</span>"
    return found["address"] or found["kept"]
