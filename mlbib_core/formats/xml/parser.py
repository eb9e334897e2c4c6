"""The one way in which XML is parsed: with no entities, no DTD, no other file and no network."""

from __future__ import annotations

import re
from typing import TypeAlias, cast

from lxml import etree

from mlbib_core.base import limits
from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.patterns import lazy_pattern

Element: TypeAlias = etree._Element

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

_PROLOG = lazy_pattern(r"(?:\s+|<\?.*?\?>|<!--.*?-->)*+", re.DOTALL)
_DECLARATION = lazy_pattern(r"\A(\s*)<\?xml\s.*?\?>", re.DOTALL)
_TOO_DEEP = "(" + "/*" * (limits.NESTING + 1) + ")[1]"


def parse_xml(text: str, path: str) -> Element:
    """The root of a decoded document, without its comments. A fault stops the run and names the line."""
    # The text is decoded already, so the encoding that it declares no longer holds.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    _refuse_entities(text, path)
    parser = etree.XMLParser(
        encoding="utf-8", resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True, remove_pis=True
    )
    try:
        root = etree.fromstring(text.encode("utf-8", "replace"), parser)
    except etree.XMLSyntaxError as error:
        where = Location(path, error.lineno or 0)
        cause = re.sub(r",? (?:line \d+, column \d+$|(?:use|try) XML_PARSE_HUGE.*)", "", error.msg, flags=re.DOTALL)
        if "Excessive depth" in cause:
            raise MlbibError("limit", f"the XML {limits.TOO_DEEP}", where) from None
        raise MlbibError("xml-syntax", f"this is not well-formed XML: {cause}", where) from None
    # Behind a DOCTYPE that names a DTD, the parser only warns of an entity that it does not know.
    for fault in parser.error_log:
        if fault.type_name == "WAR_UNDECLARED_ENTITY":
            message = f"{fault.message}; no DTD is read, so write the character itself"
            raise MlbibError("xml-entity", message, Location(path, fault.line))
    for element in elements_of(root.xpath(_TOO_DEEP)):
        raise MlbibError("limit", f"the XML {limits.TOO_DEEP}", Location(path, line_of(element)))
    return root


def line_of(element: Element) -> int:
    return cast(int | None, element.sourceline) or 0


def elements_of(value: object) -> list[Element]:
    """The elements in the result of an XPath expression."""
    return [node for node in value if isinstance(node, etree._Element)] if isinstance(value, list) else []


def _refuse_entities(text: str, path: str) -> None:
    """libxml2 expands entities in attributes whatever it is told, so their declarations must not reach it."""
    prolog = _PROLOG.match(text)
    if prolog and text.startswith("<!DOCTYPE", prolog.end()) and (start := text.find("<!ENTITY", prolog.end())) >= 0:
        where = Location(path, text.count("\n", 0, start) + 1)
        raise MlbibError("xml-entity", "the file declares an entity, and entities are never expanded", where)
