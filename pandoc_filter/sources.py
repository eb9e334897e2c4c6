"""Finds the options, style and sources that a document names, and makes the processor for them."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.options import Default, Options
from mlbib_core.base.pandoc_data import data_folder, users_default_style
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import replace
from mlbib_core.processor import Library, Processor, read_library

from .invocation import built_in_style
from .lua_link import LuaLink
from .metadata import Metadata

_ADDRESS = lazy_pattern(r"(?:https?|file)://|data:", re.IGNORECASE)
_LUA = 'use pandoc -L "$(mlbib lua)"'


def processor_for(
    metadata: Metadata, lua: LuaLink | None, printable_scripts: frozenset[str] = frozenset()
) -> Processor:
    """The processor for a document. Under the Lua front end, this may raise `PandocNeeded`."""
    options = metadata.options(_search_path(metadata, lua))
    options = replace(options, printable_scripts=printable_scripts) if printable_scripts else options
    sources = metadata.strings("bibliography")
    style = options.style.removeprefix("csl:")
    if lua:
        lua.require(filter(_ADDRESS.match, (*sources, style, options.abbreviations)))
    if options.abbreviations:
        options = replace(options, abbreviations=_abbreviations(options, lua))
    library = _library([_local(name, "source", lua) for name in sources], metadata, options, lua)
    if _ADDRESS.match(style):
        return _with_style_at(style, library, options, lua)
    with _with_default_style(options, lua) as options:
        return _processor(library, options, lua)


def _search_path(metadata: Metadata, lua: LuaLink | None) -> list[str]:
    folders = [folder for path in metadata.strings("resource-path") for folder in path.split(os.pathsep)]
    if not lua:
        return [*folders, "."]
    own = [os.path.join(lua.data_folder, "csl", each) for each in ("", "dependent") if lua.data_folder]
    return list(dict.fromkeys([*folders, *lua.resource_path, ".", *own, lua.folder]))


def _local(name: str, what: str, lua: LuaLink | None, extension: str = "") -> str:
    if not _ADDRESS.match(name):
        return name
    if not lua:
        raise MlbibError(
            "missing-file",
            f"a JSON filter cannot fetch the {what} '{name}'; download it, or {_LUA} in place of --filter mlbib",
        )
    return lua.copy_of(name, what, extension)


def _abbreviations(options: Options, lua: LuaLink | None) -> str:
    """As pandoc does, look also beside the user's styles, and add a missing extension."""
    name = _local(options.abbreviations, "list of abbreviations", lua, ".json")
    name += ".json" * ("." not in os.path.basename(name))
    paths = (os.path.join(folder, name) for folder in (*options.search_path, os.path.join(data_folder(), "csl")))
    return os.path.abspath(found) if (found := next(filter(os.path.isfile, paths), "")) else name


def _library(sources: list[str], metadata: Metadata, options: Options, lua: LuaLink | None) -> Library:
    with _explaining_missing_files(lua):
        return read_library(
            sources, encoding=options.encoding, search_path=options.search_path, items=metadata.references()
        )


def _with_style_at(address: str, library: Library, options: Options, lua: LuaLink | None) -> Processor:
    """The processor with a fetched style, or else with an installed one of the address's name."""
    try:
        fetched = _local(address, "style", lua, ".csl")
    except MlbibError as failure:
        try:
            processor = Processor(library, replace(options, style=f"csl:{address}"))
        except MlbibError as error:
            raise (failure if error.diagnostic.code == "unknown-style" else error) from None
        if lua:
            processor.report.warn("missing-file", f"{failure.diagnostic.message}; the installed style is used")
        return processor
    return _processor(library, replace(options, style=f"csl:{fetched}"), lua)


@contextmanager
def _with_default_style(options: Options, lua: LuaLink | None) -> Iterator[Options]:
    """The options with the style that `--citeproc` would use, under its preset. The style is read in this block."""
    if not options.compatibility.takes_pandocs_style or not isinstance(options.style, Default):
        yield options
    elif path := users_default_style(lua.data_folder if lua else ""):
        yield replace(options, style=path)
    elif style := built_in_style():
        from tempfile import TemporaryDirectory

        with TemporaryDirectory() as folder:
            with open(path := os.path.join(folder, "default.csl"), "wb") as file:
                file.write(style)
            yield replace(options, style=path)
    else:
        yield options


def _processor(library: Library, options: Options, lua: LuaLink | None) -> Processor:
    with _explaining_missing_files(lua):
        while True:
            try:
                return Processor(library, options)
            except MlbibError as error:
                # Only a dependent style's link gives an unknown style a place.
                dependent = error.diagnostic.code == "unknown-style" and error.diagnostic.location.file
                if not (lua and dependent and lua.fetch_parent(dependent)):
                    raise


@contextmanager
def _explaining_missing_files(lua: LuaLink | None) -> Iterator[None]:
    try:
        yield
    except MlbibError as error:
        found = error.diagnostic
        is_unfound = found.code == "unknown-style" or (found.code == "missing-file" and not found.location.file)
        if lua or not is_unfound or found.suggestion:
            raise
        advice = f"to have pandoc fetch it, or search its --resource-path or --data-dir, {_LUA}"
        raise MlbibError(found.code, f"{found.message}; {advice}", found.location) from None
