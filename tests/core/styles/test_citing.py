"""Citations in the text, under the built-in styles."""

import pytest
from support import fold, formatted, library_of

from mlbib_core import Citation, CitationItem, Options, process, to_html, to_text

LIBRARY = """
@book{a, author={Ilse Quint}, title={Lagoons}, year=2001, langid={english}}
@book{b, author={Ilse Quint}, title={Wharves}, year=2001, langid={english}}
@book{c, author={Ilse Quint}, title={Tides}, year=2004, langid={english}}
@book{d, author={Jana Teichert and Piet van Oort}, title={Werften}, year=1999, langid={german}}
@book{e, author={Ash and Berg and Cole}, title={Silt}, pubstate={inpress}, langid={english}}
@book{z, author={周明川 and 沈青 and 林远}, title={古渡考}, year=2019, langid={chinese}}
@book{n, title={Peat Trails}, publisher={Row}, langid={english}}
@online{o, title={Charts}, organization={Pilot Guild}, year=2020, langid={english}}
"""


def item(key, **details):
    return CitationItem(key, **details)


def run(items, **options):
    citation = Citation([item(each) if isinstance(each, str) else each for each in items])
    return process(library_of(LIBRARY), [Citation([item(key) for key in "abcdezno"]), citation], Options(**options))


def cited(items, **options):
    return fold(to_text(run(items, **options).citations[1].text))


NAMED = {"mode": "author-in-text"}


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ("ab", "[1, 2]"),
        ("aa", "[1]"),
        ([item("a", locator="4"), "b"], "[1, p. 4; 2]"),
        (
            [item("a", prefix=("see",), locator="4–6", label="chapter", suffix=("and more",))],
            "[see 1, chaps. 4–6 and more]",
        ),
        ([item("d", **NAMED)], "Teichert and van Oort [4]"),
        (["a", "nothing"], "[1, nothing?]"),
    ],
)
def test_by_label(items, expected):
    assert cited(items, style="unsrt") == expected


@pytest.mark.parametrize(
    ("items", "options", "expected"),
    [
        ("abcd", {}, "(Quint 2001a, b, 2004; Teichert and van Oort 1999)"),
        ([item("a", locator="4", label="page"), "b"], {}, "(Quint 2001a, p. 4; Quint 2001b)"),
        ([item("a", **NAMED), "c"], {}, "Quint (2001a, 2004)"),
        ([item("b", mode="suppress-author")], {}, "(2001b)"),
        ("e", {}, "(Ash et al. in press)"),
        ("no", {}, "(Peat Trails n.d.; Pilot Guild 2020)"),
        ("d", {"citation_language": "entry"}, "(Teichert und van Oort 1999)"),
        ("nd", {"lang": "de"}, "(Peat Trails o. J.; Teichert und van Oort 1999)"),
        ([item("z", **NAMED), "c"], {"lang": "zh"}, "周明川等（2019；Quint 2004）"),
    ],
)
def test_by_author_and_year(items, options, expected):
    assert cited(items, style="author-year", **options) == expected


def test_an_author_year_reference_opens_as_it_is_cited():
    texts = {each.key: to_text(each.text) for each in run("a", style="author-year").bibliographies[0].references}
    assert texts["b"] == "Quint, Ilse (2001b). Wharves."
    assert texts["e"] == "Ash, Berg, and Cole (in press). Silt."
    assert texts["n"] == "Peat Trails (n.d.). Row."
    assert texts["o"] == "Pilot Guild (2020). Charts."


@pytest.mark.parametrize(
    ("items", "expected"),
    [
        ("cabe", "[1-3,5]"),
        ("ab", "[1-2]"),
        ([item("a", locator="4–6", label="page"), "c"], "[1]4-6[3]"),
        ([item("e", **NAMED)], "Ash et al.[5]"),
        ([item("z", **NAMED)], "周明川等[6]"),
        ([item("a", prefix=("见",))], "见[1]"),
        (["nothing"], "nothing?"),
    ],
)
def test_gb_t_7714(items, expected):
    assert cited(items, style="gb-t-7714", lang="zh") == expected


def test_gb_t_7714_raises_the_number_and_the_page():
    text = run([item("a", locator="4")], style="gb-t-7714").citations[1].text
    assert to_html(text) == '<sup>[<a href="#ref-a">1</a>]4</sup>'


def test_gost_cites_each_work_with_its_own_terms():
    items = [item(key, locator="4", label="page") for key in "ad"]
    assert cited(items, style="gost", lang="ru") == "[1, p. 4; 4, S. 4]"
    assert cited(items, style="gost", lang="ru", reference_language="document") == "[1, с. 4; 4, с. 4]"


def test_a_reference_with_no_text_is_reported(tmp_path):
    style = tmp_path / "mute.bst"
    style.write_text(
        'ENTRY {title} {} {} FUNCTION {item} { "\\bibitem{" cite$ * "}" * write$ newline$ } READ ITERATE {item}'
    )
    output, diagnostics = formatted("@misc{weir, title={Locks}}", style=str(style))
    assert fold(output) == "[1]"
    assert [(each.code, each.key) for each in diagnostics] == [("empty-reference", "weir")]
