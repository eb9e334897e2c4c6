"""The stylesheet and the script of HTML output, and the previews that the script shows."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.builders import Builder

from ..domains import cite_domain
from ..settings import shows_previews

_STYLESHEET = "mlbib.css"
_SCRIPT = "mlbib-previews.js"


def install(app: Sphinx) -> None:
    """Add the files to the pages of an HTML builder."""
    if app.builder.format != "html":
        return
    app.add_css_file(_STYLESHEET)
    app.connect("write-started", _copy_files)
    if shows_previews(app.builder):
        app.connect("html-page-context", _add_previews)


def _copy_files(app: Sphinx, builder: Builder) -> None:
    """This precedes the project's static files, so one of the same name there replaces ours."""
    folder = Path(app.outdir, "_static")
    folder.mkdir(parents=True, exist_ok=True)
    for name in (_STYLESHEET, _SCRIPT) if shows_previews(builder) else (_STYLESHEET,):
        shutil.copyfile(Path(__file__).with_name(name), folder / name)


def _add_previews(app: Sphinx, docname: str, template: str, context: dict[str, Any], doctree: object) -> None:
    """Each page carries its previews, so that they also show from local files. The search index never sees them."""
    if "body" in context and (output := cite_domain(app.env).output) and (previews := output.previews(docname)):
        context["body"] += previews
        app.add_js_file(_SCRIPT, loading_method="defer")
