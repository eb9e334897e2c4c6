"""Times whole commands, for the benchmarks."""

from __future__ import annotations

import os
import statistics
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple


class Measure(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run_once(command: Sequence[str], folder: Path, statuses: Sequence[int] = (0,)) -> Measure:
    started = time.perf_counter()
    with open(folder / "output.log", "wb") as log:
        process = subprocess.Popen(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in statuses:
        raise SystemExit(f"{' '.join(command)} failed:\n{(folder / 'output.log').read_text(errors='replace')[-2000:]}")
    return Measure(time.perf_counter() - started, usage.ru_maxrss / 1024)


def compare(
    commands: Mapping[str, Sequence[str]], folder: Path, runs: int, statuses: Sequence[int] = (0,)
) -> dict[str, Measure]:
    """Medians. The commands take turns, so that a change in the machine's load falls on all alike."""
    rounds = [{name: run_once(command, folder, statuses) for name, command in commands.items()} for _ in range(runs)]
    return {
        name: Measure(*(statistics.median(values) for values in zip(*(each[name] for each in rounds), strict=True)))
        for name in commands
    }


def tex_file(name: str) -> Path:
    found = subprocess.run(["kpsewhich", name], capture_output=True, text=True).stdout.strip()
    if not found:
        raise SystemExit(f"The benchmark needs {name}, from TeX Live.")
    return Path(found)
