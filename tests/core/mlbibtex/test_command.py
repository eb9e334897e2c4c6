"""mlbibtex as a stand-in for BibTeX: its files, search paths, flags and exit statuses."""

import re

import pytest
from support import tex_file
from tex_support import bbl_for, book, mlbibtex, run, write_job

TWO = book("quill", "Locks") + book("adams", "Mills", "Adams, Tessa")
NBST = r"""<nbst:bst version="1.3" xmlns:nbst="urn:nbst">
<nbst:template match="/mlbiblio"><nbst:for-each select="*">\bibitem{<nbst:value-of select="@id"/>} From nbst.
</nbst:for-each></nbst:template></nbst:bst>"""
CSL = """<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
<info><id>x</id><title>X</title></info>
<citation><layout><text variable="citation-number"/></layout></citation>
<bibliography second-field-align="flush"><layout><text variable="citation-number" suffix="."/><text value="From CSL."/>
</layout></bibliography></style>"""
BST = r"""ENTRY {title} {} {} FUNCTION {book} { "\bibitem{" cite$ * "} From bst." * write$ newline$ }
READ ITERATE {call.type$}"""


def keys(bbl):
    return re.findall(r"\\bibitem(?:\[.*\])?\{(.*?)\}", bbl)


def write_aux(folder, *lines, name="job.aux"):
    (folder / name).parent.mkdir(exist_ok=True)
    (folder / name).write_text("".join(f"{line}\n" for line in lines))


def test_writes_the_list_and_a_log_in_bibtex_words(tmp_path):
    outcome = bbl_for(tmp_path, TWO, cite="quill,adams,quil")
    assert outcome.lines == (
        "\\begin{thebibliography}{2}\n\n"
        "\\bibitem{adams}\nTessa Adams. \\emph{Mills}. Reed, 2001.\n\n"
        "\\bibitem{quill}\nIvor Quill. \\emph{Locks}. Reed, 2001.\n\n"
        "\\end{thebibliography}\n"
    )
    assert (
        outcome.stderr == "job.aux:1: warning: quil: no entry has this key; did you mean 'quill'? [unknown-citation]\n"
    )
    for line in ("The top-level auxiliary file: job.aux", "Database file #1: refs.bib"):
        assert line in outcome.stdout.splitlines()
        assert line in outcome.blg.splitlines()
    assert 'Warning--I didn\'t find a database entry for "quil"\n' in outcome.blg
    assert outcome.blg.endswith("(There was 1 warning)\n")


def test_nested_aux_files_give_the_order_of_citation(tmp_path):
    write_job(tmp_path, "".join(map(book, "abcde")))
    write_aux(tmp_path, r"\citation{d}", r"\@input{parts/one.aux}", r"\citation{b,d}", r"\bibstyle{unsrt}")
    write_aux(tmp_path, r"\@input{two.aux}", r"\citation{a}", r"\@input{job.aux}", name="parts/one.aux")
    write_aux(tmp_path, r"\citation{e}", r"\bibdata{refs}", name="two.aux")
    outcome = mlbibtex(tmp_path)
    assert (outcome.status, keys(outcome.bbl)) == (0, ["d", "e", "a", "b"])
    assert "A level-2 auxiliary file: two.aux" in outcome.blg


def test_what_is_first_cited_after_the_star_keeps_the_order_of_the_source(tmp_path):
    assert keys(bbl_for(tmp_path, "".join(map(book, "abcd")), style="unsrt", cite="c,*,d").bbl) == list("cabd")


@pytest.mark.parametrize("style", ["plain", "plain.bst"])
def test_keys_are_spelt_as_cited(tmp_path, style):
    tex_file("plain.bst")
    outcome = bbl_for(tmp_path, book("Quill") + book("adams", "Zinc", ids="old"), cite="quill,old,QUILL", style=style)
    assert keys(outcome.bbl) == ["quill", "old"]
    assert "QUILL: the entry is cited as 'quill' too" in outcome.stderr


@pytest.mark.parametrize(
    ("flags", "expected"), [([], ["a"]), (["-min-crossrefs=1"], ["a", "p"]), (["--min-crossrefs", "1"], ["a", "p"])]
)
def test_min_crossrefs(tmp_path, flags, expected):
    child = "@incollection{a, author={Adams, Tessa}, title={Mills}, crossref={p}}"
    write_job(tmp_path, child + book("p"), cite="a", style="unsrt")
    assert keys(mlbibtex(tmp_path, *flags, "job.aux").bbl) == expected


def test_flags_outrank_the_document(tmp_path):
    write_job(tmp_path, book("a", edition="2"), style="missing")
    outcome = mlbibtex(tmp_path, "-terse", "--style=alpha", "--lang", "de", "job")
    assert (outcome.status, outcome.stdout) == (0, "")
    assert "\\bibitem[Qui01]{a}" in outcome.bbl
    assert "2. Auflage" in outcome.bbl


def test_help_version_and_a_wrong_flag(tmp_path):
    assert "--min-crossrefs" in run(tmp_path, "mlbibtex", "-help").stdout
    assert run(tmp_path, "mlbibtex", "--version").stdout.startswith("mlbibtex ")
    outcome = mlbibtex(tmp_path, "--min-crosrefs=1", "job")
    assert outcome.status == 1
    assert "did you mean '--min-crossrefs'?" in outcome.stderr


@pytest.mark.parametrize(
    ("remove", "aux", "status", "message"),
    [
        ("job.aux", None, 1, "cannot find the auxiliary file 'job.aux'"),
        ("refs.bib", None, 2, "job.aux:3: error: cannot find the source 'refs.bib'"),
        (None, [r"\citation{*}", r"\bibstyle{plian}", r"\bibdata{refs}"], 2, "job.aux:2: error: cannot find the style"),
        (None, [r"\citation{*}", r"\bibstyle{apa-cv}", r"\bibdata{refs}"], 2, "write 'csl:apa-cv'"),
        (None, [r"\citation{*}", r"\bibdata{refs}"], 2, "the document has no \\bibliographystyle"),
        (None, [r"\citation{*}", r"\bibstyle{plain}"], 2, "the document has no \\bibliography ["),
        (None, [r"\abx@aux@refcontext{nty/global//global/global}"], 2, "needs biber"),
        (None, [r"\citation{a}", r"\@input{one.aux}", r"\bibstyle{plain}", r"\bibdata{refs}"], 2, "find 'one.aux'"),
    ],
)
def test_what_is_missing_is_an_error_that_leaves_the_old_list(tmp_path, remove, aux, status, message):
    write_job(tmp_path, book("a"))
    (tmp_path / "job.bbl").write_text("old")
    if remove:
        (tmp_path / remove).unlink()
    else:
        write_aux(tmp_path, *aux)
    outcome = mlbibtex(tmp_path)
    assert (outcome.status, outcome.bbl) == (status, "old")
    assert message in outcome.stderr
    assert len(outcome.stderr.splitlines()) == 1
    assert status == 1 or outcome.blg.endswith("(There was 1 error message)\n")


def test_the_errors_that_latexmk_forgives_still_write_a_first_list(tmp_path):
    write_job(tmp_path, TWO)
    write_aux(tmp_path, r"\@input{one.aux}", r"\bibstyle{plain}", r"\bibdata{refs}")
    outcome = mlbibtex(tmp_path)
    assert (outcome.status, keys(outcome.bbl)) == (2, [])
    assert "\\end{thebibliography}" in outcome.bbl
    assert "\nI couldn't open auxiliary file one.aux\n" in outcome.blg
    assert "\nI found no \\citation commands---while reading file job.aux\n" in outcome.blg
    assert outcome.blg.endswith("(There were 2 error messages)\n")


def test_faults_in_the_aux_file_cost_only_their_line(tmp_path):
    write_job(tmp_path, TWO)
    write_aux(
        tmp_path, r"\citation{quill}", r"\bibstyle{plain}", r"\bibstyle{alpha}", r"\bibdata{refs}", r"\citation{ad"
    )
    outcome = mlbibtex(tmp_path)
    assert (outcome.status, keys(outcome.bbl)) == (2, ["quill"])
    assert re.findall(r"job.aux:(\d): error: .*\[aux-syntax\]", outcome.stderr) == ["3", "5"]


def test_strict_fails_on_a_warning(tmp_path):
    write_job(tmp_path, TWO, cite="quill,nobody")
    outcome = mlbibtex(tmp_path, "--strict", "job")
    assert (outcome.status, outcome.bbl) == (2, "")


def test_search_paths_work_without_tex(tmp_path, monkeypatch):
    write_job(tmp_path, TWO, style="house")
    (tmp_path / "shelf" / "deep").mkdir(parents=True)
    (tmp_path / "refs.bib").rename(tmp_path / "shelf" / "deep" / "refs.bib")
    (tmp_path / "shelf" / "house.csl").write_text(CSL)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("BIBINPUTS", f"{tmp_path}/shelf//:")
    monkeypatch.setenv("BSTINPUTS", f"{tmp_path}/nowhere:{tmp_path}/shelf")
    assert mlbibtex(tmp_path).bbl.count("From CSL.") == 2


def test_styles_are_found_built_in_then_as_nbst_csl_and_bst(tmp_path):
    for name, text in {"house.nbst": NBST, "house.csl": CSL, "house.bst": BST, "plain.bst": BST}.items():
        (tmp_path / name).write_text(text)
    assert "Ivor Quill" in bbl_for(tmp_path, TWO, style="plain").bbl
    assert "From bst." in bbl_for(tmp_path, TWO, style="plain.bst").bbl
    for extension in ("nbst", "CSL", "bst"):
        assert f"From {extension}." in bbl_for(tmp_path, TWO, style="house").bbl
        (tmp_path / f"house.{extension.lower()}").unlink()


def test_sources_in_other_formats(tmp_path):
    write_job(tmp_path, TWO)
    (tmp_path / "more.json").write_text('[{"id": "json", "type": "book", "title": "Zinc"}]')
    write_aux(tmp_path, r"\citation{*}", r"\bibstyle{unsrt}", r"\bibdata{refs.bib,more.json}")
    assert keys(mlbibtex(tmp_path).bbl) == ["quill", "adams", "json"]


def test_the_log_names_a_source_that_lies_elsewhere(tmp_path):
    write_job(tmp_path, book("a", edition="2"), r"\usepackage[ngerman]{babel}")
    (tmp_path / "out").mkdir()
    (tmp_path / "job.aux").rename(tmp_path / "out" / "draft.aux")
    (tmp_path / "out" / "draft.log").write_text("This is pdfTeX, Version 3\n**job.tex\n")
    assert mlbibtex(tmp_path, "out/draft").stderr == ""
    assert "2. Auflage" in (tmp_path / "out" / "draft.bbl").read_text()


def test_a_chapter_takes_the_preamble_of_its_document(tmp_path):
    write_job(tmp_path, book("a", edition="2"), r"\usepackage[ngerman]{babel}")
    (tmp_path / "job.log").write_text("This is pdfTeX, Version 3\n**job\n")
    (tmp_path / "chapter.tex").write_text(r"\chapter{One}")
    (tmp_path / "chapter.aux").write_text((tmp_path / "job.aux").read_text())
    assert mlbibtex(tmp_path, "chapter").stderr == ""
    assert "2. Auflage" in (tmp_path / "chapter.bbl").read_text()


def test_without_the_source_the_list_is_ascii(tmp_path):
    write_job(tmp_path, book("a", "Größe"))
    (tmp_path / "job.tex").unlink()
    outcome = mlbibtex(tmp_path)
    assert outcome.status == 0
    assert r"Gr\"{o}{\ss}e" in outcome.bbl
    assert "[missing-preamble]" in outcome.stderr


def test_unknown_commands_and_the_preamble_pass_unless_raw_tex_is_off(tmp_path):
    write_job(tmp_path, r'@preamble{"\usebox{\own}"}' + book("a", r"\house{Locks}"))
    assert re.match(r"\\usebox\{\\own\}\n.*\\house\{Locks\}", mlbibtex(tmp_path).bbl, re.S)
    assert not re.search("house|usebox", mlbibtex(tmp_path, "--no-raw-tex", "job").bbl)


@pytest.mark.parametrize("style", ["apalike", "ieeetr", "siam"])
def test_bst_styles_write_what_bibtex_writes(tmp_path, style):
    tex_file("xampl.bib")
    write_job(tmp_path, "")
    write_aux(tmp_path, r"\citation{*}", rf"\bibstyle{{{style}}}", r"\bibdata{xampl}")
    assert run(tmp_path, "bibtex", "job").returncode == 0
    expected = (tmp_path / "job.bbl").read_text()
    (tmp_path / "job.bbl").unlink()
    assert run(tmp_path, "mlbibtex", "job").returncode == 0
    assert len(keys(expected)) == 36
    assert (tmp_path / "job.bbl").read_text().split() == expected.split()


def test_a_bst_style_gets_the_marks_that_the_document_loads(tmp_path):
    tex_file("siam.bst")
    bib = book("a", "Größe", language="german") + book("b", "On [Maß] : german and [mesure] : french", "Zed, Z.")
    outcome = bbl_for(tmp_path, bib, r"\usepackage[ascii]{inputenc}\usepackage[ngerman,english]{babel}", style="siam")
    assert re.search(r'\{a\}\n\\begin\{otherlanguage\*\}\{ngerman\}%\n.*Gr\\"\{o\}.*%\n\\end\{other', outcome.bbl)
    assert r"\foreignlanguage{ngerman}{Ma{\ss}}" in outcome.bbl
    assert "french" not in outcome.bbl
    assert "does not load french" in outcome.stderr
