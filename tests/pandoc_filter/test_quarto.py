"""The manual's recipe for Quarto, run by the real Quarto."""

import re
import shutil
import subprocess

import pytest
from support import PANDOC, ROOT, fold, run_mlbib

pytestmark = pytest.mark.skipif(not shutil.which("quarto"), reason="quarto is not installed")

BIB = """@incollection{kai2003, author = {Kai, Eva}, title = {Brücken und Stege}, booktitle = {Flüsse},
  editor = {Ulm, Jan}, publisher = {Furt}, date = 2003, langid = {ngerman}}"""
BODY = """# One {#sec-one}

See @tbl-spans. Bridges came first [@kai2003, p. 4].

| Span |
|------|
| 12   |

: Spans {#tbl-spans}

::: {#refs}
:::
"""


@pytest.fixture
def project(tmp_path):
    manual = (ROOT / "docs/from-citeproc.md").read_text(encoding="utf-8")
    recipe = re.search(r"## Quarto.*?```yaml\n(.*?)```", manual, re.DOTALL)[1]
    (tmp_path / "_quarto.yml").write_text(f"{recipe}bibliography: refs.bib\nmlbib-reference-language: entry\n")
    (tmp_path / "refs.bib").write_text(BIB, encoding="utf-8")
    (tmp_path / "index.qmd").write_text(BODY)
    shutil.copy(run_mlbib(tmp_path, "lua").stdout.strip(), tmp_path)
    return tmp_path


def rendered(project, to, output):
    done = subprocess.run(["quarto", "render", "--to", to], cwd=project, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    assert "tbl-spans" not in done.stderr
    return fold(subprocess.check_output([PANDOC, project / output, "-t", "plain"], encoding="utf-8"))


@pytest.mark.parametrize("to", ["html", "docx"])
def test_cross_references_and_citations_both_resolve(project, to):
    text = rendered(project, to, f"index.{to}")
    assert "See Table 1. Bridges came first (Kai 2003, 4)." in text
    assert text.count("herausgegeben von Jan Ulm") == 1


def test_a_book_in_one_file_has_mlbibs_list(project):
    with (project / "_quarto.yml").open("a") as settings:
        settings.write("project: {type: book}\nbook: {title: Rivers, chapters: [index.qmd]}\nformat: docx\n")
    assert rendered(project, "docx", "_book/Rivers.docx").count("herausgegeben von Jan Ulm") == 1
