"""The lines that `mlbib.sty` writes into an `.aux` file, each `%mlbib NAME{…}{…}`."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.tex.braces import closing_index

FORMAT = "1"  # of these lines and of the answer


class TypedWorks(NamedTuple):
    """The arguments `[pre][post]{keys}`, as TeX."""

    pre: str
    post: str
    keys: str


class TypedCitation(NamedTuple):
    """One use of a command such as `\\cite`."""

    names: tuple[str, ...]  # the three digests by which the package finds its text
    command: str  # without the backslash, and with its star
    flags: str  # `n`: in a footnote; `s`: at its start; `e`: at a sentence's end there; `m`: it has made a footnote
    chapter: str
    footnote: int  # the number of the footnote that it stands in, or else of the latest one
    language: str  # as babel or polyglossia names it
    works: tuple[TypedWorks, ...]
    resets_positions: bool
    location: Location


@dataclass
class PackageRequest:
    """The package's options and citations, in the document's order."""

    options: dict[str, str] = field(default_factory=dict)
    citations: list[TypedCitation] = field(default_factory=list)
    location: Location = field(default_factory=Location)
    _resets_positions: bool = False

    def add(self, name: str, source: str, where: Location) -> bool:
        """Take a line's name and the rest of it. False if the line is broken."""
        arguments = _arguments(source)
        if name == "format" and arguments != [FORMAT]:
            message = "mlbib.sty is of another release; renew it with 'mlbibtex --sty', and run LaTeX again"
            raise MlbibError("aux-syntax", message, where)
        if name == "option" and len(arguments) == 2:
            self.options[arguments[0]], self.location = arguments[1] or "true", where
        elif name == "reset":
            self._resets_positions = True
        elif name == "cite" and len(arguments) > 8 and len(arguments) % 3 == 2 and arguments[6].lstrip("-").isdigit():
            command, flags, chapter, footnote, language, *rest = arguments[3:]
            works = tuple(TypedWorks(*rest[index : index + 3]) for index in range(0, len(rest), 3))
            place = (flags, chapter, int(footnote), language)
            self.citations.append(
                TypedCitation(tuple(arguments[:3]), command, *place, works, self._resets_positions, where)
            )
            self._resets_positions = False
        else:
            return name == "format"
        return True


def _arguments(source: str) -> list[str]:
    """What stands in the braces. TeX has doubled each `#`."""
    arguments, start = [], 0
    while source.startswith("{", start):
        if not (end := closing_index(source, start)):
            return []
        arguments.append(source[start + 1 : end].replace("##", "#"))
        start = end + 1
    return arguments
