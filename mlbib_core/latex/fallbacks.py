"""Definitions for commands that mlbib writes, where the document may lack their packages."""

from __future__ import annotations

import re
from collections.abc import Container

# In an address, 37 and 35 (% and #) must be plain characters.
_STAND_INS = {
    "url": r"\providecommand{\url}{\begingroup\catcode37=12\catcode35=12\relax\urltext}"
    r"\providecommand{\urltext}[1]{\texttt{\detokenize{#1}}\endgroup}",
    "href": r"\providecommand{\href}{\begingroup\catcode37=12\catcode35=12\relax\hreftext}"
    r"\providecommand{\hreftext}[1]{\endgroup}",
    "noopsort": r"\providecommand{\noopsort}[1]{}",
    "textquotedbl": r"\ProvideTextCommandDefault{\textquotedbl}{''}",
}
_USE = re.compile(rf"\\({'|'.join(_STAND_INS)}) ?\{{")


def commands_in(source: str) -> set[str]:
    """Those that have a stand-in."""
    return set(_USE.findall(source))


def stand_ins(commands: Container[str]) -> list[str]:
    return [line for command, line in _STAND_INS.items() if command in commands]
