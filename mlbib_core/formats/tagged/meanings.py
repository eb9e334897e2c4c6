"""What the types and tags of RIS and EndNote mean. Many tags change their meaning with the type.

The tables have RIS's tags, to which the other formats' are translated.
"""

from __future__ import annotations

from functools import cache

_TYPES = {
    "article-journal": "JOUR EJOUR ABST INPR", "article-magazine": "MGZN", "article-newspaper": "NEWS",
    "periodical": "JFULL SER", "book": "BOOK EBOOK EDBOOK CLSWK ANCIENT CTLG", "chapter": "CHAP ECHAP",
    "entry-encyclopedia": "ENCYC", "entry-dictionary": "DICT", "paper-conference": "CONF CPAPER", "thesis": "THES",
    "report": "RPRT GOVDOC", "standard": "STAND STD", "patent": "PAT", "pamphlet": "PAMP",
    "webpage": "ELEC WEB MULTI", "post-weblog": "BLOG", "dataset": "DATA DBASE AGGR", "software": "COMP",
    "manuscript": "MANSCPT UNPB UNPD", "article": "PREPRINT", "speech": "SLIDE",
    "personal_communication": "PCOMM ICOMM", "interview": "INTV", "post": "FORUM", "broadcast": "PODCAST",
    "map": "MAP", "graphic": "ART", "figure": "FIGURE CHART EQUA", "motion_picture": "MPCT VIDEO ADVS", "song": "SOUND",
    "musical_score": "MUSIC", "legal_case": "CASE", "legislation": "STAT", "regulation": "LEGAL",
    "bill": "BILL UNBILL", "hearing": "HEAR", "document": "GEN GRANT GRNT",
}  # fmt: skip
TYPES = {code: type for type, codes in _TYPES.items() for code in codes.split()}

# Each row: RIS's code, EndNote's numbers, and the names that EndNote and RefWorks have for the type.
_NAMED_TYPES = """
    JOUR 17 journal article|journal|abstract ; EJOUR 43 electronic article|journal, electronic
    MGZN 19 magazine article ; NEWS 23 newspaper article ; SER 57 serial ; EDBOOK 28 edited book|book, edited
    BOOK 6 book|book, whole|monograph ; EBOOK 44 electronic book ; CLSWK 49 classical work ; ANCIENT 51 ancient text
    CTLG 8 catalog ; CHAP 5 book section|book, section|book, chapter ; ECHAP 60 electronic book section
    ENCYC 53 encyclopedia ; DICT 52 dictionary ; CONF 10 conference proceedings|conference proceeding
    CPAPER 47 conference paper ; RPRT 27 report|press release ; GOVDOC 46 government document ; STAND 58 standard
    THES 32 thesis|dissertation|dissertation/thesis|dissertation/thesis, unpublished|thesis, unpublished
    PAT 25 patent ; PAMP 24 pamphlet ; ELEC 12 web page|electronic source ; MULTI 48 online multimedia ; BLOG 56 blog
    DBASE 45 online database ; AGGR 55 aggregated database ; DATA 59 dataset ; COMP 9 computer program
    MANSCPT 36 manuscript ; UNPB 34 unpublished work|unpublished material ; PCOMM 26 personal communication
    MAP 20 map ; ART 2 artwork ; FIGURE 37 figure ; CHART 38 chart or table ; EQUA 39 equation
    MPCT 21 film or broadcast|motion picture ; ADVS 3 audiovisual material|video|dvd|video/ dvd|video/dvd
    SOUND 61 music|sound recording ; MUSIC - music score ; PODCAST - podcast ; INTV - interview ; PREPRINT - preprint
    FORUM - online discussion forum|online discussion forum/blogs|discussion forum|social media
    CASE 7 case|court decisions|case/court decisions ; STAT 31 statute|statutes|laws|laws/statutes
    LEGAL 50 legal rule or regulation ; BILL 4 bill|bills|resolutions|bills/resolutions ; HEAR 14 hearing
    GRANT 54 grant ; GEN 13 generic|other article|unknown
"""
CODES_BY_NAME = {
    name: code
    for code, number, names in (row.split(None, 2) for row in _NAMED_TYPES.strip().replace("\n", ";").split(";"))
    for name in (number, *names.strip().split("|"))
    if name != "-"
}

PERIODICAL_TYPES = ("article-journal", "article-magazine", "article-newspaper")
# For other types, DB and AN are more often a database and its number for the record.
ARCHIVED_TYPES = ("manuscript", "personal_communication", "interview", "graphic", "map", "speech")
NUMBERED_TYPES = ("report", "standard", "patent")  # SN is their own number
DEGREES = {"博士": "博士学位论文", "硕士": "硕士学位论文"}

# Each table gives a variable's tags, of which the first that a record has counts. Those of a type come first.
# The tags under no variable say, for that type, what no reference prints.
_ROLES = {"author": "AU A1", "editor": "A2 ED", "collection-editor": "A3", "translator": "A4"}
_ROLES_BY_TYPE = {
    "book": {"editor": "A3 ED"},  # a book's A2 is the series' editor if it has A3, or else its own
    "chapter": {"container-author": "C2"},
    "paper-conference": {"": "A4"},  # the sponsor
    "thesis": {"": "A3 A2"},  # the advisers
    "report": {"": "A4"},  # the department
    "dataset": {"": "A2 A4"},  # the producer and the funder
    "motion_picture": {"director": "AU A1", "producer": "A3", "performer": "A4 C1"},
    "personal_communication": {"recipient": "A2"},
    "interview": {"interviewer": "A2"},
    "speech": {"author": "AU A1 A2"},
    "song": {"composer": "AU A1", "performer": "A2"},
    "patent": {"authority": "A2", "": "A3 A4"},
    "legal_case": {"container-title": "A2", "": "A4"},
    "bill": {"author": "AU A1 A2", "": "A3"},
}
_VARIABLES = {
    "title": "TI T1 CT", "title-short": "ST", "container-title": "T2 JF BT JO JA", "collection-title": "T3",
    "volume": "VL", "issue": "IS CP", "edition": "ET", "number-of-volumes": "NV", "publisher": "PB PU",
    "publisher-place": "CY PP", "section": "SE", "genre": "M3", "call-number": "CN", "abstract": "AB N2",
}  # fmt: skip
_ARTICLE = {"container-title": "JF T2 JO BT JA J2 J1", "issue": "IS CP M1", "number": "C7"}
_WHOLE = {"title": "TI T1 BT CT", "collection-title": "T2 T3"}
_LAW = {"number": "M1", "chapter-number": "ET", "references": "OP"}
_VARIABLES_BY_TYPE = {
    **dict.fromkeys(PERIODICAL_TYPES, _ARTICLE),
    # A kind of article, the day it went online, its publisher, its first page.
    "article-journal": {**_ARTICLE, "": "M3 ET PB PU CY PP SE T3 NV"},
    "chapter": {"collection-number": "SV", "chapter-number": "SE", "number-of-volumes": "NV IS", "": "M3"},
    "paper-conference": {
        "container-title": "C3 BT T2 JF JO", "event-title": "T2", "publisher-place": "C1 CY PP", "": "M3 SE",
    },
    "book": {**_WHOLE, "collection-number": "SV M1 IS", "": "M3 SE"},
    "report": {**_WHOLE, "number": "M1 IS", "collection-number": "NV"},
    "standard": {**_WHOLE, "number": "M1 IS VL"},
    # VL is the degree, and T2 the department.
    "thesis": {"title": "TI T1 BT", "genre": "M3 VL", "": "T2 IS"},
    "manuscript": {"title": "TI T1 BT"},
    "personal_communication": {"": "NV"},
    "speech": {"event-title": "T2", "event-place": "CY"},
    "patent": {"number": "IS M1", "jurisdiction": "C3 CY", "status": "C6", "": "VL NV ET SE"},
    "software": {**_WHOLE, "version": "ET", "": "LA"},  # the programming language
    "dataset": {"version": "ET", "number": "NV"},
    "webpage": {"accessed": "Y2 M1", "": "VL"},  # the year of access
    "map": {**_WHOLE, "scale": "C1"},
    "graphic": {"medium": "M3", "dimensions": "C3"},
    "motion_picture": {"genre": "M3 C4", "medium": "C5", "dimensions": "SP"},
    "song": {"medium": "C5"},
    "legal_case": {"authority": "PB", "number": "SV M1", "references": "OP", "": "SE"},
    "legislation": _LAW,
    "bill": {**_LAW, "authority": "T3"},
    "hearing": {**_LAW, "authority": "T3", "section": "T2"},
}  # fmt: skip

Choices = list[tuple[str, list[str]]]


@cache
def role_tags(type: str) -> Choices:
    """Each variable of names with its tags, all of which count."""
    return _choices(_ROLES_BY_TYPE.get(type, {}), _ROLES)


@cache
def variable_tags(type: str) -> Choices:
    """Each other variable with its tags."""
    return _choices(_VARIABLES_BY_TYPE.get(type, {}), _VARIABLES)


def special_meanings(type: str, tag: str) -> list[str]:
    """The variables that a tag may be for this type, if the type gives it a meaning. An empty one is not printed."""
    tables = (_ROLES_BY_TYPE.get(type, {}), _VARIABLES_BY_TYPE.get(type, {}))
    return [variable for table in tables for variable, tags in table.items() if tag in tags.split()]


def _choices(own: dict[str, str], usual: dict[str, str]) -> Choices:
    special = " ".join(own.values()).split()
    rest = [(variable, [tag for tag in tags.split() if tag not in special]) for variable, tags in usual.items()]
    return [(variable, tags.split()) for variable, tags in own.items() if variable] + rest
