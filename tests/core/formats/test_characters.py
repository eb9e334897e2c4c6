import pytest
from support import fold, library_of

from mlbib_core import format_bibliography
from mlbib_core.formats.characters import without_invisibles


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("a\u202eb\u202c \u2067c\u2069 d\u200e e", "ab c d e"),
        ("10.1/\u200ba\u2028b", "10.1/a b"),
        ("weir\x92s 1\x962\x81", "weir’s 1–2"),
        ("title={סכרים}, year={\u200f2001\u200e}", "title={סכרים}, year={2001}"),
        ("שפת C++\u200e למתחילים", None),
        ("ภาษา\u200bไทย", None),
        ("می\u200cشود soft\u00adhyphen", None),
    ],
)
def test_only_what_a_script_needs_stays(typed, kept):
    assert without_invisibles(typed) == (kept or typed)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.bib", "@book{\u200ek, title={Lo\u202ecks\x1b\x9d}, year={\u200e2001}, month=may}"),
        ("a.json", r'[{"id": "\u200ek", "title": "Lo\u202ecks\u001b&#x202e;", "issued": "\u200e2001-05"}]'),
        ("a.yaml", r'- {id: "\u200ek", title: "Lo\u202ecks\e", issued: "\u200e2001-05"}'),
        ("a.ris", "TY  - BOOK\nID  - \u200ek\nTI  - Lo\u202ecks\x1b\nPY  - \u200e2001/05\nER  - "),
        ("a.ref", "%L \u200ek\n%T Lo\u202ecks\x1b\n%D May \u200e2001"),
        ("a.bibyaml", r'entries: {k: {type: book, title: "Lo\u202ecks\e", year: "\u200e2001", month: May}}'),
    ],
)
def test_every_reader_drops_them(name, text):
    result = format_bibliography(library_of(text, name), cite=["k"])
    assert (fold(result.output).replace(", May", ". May"), result.diagnostics) == ("[1] Locks. May 2001.", [])
