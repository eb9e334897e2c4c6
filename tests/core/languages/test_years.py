import pytest

from mlbib_core.languages import Languages
from mlbib_core.languages.years import converted_year, read_year

YEARS = {
    1998: [
        "1998年",
        "1998 г.",
        "1998г",
        "1998 року",
        "1998 r.",
        "1998년",
        "١٩٩٨م",
        "年1998",
        "一九九八年",
    ],
    79: ["AD 79", "79 CE", "79 n. Chr.", "79 e.Kr.", "79 ap. J.-C.", "79 г. н. э.", "公元79年"],
    -44: ["44 BCE", "44 B.C.", "44 v. u. Z.", "44 г. до н. э.", "公元前44年", "44 eKr.", "44 a. C."],
    None: ["", "spring", "1998a", "1998?", "1998-", "1998–99", "c. 1998", "May 1998", "1420 AH", "[1998]", "19980"],
}


@pytest.mark.parametrize(("year", "text"), [(year, text) for year, texts in YEARS.items() for text in texts])
def test_years_with_words(year, text):
    assert read_year(text) == year


@pytest.mark.parametrize(
    ("text", "year"),
    [("平成10年", 1998), ("民國87年", 1998), ("令和元年", 2019), ("1420 AH", 1999), ("١٣٢٢هـ", 1904), ("1380 SH", 2001),
     ("พ.ศ. 2544", 2001), ("5761 AM", 2001), ("1998", None), ("1998 AD", None)],
)  # fmt: skip
def test_years_of_other_calendars(text, year):
    assert converted_year(text) == year


@pytest.mark.parametrize("language", Languages().with_files(), ids=repr)
def test_every_languages_year_before_christ_is_read_back(language):
    assert read_year(language.date(-44)) == -44
