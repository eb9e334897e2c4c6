import pytest
from support import fold, library_of

from mlbib_core import Citation, CitationItem, Options
from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.text import plain, spans
from mlbib_core.processor import ListRequest, Processor
from mlbib_core.styles.bbl.items import split_items
from mlbib_core.styles.bbl.reader import read_bibitems, rendering
from mlbib_core.styles.protocol import Style

BIB = """
@book{a, author={Ivor Quill}, title={Locks}, year=2001}
@book{b, author={Ivor Quill}, title={Wehre}, year=2001, language={german}}
"""


class Typed(Style):
    """A style that writes the same text whatever it gets."""

    def __init__(self, text):
        self.text = text

    def render(self, job):
        return rendering(read_bibitems(split_items(self.text), job, "typed.bst"), job)


def run(text, keys="ab", lists=None, bib=BIB, **options):
    style = Typed(text)
    citations = [Citation([CitationItem(key) for key in keys])]
    return Processor(library_of(bib), Options(**options), lambda _: style).run(
        citations, lists=lists or [ListRequest()]
    )


def texts(result, index=0):
    return [fold(plain(reference.text)) for reference in result.bibliographies[index].references]


def test_splitting_loses_nothing():
    text = "\\def\\x{\\bibitem{#1}}\n\\begin{thebibliography}{9}\n\\bibitem [{A]}] {%\na}One\n\\bibitem{b}Two\n\\end{thebibliography}\n"  # noqa: E501
    bbl = split_items(text)
    assert [(item.key, item.label, item.body) for item in bbl.items] == [("a", "{A]}", "One\n"), ("b", "", "Two\n")]
    assert bbl.before + "".join(item.head + item.body for item in bbl.items) + bbl.after == text


def test_a_label_that_has_run_past_z_loses_no_item():
    items = split_items(r"\bibitem[Ano85{]{a} A \bibitem[A{\etalchar{+}}85}]{b} B").items
    assert [(item.key, item.label) for item in items] == [("a", "Ano85"), ("b", r"A{\etalchar{+}}85")]


@pytest.mark.parametrize(
    ("head", "cited"),
    [
        (r"\bibitem{KEY}", "[1, 2]"),
        (r"\bibitem[Q{\etalchar{+}}01KEY]{KEY}", "[Q+01a, Q+01b]"),
        (r"\bibitem[Quill, 2001KEY]{KEY}", "(Quill 2001a, b)"),
        (r"\bibitem[{Quill(2001{\natexlab{KEY}})Quill and Ulm}]{KEY}", "(Quill 2001a, b)"),
        (r"\bibitem[\protect\citeauthoryear{Quill and Ulm}{Quill}{2001KEY}]{KEY}", "(Quill 2001a, b)"),
        (r"\bibitem[\protect\citename{Quill, }2001KEY]{KEY}", "(Quill 2001a, b)"),
        (r"\harvarditem[Quill]{Quill and Ulm}{2001{\em KEY}}{KEY}", "(Quill 2001a, b)"),
    ],
)
def test_labels_decide_the_citations(head, cited):
    result = run("".join(head.replace("KEY", key) + " Text.\n" for key in "ab"), bib=BIB.replace("german", "english"))
    assert fold(plain(result.citations[0].text)) == cited
    assert result.diagnostics == []


@pytest.mark.parametrize(
    ("body", "english", "german"),
    [
        (r"X \bbland\ Y, \bbloct", "X and Y, October", "X und Y, Oktober"),
        (r"\foreignlanguage{french}{\bbljan}", "janvier", "janvier"),
        (r"\begin{bblquotedtitle}A ``B''\end{bblquotedtitle}", "“A ‘B’”", "„A ‚B‘“"),
        (r"\btxeditionnumlong {second}{}", "2nd edition", "2. Auflage"),
        (r"\btxprintmonthyear{.}{3}{2001}{long}", "March 2001", "März 2001"),
        (r"\btxifchangecase{Big weirs}{Big Weirs}", "Big weirs", "Big Weirs"),
        (r"\Btxpageslong{}~3", "Pages 3", "Seiten 3"),
    ],
)  # fmt: skip
def test_words_are_in_the_references_language(body, english, german):
    assert texts(run(rf"\bibitem{{a}} {body} \bibitem{{b}} {body}")) == [english, german]


def test_a_styles_definitions_count_unless_they_are_programs():
    before = r"\def\bbland{\&} \newcommand{\by}[1]{by #1} \providecommand{\wrap}[1]{\ifx\a\b\else#1\fi}"
    body = "\\by{X} \\bbland\\ \\wrap{Y}.\n% a comment\n\\newblock \\bibinfo{note}{50% off}%\n."
    result = run(rf"{before} \bibitem{{a}} {body}", "a")
    assert texts(result) == ["by X & Y. 50% off."]
    assert result.diagnostics == []


def test_a_doi_is_a_link_after_the_styles_own_words():
    result = run(r"\providecommand{\doi}[1]{doi: #1} \bibitem{a} \doi{10.1000/a_b}", "a")
    text = result.bibliographies[0].references[0].text
    assert plain(text) == "doi: 10.1000/a_b"
    assert [span.value for span in spans(text) if span.kind == "link"] == ["https://doi.org/10.1000/a_b"]


@pytest.mark.parametrize("dash", [r"\bysame", r"\leavevmode\vrule height 2pt depth -1.6pt width 23pt", "---------"])
def test_a_dash_gives_way_to_the_names_where_the_reference_before_is_gone(dash):
    text = rf"\bibitem{{a}} I. Quill, Locks. \bibitem{{b}} {dash}, Wehre."
    assert texts(run(text))[1] == "———, Wehre."
    assert texts(run(text, language_groups=["german"]))[0] == "Ivor Quill, Wehre."
    apart = [ListRequest(filter="False", keys=[key]) for key in "ab"]
    assert texts(run(text, lists=apart), 1) == ["Ivor Quill, Wehre."]


def test_missing_repeated_and_unknown_items_are_reported():
    result = run(r"\bibitem{a} One \bibitem{a} Two \bibitem{z} Three")
    assert texts(result) == ["One"]
    assert [(fault.code, fault.key) for fault in result.diagnostics] == [("style-output", key) for key in "azb"]


def test_no_item_at_all_is_an_error():
    with pytest.raises(MlbibError, match=r"typed\.bst: error: the style wrote no \\bibitem"):
        run("<html>")
