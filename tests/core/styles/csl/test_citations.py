import pytest
from csl_support import (
    AUTHOR_YEAR,
    NUMBER,
    TITLE,
    WORKS,
    bibliography,
    citation,
    cite,
    cited,
    item,
    run,
    style,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from mlbib_core import CitationItem
from mlbib_core.base.text import Span

PARENTHESES = 'prefix="(" suffix=")" delimiter="; "'
ALL_METHODS = """et-al-min="3" et-al-use-first="1" disambiguate-add-names="true" disambiguate-add-givenname="true"
    disambiguate-add-year-suffix="true" """


def author_year(options="", sort=""):
    return style(citation(AUTHOR_YEAR, ALL_METHODS + options, PARENTHESES, sort), bibliography(TITLE))


def each_cited(source, data):
    return cited(source, data, *(cite(work["id"]) for work in data))


@pytest.mark.parametrize(
    ("authors", "expected"),
    [
        ([["Weir, Ada"], ["Weir, Ben"]], ["A. Weir 2001", "B. Weir 2001"]),
        ([["Weir, Ada"], ["Weir, Ann"], ["Weir, Ben"]], ["Ada Weir 2001", "Ann Weir 2001", "B. Weir 2001"]),
        ([["Weir, A. B."], ["Weir, A.B."]], ["Weir 2001a", "Weir 2001b"]),
        ([["Weir", "Dam", "Ford"], ["Weir", "Eddy", "Ford"]], ["Weir, Dam, et al. 2001", "Weir, Eddy, et al. 2001"]),
        ([["Weir", "Dam", "Ford"], ["Weir", "Dam", "Ford"]], ["Weir et al. 2001a", "Weir et al. 2001b"]),
    ],
)
def test_equal_cites_gain_the_least_that_tells_them_apart(authors, expected):
    data = [item(f"k{index}", *people, year=2001) for index, people in enumerate(authors)]
    assert each_cited(author_year(), data) == [f"({text})" for text in expected]


def test_namesakes_are_told_apart_everywhere_under_a_global_rule():
    data = [item("a", "Weir, Ada", year=2001), item("b", "Weir, Ben", year=2002)]
    assert each_cited(author_year(), data) == ["(Weir 2001)", "(Weir 2002)"]
    source = author_year('givenname-disambiguation-rule="all-names"')
    assert each_cited(source, data) == ["(A. Weir 2001)", "(B. Weir 2002)"]


def test_a_condition_comes_before_a_year_suffix():
    body = f'{AUTHOR_YEAR}<choose><if disambiguate="true"><text variable="title" prefix=", "/></if></choose>'
    assert each_cited(style(citation(body, ALL_METHODS)), WORKS[1:4]) == [
        "Weir 2001, Mills",
        "Weir 2001, Ponds",
        "Weir 2004",
    ]


PERSON = st.sampled_from(["Weir, Ada", "Weir, Ann", "Weir, Ben", "Dam, Otto"])
RULES = st.sampled_from(["by-cite", "all-names", "primary-name", "all-names-with-initials"])


@settings(max_examples=40, deadline=None)
@given(st.lists(st.lists(PERSON, min_size=1, max_size=4), min_size=2, max_size=8), RULES)
def test_no_two_works_are_cited_alike(authors, rule):
    data = [item(f"k{index}", *people, year=2001) for index, people in enumerate(authors)]
    assert len(set(each_cited(author_year(f'givenname-disambiguation-rule="{rule}"'), data))) == len(data)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", "(Weir 2001a; Weir 2001b; Weir 2001c; Dam 2002; Weir 2004)"),
        ('collapse="year"', "(Weir 2001a, 2001b, 2001c, 2004; Dam 2002)"),
        ('collapse="year-suffix" year-suffix-delimiter=","', "(Weir 2001a,b,c, 2004; Dam 2002)"),
        ('collapse="year-suffix-ranged"', "(Weir 2001a–c, 2004; Dam 2002)"),
    ],
)
def test_cites_are_sorted_grouped_and_collapsed(options, expected):
    assert cited(author_year(options, '<key variable="issued"/>'), WORKS, cite(*"daebc")) == [expected]


def test_the_writers_words_hold_a_cite_in_its_place():
    source = author_year('collapse="year"', '<key variable="issued"/>')
    later = CitationItem("a", prefix=("but see",), suffix=(", passim",))
    assert cited(source, WORKS, cite("d", "e", later)) == ["(Dam 2002; Weir 2004; but see Weir 2001a, passim)"]


def test_numbers_collapse_unless_a_locator_is_in_the_way():
    body = NUMBER + '<text variable="locator" prefix=":"/>'
    source = style(citation(body, 'collapse="citation-number"', 'delimiter=","', '<key variable="citation-number"/>'))
    located = CitationItem("b", locator="4-6")
    assert cited(source, WORKS, cite(*"abcde"), cite(*"ecba"), cite("a", located, "c")) == ["1–5", "1–3,5", "1,2:4–6,3"]


def test_modes():
    in_text, suppressed = CitationItem("d", "author-in-text", locator="3"), CitationItem("d", "suppress-author")
    assert cited(author_year(), WORKS, cite(in_text, "e"), cite(suppressed)) == ["Weir (2004, 3; Dam 2002)", "(2004)"]
    bracketed, raised = (
        style(citation(NUMBER, layout=each)) for each in ('prefix="[" suffix="]"', 'vertical-align="sup"')
    )
    assert cited(bracketed, WORKS, cite(in_text)) + cited(raised, WORKS, cite(in_text)) == ["Weir\u00a0[1]", "Weir¹"]


def test_an_unknown_key_shows_in_its_citation():
    assert cited(author_year(), WORKS, cite("zz", "e"), cite(CitationItem("zz", "author-in-text"))) == [
        "(zz?; Dam 2002)",
        "zz?",
    ]


def test_a_citation_that_prints_nothing_is_reported():
    result = run(style(citation('<text variable="edition"/>')), WORKS, [cite("a")])
    assert [(each.code, each.key) for each in result.diagnostics] == [("empty-citation", "a")]


@pytest.mark.parametrize(
    ("parts", "expected"),
    [
        ({"suffix": ("with doubts",)}, "Weir (2004, with doubts)"),
        ({"suffix": (": a sketch",)}, "Weir (2004: a sketch)"),
        ({"suffix": ("and later",), "locator": "3"}, "Weir (2004, 3 and later)"),
        ({"prefix": ("see",)}, "see Weir (2004)"),
    ],
)
def test_the_affixes_of_a_narrative_citation(parts, expected):
    assert cited(author_year(), WORKS, cite(CitationItem("d", "author-in-text", **parts))) == [expected]


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ({}, {"locator": "3"}, "(Weir 2001a; 2004, 3)"),
        ({"locator": "3"}, {}, "(Weir 2001a, 3; 2004)"),
        ({"prefix": ("see",)}, {}, "(see Weir 2001a, 2004)"),
        ({}, {"prefix": ("or",)}, "(Weir 2001a; or Weir 2004)"),
        ({}, {"suffix": ("too",)}, "(Weir 2001a; Weir 2004 too)"),
        ({"suffix": ("first,",)}, {}, "(Weir 2001a first, Weir 2004)"),
        ({}, {"prefix": (", and",)}, "(Weir 2001a, and Weir 2004)"),
    ],
)
def test_locators_and_affixes_part_the_years_of_one_author(first, second, expected):
    assert cited(
        author_year('collapse="year"'), WORKS, cite(CitationItem("a", **first), CitationItem("d", **second))
    ) == [expected]


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("apa-no-initials", {}, "and"),
        ("apa", {"narrative_and": "style"}, "&"),
        ("apa", {"preset": "citeproc"}, "&"),
        ("apanage", {}, "&"),
        ("apanage", {"narrative_and": "word", "lang": "de"}, "und"),
    ],
)
def test_a_narrative_citation_spells_and_under_apa_or_on_request(name, options, expected):
    body = '<names variable="author" suffix=" "><name and="symbol" form="short"/></names><text value="x"/>'
    source = style(f"<info><id>https://example.org/{name}</id></info>", citation(body))
    found = cited(source, [item("a", "Weir", "Dam")], cite(CitationItem("a", "author-in-text")), cite("a"), **options)
    assert found == [f"Weir {expected} Dam x", "Weir & Dam x"]


def test_narrative_authors_keep_their_font_without_their_affixes():
    source = style(citation(f'<names variable="author" font-variant="small-caps" suffix=": "/>{TITLE}'))
    (rendered,) = run(source, WORKS, [cite(CitationItem("e", "author-in-text"))]).citations
    assert rendered.text[:2] == (Span("smallcaps", ("Otto Dam",)), " Races")


@pytest.mark.parametrize(
    ("locator", "label", "expected"),
    [
        ("3", "", "p. 3"),
        ("3(a), 4", "", "pp. 3(a), 4"),
        ("3 and 4", "chapter", "chaps. 3 and 4"),
        ("1-3", "sub verbo", "s.vv. 1–3"),
        ("ii, D-Z", "none", "ii, D–Z"),
        ("fig. 3", "", "fig. 3"),
    ],
)
def test_a_locator_and_its_label(locator, label, expected):
    source = style(citation('<label variable="locator" form="short" suffix=" "/><text variable="locator"/>'))
    assert cited(source, WORKS, cite(CitationItem("a", locator=locator, label=label))) == [expected]
