import json
import subprocess

import pytest
from export_support import exported
from hypothesis import given, settings
from hypothesis import strategies as st
from support import PANDOC, fold, library_of

from mlbib_core import Options, format_bibliography


def ris(*lines):
    return "".join(f"{line[:2]}  - {line[3:]}\n" if line[0] != " " else line[1:] + "\n" for line in (*lines, "ER"))


def item(*lines):
    output, diagnostics = exported(library_of(ris(*lines), "a.ris"), "csl-json")
    assert diagnostics == []
    return json.loads(output)[0]


def printed(text, cite=("*",), name="a.ris", **options):
    result = format_bibliography(library_of(text, name), Options(**options), cite=cite)
    return fold(result.output), [str(diagnostic) for diagnostic in result.diagnostics]


EXPORTS = {
    "zotero": (
        ["TY CHAP", "TI Weirs of Kent", "AU Quill, Ivor", "T2 River works", "A2 Dunmore, Pia", "CY Leeds",
         "DA 2018/11//undefined", "PY 2018", "DP Some Catalogue", "ET 2", "SP 5", "EP 9", "PB Quay",
         "SN 978-3-16-148410-0", "N1 <p>read again</p>", "KW weirs"],
        "Ivor Quill. Weirs of Kent. In Pia Dunmore, editor, River works, pages 5–9. Quay, Leeds, 2nd edition, "
        "November 2018. ISBN 978-3-16-148410-0.",
    ),
    "endnote": (
        ["TY JOUR", "AU Quill, I. A.", "AU Board of Pilots,", "DA Jun 13", "ET 2019/05/01", "IS 2",
         "KW locks", " weirs", "N1 1234-5678", " Quill, Ivor", "PY 2019", "SP 211-9", "ST Tides", "T2 Pilot Notes",
         "TI Tides", "VL 8", "UR <Go to ISI>://WOS:0001", "ID 84"],
        "I. A. Quill and Board of Pilots. Tides. Pilot Notes, 8(2):211–219, June 13, 2019.",
    ),
    "scopus": (
        ["TY JOUR", "AU Marlow, T.-L.", "TI CO<inf>2</inf> in rivers &amp; lakes", "PY 2020", "T2 Pilot Notes", "VL 4",
         "C7 e104", "DO 10.5555/a_b", "AD Leeds", "AD York", "PB Quay Ltd", "SN 12345678 (ISSN)", "LA English",
         "J2 Pilot N.", "M3 Article", "DB Scopus", "N1 Export Date: 1 May 2024; Cited By: 3"],
        "T.-L. Marlow. CO₂ in rivers & lakes. Pilot Notes, 4:e104, 2020. ISSN 1234-5678. https://doi.org/10.5555/a_b.",
    ),
    "web of science": (
        ["TY CPAPER", "AU Weir, AB", "TI Locks", "T2 RIVER MEETING", "PU QUAY", "PI LEEDS", "DA MAR-APR", "PY 2014",
         "SP 3", "EP +", "AN WOS:0002"],
        "A. B. Weir. Locks. In RIVER MEETING, page 3. QUAY, March–April 2014.",
    ),
    "a publisher's site": (
        ["TY JOUR", "T1 Sluices", "A1 Ben Lock", "JO Pilot Notes", "Y1 2001/02/03/", "N2 About sluices.",
         "UR https://doi.org/10.5555/s"],
        "Ben Lock. Sluices. Pilot Notes, February 3, 2001. https://doi.org/10.5555/s.",
    ),
}  # fmt: skip


@pytest.mark.parametrize("exporter", EXPORTS)
def test_each_exporter(exporter):
    lines, expected = EXPORTS[exporter]
    assert printed(ris(*lines)) == (f"[1] {expected}", [])


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["TY BOOK", "T2 Waterways", "M1 4", "SP 250", "A2 Ash, A", "A3 Berg, B", "A4 Cole, C"],
         {"collection-title": "Waterways", "collection-number": "4", "number-of-pages": "250",
          "collection-editor": [{"family": "Ash", "given": "A."}], "editor": [{"family": "Berg", "given": "B."}],
          "translator": [{"family": "Cole", "given": "C."}]}),
        (["TY EDBOOK", "AU Ash, Ann"], {"editor": [{"family": "Ash", "given": "Ann"}]}),
        (["TY CONF", "T2 Meeting", "C3 Proceedings", "C1 Leeds"],
         {"event-title": "Meeting", "container-title": "Proceedings", "publisher-place": "Leeds"}),
        (["TY THES", "M3 PhD thesis", "PB Leeds"], {"type": "thesis", "genre": "PhD thesis", "publisher": "Leeds"}),
        (["TY RPRT", "SN TR-2020-1234"], {"number": "TR-2020-1234"}),
        (["TY ELEC", "UR https://a.org; https://b.org", "Y2 2020/01/02/10:00:00"],
         {"URL": "https://a.org", "accessed": {"date-parts": [[2020, 1, 2]]}, "custom": {"ris-ur": "https://b.org"}}),
        (["TY GEN", "JO Notes"], {"type": "article-journal"}),
        (["TY JOUR", "SN 1432-0703 (Electronic) 0090-4341 (Linking)", "M3 doi:10.1/x", "C2 PMC12"],
         {"ISSN": "1432-0703, 0090-4341", "DOI": "10.1/x", "PMCID": "PMC12"}),
        (["TY JOUR", "PY 2001///Spring"], {"issued": {"date-parts": [[2001]], "season": 1}}),
        (["TY JOUR", "PY in press"], {"issued": {"literal": "in press"}}),
        (["TY JOUR", "TI 河口", " 潮汐", "AU 张伟;李娜;", "TT Tides"],
         {"title": "河口潮汐", "author": [{"family": "张伟"}, {"family": "李娜"}],
          "multi": {"_keys": {"title": {"und": "Tides"}}}}),
    ],
)  # fmt: skip
def test_what_a_tag_means_depends_on_the_type(lines, expected):
    found = item(*lines)
    assert {name: found.get(name) for name in expected} == expected


def test_a_document_that_was_written_for_pandoc_keeps_its_keys():
    text = ris("TY BOOK", "AU van Ree, Jan", "AU Müller-Lee, B.", "TI Dykes", "PY 2001") + ris(
        "TY BOOK", "ID k1", "TI B"
    )
    theirs = json.loads(subprocess.check_output([PANDOC, "-f", "ris", "-t", "csljson"], input=text.encode()))
    library = library_of(text, "a.ris")
    assert [library.get(found["id"]).fields["title"].verbatim() for found in theirs] == ["Dykes", "B"]


@pytest.mark.parametrize("name", ["a.txt", "a.enw", "savedrecs", "a.RIS"])
def test_the_content_tells_the_format(name):
    assert printed("Provider: Some Archive\nContent: text/plain\n\n1.\n" + ris("TY BOOK", "TI A"), name=name) == (
        "[1] A.",
        [],
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ris("TY BOK", "TI A"), "a.ris:1: warning: a: 'BOK' is not a type of RIS; did you mean 'BOOK'?"),
        (ris("TI A"), "a.ris:1: warning: a: the record has no TY"),
        (ris("TY BOOK", "TI A", "TI B"), "a.ris:3: warning: a: this TI is ignored, because the one at a.ris:2"),
        (ris("TY BOOK", "TI A") + "loose\nwords\n", "a.ris:4: warning: 'loose' belongs to no record"),
        ("TY  - BOOK\nTI  - A", "a.ris:2: warning: the last record has no ER line"),
        (ris("TY BOOK", "TI A", "AB " + "x" * 2**21), "a.ris:3: warning: a: AB is left out, because it is longer"),
        (ris("TY BOOK", "TI A", "LA Martian"), "a.ris:3: warning: a: langid: 'Martian' is not a known language"),
        (ris("TY BOOK", "ID k") * 2, "a.ris:4: warning: k: this entry is ignored, because the one at a.ris:1"),
        ("words\n", "a.ris: warning: no entry was found in this file"),
    ],
    ids=range(9),
)
def test_faults_name_their_line(text, expected):
    assert expected in "\n".join(printed(text)[1])


@pytest.mark.parametrize(
    "line", ["TI\u00a0\u00a0-\u00a0A", "TI  – A", "TI - A", "  TI  - A", "TI  -A", "\x1b[32mTI  - A\x1b[0m"]
)
def test_a_tag_as_editors_and_web_pages_change_it(line):
    assert printed(f"TY  - BOOK\nAU  - Lee, Ann\n{line}\nER  -") == ("[1] Ann Lee. A.", [])


def test_a_longer_tag_is_no_part_of_the_value_before_it():
    assert printed("TY  - BOOK\nTI  - A\nDOI  - 10.1/a\nER  -") == ("[1] A. https://doi.org/10.1/a.", [])


def test_a_record_without_its_end_costs_nothing():
    assert printed("TY  - BOOK\nTI  - A\n" + ris("TY BOOK", "TI B")) == ("[1] A. [2] B.", [])


@settings(max_examples=40, deadline=None)
@given(st.text("ab \\{}$%#_^~[]:!*`,;=", min_size=1).filter(lambda text: fold(text) == text))
def test_text_stays_text(text):
    assert item("TY BOOK", f"TI {text}")["title"] == text


NOISE = st.lists(
    st.sampled_from([*"\n\n ,;-/A1<>&", "TY  - ", "JOUR", "ER  - ", "AU  - ", "PY  - ", "SP  - ", "1999", "\nTI  - "])
).map("".join)


@settings(max_examples=60, deadline=None)
@given(NOISE)
def test_a_record_is_unharmed_by_what_follows(noise):
    text = ris("TY BOOK", "ID safe", "AU Lee, Ann", "TI Locks", "PY 2001") + noise
    assert printed(text, ["safe"])[0] == "[1] Ann Lee. Locks. 2001."
    assert printed(text)[0].count("[") >= len(library_of(text, "a.ris"))
