import pytest
from csl_support import AUTHOR_YEAR, NUMBER, SHORT_NAMES, TITLE, bibliography, citation, cite, cited, item, run, style
from hypothesis import given, settings
from hypothesis import strategies as st

from mlbib_core import CitationItem, to_text
from mlbib_core.base.text import Span, plain, spans

PARENTHESES = 'prefix="(" suffix=")" delimiter="; "'
ALL_METHODS = """et-al-min="3" et-al-use-first="1" disambiguate-add-names="true" disambiguate-add-givenname="true"
    disambiguate-add-year-suffix="true" """
WORKS = [
    item("a", "Weir, Ada", year=2001, title="Locks"),
    item("b", "Weir, Ada", year=2001, title="Mills"),
    item("c", "Weir, Ada", year=2001, title="Ponds"),
    item("d", "Weir, Ada", year=2004, title="Quays"),
    item("e", "Dam, Otto", year=2002, title="Races", URL="https://a.example"),
]
NOTES = style(
    citation(
        f"""<choose><if position="ibid"><text term="ibid"/></if>
        <else-if position="subsequent">{SHORT_NAMES}
        <text variable="first-reference-note-number" prefix=", n. "/></else-if>
        <else><group delimiter=", "><names variable="author"/>{TITLE}<text variable="URL"/></group></else></choose>
        <choose><if position="ibid-with-locator"><text variable="locator" prefix=", "/></if></choose>""",
        layout='suffix="." delimiter="; "',
    ),
    bibliography(TITLE),
    kind="note",
)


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


def test_notes_know_their_position():
    places = [["a"], ["a"], [CitationItem("a", locator="3")], ["a"], ["b", "a"], [CitationItem("a", prefix=("see",))]]
    result = run(NOTES, WORKS, [cite(*items, note_number=note) for note, items in enumerate(places, 1)])
    assert [(each.text, to_text(each.note)) for each in result.citations] == [
        ((), "Ada Weir, Locks."),
        ((), "Ibid."),
        ((), "Ibid., 3."),
        ((), "Weir, n. 1."),
        ((), "Ada Weir, Mills; Weir, n. 1."),
        ((), "See Weir, n. 1."),
    ]


def test_a_note_starts_with_a_capital():
    data = [item("a", "van Dam, Jo", title="Locks"), item("b", "Weir, Ada")]
    assert cited(NOTES, data, cite("a", "b", note_number=1), cite("a", note_number=2))[1] == "Van Dam, n. 1."


def test_authors_stay_in_the_text_and_a_note_makes_no_note():
    in_text = CitationItem("a", "author-in-text")
    citations = [cite(in_text, note_number=1), cite(in_text, note_number=2), cite("b", note_number=3, in_note=True)]
    assert [(to_text(each.text), to_text(each.note)) for each in run(NOTES, WORKS, citations).citations] == [
        ("Ada Weir", "Locks."),
        ("Weir", "Ibid."),
        ("(Ada Weir, Mills)", ""),
    ]


def test_a_cite_links_to_its_reference_and_keeps_its_address_and_the_hosts_elements():
    host = Span("host", ("cf.",), "0")
    (rendered,) = run(NOTES, WORKS, [cite(CitationItem("e", prefix=(host,)), note_number=1)]).citations
    assert [(span.kind, plain(span.children)) for span in spans(rendered.note)] == [
        ("host", "Cf."),
        ("ref", "Otto Dam, Races, "),
        ("link", "https://a.example"),
    ]


def test_a_citation_that_prints_nothing_is_reported():
    result = run(style(citation('<text variable="edition"/>')), WORKS, [cite("a")])
    assert [(each.code, each.key) for each in result.diagnostics] == [("empty-citation", "a")]
