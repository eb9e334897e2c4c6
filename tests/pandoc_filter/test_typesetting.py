"""Markdown to PDF, and to the other formats that carry languages."""

import re
import zipfile

import pytest
import typst
from support import PANDOC, newest_pandoc, program, run_pandoc, system_pandoc
from tex_support import GERMAN_BREAKS, GERMAN_WORD, book, pdf_text, run, typeset, unbroken, words_with_places

LATIN = (
    book("en", f"Of ``the'' [{GERMAN_WORD}] : german in β ≤ Ḥ", note=r"See \cite{fr}", language="english")
    + book("fr", "Le ``trésor''", "Dupont, Anaïs", language="french")
    + book("tlh", "QongDaq", "Zed, Z.", language="tlh")
)
SCRIPTS = book("ru", "Война и мир", "Толстой, Лев", language="russian") + book(
    "el", "Τι είναι το Unix; Μια Óðinn", "Παππάς, Νίκος", language="greek", url="https://example.org/a_b"
)
FAR = book("ar", "كتاب", "علي", language="arabic") + book("zh", "乡土中国", "费孝通", language="chinese")
FAR_FONTS = [r"\babelfont[arabic]{rm}{Amiri}", r"\babelfont[chinese]{rm}{Noto Serif CJK SC}"]
NARROW = "`\\parbox{0pt}{\\hspace{0pt}`{=latex}@narrow`}`{=latex}"
NAMED = book("narrow", author=f"[{GERMAN_WORD}] : german")
EVERYTHING = {"nocite": "@*", "link-citations": True}


def latex_of(folder, bib, body="Text.", *arguments, meta=None, to="latex", pandoc=PANDOC):
    """Write job.tex, and return it with the warnings."""
    result = run_pandoc(folder, body, "-s", *arguments, bib=bib, meta=EVERYTHING | (meta or {}), to=to, pandoc=pandoc)
    assert result.returncode == 0, result.stderr
    (folder / "job.tex").write_text(result.stdout)
    return result.stdout, result.stderr


@pytest.mark.parametrize(
    ("engine", "old", "meta"),
    [
        ("pdflatex", False, {"lang": "hu"}),
        ("pdflatex", True, {}),
        ("xelatex", False, {"lang": "en-GB", "mainfont": "Noto Serif", "header-includes": FAR_FONTS}),
        ("xelatex", True, {"mainfont": "Noto Serif"}),
        ("lualatex", False, {"mainfont": "Noto Serif"}),
    ],
    ids=["pdflatex", "pdflatex-old", "xelatex", "xelatex-old", "lualatex"],
)
def test_each_engine_prints_each_script_and_hyphenates_by_language(tmp_path, engine, old, meta):
    far = "header-includes" in meta
    bib = LATIN + SCRIPTS + NAMED + FAR * far
    latex_of(tmp_path, bib, f"@ru, @el. {NARROW}", meta=meta, pandoc=system_pandoc() if old else PANDOC)
    text = typeset(tmp_path, engine)
    assert GERMAN_BREAKS in text
    for expected in (
        "Толстой [",
        "Война и мир",
        "Τι είναι το Unix;",
        "example.org/a_b",
        "Óðinn",
        "«trésor»",
        "QongDaq",
    ):
        assert expected.replace(" ", "") in unbroken(text).replace(" ", "")
    assert ("乡土中国" in text) == far


def test_a_header_file_takes_nothing_away_and_links_between_entries_resolve(tmp_path):
    program("pdflatex")
    (tmp_path / "head.tex").write_text("\\relax")
    result = run_pandoc(
        tmp_path, NARROW, "-H", "head.tex", "-o", "job.pdf", bib=LATIN + SCRIPTS + NAMED, meta=EVERYTHING, to="latex"
    )
    assert result.returncode == 0, result.stderr
    assert "undefined" not in result.stderr
    text = pdf_text(tmp_path / "job.pdf")
    assert GERMAN_BREAKS in text
    assert "Война и мир" in text


@pytest.mark.parametrize("old", [False, True])
def test_a_wide_label_does_not_run_into_its_entry(tmp_path, old):
    bib = book("a", author="Wu, Ann and Mo, Bo and Ware, Cy and Moss, Di")
    latex_of(tmp_path, bib, meta={"mlbib-style": "alpha"}, pandoc=system_pandoc() if old else PANDOC)
    assert "[WMWM01] Ann Wu" in typeset(tmp_path)
    # pandoc 2.17 itself overfills each entry by a space.
    assert not re.search(r"Overfull \\hbox \(\d\d", (tmp_path / "job.log").read_text(errors="replace"))


def test_chinese_labels_get_their_width_and_a_turned_entry_stays_within_the_margin(tmp_path):
    source, _ = latex_of(tmp_path, FAR, meta={"mlbib-style": "alpha"})
    assert r"\setlength{\csllabelwidth}{5.5em}" in source
    source, _ = latex_of(tmp_path, FAR, meta={"mlbib-style": "author-year"})
    assert re.search(r"\\begin\{otherlanguage\}\{arabic\}\s*\S*\\mlbibparagraph\{R\}\{L\}", source)


def test_no_line_breaks_at_french_punctuation(tmp_path):
    source, _ = latex_of(tmp_path, book("a", "Une « étude » : quoi ? Ein »Wort« mehr", language="french"))
    assert "Une «~étude~»~: quoi~? Ein »Wort« mehr" in " ".join(source.split())


def test_beamer(tmp_path):
    latex_of(tmp_path, LATIN, "# Works", to="beamer")
    assert "Anaïs Dupont" in typeset(tmp_path)


def test_context(tmp_path):
    source, _ = latex_of(tmp_path, LATIN.replace("in β ≤ Ḥ", ""), to="context")
    assert f"{{\\language[de]{GERMAN_WORD}}}" in source
    assert run(tmp_path, "context", "--batchmode", "--once", "job").returncode == 0
    assert "Anaïs Dupont. Le « trésor »" in pdf_text(tmp_path / "job.pdf")
    assert "\\setupdirections[bidi=on" in latex_of(tmp_path, FAR, to="context")[0]


@pytest.mark.parametrize("pandoc", [lambda: PANDOC, newest_pandoc], ids=["bundled", "newest"])
def test_typst_gets_the_finished_citations_and_each_language(tmp_path, pandoc):
    source, _ = latex_of(tmp_path, LATIN + FAR, "See @fr.", to="typst", pandoc=pandoc())
    assert f'#text(lang: "de")[{GERMAN_WORD}]' in source
    assert '#set text(lang: "zh")' in source
    assert '#text(lang: "ar")[\u2067' in source
    assert not re.search(r"#bibliography|#cite|@fr", source)
    (tmp_path / "job.pdf").write_bytes(typst.compile(str(tmp_path / "job.tex")))
    assert "See Dupont [1]." in pdf_text(tmp_path / "job.pdf")


@pytest.mark.parametrize("to", ["latex", "typst"])
@pytest.mark.parametrize("style", ["plain", "author-year"])
def test_an_annotation_begins_a_line(tmp_path, to, style):
    bib = book("a", annote="Useful.", language="german")
    latex_of(tmp_path, bib, meta={"mlbib-annotations": True, "mlbib-style": style}, to=to)
    if to == "typst":
        (tmp_path / "job.pdf").write_bytes(typst.compile(str(tmp_path / "job.tex")))
    else:
        typeset(tmp_path)
    tops = {word: top for word, _, top in words_with_places(tmp_path / "job.pdf")}
    assert 5 < tops["Useful."] - tops["Title."] < 25


@pytest.mark.parametrize(
    ("to", "mark"), [("docx", 'w:lang w:val="{}"'), ("odt", 'fo:language="{}"'), ("epub", ' lang="{}"')]
)
def test_word_processors_and_books_get_each_language(tmp_path, to, mark):
    assert run_pandoc(tmp_path, "", "-o", "out", bib=LATIN + FAR, meta={"title": "T"}, to=to).returncode == 0
    with zipfile.ZipFile(tmp_path / "out") as archive:
        parts = [name for name in archive.namelist() if re.search(r"document.xml$|content.xml|ch001", name)]
        content = "".join(archive.read(name).decode() for name in parts)
    assert [tag for tag in ("de", "fr", "ar", "zh") if mark.format(tag) not in content] == []


def test_a_list_in_the_documents_language_loads_nothing(tmp_path):
    source, warnings = latex_of(tmp_path, book("a"))
    assert "babel" not in source
    assert "otherlanguage" not in source
    assert warnings == ""


def test_the_authors_own_header_and_encodings_stay(tmp_path):
    source, _ = latex_of(tmp_path, SCRIPTS, meta={"header-includes": "\\usepackage{tikz}", "fontenc": "T2A,LY1"})
    assert source.index("\\usepackage{tikz}") < source.index("\\babelprovide{russian}")
    assert "[LGR,T2A,LY1]{fontenc}" in source
