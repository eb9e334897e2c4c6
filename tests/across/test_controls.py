"""`max-names`, `sort`, `reverse-numbers` and shorthands, under every kind of style."""

import re
import subprocess

import pytest
from across_support import everywhere
from support import fold, formatted, run_pandoc, tex_file

from mlbib_core import MlbibError, Options

MANY = "Ash, Ida and Birch, Tom and Cole, Una and Dunn, Per and Elm, Jo and Fir, Al and Gorse, Bo"
CV = f"""
@book{{old, author={{{MANY}}}, title={{Alders}}, publisher={{Reed}}, year=1990, volume=10}}
@book{{new, author={{Moss, Ida}}, title={{Nettles}}, publisher={{Reed}}, year=2020, month=may, volume=9}}
@book{{mid, author={{Yew, Tom}}, title={{Mallows}}, publisher={{Reed}}, year=2020, month=jan, shorthand={{MA}}}}
"""
SHORT = """
@book{ct, author={Thale, Orso}, title={Collected Tides}, shorthand={CT}, publisher={Quay}, year=1999}
@book{al, author={Zorn, Ida}, title={Ancient Locks}, shorthand={AL}, publisher={Quay}, year=1990}
@book{w, author={Weir, Ada}, title={Weirs}, publisher={Quay}, year=2001}
"""
TWINS = """
@book{a, author={Weir, Ada and Lock, Ben}, title={Alders}, publisher={Reed}, year=2001}
@book{b, author={Weir, Ada and Moss, Ida}, title={Birches}, publisher={Reed}, year=2001}
@book{c, author={Ash, Ida and Birch, Tom and Cole, Una and Dunn, Per}, title={Cedars}, publisher={Reed}, year=2001}
"""


def cited(folder, body, bib, style, **options):
    if style.endswith(".bst"):
        tex_file(style)
    meta = {f"mlbib-{name.replace('_', '-')}": value for name, value in {"style": style, **options}.items()}
    done = run_pandoc(folder, body, bib=bib, meta=meta)
    assert done.returncode == 0, done.stderr
    return fold(done.stdout)


def titles(text):
    return re.findall("Alders|Nettles|Mallows", text)


@everywhere
def test_a_list_for_a_cv(route, tmp_path):
    style = {"style": "csl:ieee"} if route.engine == "csl" else {}
    options = {"sort": "-date", "reverse_numbers": True, "max_names": 3, "min_names": 2, "highlight": ["Fir, Al"]}
    printed = route.run(tmp_path, CV, **style, **options)
    assert titles(printed.text) == ["Nettles", "Mallows", "Alders"]
    assert re.search(r"Ash.*Birch,? …,? \S+ Fir,? et al", printed.text)
    assert not re.search("Cole|Dunn|Elm|Gorse", printed.text)
    labels = printed.markup if route.front_end == "mlbibtex" else printed.text
    assert re.findall(r"\[(\d)\]", labels) == ["3", "2", "1"]


@pytest.mark.parametrize("style", ["csl:ieee", "csl:chicago-author-date", "babplai3", "gb-t-7714", "gost"])
def test_a_limit_can_be_above_the_styles_own(style):
    assert "gorse" not in formatted(CV, style=style).output.lower()
    assert "gorse" in formatted(CV, style=style, max_names="all").output.lower()
    assert re.search(r"(?i)elm\b.{0,9}et al", fold(formatted(CV, style=style, max_names=5).output))


@pytest.mark.parametrize("style", ["csl:apa", "csl:chicago-author-date", "author-year", "plainnat.bst"])
def test_works_that_a_limit_would_confuse_are_told_apart(tmp_path, style):
    for options in ({"max_cite_names": 1}, {"max_names": 1}):
        first, second, *references = re.split(r" ?/ ?", cited(tmp_path, "[@a] / [@b] /", TWINS, style, **options))
        assert first != second
        assert all(word in references[0] for word in re.findall(r"Lock|Moss|2001[ab]", first + second))
    assert re.match(r"\(Ash, Birch,? et al\.,? 2001\)", cited(tmp_path, "[@c]", TWINS, style, max_cite_names=2))
    assert re.match(r"\(Ash, Birch, Cole,? \S+ Dunn", cited(tmp_path, "[@c]", TWINS, style, max_cite_names="all"))


@pytest.mark.parametrize(
    ("sort", "expected"),
    [
        ("title", "Alders Mallows Nettles"),
        ("-author", "Mallows Nettles Alders"),
        ("-year, -title", "Nettles Mallows Alders"),
        ("date", "Alders Mallows Nettles"),
        ("volume", "Nettles Alders Mallows"),
        ("-volume", "Alders Nettles Mallows"),
        ("cited", "Mallows Alders Nettles"),
        ("style", "Alders Nettles Mallows"),
    ],
)
@pytest.mark.parametrize("style", ["plain", "csl:apa"])
def test_orders(style, sort, expected):
    assert titles(formatted(CV, cite=["mid", "old", "new"], style=style, sort=sort).output) == expected.split()


def test_each_list_has_its_own_order_and_citations_follow_the_numbers(tmp_path):
    body = '[@old]\n\n::: {.mlbib sort="-date"}\n:::\n\n::: {.mlbib sort=title}\n:::\n\n[@new; @mid]'
    assert titles(cited(tmp_path, body, CV, "csl:apa")) == [
        "Nettles",
        "Mallows",
        "Alders",
        "Alders",
        "Mallows",
        "Nettles",
    ]
    assert cited(tmp_path, "[@old] [@new] [@mid]", CV, "csl:ieee", reverse_numbers=True).startswith(
        "[3] [2] [1] [3] I."
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sort": "-dat"}, "did you mean 'date'"),
        ({"max_names": "al"}, "did you mean 'all'"),
        ({"min_names": 2}, "needs max-names"),
        ({"min_names": 3, "max_names": 2}, "at most max-names"),
    ],
)
def test_a_wrong_value_is_an_error(options, message):
    with pytest.raises(MlbibError, match=message):
        formatted(CV, **options)
    assert Options(sort="style").sort == ()


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("csl:apa", "(CT, p. 4; Weir, 2001) CT (p. 5) CT (CT)"),
        ("csl:modern-language-association", "(CT 4; Weir) CT (5) CT (CT)"),
        ("author-year", "(CT, p. 4; Weir 2001) CT (p. 5) CT (CT)"),
        ("plainnat.bst", "(CT, p. 4; Weir 2001) CT (p. 5) CT (CT)"),
        ("alpha.bst", "[CT, p. 4; Wei01] Thale [CT, p. 5] Thale [CT] [CT]"),
        ("pybtex:alpha", "[CT, p. 4; Wei01] Thale [CT, p. 5] Thale [CT] [CT]"),
        ("unsrt", "[1, p. 4; 2] Thale [1, p. 5] Thale [1] [1]"),
        ("csl:ieee", "[1, p. 4], [2] Thale [1, p. 5] Thale [1] [1]"),
    ],
)
def test_a_work_is_cited_by_its_shorthand(tmp_path, style, expected):
    text = cited(tmp_path, "[@ct, p. 4; @w] @ct [p. 5] @ct\n\n[-@ct]", SHORT, style, shorthands=True)
    assert text.startswith(expected)
    assert ("Hereafter cited as CT." in text) == expected.startswith("(")


def test_a_note_style_introduces_a_shorthand_once(tmp_path):
    body = "A [@ct, 4]. B [@w]. C [@ct, 5]. D @ct [6]."
    text = cited(tmp_path, body, SHORT, "csl:chicago-notes-bibliography", shorthands=True)
    assert "[1] Orso Thale, Collected Tides (Quay, 1999), 4 (hereafter cited as CT)." in text
    assert text.endswith("[3] CT, 5. [4] CT, 6.")
    assert "CT" not in cited(tmp_path, body, SHORT, "csl:chicago-notes-bibliography")


@pytest.mark.parametrize("style", ["csl:apa", "csl:chicago-notes", "plain", "plain.bst", "pybtex:plain", "csl:ieee"])
def test_a_list_of_abbreviations(tmp_path, style):
    body = "[@ct; @w; @al]\n\nShort\n\n::: {.mlbib labels=shorthand}\n:::\n\nLong"
    short, _, long = cited(tmp_path, body, SHORT, style).partition("Short")[2].partition("Long")
    assert re.fullmatch(r" AL (Zorn|I).*Ancient Locks.* CT (Thale|O).*Collected Tides.* ", short, re.I)
    assert "Weir" not in short
    assert all(name in long for name in ("Zorn", "Thale", "Weir"))


def test_a_list_of_abbreviations_in_sphinx(tmp_path):
    (tmp_path / "refs.bib").write_text(SHORT)
    (tmp_path / "conf.py").write_text("extensions=['mlbib.sphinx']\nmlbib_bibfiles=['refs.bib']\nmlbib_style='csl:apa'")
    lists = ".. bibliography::\n   :labels: shorthand\n\n.. bibliography::\n"
    (tmp_path / "index.rst").write_text(f"Title\n=====\n\nSee :cite:p:`ct,w`.\n\n{lists}")
    subprocess.run(["sphinx-build", "-qW", "-b", "text", tmp_path, tmp_path / "out"], check=True)
    text = fold((tmp_path / "out/index.txt").read_text("utf-8"))
    assert "See (CT; Weir, 2001). [CT] Thale, O. (1999). *Collected tides*. Quay. Thale, O." in text


def test_faults_of_a_list_of_abbreviations(tmp_path):
    div = "\n\n::: {.mlbib labels=shorthand}\n:::"
    assert "empty-list" in run_pandoc(tmp_path, "[@w]" + div, bib=SHORT).stderr
    assert "that of 'ct' too" in run_pandoc(tmp_path, "[@ct; @al]" + div, bib=SHORT.replace("{AL}", "{CT}")).stderr
    assert "did you mean 'shorthand'" in run_pandoc(tmp_path, "[@w]" + div.replace("and", "ands"), bib=SHORT).stderr


def test_pybtex_sets_no_second_stop_after_et_al():
    library = "@book{a, author={Ines Marsh and Olaf Dyke}, title={Ferries}, publisher={Quay}, year=2004}"
    assert "Marsh et al. Ferries" in formatted(library, style="pybtex:plain", max_names=1).output.replace("\u00a0", " ")
