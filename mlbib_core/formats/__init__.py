"""Reads sources into a library. A format's reader is imported only when a source needs it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from importlib import import_module

from mlbib_core.base.diagnostics import Diagnostic, Location, MlbibError
from mlbib_core.base.files import find_file, read_text
from mlbib_core.formats.bibtex.reader import BibReader
from mlbib_core.formats.characters import without_invisibles
from mlbib_core.formats.library import SourceLibrary
from mlbib_core.model.entry import Library

_UNREAD = (".enl", ".rdf", ".mods")


def read_library(
    paths: Iterable[str | os.PathLike[str]], *, encoding: str = "", search_path: Sequence[str] = ()
) -> Library:
    """Read `.bib` files and other sources. Entries are parsed later, when they are used."""
    library = SourceLibrary()
    bib = BibReader(library)  # one for all files, since a file may use the macros of those before it
    seen = set()
    for name in paths:
        path = find_file(os.fspath(name), search_path, "source")
        if os.path.realpath(path) in seen:
            continue
        seen.add(os.path.realpath(path))
        if (extension := os.path.splitext(path)[1].lower()) in _UNREAD:
            message = f"mlbib does not read {extension} files; export the library as BibTeX, CSL JSON or RIS"
            raise MlbibError("source-format", message, Location(path))
        _read(read_text(path, library.report, encoding), path, library, bib)
    return library


def library_from_text(text: str, path: str) -> Library:
    """The library that a file of this name would hold, with this text as `decode` gives it."""
    library = SourceLibrary()
    _read(text, path, library, BibReader(library))
    return library


def _read(text: str, path: str, library: SourceLibrary, bib: BibReader) -> None:
    library.files.append(path)
    text, extension = without_invisibles(text), os.path.splitext(path)[1].lower()
    if extension == ".bib":
        return bib.read(text, path)
    from mlbib_core.formats.recognition import likely_format, reader_of

    if not (reader := reader_of(text, extension)):
        return bib.read(text, path)
    count = library.count_read
    try:
        import_module(f"{__name__}.{reader}").read(text, path, library)
    except MlbibError as error:
        code, message, location, *_ = error.diagnostic
        hint = likely_format(text, extension) if library.count_read == count else ""
        raise (MlbibError(code, message + hint, location) if hint else error) from None
    if library.count_read == count:
        hint = likely_format(text, extension)
        is_empty = not hint and (not text.strip() or reader in ("csl.reader", "xml.reader", "pybtex.reader"))
        message = f"no entry was found in this file{hint}"
        library.report.add(Diagnostic("no-entries", message, Location(path), "", "info" if is_empty else "warning"))
    return None
