"""The extension for Python-Markdown: each page is formatted by itself, unless the plugin gathers a site's."""

from __future__ import annotations

import logging
import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from markdown.postprocessors import Postprocessor
from markdown.treeprocessors import Treeprocessor

from .filling import FULL_LIST, Filler, as_page
from .scanning import ScannedPage, Scanner
from .settings import Setup


class MlbibExtension(Extension):
    """Citations in pandoc's syntax. It takes `bibliography`, `lang`, `nocite` and mlbib's options."""

    def __init__(self, **settings: Any) -> None:
        super().__init__()
        self._typed = settings

    @cached_property
    def _settings(self) -> Setup:
        return Setup(self._typed)

    def extendMarkdown(self, md: Markdown) -> None:
        register(md, lambda root: self._format(md, root, filling), filling := _Filling(md))

    def _format(self, md: Markdown, root: Element, filling: _Filling) -> None:
        filling.filler, text = None, "".join(root.itertext())
        if "@" not in text and "bibliography" not in text:
            return
        # MkDocs shows, and counts under --strict, only what goes to its own loggers.
        log = logging.getLogger("mkdocs.plugins.mlbib" if "mkdocs" in sys.modules else "mlbib.markdown")
        page, bibliographer = ScannedPage(), self._settings.bibliographer()
        Scanner(md, bibliographer, page).scan(root)
        if FULL_LIST in page.parts:
            log.warning("mlbib: warning: without the MkDocs plugin, %s lists only its own page's works", FULL_LIST)
        if page.parts:
            (result,) = bibliographer.process([as_page(page, in_site=False)], nocite=self._settings.nocite)
            filling.filler = Filler(page, result, lambda _, anchor: f"#{anchor}")
            root.append(Element("div", {"class": "mlbib-end"}))
        self._settings.report(bibliographer.diagnostics, log)


def register(md: Markdown, scan: Callable[[Element], None], filling: Postprocessor | None = None) -> None:
    """Have a converter scan its tree after inline markup and footnotes, but before the table of contents."""
    md.ESCAPED_CHARS = [*md.ESCAPED_CHARS, "@"]
    md.treeprocessors.register(_Scanning(scan), "mlbib", 14)
    if filling:
        md.postprocessors.register(filling, "mlbib", 1)


class _Scanning(Treeprocessor):
    def __init__(self, scan: Callable[[Element], None]) -> None:
        self._scan = scan

    def run(self, root: Element) -> None:
        self._scan(root)


class _Filling(Postprocessor):
    """Runs on the page, and on each heading that the table of contents copies."""

    filler: Filler | None = None

    def run(self, text: str) -> str:
        if not self.filler:
            return text
        text, end, rest = self.filler.filled(text).partition('<div class="mlbib-end"></div>')
        return self.filler.with_last_list(text.rstrip() + rest) if end else text
