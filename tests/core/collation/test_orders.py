import sys
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mlbib_core.base.diagnostics import MlbibError, Report
from mlbib_core.collation import find_order
from mlbib_core.languages import Languages

LANGUAGES = Languages()


def order(name):
    return find_order(name, LANGUAGES, Report())


def assert_ascending(key, texts):
    texts = texts.split(" < ")
    assert sorted(texts, key=key) == texts
    assert len(set(map(key, texts))) == len(texts)


@pytest.mark.parametrize(
    ("name", "texts"),
    [
        ("english", "Role < role < Rôle < rôle < roles < rule"),
        ("english", "cote < coté < côte < côté"),
        ("french", "cote < côte < coté < côté"),
        ("english", "Da Silva < Dabney < D’Arcy < Darling"),
        ("english", "10 < 2 < ٣ < A"),
        ("english", "Aegir < Ægir < Afra < Lodz < Łodz < Loeb < Oeuf < Œuf < Strasse < Straße < Thor < Þor < Tim"),
        ("german-din-1", "Goethe < Gotha < Götz < Gotzo"),
        ("german-din-2", "Goethe < Goetz < Götz < Gotha"),
        ("de-u-co-phonebk", "Goethe < Goetz < Götz < Gotha"),
        ("austrian", "Goethe < Gotha < Gotzo < Götz"),
        ("de-AT-u-co-phonebk", "Goethe < Gotha < Gotzo < Götz"),
        ("de-AT", "Goethe < Gotha < Götz < Gotzo"),
        ("spanish", "chico < cuna < llama < luz < nube < ñandú"),
        ("spanish-traditional", "cuna < Chico < chico < luz < llama < nube < ñandú"),
        ("es-u-co-trad", "cuna < chico"),
        ("czech", "cukr < čaj < hrad < chata < jaro"),
        ("danish", "Zahle < Ærø < Østby < Åberg < Aagård < Ångström"),
        ("no", "Zahl < Aasen"),
        ("swedish", "Wall < Zorn < Åberg < Äng < Ærø < Öberg < Østby"),
        ("estonian", "saar < šokk < zoo < tamm < õun < äke < xeno"),
        ("hung", "cukor < csak < dzéta < dzsessz < ól < öl < őz < pad"),
        ("hungarian", "kasza < kassza < kaszt"),
        ("hungarian", "Kisa < Kis Béla < Kisc"),
        ("hungarian", "Kóty < Kótz < Kótyi"),
        ("hungarian", "KÓTY ÉVA < KÓTZ ÉVA < Xkótz < Xkóty"),
        ("turkish", "Hasan < Irmak < ıssız < İnce < ipek"),
        ("russian", "Ежов < Ёлкин < Ерёмин < Иван < Ївга < Йота < Ѣда < Яров"),
        ("ukrainian", "Гай < Гуля < Ґава < Ера < Євген < Ірина < Їжак"),
        ("greek", "Άλφα < αλφάβητο < οδοσα < ὀδύνη < Ωμέγα"),
        ("english", "7 < Zeta < Άλφα < Аист < אב < باب < कमल < 川"),
        ("russian", "7 < Яров < Adam < Άλφα"),
        ("greek", "Ωμέγα < Adam < Аист"),
        ("hebrew", "תל < Adam"),
        ("persian", "آب < ابر < پل < وزن < هفت < یک < Adam"),
        ("chinese", "7 < 安 < 李 < 张 < Adam"),
        ("japanese", "あい < カキ < さし < 川 < Adam"),
        ("korean", "가 < 하 < Adam"),
        ("welsh", "cwm < chwarae"),
        ("icu:sv", "zon < Zon < åsna"),
        ("icu:de_DE@collation=phonebook", "Götz < Gotha"),
        ("icu:root", "å < z"),
    ],
)
def test_examples(name, texts):
    assert_ascending(order(name).key, texts)


def test_sectioning():
    def section(word):
        return [(element.letter, element.weight) for element in order("hungarian").section(word)]

    assert section("szőlő") == [("sz", 1), ("ö", 2), ("l", 1), ("ö", 2)]
    assert section("depresszió") == [*((letter, 1) for letter in "depre"), ("sz", 2), ("sz", 2), ("i", 1), ("o", 2)]
    assert section("c s") == section("cS") == [("c", 1), ("s", 1)]


@pytest.mark.parametrize("name", ["en", "fr", "zh"])
def test_punctuation_and_extra_spaces_are_ignored(name):
    key = order(name).key
    assert key("  “O'Neil –  Jean-Luc”\u00a0!") == key("ONeil JeanLuc")


def test_the_marks_of_transliteration_are_ignored():
    assert order("en").key("ʿAlī") == order("en").key("Alī")


@pytest.mark.parametrize("name", ["de", "ja", "icu:de"])
def test_letters_are_the_first_level(name):
    found = order(name)
    assert found.letters(found.key("Müller")) == found.letters(found.key("muller")) < found.letters(found.key("Mun"))


@pytest.mark.parametrize("name", ["zh", "zh-CN", "icu:zh", "zh-u-co-pinyin"])
def test_surnames_take_their_own_reading(name):
    assert_ascending(order(name).name_key, "陈明 < 区明 < 仇明 < 单明 < 王明 < 解明 < 尉迟明 < 曾明 < 张明")
    assert_ascending(order(name).key, "曾经 < 陈明")


@pytest.mark.parametrize("name", ["zh-TW", "icu:zh-u-co-stroke"])
def test_stroke_orders_have_no_readings(name):
    assert order(name).name_key("曾") == order(name).key("曾")


def test_without_icu_a_warning_names_the_extra_once_something_is_sorted(monkeypatch):
    monkeypatch.setitem(sys.modules, "icu", None)
    for name, texts, severity in [
        ("ja", "あい < カキ < さし < Adam", "warning"),
        ("icu:sv", "z < å", "warning"),
        ("marathi", "कमल < किला < खत < Adam", "info"),
    ]:
        report = Report()
        found = find_order(name, LANGUAGES, report)
        assert list(report) == []
        assert_ascending(found.key, texts)
        assert [(each.severity, "mlbib[icu]" in each.message) for each in report] == [(severity, True)]


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("german-din2", "did you mean 'german-din-2'"),
        ("swedsh", "did you mean 'swedish'"),
        ("po", "polish"),
        ("zzz", "unknown order 'zzz'"),
        ("icu:", "not an ICU locale"),
        ("icu:swedish", "not an ICU locale"),
    ],
)
def test_an_unknown_order_is_an_error(name, hint):
    with pytest.raises(MlbibError, match=hint):
        order(name)


def test_any_documents_language_has_an_order():
    assert_ascending(order(LANGUAGES.get("qaa")).key, "a < b")


ORDERS = [order(name) for name in ("en", "fr", "hu", "da", "tr", "ru", "ar")]


@given(st.sampled_from(ORDERS), st.text(st.characters(exclude_categories=["Co"]), max_size=8))
def test_any_text_has_one_key_however_it_is_composed(found, text):
    assert found.key(unicodedata.normalize("NFD", text)) == found.key(text)
    assert found.key(text).count("\0") == 2


def test_a_private_character_does_not_hide_a_digraph():
    hungarian = order("hu")
    hungarian.key("\U00100000")
    assert_ascending(hungarian.key, "cz < csa")
