"""The Sphinx extension. Its public interface is `setup`, and the roles, directives and settings of the manual.

A build that finds nothing changed must not pay for the processor, so no module that is imported here imports it.
"""

from __future__ import annotations

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from mlbib_core.base.version import VERSION

from .collector import Collector
from .directives import BibliographyDirective, FootBibliographyDirective
from .domains import CiteDomain, FootCiteDomain
from .roles import CiteRole
from .settings import declare_settings
from .takeover import take_over
from .update import update
from .writing import assets, markup
from .writing.classes import choose_classes
from .writing.insertion import Insertion

__all__ = ["setup"]


def setup(app: Sphinx) -> ExtensionMetadata:
    """Register the extension."""
    take_over(app)
    declare_settings(app)
    app.add_domain(CiteDomain, override=True)
    app.add_domain(FootCiteDomain, override=True)
    app.add_role("cite", CiteRole(), override=True)
    app.add_role("footcite", CiteRole(), override=True)
    app.add_directive("bibliography", BibliographyDirective, override=True)
    app.add_directive("footbibliography", FootBibliographyDirective, override=True)
    app.add_node(markup.Markup, html=(markup.visit_html, markup.depart_html), latex=(markup.visit_latex, None))
    app.add_transform(Collector)
    app.add_post_transform(Insertion)
    app.connect("config-inited", choose_classes)
    app.connect("builder-inited", assets.install)
    app.connect("env-updated", update)
    return {"version": VERSION, "env_version": 3, "parallel_read_safe": True, "parallel_write_safe": True}
