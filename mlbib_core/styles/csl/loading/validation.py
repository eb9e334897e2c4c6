"""Checks a style before it is compiled, so that a fault has a line and running needs no guards."""

from __future__ import annotations

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Diagnostic, did_you_mean
from mlbib_core.styles.csl.loading.source import StyleElement

_RENDERING = ("text", "date", "number", "names", "label", "group", "choose")
_CHILDREN: dict[str, tuple[str, ...]] = {
    "style": ("info", "locale", "macro", "citation", "intext", "bibliography"),
    "locale": ("info", "terms", "date", "style-options"),
    "terms": ("term",),
    "term": ("single", "multiple"),
    "citation": ("sort", "layout"),
    "intext": ("sort", "layout"),
    "bibliography": ("sort", "layout"),
    "sort": ("key",),
    "choose": ("if", "else-if", "else"),
    "date": ("date-part",),
    "names": ("name", "et-al", "label", "substitute", "institution", "with"),
    "institution": ("institution-part",),
    "conditions": ("condition",),
    "name": ("name-part",),
    **dict.fromkeys(("layout", "macro", "group", "else", "substitute"), _RENDERING),
    **dict.fromkeys(("if", "else-if"), (*_RENDERING, "conditions")),
}

# An element must have one of these attributes.
_REQUIRED = {
    "text": ("variable", "macro", "term", "value"),
    "key": ("variable", "macro"),
    **dict.fromkeys(("macro", "term", "date-part", "name-part", "institution-part"), ("name",)),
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
    "institution-parts": "long short long-short short-long",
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
    **{f"{name} match": "all any none nand" for name in ("if", "else-if", "conditions", "condition")},
    **dict.fromkeys(_FLAGS.split(), "true false"),
}
_CHOICES = {attribute: values.split() for attribute, values in _VALUES.items()}
_COUNTS = frozenset({
    "et-al-min", "et-al-use-first", "et-al-subsequent-min", "et-al-subsequent-use-first", "names-min",
    "names-use-first", "near-note-distance", "line-spacing", "entry-spacing", "suppress-min", "suppress-max",
    "use-first", "use-last", "stop-first", "stop-last", "substitute-use-first",
})  # fmt: skip
_CHECKED = _COUNTS | {name.rpartition(" ")[2] for name in _CHOICES}
_MOST_STEPS = 100_000


# What only citeproc-js knows, by which a style shows that it is written for that processor.
_CSL_M_ELEMENTS = frozenset({"institution", "conditions", "intext", "alternative"})
_CSL_M_ATTRIBUTES = frozenset({
    "locale", "default-locale-sort", "has-day", "has-year-only", "has-to-month-or-season", "is-plural", "context",
})  # fmt: skip
_UNSUPPORTED_TESTS = frozenset({
    "court-class", "cite-form", "container-multiple", "container-subsequent", "has-subunit", "subjurisdictions",
    "page", "number", "genre",
})  # fmt: skip


class Validator:
    """Checks a style, and raises its first fault. It also strips the space that XML Schema allows around keywords.

    citeproc-js passes over most faults, so in a CSL-M style they are `warnings`, and what is faulty is taken out.
    """

    def __init__(self, style: StyleElement) -> None:
        self.warnings: list[Diagnostic] = []
        self.is_csl_m = "mlz" in style.get("version") or any(
            each.name in _CSL_M_ELEMENTS or not _CSL_M_ATTRIBUTES.isdisjoint(each.attributes) for each in style.walk()
        )
        self._macros = {macro.get("name"): macro for macro in style.find_all("macro")}
        self._check(style, "")
        if style.find("citation") is None:
            raise style.fault("the style has no <citation>")
        sizes = _MacroSizes(self._macros)
        for element in style.children:
            if element.name in ("citation", "intext", "bibliography") and element.find("layout") is None:
                raise element.fault(f"<{element.name}> has no <layout>")
            sizes.measure(element)

    def _check(self, element: StyleElement, parent: str) -> bool:
        """Whether the element can stay."""
        name, attributes = element.name, element.attributes
        for attribute in tuple(attributes):
            if attribute in _CHECKED:
                self._check_attribute(element, attribute)
        required = _REQUIRED.get(name)
        if (name == "label" and parent != "names") or (name == "date" and parent != "locale"):
            required = ("variable",)
        if required and attributes.keys().isdisjoint(required):
            return self._refuse(element, f"<{name}> needs the attribute {' or '.join(required)}")
        if name in ("text", "key") and (macro := attributes.get("macro")) is not None and macro not in self._macros:
            hint = did_you_mean(macro, self._macros)
            return self._warn(element, f"there is no macro '{macro}', so this <{name}> is passed over{hint}")
        if name in ("if", "else-if", "condition") and (tests := _UNSUPPORTED_TESTS.intersection(attributes)):
            self._warn(element, f"the test {min(tests)} is not supported, so it is never true")
            attributes["variable"] = attributes.get("variable", "") + " dummy"  # CSL-M's name for no variable
        allowed = _CHILDREN.get(name, ())
        for child in tuple(element.children) if name != "info" else ():
            if child.name not in allowed:
                self._refuse(child, f"<{child.name}> cannot stand in <{name}>", did_you_mean(child.name, allowed))
            if child.name not in allowed or not self._check(child, name):
                element.children.remove(child)
        return True

    def _check_attribute(self, element: StyleElement, attribute: str) -> None:
        name, value = element.name, element.attributes[attribute].strip()
        if choices := _CHOICES.get(attribute) or _CHOICES.get(f"{name} {attribute}"):
            element.attributes[attribute] = value
            if not value or value in choices:
                return
            message = f"{attribute} on <{name}> takes one of {', '.join(choices)}, not '{value}'"
            self._refuse(element, message, did_you_mean(value, choices))
        elif attribute in _COUNTS and not (value.isascii() and value.isdecimal() and len(value) < 10):
            self._refuse(element, f"{attribute} on <{name}> takes a whole number, not '{value}'")
        else:
            return
        del element.attributes[attribute]
        if (name, attribute) == ("date", "form"):  # such as `imperial`
            element.attributes[attribute] = "text"

    def _refuse(self, element: StyleElement, message: str, hint: str = "") -> bool:
        if not self.is_csl_m:
            raise element.fault(message + hint)
        return self._warn(element, f"{message}, so it is passed over{hint}")

    def _warn(self, element: StyleElement, message: str) -> bool:
        self.warnings.append(Diagnostic("bad-style", message, element.location))
        return False


# With macros expanded: the most elements that one run can visit, the depth of elements, and the depth of macros.
_ExpandedSize = tuple[int, int, int]


class _MacroSizes:
    """Refuses macros that call themselves, or that expand beyond the limits."""

    def __init__(self, macros: dict[str, StyleElement]) -> None:
        self._defined = macros
        self._sizes: dict[StyleElement, _ExpandedSize] = {}  # of the macros
        self._calls: list[str] = []

    def measure(self, element: StyleElement, level: int = 0) -> _ExpandedSize:
        name = element.name
        if level > limits.NESTING:
            raise element.fault(f"with its macros, <{name}> {limits.TOO_DEEP}", "limit")
        if name in ("text", "key") and "macro" in element.attributes:
            steps, depth, macro_depth = self._called(element, level)
        elif not element.children or name in ("info", "locale"):
            return 1, 0, 0
        elif element in self._sizes:
            return self._sizes[element]
        else:
            steps = depth = macro_depth = 0
            for child in element.children:
                its_steps, its_depth, its_macro_depth = self.measure(child, level + 1)
                steps = max(steps, its_steps) if name == "choose" else steps + its_steps
                depth = its_depth if its_depth > depth else depth
                macro_depth = its_macro_depth if its_macro_depth > macro_depth else macro_depth
            steps, depth = steps + 1, depth + 1
        if level + depth > limits.NESTING:
            raise element.fault(f"with its macros, <{name}> {limits.TOO_DEEP}", "limit")
        if macro_depth > limits.EXPANSION_DEPTH:
            raise element.fault(f"<{name}> {limits.TOO_MANY_EXPANSIONS}", "limit")
        if steps > _MOST_STEPS:
            raise element.fault(f"<{name}> expands beyond the limit of {_MOST_STEPS:,} elements", "limit")
        if name == "macro":
            self._sizes[element] = steps, depth, macro_depth
        return steps, depth, macro_depth

    def _called(self, caller: StyleElement, level: int) -> _ExpandedSize:
        name = caller.get("macro")
        if name in self._calls:
            raise caller.fault(f"a macro calls itself: {' → '.join([*self._calls[self._calls.index(name) :], name])}")
        self._calls.append(name)
        macro = self._defined[name]
        steps, depth, macro_depth = self._sizes.get(macro) or self.measure(macro, level)
        self._calls.pop()
        return steps, depth, macro_depth + 1
