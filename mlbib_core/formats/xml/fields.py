"""The fields that have parts: names, months and pages. Each is written as elements, and read back as TeX text."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeAlias

from lxml import etree

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.base.text import Span, Text, plain
from mlbib_core.formats.xml.markup import MarkupWriter, content_of, legal, read_markup
from mlbib_core.formats.xml.parser import Element
from mlbib_core.model.fields import KEY_FIELDS, NAME_FIELDS, VERBATIM_FIELDS
from mlbib_core.model.name import Name, is_cjk
from mlbib_core.tex.encode import escape, to_source

Complain: TypeAlias = Callable[[Element, str], None]

MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
NAME_PARTS = ("first", "von", "last", "junior")
# Addresses and keys, in which TeX's special characters mean nothing.
LITERAL_FIELDS = VERBATIM_FIELDS | KEY_FIELDS

_TAG = re.compile(r"(?![Xx][Mm][Ll])[A-Za-z_][A-Za-z0-9_.-]*")
_PAGES = re.compile(r"([A-Za-z]*[0-9]+[A-Za-z]?|[ivxlcdm]+)(?: ?[-–—]+ ?([A-Za-z]*[0-9]+[A-Za-z]?|[ivxlcdm]+))?")
_SPLITS_A_NAME = re.compile(r"[,，;；、=]|(?<!\S)(?:(?i:and)|with)(?!\S)")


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
            writer.child(person, part, text)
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


def month_macro(field: Element) -> str:
    """`apr` for `<month><apr/></month>`; nothing for any other field."""
    pieces = [piece for piece in content_of(field) if piece != " "] if field.tag == "month" else []
    return pieces[0].tag if len(pieces) == 1 and not isinstance(pieces[0], str) and pieces[0].tag in MONTHS else ""


def source_of(name: str, field: Element, complain: Complain) -> str:
    """The value that a `.bib` file would give the field."""
    if name in LITERAL_FIELDS:
        return " ".join("".join(map(str, field.itertext())).split())
    tags = {child.tag for child in field}
    if name in NAME_FIELDS and tags & {"name", "others"}:
        return _names_source(field, complain)
    if name == "month" and tags.intersection(MONTHS):
        return _joined(field, dict(zip(MONTHS, MONTH_NAMES, strict=True)), complain)
    if name == "pages" and tags & {"firstpage", "lastpage"}:
        pages = _parts(field, ("firstpage", "lastpage"), complain)
        return "--".join([pages.get("firstpage", ""), *filter(None, [pages.get("lastpage")])])
    return _source(field, complain)


def _source(element: Element, complain: Complain) -> str:
    return to_source(read_markup(element, complain)).strip(" ")


def _joined(field: Element, months: dict[str, str], complain: Complain) -> str:
    """Months among text, as in `<may/>–<jun/>`."""
    pieces = (
        escape(piece) if isinstance(piece, str) else months.get(piece.tag) or _source(piece, complain)
        for piece in content_of(field)
    )
    return "".join(pieces).strip(" ")


def _children(element: Element, allowed: tuple[str, ...], complain: Complain) -> list[Element]:
    children = []
    for piece in content_of(element):
        if isinstance(piece, str):
            if piece.strip():
                complain(element, f"the text '{piece.strip()[:80]}' between the parts of <{element.tag}> is ignored")
        elif piece.tag in allowed:
            children.append(piece)
        else:
            complain(piece, f"<{piece.tag}> is no part of <{element.tag}>{did_you_mean(piece.tag, allowed)}")
    return children


def _parts(element: Element, allowed: tuple[str, ...], complain: Complain) -> dict[str, str]:
    parts: dict[str, str] = {}
    for child in _children(element, allowed, complain):
        parts[child.tag] = f"{parts.get(child.tag, '')} {_source(child, complain)}".strip(" ")
    return parts


def _names_source(field: Element, complain: Complain) -> str:
    source = ""
    collaborating = False
    for child in _children(field, ("name", "others"), complain):
        name = "others" if child.tag == "others" else _name_source(child, field.get("inverted") == "yes", complain)
        if name and (language := child.get("language")):
            name = f"[{name}] : {language}"
        begins = child.get("collaborator") == "yes" and not collaborating
        collaborating |= begins
        if name:
            source += ((" with " if begins else " and ") if source else "") + name
    return source


def _name_source(name: Element, inverted: bool, complain: Complain) -> str:
    keywords = {key: escape(value) for key in ("gender", "sortingkey") if (value := name.get(key))}
    if useprefix := name.get("useprefix"):
        keywords["useprefix"] = "true" if useprefix == "yes" else "false"
    if not len(name):  # typed by hand as in a `.bib` file
        return ", ".join([_source(name, complain), *(f"{key} => {value}" for key, value in keywords.items())])
    parts: dict[str, str] = {}
    for child in _children(name, ("personname", "othername"), complain):
        if child.tag == "othername":
            parts["org"] = f"{{{_source(child, complain)}}}"
            continue
        parts |= {part: _kept_whole(source) for part, source in _parts(child, NAME_PARTS, complain).items() if source}
        keywords.update(("abbr", escape(abbr)) for part in child if (abbr := part.get("abbr")))
    if not keywords and (positional := _positional(parts, inverted)):
        return positional
    return ", ".join(f"{key} => {_kept_whole(value)}" for key, value in (parts | keywords).items())


def _positional(parts: dict[str, str], inverted: bool) -> str:
    """The name in one of BibTeX's forms, if that is sure to give the same parts again."""
    if "org" in parts:
        return parts["org"]
    first, von, last, junior = (parts.get(part, "") for part in NAME_PARTS)
    if not last or not all(word[0].islower() for word in von.split()):
        return ""
    family = f"{von} {last}".lstrip()
    words = re.split("[ ~]", last)
    if not first:
        return family if len(words) == 1 and not junior and last[0] != "{" and last != "others" else ""
    if not all(word[:1].isupper() for word in words[:-1]):
        return ""
    natural = (von or len(words) == 1) and all(word[:1].isupper() for word in re.split("[ ~]", first))
    if natural and not (inverted or junior or is_cjk(last)):
        return f"{first} {family}"
    return ", ".join(filter(None, (family, junior, first)))


def _kept_whole(source: str) -> str:
    return f"{{{source}}}" if _SPLITS_A_NAME.search(source) and source[0] + source[-1] != "{}" else source
