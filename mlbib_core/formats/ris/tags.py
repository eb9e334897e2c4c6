"""What RIS's types and tags mean. Many tags change their meaning with the type."""

from __future__ import annotations

_TYPES = {
    "article-journal": "JOUR EJOUR ABST INPR", "article-magazine": "MGZN", "article-newspaper": "NEWS",
    "periodical": "JFULL SER", "book": "BOOK EBOOK EDBOOK CLSWK ANCIENT CTLG", "chapter": "CHAP ECHAP",
    "entry-encyclopedia": "ENCYC", "entry-dictionary": "DICT", "paper-conference": "CONF CPAPER", "thesis": "THES",
    "report": "RPRT GOVDOC", "standard": "STAND STD", "patent": "PAT", "pamphlet": "PAMP",
    "webpage": "ELEC WEB MULTI", "post-weblog": "BLOG", "dataset": "DATA DBASE AGGR", "software": "COMP",
    "manuscript": "MANSCPT UNPB UNPD", "article": "PREPRINT", "speech": "SLIDE",
    "personal_communication": "PCOMM ICOMM",
    "map": "MAP", "graphic": "ART", "figure": "FIGURE CHART EQUA", "motion_picture": "MPCT VIDEO ADVS", "song": "SOUND",
    "musical_score": "MUSIC", "legal_case": "CASE", "legislation": "STAT", "regulation": "LEGAL",
    "bill": "BILL UNBILL", "hearing": "HEAR", "document": "GEN GRANT GRNT",
}  # fmt: skip
TYPES = {code: type for type, codes in _TYPES.items() for code in codes.split()}

PERIODICAL_TYPES = ("article-journal", "article-magazine", "article-newspaper")

# Each table gives a variable's tags, of which the first that a record has counts. Those of a type come first.
_ROLES = {"author": "AU A1", "editor": "A2 ED", "collection-editor": "A3", "translator": "A4"}
_ROLES_BY_TYPE = {
    "book": {"editor": "A3 ED"},  # a book's A2 is the series' editor if it has A3, or else its own
    "paper-conference": {"ris-a4": "A4"},  # the sponsor
    "thesis": {"ris-a3": "A3 A2"},  # the advisers
    "motion_picture": {"director": "AU A1", "producer": "A3", "performer": "A4"},
    "personal_communication": {"recipient": "A2"},
    "speech": {"author": "AU A1 A2"},
    "song": {"composer": "AU A1", "performer": "A2"},
    "patent": {"authority": "A2", "ris-a3": "A3"},
    "legal_case": {"container-title": "A2", "ris-a4": "A4"},
}
_VARIABLES = {
    "title": "TI T1 CT", "title-short": "ST", "container-title": "T2 JF BT JO JA", "collection-title": "T3",
    "volume": "VL", "issue": "IS CP", "edition": "ET", "number-of-volumes": "NV", "publisher": "PB PU",
    "publisher-place": "CY PP", "section": "SE", "genre": "M3", "call-number": "CN", "abstract": "AB N2",
}  # fmt: skip
_ARTICLE = {"container-title": "JF T2 JO BT JA J2 J1", "issue": "IS CP M1", "number": "C7"}
_WHOLE = {"title": "TI T1 BT CT", "collection-title": "T2 T3"}
_VARIABLES_BY_TYPE = {
    **dict.fromkeys(PERIODICAL_TYPES, _ARTICLE),
    "chapter": {"collection-number": "SV", "chapter-number": "SE", "number-of-volumes": "NV IS"},
    "paper-conference": {"container-title": "C3 BT T2 JF JO", "event-title": "T2", "publisher-place": "C1 CY PP"},
    "book": {**_WHOLE, "collection-number": "SV M1 IS"},
    "report": {**_WHOLE, "number": "M1 IS"},
    "standard": {**_WHOLE, "number": "M1 IS"},
    "thesis": {"title": "TI T1 BT", "ris-t2": "T2"},  # the department
    "manuscript": {"title": "TI T1 BT", "archive": "DB", "archive_location": "AN"},
    "speech": {"event-title": "T2", "event-place": "CY"},
    "patent": {"number": "IS M1", "jurisdiction": "C3 CY", "status": "C6"},
    "software": {**_WHOLE, "version": "ET", "ris-la": "LA"},  # the programming language
    "dataset": {"version": "ET"},
    "map": {**_WHOLE, "scale": "C1"},
    "legal_case": {"authority": "PB", "number": "SV M1"},
    "legislation": {"number": "M1"},
    "bill": {"number": "M1", "authority": "T3"},
}
# For these types, the tags say what no reference prints: a kind of article, the day it went online, a publisher.
_UNPRINTED = {
    "article-journal": ("genre", "edition", "publisher", "publisher-place", "section", "collection-title"),
    **dict.fromkeys(("book", "chapter", "paper-conference"), ("genre", "section")),
    "webpage": ("volume",),
}


def role_tags(type: str) -> list[tuple[str, list[str]]]:
    """Each variable of names with its tags, all of which count."""
    return [(role, tags.split()) for role, tags in (*_ROLES_BY_TYPE.get(type, {}).items(), *_ROLES.items())]


def variable_tags(type: str) -> list[tuple[str, list[str]]]:
    """Each variable of text with its tags."""
    pairs = (*_VARIABLES_BY_TYPE.get(type, {}).items(), *_VARIABLES.items())
    return [(variable, tags.split()) for variable, tags in pairs if variable not in _UNPRINTED.get(type, ())]
