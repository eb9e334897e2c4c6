import pytest
from csl_support import (
    AUTHOR_YEAR,
    NUMBER,
    SHORT_NAMES,
    TITLE,
    bibliography,
    citation,
    cite,
    item,
    listed,
    references,
    run,
    style,
)

from mlbib_core import to_text
from mlbib_core.model.reference import Layout

BY_AUTHOR = '<key variable="author"/>'
NAMES = '<names variable="author"><name form="short" and="symbol"/></names>'


def keys(data, sort, body=TITLE, **arguments):
    data = [{"title": "x"} | each for each in data]
    return "".join(reference.key for reference in references(body, data, sort=sort, **arguments))


def test_names_sort_part_by_part_and_by_the_particle_rule():
    data = [
        item("a", "Lia, Al"),
        item("b", "Li, Zoe"),
        item("c", "van Ark, Jo"),
        item("d", author=[{"literal": "The Mill"}]),
    ]
    assert keys(data, BY_AUTHOR) == "cbad"
    assert keys(data, BY_AUTHOR, style_options='demote-non-dropping-particle="never"') == "badc"


def test_the_documents_order_sorts():
    data = [item("a", "Öst"), item("b", "Zorn"), item("c", "Ost")]
    assert (keys(data, BY_AUTHOR, lang="de"), keys(data, BY_AUTHOR, lang="sv")) == ("cab", "cba")


@pytest.mark.parametrize(("direction", "expected"), [("ascending", "dbca"), ("descending", "cbda")])
def test_dates_and_numbers_sort_by_size_with_empty_values_last(direction, expected):
    data = [item("a"), item("b", year=90, volume=9), item("c", year=1900, volume=10), item("d", year=-300, volume="2")]
    for variable in ("issued", "volume"):
        assert keys(data, f'<key variable="{variable}" sort="{direction}"/>') == expected


def test_in_a_numbered_list_an_empty_macro_comes_first_as_in_pandoc():
    data, macro = [item("a", "Weir"), item("b")], f'<macro name="who">{NAMES}</macro>'
    assert keys(data, '<key macro="who"/>', before=macro) == "ab"
    assert keys(data, '<key macro="who"/>', NUMBER, before=macro) == "ba"


def test_numbers_follow_the_language_groups_and_the_first_field_is_the_label():
    layout = bibliography(
        f'<text variable="citation-number" prefix="[" suffix="] "/>{TITLE}',
        'second-field-align="flush" entry-spacing="0"',
        'suffix="."',
    )
    data = [item("a", title="Weirs", language="en"), item("b", title="Плотины", language="ru")]
    result = run(style(citation(NUMBER), layout), data, [cite("a", "b")], language_groups=["russian"])
    (listing,) = result.bibliographies
    assert [tuple(map(to_text, (each.label, each.mark, each.text))) for each in listing.references] == [
        ("[1]", "1", "Плотины."),
        ("[2]", "2", "Weirs."),
    ]
    assert (to_text(result.citations[0].text), listing.layout) == ("2; 1", Layout(False, 0, 1, ("entry-spacing",)))


def test_a_reference_has_the_authors_and_year_by_which_it_is_cited():
    source = style(citation(AUTHOR_YEAR, 'disambiguate-add-year-suffix="true"'), bibliography(TITLE))
    data = [item(key, "Weir, Ada", "Dam, Otto", year=2001, title=key) for key in "ab"]
    found = [(to_text(each.authors), to_text(each.year)) for each in run(source, data).bibliographies[0].references]
    assert found == [("Weir and Dam", "2001a"), ("Weir and Dam", "2001b")]


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("complete-all", ["Weir & Dam", "—", "Weir & Ford"]),
        ("complete-each", ["Weir & Dam", "— & —", "Weir & Ford"]),
        ("partial-each", ["Weir & Dam", "— & —", "— & Ford"]),
        ("partial-first", ["Weir & Dam", "— & Dam", "— & Ford"]),
    ],
)
def test_repeated_authors_give_way_to_a_dash_and_the_full_text_is_kept(rule, expected):
    data = [item("a", "Weir", "Dam"), item("b", "Weir", "Dam"), item("c", "Weir", "Ford")]
    options = f'subsequent-author-substitute="—" subsequent-author-substitute-rule="{rule}"'
    assert listed(NAMES, data, area_options=options) == expected
    found = references(NAMES, data, area_options=options)
    assert [to_text(each.standalone) for each in found[:2]] == ["", "Weir & Dam"]


def test_a_numbered_work_that_the_list_leaves_out_is_a_warning():
    result = run(style(citation(NUMBER), bibliography(TITLE)), [item("a")], [cite("a")])
    assert result.bibliographies[0].references == ()
    assert [(each.code, each.severity) for each in result.diagnostics] == [("empty-reference", "warning")]


def test_a_work_with_no_type_of_its_own_stays_in_a_list_that_leaves_out_documents():
    body = f'<choose><if type="document" match="none">{TITLE}</if></choose>'
    assert listed(body, "@misc{a, title={Weirs}}") == ["Weirs"]
    assert listed(body, [item("a", type="", title="Weirs"), item("b", type="document", title="Locks")]) == ["Weirs"]


def test_a_work_that_the_list_leaves_out_is_a_warning_under_any_preset():
    source = style(citation(SHORT_NAMES), bibliography(TITLE))
    found = [run(source, [item("a", "Weir")], [cite("a")], preset=preset).diagnostics for preset in ("", "citeproc")]
    assert [[each.severity for each in diagnostics] for diagnostics in found] == [["warning"], ["warning"]]


def test_a_font_on_both_names_and_name_is_set_once():
    body = '<names variable="author" font-style="italic"><name font-style="italic"/></names>'
    assert listed(body, [item("a", "Weir")]) == ["<i>Weir</i>"]


def test_a_citation_inside_a_reference_is_in_the_style():
    bib = r"@book{a, title={Weirs}, note={Continues \cite{b}}} @book{b, author={Ada Weir}, title={Locks}, year=2001}"
    source = style(
        citation(AUTHOR_YEAR, layout='prefix="(" suffix=")"'),
        bibliography(TITLE + '<text variable="note" prefix=". "/>'),
    )
    assert to_text(run(source, bib).bibliographies[0].references[0].text) == "Weirs. Continues (Weir 2001)"


def test_the_option_fonts_replaces_the_styles():
    body = f"""<group delimiter=" ">{NAMES}<text variable="title" font-style="italic"/>
        <text variable="container-title"/></group>"""
    data = [
        item(kind, "Weir", title="Locks", container_title="Quay", type=kind) for kind in ("article-journal", "chapter")
    ]
    assert listed(body, data, fonts="name=uppercase,title=normal,journal=bold") == [
        "WEIR Locks <b>Quay</b>",
        "WEIR Locks Quay",
    ]


def test_the_option_title_case_keeps_titles_as_they_are():
    body = '<text macro="title" text-case="title"/><text term="in" prefix=" " text-case="uppercase"/>'
    macro = f'<macro name="title">{TITLE}</macro>'
    bib = "@book{a, title={Old locks And Weirs}}"
    assert listed(body, bib, before=macro) == ["Old Locks and Weirs IN"]
    assert listed(body, bib, before=macro, title_case="keep") == ["Old locks And Weirs IN"]
