"""Writes the fields that have parts as elements: names, pages and dates."""

from __future__ import annotations

from lxml import etree

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text, plain
from mlbib_core.formats.xml.markup import MarkupWriter, legal
from mlbib_core.formats.xml.parser import Element
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name
from mlbib_core.model.schema import KEY_FIELDS, VERBATIM_FIELDS

NAME_PARTS = ("first", "von", "last", "junior")
# Addresses and keys, in which TeX's special characters mean nothing.
LITERAL_FIELDS = VERBATIM_FIELDS | KEY_FIELDS

ISO_DATES = lazy_pattern(r"(?!.*--)[-\d/~?%:.+TXZ]+")  # in which `~` means circa, and is no space
_TAG = lazy_pattern(r"(?![Xx][Mm][Ll])[A-Za-z_][A-Za-z0-9_.-]*")
_PAGES = lazy_pattern(r"([A-Za-z]*[0-9]+[A-Za-z]?|[ivxlcdm]+)(?: ?[-–—]+ ?([A-Za-z]*[0-9]+[A-Za-z]?|[ivxlcdm]+))?")


def named_element(parent: Element, name: str, stand_in: str, attribute: str, reserved: frozenset[str]) -> Element:
    """A child called `name`; where XML or the format does not allow that, `<stand_in attribute="name">`."""
    if name not in reserved and _TAG.fullmatch(name):
        return etree.SubElement(parent, name)
    return etree.SubElement(parent, stand_in, {attribute: legal(name)})


def write_name(field: Element, name: Name, writer: MarkupWriter, *, collaborator: bool) -> Element:
    element = etree.SubElement(field, "name")
    if collaborator:
        element.set("collaborator", "yes")
    if name.gender:
        element.set("gender", name.gender)
    if name.sortingkey:
        element.set("sortingkey", legal(name.sortingkey))
    if name.useprefix is not None:
        element.set("useprefix", "yes" if name.useprefix else "no")
    for flag in ("comma_suffix", "comma_particle", "static_ordering"):
        if getattr(name, flag):
            element.set(flag.replace("_", "-"), "yes")
    if name.brackets:
        element.set("supplied", "surmised" if "?" in name.brackets[1] else "yes")
    if name.org:
        match name.last:
            case (Span(kind="protected") as braces,):  # the element says what the braces said
                writer.child(element, "othername", braces.children)
            case _:
                writer.child(element, "othername", name.last)
        return element
    person = etree.SubElement(element, "personname")
    for part, text in zip(NAME_PARTS, (name.first, name.von, name.last, name.junior), strict=True):
        if text:
            child = writer.child(person, part, text)
            if part == "von" and name.particles and all(name.particles):
                child.set("dropping", legal(plain(name.particles[0])))
    if name.abbr:
        person[0].set("abbr", legal(plain(name.abbr)))
    return element


def write_pages(field: Element, text: Text, writer: MarkupWriter) -> None:
    found = _PAGES.fullmatch(text[0]) if len(text) == 1 and isinstance(text[0], str) else None
    if not found:
        writer.fill(field, text)
        return
    etree.SubElement(field, "firstpage").text = found[1]
    if found[2]:
        etree.SubElement(field, "lastpage").text = found[2]


def write_date(field: Element, date: Date, writer: MarkupWriter) -> None:
    """A date in biblatex's notation, with attributes for what that cannot say."""
    iso = date.iso()
    writer.fill(field, (iso,) if iso else date.year_text)
    if not iso:
        field.set("literal", "yes")
    if season := plain(date.month_text) or ("" if iso else date.season):
        field.set("season", legal(season))
