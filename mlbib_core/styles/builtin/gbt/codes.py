"""GB/T 7714's codes for the kind of a work and its medium, as in `[J/OL]`."""

from __future__ import annotations

import re

from mlbib_core.model.schema import ONLINE_TYPES
from mlbib_core.model.work import Work
from mlbib_core.styles.builtin.gbt.links import is_online
from mlbib_core.wording.entry_kinds import is_newspaper, kind_of

PREPRINT = "PP"

_BY_TYPE = {
    "collection": "G", "mvcollection": "G", "standard": "S", "software": "CP", "dataset": "DS", "data": "DS",
    "database": "DB", "map": "CM", "archive": "A", "letter": "A", "regulation": "A", "preprint": PREPRINT,
    **dict.fromkeys(ONLINE_TYPES, "EB"),
}  # fmt: skip
_BY_CSL_TYPE = {"article": PREPRINT, "map": "CM", "collection": "A"}
_BY_KIND = {
    "article": "J", "periodical": "J", "book": "M", "excerpt": "M", "contribution": "M", "booklet": "M", "manual": "M",
    "paper": "C", "proceedings": "C", "thesis": "D", "report": "R", "patent": "P", "legal": "A",
}  # fmt: skip
_BY_SUBTYPE = {"inproceedings": "C", "report": "R", "techreport": "R", "standard": "S", "patent": "P", "dataset": "DS"}
_MEDIA = ("OL", "CD", "DK", "MT", "MM")


def type_code(work: Work) -> str:
    """The code that the entry states, as for gbt7714.bst, or else that of its type."""
    stated = work.verbatim("entrytypeid") or work.verbatim("mark")
    if re.fullmatch("[A-Z]{1,2}", stated):
        return stated
    if is_newspaper(work):
        return "N"
    code = (
        _BY_SUBTYPE.get(work.verbatim("entrysubtype"))
        or _BY_CSL_TYPE.get(work.entry.csl_type)
        or _BY_TYPE.get(work.type)
        or _BY_KIND.get(kind_of(work), "")
    )
    if code in ("", "EB", "J") and _is_preprint(work):
        return PREPRINT
    if code or work.has("booktitle"):
        return code or "M"
    if work.has("archive_location"):
        return "A"
    return "EB" if is_online(work) and not work.has("publisher") else "Z"


def medium_code(work: Work) -> str:
    stated = (work.verbatim(field) for field in ("entrymediumid", "medium", "howpublished"))
    return next((code for code in stated if code in _MEDIA), "OL" if is_online(work) else "")


def _is_preprint(work: Work) -> bool:
    if work.has("journal"):
        return work.string("journal").lower().startswith("arxiv")
    return work.has("eprint") and not work.has("booktitle")
