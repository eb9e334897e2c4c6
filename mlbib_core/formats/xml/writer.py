"""The library as an XML tree, and the works that an XPath expression selects in it."""

from __future__ import annotations

from collections.abc import Sequence

from lxml import etree

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.formats.xml import xpath
from mlbib_core.formats.xml.export import Exporter
from mlbib_core.formats.xml.parser import Element, elements_of
from mlbib_core.model.output import OutputContext
from mlbib_core.model.work import Work


def export(works: Sequence[Work], output_context: OutputContext) -> str:
    root, _ = Exporter(output_context.library, output_context.languages).tree(works)
    _indent(root, 0)
    for entry in root:
        _indent(entry, 1)
        for field in entry:
            if len(field) and field[0].tag == "name":
                _indent(field, 2)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{etree.tostring(root, encoding="unicode")}\n'


def select(works: Sequence[Work], expression: str, output_context: OutputContext) -> list[Work]:
    """The works whose elements the expression selects, or selects something inside of."""
    root, works_by_element = Exporter(output_context.library, output_context.languages).tree(works)
    try:
        parsed = xpath.parse(expression)
        xpath.check(parsed, xpath.FUNCTIONS, variables=())
        if xpath.type_of(parsed, xpath.FUNCTIONS) != "nodes":
            raise xpath.XPathError(f"it gives a value, not entries; try /mlbiblio/*[{expression}]")
        # Paths start at <mlbiblio>, which one that names it cannot mean.
        path = "/" * expression.lstrip().startswith("mlbiblio") + expression
        chosen = root.xpath(f"({path})/ancestor-or-self::*[parent::*[not(parent::*)]]")
        whole = root.xpath(f"count(({path})[not(parent::*)]) > 0")
    except (xpath.XPathError, etree.XPathError) as error:
        raise MlbibError("bad-xpath", f"--xpath '{expression}': {error}") from None
    selected = set(elements_of(chosen))
    return [work for element, work in works_by_element.items() if whole or element in selected]


def _indent(element: Element, depth: int) -> None:
    """One child a line. Only elements that hold no text may be indented."""
    if len(element):
        element.text = "\n" + "  " * (depth + 1)
        for child in element:
            child.tail = element.text
        element[-1].tail = "\n" + "  " * depth
