"""Checks a style before it is compiled, so that a fault has a line and running needs no guards."""

from __future__ import annotations

import re
from typing import NamedTuple

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.styles.csl.source import StyleElement

_RENDERING = ("text", "date", "number", "names", "label", "group", "choose")
_CHILDREN: dict[str, tuple[str, ...]] = {
    "style": ("info", "locale", "macro", "citation", "bibliography"),
    "locale": ("info", "terms", "date", "style-options"),
    "terms": ("term",),
    "term": ("single", "multiple"),
    "citation": ("sort", "layout"),
    "bibliography": ("sort", "layout"),
    "sort": ("key",),
    "choose": ("if", "else-if", "else"),
    "date": ("date-part",),
    "names": ("name", "et-al", "label", "substitute", "institution"),
    "name": ("name-part",),
    **dict.fromkeys(("layout", "macro", "group", "if", "else-if", "else", "substitute"), _RENDERING),
}
_UNREAD = ("info", "institution")

# An element must have one of these attributes.
_REQUIRED = {
    "text": ("variable", "macro", "term", "value"),
    "key": ("variable", "macro"),
    **dict.fromkeys(("macro", "term", "date-part", "name-part"), ("name",)),
    **dict.fromkeys(("number", "names"), ("variable",)),
}

_PRECEDES = "contextual after-inverted-name always never"
_TERM_FORMS = "long short verb verb-short symbol"
_FLAGS = """quotes strip-periods initialize initialize-with-hyphen et-al-use-last names-use-last hanging-indent
    disambiguate-add-names disambiguate-add-givenname disambiguate-add-year-suffix punctuation-in-quote
    limit-day-ordinals-to-day-1"""
_VALUES = {
    "and": "text symbol",
    "class": "in-text note",
    "collapse": "citation-number year year-suffix year-suffix-ranged",
    "date form": "text numeric",
    "date-part form": "long short numeric numeric-leading-zeros ordinal",
    "date-part name": "year month day",
    "date-parts": "year year-month year-month-day",
    "delimiter-precedes-et-al": _PRECEDES,
    "delimiter-precedes-last": _PRECEDES,
    "demote-non-dropping-particle": "never sort-only display-and-sort",
    "display": "block left-margin right-inline indent",
    "font-style": "normal italic oblique",
    "font-variant": "normal small-caps",
    "font-weight": "normal bold light",
    "givenname-disambiguation-rule": (
        "by-cite all-names all-names-with-initials primary-name primary-name-with-initials"
    ),
    "if match": "all any none nand",
    "else-if match": "all any none nand",
    "label form": _TERM_FORMS,
    "name form": "long short count",
    "name-as-sort-order": "first all",
    "name-form": "long short count",
    "name-part name": "given family",
    "number form": "numeric ordinal long-ordinal roman",
    "page-range-format": "chicago chicago-15 chicago-16 expanded minimal minimal-two",
    "second-field-align": "flush margin",
    "sort": "ascending descending",
    "subsequent-author-substitute-rule": "complete-all complete-each partial-each partial-first",
    "text form": _TERM_FORMS,
    "text-case": "lowercase uppercase capitalize-first capitalize-all sentence title",
    "text-decoration": "none underline",
    "vertical-align": "baseline sup sub",
    **dict.fromkeys(_FLAGS.split(), "true false"),
}
_CHOICES = {attribute: values.split() for attribute, values in _VALUES.items()}
_COUNTS = frozenset({
    "et-al-min", "et-al-use-first", "et-al-subsequent-min", "et-al-subsequent-use-first", "names-min",
    "names-use-first", "near-note-distance", "line-spacing", "entry-spacing",
})  # fmt: skip
_MOST_STEPS = 100_000


def validate(style: StyleElement) -> None:
    """Raises the first fault. It also strips the space that XML Schema allows around keywords and numbers."""
    _check(style)
    if style.find("citation") is None:
        raise style.fault("the style has no <citation>")
    macros = _MacroSizes(style)
    for element in style.children:
        if element.name in ("citation", "bibliography") and element.find("layout") is None:
            raise element.fault(f"<{element.name}> has no <layout>")
        macros.measure(element)


def _check(element: StyleElement, parent: str = "") -> None:
    name = element.name
    for attribute, value in element.attributes.items():
        if choices := _CHOICES.get(attribute) or _CHOICES.get(f"{name} {attribute}"):
            value = element.attributes[attribute] = value.strip()
            if value and value not in choices:
                hint = did_you_mean(value, choices)
                raise element.fault(f"{attribute} on <{name}> takes one of {', '.join(choices)}, not '{value}'{hint}")
        elif attribute in _COUNTS and not re.fullmatch(r"\s*[0-9]{1,9}\s*", value):
            raise element.fault(f"{attribute} on <{name}> takes a whole number, not '{value}'")
    required = _REQUIRED.get(name)
    if (name == "label" and parent != "names") or (name == "date" and parent != "locale"):
        required = ("variable",)
    if required and element.attributes.keys().isdisjoint(required):
        raise element.fault(f"<{name}> needs the attribute {' or '.join(required)}")
    allowed = _CHILDREN.get(name, ())
    for child in element.children:
        if child.name not in allowed:
            raise child.fault(f"<{child.name}> cannot stand in <{name}>{did_you_mean(child.name, allowed)}")
        if child.name not in _UNREAD:
            _check(child, name)


class _ExpandedSize(NamedTuple):
    """Of an element with its macros expanded."""

    steps: int  # the most elements that one run of it can visit
    depth: int
    macro_depth: int


class _MacroSizes:
    def __init__(self, style: StyleElement) -> None:
        self._defined = {macro.get("name"): macro for macro in style.find_all("macro")}
        self._sizes: dict[str, _ExpandedSize] = {}
        self._calls: list[str] = []

    def measure(self, element: StyleElement, depth: int = 0) -> _ExpandedSize:
        if depth > limits.NESTING:
            raise element.fault(f"with its macros, <{element.name}> {limits.TOO_DEEP}", "limit")
        if element.name in ("text", "key") and "macro" in element.attributes:
            size = self._called(element, depth)
        elif not element.children or element.name in ("info", "locale"):
            return _ExpandedSize(1, 0, 0)
        else:
            steps, depths, macro_depths = zip(
                *[self.measure(child, depth + 1) for child in element.children], strict=True
            )
            size = _ExpandedSize(
                1 + (max(steps) if element.name == "choose" else sum(steps)), 1 + max(depths), max(macro_depths)
            )
        if depth + size.depth > limits.NESTING:
            raise element.fault(f"with its macros, <{element.name}> {limits.TOO_DEEP}", "limit")
        if size.macro_depth > limits.EXPANSION_DEPTH:
            raise element.fault(f"<{element.name}> {limits.TOO_MANY_EXPANSIONS}", "limit")
        if size.steps > _MOST_STEPS:
            raise element.fault(f"<{element.name}> expands beyond the limit of {_MOST_STEPS:,} elements", "limit")
        return size

    def _called(self, caller: StyleElement, depth: int) -> _ExpandedSize:
        name = caller.get("macro")
        if name not in self._defined:
            raise caller.fault(f"there is no macro '{name}'{did_you_mean(name, self._defined)}")
        if name in self._calls:
            raise caller.fault(f"a macro calls itself: {' → '.join([*self._calls[self._calls.index(name) :], name])}")
        if name not in self._sizes:
            self._calls.append(name)
            size = self.measure(self._defined[name], depth)
            self._sizes[self._calls.pop()] = size._replace(macro_depth=size.macro_depth + 1)
        return self._sizes[name]
