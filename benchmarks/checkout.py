"""Unpacks a commit, so that a benchmark can run it beside the working tree."""

from __future__ import annotations

import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = "import sys; from mlbib.pandoc.command import main; sys.exit(main())"  # `mlbib`, for python -c
_PACKAGES = {"mlbib_core": "mlbib_core", "pandoc_filter": "mlbib/pandoc", "sphinx_ext": "mlbib/sphinx"}


def commit_id(revision: str) -> str:
    found = subprocess.run(["git", "rev-parse", "--verify", revision], cwd=ROOT, capture_output=True, text=True)
    if found.returncode:
        raise SystemExit(f"This clone has no commit {revision}.")
    return found.stdout.strip()


def unpack(revision: str, folder: Path) -> Path:
    """A folder for PYTHONPATH that holds the commit's packages, under their installed names."""
    commit = commit_id(revision)
    site = folder / commit
    if not site.exists():
        for source, installed in _PACKAGES.items():
            (site / installed).mkdir(parents=True)
            archive = subprocess.check_output(["git", "archive", f"{commit}:{source}"], cwd=ROOT)
            subprocess.run(["tar", "-x", "-C", site / installed], input=archive, check=True)
    return site
