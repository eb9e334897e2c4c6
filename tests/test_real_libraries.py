"""Other people's libraries through each kind of style: no entry may be lost in silence."""

import re

import pytest
from support import ROOT, fold, formatted, shared, tex_file

from mlbib_core import Options, process, read_library, to_text

STYLES = [
    "plain",
    "babalpha",
    "author-year",
    "gb-t-7714",
    "gost",
    "csl:apa",
    "plainnat.bst",
    "pybtex:unsrt",
    "european.nbst",
]
LARGEST = 100_000  # in bytes; the larger files add minutes, and the filter's tests read tugboat.bib
HEAD = re.compile(rb"(?im)^[ \t]*@(?!string|preamble|comment)\w+[ \t]*[{(]")


@pytest.fixture(scope="module", params=["corpus", "TeX Live"])
def libraries(request):
    folder = shared("corpus") if request.param == "corpus" else tex_file("biblatex-examples.bib").parents[2]
    return {path: read_library([path]) for path in sorted(folder.rglob("*.bib")) if path.stat().st_size <= LARGEST}


def test_every_entry_is_found(libraries):
    assert len(libraries) > 10
    for path, library in libraries.items():
        duplicates = sum(flaw.code == "duplicate-key" for entry in library for flaw in entry.flaws)
        assert len(library) + duplicates >= len(HEAD.findall(path.read_bytes())), path


@pytest.mark.parametrize("style", STYLES)
def test_every_entry_prints_or_is_reported(libraries, style):
    if style.endswith(".bst"):
        tex_file(style)
    for path, library in libraries.items():
        result = process(library, [], Options(style=style, search_path=[str(ROOT / "demo/style")]), nocite=["*"])
        printed = {item.key for item in result.bibliographies[0].references if to_text(item.text)}
        assert set(library.keys()) - printed <= {diagnostic.key for diagnostic in result.diagnostics}, path


def test_a_bracket_in_a_bst_styles_label_loses_no_entry():
    tex_file("plainnat.bst")
    bib = "@book{a, author={Ada Weir}, title={Locks}, publisher={Quay}, year={1875 [2004]}}"
    assert fold(formatted(bib, style="plainnat.bst").output) == "Ada Weir. Locks. Quay, 1875 [2004]."
