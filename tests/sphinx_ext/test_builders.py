import re
import subprocess
import unicodedata
import zipfile

import pytest
from lxml import etree
from support import ROOT, fold, program

LOCAL = "\n\n.. bibliography::\n   :filter: docname in docnames\n   :style: unsrt\n"


@pytest.fixture
def book(project):
    project.configure(version="1", copyright="nobody")
    extra = (
        r"@misc{sum, author = {Al Bay}, title = {On $x^2$ at 5\% \& \emph{more}}, url = {https://example.org/a_b#c}}"
    )
    project.write({"refs.bib": (project.source / "refs.bib").read_text("utf-8") + extra})
    project.pages(
        "Front :cite:t:`more`.\n\n.. bibliography::\n   :filter: docname in docnames\n   :style: author-year",
        one=f"Before :cite:`quill,watt`, a note.\\ :footcite:`ecume`{LOCAL}\nBetween the lists.",
        two=f"""
Part :cite:t:`watt` :footcite:`dunes`
-------------------------------------

.. csv-table:: From :cite:`quill` :footcite:`ecume`

   :cite:`sum`

Again :footcite:`dunes`.{LOCAL}
After the lists.
""",
    )
    return project


def in_order(text, *parts):
    return re.search(".*".join(map(re.escape, parts)), fold(text)) is not None


STORY = (
    "Before [1, 2]", "[1] Ann Quill", "[2] Jörg Özdemir", "Between the lists", "Özdemir [1]", "From [2]",
    "[1] Jörg Özdemir", "[3] Al Bay", "After the lists",
)  # fmt: skip


def test_text_and_man(book):
    text = book.build("text")
    assert in_order(text.read("one.txt") + text.read("two.txt"), *STORY)
    assert "On x² at 5% & *more*" in text.read("two.txt")
    man = re.sub(r"\\f[IPB]|\.IP | 5$|\\[ ~]", " ", book.build("man").read("book.1"), flags=re.M)
    assert in_order(man, "Before [", "[1] Ann Quill", "Between the lists", "[3] Al Bay", "x²", "After the lists")


def test_texinfo_links_reach_their_anchors(book):
    source = book.build("texinfo").read("book.texi")
    assert set(re.findall(r"@ref\{(\w+),,", source)) <= set(re.findall(r"@anchor\{(\w+)\}", source))
    assert "Ann Quill" in source


def test_singlehtml_keeps_ids_apart_and_links_local(book):
    page = book.build("singlehtml").page()
    ids = page.all("//*[@role='doc-biblioentry' or @role='doc-footnote' or @class='bibtex-citation']/@id")
    assert len(ids) == len(set(ids))
    for link in page.all("//span[@class='bibtex-citation']//a"):
        assert page.texts(f"//*[@id='{link.get('href')[1:]}']")
        if link.text in ("1", "2", "3"):
            assert page.texts(f"//*[@id='{link.get('href')[1:]}']/span[@class='label']") == [f"[{link.text}]"]


def test_epub_is_well_formed_and_whole(book):
    with zipfile.ZipFile(book.build("epub").folder / "book.epub") as epub:
        assert "_static/mlbib.css" in epub.namelist()
        page = etree.fromstring(epub.read("two.xhtml"))
    assert page.xpath("//*[@role='doc-biblioentry']/@lang") == ["de", "en", "en"]
    assert b"mathjax" not in etree.tostring(page)


def test_gettext_extracts_roles_but_no_references(book):
    catalog = book.build("gettext").read("one.pot")
    assert ":cite:`quill,watt`" in catalog
    assert "Quill" not in catalog


def compiled(build, engine, runs=2):
    for _ in range(runs):
        command = [program(engine), "-interaction=nonstopmode", "-halt-on-error", "book.tex"]
        run = subprocess.run(command, cwd=build.folder, capture_output=True, timeout=600)
        log = (build.folder / "book.log").read_text("utf-8", "replace")
        assert run.returncode == 0, log[-3000:]
    assert not re.search(r"Missing character|multiply.defined", log)
    assert runs == 1 or not re.search(r"Hyper reference|undefined references", log)
    return subprocess.check_output([program("pdftotext"), "-layout", "book.pdf", "-"], cwd=build.folder, text=True)


@pytest.mark.parametrize(("engine", "switch"), [("pdflatex", "{otherlanguage*}{ngerman}"), ("xelatex", "{german}")])
def test_pdf_keeps_lists_in_place_and_switches_language(book, engine, switch):
    build = book.build("latex", latex_engine=engine)
    assert re.search(re.escape("\\begin" + switch) + r"\S*\nJörg", build.read("book.tex"))
    text = compiled(build, engine)
    assert in_order(text, "Волков (1975)", "Море", *STORY)
    assert "mai 1987" in text
    assert "https://example.org/a_b#c" in text
    assert "Bibliography" not in text


def test_a_list_inside_a_raw_thebibliography_compiles(project):
    begin, end = (f".. raw:: latex\n\n   \\{tex}\n\n" for tex in ("begin{thebibliography}{1}", "end{thebibliography}"))
    project.pages(f":cite:`quill`\n\n{begin}.. bibliography::\n\n{end}")
    assert "Ann Quill" in compiled(project.build("latex"), "pdflatex", runs=1)


def test_pdflatex_reports_what_it_cannot_set_and_still_compiles(project):
    project.pages(":cite:`bahr`\n\n.. bibliography::\n   :style: plain")
    build = project.build("latex", quiet=False)
    assert "tex-font" in build.codes
    assert all(warning.startswith("refs.bib:") for warning in build.warnings)
    assert "1990" in compiled(build, "pdflatex", runs=1)


@pytest.mark.parametrize("language", ["en", "fr"])  # Sphinx takes polyglossia for one and babel for the other
def test_xelatex_sets_right_to_left_entries(project, language):
    project.pages(":cite:t:`bahr` :footcite:`bahr`\n\n.. bibliography::\n   :style: plain")
    build = project.build("latex", latex_engine="xelatex", language=language)
    assert "البحر" in unicodedata.normalize("NFKC", compiled(build, "xelatex", runs=1))


@pytest.mark.parametrize("language", ["de", "ru"])
def test_pdflatex_sets_other_scripts_in_a_heading(project, language):
    project.write({"refs.bib": "@misc{a, author = {Иван Волков and Νίκος Ψαράς}, title = {Море}, language = russian}"})
    project.pages(":cite:t:`a`\n-----------\n\n.. bibliography::\n   :style: plain")
    assert "Иван Волков" in compiled(project.build("latex", language=language), "pdflatex", runs=1)


def test_a_list_in_another_book_gets_no_link(project):
    project.configure(latex_documents=[("one", "book.tex", "One", "", "howto")])
    project.pages(".. bibliography::", one=":cite:`quill`")
    source = project.build("latex").read("book.tex")
    assert "[QvMR01]" in source
    assert "cite-quill" not in source


@pytest.mark.parametrize(("language", "words"), [("en", "and Paris"), ("fr", "et Paris"), ("de", "und Paris")])
def test_the_demo_site(project, language, words):
    project.source = ROOT / "demo" / "site"
    build = project.build(language=language)
    assert words in build.page("local").references[0]
    assert len(build.page("references").references) == 11
    assert build.page("references").references[0].endswith(build.page().texts("//article//h1/text()/..")[0].rstrip("¶"))
    others = build.page("scripts").all("//nav[@class='languages']/a[not(@aria-current)]/@href")
    assert others == [f"./../site-{tag}/scripts.html" for tag in ("en", "de", "fr") if tag != language]


def test_commands_reach_latex_only_under_raw_tex(project):
    project.write({"refs.bib": r"""
        @preamble{"\newlength{\gap}"}
        @misc{a, title = {Wide\gap{} apart \input{secret}}}
    """})  # fmt: skip
    project.pages(".. bibliography::\n   :all:")
    source = project.build("latex", quiet=False).read("book.tex")
    assert not re.search(r"\\(gap|input)\b", source)
    source = project.build("latex", quiet=False, mlbib_raw_tex="1").read("book.tex")
    assert in_order(source, r"\newlength{\gap}", r"\begin{document}", r"\gap")


def test_an_annotation_is_a_paragraph_of_its_own_in_plain_text(project):
    project.write({"refs.bib": "@misc{a, title = {Tides}, annote = {Worth reading.}}"})
    project.pages(".. bibliography::\n   :all:\n   :annotations:\n   :style: plain")
    assert project.build("text").read("index.txt").endswith("[1] Tides.\n\n    Worth reading.\n")


def test_in_latex_a_title_s_citation_is_no_link_but_links_lead_back_to_it(project):
    project.configure(mlbib_back_links=True)
    project.pages("Tides :cite:`quill`\n-------------------\n\n.. bibliography::")
    source = project.build("latex").read("book.tex")
    title = next(line for line in source.splitlines() if line.startswith(r"\chapter{Tides"))
    assert "[QvMR01]" in title
    assert r"\hyperref" not in title
    assert r"\phantomsection" not in title
    assert source.count("index:citation-1") == 2
