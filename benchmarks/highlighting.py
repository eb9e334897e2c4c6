"""`mlbib format` on 3,000 entries of tugboat.bib, with and without 100 names in the option `highlight`."""

from __future__ import annotations

import argparse
import re
import tempfile
from pathlib import Path

from documents import copy_library
from timing import compare


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        keys = copy_library(folder)[:3000]
        authors = re.findall(r'author *= *"(\w+ \w+)"', (folder / "library.bib").read_text())
        usual = ["mlbib", "format", "library.bib", *(f"--cite={key}" for key in keys)]
        names = ";".join(list(dict.fromkeys(authors))[:100])
        without, with_names = compare({"without": usual, "with": [*usual, "--highlight", names]}, folder, runs).values()
        print("| Without | With 100 names | Ratio |\n|---|---|---|")
        print(f"| {without} | {with_names} | {with_names.seconds / without.seconds:.2f} |")


if __name__ == "__main__":
    main()
