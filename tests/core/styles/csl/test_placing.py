"""Fields go where each style looks for them."""

import json

import pytest
from support import fold, formatted, shared

from mlbib_core import Options, process, read_library, to_text

APA, CHICAGO, MLA, IEEE = "apa", "chicago-notes-bibliography", "modern-language-association", "ieee"
CASES = [
    (APA, "article", "titleaddon={Editorial}, journal={Fen}, volume=9", "Ferries [Editorial]. Fen"),
    (IEEE, "article", "titleaddon={a reply}, journal={Fen}, volume=9", "“Ferries.” A reply, Fen"),
    (MLA, "article", "issuetitle={Crossings}, journal={Fen}, volume=9", "Crossings, special issue of Fen"),
    (CHICAGO, "article", "issue={Spring}, journal={Fen}, volume=9", "Fen 9 (Spring 2004)"),
    (APA, "article", "issue={Spring}, journal={Fen}, volume=9", "9(Spring)"),
    (MLA, "incollection", "booktitle={Fen}, pages={forthcoming}", "2004, forthcoming."),
    (APA, "inreference", "booktitle={Fen}, pages={3--4}, bookpagination={column}", "(cols. 3–4)"),
    (APA, "inproceedings", "booktitle={Fourth Ferry Symposium, Ely, July 8}", "Fourth Ferry Symposium, Ely, July 8"),
    (APA, "incollection", "booktitle={Old Ferry Tales}", "In Old ferry tales"),
    (IEEE, "book", "volume=2, part=3", "vol. 2. 2004. Part 3."),
    (IEEE, "book", "maintitle={Fen Works}, volume=2", "Fen works. Ferries, vol. 2."),
    (IEEE, "incollection", "booktitle={Boats}, maintitle={Fen Works}, volume=2", "in Fen works. Boats, vol. 2"),
    (IEEE, "incollection", "booktitle={Fen Works}, maintitle={Fen Works}, volume=2", "in Fen works, vol. 2"),
    (APA, "book", "maintitle={Fen Works}, volume=2", "Fen works: Vol. 2. Ferries."),
    (CHICAGO, "book", "foreword={Olaf Dyke}", "With a foreword by Olaf Dyke"),
    (APA, "book", "editor={Ann Ash}, editora={Bo Birch}", "(A. Ash & B. Birch, Eds.)"),
    (MLA, "book", "editor={Olaf Dyke}, editortype={composer}", "Marsh, Ines. Ferries. Composed by Olaf Dyke"),
    (MLA, "book", "authortype={librettist}", "Marsh, Ines, librettist."),
    (CHICAGO, "book", "authortype={anon?}", "[Marsh, Ines?]"),
    (APA, "video", "author+an:role={1=director}, entrysubtype={film}", "(Director). (2004). Ferries [Film]."),
    (APA, "audio", "maintitle={Fen Songs}, entrysubtype={song}", "Ferries [Song]. On Fen songs."),
    (CHICAGO, "suppbook", "bookauthor={Ann Ash}, afterword={yes}", "Afterword to Ferries, by Ann Ash"),
    (APA, "thesis", "type={phdthesis}, institution={Ely}, publisher={Theses Online}", "Ely]. Theses Online."),
    (APA, "unpublished", "note={Manuscript in preparation}", "Ferries [Manuscript in preparation]."),
    (MLA, "artwork", "institution={Fen Museum}, location={Ely}", "2004, Fen Museum, Ely."),
    (APA, "report", "eprint={B77}, eprinttype={FenArchive}", "FenArchive (B77)"),
    (IEEE, "report", "eprint={B77}, eprinttype={FenArchive}", "FenArchive: B77."),
    (APA, "legislation", "titleaddon={of 2004}, location={12 U.S.C. § 34}", "Ferries of 2004, 12 U.S.C. § 34 (2004)"),
    (APA, "jurisdiction", "citation={12 F.3d 345}, organization={2d Cir.}", "Ferries, 12 F.3d 345 (2d Cir. 2004)"),
    (IEEE, "patent", "holder={{Quay Ltd}}, number={1,234,567}", "Held by Quay Ltd."),
]


@pytest.mark.parametrize(("style", "type", "fields", "expected"), CASES)
def test_a_field_prints_where_the_style_looks_for_it(style, type, fields, expected):
    library = f"@{type}{{a, author={{Ines Marsh}}, title={{Ferries}}, date=2004, {fields}}}"
    assert expected in fold(formatted(library, style=f"csl:{style}").output)


@pytest.mark.parametrize("style", [APA, CHICAGO, MLA, IEEE])
def test_a_talk_has_the_date_of_its_event_once(style):
    library = "@presentation{a, author={Ines Marsh}, title={Ferries}, eventtitle={Fen Days}, eventdate={2004-05-06}}"
    output = formatted(library, style=f"csl:{style}").output
    assert (output.count("May"), "n.d." in output, "Fen Days" in output) == (1, False, True)


@pytest.mark.parametrize("style", ["csl:apa", "plain"])
def test_a_letter_keeps_its_names_and_the_day_on_which_it_was_written(style):
    library = "@letter{a, author={Ida Moss}, title={Letter to Tom Reed}, origdate={1801-03-04}, library={Fen Library}}"
    output = fold(formatted(library, style=style).output)
    assert [output.count(words) for words in ("Letter to Tom Reed", "1801", "March 4", "Fen Library")] == [1] * 4


def test_the_preset_keeps_pandocs_reading():
    library = "@book{a, title={Ferries}, titleaddon={Charts}, editor={Ann Ash}, editortype={narrator}, addendum={Lost}}"
    output = formatted(library, style="csl:apa", preset="citeproc").output
    assert fold(output) == "Ash, A. (Ed.). (n.d.). Ferries. Charts."


def test_the_share_of_references_that_equal_those_of_biblatexs_packages():
    folder, equal = shared("recorded/biblatex"), []
    for path in sorted(folder.glob("*.json")):
        jobs = json.loads(path.read_text("utf-8"))
        library = read_library([str(folder / jobs[0]["source"])])
        for job in jobs[::3]:  # each compiles its style anew
            result = process(library, [], Options(style=job["style"], **job["options"]), nocite=job["cite"])
            texts = [fold(to_text(each.text)) for listed in result.bibliographies for each in listed.references]
            equal.append(fold(job["references"][0]) in texts)
    assert sum(equal) >= 0.45 * len(equal)
