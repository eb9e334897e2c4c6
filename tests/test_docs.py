"""The manual says what the code does."""

import ast
import doctest
import re
import subprocess
import sys

import pytest
from support import ROOT, run_mlbib

import mlbib_core
from mlbib_core.base.option_values import FORM_PRESETS
from mlbib_core.base.options import DECLARED
from mlbib_core.base.presets import PRESETS
from mlbib_core.styles import BUILTIN


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def first_column(text):
    return {name for cell in re.findall(r"^\| (`.*?) \|", text, re.M) for name in re.findall("`(.*?)`", cell)}


def sources(*folders):
    return [path for folder in folders for path in (ROOT / folder).rglob("*.py")]


def test_it_builds_without_warnings(tmp_path):
    subprocess.run([sys.executable, "-m", "sphinx", "-q", "-W", ROOT / "docs", tmp_path], check=True)
    assert (tmp_path / "index.html").exists()


def test_every_diagnostic_code_is_listed_and_no_other():
    used = set()
    strings = set()
    for path in sources("mlbib_core", "pandoc_filter", "sphinx_ext", "markdown_ext"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Constant):
                strings.add(node.value)
            if (
                isinstance(node, ast.Call)
                and node.args[1:]
                and re.search("warn|flaw|Error|Diagnostic", ast.unparse(node.func))
            ):
                used.update(re.findall("^'([a-z-]+)'$", ast.unparse(node.args[0])))
    assert used <= first_column(page("docs/diagnostics.md")) <= strings


def test_every_option_is_listed():
    assert first_column(page("docs/options.md")) == {option.name for option in DECLARED}


def test_the_api_page_names_all_that_is_public_and_its_examples_run(monkeypatch, tmp_path):
    assert {name.partition("(")[0] for name in first_column(page("docs/api.md"))} == set(mlbib_core.__all__)
    (tmp_path / "refs.bib").write_text(re.search("```bibtex(.*?)```", page("docs/api.md"), re.S)[1], "utf-8")
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(ROOT / "docs/api.md"), module_relative=False, encoding="utf-8")
    assert attempted
    assert not failed


def test_the_gallery_shows_every_built_in_style_and_preset_of_forms():
    shown = set(re.findall(r"^### `(.*)`", page("docs/gallery.md"), re.M))
    assert shown | {"gb-t-7714"} == {*BUILTIN, *FORM_PRESETS}


@pytest.mark.parametrize("name", [name for name in PRESETS if name])
def test_a_presets_table_has_a_row_for_all_that_it_changes(name):
    """A row names its defaults and behaviours in a comment."""
    pages = (path.read_text(encoding="utf-8") for path in ROOT.glob("docs/*.md"))
    tables = [text.partition("## What the preset changes")[2].partition("\n## ")[0] for text in pages]
    named = [set(" ".join(re.findall("<!--(.*?)-->", table)).split()) for table in tables]
    preset = PRESETS[name]
    assert {*preset.defaults, *(behaviour for behaviour, is_on in preset._asdict().items() if is_on is True)} in named


def anchors(text):
    """As GitHub and MyST make them from headings."""
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall("^#+ (.*)", text, re.M)}


def prose(path):
    return re.sub(r"^(```+).*?^\1$|`[^`\n]*`", "", path.read_text(encoding="utf-8"), flags=re.M | re.S)


def test_every_link_leads_to_a_file_and_its_heading():
    broken = []
    for path in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose(path)):
            target = path.parent / name if name else path
            if not target.exists() or (anchor and anchor not in anchors(page(target))):
                broken.append((path.name, name, anchor))
    assert broken == []


def test_the_index_leads_to_every_page():
    linked = set(re.findall(r"\]\(([\w-]+\.md)", page("docs/index.md")))
    assert linked == {path.name for path in ROOT.glob("docs/*.md")} - {"index.md"}


def test_the_readme_counts_the_languages():
    listed = run_mlbib(ROOT, "languages").stdout
    assert f"**{len(re.findall(r'^[a-z]+ +[A-Z]', listed, re.M))} languages**" in page("README.md")


def test_the_demo_draws_the_readmes_example(tmp_path):
    for name in ("paper.md", "refs.bib"):
        assert page(f"demo/start/{name}") in page("README.md")
    subprocess.run([sys.executable, ROOT / "demo/start/picture.py", tmp_path / "start.png"], check=True)
    # A PNG begins with its size, and the page is as high as its text.
    assert (tmp_path / "start.png").read_bytes()[:24] == (ROOT / "docs/start.png").read_bytes()[:24]
