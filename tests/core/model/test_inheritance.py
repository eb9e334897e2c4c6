"""What an entry takes from its parent, its data entries and its original."""

import pytest
from model_support import catalog_of, codes, work_of
from support import library_of

from mlbib_core.base import limits
from mlbib_core.model.date import Date


def gained(child, parent):
    work = work_of(f"@{child}, crossref={{p}}}} @{parent}}}")
    return {name: work.raw(name) for name in work.origins}


@pytest.mark.parametrize(
    ("child", "parent", "expected"),
    [
        (
            "inbook{a, title={C}",
            "book{p, title={P}, subtitle={S}, titleaddon={A}",
            {"booktitle": "P", "booksubtitle": "S", "booktitleaddon": "A"},
        ),
        ("inbook{a, title={C}, booktitle={B}", "book{p, title={P}, shorttitle={S}", {}),
        ("inbook{a, title={C}", "book{p, title={P}, booktitle={B}", {"booktitle": "B"}),
        ("inbook{a, title={C}, author={X}", "book{p, author={Y}", {"bookauthor": "Y"}),
        ("inbook{a, author={X}, bookauthor={Z}", "book{p, author={Y}", {}),
        ("inbook{a, author={X}", "book{p, author={Y}, bookauthor={Z}", {"bookauthor": "Z"}),
        ("book{a, title={C}", "mvbook{p, title={P}, author={Y}", {"maintitle": "P", "author": "Y"}),
        ("article{a, title={C}", "periodical{p, title={P}", {"journaltitle": "P"}),
        ("article{a, title={C}, journal={J}", "periodical{p, title={P}", {}),
        ("inbook{a, title={C}", "inbook{p, title={P}", {}),
        ("book{a, note={N}", "book{p, title={P}, subtitle={S}", {"title": "P", "subtitle": "S"}),
        ("book{a, date=2001", "book{p, date=1990, year=1990, month=5, day=1", {}),
        ("book{a, year=2001", "book{p, date=1990, month=5", {"month": "5"}),
        ("book{a, address={Ely}, note={}", "book{p, location={Ulm}, note={N}, ids={q}, options={skipbib}", {}),
    ],
)
def test_what_a_child_gains(child, parent, expected):
    assert gained(child, parent) == expected


def test_data_entries_give_all_but_their_aliases_and_yield_to_the_entry():
    work = work_of("@xdata{x, ids={y}, note={X}, year=1} @xdata{z, year=2, pages=3} @book{a, xdata={x, z}, note={A}}")
    assert {name: work.raw(name) for name in work.fields} == {"note": "A", "year": "1", "pages": "3", "xdata": "x, z"}


def test_a_flaw_of_an_inherited_field_is_reported_at_its_parent():
    catalog, report = catalog_of("@inbook{a, crossref={p}}\n@book{p,\n title={\\odd{x}}}")
    assert catalog.get("a").string("booktitle") == "x"
    assert [(found.key, found.location.line) for found in report] == [("p", 3)]


def test_too_long_a_chain_of_parents_is_cut():
    catalog, report = catalog_of("".join(f"@misc{{k{n},\n crossref={{k{n + 1}}}}}" for n in range(limits.NESTING + 5)))
    assert catalog.get("k0").parent.key == "k1"
    (found,) = report
    assert (found.code, found.location.line) == ("limit", limits.NESTING + 2)
    assert found.message == f"crossref is ignored, because it {limits.TOO_DEEP}"


def test_biblatexs_two_ways_to_name_an_original():
    work = work_of("@book{a, related={o, q}, relatedtype={translationof}} @book{o, author={Uta Hahn}} @book{q}")
    assert (work.original.key, work.raw("author"), work.owns("author")) == ("o", "Uta Hahn", False)
    assert work_of("@book{a, related={o}, relatedtype={reprintof}} @book{o}").original is None
    work = work_of("@book{a, origtitle={Kanäle}, origdate=1950, origlocation={Kiel}, origlanguage={german}}")
    original = work.original
    assert (original.key, original.type, original.location) == ("", "book", work.location)
    assert (original.string("title"), original.string("address"), original.date()) == ("Kanäle", "Kiel", Date(1950))
    assert (original.language.base, original.states_language) == ("de", True)


@pytest.mark.parametrize(
    ("fields", "tag"),
    [("origtitle={Каналы}", "ru"), ("origtitle={Canaux}", "fr"), ("origdate=1950", "fr"), ("origlanguage={pl}", "pl")],
)
def test_any_field_of_an_original_makes_one(fields, tag):
    assert work_of(f"@book{{a, langid={{french}}, {fields}}}").original.language.tag == tag


def test_why_a_key_is_missing():
    catalog, report = catalog_of("@misc{locks}\n% @misc{dams, title={T}}")
    explanations = list(map(catalog.explain_missing, ("lock", "dams", "zzz")))
    assert explanations == ["; did you mean 'locks'?", "; its entry is commented out at refs.bib:2", ""]
    assert [catalog.explain_missing(f"locks{number}") for number in range(40)][-1] == ""
    assert (catalog.size, codes(report)) == (0, [])


def test_a_library_put_first_replaces_equal_keys():
    library = library_of("@misc{a, title={Old}} @misc{b, ids={c}}")
    assert library.get("C").key == "b"
    library.put_first(library_of("@misc{d} @misc{a, title={New}} @xdata{x} @string{", "first.bib"))
    assert (library.keys(), len(library), library.get("A").fields["title"].source) == (["d", "a", "b"], 4, "New")
    assert [found.location.file for found in library.outside_entries] == ["first.bib"]
