import pytest
from model_support import catalog_of, work_of


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ("crossref={gone}", "crossref"),
        ("translates={gone}", "translates"),
        ("xdata={gone}", "xdata"),
        ("related={gone},\nrelatedtype={translationof}", "related"),
    ],
)
def test_a_missing_target_is_reported_with_its_field_and_line(fields, field):
    catalog, report = catalog_of(f"@book{{a, title={{Locks}},\n\n{fields}}}")
    catalog.get("a")
    assert [(each.location.line, each.message) for each in report] == [(3, f"{field} names 'gone', which no entry has")]


def test_a_cycle_names_only_its_own_entries():
    catalog, report = catalog_of("@book{a, crossref={b}} @book{b, crossref={c}} @book{c, crossref={b}}")
    catalog.get("a")
    assert [each.message for each in report] == ["crossref is ignored, because it closes the cycle b → c → b"]


@pytest.mark.parametrize(
    ("own", "parents", "expected"),
    [
        ("date=2001", "year=1990, month=5, day=4", "2001"),
        ("year=2001", "date={1990-05-04}", "2001"),
        ("year=2001", "year=1990, month=5", "2001-05"),
        ("note={N}", "date={1990-05}", "1990-05"),
    ],
)
def test_a_date_is_not_mixed_from_both_spellings(own, parents, expected):
    assert work_of(f"@inbook{{a, crossref={{b}}, {own}}} @book{{b, {parents}}}").date().iso() == expected


@pytest.mark.parametrize(
    ("own", "parents", "expected"),
    [("note={N}", "note={N}", "Ulm"), ("bookauthor={Kai}", "note={N}", "Kai"), ("note={N}", "bookauthor={Lot}", "Lot")],
)
def test_a_books_author_is_its_parts_bookauthor_unless_one_is_stated(own, parents, expected):
    work = work_of(f"@inbook{{a, crossref={{b}}, {own}}} @book{{b, author={{Ulm}}, {parents}}}")
    assert [name.last for name in work.names("bookauthor").names] == [(expected,)]


@pytest.mark.parametrize("code", ["und", "MUL", "zxx", "mis"])
def test_a_code_for_no_one_language_leaves_the_parents(code):
    catalog, report = catalog_of(f"@inbook{{a, crossref={{b}}, langid={{{code}}}}} @book{{b, langid={{german}}}}")
    assert (catalog.get("a").language.tag, list(report)) == ("de", [])


def test_a_guess_does_not_read_the_parents_fields():
    parent = "@book{b, title={Die Brücken über den Fluss und ihre Geschichte}, publisher={Verlag der Stadt}}"
    assert work_of(f"@inbook{{a, crossref={{b}}, pages=1}} {parent}", guess_language="full").language.tag == "en"
