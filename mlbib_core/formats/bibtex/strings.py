"""The macros of `@string`. They expand when a field is read, so that a chain of doubling ones costs nothing."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from typing import TypeAlias

from mlbib_core.base import limits
from mlbib_core.base.records import NamedTuple
from mlbib_core.model.schema import MONTH_MACROS, MONTH_NAMES

# BibTeX leaves these to the styles, and its standard styles all define them.
PREDEFINED = dict(zip(MONTH_MACROS, MONTH_NAMES, strict=True)) | {
    "acmcs": "ACM Computing Surveys",
    "acta": "Acta Informatica",
    "cacm": "Communications of the ACM",
    "ibmjrd": "IBM Journal of Research and Development",
    "ibmsj": "IBM Systems Journal",
    "ieeese": "IEEE Transactions on Software Engineering",
    "ieeetc": "IEEE Transactions on Computers",
    "ieeetcad": "IEEE Transactions on Computer-Aided Design of Integrated Circuits",
    "ipl": "Information Processing Letters",
    "jacm": "Journal of the ACM",
    "jcss": "Journal of Computer and System Sciences",
    "scp": "Science of Computer Programming",
    "sicomp": "SIAM Journal on Computing",
    "tocs": "ACM Transactions on Computer Systems",
    "tods": "ACM Transactions on Database Systems",
    "tog": "ACM Transactions on Graphics",
    "toms": "ACM Transactions on Mathematical Software",
    "toois": "ACM Transactions on Office Information Systems",
    "toplas": "ACM Transactions on Programming Languages and Systems",
    "tcs": "Theoretical Computer Science",
}


class MacroName(NamedTuple):
    """A bare word in a value: a macro's name."""

    name: str


Concatenation: TypeAlias = "Sequence[str | MacroName]"


class ExpansionError(Exception):
    """A value went beyond a limit; the argument says which."""


class _Definition(NamedTuple):
    position: int
    value: Concatenation


class Strings:
    """Positions count through all files. As in BibTeX, a redefinition holds for what comes after it."""

    def __init__(self) -> None:
        self._definitions: dict[str, list[_Definition]] = {}
        self._expanded: dict[int, tuple[str, int, list[str]]] = {}  # by position
        self._positions: list[int] = []

    def __bool__(self) -> bool:
        return bool(self._positions)

    def defines(self, name: str, position: int) -> bool:
        return self._find(name, position, inside=False) is not None

    def count_before(self, position: int) -> int:
        """How many definitions precede a position. Where that is the same, so is every macro's text."""
        return bisect_left(self._positions, position)

    def define(self, name: str, value: Concatenation, position: int) -> None:
        self._definitions.setdefault(name.lower(), []).append(_Definition(position, value))
        self._positions.append(position)

    def expand(self, value: Concatenation, position: int, fallback: Mapping[str, str]) -> tuple[str, list[str]]:
        """The value's text, and the undefined names in it, which stand there as themselves."""
        text, _, undefined = self._expand(
            value, position, fallback, self._expanded if fallback is PREDEFINED else {}, 0
        )
        return text, undefined

    def _expand(
        self,
        value: Concatenation,
        position: int,
        fallback: Mapping[str, str],
        known: dict[int, tuple[str, int, list[str]]],
        depth: int,
    ) -> tuple[str, int, list[str]]:
        """Also gives the number of levels of macros in the value."""
        pieces = []
        undefined: dict[str, None] = {}
        length = levels = 0
        for part in value:
            if isinstance(part, str):
                piece = part
            elif definition := self._find(part.name, position, inside=depth > 0):
                if depth >= limits.EXPANSION_DEPTH:
                    raise ExpansionError(limits.TOO_MANY_EXPANSIONS)
                if definition.position not in known:
                    known[definition.position] = self._expand(
                        definition.value, definition.position, fallback, known, depth + 1
                    )
                piece, below, names = known[definition.position]
                levels = max(levels, below + 1)
                if names:
                    undefined.update(dict.fromkeys(names[:10]))
            elif (piece := fallback.get(part.name.lower(), part.name)) is part.name:
                undefined[part.name] = None
            pieces.append(piece)
            length += len(piece)
            if length > limits.VALUE_LENGTH:
                raise ExpansionError(limits.TOO_LONG)
        if depth + levels > limits.EXPANSION_DEPTH:
            raise ExpansionError(limits.TOO_MANY_EXPANSIONS)
        return "".join(pieces), levels, list(undefined)

    def _find(self, name: str, position: int, inside: bool) -> _Definition | None:
        definitions = self._definitions.get(name.lower())
        if not definitions:
            return None
        if definitions[-1].position < position:
            return definitions[-1]
        if index := bisect_left(definitions, position, key=lambda definition: definition.position):
            return definitions[index - 1]
        # An entry may use a macro that is defined later; a macro may not, or it could contain itself.
        return None if inside else definitions[0]
