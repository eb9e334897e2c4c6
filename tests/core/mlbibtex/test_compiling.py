"""The lists that mlbibtex writes, compiled under each method and engine."""

import shutil

import pytest
from support import ROOT, program, tex_file
from tex_support import GERMAN_BREAKS, GERMAN_WORD, bbl_for, book, pdf_text, run, typeset, unbroken

NARROW = r"\AddToHook{env/thebibliography/begin}{\hsize=0pt \linewidth=0pt}\pagestyle{empty}"
HOSTILE = r"50\% \& \#1 a\_b \$ \{x\} \textbackslash{}input a<b|c \textasciicircum{}\textasciicircum{}5c"
LIBRARY = (
    book("en", f"Of the [{GERMAN_WORD}] : german", language="english", url="https://example.org/a_b%20c#d")
    + book("de", "Die ``Größe''", "Müller, Jörg", language="german", edition="2")
    + book("fr", "Le ``trésor'' : où ?", "Dupont, Anaïs", language="french", url="https://example.org/a~b")
    + book("pl", "Łąka", "Żak, Paweł", language="polish")
    + book("a%b#c", HOSTILE, "Zed, Z.", language="english")
)


@pytest.mark.parametrize(
    ("engine", "preamble", "german"),
    [
        ("pdflatex", r"\usepackage[french,polish,ngerman,english]{babel}\usepackage{hyperref}", True),
        ("lualatex", r"\usepackage[french,polish,ngerman,english]{babel}\usepackage{url}", True),
        ("xelatex", r"\usepackage{polyglossia}\setmainlanguage{english}\setotherlanguages{french,polish,german}", True),
        ("pdflatex", r"\usepackage{german}", True),
        ("pdflatex", r"\usepackage{ngerman}", True),
        ("pdflatex", r"\usepackage{frenchle}", False),
        ("pdflatex", r"\usepackage[T1]{polski}", False),
    ],
    ids=["babel", "babel-lualatex", "polyglossia-xelatex", "german", "ngerman", "frenchle", "polski"],
)
def test_each_method_prints_the_text_and_hyphenates_by_language(tmp_path, engine, preamble, german):
    fonts = r"\usepackage[T1]{fontenc}\usepackage{lmodern}" if engine == "pdflatex" else ""
    bbl_for(tmp_path, LIBRARY, fonts + preamble + NARROW)
    text = typeset(tmp_path, engine)
    assert (GERMAN_BREAKS in text) == german
    letters = unbroken(text).replace(" ", "")
    for expected in ("JörgMüller", "„Größe“", "2.Auflage", "«trésor»:où?", "PawełŻak.Łąka", "example.org/a_b%20c#d"):
        assert expected in letters
    assert r"50%&#1a_b${x}\inputa<b|c" in letters


def test_natbib_cites_by_author_and_year_in_three_scripts(tmp_path):
    bib = (
        book("a", "Locks") + book("b", "Mills") + book("undated", author="Marlow, Tessa", year="")
        + book("many", author="{Acme (Intl.) [UK]} and Bell, A. and Cole, B.", year="", date="1968/1990")
        + book("ru", "Война и мир", "Толстой, Лев", language="russian", year="1869")
        + book("el", "Τι είναι το Unix; Μια", "Παππάς, Νίκος", language="greek", url="https://example.org/a?b")
    )  # fmt: skip
    preamble = r"\usepackage[T1]{fontenc}\usepackage[russian,greek,english]{babel}\usepackage{natbib,url}"
    body = r"\citet{many}; \citet*{many}; \citep{a,b,undated}; \citet{ru}; \citep[p.~4]{el}."
    assert bbl_for(tmp_path, bib, preamble, body=body, style="author-year").stderr == ""
    typeset(tmp_path)
    text = unbroken(typeset(tmp_path))
    assert text.startswith(
        "Acme (Intl.) [UK] et al. (1968–1990); Acme (Intl.) [UK], Bell, and Cole (1968–1990); "
        "(Quill, 2001a,b; Marlow, n.d.); Толстой (1869); (Παππάς, 2001, p. 4)."
    )
    for expected in ("Война и мир", "Τι είναι το Unix; Μια. Reed", "example.org/a?b"):
        assert expected in text


def test_a_bst_style_prints_bare_signs_shorthands_and_addresses_without_packages(tmp_path):
    tex_file("plain.bst")
    bib = (
        book("signs", r"50% of C# a_b in $x_1$ and \mkbibemph{more}", "{R&D Group}", note=r"See \cite{web_1}")
        + book("de", '"Uber Gr"o"se', 'M"uller, Uwe', language="german")
        + book("es", 'Sobre "esto" y eso', "Ruiz, Ana", language="spanish")
        + "@online{web_1, title={Locks}, url={https://example.org/a_b%20c#d}, date={2020}}"
    )
    bbl_for(tmp_path, bib, r"\usepackage[T1]{fontenc}\usepackage[spanish,english]{babel}", style="plain.bst")
    typeset(tmp_path)
    letters = unbroken(typeset(tmp_path)).replace(" ", "")
    for expected in ("R&DGroup.50%ofC#a_binx1andmore", "See[1]", "Müller.ÜberGröße", "“esto”", "org/a_b%20c#d"):
        assert expected in letters


def test_french_punctuation_stays_with_its_word_and_out_of_numbers(tmp_path):
    bib = """@article{a, author={Zola, Émile}, title={Une « étude » : quoi ?}, journal={J}, volume=3, pages={10--20},
      year=1880, doi={10.1/a<b>}, language=french}"""
    outcome = bbl_for(tmp_path, bib, r"\usepackage[T1]{fontenc}\usepackage[french]{babel}")
    assert "Une «~étude~»~: quoi~?" in outcome.bbl
    text = typeset(tmp_path)
    assert "3:10–20" in text
    assert "https://" in text


def test_latexmk_builds_the_demo(tmp_path):
    shutil.copytree(ROOT / "demo" / "paper", tmp_path / "paper")
    shutil.copy(ROOT / "demo" / "library.bib", tmp_path)
    program("xelatex")
    result = run(tmp_path / "paper", "latexmk", "-interaction=nonstopmode")
    assert result.returncode == 0, result.stdout[-2000:]
    assert "Warning" not in (tmp_path / "build" / "paper.blg").read_text()
    assert "Missing character" not in (tmp_path / "build" / "paper.log").read_text(errors="replace")
    text = unbroken(pdf_text(tmp_path / "build" / "paper.pdf"))
    for expected in ("(Колмогоров, 1965)", "Thèse de doctorat", "Το Άξιον Εστί", "乡土中国", "William Weaver"):
        assert expected in text
