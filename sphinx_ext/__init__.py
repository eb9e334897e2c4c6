"""The Sphinx extension. Its public interface is `setup`, and the roles, directives and settings of the manual."""

from __future__ import annotations

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError
from sphinx.util.typing import ExtensionMetadata

from mlbib_core.base.version import VERSION

from . import html, latex
from .collector import Collector
from .directives import BibliographyDirective, FootBibliographyDirective
from .domains import CiteDomain, FootCiteDomain
from .insertion import Insertion
from .markup import Markup
from .roles import CiteRole
from .settings import declare_settings
from .update import update

__all__ = ["setup"]


def setup(app: Sphinx) -> ExtensionMetadata:
    if "sphinxcontrib.bibtex" in (*app.config.extensions, *app.extensions):
        raise ExtensionError("mlbib.sphinx replaces sphinxcontrib.bibtex; remove that from the extensions")
    declare_settings(app)
    app.add_domain(CiteDomain)
    app.add_domain(FootCiteDomain)
    app.add_role("cite", CiteRole())
    app.add_role("footcite", CiteRole())
    app.add_directive("bibliography", BibliographyDirective)
    app.add_directive("footbibliography", FootBibliographyDirective)
    app.add_node(Markup, html=(html.visit_markup, html.depart_markup), latex=(latex.visit_markup, None))
    app.add_transform(Collector)
    app.add_post_transform(Insertion)
    app.connect("builder-inited", html.install_stylesheet)
    app.connect("env-updated", update)
    return {"version": VERSION, "env_version": 1, "parallel_read_safe": True, "parallel_write_safe": True}
