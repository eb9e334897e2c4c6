"""Fallback definitions of the commands that mlbib writes, for documents that lack their packages."""

from __future__ import annotations

from collections.abc import Container

from mlbib_core.base.patterns import lazy_pattern

# In an address, 37 and 35 (% and #) must be plain characters.
_DEFINITIONS = {
    "url": r"\providecommand{\url}{\begingroup\catcode37=12\catcode35=12\relax\urltext}"
    r"\providecommand{\urltext}[1]{\texttt{\detokenize{#1}}\endgroup}",
    "href": r"\providecommand{\href}{\begingroup\catcode37=12\catcode35=12\relax\hreftext}"
    r"\providecommand{\hreftext}[1]{\endgroup}",
    "noopsort": r"\providecommand{\noopsort}[1]{}",
    "textquotedbl": r"\ProvideTextCommandDefault{\textquotedbl}{''}",
}
_USE = lazy_pattern(rf"\\({'|'.join(_DEFINITIONS)}) ?\{{")


def fallback_commands(source: str) -> set[str]:
    """The commands in the text for which a fallback definition exists."""
    return set(_USE.findall(source))


def fallback_definitions(commands: Container[str]) -> list[str]:
    """The lines that define those commands, unless the document has."""
    return [line for command, line in _DEFINITIONS.items() if command in commands]
