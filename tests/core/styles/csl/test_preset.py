"""Where the preset `citeproc` gives pandoc's result in place of mlbib's own."""

import pytest
from csl_support import (
    AUTHOR_YEAR,
    NUMBER,
    SHORT_NAMES,
    TITLE,
    bibliography,
    citation,
    cite,
    cited,
    item,
    listed,
    run,
    style,
)

from mlbib_core import CitationItem, to_text
from mlbib_core.base.text import spans

QUOTED = '<text variable="title" quotes="true" suffix=", "/><text value="x"/>'
KIND = """<choose><if type="document standard"><text value="own"/></if><else-if type="legislation">
    <text value="law"/></else-if><else><text value="none"/></else></choose>"""


@pytest.mark.parametrize(
    ("body", "data", "usual", "as_pandoc"),
    [
        (KIND, "@misc{a, title={T}}", "own", "none"),
        (KIND, "@standard{a, title={T}}", "own", "law"),
        (KIND, [item("a", type="document")], "own", "own"),
        (KIND, [item("a", type="")], "own", "none"),
        ('<text variable="genre"/>', "@report{a, type={techreport}}", "Technical Report", "technical report"),
        (QUOTED, [item("a", title="Weirs?")], "“Weirs?,” x", "“Weirs?” x"),
        (QUOTED, [item("a", title='On "weirs"')], "“On ‘weirs,’” x", "“On ‘weirs’,” x"),
        (
            '<text variable="title" text-case="title"/>',
            [item("a", title="rules to go by: up-to-date maps. the way between locks")],
            "Rules to Go By: Up-to-Date Maps. the Way between Locks",
            "Rules to Go by: Up-to-Date Maps. The Way Between Locks",
        ),
        (QUOTED, [item("a", title="Weirs.")], "“Weirs.” x", "“Weirs.” x"),
        (
            '<text variable="title" font-style="italic" suffix="."/>',
            "@book{a, title={On ``weirs''}}",
            "<i>On “weirs.”</i>",
            "<i>On “weirs”</i>.",
        ),
        (TITLE, "@book{a, title={Das ``Wehr''}, langid={german}}", "Das „Wehr“", "Das “Wehr”"),
        (f'{TITLE}<text value="x" prefix=" ; "/>', [item("a", title="T")], "T ; x", "T\u202f; x"),
    ],
)
def test_references(body, data, usual, as_pandoc):
    assert listed(body, data) + listed(body, data, preset="citeproc") == [usual, as_pandoc]


def test_titles_go_to_sentence_case_only_in_an_english_document():
    bib = "@book{a, title={Old Weirs}, langid={english}}"
    assert [listed(TITLE, bib, preset="citeproc", lang=lang)[0] for lang in ("en", "de")] == ["Old weirs", "Old Weirs"]


def test_sorting_goes_word_by_word_with_an_empty_macro_first():
    data = [item("a", "Oak", title="a"), item("b", "O'Toole", title="b"), item("c", title="c")]
    arguments = {"sort": '<key macro="who"/>', "before": f'<macro name="who">{SHORT_NAMES}</macro>'}
    assert listed(TITLE, data, **arguments) == ["a", "b", "c"]
    assert listed(TITLE, data, preset="citeproc", **arguments) == ["c", "b", "a"]
    assert listed(TITLE, data, preset="citeproc", sort='<key variable="author"/>') == ["b", "a", "c"]


WORKS = [item("a", "Weir", year=2001), item("b", "Dam", year=2002), item("c", "Weir", year=2004)]
BRACKETS = 'prefix="[" suffix="]" delimiter="; "'
NUMERIC = style(citation(NUMBER, layout=BRACKETS, sort='<key variable="citation-number"/>'))
BY_YEAR = style(citation(AUTHOR_YEAR, 'collapse="year"', BRACKETS))


@pytest.mark.parametrize(
    ("source", "items", "usual", "as_pandoc"),
    [
        (NUMERIC, [CitationItem("b", "author-in-text"), "a"], "Dam\u00a0[2; 1]", "[1; 2]"),
        (BY_YEAR, "abc", "[Weir 2001; Dam 2002; Weir 2004]", "[Weir 2001, 2004; Dam 2002]"),
        (BY_YEAR, [CitationItem("zz", "author-in-text")], "zz?", "[zz?]"),
        (BY_YEAR, [CitationItem("zz", locator="3")], "[zz?, 3]", "[zz?]"),
    ],
    ids=["narrative", "grouping", "unknown", "unknown with a locator"],
)
def test_citations(source, items, usual, as_pandoc):
    found = [cited(source, WORKS, cite("a"), cite(*items), preset=preset)[1] for preset in ("", "citeproc")]
    assert found == [usual, as_pandoc]


def test_the_number_of_the_first_note_tells_cites_apart():
    body = f"""{SHORT_NAMES}<choose><if disambiguate="true"><text value="+"/></if></choose>
        <text variable="first-reference-note-number"/>"""
    notes = [cite(key, note_number=number) for number, key in enumerate("aca", 1)]
    assert [
        cited(style(citation(body), kind="note"), WORKS, *notes, preset=preset)[2] for preset in ("", "citeproc")
    ] == ["Weir+1", "Weir1"]
    together = [cite("a", "c", note_number=1), cite("a", note_number=2)]
    assert cited(style(citation(body), kind="note"), WORKS, *together, preset="citeproc")[1] == "Weir+1"


def test_an_unknown_key_is_a_link_and_starts_its_note_with_a_capital():
    source = style(citation(TITLE), bibliography(TITLE), kind="note")
    (rendered,) = run(source, [item("a", title="T")], [cite("zz", note_number=1)], preset="citeproc").citations
    assert (to_text(rendered.note), [span.kind for span in spans(rendered.note)]) == ("Zz?", ["ref", "bold"])
