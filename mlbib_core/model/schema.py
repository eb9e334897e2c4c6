"""The entry types and fields that mlbib knows: the role of each field, and its names in BibTeX, biblatex and CSL."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Literal, cast

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple


class EntryType(NamedTuple):
    """A type of entry, under its biblatex or BibTeX name."""

    name: str
    kind: str  # types of one kind share a layout
    bibtex: str  # the nearest of BibTeX's standard types
    csl: str


# Each row: kind, BibTeX's type, CSL's type, and the entry types.
_TYPE_TABLE = """
    article       article        article-journal         article suppperiodical
    article       article        review                  review
    article       article        article-newspaper       newspaper newsarticle
    periodical    misc           article-journal         periodical
    book          book           book                    book mvbook collection mvcollection reference mvreference
    excerpt       inbook         chapter                 inbook bookinbook suppbook
    contribution  incollection   chapter                 incollection suppcollection
    contribution  incollection   entry-encyclopedia      inreference
    paper         inproceedings  paper-conference        inproceedings
    paper         conference     paper-conference        conference
    proceedings   proceedings    book                    proceedings mvproceedings
    booklet       booklet        pamphlet                booklet
    manual        manual         book                    manual
    thesis        phdthesis      thesis                  thesis phdthesis bachelorsthesis
    thesis        mastersthesis  thesis                  mastersthesis
    report        techreport     report                  report techreport
    patent        misc           patent                  patent
    unpublished   unpublished    manuscript              unpublished
    unpublished   unpublished    speech                  presentation
    legal         misc           legal_case              jurisdiction
    legal         misc           legislation             legislation constitution
    legal         misc           bill                    legmaterial
    legal         misc           regulation              legadminmaterial
    legal         misc           treaty                  legal
    standalone    misc           software                software hardware
    standalone    misc           dataset                 dataset
    standalone    misc           standard                standard
    standalone    misc           graphic                 artwork image
    standalone    misc           song                    audio music
    standalone    misc           motion_picture          movie video
    standalone    misc           speech                  performance
    standalone    misc           book                    commentary
    standalone    misc           document                map
    set           misc           document                set
    misc          misc           webpage                 online electronic www webpage
    misc          misc           personal_communication  letter letters
    misc          misc           dataset                 data
    misc          misc           document                misc bibnote xdata
"""
TYPES = {
    name: EntryType(name, kind, bibtex, csl)
    for kind, bibtex, csl, *names in map(str.split, _TYPE_TABLE.strip().splitlines())
    for name in names
}
BIBTEX_TYPES = frozenset(known.bibtex for known in TYPES.values())
ONLINE_TYPES = frozenset(name for name, known in TYPES.items() if known.csl == "webpage")
BOOK_PART_KINDS = ("excerpt", "contribution", "paper")  # an excerpt is BibTeX's @inbook: its title is the book's

# The entry type of each of CSL's types.
CSL_TYPES = {
    "article": "online", "article-journal": "article", "article-magazine": "article", "article-newspaper": "article",
    "bill": "legislation", "book": "book", "broadcast": "video", "chapter": "incollection", "classic": "book",
    "collection": "misc", "dataset": "dataset", "document": "misc", "entry": "inreference",
    "entry-dictionary": "inreference", "entry-encyclopedia": "inreference", "event": "misc", "figure": "image",
    "graphic": "artwork", "hearing": "legislation", "interview": "misc", "legal_case": "jurisdiction",
    "legislation": "legislation", "manuscript": "unpublished", "map": "misc", "motion_picture": "movie",
    "musical_score": "book", "pamphlet": "booklet", "paper-conference": "inproceedings", "patent": "patent",
    "performance": "performance", "periodical": "periodical", "personal_communication": "letter", "post": "online",
    "post-weblog": "online", "regulation": "legislation", "report": "report", "review": "article",
    "review-book": "article", "software": "software", "song": "audio", "speech": "unpublished", "standard": "standard",
    "thesis": "thesis", "treaty": "legal", "webpage": "online",
}  # fmt: skip


def entry_type(name: str) -> EntryType:
    """The type of this name. An unknown one counts as `misc`."""
    return TYPES.get(name) or TYPES["misc"]


def to_csl_type(name: str, subtype: str = "") -> str:
    """CSL's type for an entry type and its `entrysubtype`."""
    csl = entry_type(name).csl
    return f"article-{subtype}" if csl == "article-journal" and subtype in ("magazine", "newspaper") else csl


FieldKind = Literal["text", "list", "names", "date", "verbatim", "keys"]
Role = Literal[
    "author", "editor", "translator", "commentary", "supplement", "helper", "person",  # a supplement is a foreword
    "title", "serial", "subtitle", "addon", "short-title", "other-title",  # a serial is a journal or a series
    "publisher", "place", "date", "number", "prose", "summary", "detail",
    "identifier",  # a standard number, which prints after its name in capitals: ISBN
    "address", "record",  # a record identifies a work in a database, or a file on a disk
    "keyword",  # may hold one of biblatex's keys for a word
    "original", "relation", "label", "sorting", "language", "setting",
]  # fmt: skip

# Each row: role and kind | fields | their variable in CSL.
# A field is `biblatex's name[/BibTeX's name][<the field that it belongs to][!]`; `!` keeps it from a parent's children.
# The variable `=` has the field's own name, and `-` is none. `book paper: x` holds for these types or kinds of type.
# Of the fields that feed one variable, those that name the type come first, and then the order is this table's.
_FIELD_TABLE = """
    author      names    | author | =
    editor      names    | editor | =
    editor      names    | editora editorb editorc
    helper      names    | compiler director organizer | =
    person      names    | contributor | =
    translator  names    | translator | =
    person      names    | bookauthor | container-author
    commentary  names    | commentator annotator
    supplement  names    | introduction foreword afterword
    helper      names    | namea nameb namec
    person      names    | holder shortauthor<author shorteditor<editor
    keyword     text     | authortype<author editortype<editor editoratype<editora editorbtype<editorb
    keyword     text     | editorctype<editorc nameatype<namea namebtype<nameb namectype<namec
    detail      text     | nameaddon<author collaboration

    title       text     | title | =
    subtitle    text     | subtitle<title booksubtitle<booktitle mainsubtitle<maintitle issuesubtitle<issuetitle
    subtitle    text     | journalsubtitle<journaltitle
    addon       text     | titleaddon<title booktitleaddon<booktitle maintitleaddon<maintitle issuetitleaddon<issuetitle
    addon       text     | journaltitleaddon<journaltitle eventtitleaddon<eventtitle
    short-title text     | shorttitle<title | title-short
    other-title text     | volume-title | =
    serial      text     | journaltitle/journal | container-title; periodical: -
    title       text     | booktitle | container-title; PART: container-title; book proceedings periodical: -
    title       text     | maintitle | title; PART: container-title
    title       text     | issuetitle | periodical: title
    other-title text     | container-title | =
    short-title text     | shortjournal<journaltitle | container-title-short
    serial      text     | series | collection-title
    short-title text     | shortseries<series | collection-title-short

    number      text     | number | article periodical: issue; number; PART book proceedings: collection-number
    number      text     | issue | article periodical: issue
    number      text     | eid | article periodical: number
    record      text     | article-number<eid art_number<eid articleno<eid
    number      text     | volume part | volume
    number      text     | volumes | number-of-volumes
    number      text     | chapter | chapter-number
    number      text     | pages | page
    keyword     text     | bookpagination<pages pagination
    number      text     | pagetotal | number-of-pages
    number      text     | edition version | =
    keyword     text     | type | genre
    keyword     text     | entrysubtype!

    publisher   list     | institution/school organization | publisher
    prose       text     | howpublished | publisher
    publisher   list     | publisher | =
    place       list     | location/address | publisher-place; patent: jurisdiction
    date        date     | date | issued
    date        text     | year<date month<date day<date | issued
    date        date     | urldate<url | accessed
    date        text     | urlyear<urldate urlmonth<urldate urlday<urldate | accessed
    keyword     text     | pubstate | status
    title       text     | eventtitle | event-title
    place       text     | venue | event-place
    date        date     | eventdate | event-date
    date        text     | eventyear<eventdate eventmonth<eventdate eventday<eventdate | event-date

    person      names    | original-author | =
    original    text     | origtitle | original-title
    original    text     | origsubtitle<origtitle
    original    list     | origpublisher | original-publisher
    original    list     | origlocation origaddress | original-publisher-place
    original    date     | origdate | original-date
    original    text     | origyear<origdate origmonth<origdate origday<origdate | original-date

    address     verbatim | url eprint | URL
    record      text     | eprinttype/archiveprefix<eprint eprintclass/primaryclass<eprint
    address     verbatim | doi | DOI
    address     text     | cstr
    identifier  text     | isbn | ISBN
    identifier  text     | issn | ISSN
    identifier  text     | isrn isan ismn iswc
    record      text     | pmid | PMID
    record      text     | pmcid | PMCID
    record      text     | mrnumber acmid
    record      verbatim | file pdf verba verbb verbc
    detail      text     | library | call-number
    label       text     | shorthand! | citation-label
    label       text     | shorthandintro! label! key
    language    text     | langid | language
    language    text     | hyphenation language origlanguage langidopts
    prose       text     | note addendum | note
    summary     text     | annotation/annote | annote
    summary     text     | abstract | =
    summary     text     | keywords | keyword
    summary     text     | keyword

    relation    keys     | crossref! entryset! ids! related! translates! xdata! xref!
    setting     text     | relatedtype<related! relatedstring<related! relatedoptions<related! options! execute! csl!
    sorting     names    | sortname
    sorting     text     | presort! sortkey! sortyear sortshorthand
    sorting     text     | sorttitle<title indextitle<title indexsorttitle<title
    detail      text     | usere<title yomi!

    # CSL's variables that biblatex has no name for
    helper      names    | chair composer curator editor-translator editorial-director executive-producer guest | =
    helper      names    | host illustrator interviewer narrator performer producer recipient script-writer | =
    helper      names    | series-creator | =
    person      names    | collection-editor reviewed-author | =
    date        date     | available-date submitted | =
    other-title text     | volume-title-short part-title reviewed-title | =
    place       text     | archive-place | =
    detail      text     | archive_collection archive_location dimensions division reviewed-genre scale | =
    number      text     | section printing-number supplement-number page-first | =
    setting     text     | year-suffix citation-key citation-number first-reference-note-number locator | =
    # Databases export these with other meanings than CSL's, such as `source = {Scopus}`
    place       text     | archive
    detail      text     | references source

    # Of biblatex-apa and biblatex-mla
    helper      names    | with
    setting     text     | author+an:role<author author+an:username<author
    other-title text     | appentry
    detail      list     | citation
    detail      text     | article amendment season supplemental

    # Of the ACM's styles, gbt7714 and biblatex-gost
    number      text     | numpages books parts issues book
    setting     text     | entrytypeid entrymediumid mark medium
    person      names    | booktranslator bookcommentator bookannotator bookintroduction bookforeword bookafterword
    detail      text     | heading credits bookcredits editioncredits media specdata systemreq
    detail      text     | science major speciality specialitycode majorcode
    detail      text     | authorcountry ipc publication requestnumber reqnumber prioritynumber prnumber
    detail      text     | prioritycountry prcountry publicationdate publdate prioritydate prdate update
""".replace("PART", " ".join(BOOK_PART_KINDS))

# The field that keeps a variable of CSL data, by type, where that is not the first field to feed the variable.
_KEPT_IN = {
    "container-title": {
        "article": "journaltitle", "incollection": "booktitle", "inproceedings": "booktitle",
        "inreference": "booktitle", "book": "maintitle", "online": "organization", "": "howpublished",
    },
    "publisher": {"thesis": "institution", "report": "institution", "online": "organization", "misc": "organization"},
    "number": {"article": "eid"},
}  # fmt: skip
# The variables that no field feeds, and the field that keeps each.
_ONLY_READ = {
    "authority": "institution", "event": "eventtitle", "medium": "howpublished", "part-number": "part",
    "archive": "archive", "references": "references", "source": "source",
}  # fmt: skip


class FieldSpec(NamedTuple):
    """A field, under its biblatex name."""

    name: str
    role: Role
    kind: FieldKind
    bibtex: str  # BibTeX's name, where that differs
    owner: str  # the field that it belongs to, as a subtitle does to its title
    is_inherited: bool
    variables: Mapping[str, str]  # CSL's, by entry type or its kind; under "" for all other types


def _declared(row: str) -> Iterator[FieldSpec]:
    head, spellings, *csl = row.split("|")
    role, kind = cast("tuple[Role, FieldKind]", head.split())
    variables: dict[str, str] = {}
    for rule in csl[0].split(";") if csl else ():
        types, _, variable = rule.rpartition(":")
        variables |= dict.fromkeys(types.split() or [""], variable.strip().strip("-"))
    for spelling in spellings.split():
        names, _, owner = spelling.rstrip("!").partition("<")
        name, _, bibtex = names.partition("/")
        own = variables | {"": name} if variables.get("") == "=" else variables
        yield FieldSpec(name, role, kind, bibtex, owner, not spelling.endswith("!"), own)


DECLARED = tuple(field for row in _FIELD_TABLE.splitlines() if "|" in row for field in _declared(row))
FIELDS = {name: field for field in DECLARED for name in (field.bibtex, field.name) if name}
SYNONYMS = {
    name: other
    for field in sorted(DECLARED, key=lambda field: field.kind)  # the order in which an export renames them
    if field.bibtex
    for name, other in ((field.name, field.bibtex), (field.bibtex, field.name))
}


def _usual_fields() -> dict[str, FieldSpec]:
    fields: dict[str, FieldSpec] = {}
    for field in DECLARED:
        for variable in filter(None, field.variables.values()):
            if variable not in fields or field.variables.get("") == variable == field.name:
                fields[variable] = field
    return fields | {variable: FIELDS[name] for variable, name in _ONLY_READ.items()}


CSL_VARIABLES = _usual_fields()  # each of CSL's variables, and the field that usually keeps it
NAME_FIELDS, DATE_FIELDS, LIST_FIELDS, VERBATIM_FIELDS, KEY_FIELDS = (
    frozenset(name for name, field in FIELDS.items() if field.kind == kind)
    for kind in ("names", "date", "list", "verbatim", "keys")
)
DATE_KINDS = ("", "url", "orig", "event")  # each may stand before `date`, `year`, `month` and `day`
ALWAYS_PRINTED = ("collaboration", "supplemental", "addendum")  # at the end, where a style has no place for them
LANGUAGE_FIELDS = ("langid", "hyphenation", "language")
BIBTEX_FIELDS = frozenset({
    "address", "annote", "author", "booktitle", "chapter", "crossref", "edition", "editor", "howpublished",
    "institution", "journal", "key", "month", "note", "number", "organization", "pages", "publisher", "school",
    "series", "title", "type", "volume", "year",
})  # fmt: skip
MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November",
    "December",
)  # fmt: skip
MONTH_MACROS = tuple(name[:3].lower() for name in MONTH_NAMES)

_HOUSEKEEPING = lazy_pattern(
    r"abstract|annot.*|comments?|remark|review|keywords?|acknowledge?ments?|bib.*|bdsk.*|date-.*|timestamp|owner"
    r"|groups|options|execute|mendeley.*|copyright|rights|(?:local|ads|pdf)-?url|.+file|subject|tableofcontents"
)


@cache
def with_role(*roles: Role) -> tuple[str, ...]:
    """The fields of these roles, role by role and under their biblatex names."""
    return tuple(field.name for role in roles for field in DECLARED if field.role == role)


@cache
def parts_of(owner: str, *roles: Role) -> tuple[str, ...]:
    """The fields that belong to another, such as a title's subtitle; only those of the roles, if any are named."""
    return tuple(field.name for field in DECLARED if field.owner == owner and (not roles or field.role in roles))


def in_both_spellings(*fields: str) -> frozenset[str]:
    """The fields under biblatex's names and BibTeX's."""
    return frozenset((*fields, *(SYNONYMS[field] for field in fields if field in SYNONYMS)))


def variable_of(field: str, type: str) -> tuple[str, bool]:
    """The variable of CSL, if any, that a field feeds in an entry of this type; and whether its row names the type."""
    declared = FIELDS[field]
    if field == declared.name:  # to BibTeX a patent's `address` is a place like any other
        for name in (type, entry_type(type).kind):
            if name in declared.variables:
                return declared.variables[name], True
    return declared.variables.get("", ""), False


def fields_feeding(variable: str) -> tuple[str, ...]:
    """The fields that feed one of CSL's variables in an entry of some type, in both spellings."""
    return tuple(name for name, field in FIELDS.items() if variable in field.variables.values())


def field_of_variable(variable: str, type: str) -> str:
    """The field that keeps one of CSL's variables in an entry of this type."""
    by_type = _KEPT_IN.get(variable, {})
    return by_type.get(type) or by_type.get("") or CSL_VARIABLES[variable].name


def spare_field(variable: str) -> str:
    """The field for a variable that CSL does not define, or whose usual field another variable has taken."""
    name = variable.lower()
    if (field := FIELDS.get(name)) is None:
        return name
    # An item may state `sortkey` or `cstr` as a `.bib` entry would, but must not add to the title or the date.
    is_free = field.kind == "text" and not field.variables and field.role not in ("subtitle", "addon")
    return name if (is_free or field.variables == {"": name}) and name not in BIBTEX_FIELDS else f"csl-{name}"


def term_of(field: str) -> str:
    """The term of a language file for what the people in a field have added to a work."""
    return {"commentator": "commentary", "annotator": "annotations"}.get(field, field)


def is_housekeeping(field: str) -> bool:
    """Whether a field holds notes to oneself or a program's records, which no built-in style prints."""
    return _HOUSEKEEPING.fullmatch(field) is not None
