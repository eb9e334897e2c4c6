"""The built-in styles beside what BibTeX and LaTeX make of the styles that they follow."""

import re
import subprocess
import unicodedata

import pytest
from support import fold, formatted, program, tex_file

DOCUMENT = r"""\documentclass{article}
\usepackage[T1]{fontenc}\usepackage{url}
\usepackage[paperwidth=200cm,paperheight=100cm]{geometry}\pagestyle{empty}
\usepackage{lmodern}
%s
\begin{document}\nocite{*}\bibliographystyle{%s}\bibliography{refs}\end{document}
"""


def comparable(line):
    """Without the differences of a PDF's text: ligatures, spaces around marks, and the look of a formula."""
    line = fold(unicodedata.normalize("NFKC", line)).replace(" :", ":").replace("+ ", "+")
    return re.sub(r"O\(n log.*? n\)", "O(…)", line)


def typeset(folder, bib, style, packages=""):
    """Each reference on a page so wide that it takes one line."""
    (folder / "refs.bib").write_text(bib, encoding="utf-8")
    (folder / "doc.tex").write_text(DOCUMENT % (packages, style))
    (folder / "doc.aux").write_text(f"\\citation{{*}}\n\\bibstyle{{{style}}}\n\\bibdata{{refs}}\n")
    latex = [program("pdflatex"), "-interaction=batchmode", "doc"]
    runs = [latex, latex] if "crossref" in bib else [latex]
    for command in [program("bibtex"), "doc"], *runs, [program("pdftotext"), "-layout", "doc.pdf"]:
        subprocess.run(command, cwd=folder, capture_output=True)
    lines = (folder / "doc.txt").read_text(encoding="utf-8").splitlines()
    return [comparable(line) for line in lines if line.lstrip().startswith("[")]


def printed(bib, style, **options):
    return [comparable(line) for line in formatted(bib, style=style, **options).output.splitlines()]


def amended(lines, changes):
    for theirs, ours in changes.items():
        lines = [re.sub(theirs, ours, line) for line in lines]
    return lines


@pytest.mark.parametrize("style", ["plain", "unsrt", "alpha", "abbrv"])
def test_xampl_has_bibtexs_text_order_and_labels(tmp_path, style):
    bib = tex_file("xampl.bib").read_text()
    original = typeset(tmp_path, bib, style)
    assert len(original) == 36
    # A range of months takes a dash, and three letters of a label are three, whatever macro they come from.
    assert printed(bib, style) == amended(original, {r"-(May|Aug)": r"–\1", r"\[OXstoc": "[OXs"})


LIBRARY = """
@article{a, author={Teichert, Jana and Ilse Quint}, title={Wharves of the {Danube}: A Survey}, journal={Harbour Notes},
  volume=4, number=2, pages={11-19}, year=2001, issn={1234-567x}, language={LANG}}
@book{b, author={Piet van Oort and Ilse Quint and Thea Mercer}, title={Lagoons and Sluices}, publisher={Foxglove},
  address={Leeds}, edition=3, year=1999, isbn={3-16-148410-x}, url={https://example.org/locks}, note={Reprint},
  language={LANG}}
@book{c, author={Ansa Aro and Bo Berg and Cai Cole and Dag Dahl and Eva Eck}, title={Tides}, publisher={Foxglove},
  year=2003, language={LANG}}
@incollection{d, author={Mercer, Jr., Tom}, title={Peat Trails}, booktitle={Inland Waters}, pages={5--9},
  publisher={Foxglove}, year=2004, language={LANG}}
@inproceedings{e, author={Leo Ashcombe}, title={River Lights}, booktitle={Beacons}, address={Ulm}, pages={7--8},
  organization={Pilots}, publisher={Foxglove}, year=2005, language={LANG}}
@manual{f, organization={Waterways Board}, address={Leeds}, title={Lock Keeping}, year=2006, language={LANG}}
@misc{g, author={Petra Dunphy}, title={Charts}, howpublished={Poster}, year=2007, language={LANG}}
@unpublished{h, author={Udo Zander}, title={Drafts}, note={Talk}, year=2008, language={LANG}}
"""
WITH_TERMS = """
@inbook{i, editor={Siv Falk and Bo Berg}, title={Canals}, volume=2, series={Ways}, chapter=3, pages={1--4},
  publisher={Foxglove}, year=2009, month=oct, language={LANG}}
@phdthesis{j, author={Emil Gast}, title={Silt Loads}, school={Ulm}, year=2010, language={LANG}}
@techreport{k, author={Ida Horn}, title={Flood Marks}, institution={Board}, number=12, year=2011, language={LANG}}
"""


def beside_babelbib(folder, style, language, bib, options=""):
    tex_file("babelbib.sty")
    bib = bib.replace("LANG", language)
    packages = rf"\usepackage[{language}]{{babel}}\usepackage[{options}]{{babelbib}}"
    original = typeset(folder, bib, style, packages)
    assert len(original) == bib.count("@")
    return printed(bib, style), original


@pytest.mark.parametrize("language", ["english", "ngerman"])
@pytest.mark.parametrize("style", ["babplain", "babunsrt", "babalpha", "bababbrv", "babplai3", "bababbr3"])
def test_babelbibs_layouts(tmp_path, style, language):
    ours, original = beside_babelbib(tmp_path, style, language, LIBRARY + WITH_TERMS)
    assert ours == amended(original, {r" ch\.": " chap.", r"d\. Reihe": "der Reihe"})


@pytest.mark.parametrize("language", ["french", "spanish", "swedish", "portuguese"])
def test_babplain_in_other_languages(tmp_path, language):
    """The terms come from CSL's locales, so only those on which the two agree are compared."""
    ours, original = beside_babelbib(tmp_path, "babplain", language, LIBRARY.replace("edition=3,", ""))
    assert ours == amended(original, {" y Ilse": " e Ilse"})  # babelbib has `y` before any sound


def test_babamspl(tmp_path):
    ours, original = beside_babelbib(tmp_path, "babamspl", "english", LIBRARY + WITH_TERMS, "languagenames")
    assert all("(English)" in line for line in ours)
    # babelbib names the language only for articles, books and their parts.
    assert amended(ours, {r" \(English\)": ""}) == amended(original, {r" \(english\)": "", r" ch\.": " chap."})
