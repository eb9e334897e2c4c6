"""Reads RIS as Zotero, EndNote, Scopus, Web of Science and publishers' sites write it.

The other formats of this folder, but for PubMed's, are given its tags and read in the same way.
"""

from __future__ import annotations

import re
from typing import Any

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.formats.exported_values import (
    DOI,
    ISBN,
    ISSN,
    csl_date,
    csl_name,
    date_fault,
    full_pages,
    is_archive,
    split_people,
)
from mlbib_core.formats.library import SourceLibrary
from mlbib_core.formats.tagged import meanings
from mlbib_core.formats.tagged.lines import BLANK, LineFormat
from mlbib_core.formats.tagged.records import TaggedRecord, TaggedValue
from mlbib_core.model.schema import CSL_VARIABLES

_COUNT_PAGES = ("book", "thesis", "manuscript")


def read(text: str, path: str, library: SourceLibrary) -> None:
    _FORMAT.read(text, path, library)


def _interpret(record: TaggedRecord) -> None:
    code = record.take("TY").upper()
    if code not in meanings.TYPES:
        fault = f"'{code[:40]}' is not a type of RIS{did_you_mean(code, meanings.TYPES)}"
        record.faults.append(("syntax", fault if code else "the record has no TY", record.location.line))
    if not record.take("ID"):
        _pandoc_key(record)
    fill_item(record, code)


def code_of_name(record: TaggedRecord, name: str) -> str:
    """RIS's code for a type of EndNote or RefWorks."""
    if name.lower() not in meanings.CODES_BY_NAME:
        fault = f"'{name[:40]}' is not a known type{did_you_mean(name, meanings.CODES_BY_NAME)}"
        record.faults.append(("syntax", fault if name else "the record states no type", record.location.line))
    return meanings.CODES_BY_NAME.get(name.lower(), "GEN")


def fill_item(record: TaggedRecord, code: str) -> None:
    """Make the record's values the variables of its item."""
    type = _type(record, code)
    record.put("type", type)
    _people(record, type, code)
    _identifiers(record, type)
    _dates(record, type)
    if type == "thesis":
        _degree(record)
    for variable, choices in meanings.variable_tags(type):
        if variable != "accessed":
            record.move(variable, *choices)
    _pages(record, type)
    if type in meanings.PERIODICAL_TYPES:
        record.move("container-title-short", "J2", "JA", "JO", "JI", "J1")
    if record.item.get("title-short") == record.item.get("title"):  # EndNote fills it so
        record.item.pop("title-short", None)
    if is_archive(record.peek("DB"), record.peek("AN"), is_likely=type in meanings.ARCHIVED_TYPES):
        record.move("archive", "DB")
        record.move("archive_location", "AN", "AV")
    if not meanings.special_meanings(type, "LA"):
        record.put("language", next((value.lines[0] for value in record.take_all("LA")), ""))
    record.put("keyword", ", ".join(line for value in record.take_all("KW") for line in value.lines))
    # Notes are a database's counts and dates, or the reader's own remarks, so they are no part of the reference.
    record.put("annote", "\n".join(value.text for value in record.take_all("N1", "RN")))
    if "title" in record.item and (translation := record.take("TT")):
        record.put("multi", {"_keys": {"title": {"und": translation}}})
    if code == "INPR" and "issued" not in record.item:
        record.put("status", "inpress")


def _type(record: TaggedRecord, code: str) -> str:
    type = meanings.TYPES.get(code, "document")
    if type == "document" or code in ("SER", "STD"):  # what exporters write when they do not know
        if record.peek("JF", "JO", "JA") or (record.peek("T2") and record.peek("VL") and record.peek("SP")):
            return "article-journal"
        if record.peek("T2", "BT") and record.peek("SP") and record.peek("TI", "T1"):
            return "chapter"
    return type


def _dates(record: TaggedRecord, type: str) -> None:
    tags = {"issued": ["PY", "Y1", "DA"]}
    # Scopus has a conference's days in Y2. Elsewhere it is the day of access.
    if ("URL" in record.item or type == "webpage") and not re.search("through|[a-z] to ", record.peek("Y2")):
        choices = dict(meanings.variable_tags(type)).get("accessed", ["Y2"])
        tags["accessed"] = [tag for tag in choices if csl_date(record.peek(tag)) != record.peek(tag) or tag == "Y2"]
    for variable, choices in tags.items():
        for value in (record.rest[tag][0] for tag in choices if tag in record.rest):
            if fault := date_fault(value.text):
                record.faults.append(("date", f"{value.tag}: {fault}", value.line))
        record.put(variable, csl_date(*map(record.take, choices)))


def _degree(record: TaggedRecord) -> None:
    """A bare degree becomes the kind of a thesis."""
    tag = "M3" if "M3" in record.rest else "VL"
    degree = record.peek(tag)
    if tag == "VL" and degree.isdecimal():
        record.move("volume", "VL")
    elif tag == "VL" and degree and degree.isascii() and not re.search("(?i)thes|dissert", degree):
        record.state(tag, f"{degree} thesis")
    elif degree in meanings.DEGREES:
        record.state(tag, meanings.DEGREES[degree])


def _pandoc_key(record: TaggedRecord) -> None:
    """Let the record answer to the key that pandoc makes for it, such as `Quill_Marlow_2017`."""
    authors = sorted(record.rest.get("AU", []) + record.rest.get("A1", []), key=lambda value: value.line)
    words = [re.split("[ ,]", author.text)[0] for author in authors]
    if words:
        record.other_keys.append("_".join([*words, *filter(None, [record.peek("PY", "Y1")[:4]])]))


def _people(record: TaggedRecord, type: str, code: str) -> None:
    roles = meanings.role_tags(type)
    if code == "EDBOOK":
        roles = [("editor", ["AU", "A1"]), *roles]
    elif type == "book" and "A3" in record.rest:
        roles = [("collection-editor", ["A2"]), *roles]
    for role, choices in roles:
        if choices == ["C2"] and "," not in record.peek("C2"):  # databases keep numbers there
            continue
        if role in record.item or not (values := record.take_all(*choices)):
            continue
        if role in CSL_VARIABLES and CSL_VARIABLES[role].kind == "names":
            record.put(role, _names(values))
        else:
            record.put(role, "; ".join(value.text for value in values))
    authors, others = record.item.get("author", ()), _names(record.rest.get("TA", []))
    if len(authors) == len(others) and record.take_all("TA"):  # the same people in another script
        for name, other in zip(authors, others, strict=True):
            name["multi"] = {"_key": {"und": other}}


def _names(values: list[TaggedValue]) -> list[dict[str, Any]]:
    lines = [line for value in values for line in (value.lines if "," in value.lines[-1] else [value.text])]
    return [csl_name(name) for line in lines for name in split_people(line)]


def _identifiers(record: TaggedRecord, type: str) -> None:
    for tag in ("DO", "DOI", "DI", "M3", "L3", "N1"):
        if "DOI" not in record.item and (found := DOI.fullmatch(record.peek(tag))):
            record.put("DOI", record.take_all(tag) and found[1])
    if "/" in record.peek("DO"):  # EndNote's users keep other numbers there too
        record.move("DOI", "DO")
    addresses = [url for value in record.take_all("UR", "LK") for url in re.split(r";? (?=\w+://)", value.text)]
    if links := [url for url in addresses if not url.startswith(("<Go to", "file:", "internal-pdf:"))]:
        record.put("URL", links[0])
        if found := DOI.fullmatch(links[0]):
            record.put("DOI", found[1])
    record.state("UR", " ".join(url for url in addresses if url not in links[:1]))
    record.move("PMID", "PMID", "PM")
    if re.fullmatch(r"PMC\d+", record.peek("C2")):
        record.move("PMCID", "C2")
    numbers = "; ".join(value.text for value in record.take_all("SN"))
    isbns, issns = (dict.fromkeys(pattern.findall(numbers)) for pattern in (ISBN, ISSN))
    if type == "patent" or (type in meanings.NUMBERED_TYPES and not isbns):
        record.put("number", numbers)
    elif isbns or issns:
        record.put("ISBN", ", ".join(isbns))
        record.put("ISSN", ", ".join(dict.fromkeys(f"{issn[:4]}-{issn[-4:]}" for issn in issns)))
    else:
        record.state("SN", numbers)


def _pages(record: TaggedRecord, type: str) -> None:
    first, last = record.take("SP", "BP"), record.take("EP")
    if type in _COUNT_PAGES and not last and first.isdecimal():
        record.put("number-of-pages", first)
    elif last and last != first and not re.search(r"\w ?[-–] ?\w", first):
        record.put("page", full_pages(f"{first}-{last}") if first and last not in ("+", "&") else first or last)
    else:
        record.put("page", full_pages(first))


_FORMAT = LineFormat(
    "ris",
    line=r"(?:\s{1,8}(?=\w\w\s\s-))?([A-Z][A-Z0-9]|[A-Z]{3,4}(?=\s\s))\s{1,3}[-–](?:(?:\s|(?<=\s\s-))(.*))?",
    sign=rf"{BLANK}{{1,3}}[-–](?:(?!\S)|(?<=\s\s-))",
    opening="TY",
    closing="ER",
    header=r"(?:Provider|Database|Content|Tagformat|Link to .*|Record #.*):|Record #|<?\d+\. *>?\Z|EF\Z",
    interpret=_interpret,
    clue_tags=("AU|A1", "A2|A3|ED", "TI|T1"),
    key_tag="ID",
    indentation=rf"(?:{BLANK}{{1,8}}+(?=\w\w\s\s-))?",
)
