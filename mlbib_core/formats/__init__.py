"""Reads sources into a library. The extension chooses the reader, which is imported only then."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from importlib import import_module

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.files import find_file, read_text
from mlbib_core.formats.bibtex.reader import BibReader
from mlbib_core.formats.characters import without_invisibles
from mlbib_core.model.entry import Library

# Folders whose `reader` has `read(text, path, library)`. A file with another extension is BibTeX, unless it shows
# by its content that it is a tagged export.
_READERS = {
    ".ref": "refer", ".refer": "refer", ".enw": "refer", ".ris": "ris", ".nbib": "medline",
    ".json": "csl", ".yaml": "csl", ".yml": "csl",
    ".xml": "xml", ".bibtexml": "pybtex", ".bibyaml": "pybtex",
}  # fmt: skip
_PYBTEX_SIGNS = {"xml": r"<(?:\w+:)?file\b[^<>]*bibtexml", "csl": "(?m)^entries:"}
_FIRST_RECORD = (
    r"(?m)^ *(?:(?P<ris>TY\s{1,3}[-–]\s)|(?P<medline>PMID[-–]\s)"
    r"|(?P<refer>%0 +[A-Z]|%[A-Z] .*\n%[A-Z] )|@[A-Za-z]+ *[{(])"
)
_UNREAD = (".enl", ".rdf", ".mods")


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
            message = f"mlbib does not read {extension} files; export the library as BibTeX, CSL JSON or RIS"
            raise MlbibError("source-format", message, Location(path))
        library.files.append(path)
        text = without_invisibles(read_text(path, library.report, encoding))
        if reader := _reader_of(text, extension):
            import_module(f"{__name__}.{reader}.reader").read(text, path, library)
        else:
            bib.read(text, path)
    return library


def _reader_of(text: str, extension: str) -> str:
    """The folder of a file's reader; nothing for BibTeX. Sites name their exports loosely, so the content counts."""
    reader = _READERS.get(extension, "")
    if reader in _PYBTEX_SIGNS:
        return "pybtex" if re.search(_PYBTEX_SIGNS[reader], text) else reader
    if extension == ".bib" or reader == "pybtex" or not (found := re.search(_FIRST_RECORD, text)):
        return reader
    is_comment = found.lastgroup == "refer" and not reader and re.search(r"(?m)^ *@[A-Za-z]+ *[{(]", text)
    return reader if is_comment or (reader and not found.lastgroup) else found.lastgroup or ""
