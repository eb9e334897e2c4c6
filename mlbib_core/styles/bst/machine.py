"""The state that the built-in functions of a `.bst` program work on: stack, variables, entry, output and messages."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pybtex.bibtex import interpreter as pybtex

from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError
from mlbib_core.formats.bibtex.spelling.entry import PlainEntry
from mlbib_core.styles.bst.program import BstProgram
from mlbib_core.styles.bst.traced import joined
from mlbib_core.styles.protocol import Job


class Machine(pybtex.Interpreter):  # type: ignore[misc]
    """One run's state. Like BibTeX it goes on after a fault on the stack, since many published styles have one."""

    def __init__(self, program: BstProgram, job: Job) -> None:
        super().__init__(bib_format=None, bib_encoding=None)
        self.program = program
        self.functions = program.declared("function")
        self.job = job
        self.entry: PlainEntry | None = None
        self.fields: Mapping[str, str] = {}  # the entry's, traced
        self.current_entry_vars: dict[str, Any] = {}
        self.steps_left = 0
        self.messages: list[Diagnostic] = []

    def newline(self) -> None:
        line = joined(self.output_buffer)
        if not line.isspace():
            self.output_lines.append(line[: len(line.rstrip(" \t"))] + "\n")
        self.output_buffer.clear()

    def take_output(self) -> str:
        """What has been written since the last call. Lines are not wrapped."""
        written = joined((*self.output_lines, *self.output_buffer))
        self.output_lines.clear()
        self.output_buffer.clear()
        return written

    def warn(self, message: str) -> None:
        where = self.entry.work.location if self.entry else Location(self.program.path)
        self.messages.append(Diagnostic("style-warning", str(message), where, self._key))

    def fault(self, message: str, line: int) -> None:
        """Report an error that the run survives, once for a line."""
        where = Location(self.program.path, line)
        if all(earlier.location != where for earlier in self.messages[-100:]):
            self.messages.append(Diagnostic("bst-fault", message, where, self._key, "error"))

    def fatal(self, code: str, message: str, line: int) -> MlbibError:
        return MlbibError(code, message, Location(self.program.path, line), self._key)

    def endless(self, line: int) -> MlbibError:
        return self.fatal("limit", "the style goes beyond the limit of steps for one entry; a loop seems endless", line)

    @property
    def _key(self) -> str:
        return self.entry.key if self.entry else ""
