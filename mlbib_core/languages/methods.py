"""Multilingual methods: the ways in which TeX's formats and packages switch to a language."""

from __future__ import annotations

from collections.abc import Iterable

from mlbib_core.base.records import NamedTuple

MARKERS = ("babel", "polyglossia", "frenchle", "german", "ngerman", "polski", "context")


class Method(NamedTuple):
    """The TeX that opens and closes a fragment in one language, under the package that `marker` names."""

    marker: str
    name: str  # of the language under that marker
    opening: str
    closing: str
    options: str = ""  # polyglossia's, such as `variant=british`


# Names of one package or one definition file, which reach that marker alone.
NARROW_NAMES = {
    "frenchb": "babel", "germanb": "babel", "ngermanb": "babel", "russianb": "babel", "ukraineb": "babel",
    "frenchle": "frenchle", "polski": "polski",
}  # fmt: skip

# What a package for one language does with all the others.
DEFAULT_METHODS = {
    "frenchle": Method("frenchle", "english", "{\\english ", "}"),
    "german": Method("german", "english", "{\\selectlanguage{english}", "}"),
    "ngerman": Method("ngerman", "english", "{\\selectlanguage{english}", "}"),
    "polski": Method("polski", "english", "{\\selecthyphenation{english}", "}"),
}


def babel_methods(names: Iterable[str]) -> list[Method]:
    return [
        Method("babel", name, f"\\foreignlanguage{{{name}}}{{", "}")
        for name in names
        if NARROW_NAMES.get(name, "babel") == "babel"
    ]


def polyglossia_method(language: str) -> Method:
    """The method for a polyglossia name, which may have options: `english[variant=british]`."""
    name, bracket, options = language.partition("[")
    return Method("polyglossia", name, f"\\text{name}{bracket}{options}{{", "}", options.removesuffix("]"))


def context_method(code: str) -> Method:
    return Method("context", code, f"{{\\language[{code}]", "}")


def reached_by(names: tuple[str, ...], methods: Iterable[Method]) -> tuple[Method, ...]:
    """The methods that an identifier reaches, given the names that it stands for. Those so named come first."""
    markers = {NARROW_NAMES.get(name) for name in names}
    reached = [method for method in methods if not markers or None in markers or method.marker in markers]
    return tuple(sorted(reached, key=lambda method: method.name not in names[:1]))
