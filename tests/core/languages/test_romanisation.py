import unicodedata

import icu
import iuliia
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.languages import Languages
from mlbib_core.languages.romanisation import Romanisers

LANGUAGES = Languages()


def romaniser(tag, scheme, languages=LANGUAGES):
    return Romanisers({tag: scheme}, languages).of(languages.get(tag))


def phrases(alphabet):
    return st.lists(st.text(alphabet, min_size=3, max_size=8), min_size=1, max_size=3).map(" ".join)


RUSSIAN = phrases("абвгдеёжзийклмнопрстуфхцчшщъыьэюя")


@pytest.mark.parametrize(
    ("tag", "scheme", "text", "expected"),
    [
        ("ru", "bgn", "Елена Щёкина о подъезде и её семье", "Yelena Shchëkina o pod”yezde i yeyë sem’ye"),
        ("ru", "bgn", "ЖКХ: Ю. Ж. Южин, ЮЖНЫЙ МОСТ", "ZHKKH: Yu. Zh. Yuzhin, YUZHNYY MOST"),
        ("ru", "bgn", "Я и Café Müller, 2-й", "Ya i Café Müller, 2-y"),
        ("ru", "bgn", "Мост у Києва", "Most u Kiieva"),
        ("ru", "ala-lc", "Яков Цветков", "I͡Akov T͡Svetkov"),
        ("ru", "bsi", "Новый речной этюд", "Novy rechnoĭ étyud"),
        ("uk", "iso-9", "Їжак і ґанок", "Ïžak ì g̀anok"),
        ("uk", "national", "Юрій Згорний, м'ята і Єнакієве", "Yurii Zghornyi, miata i Yenakiieve"),
        ("uk", "ala-lc", "Мости Києва і Житомира", "Mosty Kyi͡eva i Z͡Hytomyra"),
        ("bg", "national", "История на България и Търговище", "Istoria na Bulgaria i Targovishte"),
        ("bg", "ala-lc", "Мостът при Търговище", "Mostŭt pri Tŭrgovishte"),
        ("el", "iso-843", "Ευρώπη, αυτός, αύριο, προϋπόθεση, μπροστά", "Evrópi, aftós, ávrio, proÿpóthesi, brostá"),
        ("el", "iso-843", "ΟΥΡΑΝΟΣ και Ουρανός", "OURANOS kai Ouranós"),
        ("el", "ala-lc", "Η ιστορία των γεφυριών του Έβρου, café", "Hē historia tōn gephyriōn tou Evrou, café"),
        ("el", "ala-lc", "Ἑλλάς, οἱ ἄγγελοι, Ῥόδος", "Hellas, hoi angeloi, Rhodos"),
        ("sr", "national", "Љубав и ЊЕГОШ", "Ljubav i NJEGOŠ"),
        ("ko", "icu:Hangul-Latin", "다리", "Dali"),
    ],
)
def test_schemes(tag, scheme, text, expected):
    assert romaniser(tag, scheme)(text) == unicodedata.normalize("NFC", expected)


@pytest.mark.parametrize(
    ("scheme", "theirs"), [("ala-lc", "ala_lc"), ("iso-9", "gost_779"), ("bgn", "bgn_pcgn"), ("bsi", "bs_2979")]
)
@settings(max_examples=60, deadline=None)
@given(text=RUSSIAN)
def test_russian_agrees_with_iuliia(scheme, theirs, text):
    # iuliia leaves ё in Cyrillic, and writes BGN's optional dots.
    expected = iuliia.schemas.get(theirs).translate(text).replace("ё", "ë").replace("·", "")
    assert romaniser("ru", scheme)(text) == unicodedata.normalize("NFC", expected)


@settings(max_examples=60, deadline=None)
@given(phrases("абвгдеёжзийклмнопрстуфхцчшщыэюя"))
def test_bgn_agrees_with_icu(text):
    expected = icu.Transliterator.createInstance("Russian-Latin/BGN").transliterate(text)
    assert romaniser("ru", "bgn")(text) == expected.replace("·", "")


def test_iso_843_agrees_with_icus_transcription():
    text = "Τα πέτρινα γεφύρια της Ηπείρου: ευχή, αυλή, άγγελος, σύγχρονος, ψυχή, Θράκη, έλεγξα, λάμπα"
    expected = unicodedata.normalize("NFD", icu.Transliterator.createInstance("Greek-Latin/UNGEGN").transliterate(text))
    # ICU underlines the letters that would otherwise not lead back to one Greek letter.
    assert romaniser("el", "iso-843")(text) == unicodedata.normalize("NFC", expected.replace("\u0331", ""))


def test_chinese_names_are_romanised_but_not_titles():
    chinese = romaniser("zh", "icu:Han-Latin")
    assert [chinese(part, name=True) for part in ("曾", "欧阳", "小安", "吕")] == ["Zeng", "Ouyang", "Xiao’an", "Lü"]
    assert chinese("桥梁史") is None


@pytest.mark.parametrize(("tag", "text"), [("ja", "橋の歴史"), ("ar", "الجسور"), ("he", "גשרים")])
def test_what_no_rule_can_romanise(tag, text):
    assert romaniser(tag, "icu:Any-Latin")(text, name=True) is None
    assert romaniser("ru", "bgn")(text) is None


def test_a_scheme_holds_for_dialects_and_no_other_language():
    romanisers = Romanisers({"russian": "bgn"}, LANGUAGES)
    assert romanisers.of(LANGUAGES.get("ru-RU"))("мост") == "most"
    assert romanisers.of(LANGUAGES.get("uk")) is None


@pytest.mark.parametrize(
    ("schemes", "message"),
    [
        ({"rusian": "bgn"}, "unknown language 'rusian'"),
        ({"ru": "ala-lx"}, "ala-lc"),
        ({"uk": "bgn"}, "national, ala-lc"),
        ({"he": "hepburn"}, "title_transliteration"),
        ({"ru": "icu:Nothing-Latin"}, "ICU has no"),
        ({"ru": "icu:Russian-Latin/ALALOC"}, "ICU has no"),
    ],
)
def test_faults_in_the_option(schemes, message):
    with pytest.raises(MlbibError, match=message):
        Romanisers(schemes, LANGUAGES)


def test_a_users_file_amends_a_scheme(tmp_path):
    path = tmp_path / "ru.toml"
    path.write_text('name = "russian"\n[romanisation.ala-lc]\nletters = "ц=ts я=ia"', encoding="utf-8")
    assert romaniser("ru", "ala-lc", Languages([path]))("Цапля и юг") == "Tsaplia i i͡ug"
