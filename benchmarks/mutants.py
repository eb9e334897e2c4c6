"""The share of small faults, put into the core by mutmut, that the project's own tests notice."""

from __future__ import annotations

import argparse
import json
import os
import random
import shutil
import subprocess
import tempfile
from pathlib import Path

from checkout import ROOT

ROOMS = ("model", "wording", "styles/csl")
_READ_BY_TESTS = ("benchmarks", "demo", "docs")
_SURVIVED, _NOT_REACHED = 0, 33  # mutmut's exit codes; a crash or a hang counts as noticed
# A mutant lives in the tests' own process, so tests that start TeX, pandoc or Sphinx could not see it.
# Its wrappers deepen the stack, which the tests of a style's depth cannot bear.
# Each run needs a process that has collected no tests yet: pytest would escape some ids twice, and miss those tests.
_SETTINGS = f"""
[tool.mutmut]
source_paths = ["mlbib_core"]
only_mutate = {json.dumps([f"mlbib_core/{room}/*" for room in ROOMS])}
also_copy = {json.dumps(_READ_BY_TESTS)}
pytest_add_cli_args_test_selection = ["tests/core", "--ignore=tests/core/mlbibtex", "--ignore=tests/core/cli"]
pytest_add_cli_args = ["-k", "not (test_a_fault_names_its_file and limit)"]
process_isolation = "forkserver"
forkserver_warmup = "none"
timeout_multiplier = 3.0
"""


def copy_project(folder: Path) -> None:
    ignored = shutil.ignore_patterns("__pycache__", "build", "_build")
    for name in ("mlbib_core", "tests", *_READ_BY_TESTS):
        shutil.copytree(ROOT / name, folder / name, ignore=ignored, dirs_exist_ok=True)
    settings = (ROOT / "pyproject.toml").read_text(encoding="utf-8") + _SETTINGS
    (folder / "pyproject.toml").write_text(settings, encoding="utf-8")


def run_mutmut(folder: Path, names: list[str]) -> None:
    """Try these mutants, with no outside data for the tests."""
    environment = {name: value for name, value in os.environ.items() if name not in ("MLBIB_TEST_DATA", "CI")}
    with (folder / "mutmut.log").open("w") as log:
        subprocess.run(["mutmut", "run", *names], cwd=folder, env=environment, stdout=log, stderr=log)


def outcomes(folder: Path, room: str) -> dict[str, int | None]:
    """The tests' exit code for each mutant of a room, or None if it was not tried."""
    files = (folder / "mutants/mlbib_core" / room).glob("*.meta")
    return {name: code for file in files for name, code in json.loads(file.read_text())["exit_code_by_key"].items()}


def measure(folder: Path, rooms: list[str], size: int, seed: int) -> None:
    copy_project(folder)
    run_mutmut(folder, ["none"])  # makes the mutants, and learns which tests reach each function
    samples = {room: random.Random(seed).sample(sorted(outcomes(folder, room)), size) for room in rooms}
    run_mutmut(folder, [name for sample in samples.values() for name in sample])
    print("| Folder | Mutants | Tried | Noticed |\n|---|--:|--:|--:|")
    alive: list[str] = []
    for room, sample in samples.items():
        codes = outcomes(folder, room)
        if any(codes[name] is None for name in sample):
            raise SystemExit((folder / "mutmut.log").read_text()[-3000:])
        missed = [name for name in sample if codes[name] in (_SURVIVED, _NOT_REACHED)]
        print(f"| `{room}/` | {len(codes):,} | {size} | {1 - len(missed) / size:.1%} |")
        alive += missed
    (folder / "alive.txt").write_text("\n".join(sorted(alive)) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=ROOMS, help="try only this folder")
    parser.add_argument("--size", type=int, default=200, help="mutants to try in each folder")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--keep", type=Path, help="work in this folder, where `mutmut show` then explains alive.txt")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        rooms = [arguments.only] if arguments.only else list(ROOMS)
        measure(arguments.keep or Path(name), rooms, arguments.size, arguments.seed)


if __name__ == "__main__":
    main()
