"""What typesetting asks of every engine."""

import pytest
from support import ROOT, formatted, run_pandoc, tex_file
from tex_support import bbl_for, book, pdf_text

STYLES = ["plain", "plain.bst", "pybtex:plain", "csl:apa", str(ROOT / "demo/style/european.nbst")]
CHINESE = book(
    "z", "河流", "陈海", language="chinese", publisher="海港", title_transliteration="Heliu",
    author_transliteration="Chen, Hai", publisher_transliteration="Haigang",
)  # fmt: skip
RUSSIAN = book("r", "Шлюзы", "Плотин, Олег", language="russian", title_transliteration="Shliuzy")


@pytest.mark.parametrize("style", STYLES)
def test_under_pdflatex_the_romanised_form_stands_in_for_a_script_that_it_lacks(tmp_path, style):
    tex_file("plain.bst")
    outcome = bbl_for(tmp_path, CHINESE + RUSSIAN, r"\usepackage[T2A,T1]{fontenc}", style=style)
    assert [each for each in ("Heliu", "Chen", "Haigang", "Шлюзы") if each not in outcome.bbl] == []
    assert outcome.stderr.count("romanised form stands in") == 1
    assert "河流" in bbl_for(tmp_path, CHINESE, r"\usepackage{CJKutf8}", style=style).bbl


def test_it_does_so_in_pandoc_too(tmp_path):
    tex_file("t2aenc.def")
    result = run_pandoc(tmp_path, "@z, @r", "-o", "job.pdf", bib=CHINESE + RUSSIAN, to="latex")
    assert (result.returncode, "romanised form stands in" in result.stderr) == (0, True)
    assert ("Heliu" in (text := pdf_text(tmp_path / "job.pdf")), "Шлюзы" in text) == (True, True)
    assert "河流" in run_pandoc(tmp_path, "@z", bib=CHINESE, to="latex").stdout


@pytest.mark.parametrize("style", ["plain", "gost", "gb-t-7714", "plain.bst", "pybtex:plain"])
@pytest.mark.parametrize(("kind", "shown"), [("round", "(Die Wehre)"), ("square", "[Die Wehre]")])
def test_the_brackets_of_an_original_title_can_be_chosen(style, kind, shown):
    if style.endswith(".bst"):
        tex_file(style)
    bib = book("a", "Weirs", origtitle="Die Wehre", origlanguage="german", language="english")
    assert shown in formatted(bib, style=style, original_brackets=kind).output
