"""The wheel, built from a clean copy and run far from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from support import ROOT

FOLDERS = {
    "mlbib_core": "mlbib_core",
    "pandoc_filter": "mlbib/pandoc",
    "sphinx_ext": "mlbib/sphinx",
    "markdown_ext": "mlbib/markdown",
}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    source = tmp_path_factory.mktemp("source")
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation"], cwd=source, check=True)
    return zipfile.ZipFile(next(source.glob("dist/*.whl")))


def test_it_holds_every_file_and_no_generic_name(wheel):
    expected = {
        f"{installed}/{path.relative_to(ROOT / folder).as_posix()}"
        for folder, installed in FOLDERS.items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected


def test_it_runs_outside_the_checkout(wheel, tmp_path):
    wheel.extractall(tmp_path / "site")
    (tmp_path / "refs.bib").write_text("@misc{a, title={Jazy}, date={2003-09-01}, language=polish}")
    program = (
        "import sys, mlbib_core, mlbib.pandoc.command as command; print(mlbib_core.__file__, command.__file__); "
        "sys.argv[1:] = ['format', 'refs.bib']; command.main()"
    )
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    output = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, env=environment, encoding="utf-8")
    assert output.count(str(tmp_path / "site")) == 2
    assert "września" in output


def test_a_plain_run_imports_no_heavy_package(tmp_path):
    (tmp_path / "refs.bib").write_text("@book{a, author={Ada Weir}, title={Locks}, year=2001, month=may}")
    program = (
        "import sys, mlbib.pandoc.command, mlbib.pandoc.filter, mlbib_core as m; "
        "m.format_bibliography(m.read_library(['refs.bib'])); "
        "print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True).split()
    assert not {"babel", "lxml", "panflute", "pybtex", "sphinx", "yaml", "icu", "pylatexenc"} & set(loaded)
