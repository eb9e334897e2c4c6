import pytest
from csl_support import TITLE, citation, cite, cited, item, listed, references, run, style
from support import fold, run_pandoc

from mlbib_core import to_text
from mlbib_core.base.text import plain, spans

NAMES = '<names variable="author"><name and="text" et-al-min="3" et-al-use-first="1" initialize-with=". "/></names>'
EDITION = '<number variable="edition" form="ordinal" suffix=" "/><text term="edition" form="short"/>'
BIB = """
@book{en, author={Ada Weir and Ben Lock}, title={Old weirs}, edition=2, langid={english}}
@book{de, author={Uwe Damm and Eva Kai}, title={Alte Wehre am Fluss}, edition=2, langid={ngerman}}
@book{zh, author={林知远 and 何映秋 and 苏望舒}, title={古堰}, edition=2, langid={chinese}}
"""


def foreign(text):
    return [(span.value, plain(span.children)) for span in spans(text) if span.kind == "lang"]


def test_each_reference_takes_the_terms_of_its_own_language_or_of_the_option():
    assert listed(NAMES, BIB) == ["A. Weir and B. Lock", "U. Damm und E. Kai", "林知远等"]
    assert listed(NAMES, BIB, reference_language="french") == [
        "A. Weir et B. Lock",
        "U. Damm et E. Kai",
        "林知远 et al.",
    ]
    assert listed(EDITION, BIB)[:2] == ["2nd ed.", "2. Aufl."]


def test_citations_follow_their_own_option_and_the_language_around_them():
    source = style(citation(NAMES))
    assert cited(source, BIB, cite("de"), cite("en", lang="de")) == ["U. Damm and E. Kai", "A. Weir und B. Lock"]
    (mixed,) = run(source, BIB, [cite("en", "de")], citation_language="entry").citations
    assert (to_text(mixed.text), foreign(mixed.text)) == (
        "A. Weir and B. Lock; U. Damm und E. Kai",
        [("de", "U. Damm und E. Kai")],
    )


@pytest.mark.parametrize(("lang", "expected"), [("", "A. Weir und B. Lock"), ("fr", "A. Weir et B. Lock")])
def test_the_default_locale_applies_where_the_document_states_no_language(lang, expected):
    found = listed(NAMES, BIB, style_options='default-locale="de-DE"', reference_language="document", lang=lang)
    assert found[0] == expected


def test_an_entry_without_a_dialect_takes_the_documents():
    data = [item("a", title="Weirs", language="en"), item("b", title="Locks", language="en-US")]
    assert listed('<text variable="title" quotes="true"/>', data, lang="en-GB") == ["‘Weirs’", "“Locks”"]


def test_terms_come_from_the_option_then_the_style_then_the_locale():
    own = '<locale xml:lang="de"><terms><term name="and">sowie</term></terms></locale>'
    assert listed(NAMES, BIB, before=own)[:2] == ["A. Weir and B. Lock", "U. Damm sowie E. Kai"]
    assert listed(NAMES, BIB, before=own, terms={"german": {"and": "mit"}})[1] == "U. Damm mit E. Kai"


def test_a_language_file_stands_in_for_a_locale_that_csl_lacks():
    assert listed(NAMES, [item("a", "Cora, Úna", "Abhainn, Seán", language="ga")]) == ["Ú. Cora agus S. Abhainn"]


def test_only_english_takes_title_case():
    bib = BIB + "@book{mixed, title={Notes on [alte Wehre am Fluss] : german and locks}, langid={english}}"
    assert listed('<text variable="title" text-case="title"/>', bib) == [
        "Old Weirs",
        "Alte Wehre am Fluss",
        "古堰",
        "Notes on alte Wehre am Fluss and Locks",
    ]


@pytest.mark.parametrize(
    "data", ["@book{a, title={Das ``Wehr''}, langid={ngerman}}", [item("a", title='Das "Wehr"', language="de")]]
)
def test_a_field_keeps_its_language_and_its_quotation_marks_in_a_foreign_reference(data):
    (reference,) = references('<text variable="title" suffix="."/>', data, reference_language="document")
    assert (to_text(reference.text), foreign(reference.text)) == ("Das „Wehr“.", [("de", "Das „Wehr“")])


def test_names_keep_the_order_and_initials_of_their_language():
    bib = "@book{a, author={[Zsombor Gát] : hungarian and Ada Weir}, langid={english}}"
    (reference,) = references(NAMES, bib)
    assert (to_text(reference.text), foreign(reference.text)) == ("Gát Zs. and A. Weir", [("hu", "Gát Zs.")])


def test_a_translation_shows_its_original():
    bib = """@book{a, title={Old weirs}, translates={b}, langid={english}}
        @book{b, author={Uwe Damm}, title={Alte Wehre}, langid={ngerman}}"""
    found = references(TITLE + '<text variable="original-title" prefix=" [" suffix="]"/>', bib)[0]
    assert (to_text(found.text), foreign(found.text)) == ("Old weirs [Alte Wehre]", [("de", "Alte Wehre")])


def test_a_layout_with_a_locale_serves_the_entries_of_that_language():
    layouts = f'<layout locale="en de" prefix="W: ">{NAMES}</layout><layout prefix="Z: ">{NAMES}</layout>'
    source = style(citation(TITLE), f"<bibliography>{layouts}</bibliography>", options='default-locale="zh-CN"')

    def texts(**options):
        return [to_text(each.text) for each in run(source, BIB, **options).bibliographies[0].references]

    assert texts() == ["W: A. Weir and B. Lock", "W: U. Damm und E. Kai", "Z: 林知远等"]
    assert texts(reference_language="document") == ["W: A. Weir and B. Lock", "W: U. Damm and E. Kai", "Z: 林知远等"]


def test_pandoc_gets_footnotes_from_a_note_style(tmp_path):
    (tmp_path / "notes.csl").write_text(style(citation(NAMES, layout='suffix="."'), kind="note"))
    result = run_pandoc(tmp_path, "Water falls [@de].", "--csl", "notes.csl", bib=BIB, meta={"lang": "de"})
    assert fold(result.stdout) == "Water falls.[1] [1] U. Damm und E. Kai."
