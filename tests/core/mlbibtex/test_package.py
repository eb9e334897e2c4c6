"""`mlbib.sty`, under which the style words the citations."""

import re

import pytest
from support import fold, run_pandoc, tex_file
from tex_support import book, mlbibtex, pdf_text, reads_from_the_left, run, typeset, words_with_places, write_job

BIB = (
    book("a", "Old Weirs", "Weir, Ada and Lock, Ben")
    + book("a2", "New Weirs", "Weir, Ada and Lock, Ben")
    + book("d:1_é", "Alte Wehre", "Damm, Uwe and Kai, Eva", edition="2", language="ngerman", year="2004")
    + book("m", "Mills", "Moss, Al and Reed, Bo and Ware, Cy and Dale, Di", year="1999")
    + book("n", "Uncited", "Null, Nat")
)
# Each citation for the package and for the filter.
BOTH = (
    (r"One \autocite[4]{a}.", "One [@a, 4]."),
    (r"Two \citep[see][pp.~4--6]{a},", "Two [see @a, pp. 4--6],"),
    (r"three \cite{m,a2,d:1_é,a};", "three [@m; @a2; @{d:1_é}; @a];"),
    (r"\citet[chap.~2]{d:1_é}, and \textcite{a2} say", "@{d:1_é} [chap. 2], and @a2 say"),
    (r"\citeauthor{m} in \citeyear{a2} \autocite*{m}!", "[@m]{.author} in [@a2]{.year} [-@m]!"),
    (r"So\footnote{\cite{a} Then \cite[5]{m}, and \citet{a}.}", "So^[[@a] Then [@m, 5], and @a.]"),
    (
        r"and\footnote{No work.} \cites[1]{a}[\emph{also}][2, at most]{m}?",
        "and^[No work.] [@a, 1; *also* @m, 2, at most]?",
    ),
    (r"Whole: \fullcite{d:1_é}. End \cite{m}.", "Whole: [@{d:1_é}]{.full}. End [@m]."),
)
PREAMBLE = r"\usepackage[T1]{fontenc}\usepackage{lmodern}\usepackage[ngerman,english]{babel}"
WIDE = r"\usepackage[paperwidth=150cm,paperheight=20cm,margin=1cm]{geometry}\pagestyle{empty}"


def document(folder, body, preamble, *, style="csl:apa", kind="article", options=""):
    (folder / "refs.bib").write_text(BIB)
    (folder / "job.tex").write_text(
        f"\\documentclass{{{kind}}}{preamble}\\usepackage[style={style},{options}]{{mlbib}}\n"
        f"\\begin{{document}}\n{body}\n\\bibliography{{refs}}\n\\end{{document}}\n"
    )
    assert mlbibtex(folder, "--sty").stdout == "mlbib.sty\n"


def built(folder, engine="pdflatex"):
    assert "[?]" in typeset(folder, engine)
    outcome = mlbibtex(folder)
    assert (outcome.status, outcome.stderr) == (0, "")
    return typeset(folder, engine)


@pytest.mark.parametrize(
    "style", ["csl:apa", "csl:chicago-notes-bibliography", "csl:modern-language-association", "csl:ieee", "csl:nature"]
)
def test_the_page_equals_the_pandoc_filters(tmp_path, style):
    in_tex, in_markdown = (" ".join(each) for each in zip(*BOTH, strict=True))
    document(tmp_path, in_tex + r"\nocite{n}", PREAMBLE + WIDE + r"\usepackage{hyperref}", style=style)
    ours = built(tmp_path)
    assert not re.search("mlbib Warning|undefined", (tmp_path / "job.log").read_text("utf-8", "replace"))
    meta = {
        "mlbib-style": style,
        "nocite": "@n",
        "reference-section-title": "References",
        "header-includes": f"`{WIDE}`{{=latex}}",
    }
    run_pandoc(tmp_path, in_markdown, "-s", "-o", "filter.tex", bib=BIB, meta=meta, to="latex")
    assert ours.replace(" ", "") == typeset(tmp_path, job="filter").replace(" ", "")


def test_latexmk_settles_with_headings_captions_tables_and_included_files(tmp_path):
    body = r"""\tableofcontents\listoffigures \include{one} \include{two}"""
    (tmp_path / "one.tex").write_text(
        r"""\chapter{On \citet{a}} Text \cite[3]{a}. Again \cite[3]{a}.
        \begin{figure}[h]\caption{A caption that is long enough to need more than one line, so that LaTeX sets it twice,
        after \cite[9]{m}.}\end{figure}
        \begin{tabularx}{5cm}{lX} \cite{m} & x \\ \hline\end{tabularx} \newpage More."""
    )
    (tmp_path / "two.tex").write_text(r"\chapter{Two} \citereset Anew \cite{m}, \cite[see \mine]{m}.")
    preamble = PREAMBLE + r"\usepackage{tabularx,hyperref}\newcommand\mine{my \textbf{own}}\pagestyle{headings}"
    style = "csl:chicago-notes-bibliography-subsequent-ibid"
    document(tmp_path, body, preamble, style=style, kind="report", options="no-such=1")
    typeset(tmp_path)
    assert "there is no option 'no-such'" in mlbibtex(tmp_path).stderr
    document(tmp_path, body, preamble, style=style, kind="report", options="omit={publisher,isbn}")
    command = ("latexmk", "-pdf", "-e", "$bibtex = 'mlbibtex %O %S'", "-interaction=nonstopmode", "job")
    assert run(tmp_path, *command).returncode == 0
    assert "up-to-date" in run(tmp_path, *command).stdout
    text = pdf_text(tmp_path / "job.pdf").replace(" ", "")
    notes = "1OldWeirs(2001).2Ibid.,3.3Ibid.4AlMossetal.,Mills(1999),9.5Mossetal.,Mills."
    for expected in ("1OnAdaWeirandBenLock3", "twice,after.4", notes, "1AlMossetal.,Mills(1999).2Ibid.,seemyown."):
        assert expected in text
    assert "[?]" not in text


@pytest.mark.parametrize("engine", ["xelatex", "lualatex"])
def test_unicode_engines_with_natbib_and_a_french_passage(tmp_path, engine):
    body = r"\section{\citet{d:1_é}} \begin{otherlanguage}{french}Voir \citet[p.~4]{a}: oui.\end{otherlanguage}"
    body += r" \citealp[3]{a}; \Citeauthor*{m}"
    document(tmp_path, body, r"\usepackage[ngerman,french,english]{babel}\usepackage{natbib,hyperref}")
    text = built(tmp_path, engine)
    assert ("Damm and Kai (2004)" in text, "Voir Weir et Lock (2001, p. 4) : oui." in text) == (True, True)
    assert "Weir & Lock, 2001, p. 3; Moss, Reed, Ware" in text
    assert "Damm and Kai" in (tmp_path / "job.out").read_text().replace("\\000", "").replace("\\040", " ")


def test_no_footnote_is_lost_in_a_box_and_the_input_may_be_latin_1(tmp_path):
    body = r"\mbox{\cite{a}} and \parbox{3cm}{so \cite[voilà][3]{d:1_é}} or \cite{m}"
    preamble = PREAMBLE + r"\usepackage[latin1]{inputenc}"
    document(tmp_path, body, preamble, style="csl:chicago-notes-bibliography")
    (tmp_path / "job.tex").write_text((tmp_path / "job.tex").read_text(), "latin-1")
    typeset(tmp_path)
    assert mlbibtex(tmp_path, encoding="latin-1").stderr == ""
    assert re.search(r"1 ?Ada Weir.* 2 ?Voilà Uwe Damm.*, 3\. 3 ?Al Moss", typeset(tmp_path))


def test_in_an_arabic_document_english_names_keep_their_order_and_the_list_its_margin(tmp_path):
    tex_file("babel-arabic.tex")
    preamble = r"\usepackage[bidi=default,english]{babel}\babelprovide[import,main]{arabic}\babelfont{rm}{FreeSerif}"
    document(tmp_path, r"\noindent كتب \cite{a}", preamble, options="default-language=en")
    built(tmp_path, "xelatex")
    assert reads_from_the_left(tmp_path / "job.pdf", "Weir", "Lock")[:2] == [True, True]
    assert min(left for _, left, _ in words_with_places(tmp_path / "job.pdf")) == pytest.approx(133.8, abs=1)


def test_a_changed_citation_asks_for_mlbibtex_and_an_older_list_is_not_read_early(tmp_path):
    document(tmp_path, r"\cite{a} \cite{m}", "", style="plain")
    (tmp_path / "job.bbl").write_text(r"\begin{thebibliography}{1}\bibitem{a} Older.\end{thebibliography}")
    assert typeset(tmp_path).count("Older.") == 1
    assert mlbibtex(tmp_path).status == 0
    document(tmp_path, r"\cite{m} \cite{a}", "", style="plain")
    assert typeset(tmp_path).startswith("[1] [2] References [1] Al Moss")
    assert "Citations have changed. Run 'mlbibtex job'" in fold((tmp_path / "job.log").read_text())


def test_the_file_replaces_only_its_own_kind(tmp_path):
    (tmp_path / "mlbib.sty").write_text("% mine")
    outcome = mlbibtex(tmp_path, "--sty")
    assert (outcome.status, (tmp_path / "mlbib.sty").read_text()) == (1, "% mine")
    assert "is not mlbib's package" in outcome.stderr


@pytest.mark.parametrize(("line", "message"), [("format{2}", "mlbibtex --sty"), ("cite{a}{b", "run LaTeX again")])
def test_lines_that_cannot_be_read(tmp_path, line, message):
    write_job(tmp_path, BIB)
    (tmp_path / "job.aux").write_text(f"%mlbib {line}\n" + (tmp_path / "job.aux").read_text())
    outcome = mlbibtex(tmp_path)
    assert (outcome.status, "job.aux:1: error" in outcome.stderr, message in outcome.stderr) == (2, True, True)


@pytest.mark.parametrize(
    ("style", "packages", "reason"),
    [
        ("csl:chicago-notes-bibliography", "natbib", "cites in footnotes"),
        ("csl:modern-language-association", "natbib", "cites without the year"),
        ("csl:apa", "url", "cites by author and year"),
        ("csl:nature", "url", "raises its numbers"),
        ("csl:apa", "natbib", ""),
        ("csl:ieee", "url", ""),
        ("plain", "url", ""),
    ],
)
def test_without_the_package_a_warning_names_what_cite_cannot_follow(tmp_path, style, packages, reason):
    write_job(tmp_path, BIB, f"\\usepackage{{{packages}}}", style=style, cite="a")
    warning = mlbibtex(tmp_path).stderr
    assert (f"'{style}' {reason}" in warning and r"\usepackage{mlbib}" in warning) if reason else warning == ""


def test_natbibs_labels_have_the_styles_conjunction_for_every_work(tmp_path):
    tex_file("natbib.sty")
    write_job(tmp_path, BIB, PREAMBLE + r"\usepackage{natbib}", style="csl:apa", cite="a,d:1_é")
    assert re.findall(r"\\bibitem\[(.*?)\(", mlbibtex(tmp_path).bbl) == [r"Damm \& Kai", r"Weir \& Lock"]


@pytest.mark.parametrize(("kind", "lost"), [("memoir", ["m"]), ("article", [])])
def test_a_footnote_that_the_class_drops_is_a_warning(tmp_path, kind, lost):
    body = r"\title{Rivers \autocite{m}}\author{A}\date{}\maketitle Text \autocite{a}."
    document(tmp_path, body, PREAMBLE, style="csl:chicago-notes-bibliography", kind=kind)
    text = built(tmp_path)
    log = re.sub(r"\s+(\(mlbib\)\s+)?", " ", (tmp_path / "job.log").read_text("utf-8", "replace"))
    assert re.findall("dropped the footnote that cites '(.*?)'", log) == lost
    assert ("Al Moss" in text) == (not lost)
