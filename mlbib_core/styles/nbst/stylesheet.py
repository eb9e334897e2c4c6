"""Builds an XSLT document whose every element knows the line of the style that it comes from."""

from __future__ import annotations

from lxml import etree

from mlbib_core.base.diagnostics import Location
from mlbib_core.formats.xml.parser import Element

FUNCTIONS_NAMESPACE = "urn:mlbib:functions"
_XSLT = "http://www.w3.org/1999/XSL/Transform"
_LAST_LINE = 65534  # libxml2 keeps an element's line in 16 bits


class Stylesheet:
    """An XSLT document. libxslt reports a fault by an element's line, which is here an index into `locations`."""

    def __init__(self, whole: Location) -> None:
        namespaces = {"xsl": _XSLT, "f": FUNCTIONS_NAMESPACE, "exsl": "http://exslt.org/common"}
        self.root = etree.Element(f"{{{_XSLT}}}stylesheet", version="1.0", nsmap=namespaces)
        self.locations = [whole, whole]
        self._sites = {whole: 1}
        self.site = 1
        self.add(self.root, "output", method="text", encoding="utf-8")

    def stand_at(self, location: Location) -> None:
        if location not in self._sites and len(self.locations) <= _LAST_LINE:
            self._sites[location] = len(self.locations)
            self.locations.append(location)
        self.site = self._sites.get(location, 1)

    def add(self, parent: Element, instruction: str, /, **attributes: str) -> Element:
        element = etree.SubElement(parent, f"{{{_XSLT}}}{instruction}", attributes)
        element.sourceline = self.site  # type: ignore[assignment,unused-ignore]
        return element
