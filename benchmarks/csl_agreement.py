"""How many references equal those of `pandoc --citeproc`, in plain text, over a sample of CSL styles.

The data is biblatex's example library, converted to CSL JSON by pandoc. References are paired by key.
"""

from __future__ import annotations

import argparse
import json
import random
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import pypandoc
from timing import tex_file

PANDOC = str(Path(pypandoc.__file__).parent / "files" / "pandoc")
DOCUMENT = "---\nnocite: '@*'\nmlbib-preset: citeproc\n---\n"
KEY_LINE = re.compile(r"^KEY=(\S+)$", re.MULTILINE)


def pandoc(*arguments: object, text: str = "") -> str:
    command = [PANDOC, *map(str, arguments)]
    return subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=True).stdout


def references(style: Path, data: Path, *processor: str) -> dict[str, str]:
    """Each reference as pandoc's plain writer spells it, in the order of the list."""
    document = json.loads(pandoc("--csl", style, "--bibliography", data, *processor, "-t", "json", text=DOCUMENT))
    blocks: list[Any] = []
    for block in document["blocks"]:
        for entry in block["c"][1] if block["t"] == "Div" else ():
            key = entry["c"][0][0].removeprefix("ref-")
            blocks += ({"t": "Para", "c": [{"t": "Str", "c": f"KEY={key}"}]}, entry)
    plain = pandoc("-f", "json", "-t", "plain", "--wrap=none", text=json.dumps(document | {"blocks": blocks}))
    pieces = KEY_LINE.split(plain)
    return {key: " ".join(text.split()) for key, text in zip(pieces[1::2], pieces[2::2], strict=True)}


def sample(folder: Path, count: int, seed: int) -> list[Path]:
    styles = sorted(folder.glob("*.csl"))
    random.Random(seed).shuffle(styles)
    with_lists = (style for style in styles if b"<bibliography" in style.read_bytes())
    return [style for style, _ in zip(with_lists, range(count), strict=False)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="styles to use instead of a random sample")
    parser.add_argument("--styles", type=Path, default=Path("/usr/share/citation-style-language/styles"))
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("-v", "--verbose", action="store_true", help="show the references that differ")
    arguments = parser.parse_args()
    named = [arguments.styles / f"{name}.csl" for name in arguments.names]
    equal = total = 0
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder, "examples.json")
        pandoc(tex_file("biblatex-examples.bib"), "-f", "biblatex", "-t", "csljson", "-o", data)
        for style in named or sample(arguments.styles, arguments.count, arguments.seed):
            theirs, ours = references(style, data, "--citeproc"), references(style, data, "--filter", "mlbib")
            differing = [key for key in theirs if theirs[key] != ours.get(key, "")]
            equal, total = equal + len(theirs) - len(differing), total + len(theirs)
            print(f"{len(theirs) - len(differing):3} of {len(theirs):3}  {style.stem}", flush=True)
            for key in differing if arguments.verbose else ():
                print(f"    {key}\n      citeproc: {theirs[key]}\n      mlbib:    {ours.get(key, '')}")
    print(f"{equal} of {total} references are equal: {equal / total:.1%}")


if __name__ == "__main__":
    main()
