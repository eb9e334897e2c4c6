import pytest
from hypothesis import given
from hypothesis import strategies as st

from mlbib_core import CitationItem
from mlbib_core.base.text import Span, plain
from mlbib_core.languages import Languages
from mlbib_core.wording.locators import NO_LABEL, split_locator

LANGUAGES = Languages()


def split(*suffix, lang="en", words=None):
    item = split_locator(CitationItem("a", suffix=suffix), LANGUAGES.get(lang), LANGUAGES, words)
    return item.label, item.locator, plain(item.suffix)


@pytest.mark.parametrize(
    ("suffix", "expected"),
    [
        (", 12", ("", "12", "")),
        (", pp. 3, 5-7, and more", ("page", "3, 5–7", ", and more")),
        (" p.3 ff.", ("page", "3", "ff.")),
        (", pp. 3 - 5", ("page", "3–5", "")),
        (", pp. 3 & 5", ("page", "3 & 5", "")),
        (", Chap. iv", ("chapter", "iv", "")),
        (", pp. VI, 89, here", ("page", "VI, 89", ", here")),
        (", p. 4, did not", ("page", "4", ", did not")),
        (", p. 4 Mix", ("page", "4", "Mix")),
        (", p. 4 l’idée", ("page", "4", "l’idée")),
        (", p. 4: a remark", ("page", "4", ": a remark")),
        (", 2:14.", ("", "2:14", ".")),
        (", 3(a), 4.2, [7]-[9]", ("", "3(a), 4.2, [7]–[9]", "")),
        (", §§ 4-5", ("section", "4–5", "")),
        (", sub verbo 7", ("sub-verbo", "7", "")),
        (", vol. 2, p. 4", ("volume", "2", ", p. 4")),
        (", VIII, 89", ("", "", ", VIII, 89")),
        (", (13 words", ("", "", ", (13 words")),
        (", part of it", ("", "", ", part of it")),
        ("{p. A, B} more", ("page", "A, B", "more")),
        ("{ii, A}", (NO_LABEL, "ii, A", "")),
        (", {12{3}}", ("", "12{3}", "")),
        ("{}, 99 years", ("", "", ", 99 years")),
        (", {} 99 years", ("", "", ", 99 years")),
        (" {p. 3", ("", "", " {p. 3")),
    ],
)
def test_the_locator_and_the_rest(suffix, expected):
    assert split(suffix) == expected


def test_a_label_counts_in_the_language_and_in_english():
    assert split(", S. 4", lang="de") == split(", p. 4", lang="de") == ("page", "4", "")
    assert split(", S. 4") == ("", "", ", S. 4")


def test_a_styles_words_replace_the_languages():
    assert split(", ss 4", words={"ss": "section"}) == ("section", "4", "")
    assert split(", table 4", words={"ss": "section"}) == ("", "", ", table 4")


def test_a_number_in_a_font_is_a_locator_and_a_formula_is_not():
    assert split(", p. ", Span("host", ("17",), "0"), ", here") == ("page", "17", ", here")
    assert split(", p. 3, ", Span("host", ("x2",), "0", "verbatim")) == ("page", "3", ", x2")
    assert split(", p. 3 ", Span("host", ("in 2 parts",), "0")) == ("page", "3", "in 2 parts")


@given(st.text("p.s 12iv-,;()[]{}§&:", max_size=25))
def test_no_digit_is_lost(suffix):
    _, locator, rest = split(suffix)
    assert list(filter(str.isdigit, locator + rest)) == list(filter(str.isdigit, suffix))
