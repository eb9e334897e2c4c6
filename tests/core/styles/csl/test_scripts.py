"""Grammar and punctuation that CSL's locales lack."""

import pytest
from csl_support import SHORT_NAMES, TITLE, citation, cite, cited, item, listed, shown, style

DAY_FIRST = '<date variable="issued" delimiter=" "><date-part name="day"/><date-part name="month"/></date>'
MONTH_FIRST = '<date variable="issued" delimiter=" "><date-part name="month"/><date-part name="day"/></date>'
LOCALIZED = '<date variable="issued" form="text"/>'
EDITION = '<number variable="edition" form="ordinal"/>'


@pytest.mark.parametrize(
    ("language", "body", "issued", "expected"),
    [
        ("pl", LOCALIZED, "2003-09-01", "1 września 2003"),
        ("pl", LOCALIZED, "2003-09", "wrzesień 2003"),
        ("pl", MONTH_FIRST, "2003-09-01", "1 września"),
        ("ru", DAY_FIRST, "2003-05-02", "2 мая"),
        ("ru", MONTH_FIRST, "2003-05-02", "2 мая"),
        ("el", DAY_FIRST, "2003-05-02", "2 Μαΐου"),
        ("lt", LOCALIZED, "2003-05-02", "2003 m. gegužės 2 d."),
        ("fi", LOCALIZED, "2003-05-02", "2. toukokuuta 2003"),
        ("ca", LOCALIZED, "2003-05-02", "2 de maig de 2003"),
        ("de", DAY_FIRST, "2003-05-02", "2 Mai"),
    ],
)
def test_a_month_is_in_the_genitive_after_its_day(language, body, issued, expected):
    assert shown(body, issued=issued, language=language).replace("\u00a0", " ") == expected


def test_a_styles_own_month_stays():
    own = '<locale xml:lang="pl"><terms><term name="month-09">IX</term></terms></locale>'
    assert listed(DAY_FIRST, [item("a", issued="2003-09-01", language="pl")], before=own) == ["1 IX"]


def test_a_latvian_date_of_access_is_in_the_locative():
    dates = {"issued": "2003-05-02", "accessed": "2003-05-02", "language": "lv"}
    assert [shown(DAY_FIRST.replace("issued", name), **dates) for name in ("issued", "accessed")] == [
        "2 maijs",
        "2 maijā",
    ]


@pytest.mark.parametrize(("language", "expected"), [("he", "2"), ("sr-Latn", "2."), ("en", "2nd"), ("nl", "2de")])
def test_an_ordinal_is_neither_doubled_nor_english(language, expected):
    assert shown(EDITION, edition=2, language=language) == expected


def test_a_term_that_a_locale_has_in_english_comes_from_the_language_file():
    assert shown('<text term="edition" form="short"/>', title="पुल", language="hi") == "संस्करण"


def names(attributes):
    return f'<names variable="author"><name {attributes}/></names>'


CHINESE = ("林, 美华", "何, 远", "苏, 明")


@pytest.mark.parametrize(
    ("language", "attributes", "authors", "expected"),
    [
        ("es", 'and="text"', ("Presa, Ana", "Azud, Inés"), "Ana Presa e Inés Azud"),
        ("es", 'and="text" form="short"', ("Presa, Ana", "Azud, Inés"), "Presa y Azud"),
        ("he", 'and="text" form="short"', ("גשר, דן", "נהר, רות"), "גשר ונהר"),
        ("he", 'and="symbol" form="short"', ("גשר, דן", "נהר, רות"), "גשר ונהר"),
        ("ar", 'form="short"', ("حداد, سامي", "نجار, علي"), "حداد، نجار"),
        ("ja", 'and="text"', ("森川, 千晶", "青葉, 健"), "森川千晶・青葉健"),
        ("zh", 'and="text"', CHINESE, "林美华、何远和苏明"),
        ("zh", 'and="symbol"', CHINESE, "林美华、何远、苏明"),
        ("zh", 'delimiter="; "', CHINESE[:2], "林美华；何远"),
        ("zh", 'et-al-min="3" et-al-use-first="2"', CHINESE, "林美华、何远等"),
    ],
)
def test_names_are_joined_as_the_language_does(language, attributes, authors, expected):
    assert shown(names(attributes), *authors, language=language) == expected


def test_hungarian_order_holds_only_in_a_hungarian_reference():
    data, body = [item("a", "Gát, Zsombor", language="hu")], names('initialize-with="." name-as-sort-order="all"')
    assert listed(body, data) + listed(body, data, reference_language="document") == ["Gát Zs.", "Gát, Zs."]


ARTICLE = """<group delimiter=", "><text variable="title" quotes="true"/>
    <group font-style="italic"><text variable="container-title"/></group><text variable="page"/></group>"""


@pytest.mark.parametrize(
    ("language", "title", "journal", "expected"),
    [
        ("zh", "河口潮汐", "江湾学报", "《河口潮汐》，《江湾学报》，2, 5"),
        ("ja", "川の灯台", "青葉", "「川の灯台」、『青葉』、2, 5"),
        ("ar", "السدود", "النهر", '"السدود"، النهر، 2, 5'),
    ],
)
def test_a_reference_in_another_script_takes_its_title_marks_and_commas(language, title, journal, expected):
    found = shown(ARTICLE, title=title, container_title=journal, page="2, 5", language=language)
    assert found.replace("“", '"').replace("”", '"').replace("«", '"').replace("»", '"') == expected


@pytest.mark.parametrize(
    "arguments",
    [
        {"style_options": 'default-locale="zh-CN"'},
        {"preset": "citeproc", "lang": "zh"},
        {"reference_language": "document"},
    ],
)
def test_the_styles_marks_stay_in_its_own_language_under_the_preset_and_in_an_english_reference(arguments):
    data = [item("a", "林, 美华", "何, 远", title="河流之史", language="zh")]
    assert listed(
        f'<group delimiter=", ">{names("")}<text variable="title" font-style="italic"/></group>', data, **arguments
    ) == ["林美华, 何远, 河流之史"]


def test_a_quotation_does_not_take_a_styles_title_marks():
    own = '<locale><terms><term name="open-quote">《</term><term name="close-quote">》</term></terms></locale>'
    data = [item("a", title="论“水”", language="zh")]
    assert listed(
        '<text variable="title" quotes="true"/>', data, before=own, style_options='default-locale="zh-CN"'
    ) == ["《论“水”》"]


def test_a_number_with_its_own_word_is_not_numeric():
    body = '<choose><if is-numeric="volume"><text value="vol. "/></if></choose><text variable="volume"/>'
    assert [shown(body, volume=each) for each in ("2b", "第2册")] == ["vol. 2b", "第2册"]


FORMS = """@book{a, author={林美华 and 何远}, author_transliteration={Lin, Meihua and He, Yuan}, title={河流},
    title_transliteration={Heliu}, year=2011, langid={chinese}}"""


def test_other_forms_of_a_name_print_in_the_list_and_in_a_long_note():
    long = '<names variable="author"/>'
    assert listed(long, FORMS, forms="chicago") == ["Lin Meihua 林美华, He Yuan 何远"]
    for body, kind, expected in (
        (long, "note", "Lin Meihua 林美华, He Yuan 何远"),
        (long, "in-text", "Lin Meihua, He Yuan"),
        (SHORT_NAMES, "note", "Lin and He"),
    ):
        assert cited(style(citation(body), kind=kind), FORMS, cite("a", note_number=1), forms="chicago") == [expected]


def test_a_guess_keeps_a_foreign_title_from_title_case_field_by_field():
    bib = "@article{a, title={Über die alten Wehre und Mühlen am Fluss}, journal={notes on the history of rivers}}"
    body = '<text variable="title" text-case="title"/>'
    assert listed(body, bib) == ["Über die alten Wehre und Mühlen am Fluss"]
    assert listed(body, bib, guess_language="off") == ["Über Die Alten Wehre Und Mühlen Am Fluss"]
    assert listed(TITLE, bib) == ["Über die alten Wehre und Mühlen am Fluss"]
