"""Reads PubMed's export of articles, books and chapters."""

from __future__ import annotations

import re
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.exported_values import ISSN, csl_date, csl_name, full_pages
from mlbib_core.formats.tagged import TaggedRecord, TaggedValue, TagSyntax, read_records
from mlbib_core.model.entry import Library

_SYNTAX = TagSyntax(
    "MEDLINE",
    line=re.compile(r"([A-Z][A-Z0-9]{1,3})\s{0,2}[-–](?:\s(.*))?"),
    opening="PMID",
    closing="",
    header=re.compile(r"\d+[.:] *\Z"),
)
_VARIABLES = {
    "container-title-short": "TA", "collection-title": "CTI", "volume": "VI", "issue": "IP", "edition": "EN",
    "abstract": "AB", "PMCID": "PMC",
}  # fmt: skip
_IDENTIFIER = lazy_pattern(r"(.+) \[(\w+)\]")
# PubMed prints the title of a work in another language in English, within brackets.
_TRANSLATED = lazy_pattern(r"\[(.+?)\.?(?: \(author's transl\))?\]")


def read(text: str, path: str, library: Library) -> None:
    read_records(text, path, library, _SYNTAX, _interpret)


def _interpret(record: TaggedRecord) -> None:
    type = "article-journal" if "BTI" not in record.rest else "chapter" if "TI" in record.rest else "book"
    record.put("type", type)
    if pmid := record.take("PMID"):
        record.put("PMID", pmid)
        record.other_keys += (pmid, f"pmid{pmid}", f"pmid:{pmid}")
    record.put("author", _people(record.take_all("FAU", "AU", "CN")))
    record.put("editor", _people(record.take_all("FED", "ED")))
    _title(record)
    record.put("container-title", record.take("JT", "BTI") or record.peek("TA"))
    for variable, tag in _VARIABLES.items():
        record.put(variable, " ".join(value.text for value in record.take_all(tag)))
    if type != "article-journal":  # an article's PL is only its journal's country
        record.move("publisher", "PB")
        record.move("publisher-place", "PL")
    record.put("issued", csl_date(record.take("DP")))
    record.put("page", full_pages(record.take("PG")))
    _identifiers(record)
    record.put("keyword", ", ".join(value.text.lstrip("*") for value in record.take_all("OT")))


def _people(values: list[TaggedValue]) -> list[dict[str, Any]]:
    """The names. Each person has a full form and then a short one, but old records have only the short."""
    names = []
    previous = ""
    for value in values:
        if value.tag == "CN":
            names.append({"literal": value.text})
        elif previous != "F" + value.tag:
            names.append(csl_name(value.text))
        previous = value.tag
    return names


def _title(record: TaggedRecord) -> None:
    """Take the title and the language. The vernacular title is the work's own, and the English its translation."""
    title, own = _without_period(record.take("TI", "BTI")), _without_period(record.take("TT"))
    languages = [value.text for value in record.take_all("LA")]
    translated = _TRANSLATED.fullmatch(title)
    if translated and own:
        record.put("multi", {"_keys": {"title": {"en": translated[1]}}})
        languages = [code for code in languages if code != "eng"]
    elif translated or "eng" in languages:  # the words that print are English, whatever the work's are
        record.put("medline-la", ", ".join(code for code in languages if code != "eng"))
        record.put("medline-tt", own)
        languages = ["eng"]
    record.put("title", own if translated and own else title)
    record.put("language", languages[0] if languages else "")


def _without_period(title: str) -> str:
    """The title without the period that PubMed adds, unless that ends an abbreviation such as `U.S.`"""
    return title if re.search(r"\.\w\.\Z|\.\.\.\Z", title) else title.removesuffix(".")


def _identifiers(record: TaggedRecord) -> None:
    others = []
    for value in record.take_all("LID", "AID"):
        found = _IDENTIFIER.fullmatch(value.text)
        if found and found[2] == "doi":
            record.put("DOI", found[1].replace(" ", ""))  # a long one is broken across lines
        elif "page" not in record.item and value.tag == "LID" and re.fullmatch(r"\w{1,12}(?: \[pii\])?", value.text):
            record.put("number", found[1] if found else value.text)  # the article's number, in place of pages
        else:
            others.append(value.text)
    record.put("medline-aid", "; ".join(others))
    record.put("ISSN", ", ".join(dict.fromkeys(ISSN.findall(" ".join(each.text for each in record.take_all("IS"))))))
    record.put("ISBN", ", ".join(value.text for value in record.take_all("ISBN")))
