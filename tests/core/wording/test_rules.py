import pytest

from mlbib_core.base.text import plain, wrap
from mlbib_core.languages import Languages
from mlbib_core.model.name import Name
from mlbib_core.wording.initials import initials
from mlbib_core.wording.letter_case import title_in_sentence_case
from mlbib_core.wording.links import bare_doi
from mlbib_core.wording.suffixes import suffix_letters, suffixes
from mlbib_core.wording.titles import with_addon, with_subtitle

LANGUAGES = Languages()
ENGLISH = LANGUAGES.get("en")


@pytest.mark.parametrize("as_csl", [False, True])
@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("Editing With Cas9 In H2O", "Editing with Cas9 in H2O"),
        ("On Vitamin C And DNA", "On vitamin C and DNA"),
        ("Tides: A Study Of McAdam’s Bay", "Tides: A study of McAdam’s bay"),
        ("Why Ebb? - Harbour Forum", "Why ebb? - Harbour forum"),
        ("What I’m Building Is A Dam", "What I’m building is a dam"),
    ],
)
def test_sentence_case(typed, expected, as_csl):
    assert plain(title_in_sentence_case((typed,), ENGLISH, LANGUAGES, as_csl=as_csl)) == expected


def test_where_sentence_case_copies_citeproc():
    title = ("tides: the ", *wrap("quoted", "Old Bay"))
    assert plain(title_in_sentence_case(title, ENGLISH, LANGUAGES)) == "tides: the Old bay"
    assert plain(title_in_sentence_case(title, ENGLISH, LANGUAGES, as_csl=True)) == "Tides: The old bay"


def test_only_english_changes_case():
    german = wrap("lang", "Alte Wehre", "de")
    assert title_in_sentence_case(german, ENGLISH, LANGUAGES) == german
    assert plain(title_in_sentence_case(("On ", *german, " Today"), ENGLISH, LANGUAGES)) == "On Alte Wehre today"


@pytest.mark.parametrize(
    ("language", "title", "subtitle", "expected"),
    [
        ("en", "Tides", "A study", "Tides: A study"),
        ("en", "Tides:", "A study", "Tides: A study"),
        ("en", "Tides!", "A study", "Tides! A study"),
        ("zh", "潮汐", "研究", "潮汐：研究"),
        ("zh", "Chaoxi", "yanjiū", "Chaoxi: yanjiū"),
    ],
)
def test_subtitle(language, title, subtitle, expected):
    assert plain(with_subtitle((title,), (subtitle,), LANGUAGES.get(language))) == expected


def test_addon():
    assert plain(with_addon(("Tides",), ("Essays",), ENGLISH)) == "Tides. Essays"
    assert plain(with_addon(("Tides",), ("essays",), ENGLISH, as_clause=True)) == "Tides, essays"
    assert plain(with_addon(("Tides",), ("[Essays]",), ENGLISH)) == "Tides [Essays]"


@pytest.mark.parametrize(
    ("language", "given", "expected"),
    [
        ("fr", "Jean-Pierre Marie", "J.-P. M."),
        ("hu", "Zsombor", "Zs."),
        ("en", "Zsombor", "Z."),
        ("en", "Yu. Chr.", "Yu. C."),
        ("en", "JR", "J. R."),
        ("en", "TSetseg", "Ts."),
        ("en", "[P. J.]", "[P. J.]"),
        ("en", "Paula [Jane?]", "P. [J.?]"),
        ("en", "P[aula] [Jane Ann]", "P. [J. A.]"),
        ("ar", "سمير", "سمير"),
    ],
)
def test_initials(language, given, expected):
    name = Name(LANGUAGES.get(language), ("Moss",), (given,))
    assert plain(initials(name)).replace("\u00a0", " ") == expected


def test_suffixes():
    assert [suffix_letters(number) for number in (0, 1, 26, 27, 53)] == ["", "a", "z", "aa", "ba"]
    assert suffixes(["x", "y", "x"]) == ["a", "", "b"]


@pytest.mark.parametrize("typed", ["10.1/a<b", "doi: 10.1/a<b", "https://dx.doi.org/10.1/a%3Cb"])
def test_bare_doi(typed):
    assert bare_doi(typed) == "10.1/a<b"
