"""Asks the TeX installation where its files are."""

from __future__ import annotations

import os
from collections.abc import Iterable


def find_tex_files(names: Iterable[str], kind: str = "") -> dict[str, str] | None:
    """The paths of those files that kpsewhich finds, by base name; None if there is no TeX installation.

    `kind` is a format such as `bib`, for names whose extension does not tell it.
    """
    import subprocess

    command = ["kpsewhich", *([f"-format={kind}"] if kind else []), "--", *names]
    try:
        found = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False).stdout
    except (OSError, ValueError):
        return None
    return {os.path.basename(path): path for path in os.fsdecode(found).splitlines() if path}
