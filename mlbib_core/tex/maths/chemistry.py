r"""mhchem's formulas as plain TeX: `\ce{^{14}CO2}` is ¹⁴CO₂."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern

_WORDS = {"->": "→", "<-": "←", "<->": "↔", "<=>": "⇌", "<=>>": "⇌", "<<=>": "⇌", "<-->": "⇄", "^": "↑", "v": "↓"}
_WORD = lazy_pattern(r"(?:\$[^$]*\$|\{[^{}]*\}|\\[A-Za-z]+ ?|\S)+")
_ARROW = lazy_pattern(r"(<?[-=]+>*)((?:\[[^][]*\])*)")
_AMOUNT = lazy_pattern(r"\d+(?:[./,]\d+)?")
_PIECE = lazy_pattern(
    r"(?P<tex>\$[^$]*\$|\\[A-Za-z]+ ?|\\.)"
    r"|(?P<script>[_^])(?:\{(?P<group>(?:[^{}]|\{[^{}]*\})*)\}|(?P<plain>\d*[+-](?![A-Z])|\d+(?:\.\d+)?|[IVX]+|\$[^$]*\$|.))"
    r"|(?P<count>(?<=[A-Za-z)\]}])\d+(?:\.\d+(?![\d]*H2O))?)"
    r"|(?P<charge>(?<=[\w)\]])[+-]+(?=\Z|[)\],/]|\((?:aq|[slg])\)))"
    r"|(?P<dot>[*.](?=[\dA-Z(]))|(?P<triple>#)|\{[^{}]*\}|."
)


def expansion(formula: str) -> str:
    r"""The TeX for the argument of `\ce`."""
    return _WORD.sub(lambda word: _word(word[0]), formula.strip())


def _word(word: str) -> str:
    if (arrow := _ARROW.fullmatch(word)) and arrow[1] in _WORDS:
        return _WORDS[arrow[1]] + arrow[2].replace("][", ", ").replace("[", "(").replace("]", ")")
    if word in _WORDS:
        return _WORDS[word]
    amount = found[0] if (found := _AMOUNT.match(word)) else ""
    formula = word[len(amount) :]
    return amount + "\u202f" * bool(amount and formula[:1].isupper()) + _PIECE.sub(_piece, formula)


def _piece(found: re.Match[str]) -> str:
    if found["script"] or found["count"] or found["charge"]:
        command = "textsuperscript" if found["script"] == "^" or found["charge"] else "textsubscript"
        content = found["group"] or found["plain"] or found["count"] or found["charge"] or ""
        return f"\\{command}{{{content if '$' in content else content.replace('-', '−')}}}"
    return "·" if found["dot"] else "≡" if found["triple"] else found[0]
