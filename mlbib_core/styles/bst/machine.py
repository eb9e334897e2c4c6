"""Runs a `.bst` program on pybtex's interpreter: with reduced entries in place of its reader, and within limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from pybtex.bibtex import interpreter as pybtex

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError, did_you_mean
from mlbib_core.formats.bibtex.plain.entry import PlainEntry
from mlbib_core.styles.bst import functions
from mlbib_core.styles.bst.program import Command, Program, Word
from mlbib_core.styles.bst.sorting import Collator
from mlbib_core.styles.protocol import Job

# What one function may take for one entry. Real styles take some thousands, and some tens for each character.
_STEPS = 1_000_000
_STEPS_PER_CHARACTER = 300


class _Function(functions.Runnable):
    """A function whose steps are counted."""

    def __init__(self, body: list[Any], line: int) -> None:
        self._steps = [element.execute for element in body]
        self._cost = len(body) + 1
        self._line = line

    def execute(self, machine: Machine) -> None:
        machine.steps_left -= self._cost
        if machine.steps_left < 0:
            raise machine.endless(self._line)
        for step in self._steps:
            step(machine)


class _Literal:
    def __init__(self, value: object) -> None:
        self._value = value

    def execute(self, machine: Machine) -> None:
        machine.stack.append(self._value)


class _Field(functions.Runnable):
    def __init__(self, name: str) -> None:
        self._name = name

    def execute(self, machine: Machine) -> None:
        machine.stack.append(
            machine.entry.fields.get(self._name, functions.MISSING) if machine.entry else functions.MISSING
        )


class Machine(pybtex.Interpreter):  # type: ignore[misc]
    """One run. Like BibTeX it goes on after a fault on the stack, since many published styles have one."""

    def __init__(self, program: Program, entries: Sequence[PlainEntry], job: Job) -> None:
        super().__init__(bib_format=None, bib_encoding=None)
        self.vars: dict[str, Any] = {
            **functions.BUILT_IN,
            "global.max$": pybtex.Integer(200_000),
            "entry.max$": pybtex.Integer(functions.ENTRY_MAX),
            "sort.key$": pybtex.EntryString(self, "sort.key$"),
            "crossref": _Field("crossref"),
        }
        self.functions = program.declared("function")
        self.job = job
        self.entry: PlainEntry | None = None
        self.current_entry_vars: dict[str, Any] = {}
        self.steps_left = 0
        self.messages: list[Diagnostic] = []
        self._path = program.path
        self._program = program
        self._entries = entries
        self._order: list[PlainEntry] = []  # empty until READ

    def written(self) -> str:
        """Run the program, and give what it writes. Lines are not wrapped."""
        for command in self._program.commands:
            self._obey(command)
        return self._output()

    def call(self, name: str, entry: PlainEntry) -> str:
        """What one function writes for an entry, and then the strings that it leaves on the stack."""
        function = self._named(Word(name.lower(), 0))
        self.stack.clear()
        self._run(function, entry)
        return self._output() + "".join(str(value) for value in self.stack if isinstance(value, (str, int)))

    def newline(self) -> None:
        line = "".join(self.output_buffer)
        if not line.isspace():
            self.output_lines.append(line.rstrip(" \t") + "\n")
        self.output_buffer.clear()

    def warn(self, message: str) -> None:
        where, key = (self.entry.work.location, self.entry.key) if self.entry else (Location(self._path), "")
        self.messages.append(Diagnostic("style-warning", message, where, key))

    def fault(self, message: str, line: int) -> None:
        where = Location(self._path, line)
        if all(earlier.location != where for earlier in self.messages[-100:]):
            self.messages.append(Diagnostic("bst-fault", message, where, self.entry.key if self.entry else "", "error"))

    def stop(self, code: str, message: str, line: int) -> MlbibError:
        return MlbibError(code, message, Location(self._path, line), self.entry.key if self.entry else "")

    def endless(self, line: int) -> MlbibError:
        return self.stop("limit", "the style goes beyond the limit of steps for one entry; a loop seems endless", line)

    def _output(self) -> str:
        written = "".join((*self.output_lines, *self.output_buffer))
        self.output_lines.clear()
        self.output_buffer.clear()
        return written

    def _obey(self, command: Command) -> None:
        name, arguments, line = command
        if name == "entry":
            self._declare(arguments[0], _Field)
            self._declare(arguments[1], lambda name: pybtex.EntryInteger(self, name))
            self._declare(arguments[2], lambda name: pybtex.EntryString(self, name))
        elif name in ("integers", "strings"):
            self._declare(arguments[0], lambda _: pybtex.Integer() if name == "integers" else pybtex.String())
        elif name == "function":
            function = self._compiled(arguments[1], arguments[0][0].line)
            self._declare(arguments[0], lambda _: function)
        elif name == "read":
            self._order = list(self._entries)
        elif name == "sort":
            self._sort()
        elif name != "macro":
            function = self._named(arguments[0][0])
            for entry in (None,) if name == "execute" else self._order[:: -1 if name == "reverse" else 1]:
                self._run(function, entry)
                if self.stack:
                    self.fault(
                        f"{arguments[0][0].name} leaves {functions.described(self.stack[-1])} on the stack", line
                    )
                    self.stack.clear()

    def _declare(self, words: Iterable[Word], make: Callable[[str], object]) -> None:
        for word in words:
            if word.name not in self.vars:
                self.vars[word.name] = make(word.name)
            else:
                self.fault(f"'{word.name}' is defined already, and the first definition stands", word.line)

    def _named(self, word: Word) -> Any:
        if word.name not in self.vars:
            message = f"'{word.name[:80]}' is not defined{' yet' * bool(word.line)}{did_you_mean(word.name, self.vars)}"
            raise self.stop("bst-syntax", message, word.line)
        found = self.vars[word.name]
        return found.at(word) if isinstance(found, functions.BuiltIn) else found

    def _compiled(self, body: list[Any], line: int) -> _Function:
        """Names are looked up once, as in BibTeX, so no function can call itself."""
        elements = []
        for element in body:
            if isinstance(element, Word):
                line = element.line
                elements.append(_Literal(self._named(element)) if element.quoted else self._named(element))
            else:
                elements.append(_Literal(self._compiled(element, line) if isinstance(element, list) else element))
        return _Function(elements, line)

    def _run(self, function: Any, entry: PlainEntry | None) -> None:
        self.entry = entry
        self.current_entry_vars = self.entry_vars[entry.key] if entry else {}
        size = (
            sum(map(len, entry.fields.values()))
            if entry
            else len(self._entries) + sum(map(len, self.job.catalog.library.preambles))
        )
        self.steps_left = _STEPS + _STEPS_PER_CHARACTER * min(size, 100_000)
        try:
            function.execute(self)
        except RecursionError:
            raise self.stop("limit", f"a call of the style's functions {limits.TOO_DEEP}", 0) from None

    def _sort(self) -> None:
        keys = {entry.key: self.entry_vars[entry.key].get("sort.key$", "") for entry in self._entries}
        collator = Collator(self.job, keys.values(), self._entries)
        # Equal keys keep the order of citation, whatever an earlier SORT did.
        if self._order:
            self._order = sorted(self._entries, key=lambda entry: collator.key(keys[entry.key], entry))
