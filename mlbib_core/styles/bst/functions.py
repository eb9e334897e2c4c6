"""The built-in functions of the `.bst` language. Each checks what it pops, so that a fault names its line."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from typing import Any, NamedTuple

from pybtex.bibtex import interpreter as pybtex

from mlbib_core.base import limits
from mlbib_core.formats.bibtex.spelling.names import split_names
from mlbib_core.styles.bst import name_format, strings
from mlbib_core.styles.bst.machine import Machine
from mlbib_core.styles.bst.program import Identifier
from mlbib_core.styles.bst.traced import Traced, recased, with_marks

ENTRY_MAX = 500
MISSING = pybtex.MissingField("")


class Runnable(NamedTuple):
    """What a name stands for, and what the stack holds beside strings and integers."""

    execute: Callable[[Machine], None]


_KINDS: dict[str, tuple[str, Any]] = {
    "s": ("a string", str), "i": ("an integer", int), "f": ("a function", (Runnable, pybtex.Variable)),
    "*": ("a value", object),
}  # fmt: skip
_LONGEST_STRING = 4 * limits.VALUE_LENGTH
_CHARACTERS_PER_STEP = 512


class _FaultError(Exception):
    """A function cannot work on what it got."""


class _EndlessError(Exception):
    """A loop has used up the steps."""


class BuiltIn(NamedTuple):
    """A built-in function and its signature."""

    pops: str  # a letter of `_KINDS` for each argument
    default: int | str | None  # what is pushed after a fault; None pushes nothing
    function: Callable[..., Any]
    needs_machine: bool = False

    def at(self, word: Identifier) -> Runnable:
        """One use of the function, whose faults name its line."""
        pops, default, function, needs_machine = self
        types, count = tuple(_KINDS[kind][1] for kind in pops), len(pops)

        def execute(machine: Machine) -> None:
            stack = machine.stack
            arguments = stack[-count:] if count else []
            if count:
                del stack[-count:]
            try:
                if len(arguments) < count or not all(map(isinstance, arguments, types)):
                    raise _FaultError(_mismatch(pops, arguments))
                result = function(machine, *arguments) if needs_machine else function(*arguments)
            except _EndlessError:
                raise machine.endless(word.line) from None
            except _FaultError as error:
                machine.fault(f"{word.name} {error}", word.line)
                result = default
            if isinstance(result, str) and len(result) > _CHARACTERS_PER_STEP:
                machine.steps_left -= len(result) // _CHARACTERS_PER_STEP
                if len(result) > _LONGEST_STRING:
                    raise machine.fatal("limit", f"a string that the style builds {limits.TOO_LONG}", word.line)
            if result is not None:
                stack.append(result)

        return Runnable(execute)


def _mismatch(pops: str, arguments: list[Any]) -> str:
    if len(arguments) < len(pops):
        return "finds too little on the stack"
    kind, value = next(
        pair for pair in zip(pops, arguments, strict=True) if not isinstance(pair[1], _KINDS[pair[0]][1])
    )
    return f"takes {_KINDS[kind][0]}, and finds {described(value)}"


def described(value: object) -> str:
    """A value of the stack, as a message names it."""
    if isinstance(value, (str, int)):
        return "a missing field" if value is MISSING else f'"{value[:40]}"' if isinstance(value, str) else f"#{value}"
    return "a function"


def _if(machine: Machine, condition: int, then: Any, otherwise: Any) -> None:
    (then if condition > 0 else otherwise).execute(machine)


def _while(machine: Machine, condition: Any, body: Any) -> None:
    while True:
        condition.execute(machine)
        if not machine.stack or not isinstance(holds := machine.stack.pop(), int):
            raise _FaultError("gets no integer from its condition")
        if holds <= 0:
            return
        body.execute(machine)
        machine.steps_left -= 1
        if machine.steps_left < 0:
            raise _EndlessError


def _assign(value: object, variable: Any) -> None:
    if not isinstance(variable, pybtex.Variable) or not isinstance(value, variable.value_type):
        raise _FaultError(f"cannot store {described(value)} there")
    if isinstance(value, str):
        value = value[:ENTRY_MAX] if isinstance(variable, pybtex.EntryString) else "" if value is MISSING else value
    variable.set(value)


def _equals(first: object, second: object) -> int:
    if isinstance(first, str) != isinstance(second, str):
        raise _FaultError(f"cannot compare {described(first)} with {described(second)}")
    return int(first == second)


def _call_type(machine: Machine) -> None:
    if machine.entry is None:
        raise _FaultError("has no entry here")
    if function := machine.vars.get(_type(machine) or "default.type"):
        function.execute(machine)


def _type(machine: Machine) -> str:
    kind = machine.entry.type if machine.entry else ""
    return kind if kind in machine.functions else ""


def _change_case(machine: Machine, string: str, mode: str) -> str:
    mode = mode.lower()
    if mode not in ("l", "t", "u"):
        raise _FaultError(f'takes "l", "t" or "u", and finds {described(mode)}')
    language = machine.entry.work.language if machine.entry else None
    if language is None or (string.isascii() and (mode != "u" or "i" not in string)):
        changed = strings.change_case(str(string), mode)
    else:
        changed = strings.change_case(str(string), mode, language.upper, language.lower)
    return recased(string, changed, may_keep=mode != "u")


def _format_name(machine: Machine, names: str, number: int, pattern: str) -> str:
    listed = split_names(str(names))
    if not 0 < number <= len(listed):
        raise _FaultError(f"finds no name #{number} in {described(names)}")
    name = listed[number - 1]
    # The name's last character has the marks of the whole name.
    end = sum(map(len, listed[: number - 1])) + len("and") * (number - 1) + len(name.rstrip())
    marks = names.marks[end - 1] if isinstance(names, Traced) and name.strip() else ()
    listed_names = machine.entry.listed_names if machine.entry else {}
    as_listed = next((listed_names[span[2:4]] for span in marks if span[2:4] in listed_names), None)
    family_first = as_listed is not None and as_listed.family_first
    if as_listed and as_listed.abbreviated and "ff" not in pattern.lower():
        name = as_listed.abbreviated
    try:
        formatted = name_format.format_name(name, str(pattern), family_first=family_first)
    except name_format.PatternError as error:
        raise _FaultError(f"takes f, v, l or j in its pattern, and finds '{error}'") from None
    if not marks:
        return formatted
    before, core, after = formatted.partition(formatted.strip(" ~,") or "\0")
    return before + with_marks(core, (marks,) * len(core)) + after


def _write(machine: Machine, string: str) -> None:
    machine.steps_left -= len(string) // 16
    machine.output(string)


def _character(code: int) -> str:
    if not 0 <= code <= sys.maxunicode or 0xD800 <= code <= 0xDFFF:
        raise _FaultError(f"finds #{code}, which is no character's code")
    return chr(code)


def _code(string: str) -> int:
    if len(string) != 1:
        raise _FaultError(f"takes one character, and finds {described(string)}")
    return ord(string)


def _wrapped(number: int) -> int:
    """BibTeX's integers have 32 bits."""
    return (number + 2**31) % 2**32 - 2**31


BUILT_IN = {
    ">": BuiltIn("ii", 0, lambda first, second: int(first > second)),
    "<": BuiltIn("ii", 0, lambda first, second: int(first < second)),
    "=": BuiltIn("**", 0, _equals),
    "+": BuiltIn("ii", 0, lambda first, second: _wrapped(first + second)),
    "-": BuiltIn("ii", 0, lambda first, second: _wrapped(first - second)),
    "*": BuiltIn("ss", "", operator.add),
    ":=": BuiltIn("*f", None, _assign),
    "add.period$": BuiltIn("s", "", strings.add_period),
    "call.type$": BuiltIn("", None, _call_type, True),
    "change.case$": BuiltIn("ss", "", _change_case, True),
    "chr.to.int$": BuiltIn("s", 0, _code),
    "cite$": BuiltIn("", "", lambda machine: machine.entry.key if machine.entry else "", True),
    "duplicate$": BuiltIn("*", None, lambda machine, value: machine.stack.extend((value, value)), True),
    "empty$": BuiltIn("s", 0, lambda string: int(not string.strip(" \t"))),
    "format.name$": BuiltIn("sis", "", _format_name, True),
    "if$": BuiltIn("iff", None, _if, True),
    "int.to.chr$": BuiltIn("i", "", _character),
    "int.to.str$": BuiltIn("i", "", str),
    "missing$": BuiltIn("s", 0, lambda string: int(string is MISSING)),
    "newline$": BuiltIn("", None, lambda machine: machine.newline(), True),
    "num.names$": BuiltIn("s", 0, lambda names: len(split_names(str(names)))),
    "pop$": BuiltIn("*", None, lambda _: None),
    "preamble$": BuiltIn("", "", lambda machine: " ".join(machine.job.catalog.library.preambles), True),
    "purify$": BuiltIn("s", "", lambda string: strings.purify(str(string))),
    "quote$": BuiltIn("", "", lambda: '"'),
    "skip$": BuiltIn("", None, lambda: None),
    # These two print to BibTeX's terminal, mostly the style's name and version.
    "stack$": BuiltIn("", None, lambda machine: machine.stack.clear(), True),
    "top$": BuiltIn("*", None, lambda _: None),
    "substring$": BuiltIn("sii", "", strings.substring),
    "swap$": BuiltIn("**", None, lambda machine, first, second: machine.stack.extend((second, first)), True),
    "text.length$": BuiltIn("s", 0, strings.text_length),
    "text.prefix$": BuiltIn("si", "", strings.text_prefix),
    "type$": BuiltIn("", "", _type, True),
    "warning$": BuiltIn("s", None, lambda machine, message: machine.warn(message), True),
    "while$": BuiltIn("ff", None, _while, True),
    "width$": BuiltIn("s", 0, strings.width),
    "write$": BuiltIn("s", None, _write, True),
}
