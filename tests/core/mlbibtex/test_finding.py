"""Finding a job's document, sources and style."""

import shutil

import pytest
from support import ROOT, program, tex_file
from tex_support import bbl_for, book, mlbibtex, pdf_text, run, typeset, write_job

RUSSIAN = book("a", "Маяки", language="russian")
CYRILLIC = r"\usepackage[T2A,T1]{fontenc}\usepackage[russian,english]{babel}"
LIST = r"\nocite{*}\bibliographystyle{plain}\bibliography{refs}"


def document(preamble, body):
    return f"\\documentclass{{report}}{preamble}\\begin{{document}}Text.{body}\\end{{document}}"


def beside_another_job(folder, source):
    """Run LaTeX on the source, and later on a document that knows no Russian."""
    (folder / "refs.bib").write_text(RUSSIAN)
    for job, text in (("job", source), ("letter", document("", ""))):
        (folder / f"{job}.tex").write_text(text)
        typeset(folder, job=job)


@pytest.mark.parametrize(("start", "job"), [(".", "parts/one/first"), ("parts/one", "first")])
def test_a_chapter_in_a_subfolder(tmp_path, start, job):
    (tmp_path / "parts/one").mkdir(parents=True)
    (tmp_path / "parts/one/first.tex").write_text(r"\selectlanguage{russian}\selectlanguage{english}" + LIST)
    beside_another_job(tmp_path, document(CYRILLIC + r"\usepackage{chapterbib}", r"\include{parts/one/first}"))
    assert mlbibtex(tmp_path / start, job).stderr == ""
    assert "{otherlanguage*}{russian}" in (tmp_path / "parts/one/first.bbl").read_text()
    assert "Маяки" in typeset(tmp_path)


@pytest.mark.parametrize(
    ("package", "body", "job"),
    [
        (r"\usepackage{multibib}\newcites{x}{X}", r"\nocitex{a}\bibliographystylex{plain}\bibliographyx{refs}", "x"),
        (r"\usepackage{bibunits}", r"\begin{bibunit}[plain]\nocite{a}\putbib[refs]\end{bibunit}", "bu1"),
    ],
)
def test_a_further_list_beside_other_jobs(tmp_path, package, body, job):
    beside_another_job(tmp_path, document(CYRILLIC + package, body))
    assert mlbibtex(tmp_path, job).stderr == ""
    assert "Маяки" in typeset(tmp_path)


def test_a_subfile_has_the_main_preamble(tmp_path):
    write_job(tmp_path, RUSSIAN)
    (tmp_path / "whole.tex").write_text(document(CYRILLIC, r"\subfile{job}"))
    (tmp_path / "job.tex").write_text(rf"\documentclass[whole]{{subfiles}}\begin{{document}}{LIST}\end{{document}}")
    assert "{otherlanguage*}{russian}" in mlbibtex(tmp_path).bbl


def test_files_are_found_in_any_letter_case(tmp_path):
    write_job(tmp_path, book("a", "Shoals"), r"\input{Setup}", style="House")
    (tmp_path / "refs.bib").rename(tmp_path / "REFS.Bib")
    (tmp_path / "setup.tex").write_text(r"\usepackage[ngerman]{babel}")
    (tmp_path / "house.bst").write_text(
        'ENTRY {title} {} {} FUNCTION {book} {"\\bibitem{a} House " title * write$ newline$} READ ITERATE {call.type$}'
    )
    assert "House Shoals" in mlbibtex(tmp_path, "JOB").bbl


def test_the_exact_name_beats_another_letter_case(tmp_path):
    write_job(tmp_path, book("a", "Exact"))
    if not (tmp_path / "Refs.bib").exists():
        (tmp_path / "Refs.bib").write_text(book("a", "Other"))
    assert "Exact" in mlbibtex(tmp_path).bbl


def test_an_edited_standard_style_is_reported_and_a_mere_copy_is_not(tmp_path):
    copy = tmp_path / "plain.bst"
    shutil.copy(tex_file("plain.bst"), copy)
    bib = book("a", edition="Second")
    assert bbl_for(tmp_path, bib).stderr == ""
    copy.write_text(copy.read_text().replace('" edition"', '" impression"'))
    assert "job.aux:2: warning: the built-in style 'plain' runs, not your own" in bbl_for(tmp_path, bib).stderr
    outcome = bbl_for(tmp_path, bib, style="plain.bst")
    assert ("impression" in outcome.bbl, outcome.stderr) == (True, "")


def test_entries_that_only_bibtex_reads_are_reported(tmp_path):
    bib = book("a") + "% " + book("b", "Hidden") + "@comment{\n" + book("c", "Hidden") + "}\n% " + book("a")
    outcome = bbl_for(tmp_path, bib)
    assert [line.split(": this")[0] for line in outcome.stderr.splitlines()] == [
        "refs.bib:2: warning: b", "refs.bib:4: warning: c",
    ]  # fmt: skip
    assert bbl_for(tmp_path, bib, cite="a").stderr == ""
    assert "refs.bib:4" in bbl_for(tmp_path, bib, cite="c").stderr


def test_latexmk_reruns_it_after_a_change_of_the_preamble(tmp_path):
    program("latexmk")
    settings = (ROOT / "demo/paper/latexmkrc").read_text()
    (tmp_path / "latexmkrc").write_text(settings + "$pdf_mode = 1; $out_dir = '';\n")
    write_job(tmp_path, RUSSIAN)
    (tmp_path / "job.aux").unlink()
    for preamble, expected in ((CYRILLIC, "Маяки"), ("", "Mayaki"), (r"\usepackage[T2A,T1]{fontenc}", "Маяки")):
        (tmp_path / "job.tex").write_text(document(preamble, LIST))
        result = run(tmp_path, "latexmk", "-interaction=nonstopmode", "job")
        assert result.returncode == 0, result.stdout[-2000:]
        assert expected in pdf_text(tmp_path / "job.pdf")
