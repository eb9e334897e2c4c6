"""Highlighted names, omitted fields, annotations, sets and related works."""

import re

import pytest
from support import fold, formatted, run_pandoc, tex_file

FIRST = "@book{first, author={Cy Cole}, title={Wheels}, volume=1, publisher={Brook}, address={Ulm}, year=1890}"


def printed(bib, to="text", cite=("k",), **options):
    output, diagnostics = formatted(bib, to, cite, **options)
    assert not diagnostics
    return fold(output).removeprefix("[1] ")


@pytest.mark.parametrize(
    ("wanted", "author", "is_bold"),
    [
        ("Moss, Ida", "Ida Moss", True),
        ("Ida Moss", "Moss, I.", True),
        ("Moss, I.", "Ida Kay Moss", True),
        ("Moss, Ida Kay", "Moss, IK", True),
        ("Moss, Ida Kay", "Moss, I. J.", False),
        ("Moss, Ida", "Ivo Moss", False),
        ("Moss, Ida", "Idabel Moss", False),
        ("Moss, Ida", "Ida Mossman", False),
        ("Moss, Ida", "Moss", False),
        ("Moss", "Ivo Moss", True),
        ("Moss, Christa", "Moss, Chr.", True),
        ("Müller, Jörg", "Joerg Mueller", True),
        ("Müller, Jörg", r"J. M{\"u}ller", True),
        ("Muller, Jorg", "JÖRG MÜLLER", True),
        ("Wałek, Ewa", "E. Walek", True),
        ("van Dyk, Jo", "Dyk, J. van", True),
        ("Gao, Ruian", "Gao, Rui-An", True),
        ("高瑞安", "高, 瑞安", True),
        ("高瑞安", "高瑞", False),
        ("高瑞安", "family=Gao, given=Ruian, cjk=高瑞安", True),
        ("{Harbour Board}", "{Harbour Board}", True),
        ("Board", "{Harbour Board}", False),
    ],
)
def test_highlight(wanted, author, is_bold):
    html = formatted(f"@book{{k, editor={{{author}}}}}", "html", highlight=["Reed, Tom", wanted]).output
    assert html.count("<strong>") == is_bold


def test_highlight_follows_a_name_into_its_forms_and_stays_out_of_citations(tmp_path):
    bib = "@book{k, author={高瑞安}, author_transliteration={Gao, Ruian}, title={Dukou}, year=2001}"
    meta = {"mlbib-highlight": ["Gao, R."], "mlbib-forms": "chicago", "mlbib-style": "author-year"}
    citation, reference = run_pandoc(tmp_path, "[@k]", bib=bib, meta=meta, to="html").stdout.split('id="refs"')
    assert ("<strong>" in citation, reference.count("<strong>")) == (False, 1)


@pytest.mark.parametrize(
    ("omit", "expected"),
    [
        (["isbn"], "Piers. Quay, Ulm, May 3, 2001. https://a.org, accessed January 2, 2020."),
        (["isbn", "urldate"], "Piers. Quay, Ulm, May 3, 2001. https://a.org."),
        (["ISBN", "accessed", "publisher-place"], "Piers. Quay, May 3, 2001. https://a.org."),
        (["url", "address", "day"], "Piers. Quay, May 2001. ISBN 12."),
        (["url", "month", "isbn"], "Piers. Quay, Ulm, 2001."),
        (["url", "year", "isbn"], "Piers. Quay, Ulm."),
    ],
)
@pytest.mark.parametrize("date", ["date={2001-05-03}", "year=2001, month=may, day=3"])
def test_omit(omit, date, expected):
    fields = "title={Piers}, publisher={Quay}, location={Ulm}, isbn=12, url={https://a.org}, urldate={2020-01-02}"
    assert printed(f"@book{{k, {fields}, {date}}}", omit=omit) == expected


def test_omitting_the_month_shortens_a_range():
    bib = "@book{k, title={Piers}, date={2001-05-03/%s}}"
    assert printed(bib % "2001-06-01", omit=["month"]) == "Piers. 2001."
    assert printed(bib % "2002-06-01", omit=["month"]) == "Piers. 2001–2002."


def test_an_annotation_is_in_the_documents_language():
    bib = "@book{k, title={Wehre}, langid=german, annotation={[Dry] * english [Trocken] * german}}"
    assert printed(bib) == printed(bib, annotations=True, omit=["annote"]) == "Wehre."
    assert printed(bib, annotations=True, lang="de") == "Wehre. Trocken"
    assert re.search('csl-indent"><span lang="en" dir="ltr">Dry<', printed(bib, "html", annotations=True))


def test_abbreviations(tmp_path):
    (path := tmp_path / "short.json").write_text('{"default": {"container-title": {"harbour notes": "Harb. N."}}}')
    bib = "@article{k, title={Piers}, journal={%s}, year=2001}"
    assert printed(bib % "Harbour Notes", abbreviations=str(path)) == "Piers. Harb. N., 2001."
    assert printed(bib % "Tides", abbreviations=str(path)) == "Piers. Tides, 2001."


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("relatedtype={reprintof}", "Reprint of Cy Cole. Wheels, volume 1. Brook, Ulm, 1890."),
        ("relatedtype={reviewof}", "Review of Cy Cole. Wheels, volume 1. Brook, Ulm, 1890."),
        ("relatedtype={origpubin}", "Originally published in 1890 (Brook, Ulm)."),
        ("relatedtype={multivolume}", "Volume 1: Wheels, 1890."),
        ("relatedstring={see too}", "See too Cy Cole. Wheels, volume 1. Brook, Ulm, 1890."),
        ("relatedstring={reprintas}", "Reprinted as Cy Cole. Wheels, volume 1. Brook, Ulm, 1890."),
        ("", "Cy Cole. Wheels, volume 1. Brook, Ulm, 1890."),
    ],
)
def test_related(fields, expected):
    assert printed(f"@book{{k, title={{Mills}}, related={{first}}, {fields}}} {FIRST}") == f"Mills. {expected}"


def test_a_related_work_in_the_list_is_cited():
    bib = f"@book{{k, title={{Mills}}, related={{first}}, relatedtype={{reprintof}}}} {FIRST}"
    assert printed(bib, cite=("k", "first"), style="unsrt").startswith("Mills. Reprint of [2]. [2] Cy Cole")
    unworded = bib.replace("reprintof", "default")
    assert printed(unworded, cite=("k", "first"), style="unsrt").startswith("Mills. Cy Cole. Wheels")
    assert printed(bib, omit=["related"]) == "Mills."


def test_works_that_are_related_to_each_other_print_once():
    bib = "@book{k, title={Mills}, related={k, o}} @book{o, title={Wheels}, related={k}}"
    assert printed(bib) == "Mills. Wheels."


def test_a_set_sorts_as_its_first_member_and_starts_a_line_for_another_language():
    bib = f"""@set{{k, entryset={{first, zh, last}}}} {FIRST} @book{{zh, title={{渡口}}}} @book{{last, title={{Piers}}}}
        @book{{a, author={{Al Ash}}}} @book{{d, author={{Di Dale}}}}"""
    assert re.findall(r"\[(\w+)\]", printed(bib, cite=("d", "k", "a"), style="alpha")) == ["Ash", "Col90", "Dal"]
    assert printed(bib.replace("entryset", "shorthand={Both}, entryset"), style="alpha").startswith("[Both] Cy Cole")
    assert printed(bib, "html").count('class="csl-block"') == 2


@pytest.mark.parametrize(("mode", "expected"), [("word", "Moss and Reed (2001)"), ("style", "Moss & Reed (2001)")])
def test_narrative_and_under_a_bst_style(tmp_path, mode, expected):
    style = tex_file("plainnat.bst").read_text("latin-1").replace('" and " *', r'" \& " *')
    (tmp_path / "sign.bst").write_text(style, "latin-1")
    bib = "@book{k, author={Ida Moss and Tom Reed}, title={Piers}, publisher={Quay}, year=2001}"
    meta = {"mlbib-style": "sign.bst", "mlbib-narrative-and": mode, "suppress-bibliography": True}
    assert fold(run_pandoc(tmp_path, "@k [@k]", bib=bib, meta=meta).stdout).startswith(expected[:-1])
    assert fold(run_pandoc(tmp_path, "[@k]", bib=bib, meta=meta).stdout) == "(Moss & Reed 2001)"


def test_a_series_that_repeats_the_journal_prints_once():
    assert printed("@article{k, title={Piers}, journal={Ports}, series={Ports}, year=2001}") == "Piers. Ports, 2001."


def test_a_venue_does_not_displace_the_publishers_place():
    bib = "@inproceedings{k, title={Piers}, booktitle={Ports}, location={Oslo}, %s year=2001}"
    assert printed(bib % "address={Ulm},") == "Piers. In Ports, Ulm, 2001."
    assert "Oslo" in printed(bib % "")
