"""Resolves a project's citations for the builder that is running."""

from __future__ import annotations

import os

from sphinx.application import Sphinx
from sphinx.builders.latex import LaTeXBuilder

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.files import protecting_inputs

from .domains import cite_domain
from .inputs import watched_paths
from .log import Log
from .project import Project
from .records import CitationRecord, ListRecord
from .settings import Settings, read_settings
from .writing.html import HtmlOutput
from .writing.output import Output


def resolve(app: Sphinx, log: Log) -> tuple[Output, list[str]]:
    """The results, and the files and folders that they depend on. After an error there are none."""
    try:
        with protecting_inputs() as files:
            settings = read_settings(app.config, str(app.confdir), str(app.srcdir))
            log.lenient = settings.options.compatibility.warns_only_as_before and not settings.options.strict
            output = _output(app, settings, log)
    except MlbibError as error:
        log.stop(error)
        return Output(app.builder, {}), []
    folders = {os.path.dirname(app.env.doc2path(docname)) for docname in output.pages}
    files = {*files, *settings.files, os.path.join(app.confdir, "conf.py")}
    return output, watched_paths(files, {*folders, *settings.options.search_path})


def _output(app: Sphinx, settings: Settings, log: Log) -> Output:
    builder, pages = app.builder, cite_domain(app.env).pages
    if app.config.mlbib_bibfiles is None and app.config.bibtex_bibfiles is None:
        for record in (record for page in pages.values() for record in page.records):
            if isinstance(record, ListRecord) or (isinstance(record, CitationRecord) and record.domain != "any"):
                message = "conf.py names no sources; set mlbib_bibfiles or bibtex_bibfiles"
                raise MlbibError("bad-option", message, record.location)
        return Output(builder, {})
    if isinstance(builder, LaTeXBuilder):
        from .writing.preamble import with_printable_scripts

        settings = settings._replace(options=with_printable_scripts(settings.options, builder))
    project = Project(builder, pages, settings, log)
    results = project.resolve()
    output: Output
    if isinstance(builder, LaTeXBuilder):
        from .writing.latex import LatexOutput

        output = LatexOutput(builder, results, project.processor.configuration, project.processor.output_context)
    else:
        output = (HtmlOutput if builder.format == "html" else Output)(builder, results)
    project.report()
    return output
