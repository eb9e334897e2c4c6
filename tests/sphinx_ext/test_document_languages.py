"""PDFs of projects in any script, with no font settings."""

import pytest
from support import absent, program
from tex_support import IN_SCRIPTS, SENTENCES, reads_from_the_left, typeset

from mlbib_core.latex.fonts import families_with

LISTS = ".. bibliography::\n   :style: csl:apa\n\n.. bibliography::\n   :all:\n   :style: plain\n   :keyprefix: b-\n"


@pytest.mark.parametrize(
    ("language", "engine", "others"),
    [
        ("ar", "xelatex", "ru"),
        ("he", "lualatex", ""),
        ("hi", "xelatex", ""),
        ("ko", "xelatex", "ar"),
        ("ja", "xelatex", "zh"),
        ("zh_CN", "xelatex", "ko ja hi"),
    ],
)
def test_no_letter_is_missing_and_english_reads_from_the_left(project, language, engine, others):
    program("fc-list")
    if not all(map(families_with, "بהन灯の강")):
        absent("fonts for some scripts are not installed")
    keys, words = ["en", language[:2], *others.split()], SENTENCES[language[:2]]
    project.write({"refs.bib": "".join(IN_SCRIPTS[key] for key in keys)})
    project.pages(f"{words}\n{'-' * 30}\n\n{words} :cite:p:`{','.join(keys)}`\n\n{LISTS}")
    build = project.build("latex", quiet=False, latex_engine=engine, language=language)
    assert "tex-font" not in build.codes
    typeset(build.folder, engine, "book")
    assert reads_from_the_left(build.folder / "book.pdf", "Weirs", "Upstream") == [True, True]


def test_under_pdflatex_the_romanised_form_stands_in(project):
    project.write({"refs.bib": "@misc{z, title = {河流}, title_transliteration = {Heliu}, langid = {chinese}}"})
    project.pages(":cite:`z`\n\n.. bibliography::\n   :style: plain")
    assert "Heliu" in project.build("latex", quiet=False).read("book.tex")
    assert "Heliu" not in project.build("latex", quiet=False, latex_engine="xelatex").read("book.tex")
