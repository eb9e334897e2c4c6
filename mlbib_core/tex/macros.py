r"""MacroTable from \newcommand, \providecommand and \def, and their expansion within the limits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from mlbib_core.base import limits
from mlbib_core.tex import commands
from mlbib_core.tex.braces import closing_index
from mlbib_core.tex.tokens import Stream, tokenize

_DEFINITION = re.compile(
    r"\\(?P<how>(?:new|renew|provide|DeclareRobust)[cC]ommand)\*?\s*\{?\s*\\(?P<name>[A-Za-z]+)\s*\}?\s*"
    r"(?:\[\s*(?P<count>[0-9])\s*\]\s*(?:\[(?P<default>[^\]]{0,200})\]\s*)?)?(?=[{\\])"
    r"|\\[gex]?def\s*\\(?P<def>[A-Za-z]+)\s*(?P<parameters>(?:#[0-9]\s*){0,9})(?=\{)"
    r"|\\let\s*\\(?P<let>[A-Za-z]+)\s*=?\s*(?=\\)"
)
_GUARD = re.compile(r"(?:undefined|\\relax)\W{0,6}(?:\w+\W{1,6})?\Z")
_COMMAND = re.compile(r"\\(?:[A-Za-z]+|.)?")
_PARAMETER = re.compile("(#[1-9#])")

# Commands that Python expands: the number of arguments, and a function of the language and those that gives TeX.
Computed = Mapping[str, tuple[int, Callable[..., str]]]


class Macro(NamedTuple):
    parameters: int
    default: str | None  # of the first parameter, which is then optional
    body: list[str]  # tokens; a parameter is a token of its own
    provided: bool  # it yields to a command that LaTeX has


class RunawayError(Exception):
    """A macro went beyond a limit; the argument says which."""


class MacroTable:
    def __init__(self, definitions: Sequence[str], computed: Computed) -> None:
        self.computed = computed
        self.runaways: dict[str, str] = {}  # macros that went beyond a limit once, and are not tried again
        own: dict[str, Macro] = {}
        for text in definitions:
            for name, macro in _definitions(text):
                yields = macro.provided and (name in own or commands.is_latex(name))
                if not yields and name not in commands.FIXED:
                    own[name] = macro
        self.table = _conventional() | own
        self.may_cite = any("ite" in token for macro in own.values() for token in macro.body)


@cache
def _conventional() -> dict[str, Macro]:
    return {name: _macro(body, parameters) for name, (parameters, body) in commands.CONVENTIONAL.items()}


def _macro(body: str, parameters: int, default: str | None = None, provided: bool = False) -> Macro:
    pieces = _PARAMETER.split(body)
    tokens = [token for index, piece in enumerate(pieces) for token in ([piece] if index % 2 else tokenize(piece))]
    return Macro(parameters, default, tokens, provided)


def _definitions(text: str) -> Iterator[tuple[str, Macro]]:
    position = 0
    while found := _DEFINITION.search(text, position):
        if command := _COMMAND.match(text, found.end()):
            body, position = command[0], command.end()
        elif (end := closing_index(text, found.end())) is not None:
            body, position = text[found.end() + 1 : end], end + 1
        else:
            return
        guarded = _GUARD.search(text, max(found.start() - 50, 0), found.start()) is not None
        parameters = int(found["count"] or 0) or (found["parameters"] or "").count("#")
        body = re.sub(r"\s+", " ", body)
        macro = _macro(body, parameters, found["default"], guarded or found["how"] == "providecommand")
        yield found["name"] or found["def"] or found["let"], macro


class Expander:
    """Expands macros into a stream, and counts depth and size for one value."""

    def __init__(self, macros: MacroTable) -> None:
        self._macros = macros
        self._open: list[tuple[int, str]] = []  # for each unfinished expansion: the stack's height below it, its name
        self._size = 0

    def expand(self, name: str, stream: Stream) -> None:
        """Replace a macro that was just read, and its arguments, with its body."""
        macro = self._macros.table[name]
        while self._open and self._open[-1][0] > len(stream.stack):
            self._open.pop()
        arguments = []
        if macro.default is not None:
            option = stream.option()
            arguments.append(tokenize(macro.default) if option is None else option)
        while len(arguments) < macro.parameters:
            arguments.append(stream.argument())
        # Arguments from beyond an expansion's end make the new one reach further down.
        height = len(stream.stack)
        if self._open and self._open[-1][0] > height:
            self._open = [(min(below, height), outer) for below, outer in self._open]
        self._open.append((height, name))
        fault = self._macros.runaways.get(name, "")
        if len(self._open) > limits.EXPANSION_DEPTH:
            fault = limits.TOO_MANY_EXPANSIONS
        tokens: list[str] = []
        for token in () if fault else macro.body:
            is_parameter = len(token) == 2 and token[0] == "#" and "1" <= token[1] <= str(len(arguments))
            piece = arguments[int(token[1]) - 1] if is_parameter else [token]
            tokens += piece
            self._size += sum(map(len, piece))
            if self._size > limits.VALUE_LENGTH:
                fault = f"expands to a text that {limits.TOO_LONG}"
                break
        if fault:
            below, outermost = self._open[0]
            if not self._macros.table[outermost].parameters or outermost == name:
                self._macros.runaways[outermost] = fault
            del stream.stack[below:]
            self._open = []
            raise RunawayError(f"\\{outermost} {fault}, so it is cut short")
        stream.push(tokens)
