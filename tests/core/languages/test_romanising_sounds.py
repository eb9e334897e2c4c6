"""Korean and kana by rule, Ancient Greek, and the letters that a scheme has or lacks."""

import re

import pytest
from across_support import everywhere
from babel import Locale
from support import fold, formatted

from mlbib_core.base.diagnostics import Report
from mlbib_core.languages import Languages
from mlbib_core.languages.romanisation import Romanisers

LANGUAGES = Languages([], {}, Report())


def scheme(tag, name):
    return Romanisers({tag: name}, LANGUAGES).of(LANGUAGES.get(tag))


@pytest.mark.parametrize(
    ("word", "revised", "reischauer"),
    [
        ("독립문", "Dongnimmun", "Tongnimmun"),
        ("대관령", "Daegwallyeong", "Taegwallyŏng"),
        ("한국어 연구", "Hangugeo yeongu", "Han’gugŏ yŏn’gu"),
        ("해돋이", "Haedoji", "Haedoji"),
        ("좋고 같이", "Joko gachi", "Chok’o kach’i"),
        ("발전과 결혼", "Baljeongwa gyeolhon", "Palchŏn’gwa kyŏrhon"),
        ("쉬운 DNA 학교", "Swiun DNA hakgyo", "Shwiun DNA hakkyo"),
    ],
)
def test_korean_spells_sounds(word, revised, reischauer):
    assert (scheme("ko", "revised")(word), scheme("ko", "mccune-reischauer")(word)) == (revised, reischauer)


@pytest.mark.parametrize(("name", "expected"), [("revised", "Lee Seokmin"), ("mccune-reischauer", "Yi Sŏng-min")])
def test_a_korean_name_has_its_own_rules(name, expected):
    bib = "@book{a, author={이석민}, title={강}, publisher={나루}, year=2001, langid={korean}}"
    output = formatted(bib, style="chicago-author-date", forms="chicago", romanise={"korean": name}).output
    assert expected in output.replace(",", "")


def test_every_korean_syllable_comes_out_in_latin_letters():
    syllables = "".join(map(chr, range(0xAC00, 0xD7A4)))
    for name in ("revised", "mccune-reischauer"):
        assert re.fullmatch("[A-Za-zŏŭë’]+", scheme("ko", name)(syllables + syllables[::-37]))


def test_kana():
    typed = "さとう いのうえ しんいち まっちゃ がっこう にいがた ファンタジー いすゞ ｶﾀｶﾅ は"
    assert scheme("ja", "hepburn")(typed) == "Satō inoue shin’ichi matcha gakkō niigata fantajī isuzu katakana wa"
    assert scheme("ja", "hepburn")("川のはなし") is None


def test_kana_agree_with_icu_where_it_has_rules():
    icu = pytest.importorskip("icu").Transliterator.createInstance("ja_Hrkt-ja_Latn/BGN")
    words = {word for name in Locale("ja").territories.values() for word in re.findall("[ア-ン][ア-ンー]+", name)}
    words = {word for word in words if not re.search("[ァィゥェォ]", word)}
    assert len(words) > 100
    theirs = {word: re.sub("m(?=[bmp])", "n", icu.transliterate(word)).replace("'", "’") for word in words}
    assert {word: scheme("ja", "hepburn")(word).lower() for word in words} == theirs


@everywhere
def test_a_japanese_name_is_romanised_from_its_reading(route, tmp_path):
    bib = "@book{a, author={佐藤, 伸一}, yomi={さとう, しんいち}, title={かわ},"
    bib += "publisher={みなと}, year=2001, langid={japanese}}"
    text = route.run(tmp_path, bib, forms="apa", romanise={"japanese": "hepburn"}).text
    assert all(word in text for word in ("Satō", "Kawa", "Minato"))


def test_greek():
    assert scheme("grc", "ala-lc")("Βίος Ὁμήρου ἐν τῇ ᾠδῇ, ἄμπελος") == "Bios Homērou en tē ōdē, ampelos"
    assert scheme("el", "ancientgreek")("Ῥόδος") == "Rhodos"
    modern = scheme("el", "ala-lc")
    assert modern("Ο ποταμός του Η. Λιμναίου") == "Ho potamos tou Ē. Limnaiou"
    assert (modern("Η", "given"), modern("τῇ νίκῃ"), modern("ΙΣΤΟΡΙΑ")) == ("Ē", "tē nikē", "HISTORIA")


def test_iso_9_has_a_spelling_of_its_own_for_each_letter_of_turkic_alphabets():
    letters = "әғқңөұүһіҗҳҷӣӯҕҥ"
    spelt = [scheme("kk", "iso-9")(letter) for letter in letters]
    assert spelt[:5] == ["a̋", "ġ", "ķ", "ņ", "ô"]
    assert len(set(spelt)) == len(letters)


def test_a_letter_outside_a_scheme_is_reported():
    bib = "@book{a, author={Лодкин, Иван}, title={Река Өзен}, publisher={Волна}, year=2001, langid={russian}}"
    result = formatted(bib, forms="apa", romanise={"russian": "bgn"})
    assert "Reka Ozen" in fold(result.output)
    assert [each.message[:12] for each in result.diagnostics] == ["title has Ө,"]
