"""Names and their order follow each country's custom, under every engine."""

import pytest
from across_support import ENGINES, Route, everywhere

in_each_engine = pytest.mark.parametrize("route", [Route(engine, "format") for engine in ENGINES], ids="-".join)


def books(*fields):
    return "".join(
        f"@book{{k{at}, title={{T{at}}}, publisher={{P}}, year=2000, {each}}}\n" for at, each in enumerate(fields)
    )


def order(text, *words):
    return sorted(words, key=text.index)


@everywhere
def test_filho_stays_with_the_surname_and_al_does_not_count(route, tmp_path):
    library = books(
        "author={Caio Teles Neto}",
        "author={el-Sabbagh, Mona}",
        "author={Prado, Filho, Davi}",
        "author={Quinn, Al}, langid={en}",
    )
    printed = route.run(tmp_path, library)
    assert order(printed.text, "Teles Neto", "Sabbagh", "Prado Filho", "Quinn") == [
        "Prado Filho",
        "Quinn",
        "Sabbagh",
        "Teles Neto",
    ]
    assert "[name]" not in printed.warnings


def test_a_plain_library_keeps_bibtexs_order_under_a_bst_style(tmp_path):
    text = Route("bst", "format").run(tmp_path, books("author={Quinn, Al}", "author={El-Sabbagh, Mona}")).text
    assert order(text, "Quinn", "Sabbagh") == ["Sabbagh", "Quinn"]


@in_each_engine
@pytest.mark.parametrize(
    ("lang", "typed", "expected"),
    [
        ("is", ("Unnur Briem", "Sveinsson, Bjarni"), ["Bjarni Sveinsson", "Unnur Briem"]),
        ("vi", ("Bùi Thị Xuân", "Trần, Văn An"), ["Trần Văn An", "Bùi Thị Xuân"]),
        ("th", ("สมชาย กุลดี", "กมล สุขใจ"), ["กมล สุขใจ", "สมชาย กุลดี"]),
    ],
)
def test_some_names_are_whole_at_home(route, lang, typed, expected, tmp_path):
    library = books(*(f"author={{{name}}}, langid={{{lang}}}" for name in typed))
    assert order(route.run(tmp_path, library, lang=lang).text, *expected) == expected


def test_they_are_inverted_abroad_and_a_foreigner_is_at_home(tmp_path):
    route = Route("csl", "format")
    assert "Briem, Unnur" in route.run(tmp_path, books("author={Unnur Briem}, langid={is}")).text
    text = route.run(tmp_path, books("author={Ada Weir}", "author={Sif Jónsdóttir}"), lang="is").text
    assert "Weir, Ada" in text and "Sif Jónsdóttir" in text


@pytest.mark.parametrize("style", ["plain", "author-year", "csl:apa", "csl:chicago-author-date", "plain.bst"])
def test_a_title_in_an_authors_place_sorts_without_its_article(style, tmp_path):
    library = books("author={Moor, Ida}") + "".join(
        f"@book{{{key}, title={{{title}}}, publisher={{P}}, date=2000, langid={{{key}}}}}"
        for key, title in (("de", "Das Ufer"), ("fr", "L'Anse"), ("en", "The Bay"))
    )
    text = Route("csl", "format").run(tmp_path, library, style=style).text.lower()
    assert order(text, "moor", "ufer", "anse", "bay") == ["anse", "bay", "moor", "ufer"]


@pytest.mark.parametrize("style", ["abbrv", "csl:ieee", "abbrv.bst"])
def test_initials_pass_over_an_ayn_and_may_follow_pinyins_syllables(style, tmp_path):
    library = books("author={Haddad, ʿUmar and Zhao, Xiaolan and Wu, Xian and Roe, Lina}")
    text = Route("csl", "format").run(tmp_path, library, style=style, syllable_initials=True).text
    assert all(name in text for name in ("U. Haddad", "X. L. Zhao", "X. Wu", "L. Roe"))


@pytest.mark.parametrize(
    ("typed", "expected", "warns"),
    [
        ("Jianfeng O and Ada Weir", "O, J., & Weir, A.", False),
        ("Jianfeng E", "E, J.", True),
        ("Harte P and Oakes R", "Harte, P., & Oakes, R.", True),
        ("Harte PJ, Oakes R", "Harte, P. J., & Oakes, R.", True),
        ("Coastal Defence Agency", "Agency, C. D.", True),
        ("{Coastal Defence Agency}", "Coastal Defence Agency", False),
        ("Robert Service", "Service, R.", False),
        ("Agostinho Neto", "Neto, A.", False),
    ],
)
def test_how_a_doubtful_name_is_read(typed, expected, warns, tmp_path):
    printed = Route("csl", "format").run(tmp_path, books(f"author={{{typed}}}"), style="csl:apa")
    assert printed.text.startswith(expected)
    assert ("[name]" in printed.warnings) == warns


@everywhere
def test_the_journal_preset_gives_one_language_and_script(route, tmp_path):
    library = """@book{a, author={Сомов, Антон}, title={Мосты}, title_translation={Bridges}, publisher={Волна},
        edition=2, year=2000, langid={russian}}"""
    text = route.run(tmp_path, library, preset="journal").text
    assert "Somov" in text and "[Bridges]" in text and "Volna" in text
    assert "изд" not in text


def test_options_outrank_the_journal_preset_and_a_russian_document_keeps_its_script(tmp_path):
    route, library = Route("csl", "format"), books("author={Юдин, Ян}, langid={russian}")
    assert "Yudin" in route.run(tmp_path, library, preset="journal", style="csl:apa", romanise="russian=bgn").text
    for options in ({"lang": "ru"}, {"forms": "typed"}, {"romanise": "none"}):
        assert route.run(tmp_path, library, preset="journal", **options).text.startswith("Юдин")


@in_each_engine
def test_each_language_may_have_its_own_forms(route, tmp_path):
    library = """
        @book{a, author={Сомов, Антон}, title={Мосты}, title_transliteration={Mosty}, year=2000, langid={ru}}
        @book{b, author={Κύμα, Άννα}, title={Νερά}, title_transliteration={Nera}, year=2000, langid={el}}"""
    text = route.run(tmp_path, library, forms={"russian": "apa", "default": "chicago"}).text
    assert "Mosty" in text and "Мосты" not in text and "Nera Νερά" in text


@in_each_engine
def test_csl_data_may_have_filho_as_a_suffix_or_as_the_family_name(route, tmp_path):
    library = """[
        {"id": "a", "type": "book", "title": "A", "author": [{"family": "Teles", "given": "Caio", "suffix": "Neto"}]},
        {"id": "b", "type": "book", "title": "B", "author": [{"family": "Filho", "given": "Davi Prado"}]},
        {"id": "c", "type": "book", "title": "C", "author": [{"family": "Moor", "given": "Ida"}]}]"""
    text = route.run(tmp_path, library, source="refs.json").text
    assert order(text, "Teles Neto", "Prado Filho", "Moor") == ["Moor", "Prado Filho", "Teles Neto"]


def test_a_guess_of_the_titles_language_leaves_a_terms_case_alone(tmp_path):
    library = "@techreport{a, author={Ida Moor}, title={Über die Mühlen am Fluss}, institution={U}, year=2000}"
    assert "Mühlen am Fluss. Technical report" in Route("built-in", "format").run(tmp_path, library).text
