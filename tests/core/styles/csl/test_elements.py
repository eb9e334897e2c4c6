import pytest
from csl_support import TITLE, YEAR, citation, cite, cited, item, listed, references, shown, style
from hypothesis import given
from hypothesis import strategies as st

from mlbib_core.base.text import plain, spans
from mlbib_core.styles.csl.elements.pages import format_ranges


def names(attributes="", inside=""):
    return f'<names variable="author"><name {attributes}>{inside}</name></names>'


INVERTED = 'name-as-sort-order="all"'
THREE = ("Weir, Ada", "Lock, Ben", "Quay, Cy")


@pytest.mark.parametrize(
    ("attributes", "authors", "expected"),
    [
        ('and="text"', THREE, "Ada Weir, Ben Lock, and Cy Quay"),
        ('and="symbol" name-as-sort-order="first"', THREE[:2], "Weir, Ada & Ben Lock"),
        ('et-al-min="3" et-al-use-first="1"', THREE, "Ada Weir et al."),
        ('et-al-min="3" et-al-use-first="1" et-al-use-last="true"', THREE, "Ada Weir, … Cy Quay"),
        ('form="count" et-al-min="3" et-al-use-first="2"', THREE, "2"),
        ('and="text" form="short" font-style="italic"', THREE[:2], "<i>Weir</i> and <i>Lock</i>"),
        ('initialize-with=". "', ["Roux, Jean-Éric Ph."], "J.-É. Ph. Roux"),
        ('initialize-with=""', ["Lin, Guo-ping A.B."], "GAB Lin"),
        ('initialize-with="." initialize="false"', ["Weir, Ada B C"], "Ada B.C. Weir"),
        ('initialize-with=". "', ["Weir, <b>Ada</b> Bea"], "<b>A.</b> B. Weir"),
        (INVERTED, ["van der Sluis, Jan"], "Sluis, Jan van der"),
        (INVERTED, ["Damm, Otto von, Jr."], "Damm, Otto von, Jr."),
        ('form="short"', ["d'Orve, Luc", "Damm, Otto von"], "d’Orve, Damm"),
        (f'{INVERTED} initialize-with="."', ["林, 知远", "スミス, ジョン"], "林知远、ジョン・スミス"),
    ],
)
def test_names(attributes, authors, expected):
    people = [dict(zip(("family", "given"), name.split(", ", 1), strict=True)) for name in authors]
    assert shown(names(attributes), author=people) == expected


def test_what_stands_in_for_names_takes_their_form_and_is_not_printed_again():
    body = f"""<group delimiter=". "><names variable="author"><name form="short"/><label form="short" prefix=", "/>
        <substitute><choose><if type="book"><names variable="editor"/>{TITLE}</if></choose></substitute></names>
        {TITLE}<names variable="editor"/></group>"""
    assert shown(body, title="Weirs", editor=[{"family": "Lock", "given": "Ben"}]) == "Lock, ed. Weirs"
    assert shown(body, title="Weirs") == "Weirs"


def test_an_editor_who_also_translated_is_named_once():
    person = [{"family": "Lock"}]
    body = '<names variable="editor translator" delimiter="; "><label prefix=", "/></names>'
    assert shown(body, editor=person, translator=person) == "Lock, editor & translator"


@pytest.mark.parametrize(
    ("issued", "expected"),
    [
        ("2004-05-06", "May 6, 2004"),
        ("2004-05-06/2004-05-09", "May 6–9, 2004"),
        ("2004-05-06/2004-07-09", "May 6–July 9, 2004"),
        ("2004-05/2005", "May 2004–2005"),
        ("2004/", "2004–"),
        ("2004-22", "Summer 2004"),
        ({"date-parts": [[-44]]}, "44 BC"),
        ({"raw": "3-5 May 2001"}, "May 3–5, 2001"),
        ({"literal": "in the rains"}, "in the rains"),
    ],
)
def test_dates(issued, expected):
    assert shown('<date variable="issued" form="text"/>', issued=issued) == expected


@pytest.mark.parametrize(
    ("form", "value", "expected"),
    [
        ("ordinal", "1,2 , 13&23", "1st, 2nd, 13th & 23rd"),
        ("long-ordinal", "2 - 11", "second–11th"),
        ("roman", "1994, 2b, 5000", "mcmxciv, 2b, 5000"),
        ("ordinal", "Revised 2", "Revised 2"),
        ("ordinal", "9" * 5000, "9" * 5000),
    ],
    ids=lambda value: value[:12],
)
def test_numbers(form, value, expected):
    assert shown(f'<number variable="edition" form="{form}"/>', edition=value) == expected


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("7", "p. 7"),
        ("321-328", "pp. 321–28"),
        ("iv-ix, 3", "pp. iv–ix, 3"),
        ("3\\-B", "p. 3-B"),
        ("S4-S9", "pp. S4–S9"),
    ],
)
def test_pages_and_their_label(page, expected):
    body = '<label variable="page" form="short" suffix=" "/><text variable="page"/>'
    assert shown(body, page=page, style_options='page-range-format="chicago-16"') == expected


@given(
    st.integers(1, 99999), st.integers(1, 2000), st.sampled_from(["chicago", "chicago-16", "minimal", "minimal-two"])
)
def test_a_shortened_range_expands_to_what_it_was(start, length, form):
    whole = f"{start}-{start + length}"
    assert format_ranges(format_ranges(whole, "-", form), "-", "expanded") == whole


@pytest.mark.parametrize(
    ("case", "title", "expected"),
    [
        ("title", "the weir of iPads: a by-pass to look at", "The Weir of iPads: A By-Pass to Look At"),
        ("title", 'locks <i>and</i> <span class="nocase">pH</span> gauges', "Locks <i>and</i> pH Gauges"),
        ("sentence", "Locks On The UK Canals", "Locks on the UK canals"),
        ("sentence", "LOCKS AND WEIRS", "Locks and weirs"),
        ("capitalize-first", "<i>old</i> locks", "<i>Old</i> locks"),
        ("capitalize-all", "o'er the eBook", "O’er The eBook"),
        ("uppercase", 'straße <span class="nocase">pH</span>', "STRASSE pH"),
    ],
)
def test_text_case(case, title, expected):
    assert shown(f'<text variable="title" text-case="{case}"/>', title=title) == expected


@pytest.mark.parametrize(
    ("title", "locale", "expected"),
    [
        ("Weirs", "en-US", "“Weirs.” 1999"),
        ("Weirs?", "en-US", "“Weirs?” 1999"),
        ('On "weirs"', "en-US", "“On ‘weirs.’” 1999"),
        ("Weirs", "en-GB", "‘Weirs’. 1999"),
    ],
)
def test_punctuation_meets_quotation_marks(title, locale, expected):
    body = f'<group delimiter=". "><text variable="title" quotes="true" suffix="."/>{YEAR}</group>'
    assert shown(body, title=title, year=1999, style_options=f'default-locale="{locale}"') == expected


def test_a_group_goes_when_all_its_variables_are_empty():
    body = f'{TITLE}<group prefix=" "><text term="in" suffix=" "/><text variable="container-title"/></group>'
    data = [item("a", title="Weirs"), item("b", title="Locks", container_title="Canals")]
    assert listed(body, data) == ["Weirs", "Locks in Canals"]


def links(body, **variables):
    (reference,) = references(body, [item("a", title="Weirs", **variables)])
    return [(plain(span.children), span.value) for span in spans(reference.text) if span.kind == "link"]


@pytest.mark.parametrize("doi", ["10.1/a", "https://doi.org/10.1/a"])
def test_the_resolver_in_a_prefix_joins_the_link_and_is_not_doubled(doi):
    body = TITLE + '<text variable="DOI" prefix=" at https://doi.org/"/>'
    assert links(body, DOI=doi) == [("https://doi.org/10.1/a", "https://doi.org/10.1/a")]


def test_the_title_is_the_link_where_no_identifier_is_printed():
    assert links(TITLE, DOI="10.1/a#b", URL="https://a.example") == [("Weirs", "https://doi.org/10.1/a%23b")]
    assert links(TITLE + '<text variable="URL"/>', URL="a.example/b") == [("a.example/b", "https://a.example/b")]


@pytest.mark.parametrize("body", [TITLE, '<text variable="URL"/>'])
def test_only_web_addresses_become_links(body):
    assert links(body, URL="javascript:go()") == []


def test_a_prefix_of_punctuation_stands_for_the_delimiter():
    body = f'<group delimiter=". ">{TITLE}<text variable="edition" prefix=", "/><text variable="note"/></group>'
    assert shown(body, title="Weirs", edition="revised", note=".NET") == "Weirs, revised. .NET"


@pytest.mark.parametrize(("form", "expected"), [("long", "no date a"), ("short", "n.d.a")])
def test_a_year_suffix_does_not_run_into_a_word(form, expected):
    layout = citation(f'<text term="no date" form="{form}"/>', 'disambiguate-add-year-suffix="true"')
    assert cited(style(layout), [item("a"), item("b")], cite("a"), cite("b"))[0] == expected


def test_a_reference_with_neither_title_nor_identifier_is_the_link():
    assert links('<text variable="volume"/>', volume="3", PMID="12") == [
        ("3", "https://www.ncbi.nlm.nih.gov/pubmed/12")
    ]
    assert links('<text variable="volume" display="block"/>', volume="3", PMID="12") == []


@pytest.mark.parametrize(
    ("number", "expected"),
    [
        ("3-5", "nos. 3–5"),
        ("18\\-24", "no. 18-24"),
        ("5R01HD08-04", "no. 5R01HD08-04"),
        ("ISO 80079-20", "no. ISO 80079-20"),
    ],
)
def test_a_code_is_no_range(number, expected):
    assert (
        shown('<label variable="number" form="short" suffix=" "/><number variable="number"/>', number=number)
        == expected
    )


@pytest.mark.parametrize(("match", "expected"), [("all", "nnny"), ("any", "nyyy"), ("none", "ynnn"), ("nand", "yyyn")])
def test_match(match, expected):
    body = f"""<choose><if variable="note" is-numeric="volume" match="{match}"><text value="y"/></if><else>
        <text value="n"/></else></choose>"""
    data = [item("a", volume="x"), item("b", note="n"), item("c", volume=1), item("d", note="n", volume=1)]
    assert "".join(listed(body, data)) == expected


@pytest.mark.parametrize(
    ("group", "expected"),
    [
        ('<text value="!"/>', "T!"),
        ('<text value="!"/><text variable="note"/>', "T"),
        ('<text value="!"/><text variable="locator"/>', "T"),
        ('<text value="!"/><label variable="page"/>', "T!"),
        ('<text value="!"/><text variable="year-suffix"/>', "T!"),
        ('<text value="!"/><names variable="editor"/>', "T"),
        ('<text value="!"/><date variable="accessed" form="text"/>', "T"),
        ('<text value="!"/><group><text variable="note"/></group>', "T"),
        ('<group><text value="!"/></group><text variable="note"/>', "T!"),
        ('<text value="!"/><choose><if is-numeric="volume"><text variable="note"/></if></choose>', "T"),
        ('<text variable="note"/><choose><if is-numeric="volume"><text value="!"/></if></choose>', "T"),
        ('<text variable="note"/><choose><if is-numeric="volume"><text variable="volume"/></if></choose>', "T1"),
        ('<text value="!"/><choose><if is-numeric="title"><text variable="note"/></if></choose>', "T!"),
        ('<names variable="editor"><substitute><text value="?"/></substitute></names><text value="!"/>', "T?!"),
    ],
)
def test_what_keeps_a_group(group, expected):
    assert shown(f"{TITLE}<group>{group}</group>", title="T", volume=1) == expected


def test_works_of_other_shapes_do_not_share_a_macros_branch():
    macro = """<macro name="m"><choose><if type="map"><text value="map"/></if><else-if variable="note">
        <text variable="note"/></else-if><else><text variable="title" form="short"/></else></choose></macro>"""
    data = [item("a", type="map", note="N"), item("b", note="N"), item("c", title="T"), item("d", title_short="S")]
    assert listed('<text macro="m"/>', data, before=macro) == ["map", "N", "T", "S"]


@pytest.mark.parametrize(
    ("variable", "authors", "variables", "expected"),
    [
        ("page-first", (), {"page": "12-19, 4"}, "12"),
        ("citation-key", (), {}, "a"),
        ("event", (), {"event_title": "Fair"}, "Fair"),
        ("event-title", (), {"event": "Fair"}, "Fair"),
        ("citation-label", ("Weirman",), {"year": 1965}, "Weir65"),
        ("citation-label", THREE[:2], {}, "WeLo"),
        ("citation-label", THREE, {"year": 2001}, "WeLQ01"),
        ("citation-label", (*THREE, "Dam", "Elm"), {}, "WLQD"),
        ("citation-label", (), {"title": "A tide"}, "Atid"),
        ("citation-label", (), {"editor": [{"family": "Lock"}]}, "Lock"),
    ],
)
def test_variables_that_the_engine_makes(variable, authors, variables, expected):
    assert shown(f'<text variable="{variable}"/>', *authors, **variables) == expected


def test_a_supplied_name_keeps_its_brackets():
    bib = "@book{a, author={[Ada Weir]}} @book{b, author={Lock, [Ben J.]}}"
    assert listed(names(f'{INVERTED} initialize-with=". "'), bib) == ["[Weir, A.]", "Lock, [B. J.]"]


def test_raw_tex_that_ends_a_sentence_takes_no_second_period():
    bib = r"@book{a, title={\textcolor{red}{All red.}}}"
    assert listed('<text variable="title" suffix="."/>', bib, raw_tex=True) == ["All red."]
