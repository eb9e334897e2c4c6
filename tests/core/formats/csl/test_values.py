import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import fold, library_of

from mlbib_core import format_bibliography
from mlbib_core.base.text import Span, plain
from mlbib_core.formats.csl.dates import date_from_json
from mlbib_core.formats.csl.item import normalized
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.names import names_from_json, names_to_json
from mlbib_core.model.date import Date


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("a <i>b <b>c</b></i>", ("a ", Span("italic", ("b ", Span("bold", ("c",)))))),
        ('<span class="nocase">pH</span>', (Span("protected", ("pH",)),)),
        ('the "weir\'s end"', ("the ", Span("quoted", ("weir’s end",)))),
        ("in the '90s, the millers' fair", ("in the ’90s, the millers’ fair",)),
        ('a 5" pipe <i>and <p> 1 < 2', ('a 5" pipe <i>and <p> 1 < 2',)),
    ],
)
def test_markup(source, expected):
    assert parse_markup(source) == expected


@given(st.lists(st.sampled_from(["<i>", "</i>", "<b>", "</b>", '"', "'", "“", "”", " ", "x", "y"]), max_size=40))
def test_markup_loses_no_word(pieces):
    source = "".join(pieces)
    assert re.findall("[xy]", plain(parse_markup(source))) == re.findall("[xy]", source)


def test_markup_of_any_depth_can_be_read():
    assert "x" in plain(parse_markup("<i>" * 5000 + "x" + "</i>" * 5000))


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ({"family": "van der Sluis", "given": "Jan"}, ("Sluis", "Jan", "", "van der", "")),
        ({"family": "al-Sadd", "given": "Nur"}, ("Sadd", "Nur", "", "al-", "")),
        ({"family": "Damm", "given": "Otto von, Jr."}, ("Damm", "Otto", "von", "", "Jr.")),
        ({"family": '"de Gué"', "given": "Luc"}, ("de Gué", "Luc", "", "", "")),
        ({"family": "de Gué", "given": "Luc", "parse-names": "false"}, ("de Gué", "Luc", "", "", "")),
        ("Weir || Ada", ("Weir", "Ada", "", "", "")),
        ("Canal Trust", ("Canal Trust", "", "", "", "")),
    ],
)
def test_names(name, parts):
    (read,) = names_from_json([name]).names
    assert tuple(map(plain, (read.last, read.first, *read.split_particles(), read.junior))) == parts
    assert names_from_json(names_to_json(names_from_json([name]))).names == (read,)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ({"date-parts": [["2001", "5"], [2002]]}, Date(2001, 5, end=Date(2002))),
        ({"date-parts": [[2001, 60, 3]], "circa": 1}, Date(2001, circa=True)),
        ({"year": 2001, "season": "Winter"}, Date(2001, season="winter")),
        ("2001-05-03~", Date(2001, 5, 3, circa=True)),
        ("1999-2001", Date(1999, end=Date(2001))),
        ({"raw": "May 3–5, 2001"}, Date(2001, 5, 3, end=Date(2001, 5, 5))),
        ("44 BC", Date(-44)),
        ("some time", Date(year_text=("some time",))),
        ({"date-parts": [[]]}, Date()),
    ],
)
def test_dates(value, expected):
    assert date_from_json(value) == expected


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.text("0123-/ ,May", max_size=12),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["date-parts", "raw", "season", "year", "family", "given", "literal"]), inner)
    ),
    max_leaves=8,
)


@given(JSON)
def test_any_json_gives_a_date_that_can_be_printed_and_names_that_are_not_empty(value):
    start = date_from_json(value)
    assert start.month in (None, *range(1, 13)) and start.day in (None, *range(1, 32))
    assert all(name.last or name.first for name in names_from_json(value).names)


def test_the_note_supplies_variables_and_corrects_dates():
    note = "Original Date: 1901\nissued: 2001/2003\ntitle: Other\neditor: Weir || Ada\nSeen: twice"
    assert normalized({"title": "Weirs", "issued": "2001", "shortTitle": "W", "note": note}) == {
        "title": "Weirs",
        "title-short": "W",
        "issued": "2001/2003",
        "original-date": "1901",
        "editor": ["Weir || Ada"],
        "note": "Seen: twice",
    }


@pytest.mark.parametrize("issued", ["{year: 2001.0, month: May}", "{date-parts: [[2001.0, may]]}", "May 2001"])
def test_dates_as_spreadsheets_and_people_write_them(issued):
    source = f"- {{id: a, type: book, title: Weirs, author: [{{name: The Lock Trust}}], issued: {issued}}}"
    result = format_bibliography(library_of(source, "refs.yaml"))
    assert (fold(result.output), result.diagnostics) == ("[1] The Lock Trust. Weirs. May 2001.", [])
