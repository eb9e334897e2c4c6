"""PDFs of documents in any script, with no font settings."""

import re
import unicodedata
import zipfile

import pytest
import typst
from lxml import html
from support import PANDOC, absent, program, run_pandoc, system_pandoc
from tex_support import IN_SCRIPTS, SENTENCES, book, reads_from_the_left, run, typeset, words_with_places

from mlbib_core.latex.fonts import families_with

BOTH_LISTS = '::: {.mlbib style="csl:apa"}\n:::\n\n::: {.mlbib style="alpha"}\n:::'


@pytest.fixture(autouse=True)
def _fonts():
    program("fc-list")
    if not all(map(families_with, "ШΦبהन灯の강")):
        absent("fonts for some scripts are not installed")


def built(folder, lang, keys, *arguments, engine="xelatex", pandoc=PANDOC, meta=None, to="latex", lists=BOTH_LISTS):
    """The text of a document with a heading, a footnote and two lists. A missing letter fails the test."""
    words, cited = SENTENCES[lang], "; ".join(f"@{key}" for key in keys)
    body = f"# {words}\n\n{words} [{cited}] *{words}*^[{words}]\n\n{lists}"
    bib = "".join(IN_SCRIPTS[key] for key in keys)
    meta = {"lang": lang, "mlbib-style": "csl:apa"} | (meta or {})
    result = run_pandoc(folder, body, "-s", "-o", "job.tex", *arguments, bib=bib, meta=meta, to=to, pandoc=pandoc)
    assert (result.returncode, "[tex-font]" in result.stderr) == (0, False), result.stderr
    return unicodedata.normalize("NFKC", typeset(folder, engine))


def fonts_in(folder):
    return run(folder, "pdffonts", "job.pdf").stdout


@pytest.mark.parametrize(
    ("lang", "engine", "old"),
    [
        *((lang, "xelatex", False) for lang in ("ru", "el", "ar", "he", "hi", "zh", "ja", "ko")),
        ("fa", "xelatex", True),
        ("he", "lualatex", False),
        ("ru", "lualatex", False),
        ("ru", "pdflatex", False),
        ("el", "pdflatex", True),
    ],
)
def test_the_documents_script_gets_a_font_and_english_reads_from_the_left(tmp_path, lang, engine, old):
    keys = ["en", "ar" if lang == "fa" else lang, "vi"]
    built(tmp_path, lang, keys, engine=engine, pandoc=system_pandoc() if old else PANDOC)
    assert reads_from_the_left(tmp_path / "job.pdf", "Weirs", "Upstream") == [True, True]
    assert reads_from_the_left(tmp_path / "job.pdf", "Quill", "Lock")[0]  # in the citation


def test_arabic_reads_from_the_right_and_hangs_from_its_own_side_in_a_russian_document(tmp_path):
    built(tmp_path, "ru", ["ar", "hi", "en"])
    assert reads_from_the_left(tmp_path / "job.pdf", "1990", "2004") == [False, False]
    assert "Amiri" in fonts_in(tmp_path)  # the font for Russian may have Arabic letters, but would not join them
    assert "LMRoman" not in fonts_in(tmp_path)


def test_a_chosen_font_stays_and_others_give_only_what_it_lacks(tmp_path):
    built(tmp_path, "ru", ["en", "ru"], meta={"mainfont": "Latin Modern Sans"})
    assert "LMSans10-Oblique" in fonts_in(tmp_path)
    text = built(tmp_path, "ar", ["ar", "vi"], meta={"mainfont": "Amiri"})
    assert ("ặ" in text, "LMRoman" in fonts_in(tmp_path)) == (True, False)


def test_pdflatex_gets_its_encodings_also_under_a_variable(tmp_path):
    text = built(tmp_path, "en", ["ru", "vi"], "-V", "fontenc=T1", engine="pdflatex")
    assert ("Плотин" in text, "Đặng" in text.replace(" ", "")) == (True, True)


def test_no_line_of_a_numbered_list_runs_off_a_slide(tmp_path):
    title = "Weirs and sluices of the upper river, "
    bib = "".join(book(f"k{n}", title * (1 + n % 4), f"Quill{'x' * n}, Al", year=1900 + n) for n in range(14))
    meta = {"nocite": "@*"}
    run_pandoc(tmp_path, "## Works {.allowframebreaks}", "-s", "-o", "job.tex", bib=bib, meta=meta, to="beamer")
    typeset(tmp_path)
    tops = [top for word, _, top in words_with_places(tmp_path / "job.pdf") if re.fullmatch(r"19\d\d\.", word)]
    assert (len(tops), max(tops) < 262) == (14, True)


def test_typst_sets_a_chinese_name_in_one_font(tmp_path):
    bib = book("zh", "门将与骨头", "陈海 and 关晓东", language="chinese")
    run_pandoc(tmp_path, "@zh", "-s", "-o", "job.typ", bib=bib, meta={"mlbib-style": "csl:apa"}, to="typst")
    (tmp_path / "job.pdf").write_bytes(typst.compile(str(tmp_path / "job.typ")))
    others = {
        line.split()[0].partition("+")[2] for line in fonts_in(tmp_path).splitlines()[2:] if "Libertinus" not in line
    }
    assert len(others) == 1


def test_word_has_a_tab_after_the_label_of_a_turned_entry(tmp_path):
    run_pandoc(tmp_path, "", "-o", "out.docx", bib=IN_SCRIPTS["en"] + IN_SCRIPTS["ar"], to="docx")
    with zipfile.ZipFile(tmp_path / "out.docx") as archive:
        paragraphs = re.findall("<w:p>.*?</w:p>", archive.read("word/document.xml").decode(), re.S)
    assert [("\t" in each or "<w:tab" in each, "<w:rtl" in each) for each in paragraphs] == [
        (True, False),
        (True, True),
    ]


@pytest.mark.parametrize(("lang", "places"), [("en", [None, "ltr"]), ("ar", ["rtl", "rtl"])])
def test_in_html_a_label_runs_as_its_list_does(tmp_path, lang, places):
    page = run_pandoc(tmp_path, bib=IN_SCRIPTS["en"] + IN_SCRIPTS["ar"], meta={"lang": lang}, to="html").stdout
    labels = html.fromstring(page).find_class("csl-left-margin")
    assert [each.get("dir") for each in labels] == places
    assert [each.get("style") for each in labels] == ["float: right" if lang == "ar" else None] * 2
