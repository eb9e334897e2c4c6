"""Reads the formulas of a value, and the quantities and chemistry that may stand in or outside them."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text
from mlbib_core.tex import commands
from mlbib_core.tex.macros import as_typed
from mlbib_core.tex.maths import rendering as maths
from mlbib_core.tex.parser import TexParser, refuse_if_too_deep
from mlbib_core.tex.tokens import command_name, tokenize

_PRICE = lazy_pattern(r"\d[^\\^_=]* [^\\^_=]*|\d[\d.,]*[-–/]+")
_LONGEST_FORMULA = 2000  # in tokens


def delimited_formula(parser: TexParser, opener: str, closer: str) -> Text:
    """The formula whose opening mark was just read, or that mark alone if it opens none."""
    tokens = parser.stream.until(closer, _LONGEST_FORMULA) if parser.unclosed_formulas < 20 else None
    if tokens and opener == "$" and parser.stream.peek()[:1].isdigit() and _PRICE.fullmatch("".join(tokens)):
        parser.stream.push([*tokens, closer])  # from $5 to $10
        return (opener,)
    if tokens is None:
        parser.unclosed_formulas += 1
        return (opener.lstrip("\\"),)
    return maths_text(parser, tokens)


def maths_text(parser: TexParser, tokens: list[str]) -> Text:
    """A formula's span, with its macros expanded."""
    stream = parser.stream
    floor = len(stream.stack)
    stream.push(tokens)
    expanded = []
    fallbacks: list[str] = []
    while len(stream.stack) > floor:
        token = stream.stack.pop()
        name = command_name(token) if token[0] == "\\" else ""
        if name in parser.macros.table:
            fallbacks += [parser.macros.fallback(name)] if parser.raw_tex and name in parser.macros.passing else []
            parser.expand(name)
        elif name in commands.QUANTITIES or name in commands.CHEMISTRY:
            fallbacks.append(parser.macros.fallback(name))
            stream.push(tokenize(maths.from_text(scientific_tex(parser, name))))
        else:
            fallbacks += [maths.OF_PACKAGES[name]] if name in maths.OF_PACKAGES else []
            expanded.append(token)
    refuse_if_too_deep(expanded)
    formula, unknown = maths.sanitized(expanded)
    for name in unknown:
        parser.report_unknown(name)
    text: Text = (maths.formula_span(formula),) if formula else ()
    if parser.raw_tex and fallbacks:
        names = (command_name(token) for token in tokens if token[0] == "\\")
        fallbacks += (parser.macros.fallback(name) for name in names if name in parser.macros.table)
        return (as_typed(f"${''.join(tokens)}$", text, "".join(fallbacks)),)
    return (Span("raw", text, f"${''.join(expanded)}$"),) if unknown else text


def scientific_tex(parser: TexParser, name: str) -> str:
    """Plain TeX for the command of siunitx or mhchem that was just read."""
    from mlbib_core.tex.maths import chemistry, quantities

    if name in commands.QUANTITIES:
        return quantities.expansion(name, parser.stream, parser.language)
    parser.stream.option()
    return chemistry.expansion("".join(parser.stream.argument()))
