"""Builds a 20-page project that cites 1,000 entries of tugboat.bib, with mlbib, sphinxcontrib-bibtex and neither."""

from __future__ import annotations

import argparse
import random
import re
import shutil
import sys
import tempfile
from pathlib import Path

from timing import compare, tex_file

from mlbib_core import read_library

PAGES = 20
CITED = 1000
EXTENSIONS = {"mlbib": "mlbib.sphinx", "sphinxcontrib-bibtex": "sphinxcontrib.bibtex", "none": ""}


def write_project(folder: Path, extension: str, keys: list[str]) -> None:
    """With no extension, the keys stand as plain text and there is no list."""
    folder.mkdir()
    role, directive = (":cite:p:", ".. bibliography::\n") if extension else (":emphasis:", "")
    shutil.copy(tex_file("tugboat.bib"), folder)
    (folder / "conf.py").write_text(f"extensions = {extension.split()}\nbibtex_bibfiles = ['tugboat.bib']\n")
    names = [f"page{number:02}" for number in range(PAGES)]
    for number, name in enumerate(names):
        paragraphs = "".join(f"As shown before {role}`{key}`, this holds.\n\n" for key in keys[number::PAGES])
        (folder / f"{name}.rst").write_text(f"{name}\n======\n\n{paragraphs}")
    toctree = "".join(f"   {name}\n" for name in names)
    (folder / "index.rst").write_text(f"Index\n=====\n\n.. toctree::\n\n{toctree}\n{directive}")


def resolved(folder: Path) -> int:
    """How many citations became links to the list."""
    pages = "".join(path.read_text("utf-8") for path in (folder / "html").glob("page*.html"))
    return len(re.findall(r'class="bibtex-citation"[^>]*>\[<a ', pages))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=9)
    runs = parser.parse_args().runs
    keys = random.Random(1).sample(read_library([tex_file("tugboat.bib")]).keys(), CITED)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, extension in EXTENSIONS.items():
            write_project(folder / name, extension, keys)
        sphinx = [sys.executable, "-m", "sphinx", "-q", "-b", "html"]
        clean = compare({name: [*sphinx, "-E", "-a", name, f"{name}/html"] for name in EXTENSIONS}, folder, runs)
        again = compare({name: [*sphinx, name, f"{name}/html"] for name in EXTENSIONS}, folder, runs)
        print("| Extension | Citations resolved | Full build | Build with no change | Environment |")
        print("|---|---|---|---|---|")
        for name in EXTENSIONS:
            size = (folder / name / "html/.doctrees/environment.pickle").stat().st_size / 2**20
            links = f"{resolved(folder / name):,} of {CITED:,}"
            print(f"| {name} | {links} | {clean[name]} | {again[name]} | {size:.1f} MB |")
        share = clean["mlbib"].seconds / clean["sphinxcontrib-bibtex"].seconds
        print(f"\nmlbib's full build takes {share:.0%} of sphinxcontrib-bibtex's time.")
        ratio = again["mlbib"].seconds / again["none"].seconds
        print(f"With no change, it takes {ratio:.2f} times as long as a build with no extension.")


if __name__ == "__main__":
    main()
