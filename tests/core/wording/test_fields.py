"""Pages, editions, dates and addresses, as every engine gets them."""

import pytest
from support import fold, formatted

from mlbib_core.base.text import plain
from mlbib_core.languages import Languages
from mlbib_core.model.date import Date
from mlbib_core.wording.dates import date_in_figures, date_in_words, year_alone
from mlbib_core.wording.links import escaped_identifier
from mlbib_core.wording.numbers import are_several, edition_number, has_own_label, names_edition, page_range

LANGUAGES = Languages()
ENGLISH = LANGUAGES.get("en")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [("3–9", "3~9"), ("3–3", "3"), ("3 - 9", "3~9"), ("pp. 3-9", "3~9"), ("A-1–A-9", "A-1~A-9"), ("e5-e5", "e5")],
)
def test_page_range(typed, expected):
    assert plain(page_range((typed,), "~")) == expected


def test_numbers():
    assert [are_several((pages,)) for pages in ("3", "3–9", "3, 5", "3 ff")] == [False, True, True, True]
    assert [has_own_label((number,)) for number in ("Heft 3", "№ 3", "IV 3", "3")] == [True, True, False, False]
    assert [edition_number(typed) for typed in ("2", "2.", "2nd", "Second", "Revised")] == [2, 2, 2, 2, None]


@pytest.mark.parametrize(
    ("typed", "language", "expected"),
    [
        ("2nd ed.", "en", True),
        ("2nd edn", "en", True),
        ("rev. edit.", "en", True),
        ("2 e", "en", False),
        ("Neuauflage", "de", True),
        ("修订版本", "zh", True),
        ("editions of two", "en", False),
    ],
)
def test_names_edition(typed, language, expected):
    assert names_edition(typed, LANGUAGES.get(language)) == expected


@pytest.mark.parametrize(
    ("date", "words", "figures", "year"),
    [
        (Date(2001, 5, 3), "May 3, 2001", "03.05.2001", "2001"),
        (Date(2001, 5), "May 2001", "05.2001", "2001"),
        (Date(1, 5), "May 1", "05.0001", "1"),
        (Date(2001, 5, 3, day_first=True), "3 May 2001", "03.05.2001", "2001"),
        (Date(2001, 5, end=Date(2001, 6)), "May–June 2001", "May–Jun 2001", "2001"),
        (Date(2001, uncertain=True), "2001?", "2001?", "2001?"),
        (Date(end=Date(2001)), "–2001", "–2001", "–2001"),
        (Date(month=5), "May", "May", ""),
        (Date(2001, 5, year_text=("2001/2",)), "May 2001/2", "May 2001/2", "2001/2"),
        (Date(year_text=("soon",)), "soon", "soon", "soon"),
    ],
)
def test_dates(date, words, figures, year):
    assert fold(plain(date_in_words(date, ENGLISH))) == words
    assert fold(plain(date_in_figures(date, ENGLISH, ".", year_first=False))).replace("June", "Jun") == figures
    assert plain(date_in_words(year_alone(date), ENGLISH)) == year


def test_an_identifier_is_escaped_in_its_address():
    assert escaped_identifier("10.1/(a);b<é> #") == "10.1/(a);b%3C%C3%A9%3E%20%23"


@pytest.mark.parametrize("separator", [" ", "; ", ";", ", ", " and ", " | "])
def test_two_addresses(separator):
    output = formatted(f"@misc{{k, url={{https://a.org/x{separator}https://b.org/y}}}}").output
    assert fold(output) == "[1] https://a.org/x. https://b.org/y."


def test_an_address_inside_an_address_stays_there():
    address = "https://a.org/2001/https://b.org/y"
    assert f'href="{address}"' in formatted(f"@misc{{k, url={{{address}}}}}", "html").output


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("article{k, title={T?}, journal={J}, year=1, note={N}", r"A. Ash. | T? | \emph{J}, 1. | N."),
        ("book{k, title={T}, series={S}, publisher={P}", r"A. Ash. | \emph{T}. | S. P."),
        ("incollection{k, title={T}, booktitle={B}, publisher={P}", r"A. Ash. | T. | In \emph{B}. P."),
    ],
)
def test_blocks_are_bibtexs(entry, expected):
    output = formatted(f"@{entry}, author={{A. Ash}}}}", "latex", raw_tex=True).output
    assert expected in fold(output.replace("~", " ")).replace(r"\newblock", "|")
