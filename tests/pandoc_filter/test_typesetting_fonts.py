"""PDFs in any script with no settings."""

import re
import zipfile

import pytest
from support import PANDOC, absent, program, run_pandoc, system_pandoc, tex_file
from tex_support import book, label_edges, pdf_text, run, typeset

from mlbib_core.latex.fonts import families_with

RUSSIAN = book("ru", "Шлюзы, қазақ", "Мостов, Иван", language="russian")
CHINESE = book("zh", "灯塔与海港", "陈海", language="chinese")
ARABIC = book("ar", "البحر", "علي", language="arabic")
OTHERS = (
    book("el", "Φάροι", "Κύμας, Νίκος", language="greek")
    + book("he", "הנהר", "לוי", language="hebrew")
    + book("th", "ทะเล", "สมชาย", language="thai")
    + book("az", "Dəniz and ɬ", "Bay, Al")
    + book("evn", "Бира", "Лам, Ян", language="evn")
)
EVERYTHING = RUSSIAN + CHINESE + ARABIC + OTHERS


@pytest.fixture(autouse=True)
def _fonts():
    program("fc-list")
    if not all(map(families_with, "Шқ灯بΦהทɬ")):
        absent("fonts for some scripts are not installed")


def converted(folder, bib, *arguments, meta=None, pandoc=PANDOC, to="latex"):
    return run_pandoc(folder, "Text.", *arguments, bib=bib, meta={"nocite": "@*"} | (meta or {}), to=to, pandoc=pandoc)


def pdf_of(folder, bib, *arguments, engine="xelatex", **settings):
    """The text of the PDF, which must lack no letter."""
    result = converted(folder, bib, "-s", "-o", "job.tex", *arguments, **settings)
    assert result.returncode == 0
    assert "[tex-font]" not in result.stderr
    return typeset(folder, engine)


def fonts_in(folder):
    return run(folder, "pdffonts", "job.pdf").stdout


@pytest.mark.parametrize(("engine", "old"), [("xelatex", False), ("xelatex", True), ("lualatex", False)])
def test_every_script_prints_with_its_label_in_one_column(tmp_path, engine, old):
    text = pdf_of(tmp_path, EVERYTHING, engine=engine, pandoc=system_pandoc() if old else PANDOC)
    for word in ("Шлюзы", "қазақ", "灯塔与海港", "Φάροι", "ทะเล", "ɬ", "Бира"):
        assert word in text
    edges = label_edges(tmp_path / "job.pdf")
    assert (len(edges), len(set(edges))) == (8, 1)


@pytest.mark.parametrize(
    ("arguments", "meta"),
    [
        (["-V", "mainfont=DejaVu Sans"], {}),
        (["-H", "fonts.tex"], {}),
        ([], {"header-includes": r"\babelfont[russian]{rm}{DejaVu Sans}"}),
    ],
)
def test_the_authors_font_stays_where_it_has_the_letters(tmp_path, arguments, meta):
    (tmp_path / "fonts.tex").write_text(r"\setmainfont{DejaVu Sans}")
    assert "灯塔与海港" in pdf_of(tmp_path, RUSSIAN + CHINESE, *arguments, meta=meta)
    others = [line for line in fonts_in(tmp_path).splitlines()[2:] if not re.search("DejaVuSans|CJK|LMRoman", line)]
    assert ("DejaVuSans" in fonts_in(tmp_path), others) == (True, [])


def test_latin_words_return_to_the_documents_font(tmp_path):
    pdf_of(tmp_path, book("ru", "Порт [Lloyd] : english", "Мостов, Иван", language="russian"))
    assert "LMRoman10-Italic" in fonts_in(tmp_path)


@pytest.mark.parametrize("packages", ["", r"\usepackage{polyglossia}\setmainlanguage{english}"])
def test_a_template_without_babel(tmp_path, packages):
    (tmp_path / "own.latex").write_text(
        rf"\documentclass{{article}}\usepackage{{fontspec,hyperref}}{packages}"
        r"\newenvironment{CSLReferences}[2]{\list{}{}}{\endlist}\def\citeproctext{}"
        "\n$for(header-includes)$\n$header-includes$\n$endfor$\n\\begin{document}\n$body$\n\\end{document}\n"
    )
    bib = book("de", "Wehre", language="german") + RUSSIAN * (not packages)
    text = pdf_of(tmp_path, bib, "--template", "own.latex", meta={"mlbib-style": "author-year"})
    assert ("Wehre" in text, "Шлюзы" in text) == (True, not packages)


def test_beamer_and_a_file_before_the_body(tmp_path):
    (tmp_path / "before.tex").write_text(r"\relax")
    assert "灯塔与海港" in pdf_of(tmp_path, CHINESE + RUSSIAN, "-B", "before.tex", to="beamer")


def test_a_right_to_left_document_keeps_its_column_too(tmp_path):
    meta = {"lang": "ar", "mainfont": "Amiri"}
    assert "Шлюзы" in pdf_of(tmp_path, ARABIC + RUSSIAN + book("en", language="english"), meta=meta, engine="lualatex")


def test_pdflatex_prints_vietnamese(tmp_path):
    tex_file("t5enc.dfu")
    assert "Hương" in pdf_of(tmp_path, book("a", author="Lưu, Hương"), engine="pdflatex").replace(" ", "")


@pytest.mark.parametrize("engine", ["pdflatex", "xelatex"])
def test_romanised_titles_print_under_any_engine(tmp_path, engine):
    bib = book("ru", "Якорь и цепь", "Мостов, Иван", language="russian") + book("ar", "ʿIlm al-biḥār wa-māʾ")
    text = pdf_of(tmp_path, bib, meta={"mlbib-romanise": {"russian": "ala-lc"}, "mlbib-forms": "apa"}, engine=engine)
    assert ("Mostov" in text, "Ilm al-bi" in text) == (True, True)


def test_pdflatex_stops_with_the_cure(tmp_path):
    assert converted(tmp_path, CHINESE + ARABIC, "-s", "-o", "job.tex").stderr == ""
    log = run(tmp_path, "pdflatex", "-halt-on-error", "job").stdout.replace("\n", "")
    assert re.search("Package mlbib Error: .* --pdf-engine=xelatex", log)


def test_under_pdflatex_one_message_names_all_that_it_cannot_print(tmp_path):
    program("pdflatex")
    result = converted(tmp_path, RUSSIAN + CHINESE + ARABIC + book("az", "Dəniz"), "-o", "job.pdf")
    (message,) = [line for line in result.stderr.splitlines() if "mlbib" in line]
    assert re.search(r"pdflatex cannot print (Chinese, Arabic|Arabic, Chinese), ə; .* --pdf-engine=xelatex", message)


@pytest.mark.parametrize("old", [False, True])
def test_without_a_font_one_message_has_a_block_that_works(tmp_path, monkeypatch, old):
    pandoc = system_pandoc() if old else PANDOC
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    with monkeypatch.context() as patch:
        patch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
        patch.setenv("OPENTYPEFONTS", str(tmp_path))
        patch.setenv("TTFONTS", str(tmp_path))
        (message,) = converted(tmp_path, CHINESE + ARABIC, pandoc=pandoc).stderr.splitlines()
        (tmp_path / "fonts.yaml").write_text(re.search(r"header-includes: \[.*'\]", message)[0])
        assert converted(tmp_path, CHINESE + ARABIC, "--metadata-file", "fonts.yaml", pandoc=pandoc).stderr == ""
        converted(tmp_path, CHINESE + ARABIC, "--metadata-file", "fonts.yaml", "-s", "-o", "job.tex", pandoc=pandoc)
    assert "灯塔与海港" in typeset(tmp_path, "xelatex")


def test_dialects_and_romanised_titles_need_no_language_commands(tmp_path):
    bib = book("a", language="british") + book("b", "Shliuzy", language="russian") + book("c", language="american")
    source = converted(tmp_path, bib, "-s").stdout
    assert "Shliuzy" in source
    assert not re.search("babel|language", source)


def test_word_keeps_a_turned_entrys_label_in_the_column(tmp_path):
    assert converted(tmp_path, ARABIC, "-o", "out.docx", to="docx").returncode == 0
    with zipfile.ZipFile(tmp_path / "out.docx") as archive:
        body = archive.read("word/document.xml").decode()
    assert ("<w:rtl" in body, "<w:bidi />" in body) == (True, False)


def test_pandoc_makes_the_pdf_itself(tmp_path):
    program("xelatex")
    result = converted(tmp_path, RUSSIAN + CHINESE, "--pdf-engine=xelatex", "-o", "job.pdf")
    assert (result.returncode, result.stderr) == (0, "")
    assert "灯塔与海港" in pdf_text(tmp_path / "job.pdf")
