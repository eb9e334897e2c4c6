"""EndNote's XML, RefWorks and Web of Science, and what all exports share."""

import json

import pytest
from export_support import exported
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fold, library_of

from mlbib_core import MlbibError, Options, format_bibliography


def printed(text, name="a.txt", cite=("*",), **options):
    result = format_bibliography(library_of(text, name), Options(**options), cite=cite)
    return fold(result.output), [str(diagnostic) for diagnostic in result.diagnostics]


def items(text, name="a.txt"):
    return json.loads(exported(library_of(text, name), "csl-json")[0])


def xml(*records):
    return "<?xml version='1.0'?>\n<xml><records>\n" + "".join(f"<record>{each}</record>\n" for each in records) + END


END = "</records></xml>"
AUTHOR = "<contributors><authors><author><style face='normal'>{}</style></author></authors></contributors>"
ARTICLE = (
    "<rec-number>7</rec-number><ref-type name='Journal Article'>17</ref-type>" + AUTHOR.format("Quill, Ivor")
    + "<titles><title><style face='normal'>Silt &amp; </style><style face='italic'>Salmo</style></title>"
    "<secondary-title>Pilot Notes</secondary-title></titles><periodical><full-title>Pilot Notes</full-title>"
    "</periodical><pages>211-9</pages><volume>8</volume><number>2</number><edition>2019/01/02</edition>"
    "<dates><year>2019</year><pub-dates><date>Jun</date></pub-dates></dates><label>silt</label>"
    "<urls><pdf-urls><url>internal-pdf://1.pdf</url></pdf-urls></urls><work-type>Review</work-type>"
    "<electronic-resource-num>10.5555/a</electronic-resource-num><remote-database-name>Scopus</remote-database-name>"
)  # fmt: skip
WOS = """FN Clarivate Analytics Web of Science
VR 1.0
PT J
AU Quill, IA
   Lock, B
AF Quill, Ivor A.
   Lock, Ben
CA Pilot Study Grp
TI Silt in the
   locks
SO IEEE TRANSACTIONS ON RIVERS AND LAKES
DT Article; Proceedings Paper
CY JUN 01-03, 2018
ID SILT; LOCKS
PU QUAY
JI IEEE Trans. Rivers
PD MAR
PY 2019
VL 8
AR e104
PG 9
UT WOS:0001
ER

PT B
AU Weir, A
BE Ulm, J
TI Fords
SO HISTORY OF THE KING'S RIVERS
DT Article; Book Chapter
PU QUAY PRESS
PI LEEDS
PY 2001
BP 5
EP 9
ER

EF"""


def test_endnotes_xml():
    expected = "[1] Ivor Quill. Silt & Salmo. Pilot Notes, 8(2):211–219, June 2019. https://doi.org/10.5555/a."
    for key in ("7", "silt", "quill2019", "quill2019SiltSalmo"):
        assert printed(xml(ARTICLE), "a.xml", [key]) == (expected, [])
    assert items(xml(ARTICLE))[0]["title"] == "Silt & <i>Salmo</i>"


def test_mendeleys_type_names_count_before_its_numbers():
    found = items(xml("<ref-type name='Book'>1</ref-type>", "<ref-type>32</ref-type>"))
    assert [each["type"] for each in found] == ["book", "thesis"]


def test_a_broken_xml_record_costs_only_itself():
    broken = "<ref-type>6</ref-type><titles><title>R&D&#x2; &eacute;</titles>"
    output, diagnostics = printed(xml(broken, ARTICLE).removesuffix(END), "a.xml")
    assert "R&D é" in output and "Pilot Notes" in output
    assert [line.split(": ")[0] for line in diagnostics] == ["a.xml:4", "a.xml:3"]


def test_an_entity_in_endnotes_xml_is_not_expanded():
    record = xml("<ref-type>6</ref-type><titles><title>A &own;</title></titles>")
    assert printed(record.replace("\n", "<!DOCTYPE xml>", 1), "a.xml")[0] == "[1] A &own."
    with pytest.raises(MlbibError, match="entity"):
        printed(record.replace("\n", "<!DOCTYPE xml [<!ENTITY own 'B'>]>", 1), "a.xml")


def test_web_of_science():
    assert printed(WOS) == (
        "[1] Ivor A. Quill, Ben Lock, and Pilot Study Grp. Silt in the locks. IEEE Transactions on Rivers and Lakes, "
        "8:e104, March 2019. [2] A. Weir. Fords. In J. Ulm, editor, History of the King’s Rivers, pages 5–9. "
        "Quay Press, Leeds, 2001.",
        [],
    )
    assert items(WOS)[0]["custom"]["wos-ut"] == "WOS:0001"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("Journal Article|A1周明川;沈青;|T1 古渡|JF 航运|vo 12|OP 5-9+31|LA 中文;|AB 上|US 下|CN 11-1111/U",
         {"author": [{"family": "周明川"}, {"family": "沈青"}], "volume": "12", "page": "5-9, 31",
          "abstract": "上 US 下", "call-number": None}),
        ("Dissertation/Thesis|A1 沈青|A3 周明川|CL 硕士|IS 06",
         {"genre": "硕士学位论文", "issue": None, "editor": None}),
        ("Patent|T1 闸门|ID CN100A|FD 2020-04-17", {"id": "闸门2020闸门", "number": "CN100A"}),
        ("Standard|T1 水|ID GB/T 1-2015|URL https://a.org", {"number": "GB/T 1-2015", "URL": "https://a.org"}),
        ("Book, Section|ID 12|A2 Ulm,J.|T2 Rivers|SP 5|OP 9|ED 2|PP Leeds",
         {"id": "12", "editor": [{"family": "Ulm", "given": "J."}], "page": "5-9", "edition": "2"}),
    ],
)  # fmt: skip
def test_refworks(lines, expected):
    (found,) = items("RT " + lines.replace("|", "\n"))
    assert {name: found.get(name) for name in expected} == expected


# RIS's code and tags, and EndNote's name and tags.
@pytest.mark.parametrize(
    ("ris", "endnote", "shown", "hidden"),
    [
        ("DATA|NV  - DS-9", "Dataset|%6 DS-9", "(DS-9)", "Vol"),
        ("THES|VL  - MSc|T2  - Geology", "Thesis|%V MSc|%B Geology", "MSc", "Geology"),
        ("PCOMM|DB  - Kent Archive|AN  - Box 2", "Personal Communication|%~ Kent Archive|%M Box 2", "Box 2", "?"),
        ("JOUR|DB  - Scopus|AN  - 123", "Journal Article|%~ Scopus|%M 123", "Weirs", "Scopus"),
        ("COMP|ET  - 2.1", "Computer Program|%7 2.1", "Version 2.1", "ed."),
        ("RPRT|A4  - Hydrology, Dept", "Report|%? Hydrology, Dept", "Weirs", "Trans"),
        ("BOOK|TA  - Shen, Qing", "Book|%H Shen, Qing", "Shen, Q.", "沈"),
    ],
)
def test_ris_and_endnote_agree_on_what_a_type_means(ris, endnote, shown, hidden):
    for text in (f"TY  - {ris}|AU  - 沈青|TI  - Weirs|ER  -", f"%0 {endnote}|%A 沈青|%T Weirs"):
        output, diagnostics = printed(text.replace("|", "\n"), style="csl:apa", forms="apa")
        assert shown in output and hidden not in output and not diagnostics


@pytest.mark.parametrize(
    ("typed", "parts"),
    [("13.06.2019", [6, 13]), ("3.4.2019", [4, 3]), ("13/06/2019", [6, 13]), ("6-13-2019", [6, 13]), ("06/2019", [6]),
     ("03/04/2019", None), ("2019/13/06", None), ("2019///", []), ("2019/00/00/", [])],
)  # fmt: skip
def test_dates_in_figures(typed, parts):
    output, diagnostics = exported(library_of(f"TY  - NEWS\nDA  - {typed}\nER  -", "a.ris"), "csl-json")
    assert json.loads(output)[0]["issued"]["date-parts"] == [[2019, *(parts or ())]]
    assert [(each.code, each.location.line) for each in diagnostics] == [("date", 2)] * (parts is None)


def test_erics_kinds_of_publication():
    record = "OWN - ERIC\nTI  - {}\nJT  - {}\nVI  - v4\nPT  - {}\nLID - http://a.org/?id=1\n\n"
    kinds = ("Journal Articles\nPT  - Reports - Research", "Reports - Research", "Books")
    found = items("".join(record.format(kind[:7], "Quay", kind) for kind in kinds))
    assert [(each["type"], each.get("publisher")) for each in found] == [
        ("article-journal", None), ("report", "Quay"), ("book", "Quay"),
    ]  # fmt: skip
    assert (found[0]["volume"], found[0]["URL"]) == ("4", "http://a.org/?id=1")


RECORDS = {
    "ris": "TY  - BOOK\nAU  - {}\nPY  - {}\nTI  - {}\nER  - \n",
    "endnote": "%0 Book\n%A {}\n%D {}\n%T {}\n\n",
    "refer": "%A {}\n%D {}\n%T {}\n\n",
    "medline": "PMID- {3}\nFAU - {0}\nDP  - {1}\nTI  - {2}\n\n",
    "refworks": "RT Book, Whole\nA1 {}\nYR {}\nT1 {}\n\n",
    "wos": "PT B\nAU {}\nPY {}\nTI {}\nER\n\n",
    "xml": "<record><ref-type>6</ref-type>" + AUTHOR + "<dates><year>{}</year></dates><title>{}</title></record>\n",
}


def source(format, works):
    text = "".join(RECORDS[format].format(*work, number) for number, work in enumerate(works, 1))
    return f"<xml><records>{text}{END}" if format == "xml" else text


@pytest.mark.parametrize("format", sorted(RECORDS.keys() - {"refer"}))
def test_a_double_spaced_file_reads_alike(format):
    text = source(format, [("Ash, Ann", 2001, "Locks"), ("Lee, Bo", 2002, "Weirs")])
    assert printed(text.replace("\n", "\n\n")) == printed(text)


@pytest.mark.parametrize("format", RECORDS)
def test_a_citation_reads_few_records(format):
    names = [f"{first}{second}ley, A" for first in "BCDFGHKLMN" for second in "aeiou"]
    library = library_of(source(format, [(name, year, "Locks") for name in names for year in (2001, 2002)]), "a.txt")
    assert "Keley" in format_bibliography(library, cite=["keley2002"]).output
    assert sum(entry._is_read for entry in library._entries.values()) == 1


WORKS = st.tuples(
    st.sampled_from(["Ash, A", "Ashby, B", "van Ash, C", "O'Ash, D", "Äsh, E", "Ben Ash", "沈青"]),
    st.sampled_from([2001, 2002, ""]),
    st.sampled_from(["Locks", "Old locks", "A"]),
)


@pytest.mark.parametrize("format", RECORDS)
@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.lists(WORKS, min_size=1, max_size=8), st.randoms())
def test_keys_that_are_made_on_demand_are_those_of_the_whole_library(format, works, random):
    whole, lazy = (library_of(source(format, works), "a.txt") for _ in range(2))
    keys = [key for entry in whole for key in (entry.key, *entry.aliases())]
    for key in random.sample(keys, len(keys)):
        assert (lazy.get(key).key, lazy.get(key).location) == (whole.get(key).key, whole.get(key).location)


@pytest.mark.parametrize(
    ("name", "text", "hint"),
    [
        ("a.bib", "TY  - BOOK\nER  -", "RIS; give it the extension .ris"),
        ("a.bib", "%0 Book\n%T A", "EndNote's tagged format"),
        ("a.txt", '[{"id": "a"}]', "CSL JSON"),
        ("a.ris", "<!DOCTYPE html><html>", "a web page"),
        ("a.txt", "PT\tAU\tTI\nJ\tAsh\tLocks", "Web of Science's table"),
        ("a.csv", "Key,Author,Title,Year\na,Ash,Locks,2001", "a CSV file"),
        ("a.xml", "<modsCollection/>", "MODS"),
        ("a.json", "@book{a, title={A}}", "BibTeX"),
    ],
)
def test_a_source_with_no_entry_names_its_likely_format(name, text, hint):
    try:
        message = " ".join(printed(text, name)[1])
    except MlbibError as error:
        message = str(error)
    assert hint in message
