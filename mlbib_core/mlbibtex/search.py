"""Finds sources and styles where BibTeX would."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from itertools import chain

from mlbib_core.base.diagnostics import Location, MlbibError, did_you_mean
from mlbib_core.base.files import read_bytes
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
    # It is only suggested: a journal's missing .bst file must not give way to a CSL style in silence.
    hint = f"; for the CSL style, write 'csl:{name}'" if _is_csl_style(name) else did_you_mean(name, [*BUILTIN, *stems])
    raise MlbibError("unknown-style", f"cannot find the style '{name}' here or in BSTINPUTS{hint}", where)


def _is_csl_style(name: str) -> bool:
    from mlbib_core.styles.csl.loading.finding import read_style

    try:
        read_style(name, ())
    except MlbibError:
        return False
    return True


def find_tex_file(name: str, folders: Sequence[str]) -> str | None:
    """The path of a file that LaTeX would load, or of a `.bst` style."""
    return _find([name], "bst" if name.endswith(".bst") else "tex", folders)


def first_file(paths: Iterable[str]) -> str | None:
    """The first path that is a file; failing that, as in kpathsea, the first that is one in another letter case."""
    paths = list(paths)
    return next(filter(os.path.isfile, chain(paths, chain.from_iterable(map(_in_any_case, paths)))), None)


def _in_any_case(path: str) -> list[str]:
    folder, name = os.path.split(path)
    return [os.path.join(folder, each) for each in _listed([folder], ("",)) if each.casefold() == name.casefold()]


def edited_copy(name: str, folders: Sequence[str]) -> str | None:
    """The user's own file of a standard style's name, unless it says the same as the installed one."""
    if not (own := _find_nearby([name], "bst", folders)):
        return None
    installed = _installed_style(name)
    return None if installed and _program(own) == _program(installed) else own


def _installed_style(name: str) -> str:
    import subprocess

    try:
        found = subprocess.run(["kpsewhich", "-path=$TEXMFDIST/bibtex/bst//", name], capture_output=True, check=False)
    except OSError:
        return ""
    return os.fsdecode(found.stdout).strip()


def _program(path: str) -> list[bytes]:
    return re.sub(rb"(?m)^\s*%.*", b"", read_bytes(path)).split()


def _find(names: Sequence[str], kind: str, own_folders: Sequence[str]) -> str | None:
    """The first of the files. kpsewhich comes last, since it is slow to start and may be absent."""
    return _find_nearby(names, kind, own_folders) or next(iter((find_tex_files(names, kind) or {}).values()), None)


def _find_nearby(names: Sequence[str], kind: str, own_folders: Sequence[str]) -> str | None:
    variable = f"{kind.upper()}INPUTS"
    # An empty element stands for TeX's own path, which begins with the current folder.
    own_first = re.match(f"[;{os.pathsep}]", os.environ.get(variable) or ";")
    folders = [*own_folders, *folders_in(variable)] if own_first else [*folders_in(variable), *own_folders]
    found = (first_file(os.path.join(folder, os.path.expanduser(name)) for folder in folders) for name in names)
    return next((path.removeprefix("./") for path in found if path), None)


def _listed(folders: Sequence[str], extensions: tuple[str, ...]) -> list[str]:
    readable = (
        folder or "." for folder in folders if os.path.isdir(folder or ".") and os.access(folder or ".", os.R_OK)
    )
    return [name for folder in readable for name in sorted(os.listdir(folder)) if name.endswith(extensions)]
