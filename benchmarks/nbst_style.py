"""Times the demo's nbst style against the built-in `plain` on all of tugboat.bib. The target is at most 3 times."""

from __future__ import annotations

import argparse
import tempfile
from pathlib import Path

from timing import compare, tex_file

STYLE = Path(__file__).resolve().parent.parent / "demo" / "style" / "european.nbst"
TARGET = 3


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    runs = parser.parse_args().runs
    command = ["mlbib", "format", str(tex_file("tugboat.bib")), "--style"]
    with tempfile.TemporaryDirectory() as folder:
        measures = compare({"plain": [*command, "plain"], STYLE.name: [*command, str(STYLE)]}, Path(folder), runs)
    for name, measure in measures.items():
        print(f"{name:15} {measure}")
    ratio = measures[STYLE.name].seconds / measures["plain"].seconds
    print(f"{ratio:.2f} times the built-in style's time; the target is at most {TARGET}")
    return int(ratio > TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
