"""Compiles the functions of a `.bst` program and obeys its commands, within limits."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from pybtex.bibtex import interpreter as pybtex

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.styles.bst import functions
from mlbib_core.styles.bst.functions import Runnable
from mlbib_core.styles.bst.machine import Machine
from mlbib_core.styles.bst.program import UNCLOSED_STRING, BstCommand, BstProgram, Identifier
from mlbib_core.styles.bst.sorting import SortKeyCollator
from mlbib_core.styles.bst.traced import KEPT_CASE, joined, traced
from mlbib_core.styles.protocol import Job

# What one function may take for one entry. Real styles take some thousands, and some tens for each character.
_STEPS = 1_000_000
_STEPS_PER_CHARACTER = 300
_NOTHING = Runnable(lambda _: None)


def _function(body: list[Any], line: int) -> Runnable:
    """A function whose steps are counted."""
    steps, cost = [element.execute for element in body], len(body) + 1

    def execute(machine: Machine) -> None:
        machine.steps_left -= cost
        if machine.steps_left < 0:
            raise machine.endless(line)
        for step in steps:
            step(machine)

    return Runnable(execute)


def _literal(value: object) -> Runnable:
    return Runnable(lambda machine: machine.stack.append(value))


def _field(name: str) -> Runnable:
    return Runnable(lambda machine: machine.stack.append(machine.fields.get(name, functions.MISSING)))


class Interpreter(Machine):
    """Runs a program on plain entries. A `tolerant` run skips an undefined name or unclosed string, as BibTeX does."""

    def __init__(self, program: BstProgram, entries: Sequence[PlainEntry], job: Job, *, tolerant: bool = False) -> None:
        super().__init__(program, job)
        self._tolerant = tolerant
        self.vars: dict[str, Any] = {
            **functions.BUILT_IN,
            "global.max$": pybtex.Integer(200_000),
            "entry.max$": pybtex.Integer(functions.ENTRY_MAX),
            "sort.key$": pybtex.EntryString(self, "sort.key$"),
            "crossref": _field("crossref"),
        }
        self._entries = entries
        self._order: list[PlainEntry] = []  # empty until READ

    def written(self) -> str:
        """BstRun the program, and give what it writes."""
        for line in self.program.unclosed_strings:
            self._syntax_fault(UNCLOSED_STRING, line)
        listing = [command for command in self.program.commands if command.name == "iterate"][-1:]
        for command in self.program.commands:
            # The user's order holds only for the pass that writes: labels depend on the style's own.
            if self.job.options.sort and command in listing:
                self._order.sort(key=lambda entry: self.job.ranks.get(entry.key, ()))
            self._obey(command)
        return self.take_output()

    def call(self, name: str, entry: PlainEntry) -> str:
        """What one function writes for an entry, and then the strings that it leaves on the stack."""
        function = self._named(Identifier(name.lower(), 0))
        self.stack.clear()
        self._run(function, entry)
        return self.take_output() + joined(
            value if isinstance(value, str) else str(value) for value in self.stack if isinstance(value, (str, int))
        )

    def _obey(self, command: BstCommand) -> None:
        name, arguments, line = command
        if name == "entry":
            self._declare(arguments[0], _field)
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

    def _declare(self, words: Iterable[Identifier], make: Callable[[str], object]) -> None:
        for word in words:
            if word.name not in self.vars:
                self.vars[word.name] = make(word.name)
            else:
                self.fault(f"'{word.name}' is defined already, and the first definition stands", word.line)

    def _named(self, word: Identifier) -> Any:
        if word.name not in self.vars:
            message = f"'{word.name[:80]}' is not defined{' yet' * bool(word.line)}{did_you_mean(word.name, self.vars)}"
            self._syntax_fault(message, word.line)
            return _NOTHING
        found = self.vars[word.name]
        return found.at(word) if isinstance(found, functions.BuiltIn) else found

    def _syntax_fault(self, message: str, line: int) -> None:
        if not self._tolerant:
            raise self.fatal("bst-syntax", message, line)
        self.fault(message, line)

    def _compiled(self, body: list[Any], line: int) -> Runnable:
        """Names are looked up once, as in BibTeX, so no function can call itself."""
        elements = []
        for element in body:
            if isinstance(element, Identifier):
                line = element.line
                named = self._named(element)
                elements.append(_literal(named) if element.quoted and named is not _NOTHING else named)
            else:
                elements.append(_literal(self._compiled(element, line) if isinstance(element, list) else element))
        return _function(elements, line)

    def _run(self, function: Any, entry: PlainEntry | None) -> None:
        self.entry = entry
        self.fields = _traced_fields(entry) if entry else {}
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
            raise self.fatal("limit", f"a call of the style's functions {limits.TOO_DEEP}", 0) from None

    def _sort(self) -> None:
        keys = {entry.key: str(self.entry_vars[entry.key].get("sort.key$", "")) for entry in self._entries}
        collator = SortKeyCollator(self.job, keys.values(), self._entries, as_bibtex=True)
        # Equal keys keep the order of citation, whatever an earlier SORT did.
        if self._order:
            self._order = sorted(self._entries, key=lambda entry: collator.key(keys[entry.key], entry))


def _traced_fields(entry: PlainEntry) -> dict[str, str]:
    """An entry's fields, of which those with languages or a letter case to keep are traced."""
    return entry.fields | {
        name: traced(text, (KEPT_CASE,) if keeps_case else ())
        for name, text in entry.texts.items()
        if (keeps_case := "title" in name and entry.fields[name] in entry.kept_titles) or text != (entry.fields[name],)
    }
