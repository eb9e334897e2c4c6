"""Finds sources and styles where BibTeX would."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence

from mlbib_core.base.diagnostics import Location, MlbibError, did_you_mean
from mlbib_core.styles import BUILTIN
from mlbib_core.tex.kpathsea import find_tex_files, folders_in

_STYLE_EXTENSIONS = (".nbst", ".csl", ".bst")


def find_source(name: str, folders: Sequence[str], where: Location) -> str:
    """The path of a source in any format that mlbib reads. `folders` are the job's own."""
    names = [name] if name.endswith(".bib") else [name + ".bib", *([name] if os.path.splitext(name)[1] else [])]
    if path := _find(names, "bib", folders):
        return path
    hint = did_you_mean(names[0], _listed(folders, (".bib",)))
    raise MlbibError("missing-file", f"cannot find the source '{names[0]}' here or in BIBINPUTS{hint}", where)


def find_style(name: str, folders: Sequence[str], where: Location) -> str:
    """The value of the option `style` for a `\\bibliographystyle`."""
    if name in BUILTIN or name.startswith(("csl:", "pybtex:")):
        return name
    names = [name] if name.endswith(_STYLE_EXTENSIONS) else [name + extension for extension in _STYLE_EXTENSIONS]
    if path := _find(names, "bst", folders):
        return path
    from mlbib_core.styles.pybtex import load_plugin

    if load_plugin(name):
        return name
    stems = (os.path.splitext(each)[0] for each in _listed(folders, _STYLE_EXTENSIONS))
    hint = did_you_mean(name, [*BUILTIN, *stems])
    raise MlbibError("unknown-style", f"cannot find the style '{name}' here or in BSTINPUTS{hint}", where)


def _find(names: Sequence[str], kind: str, own_folders: Sequence[str]) -> str | None:
    """The first of the files. kpsewhich comes last, since it is slow to start and may be absent."""
    variable = f"{kind.upper()}INPUTS"
    # An empty element stands for TeX's own path, which begins with the current folder.
    own_first = re.match(f"[;{os.pathsep}]", os.environ.get(variable) or ";")
    folders = [*own_folders, *folders_in(variable)] if own_first else [*folders_in(variable), *own_folders]
    for name in names:
        paths = (os.path.join(folder, os.path.expanduser(name)) for folder in folders)
        if path := next(filter(os.path.isfile, paths), None):
            return path.removeprefix("./")
    found = find_tex_files(names, kind) or {}
    return next(filter(None, (found.get(os.path.basename(name)) for name in names)), None)


def _listed(folders: Sequence[str], extensions: tuple[str, ...]) -> list[str]:
    readable = (folder or "." for folder in folders if os.access(folder or ".", os.R_OK))
    return [name for folder in readable for name in os.listdir(folder) if name.endswith(extensions)]
