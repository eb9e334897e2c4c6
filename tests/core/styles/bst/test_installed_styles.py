"""Wherever BibTeX's list compiles under an installed style, mlbibtex's does too, and it loses no word.

The suite takes a sample of the styles. With MLBIB_ALL_STYLES=1 it takes every one, which needs about half an hour.
"""

import os
import re
import shutil
import unicodedata
from pathlib import Path

import pytest
from support import fold, tex_file
from tex_support import mlbibtex, pdf_text, run, unbroken, write_job

SAMPLE = "ieeetr plainnat ACM-Reference-Format IEEEtran gerplain babplain apsrev4-2"
PACKAGES = (
    r"\usepackage[T1]{fontenc}\usepackage{lmodern,amsmath,bm,xcolor,url,siunitx}\usepackage[version=4]{mhchem}"
    r"\usepackage[german,english]{babel}\newcommand{\shipname}[1]{\textsc{#1}}\textwidth=150cm\pdfpagewidth=160cm"
)
LIBRARY = r"""
@preamble{"\providecommand{\gauge}[1]{gauge~#1}"}
@article{ice, author={Ann Alder and de la Motte, Jr., Ren{\'e} and Quill JA}, journal={Pilot Notes}, volume=4, number=2,
  title={Ice at {\SI{5}{\kelvin}} under {\ce{^{14}CO2}}: the \begin{math}x_1\end{math} and $\bm{y}$ cases},
  pages={11--19}, year=2003, month=sep, note={Read from {\gauge{nine}} on the {\shipname{Petrel}}}}
@book{wehre, author={Uwe Ulm and Eva Zorn}, title={Die {\textcolor{red}{roten}} Wehre am Flu{\ss}}, publisher={Lot},
  address={Passau}, year=1999, edition={Zweite}, language={german}, series={Wasserbau}, volume=3}
@inproceedings{gates, author={Ida Moss and others}, title={Gates of {\qtyrange{3}{5}{\metre}} {\small width}},
  booktitle={Proceedings of the Lock Meeting}, editor={Bo Ek}, year=2010, location={Denver, Colorado},
  pages={1--10}, publisher={ACM}, address={New York}, doi={10.1145/1.2}, language={english}}
@inproceedings{sluices, author={Cy Cedar}, title={Sluices}, booktitle={Second Lock Meeting}, year=2011, acmid={7},
  location={Boulder}, publisher={ACM}, organization={Pilots}, edition={2}}
@phdthesis{canaux, author={Luc Roy}, title={Les canaux}, school={Lille}, year=1988, hyphenation={french}}
@misc{tides, author={{Board of Pilots \& Keepers}}, title={Tide tables, {\mbox{north-east}}}, year=2005,
  howpublished={\url{https://example.org/~tides/a_b}}, note={After \cite{ice}}}
@techreport{dams, author={Jo Roth}, title={Dams}, institution={Harbour Trust}, number={HT-7}, year=1990}
"""


def installed():
    if not os.environ.get("MLBIB_ALL_STYLES"):
        return SAMPLE.split()
    return sorted({path.stem for path in tex_file("plain.bst").parents[1].rglob("*.bst")})


def compiled(folder, style, preamble, bbl):
    """The words of the document with this list, or None if LaTeX finds an error."""
    write_job(folder, LIBRARY, preamble, style=style)
    Path(folder, "job.aux").unlink()
    Path(folder, "job.bbl").write_bytes(bbl)
    if run(folder, "pdflatex", "-interaction=batchmode", "-halt-on-error", "job").returncode:
        return None
    text = unbroken(pdf_text(folder / "job.pdf")) if (folder / "job.pdf").exists() else ""
    return set(re.findall(r"\w{2,}", unicodedata.normalize("NFKC", text).casefold()))


def preambles(style):
    """Styles need the package of their folder, natbib, or nothing."""
    family = tex_file(f"{style}.bst").parent.name
    own = {"germbib": "bibgerm"}.get(family, family)
    if own != "natbib" and run(None, "kpsewhich", f"{own}.sty").stdout:
        yield rf"{PACKAGES}\usepackage{{{own}}}"
    yield rf"{PACKAGES}\usepackage[numbers]{{natbib}}"
    yield PACKAGES


@pytest.mark.parametrize("style", installed())
def test_mlbibtex_is_no_worse_than_bibtex(tmp_path, style):
    for name in ("siunitx.sty", "mhchem.sty", "germanb.ldf", "lmodern.sty"):
        tex_file(name)
    shutil.copy(tex_file(f"{style}.bst"), tmp_path / "tried.bst")  # under its own name, plain is a built-in style
    write_job(tmp_path, LIBRARY, style="tried")
    run(tmp_path, "bibtex", "job")
    theirs = (tmp_path / "job.bbl").read_bytes()
    for preamble in preambles(style):
        if words := compiled(tmp_path, "tried", preamble, theirs):
            break
    else:
        pytest.skip("BibTeX's own list does not compile, or is empty, without more set-up")
    write_job(tmp_path, LIBRARY, preamble, style="tried")
    (tmp_path / "job.bbl").unlink()
    outcome = mlbibtex(tmp_path)
    assert outcome.bbl, outcome.stderr
    if fold(outcome.bbl) != fold(theirs.decode("utf-8", "replace")):
        ours = compiled(tmp_path, "tried", preamble, outcome.bbl.encode())
        assert ours is not None, re.findall(r"^!.*\n.*\n.*", (tmp_path / "job.log").read_text("latin-1"), re.M)
        assert words - ours == set()
