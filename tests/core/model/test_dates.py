import pytest
from model_support import work_of

from mlbib_core.model.date import Date


def date(fields):
    return work_of(f"@book{{a, {fields}}}").date()


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("0000", "0000"),
        ("-0049", "-0049"),
        ("0001-02-03", "0001-02-03"),
        ("950-02", "0950-02"),
        ("2001-23", "2001-23"),
        ("2001%", "2001%"),
        ("2001~/2003~", "2001~/2003~"),
        ("2001?", "2001?"),
        ("../2003", "/2003"),
        ("2001/..", "2001/"),
        ("2001_2003", "2001/2003"),
        ("2001-03-04T10:00/2001-03-04T12:00", "2001-03-04"),
        ("19XX", "1900/1999"),
        ("199X", "1990/1999"),
        ("2001-XX-XX", "2001"),
        ("2001-03-00", "2001-03"),
        ("3/2006", "2006-03"),
        ("2006/3/4", "2006-03-04"),
        ("4.3.2006", "2006-03-04"),
        ("3/13/2006", "2006-03-13"),
        ("13/12/2006", "2006-12-13"),
        ("12/12/2006", "2006-12-12"),
        ("2004-02-29", "2004-02-29"),
        ("4th of March 2006", "2006-03-04"),
        ("March 4th, 2006", "2006-03-04"),
        ("1990–1995 гг.", "1990/1995"),
        ("60–50 BCE", "-0059/-0049"),
    ],
)
def test_a_whole_date_in_isos_spelling(typed, expected):
    assert date(f"date={{{typed}}}").iso() == expected


@pytest.mark.parametrize(
    ("typed", "year"),
    [
        ("12/3/2006", 2006),
        ("2001-13", 2001),
        ("2001-02-30", 2001),
        ("2001-04-31", 2001),
        ("12-03", None),
        ("soon", None),
    ],
)
def test_what_is_no_certain_date_stays_as_typed(typed, year):
    found = date(f"date={{{typed}}}")
    assert (found.year, found.month, found.year_text, found.iso()) == (year, None, (typed,), "")


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("year={−50}", Date(-50)),
        ("year={–50}", Date(-50)),
        ("year={2001/02}", Date(2001, year_text=("2001/02",))),
        ("year={2001-02-03}", Date(2001, 2, 3)),
        ("year=2001, month={Fall}", Date(2001, season="autumn")),
        ("year=2001, month={late fall}", Date(2001, month_text=("late fall",))),
        ("year=2001, month={5-6}", Date(2001, 5, end=Date(2001, 6))),
        ("year=2001, month={6-6}", Date(2001, month_text=("6-6",))),
        ("year=2001, month={10-Jan}", Date(2001, 1, 10, day_first=True)),
        ("year=2001, month={Jan 10}", Date(2001, 1, 10)),
        ("year=2001, month={June 3-5}", Date(2001, 6, 3, end=Date(2001, 6, 5))),
        ("year=2001, month={May 30 - June 2}", Date(2001, 5, 30, end=Date(2001, 6, 2))),
        ("year=2001, month={May - June 2}", Date(2001, month_text=("May - June 2",))),
        ("year=2001, month={May/June/July}", Date(2001, month_text=("May/June/July",))),
        ("year=2001, month={June 31}", Date(2001, month_text=("June 31",))),
        ("year={2001--2002}, month={Dec-Jan}", Date(2001, 12, end=Date(2002, 1))),
        ("year=2001, month=6, day={3-5}", Date(2001, 6, 3, end=Date(2001, 6, 5))),
        ("year=2001, month=6, day=31", Date(2001, month_text=("31", " ", "6"))),
        ("year=2001, month=6, day={1, 2, 3}", Date(2001, month_text=("1, 2, 3", " ", "6"))),
        ("year=2001, day=3", Date(2001, month_text=("3",))),
    ],
)
def test_bibtexs_fields(fields, expected):
    assert date(fields) == expected
