"""Reads the tagged format of RefWorks, which CNKI and library catalogues export too."""

from __future__ import annotations

import re

from mlbib_core.formats.library import SourceLibrary
from mlbib_core.formats.tagged import meanings, ris
from mlbib_core.formats.tagged.lines import BLANK, LineFormat
from mlbib_core.formats.tagged.records import TaggedRecord

# The tags that differ from RIS's. Those that RIS has with another meaning are put out of its way.
_TAGS = {
    "YR": "PY", "FD": "DA", "VO": "VL", "vo": "VL", "OP": "EP", "ED": "ET", "UL": "UR", "URL": "UR", "RD": "Y2",
    "K1": "KW", "NO": "N1", "CL": "M3", "SL": "DB", "LL": "AN", "DB": "database", "AN": "accession", "ID": "number",
    **{f"U{number}": f"C{number}" for number in range(1, 7)},
}  # fmt: skip
# A line of an abstract may begin with any two capitals, so only the format's own tags count.
_KNOWN = (
    "RT|SR|ID|A[1-6]|T[1-3]|JF|JO|YR|FD|VO|vo|IS|SP|OP|K1|AB|NO|ED|PB|PP|U[1-9]|U1[0-5]|C[1-7]|SN|AV|AD|AN|LA|CL|SF|OT"
    "|LK|DO|CN|DB|DS|IP|RD|ST|UL|URL|SL|LL|CR|WT|WV|WP|OL|PMID|PMCID"
)
_SIGN = rf"(?:{BLANK}|(?=[^\x00-\u2e7f])|(?=\n)|\Z)"  # CNKI leaves out the space before some Chinese values


def read(text: str, path: str, library: SourceLibrary) -> None:
    _FORMAT.read(text, path, library)


def _interpret(record: TaggedRecord) -> None:
    record.rename(_TAGS)
    code = ris.code_of_name(record, record.take("RT"))
    if code in ("PAT", "STAND") and not record.peek("number").isdigit():  # CNKI's place for their numbers
        record.rename({"number": "SN"})
    if code == "PAT":
        record.rename({"A2": "applicant"})
    if re.fullmatch(r"\d\d-\d{4}(?:/\w+)?", record.peek("CN")):  # a Chinese journal's registration is no call number
        record.rename({"CN": "registration"})
    if code == "NEWS":
        record.rename({"PB": "publisher"} if record.peek("PB") == record.peek("JF", "T2") else {})
    if meanings.TYPES[code] == "book" and "SP" not in record.rest:
        record.rename({"EP": "SP"})
    record.state("EP", record.take("EP").replace("+", ", "))  # CNKI's sign for pages that continue elsewhere
    record.state("LA", record.take("LA").strip(";；").partition(";")[0])
    record.state("KW", *(word.strip() for value in record.rest.get("KW", ()) for word in re.split("[;；]", value.text)))
    if record.peek("OT") and record.peek("T1"):  # the title is a translation of this one
        record.rename({"OT": "T1", "T1": "TT"})
    ris.fill_item(record, code)


_FORMAT = LineFormat(
    "refworks",
    line=rf"({_KNOWN}){_SIGN}(.*)",
    sign=_SIGN,
    opening="RT",
    closing="",
    header=r"(?i)(?:Refworks Export|Tag=|Character Set=|Export Date|\d+\.?\Z)",
    interpret=_interpret,
    clue_tags=("A1", "A2", "T1"),
    key_tag=rf"ID(?={BLANK}+(?![A-Z]{{2}}[A-Z/ ]*\d)\S+{BLANK}*(?:\n|\Z))",  # but not `CN1234` or `GB/T 7714`
)
