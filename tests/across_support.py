"""Sends one library through every style engine in every front end.

@everywhere
def test_something(route, tmp_path):
    assert "Tides" in route.run(tmp_path, "@book{a, title={Tides}}", title_case="keep").text
"""

import contextlib
import io
import json
import logging
import re
import subprocess
import unicodedata
from pathlib import Path
from typing import NamedTuple

import pytest
from support import PANDOC, ROOT, fold, run_pandoc, tex_file
from tex_support import mlbibtex

ENGINES = {
    "built-in": "plain",
    "csl": "csl:chicago-author-date",
    "bst": "plain.bst",
    "pybtex": "pybtex:plain",
    "nbst": str(ROOT / "demo/style/european.nbst"),
}


class Printed(NamedTuple):
    text: str  # the list as plain text, with white space folded
    markup: str  # the same as HTML; from mlbibtex, the .bbl
    warnings: str


def _flags(options):
    for name, value in options.items():
        flag = name.replace("_", "-")
        if isinstance(value, bool):
            yield f"--{flag}" if value else f"--no-{flag}"
        else:
            typed = json.dumps(value) if isinstance(value, dict) else value
            yield from (f"--{flag}={item}" for item in (typed if isinstance(typed, list) else [typed]))


def _from_html(html, warnings):
    import lxml.html

    tree = lxml.html.fragment_fromstring(html, create_parent=True)
    for block in tree.iter("div", "p"):
        block.tail = " " + (block.tail or "")
    return Printed(fold(tree.text_content()), html, warnings)


def _format(folder, source, lang, options):
    from mlbib_core import cli

    stderr = io.StringIO()
    with contextlib.chdir(folder), contextlib.redirect_stderr(stderr):
        status = cli.main(["format", source, "-o", "out.html", "--lang", lang, *_flags(options)])
    assert status == 0, stderr.getvalue()
    return _from_html(Path(folder, "out.html").read_text("utf-8"), stderr.getvalue())


def _pandoc(folder, source, lang, options):
    meta = {f"mlbib-{name.replace('_', '-')}": value for name, value in options.items()}
    result = run_pandoc(folder, meta={"bibliography": source, "lang": lang, **meta}, to="html")
    assert result.returncode == 0, result.stderr
    return _from_html(result.stdout, result.stderr)


def _sphinx(folder, source, lang, options):
    from sphinx.application import Sphinx
    from sphinx.util.docutils import docutils_namespace, patch_docutils

    settings = {"extensions": ["mlbib.sphinx"], "mlbib_bibfiles": [source], "language": lang, "html_theme": "basic"}
    settings |= {f"mlbib_{name}": value for name, value in options.items()}
    Path(folder, "conf.py").write_text("".join(f"{name} = {value!r}\n" for name, value in settings.items()), "utf-8")
    Path(folder, "index.rst").write_text("List\n====\n\n.. bibliography::\n   :all:\n")
    warnings, out = io.StringIO(), Path(folder, "_build")
    with patch_docutils(folder), docutils_namespace():
        Sphinx(folder, folder, out, out / "doctrees", "html", {}, None, warnings, freshenv=True).build()
    page = (out / "index.html").read_text("utf-8")
    return _from_html(page.partition("</h1>")[2].partition("</section>")[0], warnings.getvalue())


def _markdown(folder, source, lang, options):
    import markdown

    log, handler = logging.getLogger(), logging.StreamHandler(io.StringIO())
    settings = {"bibliography": source, "lang": lang, "nocite": "*", **options}
    log.addHandler(handler)
    try:
        with contextlib.chdir(folder):
            html = markdown.markdown(r"\bibliography", extensions=["mlbib"], extension_configs={"mlbib": settings})
    finally:
        log.removeHandler(handler)
    return _from_html(re.sub("<style>.*?</style>", "", html), handler.stream.getvalue())


def _mlbibtex(folder, source, lang, options):
    preamble = rf"\usepackage{{fontspec,url}}\usepackage{{polyglossia}}\setmainlanguage{{{lang}}}"
    Path(folder, "job.tex").write_text(rf"\documentclass{{article}}{preamble}\begin{{document}}\end{{document}}")
    Path(folder, "job.aux").write_text(f"\\citation{{*}}\n\\bibstyle{{plain}}\n\\bibdata{{{source}}}\n")
    outcome = mlbibtex(folder, "job", "--lang", lang, *_flags(options))
    assert outcome.bbl, outcome.stderr
    items = outcome.bbl[outcome.bbl.index(r"\bibitem") : outcome.bbl.rindex(r"\end{thebibliography}")]
    items = re.sub(
        r"\\bibitem(?:\[.*?\])?\{[^{}]*\}|\\newblock|\\(?:begin|end)\{otherlanguage\*?\}(?:\[.*?\])?(?:\{\w+\})?",
        " ",
        items,
    )
    text = subprocess.check_output([PANDOC, "-f", "latex", "-t", "plain", "--wrap=none"], input=items, encoding="utf-8")
    return Printed(fold(unicodedata.normalize("NFC", text)), outcome.bbl, outcome.stderr)


FRONT_ENDS = {"format": _format, "pandoc": _pandoc, "sphinx": _sphinx, "markdown": _markdown, "mlbibtex": _mlbibtex}


class Route(NamedTuple):
    engine: str
    front_end: str

    def run(self, folder, library, *, source="refs.bib", lang="en", **options):
        """The list of all entries. Options are those of `Options`; `style` replaces the engine's usual one."""
        options = {"style": ENGINES[self.engine]} | options
        if options["style"].endswith(".bst"):
            tex_file(options["style"])
        Path(folder, source).write_text(library, "utf-8")
        return FRONT_ENDS[self.front_end](folder, source, lang, options)


ROUTES = [Route(engine, front_end) for engine in ENGINES for front_end in FRONT_ENDS]
everywhere = pytest.mark.parametrize("route", ROUTES, ids="-".join)
