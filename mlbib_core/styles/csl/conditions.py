"""The tests of <if> and <else-if>."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from mlbib_core.styles.csl.context import OF_THE_DOCUMENT, Context
from mlbib_core.styles.csl.numbers import is_numeric
from mlbib_core.styles.csl.source import StyleElement
from mlbib_core.styles.csl.tokens import characters
from mlbib_core.styles.csl.usage import VARIABLE_TESTS, Shape

Test: TypeAlias = Callable[[Context], bool]


class Condition:
    """The tests of one branch. That of <else> has none, and holds."""

    def __init__(self, branch: StyleElement) -> None:
        match = branch.get("match") or "all"
        self._wants_all = match in ("all", "nand")
        self._negated = match in ("none", "nand")
        # Each test has what a shape must hold one of, and what is then left to ask.
        self._tests: list[tuple[frozenset[str] | None, Test | None]] = []
        for attribute, values in branch.attributes.items():
            if attribute == "type":  # a work has one type, so styles that list several mean any of them
                self._tests.append((frozenset(f"type:{name}" for name in values.split()), None))
            for value in values.split() if attribute in _TESTS else ():
                is_own = attribute in VARIABLE_TESTS and value not in OF_THE_DOCUMENT
                test = None if is_own and attribute == "variable" else _TESTS[attribute](value)
                self._tests.append((frozenset((value,)) if is_own else None, test))

    def for_shape(self, shape: Shape) -> Test | bool:
        """The answer, if the shape decides it; otherwise the test that does."""
        wants_all, negated = self._wants_all, self._negated
        undecided: list[Test] = []
        for needed, test in self._tests:
            is_possible = needed is None or not needed.isdisjoint(shape)
            if is_possible and test:
                undecided.append(test)
            elif is_possible != wants_all:
                return wants_all == negated
        if not undecided:
            return wants_all != negated
        if len(undecided) == 1 and not negated:
            return undecided[0]

        def holds(context: Context) -> bool:
            for each in undecided:
                if each(context) != wants_all:
                    return wants_all == negated
            return wants_all != negated

        return holds


def _variable(name: str) -> Test:
    return lambda context: bool(context.text(name))


def _numeric(name: str) -> Test:
    return lambda context: is_numeric(characters(context.text(name)))


def _uncertain(name: str) -> Test:
    return lambda context: (date := context.item.date(name)) is not None and (date.circa or date.uncertain)


def _locator(label: str) -> Test:
    return lambda context: bool(context.cite.source.locator) and context.cite.label == label


def _position(position: str) -> Test:
    return lambda context: position in context.cite.positions


def _disambiguate(value: str) -> Test:
    def test(context: Context) -> bool:
        # A cite gains one such detail at a time; a reference shows all that its cites may have.
        context.conditions_tested += 1
        needed = context.conditions_tested if context.cite.positions else 1
        return (context.state.conditions >= needed) == (value == "true")

    return test


def _locale(tag: str) -> Test:
    """CSL-M's test of the work's language."""
    return lambda context: tag.partition("-")[0] == context.state.work.language.base


_TESTS: dict[str, Callable[[str], Test]] = {
    "variable": _variable,
    "is-numeric": _numeric,
    "is-uncertain-date": _uncertain,
    "locator": _locator,
    "position": _position,
    "disambiguate": _disambiguate,
    "locale": _locale,
}
