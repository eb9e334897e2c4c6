"""What the filter offers beyond citeproc, under every engine."""

import lxml.html
import pytest
from across_support import ENGINES
from support import fold, run_pandoc, tex_file

BIB = """
@book{orr, author={Orr, Nell}, title={Ferries}, publisher={Keel}, year=1999}
@article{kai, author={Kai, Eva and Pike, Tom}, title={Planks}, journal={Journal of Small Craft}, year=2003}
"""


@pytest.fixture(params=ENGINES)
def style(request):
    if request.param == "bst":
        tex_file(ENGINES["bst"])
    return ENGINES[request.param]


def test_a_reference_or_its_parts_stand_in_the_text(tmp_path, style):
    body = "[@kai]{.author} wrote [@kai]{.title} in [@kai]{.year}.\n\nWhole: [@orr]{.full}"
    result = run_pandoc(tmp_path, body, bib=BIB, meta={"mlbib-style": style})
    parts, whole, *listed = map(fold, result.stdout.split("\n\n"))
    assert parts.replace("“", "").replace("”", "") == "Kai and Pike wrote Planks in 2003."
    assert "Ferries" in whole
    assert any(whole.removeprefix("Whole: ") in reference for reference in listed)


def test_a_part_makes_no_footnote_and_breaks_no_ibid(tmp_path):
    body = "One [@orr, 4]. Then [@kai]{.year} and [@orr, 4]."
    meta = {"csl": "chicago-notes-bibliography-subsequent-ibid", "suppress-bibliography": True}
    output = fold(run_pandoc(tmp_path, body, bib=BIB, meta=meta).stdout)
    assert output.startswith("One.[1] Then 2003 and.[2]")
    assert output.endswith("[2] Ibid.")


def test_each_reference_links_back_to_its_citations(tmp_path, style):
    meta = {"mlbib-style": style, "mlbib-back-links": True}
    page = lxml.html.fromstring(run_pandoc(tmp_path, "[@orr] [@kai] [@orr, 3]", bib=BIB, meta=meta, to="html").stdout)
    cited = [citation.xpath(".//@id")[0] for citation in page.find_class("citation")]
    assert len(set(cited)) == 3
    assert page.xpath("//*[@id='ref-orr']//a/@href") == [f"#{cited[0]}", f"#{cited[2]}"]
    assert page.xpath("//*[@id='ref-kai']//a/@href") == [f"#{cited[1]}"]


@pytest.mark.parametrize(("restart", "label"), [("true", "[1]"), ("false", "[2]")])
def test_numbers_restart(tmp_path, restart, label):
    body = "".join(
        f"# {key}\n\n[@{key}]\n\n::: {{.mlbib scope=section restart={restart}}}\n:::\n\n" for key in ("orr", "kai")
    )
    assert f"kai {label} {label} Eva Kai" in fold(run_pandoc(tmp_path, body, bib=BIB).stdout)


def test_a_wrong_value_of_restart_is_an_error(tmp_path):
    result = run_pandoc(tmp_path, "[@orr]\n\n::: {.mlbib restart=ture}\n:::", bib=BIB)
    assert "did you mean 'true'" in result.stderr


def test_abbreviations_are_found_without_their_extension(tmp_path):
    (tmp_path / "short.json").write_text('{"default": {"container-title": {"Journal of Small Craft": "J. Sm. Craft"}}}')
    meta = {"csl": "american-chemical-society", "citation-abbreviations": "short"}
    assert "J. Sm. Craft" in fold(run_pandoc(tmp_path, "[@kai]", bib=BIB, meta=meta).stdout)


def test_a_list_in_other_forms_repeats_the_usual_one(tmp_path, style):
    bib = "@book{lin, author={林美华}, author_transliteration={Lin, Meihua}, title={河流}, publisher={Keel}, year=1999}"
    body = "[@lin]\n\n::: {#refs}\n:::\n\nAgain\n\n::: {.mlbib forms=apa}\n:::"
    first, second = run_pandoc(tmp_path, body, bib=bib, meta={"mlbib-style": style}).stdout.split("Again")
    assert "林美华" in first
    assert "Lin" in second
