"""Runs once all pages are read, and tells Sphinx which of them must be written again."""

from __future__ import annotations

from hashlib import sha256

from sphinx.application import Sphinx
from sphinx.builders.latex import LaTeXBuilder
from sphinx.environment import BuildEnvironment

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.processor import to_text

from .domains import cite_domain
from .headings import update_headings
from .html import HtmlOutput
from .latex import LatexOutput
from .log import Log
from .output import Output
from .project import Project
from .records import CitationRecord, ListRecord, RecordId
from .results import replaced
from .settings import read_settings


def update(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Everything is resolved afresh in each build, so no edit to a source, style or language file can be missed."""
    domain = cite_domain(env)
    log = Log(app.config, str(app.srcdir))
    try:
        output = _resolve(app, log)
    except MlbibError as error:
        log.stop(error)
        output = Output(app.builder, {})
    domain.output = output
    if log.failed:
        app.statuscode = 1

    def wording(place: RecordId) -> str:
        citation = output.citation(place)
        return to_text(replaced(citation.text, "host", lambda _: ())) if citation else ""

    # Any page may show another's title, in a link or in its navigation.
    headings = update_headings(env, domain.pages, wording)
    digests = {docname: _digest(output.pages.get(docname), headings) for docname in env.found_docs}
    previous = domain.digests.get(str(app.outdir), {})
    domain.digests[str(app.outdir)] = digests
    return sorted(docname for docname, digest in digests.items() if digest != previous.get(docname, ""))


def _resolve(app: Sphinx, log: Log) -> Output:
    builder, pages = app.builder, cite_domain(app.env).pages
    settings = read_settings(app.config, str(app.confdir), str(app.srcdir))
    if app.config.mlbib_bibfiles is None and app.config.bibtex_bibfiles is None:
        records = (record for page in pages.values() for record in page.records)
        for record in records:
            if isinstance(record, ListRecord) or (isinstance(record, CitationRecord) and record.domain != "any"):
                message = "conf.py names no sources; set mlbib_bibfiles or bibtex_bibfiles"
                raise MlbibError("bad-option", message, record.location)
        return Output(builder, {})
    project = Project(builder, pages, settings, log)
    results = project.resolve()
    output: Output
    if isinstance(builder, LaTeXBuilder):
        output = LatexOutput(builder, results, project.processor.configuration, project.processor.output_context)
    elif builder.format == "html":
        output = HtmlOutput(builder, results)
    else:
        output = Output(builder, results)
    project.report()
    return output


def _digest(result: object, headings: list[str]) -> str:
    return sha256(repr((result, headings)).encode("utf-8", "replace")).hexdigest() if result or headings else ""
