"""Reads the plain text that Web of Science exports."""

from __future__ import annotations

import re

from mlbib_core.formats.library import SourceLibrary
from mlbib_core.formats.tagged import ris
from mlbib_core.formats.tagged.lines import BLANK, LineFormat
from mlbib_core.formats.tagged.records import TaggedRecord

_TAGS = {
    "SO": "T2", "BT": "T2", "SE": "T3", "JI": "J2", "BP": "SP", "PS": "SP", "AR": "C7", "DI": "DO", "PD": "DA",
    "PU": "PB", "PI": "CY", "BN": "SN", "EI": "SN", "PN": "SN", "DE": "KW", "BE": "A2", "ED": "A2", "TR": "A4",
    "CE": "ET", "AW": "UR", "VN": "ET",
}  # fmt: skip
_AS_IN_RIS = frozenset({"AU", "TI", "VL", "IS", "EP", "PY", "SN", "LA", "AB", "PM", "UR"})
_TYPES = {"J": "JOUR", "B": "BOOK", "S": "CHAP", "P": "PAT", "C": "CPAPER", "D": "THES", "R": "RPRT"}
# A kind of document says more than the kind of publication, unless that is a journal.
_KINDS = {
    "proceedings paper": "CPAPER", "chapter": "CHAP", "thesis": "THES", "preprint": "PREPRINT",
    "data set": "DATA", "data study": "DATA",
}  # fmt: skip
_SMALL_WORDS = frozenset({
    "a", "an", "and", "at", "by", "for", "from", "in", "of", "on", "the", "to", "with",
    "de", "del", "der", "des", "di", "du", "e", "et", "fur", "la", "und", "y",
})  # fmt: skip
_ACRONYM = (
    r"[B-DF-HJ-NP-TV-XZ]+|[IVX]+"
    r"|ACM|ACS|AIAA|AIDS|AIP|ASME|DNA|EMBO|IEEE|IET|IOP|JAMA|MDPI|MIT|RNA|SIAM|SPIE|USA?"
)


def read(text: str, path: str, library: SourceLibrary) -> None:
    _FORMAT.read(text, path, library)


def _interpret(record: TaggedRecord) -> None:
    stated = record.take("PT")  # a letter; converters write a word
    code, kind = _TYPES.get(stated[:1], "GEN"), f"{record.peek('DT')} {stated}".lower()
    if code != "JOUR":
        code = next((code for words, code in _KINDS.items() if words in kind), code)
    if code == "BOOK" and record.peek("BP") and record.peek("SO") not in ("", record.peek("TI").upper()):
        code = "CHAP"
    # Each line is a name. The full names stand for the short ones, and a group's name ends with EndNote's comma.
    people = _lines(record, "AF", "AU") or _lines(record, "BF", "BA")
    groups = [f"{name.replace(',', ',,')}," for name in _lines(record, "CA")]
    editors = _lines(record, "BE", "ED")
    event, pages = record.take("CT") if code == "CPAPER" else "", record.take("PG") if code == "BOOK" else ""
    if code == "BOOK":
        record.take_all("SO", "BP", "EP")
    # Its other tags may be RIS's too, but with other meanings.
    record.rename({tag: _TAGS.get(tag, tag.lower()) for tag in record.rest if tag not in _AS_IN_RIS})
    record.state("AU", *people, *groups)
    record.state("A2", *editors)
    record.put("event-title", event)
    record.put("number-of-pages", pages)
    record.state("KW", *record.take("KW").split("; "))
    spellings = " ".join((record.peek("J2"), event, record.peek("TI") if code != "JOUR" else ""))
    for tag in ("T2", "T3", "PB", "CY"):
        record.state(tag, _with_small_letters(record.take(tag), spellings))
    ris.fill_item(record, code)


def _lines(record: TaggedRecord, *tags: str) -> list[str]:
    """The lines of the first of these tags that the record has. All of them are taken."""
    taken = [[line for value in record.take_all(tag) for line in value.lines] for tag in tags]
    return next(filter(None, taken), [])


def _with_small_letters(name: str, spellings: str) -> str:
    """A name that the database keeps in capitals, in title case. `spellings` may show that a word is an acronym."""
    if not name.isupper():
        return name
    known = {word.upper(): word for word in re.findall(r"[^\W\d_]+", spellings) if not word[1:].islower()}
    if spellings.isupper() and " " in spellings.strip():  # they are in capitals too, and tell nothing
        known = {}

    def recased(found: re.Match[str]) -> str:
        word, before = found[0], name[: found.start()].rstrip()
        is_last = not name[found.end() :].strip() or name[found.end()] in "-:"
        if word.lower() in _SMALL_WORDS and before[-1:] not in ("", ":") and not is_last:
            return word.lower()
        if name[found.start() - 1 : found.start()] in tuple("'’0123456789") and len(word) < 3:  # LOCK'S, 3RD
            return word.lower()
        is_acronym = re.fullmatch(_ACRONYM, word) and word not in ("LTD", "ST", "CTR", "NTH")
        return known.get(word) or (word if is_acronym else word.capitalize())

    return re.sub(r"[^\W\d_]+", recased, name)


_SIGN = rf"(?:{BLANK}|(?=\n)|\Z)"
_FORMAT = LineFormat(
    "wos",
    line=rf"([A-Z][A-Z0-9]){_SIGN}(.*)",
    sign=_SIGN,
    opening="PT",
    closing="ER",
    header=r"(?:EF)?(?:FN |VR |\Z)|null\Z",
    interpret=_interpret,
    clue_tags=("AF", "AU|BA|CA", "BE|ED", "TI"),
)
