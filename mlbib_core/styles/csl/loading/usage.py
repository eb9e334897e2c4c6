"""Which variables and types the parts of a style use, directly or through macros."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from mlbib_core.base.records import NamedTuple
from mlbib_core.styles.csl.loading.source import StyleElement

# The variables that a work may have, and its type as `type:book`. A style is compiled for each shape, without the
# branches and the elements that cannot print for it.
Shape: TypeAlias = frozenset[str]

# The attributes of a condition whose values are variables.
VARIABLE_TESTS = (
    "variable", "is-numeric", "is-uncertain-date",
    "has-day", "has-year-only", "has-to-month-or-season", "is-plural", "is-multiple",
)  # fmt: skip


class Usage(NamedTuple):
    """`tested` is spelt as a shape is."""

    printed: frozenset[str]
    tested: frozenset[str]
    all: frozenset[str]


class StyleMacros:
    """The macros of a style that has been validated."""

    def __init__(self, style: StyleElement) -> None:
        self.elements = {macro.get("name"): macro for macro in style.find_all("macro")}
        self._usages: dict[str, Usage] = {}

    def usage_of(self, name: str) -> Usage:
        if name not in self._usages:
            self._usages[name] = self.usage(self.elements[name].children)
        return self._usages[name]

    def usage(self, elements: Iterable[StyleElement]) -> Usage:
        printed: set[str] = set()
        tested: set[str] = set()
        waiting = list(elements)
        for element in waiting:
            waiting += element.children
            attributes = element.attributes
            if "macro" in attributes and element.name in ("text", "key"):
                called = self.usage_of(attributes["macro"])
                printed |= called.printed
                tested |= called.tested
            elif element.name in ("if", "else-if", "condition"):
                for attribute, values in attributes.items():
                    if attribute in VARIABLE_TESTS:
                        tested.update(values.split())
                    elif attribute == "type":
                        tested.update(f"type:{name}" for name in values.split())
            elif "variable" in attributes:
                printed.update(attributes["variable"].split())
                if attributes.get("form") == "short":
                    printed.add(attributes["variable"] + "-short")
        return Usage(frozenset(printed), frozenset(tested), frozenset(printed | tested))
