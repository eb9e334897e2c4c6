"""`mlbib lua`: prints the path of the Lua front end, or installs it."""

from __future__ import annotations

import argparse
import os
import shutil
import sys

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.files import replace_file
from mlbib_core.base.pandoc_data import data_folder
from mlbib_core.cli.common import emit

_FILTER = os.path.join(os.path.dirname(os.path.abspath(__file__)), "mlbib.lua")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--install", action="store_true", help="copy it to where `pandoc -L mlbib.lua` finds it")
    parser.add_argument("--data-dir", metavar="FOLDER", help="pandoc's user data directory, if it is not the usual one")


def run(arguments: argparse.Namespace) -> int:
    emit(f"{_install(arguments.data_dir or data_folder()) if arguments.install else _FILTER}\n")
    return 0


def _install(data: str) -> str:
    target = os.path.join(data, "filters", "mlbib.lua")
    try:
        os.makedirs(os.path.dirname(target), exist_ok=True)
    except OSError as error:
        raise MlbibError("output", f"cannot make the folder: {error.strerror}", Location(data)) from None
    # The copy is far from the program, whose environment may not be active when pandoc runs.
    program = os.path.abspath(shutil.which(sys.argv[0]) or "") if "mlbib" in os.path.basename(sys.argv[0]) else ""
    with open(_FILTER, encoding="utf-8") as file:
        source = file.read().replace('INSTALLED_PROGRAM = ""', f"INSTALLED_PROGRAM = [==[{program}]==]")
    replace_file(target, source.encode("utf-8", "surrogateescape"))
    return target
