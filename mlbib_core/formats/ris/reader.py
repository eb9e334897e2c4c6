"""Reads RIS as Zotero, EndNote, Scopus, Web of Science and publishers' sites write it."""

from __future__ import annotations

import re
from functools import cache

from mlbib_core.base.diagnostics import did_you_mean
from mlbib_core.formats.exported_values import DOI, ISBN, ISSN, csl_date, csl_name, full_pages, split_people
from mlbib_core.formats.ris import tags
from mlbib_core.formats.tagged import TaggedRecord, TagSyntax, read_records
from mlbib_core.model.entry import Library
from mlbib_core.model.schema import CSL_VARIABLES

_SYNTAX = TagSyntax(
    "RIS",
    line=re.compile(
        r"(?:\s{1,8}(?=\w\w\s\s-))?([A-Z][A-Z0-9]|[A-Z]{3,4}(?=\s\s))\s{1,3}[-–](?:(?:\s|(?<=\s\s-))(.*))?"
    ),
    opening="TY",
    closing="ER",
    header=re.compile(r"(?:Provider|Database|Content|Tagformat|Link to .*|Record #.*):|Record #|<?\d+\. *>?\Z|EF\Z"),
)
_COUNT_PAGES = ("book", "thesis", "manuscript")
_NUMBERED = ("report", "standard", "patent")
_role_tags, _variable_tags = cache(tags.role_tags), cache(tags.variable_tags)


def read(text: str, path: str, library: Library) -> None:
    read_records(text, path, library, _SYNTAX, _interpret)


def _interpret(record: TaggedRecord) -> None:
    code = record.peek("TY").upper()
    type = _type(record)
    record.put("type", type)
    record.key = record.take("ID")
    _pandoc_key(record)
    _people(record, type, code)
    _identifiers(record, type)
    _pages(record, type)
    for variable, choices in _variable_tags(type):
        record.move(variable, *choices)
    if type in tags.PERIODICAL_TYPES:
        record.move("container-title-short", "J2", "JA", "JO", "JI", "J1")
    if record.item.get("title-short") == record.item.get("title"):  # EndNote fills it so
        record.item.pop("title-short", None)
    record.put("issued", csl_date(record.take("PY"), record.take("Y1"), record.take("DA")))
    # Scopus has a conference's days in Y2. Elsewhere it is the day of access.
    if ("URL" in record.item or type == "webpage") and not re.search("through|[a-z] to ", record.peek("Y2")):
        record.put("accessed", csl_date(record.take("Y2")))
    record.put("language", next((value.lines[0] for value in record.take_all("LA")), ""))
    record.put("keyword", ", ".join(line for value in record.take_all("KW") for line in value.lines))
    # Notes are a database's counts and dates, or the reader's own remarks, so they are no part of the reference.
    record.put("annote", "\n".join(value.text for value in record.take_all("N1", "RN")))
    if "title" in record.item and (translation := record.take("TT")):
        record.put("multi", {"_keys": {"title": {"und": translation}}})
    if code == "INPR" and "issued" not in record.item:
        record.put("status", "inpress")


def _type(record: TaggedRecord) -> str:
    code = record.take("TY").upper()
    type = tags.TYPES.get(code, "document")
    if code not in tags.TYPES:
        fault = f"'{code[:40]}' is not a type of RIS{did_you_mean(code, tags.TYPES)}"
        record.faults.append(("syntax", fault if code else "the record has no TY", record.location.line))
    if type == "document" or code in ("SER", "STD"):  # what exporters write when they do not know
        if record.peek("JF", "JO", "JA") or (record.peek("T2") and record.peek("VL") and record.peek("SP")):
            return "article-journal"
        if record.peek("T2", "BT") and record.peek("SP") and record.peek("TI", "T1"):
            return "chapter"
    return type


def _pandoc_key(record: TaggedRecord) -> None:
    """Let the record answer to the key that pandoc makes for it, such as `Quill_Marlow_2017`."""
    authors = sorted(record.rest.get("AU", []) + record.rest.get("A1", []), key=lambda value: value.line)
    words = [re.split("[ ,]", author.text)[0] for author in authors]
    if words and not record.key:
        record.other_keys.append("_".join([*words, *filter(None, [record.peek("PY", "Y1")[:4]])]))


def _people(record: TaggedRecord, type: str, code: str) -> None:
    roles = _role_tags(type)
    if code == "EDBOOK":
        roles = [("editor", ["AU", "A1"]), *roles]
    elif type == "book" and "A3" in record.rest:
        roles = [("collection-editor", ["A2"]), *roles]
    for role, choices in roles:
        if role in record.item or not (values := record.take_all(*choices)):
            continue
        if role in CSL_VARIABLES and CSL_VARIABLES[role].kind == "names":
            lines = [line for value in values for line in (value.lines if "," in value.lines[-1] else [value.text])]
            record.put(role, [csl_name(name) for line in lines for name in split_people(line)])
        else:
            record.put(role, "; ".join(value.text for value in values))


def _identifiers(record: TaggedRecord, type: str) -> None:
    for tag in ("DO", "DOI", "DI", "M3", "L3", "N1"):
        if "DOI" not in record.item and (found := DOI.fullmatch(record.peek(tag))):
            record.put("DOI", record.take_all(tag) and found[1])
    record.move("DOI", "DO")
    addresses = [url for value in record.take_all("UR", "LK") for url in re.split(r";? (?=\w+://)", value.text)]
    if links := [url for url in addresses if not url.startswith(("<Go to", "file:", "internal-pdf:"))]:
        record.put("URL", links[0])
        if found := DOI.fullmatch(links[0]):
            record.put("DOI", found[1])
    record.put("ris-ur", " ".join(url for url in addresses if url not in links[:1]))
    record.move("PMID", "PMID", "PM")
    if re.fullmatch(r"PMC\d+", record.peek("C2")):
        record.move("PMCID", "C2")
    numbers = "; ".join(value.text for value in record.take_all("SN"))
    isbns, issns = (dict.fromkeys(pattern.findall(numbers)) for pattern in (ISBN, ISSN))
    if type == "patent" or (type in _NUMBERED and not isbns):
        record.put("number", numbers)
    elif isbns or issns:
        record.put("ISBN", ", ".join(isbns))
        record.put("ISSN", ", ".join(dict.fromkeys(f"{issn[:4]}-{issn[-4:]}" for issn in issns)))
    else:
        record.put("ris-sn", numbers)


def _pages(record: TaggedRecord, type: str) -> None:
    first, last = record.take("SP", "BP"), record.take("EP")
    if type in _COUNT_PAGES and not last and first.isdecimal():
        record.put("number-of-pages", first)
    elif last and last != first and not re.search(r"\w ?[-–] ?\w", first):
        record.put("page", full_pages(f"{first}-{last}") if first and last not in ("+", "&") else first or last)
    else:
        record.put("page", full_pages(first))
