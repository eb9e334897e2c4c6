"""Runs once all pages are read, and tells Sphinx which of them must be written again."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from .domains import LastBuild, cite_domain
from .headings import update_headings
from .inputs import digest, inputs_digest
from .log import Log

if TYPE_CHECKING:
    from .writing.output import Output


def update(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """After any change everything is resolved afresh. With none, only if Sphinx writes a page all the same."""
    domain, log = cite_domain(env), Log(app.config, str(app.srcdir))
    last = domain.builds.get(str(app.outdir))
    if last and _still_holds(last, app):
        log.repeat(last.diagnostics)
        domain.defer_output(lambda: _resolve(app, Log(app.config, str(app.srcdir), silent=True))[0])
        return []

    output, paths = _resolve(app, log)
    domain.defer_output(lambda: output)
    if log.failed:
        app.statuscode = 1
    # Any page may show another's title, in a link or in its navigation.
    headings = domain.data["headings"] = update_headings(env, domain.pages, output.wording)
    pages = {
        name: digest((output.pages.get(name), headings)) for name in env.found_docs if headings or name in output.pages
    }
    inputs = "" if log.failed else inputs_digest(app, paths)
    domain.builds[str(app.outdir)] = LastBuild(inputs, paths, log.told, headings, pages)
    return sorted(name for name in env.found_docs if pages.get(name) != (last.pages.get(name) if last else None))


def _still_holds(last: LastBuild, app: Sphinx) -> bool:
    """LaTeX's preamble is needed at once. And a build for another folder may have put other citations into titles."""
    if app.builder.format == "latex" or last.headings != cite_domain(app.env).data["headings"]:
        return False
    return last.inputs == inputs_digest(app, last.paths)


def _resolve(app: Sphinx, log: Log) -> tuple[Output, list[str]]:
    from .resolution import resolve

    return resolve(app, log)
