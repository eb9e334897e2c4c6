r"""MacroTable from \newcommand, \providecommand and \def, and their expansion within the limits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache

from mlbib_core.base import limits
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Span, Text, spans
from mlbib_core.tex import commands
from mlbib_core.tex.braces import closing_index
from mlbib_core.tex.tokens import Stream, command_name, tokenize

_DEFINITION = lazy_pattern(
    r"\\(?P<how>(?:new|renew|provide|DeclareRobust)[cC]ommand)\*?\s*\{?\s*\\(?P<name>[A-Za-z]+)\s*\}?\s*"
    r"(?:\[\s*(?P<count>[0-9])\s*\]\s*(?:\[(?P<default>[^\]]{0,200})\]\s*)?)?(?=[{\\])"
    r"|\\[gex]?def\s*\\(?P<def>[A-Za-z]+)\s*(?P<parameters>(?:#[0-9]\s*){0,9})(?=\{)"
    r"|\\let\s*\\(?P<let>[A-Za-z]+)\s*=?\s*(?=\\)"
)
_PROGRAMMING = lazy_pattern(
    r"\\(?:(?:if(?!mmode|f\b)[A-Za-z]*|csname|catcode|begingroup|futurelet|spaceskip"
    r"|[gex]?def|let|setbox|(?:re)?newcommand|providecommand)(?![A-Za-z])|[A-Za-z]*@[A-Za-z])"
)
_BEFORE_DEFINITION = lazy_pattern(r"(?<=\})(?=\\providecommand|\\ProvideText)")
_GUARD = lazy_pattern(r"(?:undefined|\\relax)\W{0,6}(?:\w+\W{1,6})?\Z")
_COMMAND = lazy_pattern(r"\\(?:[A-Za-z]+|.)?")
_PARAMETER = lazy_pattern("(#[1-9#])")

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
    """The macros of a library's `definitions`, and of those that a style adds."""

    def __init__(self, definitions: Sequence[str], added: Sequence[str] = (), computed: Computed | None = None) -> None:
        self.computed = computed or {}
        self.runaways: dict[str, str] = {}  # macros that went beyond a limit once, and are not tried again
        self._own: dict[str, Macro] = {}
        # Those that pass as typed under `raw-tex`: a document may define them better, or only TeX can run them.
        self.passing = set(commands.PASSING)
        for index, text in enumerate((*definitions, *added)):
            for name, macro in _definitions(text):
                yields = macro.provided and (name in self._own or commands.is_latex(name))
                if not yields and name not in commands.FIXED:
                    self._own[name] = macro
                    passes = index < len(definitions) and (macro.provided or is_program("".join(macro.body)))
                    (self.passing.add if passes else self.passing.discard)(name)
        self.table = _conventional() | self._own
        self.may_cite = any("ite" in token for macro in self._own.values() for token in macro.body)

    def fallback(self, name: str) -> str:
        """Definitions of a command that passes as typed, and of the library's macros that it uses."""
        if name not in self.table:
            count, meaning = commands.OF_PACKAGES[name]
            return f"\\providecommand{{\\{name}}}[{count + 1}][]{{{meaning}}}"
        names = [name]
        for each in names:
            used = (command_name(token) for token in self.table[each].body if token[0] == "\\")
            names += (other for other in used if other in self._own and other not in names[:100] and not names[100:])
        return "".join(_provided(each, self.table[each]) for each in names)


def as_typed(source: str, rendering: Text, fallback: str = "") -> Span:
    """A `raw` span, with the definitions that its own command and those in its arguments may need."""
    details = "".join(span.detail for span in spans(rendering) if span.kind == "raw")
    definitions = dict.fromkeys(_BEFORE_DEFINITION.split(fallback + details))
    return Span("raw", rendering, source, "".join(definitions))


def is_program(source: str) -> bool:
    """Whether TeX source tests, defines or measures, which only TeX itself can do."""
    return _PROGRAMMING.search(source) is not None


def _provided(name: str, macro: Macro) -> str:
    count = f"[{macro.parameters}]" if macro.parameters else ""
    default = "" if macro.default is None else f"[{macro.default}]"
    return f"\\providecommand{{\\{name}}}{count}{default}{{{''.join(macro.body)}}}"


@cache
def _conventional() -> dict[str, Macro]:
    meanings = commands.CONVENTIONAL | commands.PASSING
    return {name: _macro(body, parameters) for name, (parameters, body) in meanings.items()}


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
