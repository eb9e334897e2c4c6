"""Reads MEDLINE, the format of the `.nbib` files that PubMed and ERIC export."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.formats.exported_values import DOI, ISSN, csl_date, csl_name, full_pages
from mlbib_core.formats.library import SourceLibrary
from mlbib_core.formats.tagged.lines import BLANK, LineFormat
from mlbib_core.formats.tagged.records import TaggedRecord, TaggedValue

# ERIC's kinds of publication. PubMed's are kinds of article.
_KINDS = {
    "Journal Article": "article-journal", "Dissertations/Theses": "thesis", "Books": "book",
    "Speeches/Meeting Papers": "paper-conference", "Newspaper Article": "article-newspaper",
}  # fmt: skip
_VARIABLES = {
    "container-title-short": "TA", "collection-title": "CTI", "volume": "VI", "issue": "IP", "edition": "EN",
    "abstract": "AB", "PMCID": "PMC",
}  # fmt: skip
_IDENTIFIER = lazy_pattern(r"(.+) \[(\w+)\]")
# PubMed prints the title of a work in another language in English, within brackets.
_TRANSLATED = lazy_pattern(r"\[(.+?)\.?(?: \(author's transl\))?\]")


def read(text: str, path: str, library: SourceLibrary) -> None:
    first = re.search(r"(?m)^(PMID|OWN)\s?[-–].*\n(\s*\n)?", text[:10_000])
    format = replace(_FORMAT, opening=first[1]) if first else _FORMAT
    # In a double-spaced file, an empty line ends nothing.
    (replace(format, closing="") if first and first[2] else format).read(text, path, library)


def _type(record: TaggedRecord) -> str:
    if "BTI" in record.rest:
        return "chapter" if "TI" in record.rest else "book"
    stated = " ".join(value.text for value in record.rest.get("PT", ()))
    is_eric = record.peek("OWN") == "ERIC" and stated and not record.peek("OID").startswith("EJ")
    return next((type for kind, type in _KINDS.items() if kind in stated), "report" if is_eric else "article-journal")


def _as_in_pubmed(record: TaggedRecord, type: str) -> None:
    """Bring ERIC's values to PubMed's form. For all but articles, its journal is the publisher."""
    for tag, prefix in (("VI", "v"), ("IP", "n"), ("PG", "p")):
        record.state(tag, re.sub(rf"\A{prefix}(?=\d)", "", record.take(tag)))
    record.state("IS", *re.findall(r"\d{4}-\d{3}[\dXx]", " ".join(each.text for each in record.take_all("ISSN"))))
    if type != "article-journal":
        record.put("number-of-pages", record.peek("PG").isdecimal() and record.take("PG"))
        record.rename({"JT": "PB"})
    if type == "thesis" and (found := re.fullmatch(r"([^,]*(?:Dissertation|Thesis)), (.+)", record.peek("SO"))):
        record.put("genre", found[1])
        record.state("PB", found[2])


def _interpret(record: TaggedRecord) -> None:
    type = _type(record)
    record.put("type", type)
    if record.peek("OWN") == "ERIC":
        _as_in_pubmed(record, type)
    if pmid := record.take("PMID"):
        record.put("PMID", pmid)
        record.other_keys += (pmid, f"pmid{pmid}", f"pmid:{pmid}")
    record.put("author", _people(record.take_all("FAU", "AU", "CN")))
    record.put("editor", _people(record.take_all("FED", "ED")))
    _title(record)
    record.put("container-title", record.take("JT", "BTI") or record.peek("TA"))
    for variable, tag in _VARIABLES.items():
        record.put(variable, " ".join(value.text for value in record.take_all(tag)))
    if not type.startswith("article"):  # an article's PL is only its journal's country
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
        elif address := re.fullmatch(r"https?://\S+", value.text):
            doi = DOI.fullmatch(address[0])
            record.put("DOI" if doi else "URL", doi[1] if doi else address[0])
        elif "page" not in record.item and value.tag == "LID" and re.fullmatch(r"\w{1,12}(?: \[pii\])?", value.text):
            record.put("number", found[1] if found else value.text)  # the article's number, in place of pages
        else:
            others.append(value.text)
    record.put("medline-aid", "; ".join(others))
    record.put("ISSN", ", ".join(dict.fromkeys(ISSN.findall(" ".join(each.text for each in record.take_all("IS"))))))
    record.put("ISBN", ", ".join(value.text for value in record.take_all("ISBN")))


_FORMAT = LineFormat(
    "medline",
    line=r"([A-Z][A-Z0-9]{1,3})\s{0,2}[-–](?:\s(.*))?",
    sign=rf"{BLANK}{{0,2}}[-–](?!\S)",
    opening="PMID",
    closing="\n",
    header=r"\d+[.:] *\Z",
    interpret=_interpret,
    clue_tags=("FAU|AU|CN", "FED|ED", "TI|BTI"),
)
