"""What mlbibtex learns from a document, seen in the .bbl that it writes."""

import os
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tex_support import bbl_for, book, mlbibtex, write_job

from mlbib_core.base.diagnostics import Report
from mlbib_core.mlbibtex.preamble import SIGNATURES, read_preamble
from mlbib_core.mlbibtex.scanner import SourceScanner

GERMAN = book("a", edition="2", language="german")


def parsed(source, engine="pdftex"):
    return read_preamble(SourceScanner(SIGNATURES, engine, (), Report()).scan(source, "job.tex"))


def title(outcome):
    return re.search(r"\\emph\{(.*)\}\. ", outcome.lines)[1]


@pytest.mark.parametrize(
    ("options", "preamble", "expected"),
    [
        ("", "", "En De Fr Pl"),
        ("", r"\usepackage[ngerman,english]{babel}", r"En \foreignlanguage{ngerman}{De} Fr Pl"),
        ("", r"\usepackage[main=ngerman, british]{babel}", r"\foreignlanguage{british}{En} De Fr Pl"),
        ("a4paper,frenchb,english", r"\usepackage{babel}", r"En De \foreignlanguage{frenchb}{Fr} Pl"),
        ("ngerman", "", "En De Fr Pl"),
        ("", r"\usepackage{babel}\babelprovide[import=pl]{polski}", r"En De Fr \foreignlanguage{polski}{Pl}"),
        (
            "",
            r"\PassOptionsToPackage{polish}{babel}\usepackage[english]{babel}",
            r"En De Fr \foreignlanguage{polish}{Pl}",
        ),
        ("", r"\usepackage{babel}\babelprovide[import]{german}", r"En \foreignlanguage{german}{De} Fr Pl"),
        (
            "",
            r"\usepackage[english]{babel}\babelprovide[main,import=de]{mine}",
            r"\foreignlanguage{english}{En} De Fr Pl",
        ),
        (
            "",
            r"\usepackage{polyglossia}\setmainlanguage{french}\setotherlanguages{english, german}",
            r"\textenglish{En} \textgerman{De} Fr Pl",
        ),
        ("", r"\usepackage{frenchle}", r"{\english En} {\english De} Fr {\english Pl}"),
        (
            "",
            r"\usepackage{ngerman}",
            r"{\selectlanguage{english}En} De {\selectlanguage{english}Fr} {\selectlanguage{english}Pl}",
        ),
        (
            "",
            r"\usepackage{polski}",
            r"{\selecthyphenation{english}En} {\selecthyphenation{english}De} {\selecthyphenation{english}Fr} Pl",
        ),
    ],
)
def test_methods(tmp_path, options, preamble, expected):
    bib = book("a", "[En] : english [De] : german [Fr] : french [Pl] : polish")
    assert title(bbl_for(tmp_path, bib, preamble, options=options)) == expected


def test_an_identifier_of_another_package_is_not_blamed_on_the_document(tmp_path):
    outcome = bbl_for(tmp_path, book("a", "[Un] : frenchb", language="french"), r"\usepackage{frenchle}")
    assert outcome.stderr == ""
    outcome = bbl_for(tmp_path, book("a", "The [Un] : frenchb", language="english"), r"\usepackage{frenchle}")
    assert "'frenchb' means another package than the one that loads french here" in outcome.stderr


def test_a_language_that_is_not_loaded_is_reported_once(tmp_path):
    outcome = bbl_for(tmp_path, GERMAN + book("b", language="ngerman"), r"\usepackage[english]{babel}")
    assert "language" not in outcome.bbl
    assert outcome.stderr == (
        "refs.bib:1: warning: a: the document does not load german, "
        "so text in it is left unmarked [language-not-loaded]\n"
    )


def test_a_narrow_identifier_reaches_only_its_package(tmp_path):
    bib = book("a", "[Un] : frenchb, [Deux] : fre")
    preamble = r"\usepackage{polyglossia}\setmainlanguage{english}\setotherlanguage{french}"
    assert title(bbl_for(tmp_path, bib, preamble)) == r"Un, \textfrench{Deux}"


def test_an_entry_gets_the_spelling_that_it_names(tmp_path):
    bib = book("a", language="german") + book("b", language="ngerman") + book("c", language="de") + book("d")
    bbl = bbl_for(tmp_path, bib, r"\usepackage[ngerman,german,english]{babel}", style="unsrt").bbl
    assert re.findall(r"\\begin\{otherlanguage\*\}\{(\w+)\}", bbl) == ["german", "ngerman", "ngerman"]


def test_a_variant_of_polyglossia_is_the_main_language(tmp_path):
    preamble = r"\usepackage{polyglossia}\setdefaultlanguage[variant=austrian]{german}"
    outcome = bbl_for(tmp_path, book("a", month="1") + book("b", language="german"), preamble)
    assert "Jänner 2001" in outcome.bbl
    assert outcome.bbl.count("\\begin{") == 1


def test_all_entries_are_marked_if_the_document_changes_its_language(tmp_path):
    outcome = bbl_for(tmp_path, GERMAN, r"\usepackage[english,ngerman]{babel}", body=r"\selectlanguage{english}")
    assert r"\begin{otherlanguage*}{ngerman}" in outcome.bbl


@pytest.mark.parametrize(
    ("source", "packages"),
    [
        ("% \\usepackage{a}\n\\usepackage{b} 5\\% \\usepackage{c}\\\\% \\usepackage{d}", "b c"),
        ("\\usepackage [%\n x, % y,\n z] %\n { a , b }[2020/01/01]", "a b"),
        (r"\newcommand*{\x}[1][y]{\usepackage{a}}\def\y#1{\usepackage{b}}\RequirePackage{c}", "c"),
        (r"\iffalse\ifx ab\usepackage{a}\else\usepackage{b}\fi\else\usepackage{c}\fi", "c"),
        (r"\ifPDFTeX\usepackage{a}\else\usepackage{b}\fi\ifxetex\usepackage{c}\fi", "a"),
        (r"\newif\ifluatex\let\a\iffalse\ifthenelse{x}{}{}\usepackage{a}", "a"),
        (r"\begin{filecontents*}{x}\usepackage{a}\end{filecontents*}\usepackage{b}", "b"),
        (r"\usepackage{a}\begin{document}\usepackage{b}", "a"),
        (r"\usepackage{a}\usepackage[never closed{b}", "a"),
    ],
)
def test_only_what_tex_obeys_counts(source, packages):
    assert list(parsed(source).packages) == packages.split()


def test_inputs_and_local_packages_are_followed(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "head.tex").write_text("\\input job \\input{absent}\\usepackage{house}")
    (tmp_path / "house.sty").write_text("\\RequirePackage[ngerman,english]{babel}\\endinput\\RequirePackage{fontspec}")
    outcome = bbl_for(tmp_path, book("a", "«Maß»", language="german"), r"\input{parts/head}")
    assert r"{ngerman}" in outcome.bbl
    assert r"\guillemotleft" in outcome.bbl


def test_the_log_tells_the_engine_and_what_a_class_loaded_until_the_source_changes(tmp_path):
    preamble = r"\ifdefined\x\usepackage{url}\fi\ifxetex\else\usepackage[latin1]{inputenc}\fi"
    write_job(tmp_path, book("a", "«Maß»", language="german", url="https://example.org"), preamble, options="ngerman")
    with open(tmp_path / "job.aux", "a") as aux:
        aux.write("\\babel@aux{british}{}\n")
    (tmp_path / "job.log").write_text("This is XeTeX\n**job\nPackage: babel 2022\nPackage: natbib 2010\n")
    bbl = mlbibtex(tmp_path).bbl
    assert "\\bibitem[Quill(2001)]{a}\n\\begin{otherlanguage*}{ngerman}" in bbl
    assert "«Maß»" in bbl
    assert "\\url" not in bbl
    os.utime(tmp_path / "job.log", (1, 1))
    assert "\\bibitem{a}\nIvor Quill. \\emph{«Maß»}" in mlbibtex(tmp_path).lines


@pytest.mark.parametrize(
    ("preamble", "encoding", "expected"),
    [
        (r"\usepackage[T1]{fontenc}", "utf-8", "«été» łąka"),
        (r"\usepackage[T1]{fontenc}\usepackage[latin1]{inputenc}", "latin-1", r"«été» {\l}\k{a}ka"),
        (
            r"\usepackage[T1]{fontenc}\usepackage[latin2]{inputenc}",
            "iso8859-2",
            r"\guillemotleft{}été\guillemotright{} łąka",
        ),
        (
            r"\usepackage[T1]{fontenc}\usepackage[ascii]{inputenc}",
            "ascii",
            r"\guillemotleft{}\'{e}t\'{e}\guillemotright{} {\l}\k{a}ka",
        ),
        (
            "",
            "utf-8",
            r"{\fontencoding{T1}\selectfont \guillemotleft{}}été{\fontencoding{T1}\selectfont \guillemotright{}} "
            r"ł{\fontencoding{T1}\selectfont \k{a}}ka",
        ),
        (r"\usepackage{fontspec}", "utf-8", "«été» łąka"),
        ("% !TeX program = lualatex", "utf-8", "«été» łąka"),
    ],
)
def test_characters_where_the_encodings_allow_and_commands_where_not(tmp_path, preamble, encoding, expected):
    assert title(bbl_for(tmp_path, book("a", "«été» łąka"), preamble, encoding=encoding)) == expected


def test_an_eight_bit_document_lends_its_encoding_to_keys_and_sources(tmp_path):
    preamble = r"\usepackage[cp1251]{inputenc}\usepackage[russian]{babel}"
    outcome = bbl_for(
        tmp_path, book("ключ", "Война", "Ли, Ян").encode("cp1251"), preamble, cite="ключ", encoding="cp1251"
    )
    assert "\\bibitem{ключ}\nЯн Ли. \\emph{Война}" in outcome.lines
    assert outcome.stderr == ""


@pytest.mark.parametrize(
    ("preamble", "expected", "warning"),
    [
        ("", "Mir", r"load \usepackage[T2A,T1]{fontenc}"),
        (r"\usepackage[T2A,T1]{fontenc}", r"{\fontencoding{T2A}\selectfont Мир}", ""),
        (r"\usepackage[russian,english]{babel}", r"\foreignlanguage{russian}{Мир}", ""),
        (r"\usepackage{fontspec}", "Мир", "the default font lacks letters in Cyrillic"),
        (r"\usepackage{fontspec}\setmainfont{Noto Serif}", "Мир", ""),
    ],
)
def test_another_script(tmp_path, preamble, expected, warning):
    outcome = bbl_for(tmp_path, book("a", "Мир", language="english"), preamble)
    assert title(outcome) == expected
    assert warning in outcome.stderr if warning else outcome.stderr == ""


def test_a_character_that_the_preamble_defines_stays(tmp_path):
    assert title(bbl_for(tmp_path, book("a", "Bakı ə"), r"\DeclareUnicodeCharacter{0259}{e}")) == "Bakı ə"


@pytest.mark.parametrize(
    ("preamble", "body", "expected"),
    [
        (r"\usepackage{babelbib}", "", "Auflage"),
        (r"\usepackage[fixlanguage]{babelbib}", "", "edition"),
        (r"\usepackage[fixlanguage]{babelbib}\selectbiblanguage{french}", "", "édition"),
        (
            r"\usepackage[fixlanguage]{babelbib}",
            r"\selectbiblanguage{french} \verb|\selectbiblanguage{polish}|",
            "édition",
        ),
        (r"\setbibliographyfont{name}{\textsc}\setbibliographyfont{title}{}", "", r"\textsc{Quill, Ivor}: Title"),
        (r"\newcommand\heavy[1]{{\bfseries #1}}\setbibliographyfont{title}{\heavy}", "", r"\textbf{Title}"),
    ],
)
def test_babelbibs_settings_under_a_built_in_style(tmp_path, preamble, body, expected):
    languages = r"\usepackage[french,ngerman,english]{babel}"
    outcome = bbl_for(
        tmp_path, GERMAN, languages + preamble, body=body, style="plain" if "babelbib" in preamble else "babplain"
    )
    assert expected in outcome.bbl
    assert outcome.stderr == ""


def test_babelbib_settings_that_cannot_be_kept_are_reported(tmp_path):
    preamble = "\\setbibliographyfont{title}{\\textsf}\n\\selectbiblanguage{frensh}\n\\declarebtxcommands{german}{}"
    outcome = bbl_for(tmp_path, book("a"), preamble)
    assert re.findall(r"job.tex:(\d): warning: .* is ignored: .*\[babelbib\]", outcome.stderr) == ["2", "3", "4"]


PIECES = [
    *("\\" + name for name in SIGNATURES),
    *(r"\def", r"\let", r"\newcommand", r"\input", r"\iffalse", r"\ifx", r"\else", r"\fi", r"\verb", r"\endinput"),
    *(r"\begin", r"\end", "{document}", "{verbatim}", "{babel}", "[main=", "german", "D800", "\\", "\0"),
    *"{}[]%*=, \né",
]


@settings(max_examples=300)
@given(st.lists(st.sampled_from(PIECES), max_size=30).map("".join))
def test_any_text_is_read_and_a_comment_changes_nothing(source):
    commented = parsed("% \\usepackage{" + source.replace("\n", " ") + "\n" + source)
    assert commented.packages == parsed(source).packages
    assert parsed("\\usepackage[a]{first}" + source).packages["first"] == ["a"]
