import pytest
from csl_support import TITLE, bibliography, citation, cite, cited, item, listed, locale, run, shown, style

FOUR = ("Weir, Ada", "Dam, Otto", "Lot, Eve", "Ulm, Jan")
ADA, OTTO = ({"family": "Weir", "given": "Ada"}, {"family": "Dam", "given": "Otto"})


def author(name="", children=""):
    return f'<names variable="author"><name {name}>{children}</name></names>'


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ('names-delimiter=" | "', "Ada Weir, Otto Dam | Otto Dam"),
        ('name-delimiter=" | "', "Ada Weir | Otto DamOtto Dam"),
        ('name-form="short" names-delimiter="; "', "Weir, Dam; Dam"),
        ('name-form="count"', "3"),
    ],
)
def test_a_style_or_its_list_sets_options_for_all_names(options, expected):
    body, data = '<names variable="author translator"/>', [item("a", author=[ADA, OTTO], translator=[OTTO])]
    assert listed(body, data, style_options=options) == listed(body, data, area_options=options) == [expected]


def test_the_list_does_not_inherit_the_citations_options():
    names = '<names variable="author"/>'
    source = style(citation(names, 'name-form="short"'), bibliography(names))
    data = [item("a", "Weir, Ada")]
    assert cited(source, data, cite("a")) == ["Weir"]
    assert run(source, data).bibliographies[0].references[0].text == ("Ada Weir",)


@pytest.mark.parametrize(
    ("first", "count", "expected"),
    [
        (1, 3, "Weir; … Lot"),
        (2, 4, "Weir; Dam; … Ulm"),
        (2, 3, "Weir; Dam; et al."),  # an ellipsis must stand for someone
        (1, 2, "Weir; Dam"),
    ],
)
def test_the_last_name_follows_an_ellipsis(first, count, expected):
    options = f'form="short" delimiter="; " et-al-min="3" et-al-use-first="{first}" et-al-use-last="true"'
    assert shown(author(options), *FOUR[:count]) == expected


def test_later_cites_have_their_own_cut():
    options = 'form="short" et-al-min="4" et-al-use-first="3" et-al-subsequent-min="3" et-al-subsequent-use-first="1"'
    data = [item("a", *FOUR), item("b", *FOUR[1:])]
    assert cited(style(citation(author(options))), data, cite("a"), cite("b"), cite("a"), cite("b")) == [
        "Weir, Dam, Lot, et al.",
        "Dam, Lot, Ulm",
        "Weir et al.",
        "Dam et al.",
    ]


@pytest.mark.parametrize(
    ("name", "key", "expected"),
    [
        ("", "", "ab"),
        ('et-al-min="2" et-al-use-first="1"', "", "ba"),
        ("", 'names-min="2" names-use-first="1"', "ba"),
        ('et-al-min="9" et-al-use-first="1"', 'names-min="2"', "ba"),
        ('et-al-min="2" et-al-use-first="1"', 'names-use-first="2"', "ab"),
        ('et-al-min="2" et-al-use-first="1"', 'names-min="9"', "ab"),
        ('et-al-min="2" et-al-use-first="1"', 'names-use-last="true"', "ab"),
    ],
)
def test_a_sort_key_can_cut_names_in_its_own_way(name, key, expected):
    data = [item("a", *FOUR[:3], title="Z"), item("b", FOUR[0], *FOUR[2:], title="Y")]
    macro, sort = f'<macro name="m">{author(name)}</macro>', f'<key macro="m" {key}/><key variable="title"/>'
    assert "".join(listed('<text variable="citation-key"/>', data, before=macro, sort=sort)) == expected


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ({"suffix": "Jr.", "comma-suffix": True}, "", "(Ada) [Weir, Jr.]"),
        ({"suffix": "Jr."}, "", "(Ada) [Weir Jr.]"),
        ({"suffix": "Jr."}, 'name-as-sort-order="all"', "[Weir], (Ada), Jr."),
        ({"dropping-particle": "von"}, "", "(Ada) [von Weir]"),
        ({"dropping-particle": "von"}, 'name-as-sort-order="all"', "[Weir], (Ada von)"),
        ({"dropping-particle": "von"}, 'form="short"', "[Weir]"),
        ({"non-dropping-particle": "d’"}, 'form="short"', "[d’Weir]"),
        ({"non-dropping-particle": "ter"}, 'name-as-sort-order="all"', "[Weir], (Ada ter)"),
        ({"static-ordering": True}, "", "[Weir] (Ada)"),
        ({"family": ""}, 'form="short" initialize-with="."', "(Ada)"),
        ({"family": "", "given": "", "literal": "Quay Trust"}, 'initialize-with="."', "[Quay Trust]"),
    ],
)
def test_the_affixes_of_a_part_enclose_what_goes_with_it(name, options, expected):
    parts = '<name-part name="given" prefix="(" suffix=")"/><name-part name="family" prefix="[" suffix="]"/>'
    assert shown(author(options, parts), author=[ADA | name]) == expected


@pytest.mark.parametrize(
    ("options", "given", "expected"),
    [
        ('initialize-with="."', "Ada Mae", "A.M."),
        ('initialize-with=". "', "Jan-Piet", "J.-P."),
        ('initialize-with=""', "A. M.", "AM"),
        ('initialize-with=". " initialize="false"', "Ada M", "Ada M."),
        ('initialize-with="" initialize="false"', "Ada M.", "Ada M"),
        ('initialize-with=". "', "Maria de la Luz", "M. de la L."),
        ('initialize-with=". "', "<i>Ada</i> Mae", "<i>A.</i> M."),
    ],
)
def test_initials(options, given, expected):
    assert shown(author(options), f"Weir, {given}") == f"{expected} Weir"


@pytest.mark.parametrize(
    ("label", "editors", "expected"),
    [
        ("", [ADA], "editor"),
        ("", [ADA, OTTO], "editors"),
        ("", [ADA, {"literal": "others"}], "editors"),
        ('form="short" plural="never"', [ADA, OTTO], "ed."),
        ('plural="always" text-case="title"', [ADA], "Editors"),
    ],
)
def test_a_label_counts_its_people_and_is_the_styles_own_word(label, editors, expected):
    body = f'<names variable="editor"><name/><label prefix=" = " {label}/></names>'
    data = [item("a", editor=editors, language="de")]
    assert listed(body, data, reference_language="document")[0].endswith(f" = {expected}")


@pytest.mark.parametrize(
    ("form", "expected"), [("long", "Ada Weir (both)"), ("short", "Ada Weir (ed.); Ada Weir (tr.)")]
)
def test_two_roles_join_only_if_the_labels_form_has_a_word_for_both(form, expected):
    terms = (
        '<term name="editortranslator">both</term><term name="editortranslator" form="short"/>'
        '<term name="translator" form="short">tr.</term>'
    )
    label = f'<label form="{form}" prefix=" (" suffix=")"/>'
    body = f'<names variable="editor translator" delimiter="; "><name/>{label}</names>'
    data = [item("a", editor=[ADA], translator=[ADA])]
    assert listed(body, data, before=locale(terms)) == [expected]


@pytest.mark.parametrize(
    ("authors", "year", "expected"),
    [
        (FOUR[:1], 2001, "Weir01"),
        (FOUR[:2], 1987, "WeDa87"),
        (FOUR[:3], None, "WeDL"),
        ((*FOUR, "Zed, Bo"), 5, "WDLU05"),
    ],
)
def test_a_label_is_made_of_names_and_the_year(authors, year, expected):
    assert shown('<text variable="citation-label"/>', *authors, year=year) == expected


def test_a_label_falls_back_on_other_people_the_title_and_the_key():
    data = [item("a", editor=[OTTO]), item("b", translator=[ADA]), item("c", title="A ferry"), item("key-d")]
    assert listed('<text variable="citation-label"/>', data) == ["Dam", "Weir", "Afer", "keyd"]


def test_works_with_one_label_get_letters_in_their_marks():
    label = '<text variable="citation-label"/>'
    source = style(citation(label, 'disambiguate-add-year-suffix="true"'), bibliography(TITLE))
    data = [item(key, "Weir, Ada", year=2001, title=key) for key in "ab"]
    assert [each.mark for each in run(source, data).bibliographies[0].references] == [("Weir01a",), ("Weir01b",)]
    assert cited(source, data, cite("a"), cite("b")) == ["Weir01a", "Weir01b"]
