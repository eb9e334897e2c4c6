"""Books in HTML, which Quarto renders chapter by chapter."""

import json
import os
from pathlib import Path

import pytest
from browser_support import chromium
from mlbib.pandoc.quarto.chapters import markdown_of, source_of
from quarto_support import REFS, Project, needs_quarto
from selenium.webdriver import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait
from support import fold

CELL = {"cell_type": "code", "source": ["show()"], "metadata": {}, "execution_count": 1}
NOTEBOOK = {
    "cells": [
        {"cell_type": "markdown", "source": ["# Data"], "metadata": {}},
        CELL | {"outputs": [{"output_type": "display_data", "data": {"text/markdown": ["[@eels]"]}, "metadata": {}}]},
    ],
    "metadata": {"kernelspec": {"name": "python3", "language": "python", "display_name": "Python"}},
    "nbformat": 4,
    "nbformat_minor": 4,
}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    files = {
        "index.qmd": "# Start\n\nSee @sec-deep and [@oars].\n\n::: {.content-visible when-format=pdf}\n[@eels]\n:::\n",
        "part--1/in.qmd": "# Middle\n\n## Deep {#sec-deep}\n\n{{< include /_shared.qmd >}}\n",
        "_shared.qmd": "Then [@wehr; @oars], not `[@eels]`.\n",
        "works.qmd": REFS,
        "last.qmd": "# Last\n\nAfter @sec-deep come [@nets] and [@oars].\n",
        "data.ipynb": json.dumps(NOTEBOOK),
    }
    chapters = ["index.qmd", {"part": "Part", "chapters": ["part--1/in.qmd"]}, "works.qmd"]
    settings = {"book": {"appendices": ["last.qmd", "data.ipynb"]}, "nocite": "@silt", "mlbib_back_links": True}
    project = Project(tmp_path_factory.mktemp("book"), files, chapters, **settings)
    project.said = project.render("--to", "html")
    return project


@needs_quarto
def test_numbers_links_and_previews_run_across_a_book(book, tmp_path):
    pages = ["index.html", "part--1/in.html", "last.html", "data.html"]
    assert "warning" not in book.said
    assert [book.citations(f"_book/{name}") for name in pages] == [["[1]"], ["[2, 1]"], ["[3]", "[1]"], ["[4]"]]
    assert [book.listed(f"_book/{name}") for name in pages] == [[]] * 4
    assert book.listed("_book/works.html") == [
        "[1] Ada Quill. Oars. Reed, 2001. ↑ Start, Deep, Last",
        "[2] Uwe Damm. Alte Wehre. Furt, 2. Auflage, 1999. ↑ Deep",
        "[3] Ada Quill. Nets. Reed, 2001. ↑ Last",
        "[4] Ida Ash. Eels. Reed, 1980. ↑ Data",
        "[5] Tom Yew. Silt. Reed, 1970.",
    ]
    assert len(book.page("_book/works.html").xpath("//*[@id='refs']/*[@id='ref-silt']")) == 1
    assert "Yew, Tom" not in "".join(
        book.folder.joinpath("_book", name).read_text("utf-8") for name in ("works.html", "search.json")
    )
    links_lead_somewhere(book, [*pages, "works.html"])

    with chromium(tmp_path) as browser:
        browser.get((book.folder / "_book/part--1/in.html").as_uri())
        link = browser.find_element(By.CSS_SELECTOR, ".citation a")
        ActionChains(browser).move_to_element(link).perform()
        preview = WebDriverWait(browser, 20).until(lambda _: browser.find_element(By.CLASS_NAME, "tippy-content").text)
        assert "Alte Wehre. Furt, 2. Auflage, 1999." in fold(preview)
        link.click()
        WebDriverWait(browser, 20).until(lambda _: browser.current_url.endswith("_book/works.html#ref-wehr"))
        assert browser.find_element(By.ID, "ref-wehr").is_displayed()


def links_lead_somewhere(project, names):
    for name in names:
        page = Path("_book", name)
        addresses = project.page(page).xpath("//*[@class='citation' or @class='csl-entry']//a/@href")
        assert addresses
        for path, _, anchor in (address.partition("#") for address in addresses):
            (target,) = project.page(page.parent / path if path else page).xpath(f"//*[@id='{anchor}']")
            assert not target.xpath("ancestor::*[contains(@style, 'display: none')]")


@needs_quarto
def test_one_chapter_alone_says_which_others_went_stale(tmp_path):
    files = {"index.qmd": "# One\n\n[@oars]", "two.qmd": "# Two\n\n[@wehr]", "works.qmd": REFS}
    project = Project(tmp_path, files, list(files), mlbib_style="csl:apa", citation_location="margin")
    project.render("--to", "html")
    assert project.listed("_book/index.html") == ["Quill, A. (2001). Oars. Reed."]  # in the margin
    project.write({"two.qmd": "# Two\n\nOther words [@wehr, p. 4]."})
    assert "stale" not in project.render("two.qmd", "--to", "html")
    project.write({"two.qmd": "# Two\n\n[@wehr; @nets]"})
    assert "out of date in index.qmd, works.qmd;" in project.render("two.qmd", "--to", "html")
    assert "stale" not in project.render("--to", "html")
    assert project.citations("_book/index.html") == ["(Quill, 2001b)"]
    assert project.listed("_book/works.html")[2] == "Quill, A. (2001b). Oars. Reed."


@needs_quarto
def test_chapters_have_their_own_lists_and_sources(tmp_path):
    own = "\n\n## Sources\n\n::: {.mlbib scope=section}\n:::\n"
    files = {
        "index.qmd": f"# One\n\n[@oars]{own}",
        "sub/two.qmd": "---\nbibliography: more.bib\n---\n\n# Two\n\n[@dams; @wehr]",
        "sub/more.bib": "@book{dams, author={Orr, Al}, title={Dams}, publisher={Reed}, year=1960}",
        "works.qmd": "# Works\n\n::: {.mlbib languages=german}\n:::\n\n::: {#refs}\n:::\n",
    }
    project = Project(tmp_path, files, ["index.qmd", "sub/two.qmd", "works.qmd"])
    assert "warning" not in project.render("--to", "html")
    assert [[text[:7] for text in project.listed(f"_book/{name}.html")] for name in ("index", "works")] == [
        ["[1] Ada"], ["[2] Uwe", "[3] Al "],
    ]  # fmt: skip
    assert project.citations("_book/sub/two.html") == ["[3, 2]"]
    links_lead_somewhere(project, ["index.html", "sub/two.html"])


@needs_quarto
def test_notes_start_afresh_in_each_chapter_and_with_no_page_of_references_each_has_a_list(tmp_path):
    files = {"index.qmd": "# One\n\nA [@nets]. B [@nets, 4].", "two.qmd": "# Two\n\nC [@nets, 5]. D [@wehr]."}
    project = Project(tmp_path, files, list(files), mlbib_style="csl:chicago-notes-bibliography-subsequent-ibid")
    project.render("--to", "html")
    assert "Ibid., 4." in project.text("_book/index.html")
    assert "Ada Quill, Nets (Reed, 2001), 5." in project.text("_book/two.html")
    assert [len(project.listed(f"_book/{name}.html")) for name in ("index", "two")] == [1, 2]


@needs_quarto
@pytest.mark.skipif("QUARTO_PYTHON" not in os.environ, reason="QUARTO_PYTHON names no Python with Jupyter")
def test_a_citation_that_a_cell_computes_is_listed(tmp_path):
    cell = "```{python}\n#| output: asis\n#| echo: false\nprint('[@' + 'ee' + 'ls]')\n```\n"
    files = {"index.qmd": "# One\n\n[@nets]", "two.qmd": f"# Two\n\n{cell}", "works.qmd": REFS}
    project = Project(tmp_path, files, list(files), mlbib_style="plain", execute={"daemon": False, "freeze": "auto"})
    assert "out of date in index.qmd;" in project.render("--to", "html")
    assert project.listed("_book/works.html")[0].startswith("[1] Ida Ash")
    (tmp_path / ".quarto/mlbib/chapters.json").unlink()  # as in a new clone, which has only `_freeze`
    assert "stale" not in project.render("--to", "html")
    assert project.citations("_book/index.html") == ["[2]"]


def test_a_cell_that_has_not_run_counts_with_its_captions_and_strings(tmp_path):
    cell = '```{r, echo=FALSE}\n#| fig-cap: "After @a"\n# not [@b]\nx <- y[z@c]\ncat("[see @d, p. 4]")\n```'
    (tmp_path / "a.qmd").write_text(f"{cell}\n\n````\n{{{{< include b.qmd >}}}}\n````\n")
    (tmp_path / "b.qmd").write_text("[@e]")
    markdown = markdown_of("a.qmd", tmp_path, source_of("a.qmd", tmp_path))
    assert fold(markdown) == "After @a [see @d, p. 4] ```` {{< include b.qmd >}} ````"
