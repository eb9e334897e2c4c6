import subprocess
import sys

import pytest
from support import ROOT, fold, formatted, program, run_pandoc, tex_file

from mlbib_core.styles.nbst import load_nbst

FOLDER = ROOT / "demo" / "style"
STYLE = str(FOLDER / "european.nbst")
BIB = """
@book{h, author={Emese Halmágyi}, title={Malmok}, series={Vízi utak}, number=5, address={Budapest}, publisher={Zsilip},
  year=2004, month=sep, language=hungarian}
@book{p, translates={e}, translator={first => Ewa, last => Bór, gender => f}, title={Śluzy}, publisher={Odra},
  address={Wrocław}, date={2003-09-01}, language=polish}
@article{e, author={Ivor Quill and Ann Lee}, title={Locks and Weirs}, journal={Flow}, volume=3, number=1, pages={4-9},
  year=1999, doi={10.1000/a_b}, language=english}
"""
REFERENCES = [
    "Halmágyi Emese: Malmok. Vízi utak 5. Budapest, 2004. szeptember, Zsilip.",
    "Ivor Quill and Ann Lee. Locks and weirs. Flow, 3(1):4–9, 1999. doi:10.1000/a_b.",
    "Ivor Quill i Ann Lee. Śluzy [Locks and Weirs]. Odra, Wrocław 1 września 2003. "
    "Przekład dzieła [2], przełożyła Ewa Bór.",
]


def test_format():
    result = formatted(BIB, style=STYLE)
    assert fold(result.output) == " ".join(f"[{number}] {text}" for number, text in enumerate(REFERENCES, 1))
    assert not result.diagnostics


def test_a_hungarian_book_needs_an_address_and_no_publisher():
    bib = "@book{a, title={A}, address={Pécs}, language=hu} @book{b, title={B}, publisher={P}, language=hu}"
    assert [diagnostic.key for diagnostic in formatted(bib, style=STYLE).diagnostics] == ["b"]


def test_a_set_prints_its_members():
    bib = "@set{s, entryset={a, b}} @misc{a, title={A}} @misc{b, title={B}}"
    assert fold(formatted(bib, style=STYLE).output) == "[1] A; B."


@pytest.mark.parametrize("name", ["xampl.bib", "biblatex-examples.bib"])
def test_every_type_prints(name):
    bib = tex_file(name).read_bytes()
    result = formatted(bib, style=STYLE)
    assert result.output.count("\n[") == formatted(bib).output.count("\n[") > 30
    assert not [diagnostic for diagnostic in result.diagnostics if diagnostic.code == "style-output"]


def test_the_style_lists_its_files():
    assert sorted(load_nbst(STYLE).files) == sorted(map(str, FOLDER.glob("*.nbst")))


def test_pandoc(tmp_path):
    result = run_pandoc(tmp_path, "See [@p; @h; @e].", bib=BIB, meta={"mlbib-style": STYLE})
    assert result.stderr == ""
    assert all(text in fold(result.stdout) for text in ("See [3, 1, 2].", *REFERENCES))


def test_sphinx(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB, encoding="utf-8")
    (tmp_path / "conf.py").write_text(
        f"extensions = ['mlbib.sphinx']\nmlbib_bibfiles = ['refs.bib']\nmlbib_style = {STYLE!r}"
    )
    (tmp_path / "index.rst").write_text("See :cite:p:`h`.\n\n.. bibliography::\n")
    subprocess.run([sys.executable, "-m", "sphinx", "-qWb", "text", ".", "out"], cwd=tmp_path, check=True)
    assert REFERENCES[0] in fold((tmp_path / "out" / "index.txt").read_text(encoding="utf-8")).replace("*", "")


def test_mlbibtex(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB, encoding="utf-8")
    (tmp_path / "job.tex").write_text(
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern}\usepackage[magyar,polish,english]{babel}"
        rf"\begin{{document}}\nocite{{*}}\bibliographystyle{{{STYLE}}}\bibliography{{refs}}\end{{document}}"
    )
    latex = [program("pdflatex"), "-interaction=nonstopmode", "job"]
    for command in (latex, ["mlbibtex", "job"], latex):
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    text = subprocess.run([program("pdftotext"), "job.pdf", "-"], cwd=tmp_path, capture_output=True, text=True).stdout
    assert "Halmágyi Emese: Malmok" in fold(text)
    assert "1 września 2003" in fold(text)


def test_a_part_of_a_book_is_quoted_in_its_languages_marks():
    part = """@incollection{a, author={Greg Egan}, title={Oracle}, booktitle={The Mammoth Book of Best New SF 14},
      editor={Gardner Dozois}, pages={465--504}, publisher={Robinson}, address={London}, year=2001, language=%s}"""
    assert fold(formatted(part % "british", style=STYLE).output) == (
        "[1] Greg Egan. ‘Oracle’. In The Mammoth Book of Best New SF 14, edited by Gardner Dozois, pp. 465–504. "
        "Robinson, London, 2001."
    )
    assert "„Oracle“." in formatted(part % "german", style=STYLE).output
