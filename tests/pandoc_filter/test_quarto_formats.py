"""Quarto's formats other than a book in HTML, and the recipe that needs no extension."""

import os
import re
import shutil
import subprocess

import pytest
import yaml
from quarto_support import REFS, Project, needs_quarto
from support import PANDOC, ROOT, program, run_mlbib

BODY = """# One

See @tbl-spans. Weirs came first [@wehr, p. 4].

| Span            |
|-----------------|
| 12, after @nets |

: Spans {#tbl-spans}
"""


@needs_quarto
def test_an_article_and_slides_in_every_format(tmp_path):
    program("lualatex")
    formats = {
        "html": "a.html",
        "revealjs": "s.html",
        "docx": "a.docx",
        "epub": "a.epub",
        "pdf": "l.pdf",
        "typst": "t.pdf",
    }
    settings = {to: {"output-file": name, "latex-auto-install": False} for to, name in formats.items()}
    project = Project(tmp_path, {"a.qmd": f"{BODY}\n{REFS}"}, format=settings)
    assert not re.search(r"mlbib: |\b(warning|error): ", project.render("a.qmd"))
    for name in formats.values():
        text = project.text(name)
        assert "See Table 1. Weirs came first [1, p. 4]." in text, name
        assert "after Quill [2]" in text, name
        assert text.count("2. Auflage") == 1, name


@needs_quarto
@pytest.mark.parametrize("to", ["pdf", "typst"])
def test_references_in_the_margin_of_a_pdf(tmp_path, to):
    program("lualatex")
    project = Project(
        tmp_path, {"a.qmd": "Weirs [@wehr] and nets [@nets]."}, citation_location="margin", latex_auto_install=False
    )
    project.render("a.qmd", "--to", to)
    text = project.text("a.pdf")
    assert [text.count(word) for word in ("Wehre", "Nets", "quarto-cite")] == [1, 1, 0]


@needs_quarto
def test_a_book_in_one_file_has_one_list(tmp_path):
    program("lualatex")
    files = {"index.qmd": "# One\n\nFirst [@nets].", "two.qmd": "# Two\n\nThen [@wehr; @nets].", "works.qmd": REFS}
    formats = {"docx": "default", "epub": "default", "pdf": {"latex-auto-install": False}}
    project = Project(tmp_path, files, list(files), format=formats)
    project.render()
    for extension in formats:
        text = project.text(f"_book/Rivers.{extension}")
        assert "Then [2, 1]" in text
        assert text.count("2. Auflage") == 1


@needs_quarto
def test_each_page_of_a_website_has_its_own_list(tmp_path):
    files = {"index.qmd": "First [@nets].", "sub/two.qmd": "Then [@wehr]."}
    project = Project(tmp_path, files, project={"type": "website"})
    project.render()
    assert project.listed("_site/sub/two.html") == ["[1] Uwe Damm. Alte Wehre. Furt, 2. Auflage, 1999."]


@needs_quarto
def test_the_recipe_without_the_extension_works_and_warns_in_a_book_in_html(tmp_path):
    manual = (ROOT / "docs/quarto.md").read_text(encoding="utf-8")
    recipe = yaml.safe_load(re.search(r"## Without the extension.*?```yaml\n(.*?)```", manual, re.DOTALL)[1])
    project = Project(tmp_path, {"index.qmd": BODY}, ["index.qmd"], **recipe, mlbib_style="csl:apa")
    shutil.rmtree(tmp_path / "_extensions")
    shutil.copy(run_mlbib(tmp_path, "lua").stdout.strip(), tmp_path)
    assert "quarto-book" not in project.render("--to", "docx")
    assert "See Table 1.1. Weirs came first (Damm, 1999, p. 4)." in project.text("_book/Rivers.docx")
    assert "run 'mlbib quarto'" in project.render("--to", "html")


def test_a_missing_program_is_one_line(tmp_path):
    run_mlbib(tmp_path, "quarto", "project")
    command = [PANDOC, "-L", tmp_path / "project/_extensions/mlbib/mlbib.lua"]
    done = subprocess.run(command, input="@a", env=os.environ | {"PATH": ""}, capture_output=True, encoding="utf-8")
    assert done.returncode
    assert re.fullmatch(r"mlbib.lua: error: the program mlbib is not on PATH; .*pip install.*\n", done.stderr)
