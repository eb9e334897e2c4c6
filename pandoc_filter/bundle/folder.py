"""The bundle's folder, in which mlbib replaces only the files that it wrote, and only as it wrote them."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.files import replace_file

_RECORD = ".mlbib-bundle"  # the name and digest of each file


def write_folder(folder: Path, files: Mapping[str, bytes]) -> None:
    """Write all the files or none, and remove those of an earlier bundle that this one lacks."""
    try:
        _write(folder, files)
    except OSError as error:
        raise MlbibError("output", f"cannot write the bundle: {error.strerror}", Location(str(folder))) from None


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    recorded = _recorded(folder)

    def is_ours(name: str, content: bytes | None = None) -> bool:
        path = folder / name
        if path.is_symlink() or not path.is_file() or not path.resolve().is_relative_to(folder.resolve()):
            return False
        return _digest(path.read_bytes()) == recorded.get(name) or path.read_bytes() == content

    present = [name for name in files if (folder / name).exists() or (folder / name).is_symlink()]
    if foreign := [name for name in present if not is_ours(name, files[name])]:
        message = f"{', '.join(foreign)} would be lost, which mlbib did not write or which changed since; "
        raise MlbibError("output", message + "move such files away, or name another folder", Location(str(folder)))
    for name in filter(is_ours, recorded.keys() - files.keys()):
        (folder / name).unlink()
    written = {}
    for name, content in files.items():
        if name not in present or (folder / name).read_bytes() != content:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            replace_file(str(folder / name), content)
        elif name not in recorded:  # the author's own, such as a figure in the document's folder
            continue
        written[name] = _digest(content)
    replace_file(str(folder / _RECORD), json.dumps(written, indent=0).encode())


def _recorded(folder: Path) -> dict[str, str]:
    try:
        found = json.loads((folder / _RECORD).read_bytes())
    except (FileNotFoundError, ValueError):
        return {}
    return found if isinstance(found, dict) else {}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
