"""Whole pandoc commands: the filter beside `--citeproc` under the same style, and beside the floor for any filter."""

from __future__ import annotations

import argparse
import re
import subprocess
import tempfile
from pathlib import Path

from documents import APA, IEEE, PANDOC, copy_library, write_document
from timing import compare, run_once

_REPLAYING_FILTER = "#!/bin/sh\ncat > /dev/null\nexec cat filtered.json\n"
_FILTER_ALONE = ["sh", "-c", "exec mlbib html < document.json > filtered.json"]
_SMALL_LIBRARY = """
@book{a, author={Ada Weir}, title={Locks}, publisher={Quay}, year=2001}
@article{b, author={Uwe Zander}, title={Wehre}, journal={Kai}, year=2002, langid={ngerman}}
"""


def pandoc(*arguments: str) -> list[str]:
    return [PANDOC, "document.md", "-o", "document.html", *arguments]


def side_by_side(folder: Path, keys: list[str], runs: int) -> None:
    (folder / "replay").write_text(_REPLAYING_FILTER)
    (folder / "replay").chmod(0o755)
    (folder / "small.bib").write_text(_SMALL_LIBRARY)
    (folder / "chicago.csl").write_bytes(subprocess.check_output([PANDOC, "--print-default-data-file", "default.csl"]))
    cases = {
        "One page, a library of two entries, APA": (["a", "b"], "small.bib", APA),
        "One page, a library of two entries, Chicago": (["a", "b"], "small.bib", "chicago.csl"),
        "50 citations, APA": (keys[:50], "library.bib", APA),
        "1,000 citations, APA": (keys[:1000], "library.bib", APA),
        "50 citations, Chicago": (keys[:50], "library.bib", "chicago.csl"),
        "1,000 citations, Chicago": (keys[:1000], "library.bib", "chicago.csl"),
        "1,000 citations, IEEE": (keys[:1000], "library.bib", IEEE),
        "All entries, APA": ([], "library.bib", APA),
    }
    commands = {
        "mlbib": pandoc("--filter", "mlbib"),
        "citeproc": pandoc("--citeproc"),
        "floor": pandoc("-F", "./replay"),
    }
    print("| Document | mlbib | citeproc | Speed-up | Replaying filter |\n|---|---|---|---|---|")
    for name, case in cases.items():
        write_document(folder, *case)
        run_once(_FILTER_ALONE, folder)
        # A short run is disturbed more easily, and costs little to repeat.
        repeats = 1 if not case[0] else runs if len(case[0]) > 50 else 3 * runs
        ours, theirs, floor = compare(commands, folder, repeats).values()
        print(f"| {name} | {ours} | {theirs} | {theirs.seconds / ours.seconds:.2f}× | {floor} |", flush=True)


def growth(folder: Path, keys: list[str]) -> None:
    text = (folder / "library.bib").read_text()
    head = re.compile(r"^(@(?!String|Preamble)\w+\{[^,\s]+),", re.MULTILINE)
    (folder / "tenfold.bib").write_text(text + "".join(head.sub(rf"\1-{copy},", text) for copy in range(1, 10)))
    more = [key + f"-{copy}" * bool(copy) for copy in range(10) for key in keys[:1000]]
    print("\n| The filter alone | Once | Tenfold | Time grows | Memory grows |\n|---|---|---|---|---|")
    for name, everything in (("1,000 citations", False), ("All entries", True)):
        measures = []
        for library, cited in (("library.bib", keys[:1000]), ("tenfold.bib", more)):
            write_document(folder, [] if everything else cited, library)
            measures.append(run_once(_FILTER_ALONE, folder))
        once, tenfold = measures
        ratios = f"{tenfold.seconds / once.seconds:.1f}× | {tenfold.megabytes / once.megabytes:.1f}×"
        print(f"| {name} | {once} | {tenfold} | {ratios} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        keys = copy_library(folder)
        side_by_side(folder, keys, runs)
        growth(folder, keys)


if __name__ == "__main__":
    main()
