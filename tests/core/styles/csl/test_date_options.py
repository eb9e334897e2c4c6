import pytest
from csl_support import TITLE, YEAR, item, listed, shown

FULL = (
    '<date variable="issued"><date-part name="day" suffix=" " range-delimiter="~"/>'
    '<date-part name="month" suffix=" " range-delimiter="/"/><date-part name="year"/></date>'
)


def issued(*parts, **others):
    return {"date-parts": list(parts), **others}


@pytest.mark.parametrize(
    ("date", "expected"),
    [
        (issued([2001, 3, 4], [2001, 3, 9]), "4~9 March 2001"),
        (issued([2001, 3, 4], [2001, 5, 9]), "4 March/9 May 2001"),
        (issued([2001, 3, 4], [2002, 3, 4]), "4 March 2001–4 March 2002"),
        (issued([2001, 3], [2001, 5]), "March/May 2001"),
        (issued([2001, 3, 4], [2001, 3, 4]), "4 March 2001"),
        (issued([2001], [0]), "2001–"),
        (issued([2001], season=4), "Winter 2001"),
        (issued([2001, 21], [2001, 22]), "Spring/Summer 2001"),
        (issued([1000]), "1000"),
        (issued([999]), "999 AD"),
        (issued([-1]), "1 BC"),
        ({"literal": "about then"}, "about then"),
    ],
)
def test_a_range_repeats_the_parts_that_differ(date, expected):
    terms = '<locale><terms><term name="ad"> AD</term><term name="bc"> BC</term></terms></locale>'
    assert listed(FULL, [item("a", issued=date)], before=terms) == [expected]


@pytest.mark.parametrize(("year", "expected"), [(2001, "01"), (1987, "87"), (-250, "50")])
def test_a_year_of_two_digits(year, expected):
    assert shown('<date variable="issued"><date-part name="year" form="short"/></date>', year=year) == expected


def test_a_date_in_words_stands_only_for_the_year():
    month = '<date variable="issued"><date-part name="month"/></date>'
    assert shown(f'{YEAR}<text value="|"/>{month}', issued={"literal": "Michaelmas"}) == "Michaelmas|"


@pytest.mark.parametrize(("form", "expected"), [("", "March 4"), ('form="short"', "Mar. 4")])
def test_a_month_before_its_day(form, expected):
    body = f'<date variable="issued" delimiter=" "><date-part name="month" {form}/><date-part name="day"/></date>'
    assert shown(body, issued=issued([2001, 3, 4])) == expected


@pytest.mark.parametrize(("limited", "expected"), [("true", ["1st", "2"]), ("false", ["1st", "2nd"])])
def test_ordinal_days_can_be_kept_for_the_first(limited, expected):
    body = '<date variable="issued"><date-part name="day" form="ordinal"/></date>'
    locale = f'<locale><style-options limit-day-ordinals-to-day-1="{limited}"/></locale>'
    assert listed(body, [item(day, issued=issued([2001, 3, day])) for day in "12"], before=locale) == expected


def test_a_styles_locale_gives_the_pattern_but_not_the_affixes():
    parts = '<date-part name="year"/><date-part name="month" form="numeric" prefix="m"/><date-part name="day"/>'
    locale = (
        f'<locale><date form="numeric" delimiter="|" font-weight="bold" prefix="x" suffix="x">{parts}</date></locale>'
    )
    own = '<date-part name="month" form="numeric-leading-zeros" prefix="y" suffix="y"/>'
    body = f'<date variable="issued" form="numeric" date-parts="year-month" prefix="(" suffix=")">{own}</date>'
    assert listed(body, [item("a", issued=issued([2001, 3, 4]))], before=locale) == ["(<b>2001|m03</b>)"]


IN_ORDER = [
    issued([-300]), issued([-20]), issued([950]), issued([2001]), issued([2001], [2003]), issued([2001], [0]),
    issued([2001, 2]), issued([2001, 2, 9]), issued([2001, 2, 10]), issued([2001, 10]), {"literal": "soon"},
]  # fmt: skip


@pytest.mark.parametrize("key", ['<key variable="issued"/>', '<key macro="date"/>'])
def test_dates_sort_by_their_start_and_then_their_end(key):
    data = [item(f"k{index}", title=str(index), issued=date) for index, date in enumerate(IN_ORDER)][::-1]
    found = listed(TITLE, data, before=f'<macro name="date">{FULL}</macro>', sort=key)
    assert found == [str(index) for index in range(len(IN_ORDER))]


def test_a_macro_sorts_only_by_the_parts_that_it_prints():
    data = [item("a", title="B", issued=issued([2001, 2])), item("b", title="A", issued=issued([2001, 9]))]
    sort = '<key macro="year"/><key variable="title"/>'
    assert listed(TITLE, data, before=f'<macro name="year">{YEAR}</macro>', sort=sort) == ["A", "B"]


def test_a_missing_date_takes_its_group_with_it():
    body = f'{TITLE}<group><text value=" of "/>{YEAR}</group>'
    assert listed(body, [item("a", title="A", year=2001), item("b", title="B")]) == ["A of 2001", "B"]


@pytest.mark.parametrize("variable", ["issued", "accessed", "original-date"])
def test_a_doubtful_date_is_known_by_its_variable(variable):
    body = f'<choose><if is-uncertain-date="{variable}"><text value="ca."/></if><else><text value="-"/></else></choose>'
    data = [item(key, **{variable: issued([2001], circa=key == "a")}) for key in "ab"] + [item("c")]
    assert listed(body, data) == ["ca.", "-", "-"]
