"""Reads sources into a library. The extension chooses the reader, which is imported only then."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from importlib import import_module

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.files import find_file, read_text
from mlbib_core.formats.bibtex.reader import BibReader
from mlbib_core.model.entry import Library

# Folders whose `reader` has `read(text, path, library)`. Any other extension is taken for BibTeX.
_READERS = {
    ".ref": "refer", ".refer": "refer", ".enw": "refer",
    ".json": "csl", ".yaml": "csl", ".yml": "csl",
    ".xml": "xml", ".bibtexml": "pybtex", ".bibyaml": "pybtex",
}  # fmt: skip
_PYBTEX_SIGNS = {"xml": re.compile(r"<(?:\w+:)?file\b[^<>]*bibtexml"), "csl": re.compile("^entries:", re.M)}
_UNREAD = (".ris", ".enl", ".nbib", ".rdf", ".mods")


def read_library(
    paths: Iterable[str | os.PathLike[str]], *, encoding: str = "", search_path: Sequence[str] = ()
) -> Library:
    """Read `.bib` files and other sources. Entries are parsed later, when they are used."""
    library = Library()
    bib = BibReader(library)  # one for all files, since a file may use the macros of those before it
    seen = set()
    for name in paths:
        path = find_file(os.fspath(name), search_path, "source")
        if os.path.realpath(path) in seen:
            continue
        seen.add(os.path.realpath(path))
        extension = os.path.splitext(path)[1].lower()
        if extension in _UNREAD:
            message = f"mlbib does not read {extension} files; export the library as BibTeX or CSL JSON"
            raise MlbibError("source-format", message, Location(path))
        library.files.append(path)
        text = read_text(path, library.report, encoding)
        if reader := _READERS.get(extension):
            if reader in _PYBTEX_SIGNS and _PYBTEX_SIGNS[reader].search(text):
                reader = "pybtex"
            import_module(f"{__name__}.{reader}.reader").read(text, path, library)
        else:
            bib.read(text, path)
    return library
