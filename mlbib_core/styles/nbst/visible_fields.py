"""Which fields a style can see. The others are left out of its tree, so they cost no time and give no warnings."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from mlbib_core.formats.xml import stored, xpath
from mlbib_core.formats.xml.fields import NAME_PARTS
from mlbib_core.model.schema import MONTH_MACROS
from mlbib_core.styles.nbst.defaults import SPANS
from mlbib_core.styles.nbst.expressions import alternatives
from mlbib_core.styles.nbst.grammar import expressions_of
from mlbib_core.styles.nbst.source import StyleNode, StyleSource

_INSIDE_FIELDS = {
    *NAME_PARTS,
    *MONTH_MACROS,
    *SPANS,
    "name",
    "personname",
    "othername",
    "others",
    "firstpage",
    "lastpage",
}
# The children of these are not fields, so a wildcard below them shows none.
_NOT_ENTRIES = stored.reserved_names()[0] - {"entry"} | _INSIDE_FIELDS


class VisibleFields(NamedTuple):
    """The `names` in a style's expressions; `everything` if it also has wildcards among fields."""

    names: frozenset[str]
    everything: bool

    def includes(self, field: str) -> bool:
        return self.everything or field in self.names


def visible_fields(source: StyleSource) -> VisibleFields:
    nodes = [node for declaration in source.declarations for node in declaration.node.descendants()]
    names = frozenset(
        _name(step)
        for node in nodes
        for expression in expressions_of(node)
        for part in xpath.walk(expression)
        if isinstance(part, xpath.Path)
        for step in part.steps
    )
    wild = any(_has_wildcard(declaration.node, among_fields=True) for declaration in source.declarations)
    return VisibleFields(names, wild or "field" in names)


def _name(step: xpath.Step) -> str:
    return step.test.rpartition("::")[2]


def _may_be_entry(expression: xpath.Expression) -> bool:
    if not isinstance(expression, xpath.Path):
        return True
    return _name(expression.steps[-1]) not in _NOT_ENTRIES if expression.steps else not expression.absolute


def _has_wildcard(node: StyleNode, among_fields: bool) -> bool:
    """Whether an instruction may reach a field unnamed. `among_fields`: the context node's children may be fields."""
    if node.name == "template" and "name" not in node.attributes:
        among_fields = any(map(_may_be_entry, alternatives(node.get("match"))))
    if node.name == "apply-templates" and "select" not in node.attributes and among_fields:
        return True
    if node.name in ("value-of", "copy-of") and node.get("select").strip() == "." and among_fields:
        return True
    if "match" not in node.attributes and any(any(_wildcards(each, among_fields)) for each in expressions_of(node)):
        return True
    if node.name in ("for-each", "apply-templates"):
        inside = _may_be_entry(xpath.parse(node.get("select", "*")))
        among_fields = inside or (among_fields and node.name == "apply-templates")
    return any(_has_wildcard(child, among_fields) for child in node.content if isinstance(child, StyleNode))


def _wildcards(expression: xpath.Expression, among_fields: bool) -> Iterator[bool]:
    """For each wildcard, whether it may stand for a field."""
    if not isinstance(expression, xpath.Path):
        for operand in xpath.operands(expression):
            yield from _wildcards(operand, among_fields)
        return
    if expression.start is not None:
        for operand in (expression.start, *expression.filters):
            yield from _wildcards(operand, True)
    among_fields = not expression.absolute and (among_fields or expression.start is not None)
    above_fields = among_fields or expression.absolute or expression.steps[:1] == (xpath.Step("."),)
    for step in expression.steps:
        name = _name(step)
        if name in _INSIDE_FIELDS:  # as in `//last`, which names no field
            yield above_fields and any(not each.test or "descendant" in each.test for each in expression.steps)
        above_fields = above_fields and (name == "mlbiblio" or name not in _NOT_ENTRIES)
        if name in ("*", "node()", "text()") and not step.test.startswith(("self", "parent", "ancestor", "attribute")):
            yield among_fields or not step.test.startswith(("*", "node", "text", "child"))
        among_fields = name not in _NOT_ENTRIES and (among_fields or name != ".")
        for predicate in step.predicates:
            yield from _wildcards(predicate, among_fields)
