"""The filter's own time and memory on saved JSON, in the working tree beside an earlier commit."""

from __future__ import annotations

import argparse
import compileall
import shlex
import sys
import tempfile
from pathlib import Path

from checkout import PROGRAM, unpack
from documents import APA, copy_library, write_document
from timing import compare


def filter_from(site: str) -> list[str]:
    run = shlex.join(["env", f"PYTHONPATH={site}", sys.executable, "-P", "-c", PROGRAM, "html"])
    return ["sh", "-c", f"exec {run} < document.json"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("--runs", type=int, default=7)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        site = unpack(arguments.commit, folder)
        compileall.compile_dir(site, quiet=1)
        keys = copy_library(folder)
        commands = {"now": filter_from(""), "before": filter_from(str(site))}
        print(f"| Document | Style | Now | {arguments.commit} | Share of its time |\n|---|---|---|---|---|")
        for document, cited in (("1,000 citations", keys[:1000]), ("All entries", [])):
            for style, path in (("plain", ""), ("APA", APA)):
                write_document(folder, cited, style=path)
                now, before = compare(commands, folder, arguments.runs).values()
                print(f"| {document} | {style} | {now} | {before} | {now.seconds / before.seconds:.2f} |", flush=True)


if __name__ == "__main__":
    main()
