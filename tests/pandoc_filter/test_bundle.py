"""`mlbib bundle`: its folder builds without mlbib, and reads as the filter's PDF does."""

import os
import re
import subprocess

import pytest
from support import PANDOC, fold, program, run_pandoc
from tex_support import book, pdf_text, typeset

BIB = (
    book(
        "a",
        "Old Weirs",
        "Weir, Ada and Lock, Ben",
        file="secret.pdf",
        annote="secret",
        keywords="secret",
        mine="secret",
    )
    + book("a2", "New Weirs", "Weir, Ada and Lock, Ben", abstract="secret")
    + book("a3", "Weirs (Again)", "Weir, Ada and Lock, Ben", year="2005")
    + book("d:é", "Alte Wehre", "Damm, Uwe and Kai, Eva", edition="2", language="ngerman", year="")
    + book("m", "Mills", "Moss, Al and Reed, Bo and Ware, Cy and Dale, Di", year="1999", note=r"After \cite{o}")
    + book("o", "Gates", "{Board (of Pilots), Ltd}", year="1950")
    + book("r", "Шлюзы", "Плотин, Олег", language="russian")
    + book("u", "Unwanted", "Null, Nat")
)
BODY = """One [@a, p. 4], two [see @m, pp. 4--6], three [@a; @m; @a2; @a3], four [@a, p. 1; *also* @r, at most].
@a2 and @{d:é} [chap. 2] say [-@m], as [@m]{.author} did in [@a3]{.year} [@o; @{d:é}]."""
WIDE = {"geometry": "paperwidth=150cm,paperheight=20cm,margin=1cm", "pagestyle": "empty"}


def bundle(folder, body=BODY, *options, meta="", bib=BIB, to="out"):
    (folder / "refs.bib").write_text(bib)
    (folder / "job.md").write_text(f"---\nbibliography: refs.bib\n{meta}\n---\n\n{body}\n")
    environment = os.environ | {"PATH": os.path.dirname(PANDOC) + os.pathsep + os.environ["PATH"]}
    command = ["mlbib", "bundle", "job.md", "-o", to, *["--"] * bool(options), *options]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


def latexmk(folder, *arguments):
    """Build as a journal does, with mlbib off PATH."""
    environment = os.environ | {"PATH": os.path.dirname(program("latexmk")) + os.pathsep + os.defpath}
    command = ["latexmk", "-interaction=nonstopmode", *arguments]
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, errors="replace")
    assert result.returncode == 0, result.stdout[-2000:]
    assert not re.search("Missing character|undefined", (folder / "job.log").read_text("utf-8", "replace"))
    return pdf_text(folder / "job.pdf")


@pytest.mark.parametrize(
    ("style", "commands"),
    [
        ("csl:apa", [r"\citep[p. 4]{a}", r"\citep[see][pp. 4–6]{m}", r"\citet{a2}", r"\citeyearpar{m}"]),
        ("csl:chicago-author-date", [r"\citep[4]{a}", r"(\citealp{a}, 1;"]),
        ("plain", [r"\citep[p. 4]{a}", r"\citet{a2}"]),
        ("csl:ieee", [r"\citep{a3}"]),
        ("csl:nature", [r"\citep{a,m,a2,a3}"]),
    ],
)
def test_natbib_prints_what_the_filter_prints(tmp_path, style, commands):
    meta = WIDE | {"mlbib-style": style, "reference-section-title": "Works"}
    result = bundle(tmp_path, meta="\n".join(f"{name}: {value}" for name, value in meta.items()))
    assert (result.returncode, result.stderr) == (0, "")
    source = fold((tmp_path / "out/job.tex").read_text()).replace("~", " ").replace("--", "–")
    assert [each for each in commands if each not in source] == []
    run_pandoc(tmp_path, BODY, "-s", "-o", "job.tex", bib=BIB, meta=meta, to="latex")
    typeset(tmp_path / "out")
    assert typeset(tmp_path / "out").replace(" ", "") == typeset(tmp_path).replace(" ", "")


def test_it_holds_figures_own_files_and_only_the_cited_works_and_builds_without_mlbib(tmp_path):
    (tmp_path / "img").mkdir()
    (tmp_path / "empty.tex").write_text(r"\documentclass{article}\begin{document}x\end{document}")
    typeset(tmp_path, job="empty")
    for name in ("img/one.pdf", "two.pdf"):
        (tmp_path / name).write_bytes((tmp_path / "empty.pdf").read_bytes())
    (tmp_path / "own.sty").write_text(r"\newcommand\own{Ownword}")
    (tmp_path / "head.tex").write_text(r"\usepackage{own}")
    body = "@r, [@a]\n\n![From @m.](img/one.pdf){width=1cm}\n\n\\own \\includegraphics[width=1cm]{two}"
    meta = "csl: apa\nmlbib-forms: apa\nmlbib-romanise: {russian: bgn}"
    result = bundle(tmp_path, body, "-H", "head.tex", "--natbib", "--filter", "mlbib", meta=meta)
    names = ["img/one.pdf", "job.bib", "job.tex", "latexmkrc", "own.sty", "two.pdf"]
    assert (result.stdout.split(), result.stderr) == ([f"out/{name}" for name in names], "")
    text = latexmk(tmp_path / "out")
    for expected in (
        "Plotin (2001), (Weir & Lock, 2001)",
        "From Moss et al. (1999).",
        "Ownword",
        "References",
        "Shlyuzy",
    ):
        assert expected in text
    library = (tmp_path / "out/job.bib").read_text()
    assert sorted(re.findall(r"^@\w+\{(\w+),", library, re.M)) == ["a", "m", "o", "r"]
    assert ("secret" in library, "Shlyuzy" in library) == (False, True)


@pytest.mark.parametrize(
    ("style", "reason", "words"),
    [
        ("csl:chicago-notes-bibliography", "cites in notes", r"\footnote{Ada Weir and Ben Lock"),
        ("csl:modern-language-association", "cites without the year", "(Weir and Lock 4)"),
        ("alpha", "labels its works otherwise", "WL01"),
    ],
)
def test_a_style_that_natbib_cannot_follow_gives_finished_citations(tmp_path, style, reason, words):
    result = bundle(tmp_path, "So [@a, p. 4].", meta=f"mlbib-style: {style}\nmlbib-strict: true")
    assert (result.returncode, f"natbib cannot follow the style '{style}', which {reason}" in result.stderr) == (
        0,
        True,
    )
    source = fold((tmp_path / "out/job.tex").read_text())
    assert (words in source, "natbib" in source) == (True, False)


def test_other_scripts_make_it_a_bundle_for_xelatex(tmp_path):
    program("fc-list")
    bib = book("z", "灯塔", "陈海", language="chinese") + book("h", "הנהר", "לוי", language="hebrew")
    result = bundle(tmp_path, "@z, [@h]", meta="csl: apa", bib=bib)
    assert "the bundle needs xelatex" in result.stderr
    assert "FandolSong-Regular.otf" in (tmp_path / "out/job.tex").read_text()
    assert "陈海 (2001)" in latexmk(tmp_path / "out", "-pdf")


def test_it_replaces_and_removes_only_its_own_unchanged_files(tmp_path):
    out = tmp_path / "out"
    (tmp_path / "fig.png").write_bytes(b"image")
    assert bundle(tmp_path, "@a ![](fig.png)").returncode == 0
    (out / "letter.txt").write_text("mine")
    assert bundle(tmp_path, "@m").returncode == 0
    assert sorted(path.name for path in out.iterdir() if path.name[0] != ".") == [
        "job.bib",
        "job.tex",
        "latexmkrc",
        "letter.txt",
    ]
    (out / "job.tex").write_text("edited")
    result = bundle(tmp_path, "@a")
    assert (result.returncode, "job.tex would be lost" in result.stderr) == (2, True)
    assert ((out / "job.tex").read_text(), "Moss" in (out / "job.bib").read_text()) == ("edited", True)
    (tmp_path / "job.bib").write_text("mine")
    assert (bundle(tmp_path, "@a", to=".").returncode, (tmp_path / "job.tex").exists()) == (2, False)


@pytest.mark.parametrize(
    ("options", "meta", "message"),
    [(["-o", "x.pdf"], "", "takes no '-o'"), ([], "csl: no-such", "no-such"), (["--no-such"], "", "--no-such")],
)
def test_a_fault_writes_nothing(tmp_path, options, meta, message):
    result = bundle(tmp_path, "@a", *options, meta=meta)
    assert (result.returncode, message in result.stderr, (tmp_path / "out").exists()) == (2, True, False)


def test_natbib_with_the_filter_says_which_options_it_drops(tmp_path):
    warning = run_pandoc(tmp_path, "@a", "--natbib", bib=BIB, meta={"mlbib-forms": "apa"}, to="latex").stderr
    assert ("mlbib-forms cannot apply" in warning, "mlbib bundle" in warning) == (True, True)
    assert run_pandoc(tmp_path, "@a", "--natbib", bib=BIB, to="latex").stderr == ""
