"""What the processor does with lists and citations, under every engine."""

import subprocess
import sys

import lxml.html
import pytest
from across_support import ENGINES, everywhere
from support import fold, run_pandoc, tex_file

BIB = """
@book{yule, author = {Яшин, Пётр}, title = {Мосты}, publisher = {Свет}, year = 1980, langid = {russian}}
@book{zorn, author = {Жуков, Илья}, title = {Реки}, publisher = {Свет}, year = 1975, langid = {russian}}
@book{moss, author = {Moss, Ida}, title = {Fords}, publisher = {Wade}, year = 2002}
@book{chat, author = {Lark, Ed}, title = {Letters}, publisher = {Post}, year = 2010, options = {skipbib}}
@book{data, author = {Nash, Al}, title = {Records}, publisher = {Post}, year = 2011, options = {dataonly}}
"""
MARKDOWN = """
[@moss]{.author} [@moss]{.title} [@moss]{.year} [@moss]{.full} [@zorn; @yule] [@chat]

::: {.mlbib}
:::

::: {.mlbib forms=apa romanise="russian=iso-9"}
:::
"""
REST = """
:cite:author:`moss` :cite:title:`moss` :cite:year:`moss` :cite:full:`moss` :cite:`zorn,yule` :cite:`chat`

.. bibliography::

.. bibliography::
   :forms: apa
   :romanise: russian=iso-9
"""


@everywhere
def test_works_marked_skipbib_or_dataonly_are_not_listed(route, tmp_path):
    printed = route.run(tmp_path, BIB)
    assert [title in printed.text for title in ("Fords", "Letters", "Records")] == [True, False, False]


def pandoc_page(folder, style):
    meta = {"mlbib-style": style, "mlbib-back-links": True}
    result = run_pandoc(folder, MARKDOWN, bib=BIB, meta=meta, to="html")
    assert (result.returncode, result.stderr) == (0, "")
    return result.stdout


def sphinx_page(folder, style):
    settings = (
        f"extensions = ['mlbib.sphinx']\nmlbib_bibfiles = 'refs.bib'\nmlbib_style = {style!r}\nmlbib_back_links = 1"
    )
    for name, text in {"conf.py": settings, "index.rst": REST, "refs.bib": BIB}.items():
        (folder / name).write_text(text, "utf-8")
    subprocess.run([sys.executable, "-m", "sphinx", "-qW", folder, folder / "out"], check=True)
    return (folder / "out/index.html").read_text("utf-8")


@pytest.mark.parametrize("page_of", [pandoc_page, sphinx_page], ids=["pandoc", "sphinx"])
@pytest.mark.parametrize("engine", ENGINES)
def test_citation_forms_back_links_and_a_second_list(engine, page_of, tmp_path):
    style = {"csl": "csl:ieee"}.get(engine, ENGINES[engine])
    if engine == "bst":
        tex_file(style)
    page = lxml.html.fromstring(page_of(tmp_path, style))
    citations = [
        fold(each.text_content()) for each in page.xpath("//span[@class='citation' or @class='bibtex-citation']")
    ]
    assert citations[:3] == ["Moss", "Fords", "2002"]
    assert "Moss" in citations[3]
    assert citations[3].endswith("Wade, 2002")
    assert citations[5] == "(Lark, 2010)"

    entries = page.xpath("//div[starts-with(@id, 'ref-') or starts-with(@id, 'cite-')]")
    works = [(each.get("id").split("-")[1], fold(each.text_content())[:3]) for each in entries]
    assert sorted(key for key, _ in works[:3]) == ["moss", "yule", "zorn"]
    assert works[3:] == works[:3]
    assert "Mosty" in entries[3 + [key for key, _ in works].index("yule")].text_content()

    back = {
        key: entry.xpath(".//a[starts-with(@href, '#citation-')]/@href")
        for (key, _), entry in zip(works, entries, strict=True)
    }
    assert back == {"moss": [f"#citation-{n}" for n in (1, 2, 3, 4)], "yule": ["#citation-5"], "zorn": ["#citation-5"]}
