import pytest

from mlbib_core.base.diagnostics import Report
from mlbib_core.languages import Languages

LANGUAGES = Languages()
get = LANGUAGES.get


@pytest.mark.parametrize(
    ("title", "names", "tag"),
    [
        ("The term достопримечательность in guidebooks", "", "en"),
        ("On γέφυρα and ποταμός", "", "en"),
        ("Reading the Donggukyeojiseungnam 동국여지승람", "", "en"),
        ("Microsoft Office Excel: самоучитель", "", "ru"),
        ("Microsoft Office Excel: самоучитель", "Мостов, Иван", "ru"),
        ("Роман «The Bridge of San Luis Rey» в переводах", "", "ru"),
        ("Мосты [The bridges of the north and their builders]", "", "ru"),
        ("Internet of Things 技术与应用研究", "王明", "zh"),
    ],
)
def test_quoted_words_do_not_decide_the_script(title, names, tag):
    assert LANGUAGES.by_script(title, get("en"), names).tag == tag


@pytest.mark.parametrize(
    ("stated", "sample", "tag"),
    [
        ("ru", "Starye mosty", "ru-Latn"),
        ("ru", "Старые мосты", "ru"),
        ("ru", "1984", "ru"),
        ("ru", "C++", "ru"),
        ("ru", "XML", "ru"),
        ("ru", "STARYE MOSTY", "ru-Latn"),
        ("ru-Latn", "Старые мосты", "ru"),
        ("zh-TW", "Qiáo", "zh-Latn"),
        ("ja-Latn", "橋の歴史", "ja"),
        ("sr", "Stari mostovi", "sr-Latn"),
        ("sr-Latn", "Стари мостови", "sr"),
        ("uz", "Кўприклар", "uz-Cyrl"),
        ("de", "Старые мосты", "de"),
    ],
)
def test_a_language_as_written(stated, sample, tag):
    assert LANGUAGES.as_written(get(stated), sample).tag == tag


@pytest.mark.parametrize("tag", ["ru-Latn", "ar-Latn", "ja-Latn-hepburn", "ja-alalc97", "zh-Latn-CN", "grc-Latn"])
def test_a_romanised_language_has_nothing_in_another_script(tag):
    report = Report()
    language = Languages(terms={"russian": {"and": "да"}}, report=report).get(tag)
    assert language.romanised and not (language.rtl or language.changes_case or language.family_first)
    assert (language.term("and"), language.date(2003, 9, 1), language.comma) == ("and", "September 1, 2003", ",")
    assert (language.csl_locale, language.name_of(get("de")), list(report)) == ("en-US", "German", [])


def test_names_in_the_languages_script_outweigh_a_latin_title():
    found = [LANGUAGES.as_written(get("ru"), "Microsoft Excel", names).tag for names in ("Мостов, И.", "Mostov, I.")]
    assert found == ["ru", "ru-Latn"]


def test_a_romanised_language_keeps_its_name():
    assert (get("ru-Latn").base, get("en").name_of(get("ru-Latn"))) == ("ru", "Russian")


@pytest.mark.parametrize(
    ("work", "document", "terms"),
    [("ru-Latn", "de", "de"), ("ru-Latn", "ru", "en"), ("ru", "de", "ru"), ("sr-Latn", "de", "sr-Latn")],
)
def test_the_language_of_a_references_terms(work, document, terms):
    assert LANGUAGES.for_terms(get(work), get(document)).tag == terms


def test_scripts_without_italics():
    tags = ("zh", "ja", "ko", "ar", "he", "hi", "ru", "el", "th", "ja-Latn")
    assert [tag for tag in tags if get(tag).has_italics] == ["ru", "el", "th", "ja-Latn"]
