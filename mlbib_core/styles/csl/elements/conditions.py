"""The tests of <if> and <else-if>."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeAlias

from mlbib_core.model.date import Date
from mlbib_core.styles.csl.elements.context import OF_THE_DOCUMENT, Context
from mlbib_core.styles.csl.elements.numbers import is_numeric
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.loading.usage import VARIABLE_TESTS, Shape
from mlbib_core.styles.csl.output.tokens import characters

Test: TypeAlias = Callable[[Context], bool]


class Condition:
    """The tests of a branch, or of CSL-M's <conditions> or <condition>. <else> has none, and holds."""

    def __init__(self, branch: StyleElement) -> None:
        match = branch.get("match") or "all"
        self._wants_all = match in ("all", "nand")
        self._negated = match in ("none", "nand")
        # Each gives its answer for a shape, or the test that is left to make.
        self._parts: list[Callable[[Shape], Test | bool]] = []
        for attribute, values in branch.attributes.items():
            if attribute == "type":  # a work has one type, so styles that list several mean any of them
                self._parts.append(_needing([f"type:{name}" for name in values.split()], True))
            elif attribute in _TESTS:
                self._parts += (_part(attribute, value) for value in values.split())
        self._parts += (Condition(each).for_shape for each in branch.children if each.name.startswith("condition"))

    def for_shape(self, shape: Shape) -> Test | bool:
        """The answer, if the shape decides it; otherwise the test that does."""
        wants_all, negated = self._wants_all, self._negated
        undecided: list[Test] = []
        for part in self._parts:
            if callable(answer := part(shape)):
                undecided.append(answer)
            elif answer != wants_all:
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


def _part(attribute: str, value: str) -> Callable[[Shape], Test | bool]:
    test = _TESTS[attribute](value)
    if attribute not in VARIABLE_TESTS or value in OF_THE_DOCUMENT:
        return lambda _: test
    return _needing([value], attribute == "variable" or test)


def _needing(any_of: list[str], answer: Test | bool) -> Callable[[Shape], Test | bool]:
    needed = frozenset(any_of)
    return lambda shape: not needed.isdisjoint(shape) and answer


def _variable(name: str) -> Test:
    return lambda context: bool(context.text(name))


def _numeric(name: str) -> Test:
    return lambda context: is_numeric(characters(context.text(name)))


def _of_date(holds: Callable[[Date], object]) -> Callable[[str], Test]:
    return lambda name: lambda context: (date := context.item.date(name)) is not None and bool(holds(date))


def _has_month(date: Date) -> bool:
    return bool(date.month or date.season or date.month_text)


def _plural(name: str) -> Test:
    return lambda context: (people := context.item.names(name)) is not None and len(people.names) + people.others > 1


def _multiple(name: str) -> Test:
    return lambda context: re.search(r", | (?:and|et|und|y|[-–]) |[—&]", characters(context.text(name))) is not None


def _area(name: str) -> Test:
    return lambda context: name == ("citation" if context.cite.positions else "bibliography")


def _jurisdiction(code: str) -> Test:
    """Whether a work is of a jurisdiction such as `us:ny`, or of one inside it."""
    return lambda context: f"{characters(context.text('jurisdiction'))}:".startswith(f"{code}:")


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
    """Whether a work is in this language."""
    return lambda context: tag.partition("-")[0] == context.state.work.language.base


_TESTS: dict[str, Callable[[str], Test]] = {
    "variable": _variable,
    "is-numeric": _numeric,
    "is-uncertain-date": _of_date(lambda date: date.circa or date.uncertain),
    "locator": _locator,
    "position": _position,
    "disambiguate": _disambiguate,
    # CSL-M's
    "locale": _locale,
    "has-day": _of_date(lambda date: date.day),
    "has-to-month-or-season": _of_date(lambda date: _has_month(date) and not date.day),
    "has-year-only": _of_date(lambda date: not _has_month(date)),
    "is-plural": _plural,
    "is-multiple": _multiple,
    "context": _area,
    "jurisdiction": _jurisdiction,
    "country": _jurisdiction,
}
