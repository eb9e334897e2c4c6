"""The tests of <if> and <else-if>."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from mlbib_core.formats.csl.values import DATE_VARIABLES, NAME_VARIABLES
from mlbib_core.styles.csl.context import OF_THE_DOCUMENT, Context
from mlbib_core.styles.csl.numbers import is_numeric
from mlbib_core.styles.csl.source import Element
from mlbib_core.styles.csl.tokens import characters

Test: TypeAlias = Callable[[Context], bool]


def compile_condition(branch: Element) -> Test:
    match = branch.get("match") or "all"
    wants_all = match in ("all", "nand")
    negated = match in ("none", "nand")
    tests: list[Test] = []
    for attribute, values in branch.attributes.items():
        if attribute == "type":  # a work has one type, so styles that list several mean any of them
            tests.append(_type(*values.split()))
        elif attribute in _TESTS:
            tests += map(_TESTS[attribute], values.split())
    if len(tests) == 1 and not negated:
        return tests[0]

    def test(context: Context) -> bool:
        for each in tests:
            if each(context) != wants_all:
                return wants_all == negated
        return wants_all != negated

    return test


def _type(*names: str) -> Test:
    types = frozenset(names)
    return lambda context: context.item.type in types


def _variable(name: str) -> Test:
    if name in NAME_VARIABLES:
        return lambda context: context.item.names(name) is not None
    if name in DATE_VARIABLES:
        return lambda context: context.item.date(name) is not None
    if name in OF_THE_DOCUMENT:
        return lambda context: bool(context.text(name))
    return lambda context: bool(context.item.text(name))


def _numeric(name: str) -> Test:
    return lambda context: is_numeric(characters(context.text(name)))


def _uncertain(name: str) -> Test:
    return lambda context: (date := context.item.date(name)) is not None and date.circa


def _locator(label: str) -> Test:
    return lambda context: bool(context.cite.source.locator) and context.cite.label == label


def _position(position: str) -> Test:
    return lambda context: position in context.cite.positions


def _disambiguate(value: str) -> Test:
    def test(context: Context) -> bool:
        # A cite gains one such detail at a time; a reference shows all that its cites may have.
        context.conditions_tested += 1
        needed = context.conditions_tested if context.cite.positions else 1
        return (context.record.conditions >= needed) == (value == "true")

    return test


def _locale(tag: str) -> Test:
    """CSL-M's test of the work's language."""
    return lambda context: tag.partition("-")[0] == context.record.work.language.base


_TESTS: dict[str, Callable[[str], Test]] = {
    "type": _type,
    "variable": _variable,
    "is-numeric": _numeric,
    "is-uncertain-date": _uncertain,
    "locator": _locator,
    "position": _position,
    "disambiguate": _disambiguate,
    "locale": _locale,
}
