"""Prints the references that differ between a commit and the working tree, and exits with 1 if any do.

    python benchmarks/changed_references.py 20a8c5a [LIBRARY…] [--style NAME]… [--to FORMAT]…

Each library runs under each style engine and each writer, and through each export. The default libraries are the
demo's and those of TeX Live that are installed.
"""

from __future__ import annotations

import argparse
import difflib
import hashlib
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from checkout import PROGRAM, ROOT, unpack
from timing import installed_tex_file

STYLES = (
    "plain", "babalpha", "author-year", "gb-t-7714", "gost", "csl:apa", "csl:chicago-author-date", "csl:ieee",
    "plainnat.bst", "pybtex:plain", str(ROOT / "demo/style/european.nbst"),
)  # fmt: skip
WRITERS = ("text", "html", "latex", "context", "fo", "docbook")
EXPORTS = ("xml", "bibtex", "csl-json")
TEX_LIBRARIES = ("xampl.bib", "biblatex-examples.bib", "babelbibtest.bib", "dtk-bibliography.bib")


def tex_libraries() -> Iterator[Path]:
    for name in TEX_LIBRARIES:
        if found := installed_tex_file(name):
            yield found
        else:
            print(f"{name} is not installed, so it is skipped")


def commands(library: Path, styles: list[str], formats: list[str]) -> Iterator[list[str]]:
    for to in formats:
        if to in EXPORTS:
            yield ["convert", str(library), "--to", to]
        else:
            yield from (["format", str(library), "--to", to, "--style", style] for style in styles)


def output_of(command: list[str], site: Path | None = None) -> str:
    """What the command prints, messages included, under the packages in `site` or else the installed ones."""
    environment = os.environ | ({"PYTHONPATH": str(site)} if site else {})
    run = [sys.executable, "-P", "-c", PROGRAM, *command]
    result = subprocess.run(run, env=environment, capture_output=True, encoding="utf-8")
    return (result.stdout + result.stderr).replace(str(ROOT), ".")


def earlier_output_of(command: list[str], site: Path) -> str:
    question = repr([word.replace(str(ROOT), ".") for word in command]).encode() + Path(command[1]).read_bytes()
    saved = site / f"{hashlib.sha256(question).hexdigest()}.txt"
    if not saved.exists():
        saved.write_text(output_of(command, site), encoding="utf-8")
    return saved.read_text(encoding="utf-8")


def changed_lines(before: str, after: str) -> list[str]:
    lines = difflib.unified_diff(before.splitlines(), after.splitlines(), n=0, lineterm="")
    return [line for line in lines if not re.match(r"@@ |--- $|\+\+\+ $", line)]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("commit")
    parser.add_argument("libraries", nargs="*", type=Path)
    parser.add_argument("--style", action="append", help="only this style")
    parser.add_argument("--to", action="append", choices=WRITERS + EXPORTS, help="only this writer or export")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the commit's results here for the next run")
    arguments = parser.parse_intermixed_args()
    libraries = arguments.libraries or [ROOT / "demo/library.bib", *tex_libraries()]
    runs = differing = 0
    with tempfile.TemporaryDirectory() as scratch:
        site = unpack(arguments.commit, arguments.keep or Path(scratch))
        for library in libraries:
            for command in commands(
                library.resolve(), arguments.style or [*STYLES], arguments.to or [*WRITERS, *EXPORTS]
            ):
                runs += 1
                if changes := changed_lines(earlier_output_of(command, site), output_of(command)):
                    differing += 1
                    print(f"\nmlbib {' '.join(command)}", *changes, sep="\n", flush=True)
    print(f"{differing} of {runs} runs differ")
    return 1 if differing else 0


if __name__ == "__main__":
    sys.exit(main())
