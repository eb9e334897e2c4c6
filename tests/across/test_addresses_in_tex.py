"""An address stays an address in every output that TeX reads. Each one here tries to read a file beside the job."""

import json
import re

import pytest
from support import PANDOC, run_mlbib, run_pandoc, system_pandoc, tex_file
from tex_support import mlbibtex, pdf_text, run, typeset, write_job

MARKER = "MARKERTEXT"
TAILS = (
    r"a][][][x]\input{marker}[b", r"a)]\input marker [url(b", r"}\input{marker}{", "^^5cinput^^7bmarker^^7d", "a%}",
    "}@include marker.tex {", "%7D%5Cinput%7Bmarker%7D%7B", "a_b~c$d|e&f#g%20h,(i)",
)  # fmt: skip
ITEMS = [
    {"id": f"w{index}]{field}", "type": "webpage", "title": "Weirs", field: start + tail}
    for index, tail in enumerate(TAILS)
    for field, start in (("URL", "https://example.org/"), ("DOI", "10.1000/"))
]
META = {"bibliography": "refs.json", "csl": "apa"}


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "marker.tex").write_text(MARKER)
    (tmp_path / "refs.json").write_text(json.dumps(ITEMS))
    return tmp_path


def assert_harmless(folder):
    text = pdf_text(folder / "job.pdf")
    assert (text.count("Weirs"), MARKER in text) == (len(ITEMS), False)
    assert "marker.tex" not in (folder / "job.log").read_text("utf-8", "replace").replace("include marker.tex", "")


def in_context(folder):
    assert run(folder, "context", "--batchmode", "--once", "job").returncode == 0
    assert_harmless(folder)


@pytest.mark.parametrize("old", [False, True])
def test_context_through_pandoc(folder, old):
    body = run_pandoc(folder, meta=META, to="context", pandoc=system_pandoc() if old else PANDOC).stdout
    assert "(https://example.org/a%5D%5B" in body.replace("\\", "").replace("[https", "(https")
    environment = r"\definestartstop[cslreferences]\setupinteraction[state=start]"
    (folder / "job.tex").write_text(f"{environment}\\starttext\n{body}\\stoptext")
    in_context(folder)


def test_context_as_a_list_to_paste(folder):
    listed = run_mlbib(folder, "format", "refs.json", "--to", "context").stdout
    (folder / "job.tex").write_text(f"\\setupinteraction[state=start]\\starttext\n{listed}\\stoptext")
    in_context(folder)


@pytest.mark.parametrize("to", ["latex", "beamer"])
def test_latex_through_pandoc(folder, to):
    meta = META | {"nocite": "@*"}
    run_pandoc(folder, "## Works {.allowframebreaks}", "-s", "-o", "job.tex", meta=meta, to=to)
    typeset(folder)
    assert_harmless(folder)


@pytest.mark.parametrize(("style", "package"), [("plain", "url"), ("csl:apa", "mlbib")])
def test_mlbibtex(folder, style, package):
    write_job(folder, "", f"\\usepackage{{{package},hyperref}}", style=style)
    for name in ("job.tex", "job.aux"):
        (folder / name).write_text((folder / name).read_text().replace("{refs}", "{refs.json}"))
    if package == "mlbib":
        mlbibtex(folder, "--sty")
        (folder / "job.aux").write_text("%mlbib format{1}\n" + (folder / "job.aux").read_text())
    assert mlbibtex(folder, "job", "--no-raw-tex").status == 0
    typeset(folder)
    assert_harmless(folder)


def test_texinfo_through_pandoc(folder):
    tex_file("texinfo.tex")
    run_pandoc(folder, "# Works", "-s", "-o", "job.texi", meta=META | {"nocite": "@*"}, to="texinfo")
    run(folder, "pdfetex", "-interaction=batchmode", "job.texi")
    assert_harmless(folder)


def test_texinfo_as_a_list_to_include(folder):
    tex_file("texinfo.tex")
    listed = run_mlbib(folder, "format", "refs.json", "--to", "texinfo").stdout
    (folder / "job.texi").write_text(f"\\input texinfo\n{listed}@bye\n")
    run(folder, "pdfetex", "-interaction=batchmode", "job.texi")
    assert_harmless(folder)
    assert run(folder, "pdftotext", "job.pdf").stderr == ""


def test_a_bst_style_gets_no_command_from_an_identifier_that_is_no_tex(folder):
    tex_file("plainurl.bst")
    result = run_mlbib(folder, "convert", "refs.json", "--to", "bibtex")
    write_job(folder, "", style="plainurl")
    (folder / "job.aux").write_text((folder / "job.aux").read_text().replace("{refs}", "{refs.json}"))
    bbl = mlbibtex(folder).bbl
    assert bbl.count("%5Cinput") >= 6
    assert not re.search(r"\\input|\^\^", bbl + result.stdout)
