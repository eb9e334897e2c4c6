"""`mlbib quarto`: installs the extension in a project."""

from __future__ import annotations

import argparse
from pathlib import Path

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.files import replace_file
from mlbib_core.base.version import VERSION
from mlbib_core.cli.common import emit

_HERE = Path(__file__).parent
_FILES = (_HERE / "_extension.yml", _HERE / "finish-book.lua", _HERE.parent / "mlbib.lua")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", default=".", metavar="DIR", help="the project, if it is not this folder")


def run(arguments: argparse.Namespace) -> int:
    target = Path(arguments.folder, "_extensions", "mlbib")
    try:
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise MlbibError("output", f"cannot make the folder: {error.strerror}", Location(str(target))) from None
    for source in _FILES:
        content = source.read_bytes().replace(b"version: VERSION", f"version: {VERSION}".encode())
        replace_file(str(target / source.name), content)
    emit(f"# The extension is in {target}. Put these lines into _quarto.yml, or into the front matter of a document:\n")
    emit("citeproc: false\nfilters: [mlbib]\n")
    return 0
