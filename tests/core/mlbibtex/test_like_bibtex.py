"""What a document gets from BibTeX and MlBibTeX, and must get from mlbibtex too."""

from support import tex_file
from tex_support import bbl_for, book, typeset

NOTED = r"""
@article{a, author = {Al Bay}, title = {Dunes, after \cite{c}}, journal = {Sand}, year = 2001, note = {See \cite{b}}}
""" + book("b", author="Unseen, Una") + book("c", author="Seen, Sam")  # fmt: skip


def test_a_citation_in_a_field_adds_its_work_only_if_the_style_prints_the_field(tmp_path):
    tex_file("mnras.bst")
    assert "Unseen" in bbl_for(tmp_path, NOTED, style="plain.bst", cite="a").bbl
    assert "een" not in bbl_for(tmp_path, NOTED, r"\usepackage{natbib}", style="mnras", cite="a").bbl
    in_apa = bbl_for(tmp_path, NOTED, r"\usepackage{natbib}", style="csl:apa", cite="a").bbl
    assert ("Seen" in in_apa, "Unseen" in in_apa) == (True, False)


def test_howpublished_keeps_its_small_letter_in_a_type_that_the_style_lacks(tmp_path):
    tex_file("plain.bst")
    bib = "@electronic{a, title = {Tides}, howpublished = {iTide podcast}} @software{b, title = {Ebb}, version = 2}"
    bbl = bbl_for(tmp_path, bib, style="plain.bst").bbl
    assert ("iTide podcast" in bbl, "Software, version" in bbl) == (True, True)


def test_babelbibs_style_warns_of_an_entry_with_no_language_only(tmp_path):
    tex_file("babelbib.sty")
    bib = book("a", author="Abel, Al", language="english") + book("b", author="Bay, Bo")
    bib += book("c", author="Cole, Cy", language="english") + book("d", author="Dab, Di", langid="polish")
    warnings = bbl_for(tmp_path, bib, r"\usepackage[english]{babel}\usepackage{babelbib}", style="babplain").stderr
    assert ("empty language in b" in warnings, warnings.count("empty language")) == (True, 1)


def test_a_documents_own_words_hold_under_nbst(tmp_path):
    (tmp_path / "own.nbst").write_text(r"""<nbst:bst xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">
      <nbst:template match="book">
        \bibitem{<nbst:value-of select="@id"/>} <nbst:value-of select="title"/> \bbland\ more, \bbleditor, \bbljan.
      </nbst:template></nbst:bst>""")
    bib = book("a", "Un", language="french") + book("b", "Zwei", language="ngerman")
    preamble = r"\usepackage[T1]{fontenc}\usepackage[french,ngerman,english]{babel}"
    preamble += r"\addto\extrasfrench{\def\bbland{avec}}\newcommand\bbljan{I}"
    bbl_for(tmp_path, bib, preamble, style="own")
    text = typeset(tmp_path)
    assert ("Un avec more, " in text, "Zwei und more, Herausgeber, I." in text) == (True, True)
