import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import program

from mlbib_core.languages import Languages
from mlbib_core.languages.guessing.cues import cues_by_language
from mlbib_core.languages.guessing.guesser import confident_tag, library_tags, scores

LANGUAGES = Languages()


def fields(title, **others):
    return lambda name: {"title": title, **others}.get(name, "")


TITLES = {
    "en": ["The Bridges of the Loire", "A Grammar of Kawambu", "Reading Der Zauberberg in the Age of Mass Tourism"],
    "de": [
        "Steinerne Brücken in Franken",
        "DIE BRÜCKEN DER STADT ULM",
        'Gro"se Br"ucken f"ur kleine St"adte',
        "Brückenbau im Wandel [Bridge building over the years]",
    ],
    "fr": ["Histoire Des Ponts De Paris", "L’entretien des ouvrages d’art"],
    "es": ["Los puentes romanos de Castilla y León"],
    "pt": ["As pontes do rio Douro e a sua construção"],
    "it": ["I ponti di Venezia nella storia"],
    "nl": ["De bruggen van het oude Utrecht"],
    "sv": ["Broar och färjor i det gamla Sverige"],
    "da": ["Nogle af de gamle broer mellem øerne"],
    "fi": ["Suomen siltojen historia ja tulevaisuus"],
    "pl": ["Dzieje mostów na Wiśle"],
    "cs": ["Dějiny kamenných mostů v Čechách"],
    "hu": ["A budapesti hidak története"],
    "tr": ["Anadolu köprüleri üzerine bir araştırma"],
    "id": ["Sejarah jembatan dan jalan di Pulau Jawa"],
    "vi": ["Những cây cầu cổ ở Việt Nam"],
    "la": ["De pontibus et viis Romanorum libri quinque"],
    "ru": ["История мостов Петербурга", "Ocherki istorii russkogo mostostroeniia"],
    "uk": ["Історія мостів через Дніпро"],
    "bg": ["Старите мостове в България"],
    "sr": ["Историја мостова у Србији"],
    "el": ["Τα πέτρινα γεφύρια της Ηπείρου"],
    "ar": ["تاريخ الجسور في بغداد"],
    "fa": ["پل‌های تاریخی ایران"],
    "zh": ["中国古代桥梁史", "Zhongguo gudai qiaoliang yanjiu"],
    "ja": ["日本の橋の歴史", "鉄道橋梁図説", "Nihon no hashi no kenkyū"],
    "ko": ["한국의 옛 다리"],
}


@pytest.mark.parametrize(("tag", "title"), [(tag, title) for tag, titles in TITLES.items() for title in titles])
def test_titles(tag, title):
    assert LANGUAGES.guess(fields(title)) is LANGUAGES.get(tag)
    assert LANGUAGES.is_foreign(fields(title)) == (tag != "en")


@pytest.mark.parametrize("title", ["Геология Урала", "Квантовая механика", "Археология Кавказа"])
def test_a_short_title_that_bulgarian_could_spell_too_is_russian(title):
    assert LANGUAGES.guess(fields(title)) is LANGUAGES.get("ru")


@pytest.mark.parametrize(
    "title", ["", "1984", "Kawambu", "Ponts de Paris: the story of the bridges / Brücken der Stadt"]
)
def test_an_unsure_guess_is_none(title):
    assert LANGUAGES.guess(fields(title)) is None


def test_a_title_may_be_surely_foreign_though_its_language_is_unsure():
    title = fields("Broer og veier og deres historie i det 19. århundrede")
    assert LANGUAGES.is_foreign(title)
    assert not confident_tag(scores(title), 0.99)


def test_a_title_with_a_long_foreign_part_is_foreign():
    assert LANGUAGES.is_foreign(fields("Bridges of Europe. Die Brücken und Stege der Alten Welt"))


def test_other_fields_settle_a_close_call():
    title = "Sejarah jambatan di Melaka"
    assert LANGUAGES.guess(fields(title, publisher="Dewan Bahasa, Universiti Malaya", address="Kuala Lumpur")) is not (
        LANGUAGES.guess(fields(title, publisher="Penerbit Universitas", address="Jakarta"))
    )
    assert LANGUAGES.guess(fields("河川工学", publisher="みなと書房")).tag == "ja"


def test_an_english_title_stays_english_in_a_foreign_journal():
    assert not LANGUAGES.is_foreign(
        fields("Roman Bridge Piers", journal="Zeitschrift für die Geschichte des Bauwesens")
    )


def test_a_librarys_usual_language_settles_a_close_call_but_no_clear_one():
    close, clear, german = {"de": 0.0, "nl": -0.5, "en": -3.0}, {"fr": 0.0, "de": -6.0}, {"de": 0.0}
    assert library_tags([close]) == [""]
    assert library_tags([close, clear, *[german] * 50])[:2] == ["de", "fr"]


@pytest.mark.parametrize(
    ("stated", "title", "found"),
    [
        ("en", "Die Brücken der Stadt Ulm und ihre Erbauer", "de"),
        ("de", "The bridges of the city of Ulm", "en"),
        ("en", "История мостов Петербурга", "ru"),
        ("de-AT", "Die Brücken der Stadt Wien", None),
        ("nb", "Nogle af de gamle broer mellem øerne", None),
        ("ru", "Mosty i dorogi na severe", None),
        ("oc", "Los ponts de la vila de Tolosa", None),
        ("de", "Kawambu", None),
    ],
)
def test_contradictions(stated, title, found):
    assert LANGUAGES.contradiction(LANGUAGES.get(stated), fields(title)) is (found and LANGUAGES.get(found))


@settings(max_examples=200, deadline=None)
@given(st.text(st.characters()), st.text(st.characters()))
def test_any_text_can_be_guessed(title, journal):
    guess = LANGUAGES.guess(fields(title, journal=journal))
    assert guess is None or guess.tag != "und"


def test_every_language_with_cues_is_known():
    assert [tag for tag in cues_by_language() if LANGUAGES.identify(tag).language is None] == []


def test_english_titles_leave_the_detector_unloaded_and_its_package_is_never_imported():
    script = """
import sys
from mlbib_core.languages import Languages
from mlbib_core.languages.guessing import detector
for title in ("The Bridges of Kent", "Bridge Design", "Ten Lost Bridges", "Über alte Brücken"):
    Languages().is_foreign(lambda name: title if name == "title" else "")
    print(detector._folder.cache_info().currsize, *{"langidentify", "socket"}.intersection(sys.modules), end=";")
"""
    result = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert result.stdout == "0;0;0;1;"


@pytest.mark.parametrize("command", ["format --guess-language full", "format", "check", "tag"])
def test_without_the_detector_a_run_goes_on_and_says_so_once(command, tmp_path):
    (tmp_path / "langidentify").mkdir()  # an empty package hides the real one
    (tmp_path / "langidentify" / "__init__.py").touch()
    entries = "@misc{a, title={Über alte Brücken}} @misc{b, title={Steinerne Brücken}}"
    (tmp_path / "a.bib").write_text(entries + "@misc{c, title={Vieux ponts}, langid={french}}", encoding="utf-8")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path)}
    words = [program("mlbib"), *command.split(), "a.bib"]
    result = subprocess.run(words, capture_output=True, text=True, cwd=tmp_path, env=environment, check=True)
    assert (result.stdout + result.stderr).count("[missing-package]") == 1
