import pytest
from csl_support import item, listed, locale, shown

PAGE = '<text variable="page"/>'
FORMATS = ("expanded", "minimal", "minimal-two", "chicago-15", "chicago-16")


@pytest.mark.parametrize(
    ("start", "end", "endings"),
    [
        ("42", "45", "45 5 45 45 45"),
        ("100", "104", "104 4 04 104 104"),
        ("107", "8", "108 8 08 8 8"),
        ("321", "328", "328 8 28 28 28"),
        ("498", "532", "532 532 532 532 532"),
        ("1496", "1504", "1504 504 504 1504 504"),
        ("1536", "38", "1538 8 38 38 38"),
        ("12991", "13001", "13001 3001 3001 3001 3001"),
        ("98", "102", "102 102 102 102 102"),
    ],
)
def test_each_format_of_ranges(start, end, endings):
    found = [shown(PAGE, page=f"{start}-{end}", style_options=f'page-range-format="{form}"') for form in FORMATS]
    assert found == [f"{start}–{ending}" for ending in endings.split()]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("S321-S328", "S321–8"),
        ("S3-S9", "S3–S9"),
        ("iv-ix", "iv–ix"),
        ("xi-3", "xi–3"),
        ("D-Z", "D–Z"),
        ("Z-D", "Z-D"),
        ("12a-14b", "12a–14b"),
        ("3-B", "3-B"),
        ("3--B", "3–B"),
        ("A1-B2", "A1-B2"),
        ("A1--B2", "A1–B2"),
        ("328-321", "328–321"),
        ("321 - 328, 330-339", "321–8, 330–9"),
        (r"3\-9", "3-9"),
    ],
)
def test_what_counts_as_a_range(typed, expected):
    assert shown(PAGE, page=typed, style_options='page-range-format="minimal"') == expected


@pytest.mark.parametrize(
    ("variable", "value", "expected"),
    [
        ("volume", "2", "volume"),
        ("volume", "2-3", "volumes"),
        ("volume", "2 & 3", "volumes"),
        ("volume", "2, and 3", "volumes"),
        ("volume", "ii-iv", "volumes"),
        ("volume", "2 (1-2)", "volume"),
        ("number-of-volumes", "1", "volume"),
        ("number-of-volumes", "01", "volume"),
        ("number-of-volumes", "10", "volumes"),
        ("number", "2-3", "numbers"),
        ("number", "ISO 80-20", "number"),
        ("part-number", "2", "part"),
        ("supplement-number", "2, 3", "supplements"),
    ],
)
def test_a_label_is_plural_for_several(variable, value, expected):
    assert shown(f'<label variable="{variable}"/>', **{variable: value}) == expected


def ordinals(terms, *numbers, form="ordinal", variable="edition", **options):
    data = [item(f"k{number}", **{variable: str(number)}) for number in numbers]
    return " ".join(listed(f'<number variable="{variable}" form="{form}"/>', data, before=locale(terms), **options))


def test_the_older_scheme_of_ordinals_has_four_terms():
    terms = "".join(f'<term name="ordinal-0{index}">{letter}</term>' for index, letter in enumerate("abcd", 1))
    assert ordinals(terms, 1, 2, 3, 4, 10, 11, 13, 14, 21, 103, 111) == "1a 2b 3c 4d 10d 11d 13d 14d 21a 103c 111d"


@pytest.mark.parametrize(
    ("match", "expected"),
    [("", "1a 11a 21a 101a 12b 112b 2x"), ("last-two-digits", "1a 11x 21x 101a 12b 112b 2x"),
     ("whole-number", "1a 11x 21x 101x 12b 112x 2x")],
)  # fmt: skip
def test_an_ordinal_matches_as_many_digits_as_it_says(match, expected):
    match = match and f'match="{match}"'
    terms = (
        f'<term name="ordinal">x</term><term name="ordinal-01" {match}>a</term><term name="ordinal-12" {match}>b</term>'
    )
    assert ordinals(terms, 1, 11, 21, 101, 12, 112, 2) == expected


def test_an_ordinal_takes_the_gender_of_its_noun():
    terms = (
        '<term name="edition" gender="feminine">edition</term><term name="ordinal">x</term>'
        '<term name="ordinal-01" gender-form="feminine">f</term><term name="ordinal-01">m</term>'
        '<term name="long-ordinal-01" gender-form="feminine">prima</term><term name="long-ordinal-01">primo</term>'
    )
    assert [ordinals(terms, 1, 2, variable=name) for name in ("edition", "volume")] == ["1f 2x", "1m 2x"]
    spelt = [ordinals(terms, 1, 10, 12, form="long-ordinal", variable=name) for name in ("edition", "volume")]
    assert spelt == ["prima tenth 12x", "primo tenth 12x"]


@pytest.mark.parametrize("ending", ["st", "nd", "rd", "th"])
def test_an_english_ending_gives_way_in_another_language(ending):
    assert ordinals(f'<term name="ordinal">{ending}</term>', 2, lang="de") == "2."


def test_roman_numerals():
    assert (
        ordinals("", 4, 9, 14, 40, 90, 400, 900, 1666, 3999, form="roman") == "iv ix xiv xl xc cd cm mdclxvi mmmcmxcix"
    )
