"""Formulas: keeps only commands that are known to be mathematics, and renders them for outputs with no maths."""

from __future__ import annotations

import re

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, concat, map_strings, plain, wrap
from mlbib_core.tex.symbols import ACCENTS, accented, symbol
from mlbib_core.tex.tokens import Stream, command_name, tokenize

_OPERATORS = frozenset({
    "arccos", "arcsin", "arctan", "arg", "cos", "cosh", "cot", "coth", "csc", "deg", "det", "dim", "exp", "gcd", "hom",
    "inf", "ker", "lg", "lim", "liminf", "limsup", "ln", "log", "max", "min", "Pr", "sec", "sin", "sinh", "sup", "tan",
    "tanh", "mod", "bmod", "pmod",
})  # fmt: skip
_STRUCTURE = frozenset({
    "frac", "dfrac", "tfrac", "binom", "sqrt", "over", "choose", "atop", "stackrel", "overset", "underset", "substack",
    "left", "right", "middle", "big", "Big", "bigg", "Bigg", "bigl", "bigr", "Bigl", "Bigr", "biggl", "biggr", "limits",
    "nolimits", "displaystyle", "textstyle", "scriptstyle", "scriptscriptstyle", "not", "mathrm", "mathit", "mathbf",
    "mathsf", "mathtt", "mathcal", "mathbb", "mathfrak", "mathscr", "mathnormal", "boldsymbol", "pmb", "operatorname",
    "mathop", "mathrel", "mathbin", "mathord", "text", "textrm", "textit", "textbf", "textsf", "texttt", "textsc",
    "textup", "textnormal", "emph", "mbox", "textsuperscript", "textsubscript", "hat", "widehat", "tilde", "widetilde",
    "bar", "overline", "underline", "vec", "dot", "ddot", "breve", "check", "acute", "grave", "mathring",
    "overrightarrow", "overleftarrow", "overbrace", "underbrace", "xrightarrow", "xleftarrow", "phantom", "vphantom",
})  # fmt: skip
_SYMBOLS = {
    "lvert": "|", "rvert": "|", "vert": "|", "Vert": "‖", "lVert": "‖", "rVert": "‖", "land": "∧", "lor": "∨",
    "neg": "¬", "lnot": "¬", "gets": "←", "iff": "⟺", "implies": "⟹", "colon": ":", "emptyset": "∅", "prime": "′",
    "bot": "⊥", "top": "⊤", "triangle": "△", "Box": "□", "bullet": "•", "cdot": "·", "circ": "∘", "dagger": "†",
    "hbar": "ℏ", "leq": "≤", "geq": "≥", "neq": "≠", "ast": "∗", "sim": "∼", "varphi": "φ", "phi": "ϕ", "varrho": "ϱ",
    "langle": "⟨", "rangle": "⟩", "setminus": "∖", "mid": "∣", "dotsc": "…", "dotsb": "⋯", "varnothing": "∅",
    "sharp": "♯", "flat": "♭", "ell": "ℓ", "aleph": "ℵ", "Re": "ℜ", "Im": "ℑ", "wp": "℘", "!": "",
    "bigoplus": "⨁", "bigotimes": "⨂", "bigodot": "⨀", "biguplus": "⨄", "bigsqcup": "⨆", "ddagger": "‡",
    "models": "⊨", "imath": "ı", "jmath": "ȷ", "clubsuit": "♣", "diamondsuit": "♢", "heartsuit": "♡", "spadesuit": "♠",
    "leadsto": "⇝", "Diamond": "◇", "cdotp": "·", "varGamma": "Γ", "varDelta": "Δ", "varOmega": "Ω",
}  # fmt: skip
# Old or package-bound spellings, which neither every document nor every converter knows.
_RESPELLED = {
    "Bbb": r"\mathbb ", "frak": r"\mathfrak ", "bm": r"\boldsymbol ", "bold": r"\mathbf ", "hbox": r"\mbox ",
    "lt": "<", "gt": ">", "textless": "<", "textgreater": ">", "sp": "^", "sb": "_", "ensuremath": "", "relax": "",
    "protect": "", "/": "", "-": "", "boldmath": "", "nobreak": "", "allowbreak": "", "mathplus": "+", "\\": r"\ ",
    "mathsemicolon": ";", "less": "<", "greater": ">", "degree": r"{}^\circ ", "coloneqq": ":=",
    "TeX": r"\text{TeX}", "LaTeX": r"\text{LaTeX}",
}  # fmt: skip
# Under `raw-tex`, a formula with one of these passes as typed, with this definition.
OF_PACKAGES = {"bm": r"\providecommand{\bm}[1]{\mbox{\boldmath$#1$}}", "boldmath": ""}
_DECLARATIONS = {
    "rm": "mathrm", "it": "mathit", "em": "mathit", "bf": "mathbf", "sf": "mathsf", "tt": "mathtt", "cal": "mathcal",
}  # fmt: skip
_PIECES = lazy_pattern(r"\\[A-Za-z]+ ?|\\.|.", re.DOTALL)


def sanitized(tokens: list[str]) -> tuple[str, list[str]]:
    """The formula with balanced braces and known commands only, and the names of the commands left out."""
    pieces: list[str] = []
    unknown: list[str] = []
    owed = [0]  # for each open group, the braces that its font declarations have opened
    dollars = sum(token.count("$") for token in tokens if token[0] == "$")
    for token in tokens:
        name = command_name(token) if token[0] == "\\" else None
        if token == "{":
            owed.append(0)
        elif token == "}":
            token = "}" * (owed.pop() + 1) if owed[1:] else ""
        elif token[0] == "$":
            token = token if token == "$" and not dollars % 2 and owed[1:] else ""
        elif name is None:
            token = re.sub("[%#&]", r"\\\g<0>", token)
        elif name in _DECLARATIONS:
            token = f"\\{_DECLARATIONS[name]}{{"
            owed[-1] += 1
        elif name in _RESPELLED:
            token = _RESPELLED[name]
        elif name.startswith("text") and name not in _STRUCTURE and symbol(name):
            token = f"\\text{{{token.rstrip()}}}"
        elif not (name in _OPERATORS or name in _STRUCTURE or name in _SYMBOLS or name in ACCENTS or symbol(name)):
            unknown.append(name)
            token = ""
        # Whatever was left out, letters must not run into the command before them and make another.
        if token[:1].isalpha() and pieces and re.fullmatch(r"\\[A-Za-z]+", pieces[-1]):
            pieces.append(" ")
        if token:
            pieces.append(token)
    formula = "".join(pieces) + "}" * (sum(owed) + len(owed) - 1)
    # TeX reads ^^5c as a backslash.
    return re.sub(r"\^(?=\^)", "^{}", re.sub(r"(?<!\\) +\Z", "", formula).lstrip()), unknown


def from_text(source: str) -> str:
    """TeX text with subscripts and superscripts, for use inside a formula."""
    for text, formula in (
        (r"\textsuperscript", "{}^"),
        (r"\textsubscript", "{}_"),
        ("$", ""),
        ("\u202f", r"\,"),
        ("−", "-"),
    ):
        source = source.replace(text, formula)
    return f"\\mathrm{{{source}}}"


def formula_span(formula: str) -> Span:
    return Span("math", _rendered(Stream(_PIECES.findall(formula)), 0), formula)


def _rendered(stream: Stream, depth: int) -> Text:
    if depth > limits.NESTING // 5:
        return concat(*(token for token in tokenize("".join(stream.stack[::-1])) if token not in "{}"))

    def argument() -> Text:
        return _rendered(Stream(stream.argument()), depth + 1)

    def bracketed(text: Text) -> Text:
        return text if plain(text).isalnum() else concat("(", text, ")")

    nodes: list[Node | Text] = []
    while stream.stack:
        token = stream.stack.pop()
        name = command_name(token)
        if token in ("^", "_"):
            nodes.append(wrap("superscript" if token == "^" else "subscript", argument()))
        elif token[0] != "\\":
            nodes.append({"{": "", "}": "", "$": "", "~": " ", "'": "′"}.get(token, token))
        elif name.endswith("frac"):
            nodes += (bracketed(argument()), "/", bracketed(argument()))
        elif name == "sqrt":
            nodes += ("√", bracketed(argument()))
        elif name in ACCENTS:
            nodes.append(accented(name, plain(argument())))
        elif name in _OPERATORS:
            nodes += (name, " " if token[-1] == " " or stream.peek()[:1] == "\\" else "")
        elif name not in _STRUCTURE:
            nodes += (_SYMBOLS.get(name, symbol(name) or ""), " " if token[-1] == " " != name else "")
    return map_strings(concat(*nodes), lambda string: re.sub("  +", " ", string))
