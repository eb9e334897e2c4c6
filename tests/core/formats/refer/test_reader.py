import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fold, library_of, program

from mlbib_core import Options, format_bibliography
from mlbib_core.formats.bibtex.fields import balanced

TRANSLATED = """%A Ivor Quill
%T Locks
%P Weir Press
%S Waterways
%N 27
%D 1968
%t Chiuse
%a Lia Conti
%i Edizioni Riva
%s Canali
%n 15
%o Con una nota
%d 1975
"""


def entries(text):
    return list(library_of(text, "refs.refer"))


def sources(entry):
    return {name: value.source for name, value in entry.fields.items()}


def printed(text, cite=("*",), to="text"):
    result = format_bibliography(library_of(text, "refs.ref"), Options(), cite=cite, to=to)
    return fold(result.output), [str(diagnostic) for diagnostic in result.diagnostics]


@pytest.mark.parametrize(
    ("record", "kind", "fields"),
    [
        ("%J Flow\n%V 3\n%P 10-12\n%D June 1978", "article", {"pages": "10--12", "month": "June", "year": "1978"}),
        ("%B Canals\n%E A. Lee\n%E B. Orr\n%I P", "incollection", {"editor": "A. Lee and B. Orr", "publisher": "P"}),
        ("%B Proc. Third Meeting", "inproceedings", {"booktitle": "Proc. Third Meeting"}),
        ("%R Memo No. 8-A\n%I Lab", "techreport", {"type": "{Memo}", "number": "8-A", "institution": "Lab"}),
        ("%R Ph.D. Thesis\n%I Leeds", "phdthesis", {"school": "Leeds"}),
        ("%A A. Lee\n%A B. Orr, (eds)\n%I P\n%D in press", "book", {"editor": "A. Lee and B. Orr", "year": "in press"}),
        ("%Q Weir and Sons\n%W shelf 4\n%$ 5", "misc",
         {"author": "{Weir and Sons}", "library": "shelf 4", "refer-24": "5"}),
        ("%A Dora Van\\ Lee\n%G german\n%D |FEB|, 1983", "misc",
         {"author": "Dora {Van Lee}", "month": "Feb", "language": "german"}),
        ("%0 Journal Article\n%B Flow\n%R 10.1/a_b\n%@ 1234-5678\n%8 2020-06-05", "article",
         {"journal": "Flow", "doi": "10.1/a_b", "issn": "1234-5678", "year": "2020", "month": "06", "day": "5"}),
        ("%0 Edited Book\n%A Lee, Ann\n%A Canal Trust,\n%B Waterways\n%P 250\n%? Conti, Lia", "book",
         {"editor": "Lee, Ann and {Canal Trust}", "series": "Waterways", "pagetotal": "250",
          "translator": "Conti, Lia"}),
        ("%0 Thesis\n%9 Master's thesis\n%I Leeds\n%K locks\nweirs", "mastersthesis", {"keywords": "locks, weirs"}),
    ],
)  # fmt: skip
def test_types_and_fields(record, kind, fields):
    (entry,) = entries(record + "\n%T Locks")
    assert (entry.type, {name: sources(entry).get(name) for name in fields}, entry.flaws) == (kind, fields, [])


def test_a_translation_gives_two_linked_entries():
    original, translation = entries(TRANSLATED)
    assert (original.key, original.type, sources(original)["publisher"]) == ("quill1968", "book", "Weir Press")
    assert (translation.key, sources(translation)["translates"]) == ("quill1975", "quill1968")
    output, diagnostics = printed(TRANSLATED, ["quill1975"])
    assert output.startswith("[1] Ivor Quill. Chiuse [Locks]")
    assert "by Lia Conti" in output
    assert not diagnostics


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("%L k\n" + TRANSLATED, ["k-original", "k"]),
        ("%L k\n%l it\n" + TRANSLATED, ["k", "it"]),
        ("%L {Lee, 01}\n%T A", ["Lee-01"]),
        ("%F f\n%L l\n%T A", ["l"]),
        ("%0 Book\n%L QA76\n%F f\n%T A", ["f"]),
        ("%A É. Müller\n%D 2001\n\n%A Müller, B.\n%D 2001\n\n%L muller2001\n%T C",
         ["muller2001-2", "muller2001-3", "muller2001"]),
        ("%T Locks and weirs", ["locks"]),
    ],
)  # fmt: skip
def test_keys(text, keys):
    assert [entry.key for entry in entries(text)] == keys


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (r"Andre\*'s Mu\*:ller Dvor\*va\*'k", "Andrés Müller Dvořák"),
        (r"Ren\*'e Fran\*,cois Bjo\*/rn Stra\*8e", "René François Bjørn Straße"),
        (r"\('Etude \[u0142] \[u0065_0301] \(*a\(em\o'e\(aa'", "Étude ł é α—é"),
        (r"a \fIb\fP \fBc\fR \s-1D\s0 H\d2\uO", "a <em>b</em> <strong>c</strong> D H<sub>2</sub>O"),
        ('5% & {x} $3 \\&~ \\e\n.I word\nend \\" comment', "5% &amp; {x} $3 ~ \\ <em>word</em> end"),
        (r"M{\"u}ller \& {\it Sons} R&D {open", "Müller &amp; <em>Sons</em> R&amp;D open"),
    ],
)
def test_troff_and_tex(typed, shown):
    output, diagnostics = printed(f"%T A\n%O {typed}", to="html")
    assert shown.lower() in output.lower()
    assert not diagnostics


def test_names_keep_their_capitals():
    output, _ = printed("%T The UNIX Time Sharing\n%J J\n\n%T Permian strata in Asia\n%J J")
    assert "The UNIX time sharing" in output
    assert "Permian strata in Asia" in output


def test_layouts_of_records():
    text = "# notes\n.[\n%A Ann Lee\n%T Long\n  title\n.]\n%% remark\n%A Bo Orr\n%T Two\n%A Cy Poe\n%T Three\n"
    assert [(sources(entry)["author"], sources(entry)["title"]) for entry in entries(text)] == [
        ("Ann Lee", "Long title"), ("Bo Orr", "Two"), ("Cy Poe", "Three"),
    ]  # fmt: skip
    first, second = entries("%0 Book\n%X One.\n\nTwo.\n%T A\n%0 Book\n%T B")
    assert (sources(first)["abstract"], sources(first)["title"], sources(second)["title"]) == ("One. Two.", "A", "B")


def test_a_broken_record_costs_only_itself():
    text = "%L a\n%T One\n\nloose words\nmore\n\n%L b\n%T Two \\(zz\n%D 1990\n%D 1991\n\n%L c\n%T Three\n%J |JAMS|"
    output, diagnostics = printed(text)
    assert all(word in output for word in ("One", "Two", "1990", "Three"))
    assert sorted((line.split(": ")[0], line.split("[")[-1]) for line in diagnostics) == [
        ("refs.ref:10", "duplicate-field]"), ("refs.ref:4", "syntax]"), ("refs.ref:8", "unknown-command]"),
    ]  # fmt: skip
    assert printed(text, ["a"])[1] == []
    assert "undefined-string" in printed("%T A\n%J |JAMS|")[1][0]


def test_values_have_balanced_braces():
    for text in ("%R \\fIMemo 3", "%Q Trust \\", "%D {June} {1978\n%U {a"):
        assert all(balanced(value) == value for value in sources(entries(text)[0]).values())


def test_the_output_of_bibutils():
    bib = """@article{a, author={Ann Lee and Bo Orr}, title={Locks}, journal={Flow}, volume=3, pages={1--9}, year=2001}
    @incollection{b, author={Cy Poe}, title={Weirs}, booktitle={Canals}, editor={Ann Lee}, publisher={P}, year=2002}"""
    mods = subprocess.run([program("bib2xml")], input=bib.encode(), capture_output=True, check=True).stdout
    tagged = subprocess.run([program("xml2end")], input=mods, capture_output=True, check=True).stdout
    assert printed(tagged) == (fold(format_bibliography(library_of(bib)).output), [])


NOISE = st.lists(st.sampled_from([*"%\n\n AaTtDPLR0\\{}|*'(f[.-1", "%T ", "%A ", "%D ", "\\fI", "1999"])).map("".join)


@settings(max_examples=150, deadline=None)
@given(NOISE)
def test_a_record_is_unharmed_by_what_follows(noise):
    text = f"%L safe\n%A Ann Lee\n%T Locks\n%I P\n%D 2001\n\n{noise}"
    assert printed(text, ["safe"]) == ("[1] Ann Lee. Locks. P, 2001.", [])
    assert "Ann Lee" in printed(text)[0]


def test_a_book_title_with_no_other_is_the_title():
    assert printed("%E Ann Lee\n%B Canals\n%I Weir\n%D 1991") == ("[1] Ann Lee, editor. Canals. Weir, 1991.", [])


CNKI = """%0 Journal Article
%A 周明川;沈青;
%+ 江大;
%T 古渡考
%J 航运
%D 2001
%N 03
%P 5-9
%L 11-1111/U
%W CNKI

%0 Thesis
%A 沈青
%T 船闸考
%I 江大
%9 硕士
%D 2002
%L 11-1111/U
"""


def test_a_cnki_export_whose_call_number_is_no_key():
    library = library_of(CNKI, "cnki.txt")
    assert [(entry.key, entry.type) for entry in library] == [
        ("周明川2001古渡考", "article"),
        ("沈青2002船闸考", "mastersthesis"),
    ]
    result = format_bibliography(library, Options(style="gb-t-7714"))
    assert fold(result.output) == "[1] 周明川, 沈青. 古渡考[J]. 航运, 2001(03): 5-9. [2] 沈青. 船闸考[D]. 江大, 2002."
    assert result.diagnostics == []


def test_an_endnote_export_of_a_pubmed_record():
    text = (
        "%0 Journal Article\n%A Quill, IA\n%A Lock, B., Jr.\n%D 2019\n%T Tides\n%B Pilot Notes\n%V 8\n%P 211-9\n"
        "%7 2019/01/02\n%8 Jun\n%9 Review\n%! Tides\n%O Pilot Not\n%@ 1234-5678 (Electronic)\n2345-6789 (Linking)\n"
        "%+ Leeds\n%+ York\n%Z Quill, I\nJournal Article"
    )
    output, diagnostics = printed(text)
    assert output.startswith("[1] I. A. Quill and B. Lock, Jr. Tides. Pilot Notes, 8:211–219, June 2019. ISSN 1234")
    assert output.endswith("-5678, 2345-6789.") and not diagnostics


def test_endnote_records_still_answer_to_numbered_keys_and_call_numbers():
    library = library_of("%0 Book\n%A Lee, A\n%D 2001\n%T A\n\n%0 Book\n%A Lee, B\n%D 2001\n%T B\n%L QA76", "a.enw")
    assert [library.get(key).fields["title"].source for key in ("lee2001", "lee2001-2", "QA76")] == ["A", "B", "B"]


def test_a_bib_file_with_comments_like_tags_stays_bibtex():
    assert library_of("%A list\n%T of works\n@book{k, title={A}}", "a.txt").keys() == ["k"]
