"""Helpers for all tests: the real programs and files, and short ways to run mlbib."""

import functools
import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pypandoc
import pytest

ROOT = Path(__file__).resolve().parent.parent
PANDOC = str(Path(pypandoc.__file__).parent / "files" / "pandoc")


def absent(reason):
    """Skip for want of something, except in CI, which installs everything."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def program(name):
    return shutil.which(name) or absent(f"{name} is not installed")


def system_pandoc():
    """The distribution's pandoc, which stands for the oldest supported one."""
    return shutil.which("pandoc", path=os.defpath) or absent("the system has no pandoc of its own")


def newest_pandoc():
    """conda-forge's pandoc, which `.ci/run` installs only where it finds micromamba."""
    return shutil.which("newest-pandoc") or pytest.skip("newest-pandoc is not installed")


@functools.cache
def tex_file(name):
    found = subprocess.run([program("kpsewhich"), name], capture_output=True, text=True).stdout.strip()
    return Path(found) if found else absent(f"the TeX installation lacks {name}")


def shared(name):
    """A file or folder of the outside test data, which CONTRIBUTING.md describes."""
    folder = os.environ.get("MLBIB_TEST_DATA") or absent("MLBIB_TEST_DATA is not set")
    path = Path(folder, name)
    return path if path.exists() else absent(f"MLBIB_TEST_DATA has no {name}")


def fold(text):
    """All white space, no-break spaces too, as single spaces."""
    return " ".join(text.split())


def library_of(bib, name="refs.bib"):
    from mlbib_core import read_library

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_bytes(bib if isinstance(bib, bytes) else bib.encode())
        previous = os.getcwd()
        os.chdir(folder)
        try:
            return read_library([name])
        finally:
            os.chdir(previous)


def formatted(bib, to="text", cite=("*",), **options):
    """The `output` and `diagnostics` of a library given as text. Options are those of `Options`."""
    from mlbib_core import Options, format_bibliography

    return format_bibliography(library_of(bib), Options(**options), cite=cite, to=to)


def run_pandoc(folder, body="", *arguments, bib=None, meta=None, to="plain", pandoc=PANDOC):
    """Run the filter on Markdown in a folder. `bib` becomes refs.bib; with no body, everything is listed."""
    metadata = {} if body else {"nocite": "@*"}
    if bib is not None:
        Path(folder, "refs.bib").write_text(bib, encoding="utf-8")
        metadata["bibliography"] = "refs.bib"
    document = f"---\n{json.dumps(metadata | (meta or {}), ensure_ascii=False)}\n---\n\n{body}\n"
    command = [pandoc, "-f", "markdown", "-t", to, "--wrap=none", "--filter", "mlbib", *map(str, arguments)]
    return subprocess.run(command, input=document, cwd=folder, capture_output=True, encoding="utf-8", timeout=600)


def run_mlbib(folder, *arguments, input=""):
    command = ["mlbib", *map(str, arguments)]
    return subprocess.run(command, input=input, cwd=folder, capture_output=True, encoding="utf-8", timeout=600)
