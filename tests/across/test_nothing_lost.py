"""What an entry states reaches its reference under every engine, or is reported."""

import json
import re

import pytest
from across_support import ENGINES, Route, everywhere
from export_support import exported
from support import fold, formatted, library_of, run_mlbib, run_pandoc, tex_file

from mlbib_core import MlbibError

engines = pytest.mark.parametrize("route", [Route(engine, "format") for engine in ENGINES], ids=ENGINES)
BOOK = "@book{{a, author={{Ines Marsh}}, title={{Ferries}}, publisher={{Quay}}, date=2004, {}}}"
ARTICLE = "@article{{a, author={{Ines Marsh}}, title={{Ferries}}, journal={{Fen Studies}}, volume=9, year=2004, {}}}"


@everywhere
def test_appended_fields_and_the_addendum_print_once(route, tmp_path):
    library = BOOK.format("note={Six charts}, isbn={9780000000002}, addendum={Withdrawn}, shelf={West stack}")
    text = route.run(tmp_path, library, append=["note", "isbn", "shelf", "doi"]).text
    assert [text.count(words) for words in ("Six charts", "9780000000002", "Withdrawn", "West stack")] == [1] * 4
    assert ".." not in text


@pytest.mark.parametrize(
    ("field", "typed", "expected"),
    [
        ("pagetotal", "312", "312 pages."),
        ("urldate", "2020-03-04", "Accessed March 4, 2020."),
        ("narrator", "Olaf Dyke", "Narrated by Olaf Dyke."),
        ("doi", "10.1000/fen", "https://doi.org/10.1000/fen"),
        ("edition", "2", "2nd edition."),
        ("address", "Ely", "Ely."),
        ("howpublished", "eBook", "eBook."),
    ],
)
def test_an_appended_field_has_its_words(field, typed, expected, tmp_path):
    (style := tmp_path / "title.csl").write_text(
        '<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0" class="in-text"><citation><layout/></citation>'
        '<bibliography><layout><text variable="title"/></layout></bibliography></style>'
    )
    output = formatted(BOOK.format(f"{field}={{{typed}}}"), style=str(style), append=[field]).output
    assert fold(output) == f"Ferries. {expected}"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("author", ["author={Ines Marsh},", ""])
@pytest.mark.parametrize(("role", "stem"), [("narrator", "narr"), ("founder", "found"), ("engraver", "engraver")])
def test_no_one_is_called_an_editor_who_is_none(engine, author, role, stem, tmp_path):
    library = f"@book{{a, {author} editor={{Olaf Dyke}}, editortype={{{role}}}, title={{Ferries}}, date=2004}}"
    text = Route(engine, "format").run(tmp_path, library).text.lower()
    assert "dyke" in text
    assert stem in text
    assert "edit" not in text
    assert " ed." not in text


@engines
def test_the_habits_of_databases(route, tmp_path):
    fields = "type={Journal Article}, Article-Number={5021}, collaboration={FEN}, doi={10.1000/a, 10.1000/b}"
    text = route.run(tmp_path, ARTICLE.format(fields).replace("{Fen Studies}", r"{\planss}"), append=["eid"]).text
    assert "journal article" not in text.lower()
    for words in ("5021", "FEN Collaboration", "https://doi.org/10.1000/b", "Planetary and Space Science"):
        assert text.count(words) == 1
    assert "10.1000/a," not in text


@engines
def test_a_key_prints_in_the_language_of_the_reference(route, tmp_path):
    library = BOOK.format(r"note={\biblstring{newseries}, \biblstring{oldseries}, \bibstring{quux}}, langid={english}")
    text = route.run(tmp_path, library, reference_language="german", append=["note"]).text
    assert "eue Folge, alte Folge, quux" in text


@engines
def test_what_follows_a_name(route, tmp_path):
    assert "[Bo Birch, pseud.]" in route.run(tmp_path, BOOK.format(r"nameaddon={Bo Birch, \bibstring{pseudonym}}")).text


@engines
def test_a_year_of_another_calendar_prints_as_typed_and_sorts_by_its_conversion(route, tmp_path):
    years = {"Last": "1950", "Middle": "1322 AH", "First": "1880"}
    library = "".join(f"@book{{{key}, author={{Ash}}, title={{{key}}}, year={{{years[key]}}}}}" for key in years)
    text = route.run(tmp_path, library).text
    assert "1322 AH" in text
    if route.engine not in ("bst", "pybtex"):  # these compare the year's characters
        assert text.index("First") < text.index("Middle") < text.index("Last")


@pytest.mark.parametrize(
    ("style", "dropped"),
    [("csl:apa", "location, note, shelf"), ("plain", "shelf"), ("gb-t-7714", "note, shelf"), ("pybtex:plain", "shelf")],
)
def test_check_names_the_fields_that_a_style_drops(style, dropped, tmp_path):
    fields = "subtitle={A Survey}, location={Ely}, note={Charts}, shelf={West}, abstract={Long}, langid={english}"
    (tmp_path / "a.bib").write_text(BOOK.format(fields))
    result = run_mlbib(tmp_path, "check", "a.bib", "--style", style, "--format", "json")
    (finding,) = json.loads(result.stdout)["findings"]
    assert (finding["code"], finding["severity"], result.returncode) == ("unprinted", "info", 0)
    assert finding["message"] == f"{style} does not print {dropped}"


def test_a_keyword_that_no_entry_has_is_a_warning(tmp_path):
    library = BOOK.format("keywords={primary}") + "@book{b, title={Uncited}, keywords={rare}}"
    lists = "".join(f"\n\n::: {{.mlbib keyword={keyword}}}\n:::" for keyword in ("Primary", "rare", "primry"))
    warnings = [
        line for line in run_pandoc(tmp_path, "[@a]" + lists, bib=library).stderr.splitlines() if "keyw" in line
    ]
    assert len(warnings) == 1
    assert "'primry'; did you mean 'primary'? [unknown-keyword]" in warnings[0]


def test_a_pubmed_eprint_beside_an_address_is_exported():
    output, _ = exported(
        library_of(ARTICLE.format("url={https://example.org}, eprint=77, eprinttype={pubmed}")), "csl-json"
    )
    assert json.loads(output)[0].items() >= {"PMID": "77", "URL": "https://example.org"}.items()


def test_gost_prints_a_compiler():
    library = "@book{a, title={Паромы}, compiler={Олег Плотин}, date=2004, langid={russian}}"
    assert "/ сост. О. Плотин" in fold(formatted(library, style="gost").output)


@pytest.mark.parametrize("style", [*ENGINES.values(), "gost", "gb-t-7714"])
def test_a_volume_with_no_title_of_its_own_names_its_set_once(style):
    if style.endswith(".bst"):
        tex_file(style)
    library = "@mvbook{all, author={Ines Marsh}, title={Ferries}, date=2004} @book{a, crossref={all}, volume=2}"
    assert formatted(library, cite=["a"], style=style).output.count("Ferries") == 1


def test_a_misspelt_field_to_append_is_an_error():
    with pytest.raises(MlbibError, match="append takes fields, not 'isbm'; did you mean 'isbn'"):
        formatted(BOOK.format(""), append=["isbm"])


@pytest.mark.parametrize("style", ["plain", "gost", "csl:apa", "csl:chicago-author-date", "csl:ieee"])
@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("@book{a, title={Hours}, date=1510, library={Fen Abbey Library}}", "Fen Abbey Library"),
        ("@book{a, title={Hours}, maintitle={Prayers}, volume=2, part={C}, date=1910}", r"(?i)p(ar)?t\.?\sC"),
        ("@suppbook{a, author={Ines Marsh}, type={foreword}, booktitle={Hours}, date=1910}", "Foreword"),
        ("@online{a, author={Ines Marsh}, title={Eels}, maintitle={Fenbook}, date=2010}", "Eels.*Fenbook"),
    ],
)
def test_a_rarer_field_prints_with_its_words_and_in_its_place(style, entry, expected):
    assert re.search(expected, formatted(entry, style=style).output)


def test_a_reviewed_author_does_not_run_into_the_title():
    library = ARTICLE.format("related={b}, relatedtype={reviewof}") + "@book{b, author={Olaf Dyke}, title={Eels}}"
    assert "Review of Eels, by Olaf Dyke" in formatted(library, style="csl:modern-language-association").output


@engines
def test_an_article_number_that_is_also_the_page_prints_once(route, tmp_path):
    assert route.run(tmp_path, ARTICLE.format("eid={L77}, pages={L77}")).text.count("L77") == 1


@pytest.mark.parametrize(("total", "ending"), [("book", "2004."), ("1--6", "Pages 1–6."), ("96", "96 pages.")])
def test_a_page_total_prints_only_as_what_it_is(total, ending):
    assert fold(formatted(BOOK.format(f"pagetotal={{{total}}}")).output).endswith(ending)


def test_a_year_of_another_calendar_prints_once():
    library = "@book{a, author={Ines Marsh}, title={Ferries}, publisher={Quay}, year={1301 AH}}"
    assert formatted(library, style="author-year").output.count("1301") == 1


def test_a_last_sentence_keeps_to_the_styles_stops():
    library = "@book{a, author={林, 静}, title={渡口}, date=2004, addendum={内部资料}, langid={chinese}}"
    assert formatted(library, style="csl:ieee").output.strip().endswith("2004. 内部资料.")


def test_a_manuscript_that_only_a_note_cites_has_its_remark_there(tmp_path):
    library = "@unpublished{a, author={Ines Marsh}, title={Ferries}, date=1804, note={Copy of a lost draft}}"
    result = run_pandoc(tmp_path, "---\ncsl: chicago-notes-bibliography\n---\nText [@a].", bib=library)
    assert "Copy of a lost draft" in fold(result.stdout)


@pytest.mark.parametrize(("style", "is_dropped"), [("csl:apa", True), ("apalike.bst", True), ("plain", False)])
def test_check_names_a_dropped_month(style, is_dropped, tmp_path):
    if style.endswith(".bst"):
        tex_file(style)
    (tmp_path / "a.bib").write_text(ARTICLE.format("month=may, langid={english}"))
    assert ("month" in run_mlbib(tmp_path, "check", "a.bib", "--style", style, "--all").stdout) == is_dropped


def test_a_cite_keeps_its_languages_commas_beside_a_foreign_one(tmp_path):
    library = BOOK.format("langid={english}") + "@book{b, author={سالم, نور}, title={جسور}, date=2001, langid={arabic}}"
    output = run_pandoc(tmp_path, "---\ncsl: apa\nlang: ar\n---\n[@a; @b]", bib=library).stdout
    assert "Marsh, 2004" in fold(output) and "سالم، 2001" in fold(output)
