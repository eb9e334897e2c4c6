import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fold, library_of, run_mlbib

from mlbib_core import Options, format_bibliography, read_library
from mlbib_core.processor import Processor
from mlbib_core.upkeep.duplicates import find_duplicates
from mlbib_core.upkeep.exporting import all_works
from mlbib_core.upkeep.merging import merge

BASE = {"author": "Ida Moss", "title": "Tides of the estuary", "year": "2019"}
ISBN = "isbn=978-3-16-148410-0"


def entry(key, typed):
    """An entry from `type|field=value|…`, on top of the usual fields."""
    type, *pairs = typed.split("|")
    fields = BASE | dict(pair.split("=", 1) for pair in pairs)
    return f"@{type}{{{key}, {', '.join(f'{name} = {{{value}}}' for name, value in fields.items())}}}\n"


def duplicates(*typed):
    library = library_of("".join(entry(f"k{number}", each) for number, each in enumerate(typed)))
    return find_duplicates(all_works(Processor(library, Options()).configuration))


def merged(folder, **sources):
    for stem, text in sources.items():
        (folder / f"{stem}.bib").write_text(text, encoding="utf-8")
    result = merge(read_library([folder / f"{stem}.bib" for stem in sources]), Options())
    return library_of(result.text), [(each.code, each.key) for each in result.report]


@pytest.mark.parametrize(
    ("one", "other", "verdict"),
    [
        ("article|doi=10.1/a", "misc|doi=https://doi.org/10.1/A|year=2020|author=Moss, I.", "same"),
        ("article|doi=10.1/a", "article|url=https://doi.org/10.1/a|title=Tides of teh estuary", "same"),
        (f"book|{ISBN}", "book|isbn=3-16-148410-X|title=Tides of the estuary: a history", "same"),
        ("misc|eprint=1901.00001v2|eprinttype=arxiv|year=2018", "online|url=https://arxiv.org/abs/1901.00001", "same"),
        ("article|journal=Harbour Notes", "article|title={T}ides of the Éstuary.|journal=Harb. Not.|volume=4", "same"),
        ("book|author=Ida Moss and others", "book|author=Moss, I. and Ash, B.", "same"),
        ("article|doi=10.1/a", "article|doi=10.1/a|title=Locks", "doubt"),
        ("article|doi=10.1/a|title=Tides, part 1", "article|doi=10.1/a|title=Tides, part 2", "doubt"),
        ("article", "inproceedings", "doubt"),
        ("article|eprint=1901.00001", "misc|eprint=1901.00001", "doubt"),
        ("article|journal=Harbour Notes", "article|journal=Pilot", "doubt"),
        ("book", "book|author=Ida Moss and Bo Ash", "doubt"),
        ("book", "book|volume=2", "doubt"),
        ("book|note=Large print", "book|note=Abridged", "doubt"),
        (f"book|{ISBN}|volume=1", f"book|{ISBN}|volume=2", ""),
        ("book", "book|edition=Second", ""),
        ("book", "book|translator=Bo Ash", ""),
        ("book", "book|translates=k0", ""),
        ("book|subtitle=North", "book|subtitle=South", ""),
        ("book", "book|author=Tom Moss", ""),
        (f"incollection|{ISBN}|doi=10.1/b", f"incollection|{ISBN}|doi=10.1/b|title=Locks", ""),
        (f"inbook|{ISBN}|pages=1--9", f"inbook|{ISBN}|pages=10--19", ""),
        (f"book|{ISBN}|doi=10.1/b", f"inbook|{ISBN}|doi=10.1/b|chapter=2", ""),
        (f"book|{ISBN}", "incollection|crossref=k0|title=Locks", ""),
        ("article|number=1", "article|number=2", ""),
        ("article|doi=10.1/a", "article|doi=10.1/b", ""),
    ],
)
def test_one_work_or_two(one, other, verdict):
    assert ["doubt" if each.doubt else "same" for each in duplicates(one, other)] == [verdict] * bool(verdict)


def test_an_entry_that_fits_two_works_joins_neither():
    found = duplicates("article", "article|pages=1", "article|pages=9")
    assert found and all(each.doubt for each in found)


def test_many_copies_of_a_work_are_one():
    assert {(each.first.key, each.doubt) for each in duplicates(*["article"] * 60)} == {("k0", "")}


def test_fields_are_united_across_their_spellings(tmp_path):
    mine = entry("a", "article|journal=Notes|keywords=x|pages=4--9|doi=10.1/a")
    theirs = entry("b", "article|journaltitle=Notes|year=|date=2019-05|subtitle=More|keywords=y, x|pages=5|doi=10.1/a")
    library, diagnostics = merged(tmp_path, mine=mine, theirs=theirs)
    assert {name: value.source for name, value in library.get("b").fields.items()} == {
        "author": "Ida Moss", "title": "Tides of the estuary", "journal": "Notes", "keywords": "x, y", "pages": "4--9",
        "doi": "10.1/a", "date": "2019-05", "subtitle": "More", "ids": "b",
    }  # fmt: skip
    assert diagnostics == [("merge-conflict", "b")]


def test_two_works_under_one_key_both_stay_with_their_children(tmp_path):
    mine = entry("p", "book|title=Rivers") + entry("same", "article|title=Same")
    theirs = entry("p", "book|title=Canals") + entry("c", r"incollection|crossref=p|note=\cite{p}")
    library, diagnostics = merged(tmp_path, mine=mine, theirs=theirs + entry("same", "article|title=Same"))
    assert library.keys() == ["p", "same", "theirs:p", "c"]
    output = fold(format_bibliography(library, cite=["c"]).output)
    assert "Canals" in output and "Rivers" not in output
    assert diagnostics == [("key-changed", "p")]


def test_links_follow_a_joined_entry(tmp_path):
    theirs = entry("q", "book|title=Rivers") + entry("c", "incollection|crossref=q")
    library, diagnostics = merged(tmp_path, mine=entry("p", "book|title=Rivers"), theirs=theirs)
    assert (library.get("c").fields["crossref"].source, diagnostics) == ("p", [])


def test_each_library_keeps_its_macros(tmp_path):
    sources = {
        stem: f"@string{{j = {{{stem}}}}} @preamble{{{{\\def\\x{{{stem}}}}}}} @article{{{stem}, journal = j}}"
        for stem in ("mine", "theirs")
    }
    library, diagnostics = merged(tmp_path, **sources)
    assert [each.fields["journal"].source for each in library] == ["mine", "theirs"]
    assert diagnostics == [("merge-conflict", "")]


ENTRIES = st.dictionaries(
    st.sampled_from("abcd"), st.tuples(st.sampled_from(["Locks", "Weirs"]), st.sampled_from("12")), min_size=1
)


@settings(max_examples=30, deadline=None, derandomize=True)
@given(mine=ENTRIES, theirs=ENTRIES)
def test_no_work_is_lost_and_a_second_merge_changes_nothing(tmp_path_factory, mine, theirs):
    def text(entries):
        return "".join(entry(key, f"book|title={title}|volume={volume}") for key, (title, volume) in entries.items())

    def work(found):
        return found.fields["title"].source, found.fields["volume"].source

    folder = tmp_path_factory.mktemp("merge")
    library, _ = merged(folder, mine=text(mine), theirs=text(theirs))
    assert sorted(map(work, library)) == sorted({*mine.values(), *theirs.values()})
    assert {key: work(library.get(key)) for key in theirs | mine} == theirs | mine
    for key in (key for key in theirs if mine.get(key, theirs[key]) != theirs[key]):
        assert work(library.get(f"theirs:{key}")) == theirs[key]
    once = merge(library, Options()).text
    assert merge(library_of(once), Options()).text == once


def test_a_key_that_changes_its_meaning_is_reported_even_if_its_work_is_joined(tmp_path):
    mine = entry("a", "book|title=Locks") + entry("b", "book|title=Weirs")
    assert merged(tmp_path, mine=mine, theirs=entry("a", "book|title=Weirs"))[1] == [("key-changed", "a")]


def test_check_reports_the_later_entry(tmp_path):
    (tmp_path / "a.bib").write_text(entry("a", "misc|langid=en") + entry("b", "misc|langid=en"))
    result = run_mlbib(tmp_path, "check", "a.bib")
    assert re.search(r"a\.bib:2: warning: b: 'a' at a\.bib:1 has the same title.*\[duplicate-work\]", result.stdout)
    assert result.returncode == 0
