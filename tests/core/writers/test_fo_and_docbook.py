import subprocess
from pathlib import Path

import pytest
from lxml import etree
from support import PANDOC, absent, fold, formatted, program

BIB = r"""
@book{a:1/é, author={Jutta Tannhof}, title={Wehre <&> [Locks] : english}, publisher={Ufer}, year=2018, language=german,
  note={H\textsubscript{2}O \textbf{fett} \textsc{klein} \texttt{code} $x^2$ \cite{b}}}
@article{b, author={Ivor Quill}, title={Gates}, journal={Flow}, year=2003, url={https://a.example/?q=1&r='2'}}
@book{c, author={ليلى حداد}, title={السدود}, publisher={دار}, year=2010, language=arabic}
"""
LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def written(to, bib=BIB, **options):
    return formatted(bib, to, **options).output.encode()


@pytest.mark.parametrize("to", ["fo", "docbook"])
def test_languages_are_marked(to):
    tree = etree.fromstring(written(to))
    texts = {(element.get(LANG), "".join(element.itertext())) for element in tree.iter() if element.get(LANG)}
    assert ("en", "Locks") in texts
    assert any(tag == "de" and "Wehre <&> Locks" in text for tag, text in texts)
    assert tree.xpath("//*[@dir='rtl' or @direction='rtl']")


@pytest.mark.parametrize("style", ["alpha", "author-year"])
def test_fop_makes_a_pdf(tmp_path, style):
    (tmp_path / "a.fo").write_bytes(written("fo", style=style))
    subprocess.run([program("fop"), "a.fo", "a.pdf"], cwd=tmp_path, check=True, capture_output=True)
    text = subprocess.run([program("pdftotext"), "a.pdf", "-"], cwd=tmp_path, capture_output=True, text=True).stdout
    assert "Wehre <&> Locks" in fold(text)
    assert ("[Tan18]" in text) == (style == "alpha")


@pytest.mark.parametrize("bib", [BIB, ""])
def test_docbook_is_valid(bib):
    schema = Path("/usr/share/xml/docbook/schema/rng/5.0/docbook.rng")
    if not schema.exists():
        absent("DocBook's schema is not installed")
    etree.RelaxNG(file=str(schema)).assertValid(etree.fromstring(written("docbook", bib)))


def test_pandoc_reads_docbook():
    command = [PANDOC, "-f", "docbook", "-t", "html", "--wrap=none"]
    html = subprocess.run(command, input=written("docbook"), capture_output=True, check=True).stdout.decode()
    for piece in (
        "Jutta Tannhof",
        "<em>Flow</em>",
        "<strong>fett</strong>",
        "<sub>2</sub>",
        'href="https://a.example/',
    ):
        assert piece in html
