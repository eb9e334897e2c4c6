import json
import re
import subprocess

import pytest
from export_support import exported, real_bibtex
from support import fold, library_of, program, tex_file

from mlbib_core import read_library

BIB = r"""
@collection{whole, editor={Émile Brück}, title={Weirs \& Locks}, publisher={Row}, location={Ely}, date={2001-09}}
@xdata{shared, pages={3--9}}
@incollection{part, crossref={whole}, xdata={shared}, author={first => Ivor, last => Quill and org => Acme, Inc.},
  title={\enquote{Big} 50% Gains & C# a_b}, note={[oui] ! french [yes] ! english}}
@online{page, title={On \BibTeX}, url={http://a.example/b_c%20d#e}, date={2019}}
@book{t, translates={o}, translator={Ann Zed}, title={Mills}, publisher={Row}, year=2003}
@article{o, author={Jutta Tannhof}, title={Die "Uberfahrt}, journal={Lot}, year=1965, langid={ngerman}}
"""


def as_bibtex(text, name="refs.bib"):
    return exported(library_of(text, name), "bibtex")[0]


def typeset(folder, bib, style):
    status, _ = real_bibtex(folder, bib, style)
    assert status == 0
    (folder / "a.tex").write_text(r"\documentclass{article}\begin{document}\input{real.bbl}\end{document}")
    run = subprocess.run([program("pdflatex"), "-interaction=nonstopmode", "a"], cwd=folder, capture_output=True)
    assert run.returncode == 0, run.stdout.decode(errors="replace")[-1500:]
    return fold(subprocess.check_output([program("pdftotext"), folder / "a.pdf", "-"], text=True))


def test_bibtex_and_latex_without_packages_set_the_export(tmp_path):
    text = typeset(tmp_path, as_bibtex(BIB), "alpha")
    for words in ("Ivor Quill and Acme, Inc.", "50% gains & c# a", "yes.", "September 2001", "Translated from German"):
        assert words in text
    assert "http://a.example/b_c%20d#e" in text


def test_a_csl_item_is_set_with_its_signs_and_capitals(tmp_path):
    item = {"id": "a b", "type": "article-journal", "title": 'The 5" {set} of Kent', "author": [{"literal": "R & D"}]}
    bib, diagnostics = exported(library_of(json.dumps([item]), "a.json"), "bibtex")
    assert "{set} of Kent" in typeset(tmp_path, bib, "plain")
    assert [fault.message for fault in diagnostics] == ["BibTeX cannot take this key, so it is written as 'a-b'"]


def test_parents_follow_their_children_and_give_them_their_fields():
    bib = as_bibtex(BIB)
    assert bib.index("@incollection{part") < bib.index("@book{whole")
    assert "xdata" not in bib
    assert "month = sep," in bib
    assert bib.count("publisher = {Row}") == 2
    assert "title = {{Die Überfahrt}}" in bib


def test_a_chain_of_parents_and_keys_that_differ_in_case_are_accepted(tmp_path):
    bib = as_bibtex(
        """@mvbook{all, author={A. Ulm}, title={Works}, publisher={P}, year=2001}
        @book{one, crossref={all}, title={Weirs}, volume=1} @inbook{bit, crossref={one}, pages={3}}
        @misc{Key, title={A}} @misc{key, title={B}}"""
    )
    status, bbl = real_bibtex(tmp_path, bib, "plain")
    assert status == 0
    assert bbl.count(r"\bibitem") == 5


@pytest.mark.parametrize("style", ["abbrv", "alpha"])
def test_bibtex_cuts_no_letter_in_two(tmp_path, style):
    names = ["Émile Brück", "Олег Ветлугин", "林 知远", "{Österreichische Post}", "Ana D’Amato", "Ngô Đức Thọ"]
    bib = as_bibtex("".join(f"@misc{{k{number}, author={{{name}}}}}" for number, name in enumerate(names)))
    status, bbl = real_bibtex(tmp_path, bib, style)
    assert status == 0
    assert "林知远" in bbl


@pytest.mark.parametrize("style", ["plain", "alpha", "ieeetr"])
def test_a_plain_library_prints_as_before(tmp_path, style):
    path = tex_file("xampl.bib")
    before = real_bibtex(tmp_path, path.read_text(), style)[1]
    after = real_bibtex(tmp_path, exported(read_library([path]), "bibtex")[0], style)[1]
    assert sorted(item_texts(after)) == sorted(item_texts(before))


def item_texts(bbl):
    items = bbl.partition(r"\end{thebibliography}")[0].split(r"\bibitem")[1:]
    return [fold(item.partition("\n")[2]) for item in items]


def test_bibtex_accepts_biblatexs_examples_and_a_second_export_changes_nothing(tmp_path):
    bib = exported(read_library([tex_file("biblatex-examples.bib")]), "bibtex")[0]
    assert real_bibtex(tmp_path, bib, "plain")[0] == 0
    assert as_bibtex(bib) == bib


def test_the_date_that_prints_is_the_one_that_is_written():
    bib = as_bibtex("@misc{a, date={1999-11-02}, year=1998, month=feb} @misc{b, date={1997}, year=1996, month=may}")
    assert re.findall(r"(?:year|month) = \W?(\w+)", bib) == ["1999", "nov", "may", "1997"]


def test_what_bibtex_cannot_hold_is_reported():
    bib = "@misc{a, author={first => Ola, last => Nurt, gender => f},\n note={[tak] * polish [yes] * english}}"
    reported = [(found.code, found.location.line) for found in exported(library_of(bib), "bibtex")[1]]
    assert reported == [("not-exported", 1), ("not-exported", 2)]
