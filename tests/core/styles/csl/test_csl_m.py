"""Styles that are written for citeproc-js."""

import pytest
from csl_support import (
    NUMBER,
    SHORT_NAMES,
    TITLE,
    YEAR,
    area,
    bibliography,
    citation,
    cite,
    cited,
    item,
    listed,
    run,
    shown,
    style,
)

from mlbib_core import CitationItem, to_text

CSL_M = 'default-locale-sort="en-US"'


def holds(test, **variables):
    return (
        shown(f'<choose><if {test}><text value="yes"/></if><else><text value="no"/></else></choose>', **variables)
        == "yes"
    )


@pytest.mark.parametrize(
    ("issued", "expected"),
    [
        ("2004-05-06", "day"),
        ("2004-05", "to-month-or-season"),
        ("2004-22", "to-month-or-season"),
        ("2004", "year-only"),
        ("", None),
    ],
)
def test_exactly_one_condition_on_a_date_holds(issued, expected):
    found = [
        name for name in ("day", "to-month-or-season", "year-only") if holds(f'has-{name}="issued"', issued=issued)
    ]
    assert found == ([expected] if expected else [])


@pytest.mark.parametrize(
    ("test", "true", "false"),
    [
        ('is-plural="editor"', {"editor": [{"family": "A"}, {"family": "B"}]}, {"editor": [{"family": "A"}]}),
        ('is-multiple="volume"', {"volume": "2 and 3"}, {"volume": "23"}),
        ('jurisdiction="us"', {"jurisdiction": "us:ny"}, {"jurisdiction": "usa"}),
        ('country="us"', {"jurisdiction": "us"}, {}),
        ('locale="de-AT"', {"language": "de"}, {"language": "fr"}),
    ],
)
def test_further_conditions(test, true, false):
    assert (holds(test, **true), holds(test, **false)) == (True, False)


def test_a_macro_can_ask_where_it_runs():
    where = """<choose><if context="citation"><text value="cited"/></if><else-if context="bibliography">
        <text value="listed"/></else-if></choose>"""
    result = run(style(citation(where), bibliography(where)), [item("a")], [cite("a")])
    assert (to_text(result.citations[0].text), to_text(result.bibliographies[0].references[0].text)) == (
        "cited",
        "listed",
    )


def test_conditions_nest():
    body = """<choose><if><conditions match="any"><condition type="map"/>
        <condition variable="volume issue" is-numeric="edition" match="nand"/></conditions><text value="yes"/></if>
        <else><text value="no"/></else></choose>"""
    whole = {"volume": "1", "issue": "2", "edition": "3"}
    data = [
        item("a", **whole),
        item("b", **whole, type="map"),
        item("c", volume="1"),
        item("d", **whole | {"edition": "new"}),
    ]
    assert listed(body, data) == ["no", "yes", "yes", "yes"]


def organisation(institution, *names, name="", **options):
    body = f"""<names variable="author"><name {name}><name-part name="family" text-case="uppercase"/>
        </name>{institution}</names>"""
    people = [{"literal": each} if " " in each else {"family": each} for each in names]
    return listed(body, [item("a", author=people)], **options)[0]


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ("", "Lock Unit, River Office, Ministry"),
        ('reverse-order="true" part-separator=" / "', "Ministry / River Office / Lock Unit"),
        ('use-first="1"', "Lock Unit"),
        ('substitute-use-first="1" use-last="1" delimiter="; "', "Lock Unit; Ministry"),
        ('use-last="2"', "River Office, Ministry"),
        ('use-last="3" stop-first="1"', "River Office, Ministry"),
        ('use-first="3" stop-last="1"', "Lock Unit, River Office"),
    ],
)
def test_an_organisation_has_units(attributes, expected):
    assert organisation(f"<institution {attributes}/>", "Ministry|River Office | Lock Unit") == expected


def test_an_organisation_is_no_family_name_and_has_its_own_comma():
    assert organisation("", "Weir", "River Office") == "WEIR, RIVER OFFICE"
    joins = 'and="text" delimiter-precedes-last="always"'
    assert (
        organisation('<institution font-style="italic"/>', "Weir", "River Office", name=joins)
        == "WEIR and <i>River Office</i>"
    )
    assert organisation("<institution/>", "River Office", "Weir", name=joins) == "River Office, and WEIR"


def test_an_organisation_takes_its_short_form_from_the_abbreviations(tmp_path):
    (path := tmp_path / "short.json").write_text(
        '{"default": {"institution-part": {"River Office": "RO"}, "institution-entire": {"Sea Board": "SB"}}}'
    )
    both = """<institution institution-parts="short-long">
        <institution-part name="long" if-short="true" prefix="(" suffix=")"/></institution>"""
    found = [organisation(both, name, abbreviations=str(path)) for name in ("River Office", "Sea Board", "Lake Trust")]
    assert found == ["RO (River Office)", "SB (Sea Board)", "Lake Trust"]


def test_a_text_variable_can_be_printed_as_an_organisation():
    body = f'{TITLE}<names variable="authority" prefix=", "/>'
    assert shown(body, title="Act", authority="High Court", style_options=CSL_M) == "Act, High Court"
    assert shown(body, title="Act", authority="High Court") == "Act"


def test_intext_words_the_authors_of_a_narrative_citation():
    in_text = area("intext", '<names variable="author"><name and="text"/></names>')
    source = style(citation(SHORT_NAMES + YEAR, 'et-al-min="3" et-al-use-first="1"', 'prefix="(" suffix=")"'), in_text)
    data = [item("a", "Weir, Ada", "Dam, Otto", year=2001), item("b", "Ash, Bo", "Elm", "Fir", year=2002)]
    narrative = (cite(CitationItem(key, "author-in-text")) for key in "ab")
    assert cited(source, data, *narrative) == ["Ada Weir and Otto Dam (2001)", "Bo Ash et al. (2002)"]


def faults(body, options=""):
    result = run(
        style('<macro name="author"/>', citation(TITLE), bibliography(TITLE + body), options=options),
        [item("a", title="Weirs", year=2001)],
    )
    return to_text(result.bibliographies[0].references[0].text), [
        (each.code, each.location.line, each.message) for each in result.diagnostics
    ]


def test_an_undefined_macro_is_a_warning_in_any_style():
    message = "there is no macro 'athor', so this <text> is passed over; did you mean 'author'?"
    assert faults('\n<text macro="athor"/>') == ("Weirs", [("bad-style", 2, message)])


@pytest.mark.parametrize(
    ("body", "printed", "words"),
    [
        ('<text value="!" text-case="big"/>', "Weirs!", "not 'big', so it is passed over"),
        ("<text/>", "Weirs", "needs the attribute"),
        ('<alternative><text value="!"/></alternative>', "Weirs", "<alternative> cannot stand in <layout>"),
        ('<date variable="issued" form="imperial"/>', "Weirs2001", "not 'imperial'"),
        ('<names variable="author"><name et-al-min="x"/></names>', "Weirs", "takes a whole number"),
        ('<choose><if court-class="1"><text value="!"/></if></choose>', "Weirs", "court-class is not supported"),
    ],
)
def test_other_faults_are_warnings_as_citeproc_js_passes_over_them(body, printed, words):
    text, [(code, _, message)] = faults(body, CSL_M)
    assert (text, code, words in message) == (printed, "bad-style", True)


@pytest.mark.parametrize(
    ("body", "variables", "usual", "in_csl_m"),
    [
        ('<text term="anonymous"/>', {}, "anonymous", "Anonymous"),
        ('<date variable="issued" form="text"/>', {"issued": "1984/"}, "1984–", "1984"),
        (
            '<text variable="title" text-case="title"/>',
            {"title": "locks to go by: life near water"},
            "Locks to Go By: Life Near Water",
            "Locks to Go by: Life near Water",
        ),
        (
            '<names variable="author"><name initialize-with=" "/></names>',
            {"author": [{"family": "Weir", "given": "Al", "suffix": "Jr."}]},
            "A Weir Jr.",
            "A Weir Jr",
        ),
        (
            '<names variable="author"><name initialize-with="."/></names>',
            {"author": [{"family": "Weir", "given": "Al", "suffix": "Jr."}]},
            "A. Weir Jr.",
            "A. Weir Jr.",
        ),
        (
            '<names variable="author"/>',
            {"author": [{"family": "Lin", "given": "Mei"}], "language": "zh"},
            "Mei Lin",
            "Lin Mei",
        ),
    ],
)
def test_where_processors_differ_such_a_style_gets_what_citeproc_js_prints(body, variables, usual, in_csl_m):
    assert (shown(body, **variables), shown(body, style_options=CSL_M, **variables)) == (usual, in_csl_m)


def test_the_year_suffix_goes_on_the_first_date_and_not_on_its_absence():
    layouts = (
        citation(SHORT_NAMES, 'disambiguate-add-year-suffix="true"'),
        bibliography('<text term="no date" form="short" suffix=" "/><date variable="accessed" form="text"/>'),
    )
    data = [item(key, "Weir", accessed="2020") for key in "ab"]
    found = [
        to_text(run(style(*layouts, options=each), data).bibliographies[0].references[1].text) for each in ("", CSL_M)
    ]
    assert found == ["n.d.b 2020", "N.d. 2020b"]


def test_a_term_can_hold_its_number():
    own = '<locale><terms><term name="volume" form="short">第%s卷</term></terms></locale>'
    for element in ("number", "text"):
        body = f"""<label variable="volume" form="short"/><{element} variable="volume"/>
            <{element} variable="issue" prefix="/"/>"""
        assert listed(body, [item("a", volume="3", issue="4"), item("b", volume="上")], before=own) == ["第3卷/4", "上"]


def test_the_usual_layout_is_in_the_styles_language_which_also_places_punctuation():
    body = """<names variable="author"><name et-al-min="2" et-al-use-first="1"/></names>
        <text variable="title" quotes="true" prefix=" " suffix=","/><text variable="page"/>"""
    layouts = f'<bibliography><layout locale="en">{body}</layout><layout>{body}</layout></bibliography>'
    source = style(citation(TITLE), layouts, options='default-locale="de-DE" page-range-format="expanded"')
    data = [item(tag, "Weir", "Dam", title="T", language=tag) for tag in ("en", "ru")]

    def texts(**options):
        return [
            to_text(each.text).replace("\u00a0", " ")
            for each in run(source, data, default_language="en", **options).bibliographies[0].references
        ]

    data[1]["title"] = "Т"
    assert texts() == ["Weir et al. “T”,", "Weir u. a. „Т“,"]
    assert texts(reference_language="entry")[1] == "Weir и др. «Т»,"


def test_a_style_can_name_its_order_and_leave_works_out():
    data = [item("a", "Öst"), item("b", "Zorn"), item("c", "Ast", type="map"), item("d", "Berg", note="x")]
    arguments = {
        "sort": '<key variable="author"/>',
        "area_options": 'exclude-types="map" exclude-with-fields="note"',
        "style_options": 'default-locale-sort="sv"',
    }
    assert listed(SHORT_NAMES, data, **arguments) == ["Zorn", "Öst"]
    assert listed(SHORT_NAMES, data, order="de", **arguments) == ["Öst", "Zorn"]


def test_names_can_be_suppressed_from_a_number_on():
    body = f'{NUMBER}<names variable="author"><name suppress-min="2"/></names>'
    assert listed(body, [item("a", "Weir"), item("b", "Weir", "Dam")]) == ["1Weir", "2"]
