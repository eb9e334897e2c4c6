"""Wherever BibTeX's list compiles under an installed style, mlbibtex's does too, and it loses no word.

The suite takes a sample of the styles. With MLBIB_ALL_STYLES=1 it takes every one, which needs some minutes.
"""

import os
import re
import shutil
import tempfile
import unicodedata
from pathlib import Path

import pytest
from support import tex_file
from tex_support import mlbibtex, pdf_text, run, unbroken, write_job

SAMPLE = "ieeetr plainnat ACM-Reference-Format IEEEtran gerplain babplain apsrev4-2"
PACKAGES = (
    r"\usepackage[T1]{fontenc}\usepackage{lmodern,amsmath,bm,xcolor,url,siunitx}\usepackage[version=4]{mhchem}"
    r"\usepackage[german,english]{babel}\newcommand{\shipname}[1]{\textsc{#1}}"
    r"\textwidth=150cm\paperwidth=160cm\pdfpagewidth=160cm"  # no word is hyphenated or leaves the page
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


@pytest.fixture(scope="module")
def latex_format(tmp_path_factory):
    """LaTeX with the packages loaded already, which takes most of a run's time."""
    for name in ("siunitx.sty", "mhchem.sty", "germanb.ldf", "lmodern.sty"):
        tex_file(name)
    folder = tmp_path_factory.mktemp("format")
    (folder / "packages.tex").write_text(rf"\documentclass{{article}}{PACKAGES}\makeatletter\dump")
    assert run(folder, "pdflatex", "-ini", "-interaction=batchmode", "&pdflatex packages").returncode == 0
    return folder / "packages"


def compiled(folder, latex_format, package, bbl):
    """The words of a document with this list, or None if LaTeX finds an error."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    (folder / "job.tex").write_text(rf"\makeatother{package}\begin{{document}}\bibliography{{refs}}\end{{document}}")
    (folder / "job.bbl").write_bytes(bbl)
    if run(folder, "pdflatex", f"-fmt={latex_format}", "-interaction=batchmode", "-halt-on-error", "job").returncode:
        return None
    text = unbroken(pdf_text(folder / "job.pdf")) if (folder / "job.pdf").exists() else ""
    return re.findall(r"\w+", unicodedata.normalize("NFKC", text).casefold())


def packages(style):
    """Styles need the package of their folder, natbib, or nothing."""
    family = tex_file(f"{style}.bst").parent.name
    own = {"germbib": "bibgerm"}.get(family, family)
    if own != "natbib" and run(None, "kpsewhich", f"{own}.sty").stdout:
        yield rf"\usepackage{{{own}}}"
    yield r"\usepackage[numbers]{natbib}"
    yield ""


@pytest.mark.parametrize("style", installed())
def test_mlbibtex_is_no_worse_than_bibtex(tmp_path, latex_format, style):
    shutil.copy(tex_file(f"{style}.bst"), tmp_path / "tried.bst")  # under its own name, plain is a built-in style
    write_job(tmp_path, LIBRARY, style="tried")
    run(tmp_path, "bibtex", "job")
    theirs = (tmp_path / "job.bbl").read_bytes()
    for package in packages(style):
        if words := compiled(tmp_path, latex_format, package, theirs):
            break
    else:
        assert style not in SAMPLE.split()
        pytest.skip("BibTeX's own list does not compile, or is empty, without more set-up")
    write_job(tmp_path, LIBRARY, PACKAGES + package, style="tried")
    (tmp_path / "job.bbl").rename(tmp_path / "bibtex.bbl")
    outcome = mlbibtex(tmp_path)
    ours = compiled(tmp_path, latex_format, package, outcome.bbl.encode())
    assert ours, outcome.stderr
    # pdftotext parts some words at a kern.
    assert {word for word in words if word not in "".join(ours)} == set()
