"""Where a reference's pieces meet: punctuation, quotation marks, labels and blocks."""

import pytest
from csl_support import AUTHOR_YEAR, NUMBER, TITLE, bibliography, citation, cite, cited, item, listed, run, shown, style

from mlbib_core import CitationItem, to_text
from mlbib_core.base.text import spans

QUOTED = '<text variable="title" quotes="true"/>'


@pytest.mark.parametrize(
    ("first", "expected"),
    [(".", ". ., .; .: .! .?"), (",", ",. , ,; ,: ,! ,?"), (";", "; ;, ; ; ! ?"), (":", ": :, :; : ! ?"),
     ("!", "! !, !; ! ! !?"), ("?", "? ?, ?; ? ?! ?")],
)  # fmt: skip
def test_two_marks_meet(first, expected):
    found = [shown(f'<text variable="title" suffix="{second}"/>', title=f"A{first}") for second in ".,;:!?"]
    assert found == [f"A{marks}" for marks in expected.split()]


def test_a_word_that_starts_with_a_stop_keeps_it():
    assert shown(f'<text value="Vol."/>{TITLE}', title=".NET") == "Vol..NET"


@pytest.mark.parametrize(
    ("title", "after", "options", "expected"),
    [
        ("Locks", ",", {}, "“Locks,”"),
        ("Locks", ";", {}, "“Locks”;"),
        ("Locks", ".", {"lang": "en-GB"}, "‘Locks’."),
        ("Locks?", ",", {}, "“Locks?,”"),
        ("Locks?", ",", {"preset": "citeproc"}, "“Locks?”"),
        ("Locks etc.", ",", {}, "“Locks etc.”"),
        ("Box", ",", {}, "“Box,”"),
        ("On “Locks”", ".", {}, "“On ‘Locks.’”"),
        ("On “Locks”", ".", {"preset": "citeproc"}, "“On ‘Locks’.”"),
    ],
)
def test_a_mark_after_a_quotation(title, after, options, expected):
    assert listed(f'{QUOTED}<text value="{after}"/>', [item("a", title=title)], **options) == [expected]


def reference(body, options="", layout=""):
    source = style(citation(NUMBER), bibliography(body, options, layout))
    return run(source, [item("a", title="Locks")]).bibliographies[0].references[0]


@pytest.mark.parametrize("options", ["", 'second-field-align="flush"'])
def test_a_left_margin_is_the_label(options):
    body = f'<group display="left-margin">{NUMBER}</group><group display="right-inline">{TITLE}</group>'
    found = reference(body, options, 'prefix="No. " suffix="."')
    assert (found.label, found.text) == (("No. 1",), ("Locks.",))


def test_the_layouts_affixes_go_inside_its_blocks():
    body = f'<group display="block">{NUMBER}</group><text variable="title" font-style="italic" display="indent"/>'
    found = reference(body, layout='prefix="(" suffix=")"')
    assert [(block.value, to_text(block.children)) for block in found.text] == [("block", "(1"), ("indent", "Locks)")]


def test_the_layouts_suffix_stays_outside_a_font():
    found = reference('<text variable="title" font-style="italic"/>', layout='suffix=")"')
    assert (found.text[0].children, found.text[1]) == (("Locks",), ")")


@pytest.mark.parametrize(
    ("options", "expected"),
    [("", (False, 1, 1)), ('hanging-indent="true" entry-spacing="0" line-spacing="2"', (True, 0, 2))],
)
def test_the_lists_spacing(options, expected):
    layout = run(style(citation(TITLE), bibliography(TITLE, options)), [item("a", title="A")]).bibliographies[0].layout
    assert (layout.hanging_indent, layout.entry_spacing, layout.line_spacing) == expected


def test_a_list_can_count_down():
    sort = '<key variable="citation-number" sort="descending"/>'
    assert listed(NUMBER + TITLE, [item(key, title=key) for key in "abc"], sort=sort) == ["3c", "2b", "1a"]


@pytest.mark.parametrize(("adds_letters", "expected"), [("true", ["k2", "k10"]), ("false", ["k10", "k2"])])
def test_keys_break_ties_where_letters_depend_on_the_order(adds_letters, expected):
    source = style(
        citation(AUTHOR_YEAR, f'disambiguate-add-year-suffix="{adds_letters}"'),
        bibliography(TITLE, sort='<key variable="title"/>'),
    )
    data = [item(key, "Weir, Ada", year=2001, title="Locks") for key in ("k10", "k2")]
    assert [each.key for each in run(source, data).bibliographies[0].references] == expected


def test_the_writers_words_keep_the_documents_language_in_a_foreign_citation():
    typed = CitationItem("a", prefix=("see",), suffix=(", too",))
    data = [item("a", "Ulm, Jan", year=2001, language="de")]
    text = run(style(citation(AUTHOR_YEAR)), data, [cite(typed)], citation_language="entry").citations[0].text
    marked = [(span.value, to_text(span.children)) for span in spans(text) if span.kind == "lang"]
    assert marked == [("de", "see Ulm 2001, too"), ("en", "see"), ("en", ", too")]


def test_a_narrative_citation_takes_the_and_of_its_language():
    data = [item("a", "Ulm, Jan", "Kai, Eva", year=2001, language="de")]
    narrative = cite(CitationItem("a", "author-in-text"))
    assert cited(style(citation(AUTHOR_YEAR)), data, narrative, citation_language="entry") == ["Ulm und Kai 2001"]
