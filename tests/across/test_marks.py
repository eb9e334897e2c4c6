"""A reference knows which field each piece came from, under every engine."""

import pytest
from across_support import ENGINES, everywhere
from support import ROOT, tex_file

from mlbib_core import Citation, CitationItem, Options, read_library, to_html, to_text
from mlbib_core.base.marks import pieces
from mlbib_core.base.text import plain
from mlbib_core.model.citation import CitationForm
from mlbib_core.processor import ListRequest, Processor

COLLIDING = r"""
@book{town, author={{Gemeinde Aurach}}, title={Aurach}, title_translation={A village}, publisher={Zwirn},
  address={Aurach}, year=1998, langid={german}}
@book{year, author={Falk, Rosa}, title={1989}, title_translation={The turn}, publisher={Zwirn}, year=1989,
  langid={german}}
@book{self, author={Kress, Ida}, title={Ida Kress}, title_translation={My life}, publisher={Kress}, year=1975,
  langid={german}}
@book{firm, author={Lenz, Udo}, title={Nordlicht}, title_translation={Aurora}, publisher={Nordlicht},
  series={Nordlicht im Winter}, year=2003, langid={german}}
"""
STYLES = [*ENGINES.values(), "author-year", "gost", "gb-t-7714", "csl:apa", "csl:chicago-notes-bibliography"]


def resolved(tmp_path, library, style, citations=(), *, marks=True, lists=(), **options):
    if style.endswith(".bst"):
        tex_file(style)
    (tmp_path / "refs.bib").write_text(library, "utf-8")
    processor = Processor(
        read_library([str(tmp_path / "refs.bib")]), Options(style=style, **options), keeps_marks=marks
    )
    return processor.run(citations, ["*"], lists)


@everywhere
def test_a_translation_follows_the_title_whatever_else_reads_the_same(route, tmp_path):
    text = route.run(tmp_path, COLLIDING, forms={"titles": ["original", "translated"]}).text
    for expected in ("Aurach [A village]", "1989 [The turn]", "Ida Kress [My life]", "Nordlicht [Aurora]"):
        assert text.count(expected) == 1
    for title, after in (("Aurach", "Zwirn"), ("1989", "Zwirn")):
        assert text.index(after, text.index(f"{title} [")) > 0
    assert "Gemeinde Aurach [" not in text
    assert text.index("Kress") < text.index("Ida Kress [")


@pytest.mark.parametrize("style", STYLES)
def test_each_piece_names_its_field(style, tmp_path):
    found = {each.key: each for each in resolved(tmp_path, COLLIDING, style).bibliographies[0].references}
    shown = {key: {(span.value, plain(span.children)) for span in pieces(each.text)} for key, each in found.items()}
    assert {("title", "1989"), ("date", "1989"), ("publisher", "Zwirn")} <= shown["year"]
    assert {("title", "Nordlicht"), ("publisher", "Nordlicht")} <= shown["firm"]
    assert [text.title() for field, text in shown["town"] if field == "author"] == ["Gemeinde Aurach"]
    assert {"author", "title", "publisher", "year"} <= found["self"].printed_fields()


@pytest.mark.parametrize("style", STYLES)
def test_each_name_has_its_place_and_an_unprinted_field_has_none(style, tmp_path):
    library = "@article{a, author={Ames, Bo and Cole, Di}, title={T}, journal={J}, year=2000, abstract={Long}}"
    (reference,) = resolved(tmp_path, library, style).bibliographies[0].references
    names = {span.detail: plain(span.children).title() for span in pieces(reference.text) if span.value == "author"}
    assert names.keys() == {"0", "1"} and "Ames" in names["0"] and "Cole" in names["1"]
    assert reference.printed_fields() == {"author", "title", "journal", "year"}


@pytest.mark.parametrize("style", [*STYLES, "babamspl", "plainnat.bst"])
def test_marks_change_nothing_that_prints(style, tmp_path):
    library = (ROOT / "demo/library.bib").read_text("utf-8")
    keys = read_library([str(ROOT / "demo/library.bib")]).keys()
    citations = [Citation([CitationItem(key, "author-in-text", locator="4", label="page")]) for key in keys]

    def printed(marks):
        result = resolved(tmp_path, library, style, citations, marks=marks)
        texts = [each.label + each.text for each in result.bibliographies[0].references]
        return [*map(to_html, texts + [each.text + each.note for each in result.citations]), *result.diagnostics]

    assert printed(True) == printed(False)


@pytest.mark.parametrize("style", ["author-year", "csl:apa", "plainnat.bst"])
def test_a_citation_marks_its_year_letter_and_locator(style, tmp_path):
    library = "".join(
        f"@book{{{key}, author={{Ames, Bo}}, title={{{key}}}, publisher={{P}}, year=2000}}" for key in "xy"
    )
    citation = Citation([CitationItem("y", locator="7", label="page")])
    text = resolved(tmp_path, library, style, [citation]).citations[0].text
    text = tuple(child for node in text for child in (node.children if getattr(node, "kind", "") == "work" else [node]))
    shown = {span.value: plain(span.children) for span in pieces(text)}
    assert (shown["author"], shown["date"], shown["year-suffix"], shown["locator"][-1]) == ("Ames", "2000", "b", "7")


def test_a_note_gives_each_work_its_own_translation(tmp_path):
    library = COLLIDING + "@book{other, author={Roth, Eva}, title={Aurach}, publisher={Zwirn}, year=1950}"
    citation = Citation([CitationItem("other"), CitationItem("town")], note_number=1)
    result = resolved(tmp_path, library, "csl:chicago-notes-bibliography", [citation], marks=False, forms="apa")
    first, second = to_text(result.citations[0].note).split(";")
    assert "[" not in first and "Aurach, Aurach [A village]" in second


@pytest.mark.parametrize("style", ["author-year", "csl:apa", "plainnat.bst"])
def test_a_paired_version_has_its_letter_after_the_year_and_not_in_the_title(style, tmp_path):
    library = "".join(
        f"@book{{{key}, author={{Falk, Rosa}}, title={{{title}}}, title_translation_en={{{english}}}, publisher={{Z}},"
        " year=1989, langid={german}}"
        for key, title, english in (("a", "Anno 1989", "In 1989"), ("b", "Zuletzt", "At last"))
    )
    text = to_text(resolved(tmp_path, library, style, paired="original-first").bibliographies[0].references[0].text)
    assert text.count("1989a") == 2 and "In 1989a" not in text


@pytest.mark.parametrize(
    ("style", "option", "expected"),
    [
        ("csl:apa", "", "Kerr & Co and Yule"),
        ("csl:apa", "style", "Kerr & Co & Yule"),
        ("apacite.bst", "", "Kerr & Co and Yule"),
        ("apacite.bst", "style", "Kerr & Co & Yule"),
        ("author-year", "", "Kerr & Co and Yule"),
    ],
)
def test_the_authors_alone_read_as_in_a_narrative_citation(style, option, expected, tmp_path):
    library = r"@book{a, author={{Kerr \& Co} and Yule, Al}, title={T}, publisher={P}, year=2000}"
    citations = [Citation([CitationItem("a")], form=CitationForm(shows)) for shows in ("author", "textual")]
    result = resolved(tmp_path, library, style, citations, narrative_and=option)
    alone, narrative = (" ".join(to_text(each.text).split()) for each in result.citations)
    assert (alone, narrative) == (expected, f"{expected} (2000)")


def test_the_year_alone_reads_as_in_the_styles_citation(tmp_path):
    library = """@book{a, author={Ames, Bo}, title={A}} @book{b, author={Ames, Bo}, title={B}}
        @book{c, author={Cole, Di}, title={C}, date=1990, origdate=1890}"""
    citations = [Citation([CitationItem(key)], form=CitationForm("year")) for key in "bc"]
    result = resolved(tmp_path, library, "csl:apa", citations)
    assert [to_text(each.text) for each in result.citations] == ["n.d.-b", "1890/1990"]


def test_a_lists_prefix_reaches_a_label_that_has_a_locator(tmp_path):
    citation = Citation([CitationItem("a", locator="1", label="page")])
    lists = [ListRequest(label_prefix="A")]
    result = resolved(tmp_path, "@book{a, title={T}}", "csl:ieee", [citation], marks=False, lists=lists)
    assert " ".join(to_text(result.citations[0].text).split()) == "[A1, p. 1]"
    assert to_text(result.bibliographies[0].references[0].label) == "[A1]"
