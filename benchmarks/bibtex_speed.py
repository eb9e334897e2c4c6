"""`mlbibtex` beside bibtex, pybtex and biber: from the files of a LaTeX run to the .bbl, on tugboat.bib."""

from __future__ import annotations

import argparse
import random
import subprocess
import tempfile
from pathlib import Path

from timing import compare, tex_file

from mlbib_core import read_library

COMMANDS = {
    "mlbibtex": ["mlbibtex", "classic"],
    "mlbibtex with plain.bst": ["mlbibtex", "forced"],
    "bibtex": ["bibtex", "classic"],
    "pybtex": ["pybtex", "classic"],
    "biber": ["biber", "--quiet", "modern"],
}
# tugboat.bib has duplicate fields, which some of the programs count as errors while still writing a .bbl.
STATUSES = (0, 1, 2)


def prepare(folder: Path, keys: list[str]) -> None:
    cites = "\n".join(rf"\nocite{{{key}}}" for key in keys)
    documents = {
        "classic": ("", r"\bibliographystyle{plain}\bibliography{library}"),
        "forced": ("", r"\bibliographystyle{plain.bst}\bibliography{library}"),
        "modern": (r"\usepackage{biblatex}\addbibresource{library.bib}", ""),
    }
    for name, (preamble, ending) in documents.items():
        (folder / f"{name}.bbl").unlink(missing_ok=True)
        source = rf"\documentclass{{article}}{preamble}\begin{{document}}Text {cites}{ending}\end{{document}}"
        (folder / f"{name}.tex").write_text(source)
        subprocess.run(["latex", "-interaction=batchmode", name], cwd=folder, check=True, capture_output=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "library.bib").write_bytes(tex_file("tugboat.bib").read_bytes())
        (folder / "plain.bst").write_bytes(tex_file("plain.bst").read_bytes())
        keys = read_library([folder / "library.bib"]).keys()
        print(f"| Cited | {' | '.join(COMMANDS)} |\n|---|{'---|' * len(COMMANDS)}")
        for title, cited in (("50 entries", random.Random(0).sample(keys, 50)), ("All entries", ["*"])):
            prepare(folder, cited)
            measures = compare(COMMANDS, folder, runs, STATUSES)
            print(f"| {title} | {' | '.join(map(str, measures.values()))} |", flush=True)


if __name__ == "__main__":
    main()
