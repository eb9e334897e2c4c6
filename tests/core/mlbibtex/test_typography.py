"""What the PDF shows: letters of every encoding, spaces, directions and blocks."""

import re

import pytest
from support import tex_file
from tex_support import bbl_for, book, label_edges, mlbibtex, run, typeset, words_with_places, write_job

VIETNAMESE = book("a", "Rừng ven biển", "Trần, Hương")
BABEL = r"\usepackage[french,english]{babel}"
POLYGLOSSIA = r"\usepackage{polyglossia}\setmainlanguage{english}\setotherlanguages{french,arabic,chinese}"
FONTS = r"\newfontfamily\arabicfont[Script=Arabic]{Amiri}\newfontfamily\chinesefont{Noto Serif CJK SC}"


def printed(folder, bib, preamble, *flags, engine="pdflatex", **settings):
    """The text after LaTeX, mlbibtex and LaTeX again, and mlbibtex's warnings about letters."""
    write_job(folder, bib, preamble, body=settings.pop("body", "Text."), **settings)
    typeset(folder, engine)
    warnings = mlbibtex(folder, "job", *flags).stderr
    return typeset(folder, engine), re.findall(r".*\[tex-font\]", warnings)


@pytest.mark.parametrize(
    ("preamble", "style"),
    [
        (r"\usepackage[T5,T1]{fontenc}", "plain"),
        (r"\usepackage[T5]{fontenc}\usepackage[latin1]{inputenc}", "plain"),
        (r"\usepackage[utf8]{vietnam}", "plain.bst"),
        (r"\usepackage[T1]{fontenc}\usepackage[vietnamese,english]{babel}", "plain"),
    ],
)
def test_vietnamese(tmp_path, preamble, style):
    tex_file("t5enc.dfu")
    text, warnings = printed(tmp_path, VIETNAMESE.replace("}}", "}, language = {vi}}"), preamble, style=style)
    assert ("HươngTrần.Rừngvenbiển" in text.replace(" ", ""), warnings) == (True, [])


def test_letters_of_the_rarer_cyrillic_encodings_and_signs_of_ts1(tmp_path):
    tex_file("t2benc.dfu")
    outcome = bbl_for(tmp_path, book("a", "Ҕа ₩ ѳ", language="english"), r"\usepackage[T2B,T1]{fontenc}")
    assert r"{\fontencoding{T2B}\selectfont Ҕа} ₩ f" in outcome.bbl
    assert outcome.stderr.count("so ASCII stands in") == 1


def test_a_letter_that_an_installed_package_defines_stays(tmp_path, monkeypatch):
    (tmp_path / "texmf/tex").mkdir(parents=True)
    (tmp_path / "texmf/tex/house.sty").write_text(
        r"\ProvidesPackage{house}[2020/01/01]\DeclareUnicodeCharacter{0259}{E}"
    )
    monkeypatch.setenv("TEXMFHOME", str(tmp_path / "texmf"))
    text, warnings = printed(tmp_path, book("a", "Dəniz ɬ"), r"\usepackage{house}")
    assert ("DEniz l" in text, len(warnings)) == (True, 1)


@pytest.mark.parametrize("preamble", [r"\usepackage[utf8x]{inputenc}", r"\usepackage{CJK}"])
def test_letters_stay_where_the_document_may_print_them(tmp_path, preamble):
    outcome = bbl_for(tmp_path, book("a", "Dəniz 海", language="english"), preamble)
    assert ("Dəniz" in outcome.bbl, "海" in outcome.bbl, outcome.stderr) == (True, True, "")


def test_letters_stay_under_an_unknown_class_or_without_the_source(tmp_path):
    write_job(tmp_path, book("a", "Море é", language="english"))
    source = tmp_path / "job.tex"
    source.write_text(source.read_text().replace("{article}", "{journal}"))
    assert "Море é" in (bbl := mlbibtex(tmp_path).bbl)
    assert bbl.startswith(r"\providecommand{\newblock}")
    source.unlink()
    assert r"Море \'{e}" in mlbibtex(tmp_path).bbl


@pytest.mark.parametrize(
    ("engine", "preamble", "style"),
    [
        ("pdflatex", BABEL, "plain"),
        ("pdflatex", BABEL, "plain.bst"),
        ("xelatex", BABEL, "plain"),
        ("xelatex", POLYGLOSSIA, "plain.bst"),
        ("lualatex", POLYGLOSSIA, "plain"),
    ],
)
def test_french_has_a_space_before_a_colon_but_not_before_pages(tmp_path, engine, preamble, style):
    bib = """@article{a, author = {Luc Roy}, title = {Phares}, subtitle = {une histoire}, journal = {Mer}, volume = 3,
        number = 2, pages = {10--20}, year = 2001, note = {Voir : ailleurs}, language = {french}}"""
    write_job(tmp_path, bib, preamble, style=style)
    (tmp_path / "job.log").write_text(f"This is {engine[:-5].title()}TeX")
    mlbibtex(tmp_path)
    text = typeset(tmp_path, engine)
    for part in ("Phares : une", "3(2):10–20", "Voir : ailleurs"):
        assert part in text


@pytest.mark.parametrize(
    ("engine", "style"), [("xelatex", "plain"), ("xelatex", "plain.bst"), ("lualatex", "plain.bst")]
)
def test_other_scripts_under_polyglossia(tmp_path, engine, style):
    bib = book("ar", "البحر", "علي", year="1987", language="arabic") + book("en")
    bib += book("zh", "灯塔与海港" * 12, "陈海", language="chinese")
    text, _ = printed(tmp_path, bib, POLYGLOSSIA + FONTS, engine=engine, style=style)
    assert "1987" in text
    edges = label_edges(tmp_path / "job.pdf")
    assert (len(edges), len(set(edges))) == (3, 1)
    assert not re.search(r"Overfull \\hbox \(\d\d", (tmp_path / "job.log").read_text(errors="replace"))
    assert not re.search("Amiri-(Italic|Slanted)", run(tmp_path, "pdffonts", "job.pdf").stdout)


@pytest.mark.parametrize("style", ["plain", "ieeetr"])
def test_bibentry_prints_a_foreign_reference_without_its_period(tmp_path, style):
    preamble = r"\usepackage[ngerman,english]{babel}\usepackage{bibentry}\nobibliography*"
    text, _ = printed(tmp_path, book("a", language="german"), preamble, body=r"(\bibentry{a})", style=style)
    assert "Reed, 2001) References" in text


def test_mciteplus_ends_a_foreign_reference_with_one_period(tmp_path):
    tex_file("achemso.bst")
    preamble = r"\usepackage[ngerman,english]{babel}\usepackage{mciteplus}\usepackage[numbers]{natbib}"
    bib = book("a", language="german", note="Band eins.") + book("b", language="german")
    text, _ = printed(tmp_path, bib, preamble, body=r"\cite{a,b}", style="achemso", cite="a")
    assert re.search(r"Band eins\. \[.?\] .* 2001\. 1$", text)


@pytest.mark.parametrize("style", ["plain", "plain.bst"])
def test_an_annotation_begins_a_line(tmp_path, style):
    printed(tmp_path, book("a", annote="Useful."), "", "--annotations", style=style)
    places = {word: (round(left), top) for word, left, top in words_with_places(tmp_path / "job.pdf")}
    assert places["Useful."][0] == places["Ivor"][0]
    assert places["Useful."][1] > places["Ivor"][1]


def test_blocks_take_their_own_lines_under_openbib(tmp_path):
    printed(tmp_path, book("a"), "", options="openbib")
    tops = {word: top for word, _, top in words_with_places(tmp_path / "job.pdf")}
    assert tops["Ivor"] + 5 < tops["Title."] < tops["Reed,"] - 5


def test_a_packages_command_prints_with_the_package_and_without(tmp_path):
    bib = book("a", r"On \BibTeX{} and \textcolor{red}{ink}", note=r"See \citet{b}") + book("b", author="Moss, Ida")
    for preamble in ("", r"\usepackage{xcolor}\usepackage[numbers]{natbib}"):
        printed(tmp_path, bib, preamble)
        text = typeset(tmp_path)
        assert "and ink" in text
        assert ("See Moss [1]" if preamble else "[1].") in text
        (tmp_path / "job.bbl").unlink()


def test_a_cited_key_keeps_its_signs(tmp_path):
    keys = ["a&b_c", "o'neil(2)", "x=y+z/1"]
    bib = "".join(book(key, f"T{number}") for number, key in enumerate(keys))
    printed(tmp_path, bib, "", body=rf"\cite{{{','.join(keys)}}}")
    assert "[1, 2, 3]" in typeset(tmp_path)


@pytest.mark.parametrize(
    ("preamble", "as_typed"),
    [
        (r"\usepackage{url}", True),
        (r"\usepackage[pagebackref]{hyperref}", False),
        (r"\usepackage{url,bibentry}", False),
    ],
)
def test_an_address_stays_a_url_wherever_tex_can_read_it(tmp_path, preamble, as_typed):
    address = "http://example.org/a%20b#c"
    bib = book("a", url=address, language="german")
    text, _ = printed(tmp_path, bib, r"\usepackage[ngerman,english]{babel}" + preamble)
    assert address in text.replace(" ", "")
    assert (rf"\url{{{address}}}" in (tmp_path / "job.bbl").read_text()) == as_typed
