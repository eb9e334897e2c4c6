"""A Quarto book of 30 chapters in HTML, rendered from scratch with the extension and with Quarto's citeproc."""

from __future__ import annotations

import argparse
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from documents import APA, copy_library
from timing import compare

_PARAGRAPH = "The mill race runs *below* the old weir, where the water meadows meet the towpath and the lock. " * 5


def write_book(folder: Path, settings: dict[str, object]) -> None:
    """Each chapter cites ten works of its own, from a library of just those, and two of the first chapter's."""
    folder.mkdir()
    keys = copy_library(folder)[:300]
    cited = [word for key in keys for word in ("--cite", key)]
    subprocess.run(
        ["mlbib", "convert", "library.bib", "--to", "biblatex", "-o", "refs.bib", *cited], cwd=folder, check=True
    )
    names = ["index.qmd", *(f"chapter{number}.qmd" for number in range(2, 31))]
    for index, name in enumerate(names):
        own = [*keys[index * 10 : index * 10 + 10], *keys[:2]]
        (folder / name).write_text(
            f"# Chapter\n\n{''.join(f'{_PARAGRAPH}See [@{{{key}}}].{chr(10) * 2}' for key in own)}"
        )
    (folder / "references.qmd").write_text("# References\n\n::: {#refs}\n:::\n")
    book = {"project": {"type": "book"}, "book": {"title": "Rivers", "chapters": [*names, "references.qmd"]}}
    (folder / "_quarto.yml").write_text(json.dumps(book | {"bibliography": "refs.bib", "csl": APA} | settings))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    runs = parser.parse_args().runs
    if not shutil.which("quarto"):
        print("Quarto is not installed, so this is skipped.")
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_book(folder / "citeproc", {})
        write_book(folder / "mlbib", {"citeproc": False, "filters": ["mlbib"]})
        subprocess.run(["mlbib", "quarto", folder / "mlbib"], check=True, capture_output=True)
        script = "cd {} && rm -rf .quarto _book && quarto render --to html"
        ours, theirs = compare(
            {each: ["sh", "-c", script.format(each)] for each in ("mlbib", "citeproc")}, folder, runs
        ).values()
        print("| mlbib | citeproc | Ratio |\n|---|---|---|")
        print(f"| {ours.seconds:.1f} s | {theirs.seconds:.1f} s | {ours.seconds / theirs.seconds:.2f} |")


if __name__ == "__main__":
    main()
