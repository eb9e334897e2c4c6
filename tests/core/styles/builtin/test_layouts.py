"""What the built-in styles print of each type and field."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fold, formatted, tex_file

from mlbib_core.styles import BUILTIN

HEAD = "author={Ilse Quint}, title={Peat Trails}"


def reference(entry, to="text", **options):
    """The first reference of a library, without its label."""
    output, diagnostics = formatted(entry, to, cite=["k"], **options)
    assert not diagnostics
    return re.sub(r"^\[[^]]*\] ", "", fold(output)) if to == "text" else fold(output)


def book(fields, **options):
    return reference(f"@book{{k, {HEAD}, {fields}}}", **options).removeprefix("Ilse Quint. ")


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("online", "organization={Board}, date={2020-03-04}", "Peat trails. Board, March 4, 2020."),
        (
            "software",
            "version={1.2}, publisher={Zenodo}, year=2020",
            "Peat Trails. Software, version 1.2, Zenodo, 2020.",
        ),
        ("dataset", "publisher={Board}, year=2020", "Peat Trails. Data set, Board, 2020."),
        ("thesis", "type={mathesis}, institution={Ulm}, year=2020", "Peat trails. Master’s thesis, Ulm, 2020."),
        ("thesis", "type={phdthesis}, institution={Ulm}", "Peat Trails. PhD thesis, Ulm."),
        ("report", "type={resreport}, number={R-12}, institution={Board}", "Peat trails. Research Report R-12, Board."),
        ("patent", "type={patentus}, number=123, holder={{Acme}}", "Peat trails. U.S. patent 123, Acme."),
        ("letter", "type={Letter}, date={1901-02-03}", "Peat Trails. Letter, February 3, 1901."),
        ("mvbook", "volumes=3, publisher={P}, date={1984/1986}", "Peat Trails, 3 volumes. P, 1984–1986."),
        ("inreference", "booktitle={Lexicon}, pages={7}, year=2020", "Peat trails. In Lexicon, page 7, 2020."),
        ("inbook", "booktitle={Ways}, bookauthor={Petra Dunphy}", "Peat trails. In Petra Dunphy, Ways."),
        ("periodical", "volume=3, number=4, issuetitle={Peat}, year=2020", "Peat Trails, 3(4), Peat, 2020."),
        ("standard", "number={ISO 690}, publisher={ISO}", "Peat Trails. ISO 690, ISO."),
        ("misc", "year=2020", "Peat trails, 2020."),
        ("nonesuch", "howpublished={Poster}, year=2020", "Peat trails. Poster, 2020."),
        ("misc", "journal={Notes}, volume=4, pages={1-2}", "Peat trails. Notes, 4:1–2."),
        ("unpublished", "type={Draft}, howpublished={draft}", "Peat trails. Draft."),
        ("article", "journal={Notes}, number=7, pages={1-2}", "Peat trails. Notes, number 7, pages 1–2."),
        ("article", "journal={Notes}, volume=4, eid={e17}", "Peat trails. Notes, 4:e17."),
        ("article", "journal={Notes}, volume=4, issue={spring}, year=2020", "Peat trails. Notes, 4, Spring 2020."),
        ("article", "journal={Notes}, volume=4, number=1, issue=88, year=2020", "Peat trails. Notes, 4(1), 2020."),
        ("article", "journal={Notes}, series={newseries}, volume=4", "Peat trails. Notes, new series, 4."),
        ("article", "journal={Notes}, pubstate={inpress}", "Peat trails. Notes, in press."),
        ("article", "subtitle={A Short Survey}, titleaddon={[Review]}", "Peat trails: A short survey [Review]."),
        (
            "inproceedings",
            "booktitle={Papers}, eventtitle={Pilots’ Day}, venue={Ulm}, eventdate={2019-05-03/2019-05-05}",
            "Peat trails. In Papers, Pilots’ Day (Ulm, May 3–5, 2019).",
        ),
        ("article", "howpublished={Online}, year=2020", "Peat trails. Online, 2020."),
        ("booklet", "series={Ways}, year=2020", "Peat trails. Ways, 2020."),
        ("book", "maintitle={Works}, volume=2, part=1", "Peat Trails, volume 2 of Works, part 1."),
        ("book", "series={Ways}, number={Heft 3}", "Peat Trails. Ways, Heft 3."),
        (
            "book",
            "editor={Petra Dunphy}, foreword={Leo Ash}",
            "Peat Trails, edited by Petra Dunphy, foreword: Leo Ash.",
        ),
        ("book", "publisher={Foxglove,}, note={Why?}, addendum={Rare}", "Peat Trails. Foxglove. Why? Rare."),
        ("book", "isbn={0-335-19914-3 978-0-335-19914-3}", "Peat Trails. ISBN 0-335-19914-3, 978-0-335-19914-3."),
        ("book", "note={Τι είναι;}, addendum={Rare}", "Peat Trails. Τι είναι; Rare."),
        ("book", "location={Leeds and Ulm and Pécs}", "Peat Trails. Leeds, Ulm, and Pécs."),
        ("book", "location={Bonn and Ulm}, langid={german}", "Peat Trails. Bonn und Ulm."),
    ],
)
def test_types_and_fields(kind, fields, expected):
    assert reference(f"@{kind}{{k, {HEAD}, {fields}}}") == f"Ilse Quint. {expected}"


@pytest.mark.parametrize("field", ["title", "pages", "url", "edition"])
@pytest.mark.parametrize("filler", ["\u2009", "“"])
def test_long_runs_of_marks_do_not_stall(field, filler):
    assert filler in formatted(f"@inbook{{k, {field}={{A {filler * 200_000}b B}}}}").output


def test_a_number_typed_as_an_ordinal_has_one_period():
    assert reference("@book{k, title={T}, volume={3.}, langid={magyar}}") == "T, 3. kötet."


def test_bibtexs_and_is_a_word_in_any_document():
    assert book("publisher={Foxglove and Row}", lang="de") == "Peat Trails. Foxglove and Row."


def test_an_entry_with_nothing_to_print_shows_its_key():
    assert {reference("@misc{k, abstract={x}}", style=style) for style in ("plain", "babplain", "gost")} == {"k."}


@pytest.mark.parametrize(
    ("typed", "language", "expected"),
    [
        ("2", "english", "2nd edition"),
        ("2nd", "german", "2. Auflage"),
        ("17.", "english", "17th edition"),
        ("Second", "english", "second edition"),
        ("Second", "german", "2. Auflage"),
        ("Zweite", "german", "zweite Auflage"),
        ("Revised", "english", "revised edition"),
        ("2nd Revised", "english", "2nd revised edition"),
        ("Rev. ed.", "english", "Rev. ed"),
        ("3., erw. Aufl.", "german", "3., erw. Aufl"),
        ("Studienauflage", "german", "Studienauflage"),
    ],
)
def test_editions(typed, language, expected):
    assert book(f"publisher={{P}}, edition={{{typed}}}, language={language}") == f"Peat Trails. P, {expected}."


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("year=-44", "44 BC"),
        ("date={1850~}", "ca. 1850"),
        ("date={1850?}", "1850?"),
        ("date={2001/}", "2001–"),
        ("date={2001-21}", "Spring 2001"),
        ("year={in press}", "in press"),
        ('year=2001, month=may # "--" # jun', "May–June 2001"),
        ('year=2001, month="10~" # jan', "10 January 2001"),
        ('year=2001, month=may # ", " # oct, language=german', "Mai, Oktober 2001"),
        ("year={1968--90}, month=may", "May 1968–90"),
        ("month=may", "May"),
        ("date={2003-09-01}, language=polish", "1 września 2003"),
    ],
)
def test_dates(fields, expected):
    assert book(f"publisher={{P}}, {fields}").removesuffix(".") == f"Peat Trails. P, {expected}"


@pytest.mark.parametrize(
    ("typed", "expected"),
    [("3 - 9", "pages 3–9"), ("3--3", "page 3"), ("pp. 3-9", "pages 3–9"), ("A-1--A-9", "pages A-1–A-9")],
)
def test_pages(typed, expected):
    assert reference(f"@inbook{{k, title={{T}}, pages={{{typed}}}}}") == f"T, {expected}."


@pytest.mark.parametrize(
    ("fields", "address", "shown"),
    [
        ("doi={10.1/a\\_b}", "https://doi.org/10.1/a_b", "https://doi.org/10.1/a_b"),
        ("doi={doi:10.1/a}, url={http://dx.doi.org/10.1/A}", "https://doi.org/10.1/a", "https://doi.org/10.1/a"),
        ("doi={https://doi.org/10.1/a%3Cb}", "https://doi.org/10.1/a%3Cb", "https://doi.org/10.1/a&lt;b"),
        ("eprint={2101.00001}, url={arxiv.org}", "https://arxiv.org/abs/2101.00001", "2101.00001"),
        ("eprint=123, eprinttype={pubmed}", "https://pubmed.ncbi.nlm.nih.gov/123", "123"),
        ("note={See https://example.org/a.}", "https://example.org/a", "https://example.org/a"),
    ],
)
def test_links(fields, address, shown):
    html = reference(f"@misc{{k, title={{T}}, {fields}}}", "html")
    assert re.findall('<a href="(.*?)">(.*?)</a>', html) == [(address, shown)]


@pytest.mark.parametrize("style", BUILTIN)
def test_every_style_links_only_safe_addresses(style):
    html = reference("@online{k, title={T}, doi={10.1/a}, url={javascript:alert(1)}}", "html", style=style)
    assert re.findall('href="(.*?)"', html) == ["https://doi.org/10.1/a"]


def test_the_date_of_access_follows_its_address():
    entry = "@online{k, title={T}, url={https://example.org}, urldate={%s}}"
    assert reference(entry % "2020-01-02") == "T. https://example.org, accessed January 2, 2020."
    assert reference(entry % "Seen in spring") == "T. https://example.org, Seen in spring."


@pytest.mark.parametrize(
    ("fields", "style", "expected"),
    [
        ("author={Ilse Quint and others}", "plain", "Ilse Quint et al. T."),
        ("author={Ilse Quint with Petra Dunphy}", "plain", "Ilse Quint with Petra Dunphy. T."),
        ("author={Jean-Paul de Roux}", "abbrv", "J.-P. de Roux. T."),
        ("author={Jean-Paul de Roux}", "babplain", "Roux, Jean-Paul de: T."),
        ("author={Jean-Paul de Roux}, options={useprefix}", "babplain", "de Roux, Jean-Paul: T."),
        ("author={Halmos, Emese}, langid=magyar", "babplain", "Halmos Emese: T."),
        ("author={[Ilse Quint] : english and Halmos, Emese}, langid=magyar", "plain", "Ilse Quint és Halmos Emese. T."),
        ("author={{Zinc Board}}, shortauthor={ZB}, year=2001", "author-year", "ZB [Zinc Board] (2001). T."),
        ("editor={沈青}, langid=chinese", "plain", "沈青编。《渡》。"),
        ("editor={Ilse Quint}, editortype={director}", "plain", "Ilse Quint, director. T."),
        (
            "author={林, 书航 and 何, 静川 and 苏远帆}, year=2019, langid=chinese",
            "plain",
            "林书航、何静川和苏远帆。《渡》。2019。",
        ),
    ],
)
def test_names(fields, style, expected):
    title = "渡" if "chinese" in fields else "T"
    assert reference(f"@book{{k, title={{{title}}}, {fields}}}", style=style) == expected


def test_right_to_left_entries_have_their_commas_and_keep_addresses_whole():
    html = reference(
        "@book{k, title={کشتی}, publisher={دریا}, year=2016, url={https://a.org/}, langid=persian}", "html"
    )
    assert "دریا، 2016" in html
    assert '<span lang="en" dir="ltr"><a href="https://a.org/">' in html


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Peat Trails of {Finland}: A Survey", "Peat trails of Finland: A survey"),
        ("Is DNA A Code? The X-Ray View of McAdam", "Is DNA a code? The X-ray view of McAdam"),
        (r"On ``The Raven'' and \emph{Other Birds}", "On “The raven” and Other Birds"),
        ("Reading [Die Blaue Blume] : german Again", "Reading Die Blaue Blume again"),
        (r"{\"U}ber {\'E}lan and Mc{D}onald", "Über élan and McDonald"),
    ],
)
def test_sentence_case(title, expected):
    assert reference(f"@misc{{k, title={{{title}}}, langid=english}}") == f"{expected}."


def test_only_english_changes_case():
    entry = "@misc{k, title={%s}, language=%s}"
    assert reference(entry % ("Über [The Blue Flower] : english", "german")) == "Über The Blue Flower."
    assert reference(entry % ("Blaue Blume", "german"), reference_language="en") == "Blaue Blume."
    assert reference(entry % ("Blue Flower", "english"), reference_language="de") == "Blue flower."
    assert reference(entry % ("Blue Flower", "english"), title_case="keep") == "Blue Flower."


def test_fonts():
    entry = "@article{k, author={Ali Tekin and others}, title={Su}, journal={Deniz}, volume=4, langid=turkish}"
    html = reference(entry, "html", fonts="name=uppercase,title=bold,journal=normal,volume=italic,etal=monospace")
    assert re.search(r"ALİ TEKİN <code>.*</code>\.? <strong>Su</strong>\. Deniz, <em>4</em>\.", html)


def test_babelbibs_own_fonts():
    entry = "@article{k, author={Ilse Quint and others}, title={Wharves}, journal={Notes}, volume=4, language=english}"
    assert "<em>et al.</em>: <em>Wharves</em>. Notes, 4." in reference(entry, "html", style="babplain")
    assert "et al., <em>Wharves</em>, Notes <strong>4</strong> (English)." in reference(entry, "html", style="babamspl")


def test_babamspl_has_a_dash_for_the_same_authors():
    bib = "@book{a, author={Ilse Quint}, title={A}} @book{b, author={Quint, Ilse}, title={B}, language=french}"
    output = formatted(bib, style="babamspl", reference_language="document").output
    assert output == "[1] Ilse Quint, A.\n[2] ———, B (French).\n"


FAMILY = """
@collection{p, editor={Petra Dunphy}, title={Ways}, publisher={Foxglove}, year=1983}
@incollection{k, author={Ilse Quint}, title={Peat}, crossref={p}, pages={1--9}}
"""


@pytest.mark.parametrize(
    ("style", "minimum", "expected"),
    [
        ("plain", 2, "Ilse Quint. Peat. In Petra Dunphy, editor, Ways, pages 1–9. Foxglove, 1983."),
        ("unsrt", 1, "Ilse Quint. Peat. In Dunphy [2], pages 1–9."),
        ("author-year", 1, "Quint, Ilse (1983). Peat. In Dunphy (1983), pages 1–9."),
        ("gost", 1, "Quint I. Peat // Ways / ed. by P. Dunphy. Foxglove, 1983. P. 1–9."),
    ],
)
def test_a_parent_is_cited_if_it_is_listed(style, minimum, expected):
    assert expected in reference(FAMILY, style=style, min_crossrefs=minimum)


def test_a_set_prints_its_members():
    bib = "@set{k, entryset={a,b}} @misc{a, author={Quint}} @misc{b, author={Mercer}}"
    assert reference(bib, style="unsrt") == "Quint; Mercer."


@pytest.mark.parametrize("style", BUILTIN)
def test_every_entry_of_biblatexs_examples_prints(style):
    bib = tex_file("biblatex-examples.bib").read_text(encoding="utf-8")
    members = sum(keys.count(",") + 1 for keys in re.findall(r"entryset\s*= \{(.*)\}", bib))  # a set prints them
    assert len(formatted(bib, style=style).output.splitlines()) == len(re.findall(r"(?m)^@(?!string)", bib)) - members


VALUES = {
    "author": "Ilse Quint", "editor": "Petra Dunphy", "translator": "Leo Ash", "title": "Peat", "subtitle": "Trails",
    "booktitle": "Ways", "maintitle": "Works", "journal": "Notes", "series": "Rivers", "volume": "4", "number": "2",
    "pages": "1--9", "chapter": "3", "edition": "2", "publisher": "Foxglove", "institution": "Board", "address": "Ulm",
    "organization": "Guild", "howpublished": "Poster", "year": "2001", "month": "5", "note": "Rare", "isbn": "123",
    "url": "https://a.org/x", "urldate": "2020-01-02", "eventtitle": "Day", "origtitle": "Torf", "pubstate": "inpress",
}  # fmt: skip
KINDS = "article book inbook incollection inproceedings proceedings manual thesis report patent online periodical"
STRAY = re.compile(r"[,;:/] ?[,;:.]|\. ?\.|\(\)|\[\]|  | [,.]|^\W*$|^[ ,.;:/]|//$")


@settings(max_examples=300)
@given(
    st.sampled_from([*BUILTIN]),
    st.sampled_from([*KINDS.split(), "unpublished", "jurisdiction", "software"]),
    st.sets(st.sampled_from(sorted(VALUES))),
    st.sampled_from(["title", "full", "original-first"]),
)
def test_missing_fields_leave_no_stray_marks(style, kind, names, layout):
    fields = ", ".join(f"{name}={{{VALUES[name]}}}" for name in names)
    output, diagnostics = formatted(f"@{kind}{{k, {fields}}}", style=style, translations=layout)
    text = re.sub(r"^\[[^]]*\] ", "", output.rstrip("\n")).replace("\u00a0", " ")
    assert not diagnostics
    assert not STRAY.search(text)
    assert text.endswith(".")
    assert all(VALUES[name] in text for name in names & {"title", "year", "url"})


@pytest.mark.parametrize("language", ["serbian", "sr"])
@pytest.mark.parametrize(("title", "edition"), [("Брана", "2. издање"), ("Brana", "2. izdanje")])
def test_serbian_terms_are_in_the_script_of_the_title(language, title, edition):
    output = formatted(f"@book{{a, title={{{title}}}, edition=2, language={{{language}}}}}").output
    assert fold(output) == f"[1] {title}. {edition}."


@pytest.mark.parametrize(
    ("language", "title", "expected"),
    [
        ("chinese", "Hégǔ dēngtǎ", "Hégǔ dēngtǎ. Qinglan, 2001."),
        ("chinese", "河谷灯塔", "《河谷灯塔》。Qinglan，2001。"),
        ("greek", "Τι είναι το {Unix};", "Τι είναι το Unix; Qinglan, 2001."),
    ],
)
def test_punctuation_suits_the_titles_script(language, title, expected):
    output = formatted(f"@book{{a, title={{{title}}}, publisher={{Qinglan}}, year=2001, language={language}}}").output
    assert fold(output) == f"[1] {expected}"


def test_a_labelled_reference_that_prints_nothing_is_reported():
    result = formatted("@misc{blank}", style="pybtex:unsrt")
    assert fold(result.output) == "[1]"
    assert [(item.key, item.code) for item in result.diagnostics] == [("blank", "empty-reference")]
