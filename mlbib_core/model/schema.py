"""The entry types and fields that mlbib knows, with their names in BibTeX, biblatex and CSL."""

from __future__ import annotations

from typing import Literal, NamedTuple

from mlbib_core.base.patterns import lazy_pattern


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
    legal         misc           legal_case              jurisdiction
    legal         misc           legislation             legislation
    legal         misc           treaty                  legal
    standalone    misc           software                software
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

# By kind, each field as `biblatex's name[/BibTeX's name][=CSL's variable[,another]]`. Where several variables share a
# field, the first has the best claim. A variable with no biblatex name is a field of its own name: `=archive`.
_FIELD_TABLE: dict[FieldKind, str] = {
    "names": """
        author=author editor=editor translator=translator bookauthor=container-author afterword annotator commentator
        editora editorb editorc foreword holder introduction namea nameb namec shortauthor shorteditor sortname
        =chair =collection-editor =compiler =composer =contributor =curator =director =editor-translator
        =editorial-director =executive-producer =guest =host =illustrator =interviewer =narrator =organizer
        =original-author =performer =producer =recipient =reviewed-author =script-writer =series-creator
    """,
    "date": "date=issued urldate=accessed origdate=original-date eventdate=event-date =available-date =submitted",
    "list": """
        publisher=publisher institution/school=authority organization location/address=publisher-place,jurisdiction
        origpublisher=original-publisher origlocation=original-publisher-place
    """,
    "verbatim": "url=URL doi=DOI eprint file pdf verba verbb verbc",
    "keys": "crossref entryset ids related translates xdata xref",
    "text": """
        title=title subtitle titleaddon shorttitle=title-short booktitle booksubtitle booktitleaddon maintitle
        mainsubtitle maintitleaddon journaltitle/journal journalsubtitle shortjournal=container-title-short issuetitle
        issuesubtitle series=collection-title origtitle=original-title eventtitle=event-title,event venue=event-place
        volume=volume part=part-number volumes=number-of-volumes number=issue,number,collection-number issue eid
        edition=edition version=version chapter=chapter-number pages=page pagetotal=number-of-pages type=genre
        howpublished=medium pubstate=status note=note addendum annotation/annote=annote abstract=abstract
        keywords=keyword shorthand=citation-label library=call-number langid=language isbn=ISBN issn=ISSN pmid=PMID
        pmcid=PMCID eprinttype/archiveprefix eprintclass/primaryclass year month day key entrysubtype
        =container-title =volume-title =volume-title-short =collection-title-short =part-title =archive
        =archive_collection =archive_location =archive-place =dimensions =division =references =reviewed-genre
        =reviewed-title =scale =source =section =printing-number =supplement-number =page-first =year-suffix
        =citation-key =citation-number =first-reference-note-number =locator
    """,
}


class FieldSpec(NamedTuple):
    """A field, under its biblatex name."""

    name: str
    kind: FieldKind
    bibtex: str  # BibTeX's name, where that differs
    csl: tuple[str, ...]


def _field(kind: FieldKind, spelling: str) -> FieldSpec:
    names, _, variables = spelling.partition("=")
    name, _, bibtex = (names or variables).partition("/")
    return FieldSpec(name, kind, bibtex, tuple(variables.split(",")) if variables else ())


_FIELDS = [_field(kind, spelling) for kind, spellings in _FIELD_TABLE.items() for spelling in spellings.split()]
FIELDS = {name: field for field in _FIELDS for name in (field.name, field.bibtex) if name}
CSL_VARIABLES = {variable: field for field in _FIELDS for variable in field.csl}
SYNONYMS = {name: field.bibtex if name == field.name else field.name for name, field in FIELDS.items() if field.bibtex}

NAME_FIELDS, DATE_FIELDS, LIST_FIELDS, VERBATIM_FIELDS, KEY_FIELDS = (
    frozenset(name for name, field in FIELDS.items() if field.kind == kind)
    for kind in ("names", "date", "list", "verbatim", "keys")
)
DATE_KINDS = ("", "url", "orig", "event")  # each may stand before `date`, `year`, `month` and `day`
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

# Where a variable's field depends on the entry type.
_FIELDS_BY_TYPE = {
    "container-title": {
        "article": "journaltitle", "incollection": "booktitle", "inproceedings": "booktitle",
        "inreference": "booktitle", "book": "maintitle", "online": "organization", "": "howpublished",
    },
    "publisher": {"thesis": "institution", "report": "institution", "online": "organization", "misc": "organization"},
    "number": {"article": "eid"},
}  # fmt: skip
_HOUSEKEEPING = lazy_pattern(
    r"abstract|annot.*|comments?|remark|review|keywords?|acknowledge?ments?|bib.*|bdsk.*|date-.*|timestamp|owner"
    r"|groups|options|execute|mendeley.*|copyright|rights|(?:local|ads|pdf)-?url|.+file|subject|tableofcontents"
)


def field_of_variable(variable: str, type: str) -> str:
    """The field that holds one of CSL's variables in an entry of this type."""
    by_type = _FIELDS_BY_TYPE.get(variable, {})
    return by_type.get(type) or by_type.get("") or CSL_VARIABLES[variable].name


def spare_field(variable: str) -> str:
    """The field for a variable that CSL does not define, or whose usual field another variable has taken."""
    name = variable.lower()
    is_taken = name in BIBTEX_FIELDS or (name in FIELDS and FIELDS[name].csl != (name,))
    return f"csl-{name}" if is_taken else name


def is_housekeeping(field: str) -> bool:
    """Whether a field holds notes to oneself or a program's records, which no built-in style prints."""
    return _HOUSEKEEPING.fullmatch(field) is not None
