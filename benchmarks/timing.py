"""Times whole commands, for the benchmarks."""

from __future__ import annotations

import shutil
import statistics
import subprocess
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

_TOO_LONG_TO_REPEAT = 90  # seconds


class Measure(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run_once(command: Sequence[str], folder: Path, statuses: Sequence[int] = (0,)) -> Measure:
    # GNU time is small. Started from here directly, a command would inherit this process's peak as its own.
    timed = ["time", "--quiet", "--format=%M", f"--output={folder / 'peak.log'}", *command]
    started = time.perf_counter()
    with open(folder / "output.log", "wb") as log:
        status = subprocess.run(timed, cwd=folder, stdin=subprocess.DEVNULL, stdout=log, stderr=log).returncode
    seconds = time.perf_counter() - started
    if status not in statuses:
        raise SystemExit(f"{' '.join(command)} failed:\n{(folder / 'output.log').read_text(errors='replace')[-2000:]}")
    return Measure(seconds, int((folder / "peak.log").read_text()) / 1024)


def compare(
    commands: Mapping[str, Sequence[str]], folder: Path, runs: int, statuses: Sequence[int] = (0,)
) -> dict[str, Measure]:
    """Medians. The commands take turns, so that a change in the machine's load falls on all alike."""
    rounds: list[dict[str, Measure]] = []
    for _ in range(runs):
        rounds.append({name: run_once(command, folder, statuses) for name, command in commands.items()})
        if any(measure.seconds > _TOO_LONG_TO_REPEAT for measure in rounds[-1].values()):
            break
    return {
        name: Measure(*(statistics.median(values) for values in zip(*(each[name] for each in rounds), strict=True)))
        for name in commands
    }


def installed_tex_file(name: str) -> Path | None:
    if not shutil.which("kpsewhich"):
        return None
    found = subprocess.run(["kpsewhich", name], capture_output=True, text=True).stdout.strip()
    return Path(found) if found else None


def tex_file(name: str) -> Path:
    if not (found := installed_tex_file(name)):
        raise SystemExit(f"The benchmark needs {name}, from TeX Live.")
    return found
