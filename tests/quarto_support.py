"""Small projects, rendered by the real Quarto."""

import json
import shutil
import subprocess

import lxml.html
import pytest
from support import PANDOC, fold, run_mlbib

needs_quarto = pytest.mark.skipif(not shutil.which("quarto"), reason="quarto is not installed")

BIB = """
@book{nets, author={Quill, Ada}, title={Nets}, publisher={Reed}, year=2001}
@book{oars, author={Quill, Ada}, title={Oars}, publisher={Reed}, year=2001}
@book{wehr, author={Damm, Uwe}, title={Alte Wehre}, edition=2, publisher={Furt}, year=1999, langid={german}}
@book{eels, author={Ash, Ida}, title={Eels}, publisher={Reed}, year=1980}
@book{silt, author={Yew, Tom}, title={Silt}, publisher={Reed}, year=1970}
"""
REFS = "# Works\n\n::: {#refs}\n:::\n"


class Project:
    """A folder with the extension. Given `chapters`, it is a book."""

    def __init__(self, folder, files, chapters=None, **settings):
        self.folder = folder
        settings = {name.replace("_", "-"): value for name, value in settings.items()}
        if chapters:
            book = {"title": "Rivers", "chapters": chapters, **settings.pop("book", {})}
            settings |= {"project": {"type": "book"}, "book": book}
        usual = {"bibliography": "refs.bib", "citeproc": False, "filters": ["mlbib"], "mlbib-style": "unsrt"}
        self.write({"refs.bib": BIB, "_quarto.yml": json.dumps(usual | settings), **files})
        assert run_mlbib(folder, "quarto").returncode == 0

    def write(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / name).write_text(text, encoding="utf-8")

    def render(self, *arguments):
        """What Quarto says."""
        done = subprocess.run(["quarto", "render", *arguments], cwd=self.folder, capture_output=True, encoding="utf-8")
        assert done.returncode == 0, done.stderr
        return done.stderr

    def page(self, name):
        return lxml.html.parse(self.folder / name).getroot()

    def citations(self, name):
        return [fold(each.text_content()) for each in self.page(name).find_class("citation")]

    def listed(self, name):
        """The references that a reader of the page sees."""
        path = "//*[contains(@class, 'csl-entry')][not(ancestor::*[contains(@style, 'display: none')])]"
        return [fold(each.text_content()) for each in self.page(name).xpath(path)]

    def text(self, name):
        command = ["pdftotext", name, "-"] if name.endswith(".pdf") else [PANDOC, name, "-t", "plain"]
        return fold(subprocess.check_output(command, cwd=self.folder, encoding="utf-8"))
