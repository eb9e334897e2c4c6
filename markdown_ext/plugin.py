"""The plugin for MkDocs: it gathers the citations of all pages, so that a site can have one list."""

from __future__ import annotations

import logging
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any
from urllib.parse import quote
from xml.etree.ElementTree import Element

from markdown import Extension, Markdown
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.exceptions import PluginError
from mkdocs.plugins import BasePlugin, event_priority
from mkdocs.structure.files import Files
from mkdocs.structure.nav import Navigation
from mkdocs.structure.pages import Page
from mkdocs.utils import get_relative_url

from mlbib_core import MlbibError

from .extension import register
from .filling import FULL_LIST, Filler, as_page
from .scanning import ScannedPage, Scanner
from .settings import Setup

_LOG = logging.getLogger("mkdocs.plugins.mlbib")


class MlbibPlugin(BasePlugin, Extension):  # type: ignore[no-untyped-call, type-arg]
    """Scans each page as it is converted, and fills them all before the first is written."""

    def load_config(self, options: dict[str, Any], config_file_path: str | None = None) -> tuple[list[Any], list[Any]]:
        self._typed = options  # `Setup` checks them, with suggestions
        self._folder = os.path.dirname(config_file_path or "")
        return [], []

    def on_startup(self, **_: object) -> None:
        # Having this method keeps the plugin alive between builds, and `serve --dirty` converts only changed pages.
        self._pages: dict[str, ScannedPage] = {}

    def on_config(self, config: MkDocsConfig) -> None:
        lang = config.theme.get("language") or config.theme.get("locale") or ""
        with _stopping():
            self._settings = Setup(self._typed, self._folder, str(lang).replace("_", "-"))
            self._bibliographer = self._settings.bibliographer()
        self._pages, self._current = getattr(self, "_pages", {}), ScannedPage()
        others = [name for name in config.markdown_extensions if name not in ("mlbib", "mlbib.markdown")]
        config.markdown_extensions = [*others, self]  # type: ignore[list-item]
        config.watch += [*self._settings.files, *self._settings.folders]

    def extendMarkdown(self, md: Markdown) -> None:
        def scan(root: Element) -> None:
            if self._current.name:  # a blog's excerpts, which are made later, stay as they are typed
                Scanner(md, self._bibliographer, self._current).scan(root)

        register(md, scan)

    def on_nav(self, nav: Navigation, **_: object) -> None:
        self._nav = nav

    def on_page_markdown(self, markdown: str, page: Page, **_: object) -> None:
        self._current = ScannedPage(page.url or "./", page.file.src_uri, page.file.content_string)
        self._pages[page.file.src_uri] = self._current

    @event_priority(50)  # before other plugins read the pages
    def on_env(self, env: object, files: Files, **_: object) -> None:
        self._current = ScannedPage()
        in_order = (*(page.file for page in self._nav.pages), *files.documentation_pages())
        pages = {self._pages[each.src_uri]: each.page for each in in_order if each.src_uri in self._pages}
        cited = [scanned for scanned in pages if scanned.parts]
        in_site = any(FULL_LIST in scanned.parts for scanned in cited)
        with _stopping():
            for group in [cited] if in_site else [[scanned] for scanned in cited]:
                requests = [as_page(scanned, in_site=in_site) for scanned in group]
                results = self._bibliographer.process(requests, nocite=self._settings.nocite)
                for scanned, result in zip(group, results, strict=True):
                    if (page := pages[scanned]) and page.content:
                        _fill(page, Filler(scanned, result, partial(_address, scanned.name)))
            self._settings.report(self._bibliographer.diagnostics, _LOG)


def _address(here: str, page: str, anchor: str) -> str:
    return f"{'' if page == here else get_relative_url(page, here)}#{quote(anchor, safe=':/')}"


def _fill(page: Page, filler: Filler) -> None:
    page.content = filler.with_last_list(filler.filled(page.content or ""))
    for titled in (page, *_headings(page.toc)):
        for typed, printed in filler.renamed.items():
            if typed in (titled.title or ""):
                titled.title = titled.title.replace(typed, printed)


def _headings(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        yield item
        yield from _headings(item.children)


@contextmanager
def _stopping() -> Iterator[None]:
    try:
        yield
    except MlbibError as error:
        raise PluginError(str(error)) from None
