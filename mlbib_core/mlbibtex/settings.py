"""The options of a run: what the document says, under what the command line says."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location, Report
from mlbib_core.base.options import Options, updated
from mlbib_core.cli.common import options_from
from mlbib_core.mlbibtex.auxiliary import AuxData
from mlbib_core.mlbibtex.babelbib import Babelbib, babelbib_options, find_babelbib
from mlbib_core.mlbibtex.document import JobSource
from mlbib_core.mlbibtex.package.records import PackageRequest
from mlbib_core.mlbibtex.search import edited_copy, find_style, find_tex_file
from mlbib_core.processor import blamed_on
from mlbib_core.processor.configuration import load_languages
from mlbib_core.styles import BUILTIN

# babelbib's own styles obey its settings, but not the flags that stand for them.
_BABELBIB_FLAGS = ("terms", "fonts", "reference_language", "title_case", "language_files")


class RunSettings(NamedTuple):
    """The options, and what else applies where one of babelbib's own styles runs."""

    options: Options
    babelbib: Babelbib | None = None
    built_in: Options | None = None  # for the entries in languages that babelbib lacks
    ignored: Report | None = None  # babelbib's settings that do not hold for those


def with_package_options(arguments: Namespace, package: PackageRequest) -> Namespace:
    """The flags, with the options of `mlbib.sty` in place of those that were not given."""
    with blamed_on(package.location):
        updated(Options(), {name: value for name, value in package.options.items() if name != "lang"})
    stated = {name.replace("-", "_"): value for name, value in package.options.items()}
    return Namespace(
        **stated | {name: value for name, value in vars(arguments).items() if value is not None or name not in stated}
    )


def settings_for(
    document: JobSource, aux: AuxData, arguments: Namespace, folders: Sequence[str], report: Report
) -> RunSettings:
    """The settings of a job. `folders` are its own, in which files are looked for first."""
    options = Options(raw_tex=True, search_path=folders)
    languages = load_languages(options_from(arguments, options), report)
    loaded = document.languages(languages, aux.first_language)
    where = Location() if arguments.style else aux.style_location
    style = find_style(arguments.style or aux.style, folders, where)
    name = os.path.basename(style)
    options = replace(options, style=name, lang=loaded[0].language.tag if loaded else aux.first_language or "en")
    options = replace(options, printable_scripts=document.described(languages, loaded, "").printable_scripts)
    ignored = Report()
    options = babelbib_options(document.preamble, options, languages, ignored)
    stated = replace(options_from(arguments, options), style=style)

    is_flagged = any(getattr(stated, flag) != getattr(options, flag) for flag in _BABELBIB_FLAGS)
    lacks_names = style == "babamspl" and "languagenames" not in document.preamble.options_of("babelbib")
    is_own = name.startswith("bab") and not aux.package
    if is_own and (style.endswith(".bst") or (style in BUILTIN and not (is_flagged or lacks_names))):
        package = find_babelbib(document.preamble, loaded, folders)
        if package and (path := style if style.endswith(".bst") else find_tex_file(style + ".bst", folders)):
            own = options_from(arguments, replace(options, fonts={}, omit=(), annotations=False))
            layout = re.sub(r"(?:-[fl]+)?\.bst$", "", name)
            built_in = replace(stated, style=layout) if layout in BUILTIN else None
            return RunSettings(replace(own, style=path), package, built_in, ignored)
    if not style.endswith(".bst"):
        report.extend(ignored)
    if style in BUILTIN and (path := edited_copy(style + ".bst", folders)):
        message = f"the built-in style '{style}' runs, not your own '{path}'; to use that, name the style '{style}.bst'"
        report.warn("style-file", message, where)
    return RunSettings(stated)
