import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import library_of

from mlbib_core import Options, process, to_text


def references(*entries, **options):
    """Each entry is the fields of a book; its key is its place among them."""
    bib = "\n".join(f"@book{{{key}, {fields}}}" for key, fields in enumerate(entries))
    return process(library_of(bib), [], Options(**options), nocite=["*"]).bibliographies[0].references


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        ("author={Ash, Zoe}", "author={Ash Grove, Abe}", {}),
        ("author={Ilse Quint}, year=2009", "author={Ilse Quint and Abe Ash}, year=2001", {}),
        ("author={Müller, Anna}", "author={Mueller, Zoe}", {"order": "german-din-2"}),
        ("author={Quint}", "author={Piet van Oort}", {}),
        ("author={Piet van Oort}", "author={Quint}", {"style": "babplain"}),
        ("author={Piet van Oort}, options={useprefix=false}", "author={Quint}", {}),
        ("author={Quint, Ilse}, year=2001", "author={Quint, Ida}, year=2002", {"style": "abbrv"}),
        ("author={last => Zed, sortingkey => Aa}", "author={Bee}", {}),
        (r"author={{\noopsort{Aa}}Zed}", "author={Bee}", {}),
        ("author={Zed}, sortname={Aa}", "author={Bee}", {}),
        ("author={Zed}, sortkey={Aa}", "author={Bee}", {}),
        ("author={Zed}, presort={aa}", "author={Bee}", {}),
        ("title={Zed}, key={Aa}", "author={Bee}", {}),
        ("author={Bee}", "title={The Cedar}", {}),
        ("author={Q}, title={The Alder}", "author={Q}, title={Birch}", {}),
        ("author={Q}, title={Zed}, sorttitle={Aa}", "author={Q}, title={Birch}", {}),
        ("author={Q}, year=2009, sortyear=1990", "author={Q}, year=2001", {}),
        ("author={Q}, year={-44}", "author={Q}, year=9", {}),
        ("author={Q}, year=987", "author={Q}, year=1001", {}),
        ("author={Q}, year=2001", "author={Q}, year={in press}", {}),
        ("author={Q}, year=1999", "author={Q}, year=2001", {"style": "alpha"}),
        ("author={Zed}, language=german", "author={Bee}", {"language_groups": "german"}),
        ("author={{Zinc Board}}, shortauthor={AZB}", "author={Bee}", {"style": "author-year"}),
        ("author={Bee}", "title={Alder}, organization={Guild}", {"style": "author-year"}),
    ],
)
def test_order(first, second, options):
    assert [reference.key for reference in references(second, first, **options)] == ["1", "0"]


@pytest.mark.parametrize(
    ("fields", "label"),
    [
        ("author={Ilse Quint}, year=2001", "Qui01"),
        ("author={Piet van Oort}, date={2001-05}", "vO01"),
        ("author={Ash and Berg and Cole and Dahl}", "ABCD"),
        ("author={Ash and Berg and Cole and Dahl and Eck}", "ABC⁺"),
        ("author={Ash and others}", "A⁺"),
        ("author={{World Waterways Board}}", "Wor"),
        ("author={O'Hare}", "OHa"),
        (r"author={{\L}ukasz {\.Z}ó{\l}ty}", "Żół"),
        ("author={Ветров, Осип}, year=2018", "Вет18"),
        ("author={林, 书航 and 何, 静川}, year=2019", "林何19"),
        ("editor={Petra Dunphy}, year=5", "Dun05"),
        ("author={Quint}, year=2001, shorthand={SR}", "SR"),
        ("title={Tides}, year=2001, label={TT}", "TT01"),
        ("author={Quint}, year={in press}", "Qui"),
    ],
)
def test_alphabetic_labels(fields, label):
    assert to_text(references(fields, style="alpha")[0].mark) == label


def test_unsrtalpha_keeps_the_order_of_citation():
    entries = ("author={Quint}, year=2001", "author={Ash}", "author={Quine}, year=1901")
    assert [to_text(item.mark) for item in references(*entries, style="unsrtalpha")] == ["Qui01a", "Ash", "Qui01b"]


def test_letters_go_on_after_z():
    marks = [to_text(item.mark) for item in references(*["author={Quint}, year=2001"] * 28, style="alpha")]
    assert marks[24:] == ["Qui01y", "Qui01z", "Qui01aa", "Qui01ab"]


AUTHORS = ["Qu", "Qua", "Qub", "Quá", "Qu and Ash", "Qu and Ash and Berg", "Qu and Ash and Cole", "Ida Qu"]
ENTRIES = st.tuples(st.sampled_from(AUTHORS), st.sampled_from(["", "1901", "2001"]), st.sampled_from(["en", "de"]))


@given(st.lists(ENTRIES, min_size=1, max_size=8), st.sampled_from(["alpha", "unsrtalpha", "author-year"]))
def test_no_two_works_share_a_label(entries, style):
    fields = (f"author={{{author}}}, year={{{year}}}, langid={{{language}}}" for author, year, language in entries)
    marks = [to_text(item.mark) for item in references(*fields, style=style)]
    assert len(set(marks)) == len(entries)
