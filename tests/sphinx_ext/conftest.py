"""A real Sphinx project in a temporary folder."""

import io
import os
import re
import subprocess
import sys
from textwrap import dedent

import lxml.html
import pytest
from sphinx.application import Sphinx
from sphinx.util.console import strip_escape_sequences
from sphinx.util.docutils import docutils_namespace, patch_docutils
from support import fold

LIBRARY = r"""
@book{quill, author = {Ann Quill and Bo van Marlow and Cy Reed}, title = {Tides}, publisher = {Keel}, year = 2001}
@article{dunes, author = {de Zeeuw, Dan and Eve Fox}, title = {Dunes}, journal = {Coast}, year = 1999,
  keywords = {sand, wind}}
@book{ecume, author = {Émile Écuyer}, title = {L'écume}, publisher = {Phare}, year = 1987, month = may,
  edition = 2, language = french}
@book{watt, author = {Jörg Özdemir}, title = {Das Watt und [the shore] : english}, publisher = {Boje}, date = {2010-03},
  langid = {ngerman}}
@book{more, author = {Иван Волков}, title = {Море}, publisher = {Маяк}, year = 1975, language = russian}
@book{bahr, author = {ليلى حداد}, title = {البحر}, publisher = {المنارة}, year = 1990, language = arabic}
"""


class Page:
    def __init__(self, source):
        self.source = source
        self.tree = lxml.html.fromstring(source.encode(), parser=lxml.html.HTMLParser(encoding="utf-8"))

    def all(self, path):
        return self.tree.xpath(path)

    def texts(self, path):
        return [fold(element.text_content()) for element in self.all(path)]

    @property
    def citations(self):
        return self.texts("//div[@role='main']//span[@class='bibtex-citation']")

    @property
    def links(self):
        return self.all("//span[@class='bibtex-citation']//a/@href")

    @property
    def labels(self):
        return self.texts("//*[@role='doc-biblioentry']/span[@class='label']")

    @property
    def references(self):
        return self.texts("//*[@role='doc-biblioentry']/p")

    @property
    def keys(self):
        return [id.removeprefix("cite-") for id in self.all("//*[@role='doc-biblioentry']/@id")]

    @property
    def footnotes(self):
        notes = self.all("//*[@role='doc-footnote']")
        return [fold(f"{note[0].text_content()} {note.find('p').text_content()}") for note in notes]


class Build:
    def __init__(self, app, warnings):
        self.app, self.folder, self.status = app, app.outdir, app.statuscode
        self.warnings = strip_escape_sequences(warnings).replace(f"{app.srcdir}{os.sep}", "").splitlines()

    @property
    def codes(self):
        return [found[1] if (found := re.search(r"\[([a-z-]+)\]", line)) else line for line in self.warnings]

    def read(self, name):
        return (self.folder / name).read_text("utf-8")

    def page(self, name="index"):
        return Page(self.read(f"{name}.html"))


class Project:
    def __init__(self, folder):
        self.folder = folder
        self.source = folder / "source"
        self.write({"refs.bib": LIBRARY})
        self.configure()

    def configure(self, code="", **settings):
        usual = {"project": "book", "extensions": ["mlbib.sphinx"], "bibtex_bibfiles": ["refs.bib"]}
        lines = [f"{name} = {value!r}" for name, value in (usual | {"html_theme": "basic"} | settings).items()]
        self.write({"conf.py": "\n".join([*lines, dedent(code)])})

    def write(self, files):
        for name, content in files.items():
            path = self.source / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else dedent(content).encode())

    def pages(self, index="", **others):
        """reST pages with titles, the others in the index's table of contents."""
        toctree = "\n\n.. toctree::\n\n" + "".join(f"   {name}\n" for name in others) if others else ""
        bodies = {"index": dedent(index) + toctree} | {name: dedent(body) for name, body in others.items()}
        self.write({f"{name}.rst": f"{name}\n{'=' * len(name)}\n\n{body}\n" for name, body in bodies.items()})

    def build(self, builder="html", *, out="", clean=False, parallel=0, quiet=True, **overrides):
        """With `quiet`, there must be no warning. A `clean` build shares nothing with earlier ones."""
        target = self.folder / (out or builder)
        doctrees = target / ".doctrees" if clean else self.folder / "doctrees"
        warnings = io.StringIO()
        with patch_docutils(self.source), docutils_namespace():
            app = Sphinx(self.source, self.source, target, doctrees, builder, overrides, None, warnings,
                         freshenv=clean, parallel=parallel)  # fmt: skip
            app.build()
        build = Build(app, warnings.getvalue())
        if quiet:
            assert (build.warnings, build.status) == ([], 0)
        return build

    def command(self, builder="html", *arguments, out="", quiet=True):
        """Build in a process of its own, for what changes or depends on the modules that are loaded."""
        command = [
            sys.executable,
            "-m",
            "sphinx",
            *["-q"] * quiet,
            "-N",
            "-b",
            builder,
            *arguments,
            self.source,
            self.folder / (out or builder),
        ]
        return subprocess.run(command, capture_output=True, text=True, encoding="utf-8")

    def page(self, name="index", out="html"):
        return Page((self.folder / out / f"{name}.html").read_text("utf-8"))

    def html(self, index, **settings):
        """The index page of a project that builds without warnings."""
        self.pages(index)
        self.configure(**settings)
        return self.build().page()


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    return Project(tmp_path)
