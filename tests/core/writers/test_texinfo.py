"""The Texinfo list, as makeinfo reads it."""

import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import fold, formatted
from tex_support import book, run

from mlbib_core import Options, format_bibliography, read_library

BIB = (
    book("a.b:c", r"Mail @ sea \{1\}, a-{}-b and $x^2$, $\frac{1}{2}$", url="https://example.org/@a,b--c")
    + book("de", "Die [Open Sea] : english", "Öhm, Ute", edition="2", language="german")
    + book("ar", "البحر", "علي", language="arabic")
    + book("tlh", "bIQ", "Zed, Z.", language="tlh")
)


def converted(folder, style, *flags):
    (folder / "list.texi").write_text(formatted(BIB, "texinfo", style=style).output)
    (folder / "doc.texi").write_text("@settitle T\n@node Top\n@top T\n@ref{ref-de}.\n\n@include list.texi\n@bye\n")
    result = run(folder, "makeinfo", *flags, "--no-split", "-o", "-", "doc.texi")
    assert (result.returncode, result.stderr) == (0, "")
    return fold(result.stdout)


@pytest.mark.parametrize("style", ["plain", "author-year"])
def test_text_stays_text(tmp_path, style):
    text = converted(tmp_path, style, "--plaintext")
    for part in ("Mail @ sea {1}, a--b and x²", "https://example.org/@a,b--c", "2. Auflage", "البحر"):
        assert part in text
    assert ("[1]" in text) == (style == "plain")


def test_languages_are_marked(tmp_path):
    page = converted(tmp_path, "plain", "--html")
    for part in ('<span lang="de" dir="ltr">Ute', '<span lang="en" dir="ltr">Open Sea</span>', 'lang="ar" dir="rtl"'):
        assert part in page
    source = (tmp_path / "list.texi").read_text()
    assert "@documentlanguage de\n@anchor{ref-de}" in source
    assert source.endswith("@end table\n@documentlanguage en\n")


@given(st.text(max_size=30))
def test_any_title_is_balanced_and_brings_no_command(tmp_path_factory, title):
    source = tmp_path_factory.getbasetemp() / "any.json"
    source.write_text(json.dumps([{"id": "a", "type": "book", "title": f"x{title}@bye"}]))
    output = format_bibliography(read_library([str(source)]), Options(title_case="keep"), to="texinfo").output
    bare = re.sub("@[@{}]", "", output)
    assert ("@@" in output, "@bye" in bare) == (True, False)
    assert bare.count("{") == bare.count("}")
