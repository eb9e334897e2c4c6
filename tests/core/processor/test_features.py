"""Citation forms, back-links, restarts, and works that a list leaves out."""

import pytest
from support import fold, library_of

from mlbib_core import MlbibError, Options, to_html, to_text
from mlbib_core.base.text import spans
from mlbib_core.processor import Citation, CitationForm, CitationItem, ListRequest, Manuscript, Page, Processor

BIB = r"""
@book{ash, author = {Ida Ash and Bo Rye and Cy Elm}, title = {Kilns}, subtitle = {A Guide}, publisher = {Flue},
  year = 2001}
@article{birk, author = {Ole Birk}, title = {Glasuren}, journal = {Ton}, year = 1990, langid = {ngerman}}
@misc{talk, author = {Ed Cole}, title = {A Talk}, year = 2010, options = {skipbib}}
@book{inc, author = {Al Dow}, title = {Ovens}, publisher = {Hearth Inc.}}
@book{van, author = {van der Roth, Jens and Elm, Cy}, title = {Flues}, year = 1998}
@set{both, entryset = {ash,birk}}
"""


def cite(*keys, shows="parenthetical", **more):
    items = [key if isinstance(key, CitationItem) else CitationItem(key) for key in keys]
    return Citation(items, form=CitationForm(shows), **more)


def resolve(*parts, nocite=(), **options):
    lists = [] if any(isinstance(part, ListRequest) for part in parts) else [ListRequest(rest=True)]
    return Processor(library_of(BIB), Options(**options)).resolve(Manuscript([Page([*parts, *lists])], nocite))


def citations(result):
    return [fold(to_text(each.text + each.note)) for each in result.citations]


def listed(result):
    return [[f"{to_text(each.label)} {each.key}".strip() for each in one.references] for one in result.bibliographies]


@pytest.mark.parametrize("style", ["plain", "apa", "chicago-notes-bibliography", "pybtex:unsrt"])
def test_the_parts_of_a_reference_in_the_text(style):
    parts = [cite(key, shows=shows) for key in ("ash", "birk") for shows in ("author", "year", "title")]
    assert citations(resolve(*parts, style=style)) == [
        "Ash et al.",
        "2001",
        "Kilns: A Guide",
        "Birk",
        "1990",
        "“Glasuren”",
    ]


def test_the_authors_alone_are_named_as_the_style_s_citations_name_them():
    narrative = cite(CitationItem("van", "author-in-text"))
    assert citations(resolve(narrative, cite("van", shows="author"), style="apa")) == [
        "Roth and Elm (1998)",
        "Roth and Elm",
    ]


def test_a_part_follows_the_language_of_its_sentence():
    assert citations(resolve(cite("inc", shows="year"), cite("inc", shows="year", lang="de"))) == ["n.d.", "o. J."]


def test_a_whole_reference_is_part_of_its_sentence():
    item = CitationItem("ash", prefix=("see",), suffix=(", p. 4",))
    result = resolve(cite(item, "inc", "nobody", shows="full"), cite("birk", shows="full"))
    assert citations(result)[0] == (
        "see Ida Ash, Bo Rye, and Cy Elm. Kilns: A Guide. Flue, 2001, p. 4; Al Dow. Ovens. Hearth Inc.; nobody?"
    )
    assert to_html(result.citations[1].text).startswith('<span lang="de" dir="ltr">Ole Birk. Glasuren. <em>Ton</em>')


def test_a_whole_reference_needs_no_list_and_shows_no_number(tmp_path):
    style = """<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
    <citation><layout><text variable="citation-number"/></layout></citation>{}</style>"""
    numbered = '<text variable="citation-number" suffix=". "/><text variable="title" suffix="."/>'
    (tmp_path / "bare.csl").write_text(style.format(""))
    (tmp_path / "numbered.csl").write_text(style.format(f"<bibliography><layout>{numbered}</layout></bibliography>"))
    bare, numbered = (
        resolve(cite("birk", shows="full"), style=str(tmp_path / name)) for name in ("bare.csl", "numbered.csl")
    )
    assert citations(bare) + citations(numbered) == ["Ole Birk. Glasuren. Ton, 1990", "Glasuren"]
    assert citations(resolve(cite("talk", shows="full"))) == ["Ed Cole. A talk, 2010"]


def test_back_links_lead_to_each_citation():
    parts = [cite("ash", heading="Clay"), cite("birk", "ash", heading="Clay"), cite("ash", heading="Fire")]
    result = resolve(*parts, nocite=["inc"], back_links=True)
    ash, birk, uncited = result.bibliographies[0].references
    assert fold(to_text(ash.text)).endswith("2001. ↑ Clay (1, 2), Fire")
    assert [span.detail for span in spans(ash.text) if span.kind == "ref"] == [
        f"#{each.anchor}" for each in result.citations
    ]
    assert fold(to_text(birk.text)).endswith("1990. ↑ Clay")
    assert "↑" not in to_text(ash.standalone + uncited.text)


def test_back_links_count_the_works_that_a_range_hides():
    result = resolve(cite("ash", "birk", "inc"), style="nature", back_links=True)
    assert citations(result) == ["1–3"]
    assert all(fold(to_text(each.text)).endswith("↑ 1") for each in result.bibliographies[0].references)


def test_citations_get_no_anchors_unless_links_lead_back():
    assert resolve(cite("ash")).citations[0].anchor == ""


def test_numbers_start_again_and_then_run_on():
    lists = [ListRequest(scope=[0]), ListRequest(scope=[1], restart=True), ListRequest(scope=[2])]
    result = resolve(cite("ash", "inc"), cite("inc"), cite("birk"), *lists)
    assert listed(result) == [["[1] ash", "[2] inc"], ["[1] inc"], ["[2] birk"]]
    assert citations(result) == ["[1, 2]", "[1]", "[2]"]


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("plain", ["(Cole, 2010)", "Cole (2010)", "[Cole, 2010; 1]"]),
        ("author-year", ["(Cole 2010)", "Cole (2010)", "(Cole 2010; Birk 1990)"]),
        ("apa", ["(Cole, 2010)", "Cole (2010)", "(Birk, 1990; Cole, 2010)"]),
    ],
)
def test_a_skipped_work_is_cited_but_not_listed(style, expected):
    result = resolve(cite("talk"), cite(CitationItem("talk", "author-in-text")), cite("talk", "birk"), style=style)
    assert citations(result) == expected
    assert [each.key for each in result.bibliographies[0].references] == ["birk"]
    assert not result.diagnostics


def test_a_request_may_insist_on_a_skipped_work():
    assert listed(resolve(cite("talk"), ListRequest(keys=["talk"]))) == [["[1] talk"]]


def test_a_member_of_a_listed_set_is_cited_by_the_set():
    result = resolve(cite("birk"), cite("both"), cite("inc"), style="unsrt")
    assert (citations(result), listed(result)) == (["[1]", "[1]", "[2]"], [["[1] both", "[2] inc"]])
    assert listed(resolve(cite("birk"))) == [["[1] birk"]]


@pytest.mark.parametrize("second_style", ["alpha", "unsrt", "apa", "ieee"])
def test_a_second_list_in_other_forms_has_the_labels_of_the_first(second_style):
    second = ListRequest(Options(style=second_style, forms="apa"))
    result = resolve(cite("inc", "birk"), ListRequest(), second, style="plain")
    assert listed(result) == [["[1] birk", "[2] inc"]] * 2
    assert [span.detail for span in spans(result.citations[0].text)] == ["#ref-inc", "#ref-birk"]


def test_a_list_in_other_forms_repeats_the_usual_one_if_that_has_a_place():
    second = ListRequest(Options(forms="apa"))
    assert listed(resolve(cite("inc"), second, ListRequest(rest=True))) == [["[1] inc"], []]
    result = resolve(cite("inc"), second, ListRequest(rest=True, is_placed=True))
    assert listed(result) == [["[1] inc"]] * 2
    assert [span.detail for span in spans(result.citations[0].text)] == [
        f"#{result.bibliographies[1].references[0].anchor}"
    ]


def test_an_unknown_style_suggests_the_nearest_of_any_kind():
    for typed, hint in (("plane", "'plain'"), ("chicago-author-dates", "'chicago-author-date'")):
        with pytest.raises(MlbibError, match=f"there is no style '{typed}'; did you mean {hint}"):
            resolve(style=typed)
