import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fold, library_of

from mlbib_core import format_bibliography

RECORDS = {
    "a.ris": "TY  - JOUR\nAU  - {}\nPY  - {}\nTI  - {}\nSP  - {}\nER  - \n",
    "a.enw": "%0 Journal Article\n%A {}\n%D {}\n%T {}\n%P {}\n\n",
    "a.nbib": "FAU - {}\nDP  - {}\nTI  - {}\nPG  - {}\n\n",
}


def library(name, *records):
    return library_of("".join(RECORDS[name].format(*record) for record in records), name)


@pytest.mark.parametrize("name", RECORDS)
@pytest.mark.parametrize(
    ("author", "title", "key"),
    [
        ("Müller, Émile", "On the weirs of Kent and York", "muller2001WeirsKentYork"),
        ("Ветлугин, Иван", "Приливы", "ветлугин2001Приливы"),
        ("张伟", "河口潮汐的研究", "张伟2001河口潮汐"),
    ],
)
def test_a_key_is_made_of_author_year_and_title(name, author, title, key):
    assert library(name, (author, 2001, title, 1)).keys() == [key]


WORKS = st.lists(
    st.tuples(st.sampled_from(["Ash, A", "Lee, B"]), st.just(2001), st.sampled_from(["Locks", "Weirs", "Old locks"])),
    min_size=2,
    max_size=6,
    unique=True,
)


@pytest.mark.parametrize("name", RECORDS)
@settings(max_examples=25, deadline=None)
@given(WORKS, st.data())
def test_a_key_stays_when_records_are_added_anywhere(name, works, data):
    records = [(*work, 1) for work in works]
    one = data.draw(st.sampled_from(records))
    assert library(name, *records).keys()[records.index(one)] == library(name, one).keys()[0]


@pytest.mark.parametrize("name", RECORDS)
def test_a_key_that_fits_several_records_gives_a_warning(name):
    both = library(name, ("Ash, A", 2001, "Locks", 5), ("Ash, A", 2001, "Locks", 7), ("Lee, B", 2001, "Weirs", 9))
    first, second, _ = both.keys()
    assert library(name, ("Ash, A", 2001, "Locks", 7)).get(second)
    for key in ("ash2001", "ash2001Locks"):
        (warning,) = format_bibliography(both, cite=[key]).diagnostics
        assert first in warning.message and second in warning.message
    assert format_bibliography(both, cite=[second, "lee2001"]).diagnostics == []


@pytest.mark.parametrize("name", RECORDS)
def test_the_same_record_twice_loses_neither(name):
    assert fold(format_bibliography(library(name, *[("Ash, A", 2001, "Locks", 5)] * 3)).output).count("Locks") == 3
