"""`mlbib format --to latex`."""

import re

from support import formatted
from tex_support import GERMAN_BREAKS, GERMAN_WORD, book, typeset, unbroken


def latex(bib, **options):
    return formatted(bib, "latex", **options).output


def test_the_list_says_what_it_needs_and_compiles_with_just_that(tmp_path):
    bib = book("a", f"The [{GERMAN_WORD}] : german of β ≤ $x^2$", url="https://example.org/a_b") + book(
        "b", "Le ``trésor''", "Zola, Émile", language="french", url="https://example.org/a%20b#c"
    )
    output = latex(bib, style="alpha")
    assert output.startswith("% Needs \\usepackage[ngerman,french,english]{babel}\n")
    assert "\\begin{thebibliography}{Qui01}\n\n\\bibitem[Qui01]{a}\n" in output
    preamble = (
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern}\textwidth=0pt" + output[8:].split("\n")[0]
    )
    (tmp_path / "job.tex").write_text(f"{preamble}\\begin{{document}}\n{output}\\end{{document}}")
    text = typeset(tmp_path)
    assert GERMAN_BREAKS in text
    for expected in ("β≤x2", "«trésor»", "https://example.org/a_b", "https://example.org/a%20b#c"):
        assert expected in unbroken(text).replace(" ", "")


def test_one_language_needs_nothing():
    assert latex(book("a", r"\textsc{Locks}, \emph{Mills} and \TeX")) == (
        "\\begin{thebibliography}{1}\n\n\\bibitem{a}\n"
        "Ivor Quill. \\emph{\\textsc{Locks}, \\textup{Mills} and \\TeX{}}. Reed, 2001.\n\n\\end{thebibliography}\n"
    )


def test_no_command_comes_from_a_field_a_key_an_address_or_a_label():
    bib = r"""@preamble{"\input{x}"}
    @book{a\input^^5c%, author={{\textbackslash input]}}, title={\input{x} $\input{x}$ ^^5cinput},
      year={\textbackslash input}, url={https://example.org/\input^^5c}}"""
    for style in ("alpha", "author-year"):
        output = latex(bib, style=style)
        assert "\\bibitem" in output
        assert not re.search(r"\\input|\^\^|(?<!\\)%.", output)


def test_a_citation_in_a_field_is_left_to_latex():
    assert r"See \cite[{p.~4}]{b}." in latex(book("a", note=r"See \cite[p.~4]{b}") + book("b"))


def test_latin_words_and_addresses_in_an_arabic_entry_run_their_own_way():
    output = latex(book("a", "كتاب Open Source جديد", "علي", language="arabic", url="https://example.org/"))
    assert r"كتاب \foreignlanguage{english}{Open Source} جديد" in output
    assert r"\foreignlanguage{english}{\url{https://example.org/}}" in output


def test_a_very_long_reference_is_folded():
    names = " and ".join(f"Author{number}, Ann" for number in range(1000))
    output = latex(book("a", author=names))
    assert max(map(len, output.splitlines())) < 2100
    assert output.split().count("Ann") == 1000
    assert output.count("\n\n") == 2
