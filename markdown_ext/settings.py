"""The settings of the extension and the plugin: sources, language, and mlbib's options."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from glob import escape, glob
from logging import INFO, WARNING, Logger
from typing import Any

from mlbib_core import Bibliographer, Diagnostic, MlbibError, read_library, read_options


class Setup:
    """What the user set. Relative paths start from `folder`. mkdocs-bibtex's three names count too."""

    def __init__(self, typed: Mapping[str, Any], folder: str = ".", lang: str = "") -> None:
        values = {name.replace("-", "_"): value for name, value in typed.items() if value is not None}
        sources = [*_listed(values.pop("bibliography", ())), *_listed(values.pop("bib_file", ()))]
        self.folders = [os.path.join(folder, name) for name in _listed(values.pop("bib_dir", ()))]
        for each in self.folders:
            if not (found := sorted(glob(os.path.join(escape(each), "**", "*.bib"), recursive=True))):
                raise MlbibError("missing-file", f"bib_dir: there is no .bib file in '{each}'")
            sources += map(os.path.abspath, found)
        for name in ("csl_file", "csl"):
            if style := values.pop(name, ""):
                values.setdefault("style", f"csl:{style}")
        self.nocite = [
            key.lstrip("@") for keys in _listed(values.pop("nocite", ())) for key in keys.replace(",", " ").split()
        ]
        lang = str(values.pop("lang", lang))
        self.options = options = read_options(values, lang=lang, search_path=[folder])
        self._library = read_library(sources, encoding=options.encoding, search_path=[folder])
        names = (*sources, options.style.removeprefix("csl:"), options.abbreviations, *options.language_files)
        self.files = [path for name in names if os.path.isfile(path := os.path.join(folder, name))]

    def bibliographer(self) -> Bibliographer:
        return Bibliographer(self._library, self.options)

    def report(self, diagnostics: Iterable[Diagnostic], log: Logger) -> None:
        """Log the findings, and stop at warnings under the option `strict`."""
        warnings = 0
        for diagnostic in diagnostics:
            warnings += diagnostic.severity != "info"
            log.log(INFO if diagnostic.severity == "info" else WARNING, "%s", diagnostic)
        if warnings and self.options.strict:
            raise MlbibError("strict", "there are warnings, and the option strict is set")


def _listed(value: object) -> list[str]:
    return [str(each) for each in (value if isinstance(value, (list, tuple)) else [value])]
