"""Asks the TeX installation where its files are."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator


def folders_in(variable: str) -> Iterator[str]:
    """The folders of a search path such as BIBINPUTS, in which a final `//` adds all subfolders."""
    for element in filter(None, re.split(f"[;{os.pathsep}]", os.environ.get(variable, ""))):
        folder = os.path.expanduser(element.removeprefix("!!"))
        if folder.endswith("//") and folder.strip("/"):
            for parent, children, _ in os.walk(folder.rstrip("/")):
                children[:] = sorted(child for child in children if not child.startswith("."))
                yield parent
        else:
            yield folder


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
