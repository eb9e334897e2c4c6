import pytest
from pybtex.database import parse_string
from support import fold, formatted, library_of

from mlbib_core import format_bibliography
from mlbib_core.base.diagnostics import MlbibError

BIB = r"""
@article{a, author = {Ivor J. Quill and de la Motte, Jr., Ren{\'e} and {Weirs and Locks} and others},
  title = {Locks of the {Thames}}, journal = {Pilot Notes}, year = 2003, month = sep}
@book{b, editor = {Jutta Tannhof}, title = {Wehre}, publisher = {Lot}, year = 2001, edition = 2, language = {german}}
"""
NAMESPACE = 'xmlns:b="http://bibtexml.sf.net/"'


@pytest.mark.parametrize(
    ("kind", "name"), [("bibtexml", "a.xml"), ("bibtexml", "a.bibtexml"), ("yaml", "a.yaml"), ("yaml", "a.bibyaml")]
)
def test_what_pybtex_writes_prints_as_the_bib_file_does(kind, name):
    result = format_bibliography(library_of(parse_string(BIB, "bibtex").to_string(kind), name))
    assert result == formatted(BIB)
    assert "René de la Motte, Jr." in fold(result.output)


def test_bibtexml_with_names_as_text_and_a_repeated_field():
    library = library_of(
        f"""<b:file {NAMESPACE}><b:entry id="a"><b:misc>
        <b:author>Quill, Ivor</b:author><b:author>Uwe Ulm</b:author>
        <b:title>One &amp; all</b:title>
        <b:title>Two</b:title></b:misc></b:entry>
        <b:entry id="empty"/></b:file>""",
        "a.xml",
    )
    result = format_bibliography(library)
    assert fold(result.output) == "[1] Ivor Quill and Uwe Ulm. One & all."
    assert [(fault.code, fault.location.line) for fault in result.diagnostics] == [
        ("syntax", 5),
        ("duplicate-field", 4),
    ]


def test_bibtexml_loads_no_entity():
    with pytest.raises(MlbibError, match="entit"):
        library_of(f'<!DOCTYPE f [<!ENTITY x SYSTEM "other.txt">]><b:file {NAMESPACE}>&x;</b:file>', "a.bibtexml")


def test_yaml_preamble_and_fields_that_are_not_text():
    text = (
        "preamble: \\newcommand{\\ws}{Weirs}\nentries:\n  a:\n    type: misc\n    title: \\ws\n    note: [x]\n  b: 7\n"
    )
    result = format_bibliography(library_of(text, "a.yaml"))
    assert fold(result.output) == "[1] Weirs."
    assert [(fault.key, fault.location.line) for fault in result.diagnostics] == [("b", 7), ("a", 6)]


def test_a_broken_yaml_entry_costs_only_itself():
    text = "entries:\n  a:\n    title: A\n  b:\n    title: 'B\n  c:\n    title: C\n"
    library = library_of(text, "a.yaml")
    assert library.keys() == ["a", "c"]
    assert [fault.location.line for fault in library.report] == [5]


def test_other_yaml_is_an_error():
    with pytest.raises(MlbibError, match="not pybtex's YAML"):
        library_of("- id: a\n", "a.bibyaml")
