"""Messages about the input. They are results: only a front end prints them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Literal

from mlbib_core.base.records import NamedTuple

Severity = Literal["error", "warning", "info"]


class Location(NamedTuple):
    """A place in a file; line 0 means the file as a whole."""

    file: str = ""
    line: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


NOWHERE = Location()


class Diagnostic(NamedTuple):
    """One finding, which prints as `file:line: warning: key: what is wrong [code]`."""

    code: str
    message: str
    location: Location = NOWHERE
    key: str = ""
    severity: Severity = "warning"
    suggestion: str = ""  # of a file or style that was not found, the nearest name; the message has it too

    def __str__(self) -> str:
        parts = (str(self.location) or "mlbib", self.severity, self.key, f"{self.message} [{self.code}]")
        return ": ".join(part for part in parts if part)


class MlbibError(Exception):
    """A fault that stops the run, such as a missing file or a wrong option. It prints as one line."""

    def __init__(
        self, code: str, message: str, location: Location = NOWHERE, key: str = "", suggestion: str = ""
    ) -> None:
        super().__init__(code, message, location, key, suggestion)
        message = " ".join(message.split()) + _offer(suggestion)
        self.diagnostic = Diagnostic(code, message, location, key, "error", suggestion)

    def __str__(self) -> str:
        return str(self.diagnostic)


class Report:
    """Collects the diagnostics of one run, in order and without repeats."""

    def __init__(self) -> None:
        self._found: dict[object, Diagnostic] = {}

    def add(self, diagnostic: Diagnostic, *, once: str = "") -> None:
        """Keep a diagnostic. Of those with the same code and `once` subject, only the first is kept."""
        self._found.setdefault((diagnostic.code, once) if once else diagnostic, diagnostic)

    def warn(self, code: str, message: str, location: Location = NOWHERE, key: str = "", *, once: str = "") -> None:
        self.add(Diagnostic(code, message, location, key), once=once)

    def extend(self, diagnostics: Iterable[Diagnostic]) -> None:
        for diagnostic in diagnostics:
            self.add(diagnostic)

    @contextmanager
    def muted(self) -> Iterator[None]:
        """Forget what is reported inside."""
        found = dict(self._found)
        try:
            yield
        finally:
            self._found = found

    def __iter__(self) -> Iterator[Diagnostic]:
        return iter(self._found.values())


def nearest(word: str, choices: Iterable[str]) -> str:
    """The choice that is most like a word, or nothing if none is near."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    found = get_close_matches(word.casefold()[:100], by_folded, n=1)
    return by_folded[found[0]] if found else ""


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """The tail of a message that suggests the nearest choice, or nothing if none is near."""
    return _offer(nearest(word, choices))


def _offer(suggestion: str) -> str:
    return f"; did you mean '{suggestion}'?" if suggestion else ""
