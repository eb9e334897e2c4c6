"""Says what a work is: `PhD thesis`, `Technical Report`, `patent`."""

from __future__ import annotations

import re

from mlbib_core.styles.builtin.fields import Fields
from mlbib_core.styles.builtin.punctuation import Phrase
from mlbib_core.text import NBSP, Text, plain

# The terms for entry types, and for the keys that biblatex takes in the field `type`.
_TERMS = {
    "phdthesis": "phdthesis", "mastersthesis": "mastersthesis", "mathesis": "mastersthesis",
    "bachelorsthesis": "bachelorsthesis", "bathesis": "bachelorsthesis", "candthesis": "candthesis",
    "thesis": "thesis", "techreport": "techreport", "resreport": "resreport", "report": "report",
    "patent": "patent", "patreq": "patent-request", "software": "software", "dataset": "dataset", "letter": "letter",
}  # fmt: skip
_PATENT_KEY = re.compile(r"(patent|patreq)(de|eu|fr|uk|us)")
_PATENT_OFFICES = {"eu": "EP", "uk": "GB"}


def genre(fields: Fields) -> Text:
    """From the field `type`, else from the entry's type; nothing where the layout makes it plain."""
    typed = fields.work.raw("type").strip("{} ")
    key = patent[1] if (patent := _PATENT_KEY.fullmatch(typed)) else typed or fields.work.type
    return fields.term(_TERMS[key]) if key in _TERMS else fields.field("type")


def document_number(fields: Fields) -> Text:
    """The number of a report or patent, after the code of the patent office if `type` names one."""
    number = fields.field("number")
    patent = _PATENT_KEY.fullmatch(fields.work.raw("type"))
    if patent and plain(number)[:1].isdigit():
        return (_PATENT_OFFICES.get(patent[2], patent[2].upper()) + NBSP, *number)
    return number


def numbered_genre(fields: Fields) -> Text:
    """`Technical Report 7`, or with no number `Technical report`."""
    name, number = genre(fields), document_number(fields) if fields.kind != "thesis" else ()
    if not name:
        return fields.phrase("number", number=number) if plain(number)[:1].isdigit() else number
    text = (*name, NBSP if len(plain(number)) < 3 else " ", *number) if number else fields.lowered(name)
    return Phrase(text) if isinstance(name, Phrase) else text
