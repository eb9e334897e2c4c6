"""What holds for any document."""

import random

import pytest
from support import library_of

from mlbib_core import Options, to_text
from mlbib_core.base.text import spans
from mlbib_core.processor import (
    Citation,
    CitationForm,
    CitationItem,
    CitationScheme,
    FootnoteList,
    ListRequest,
    Manuscript,
    Page,
    Processor,
)

BIB = r"""
@book{a, author = {Ida Ash}, title = {Kilns}, year = 2001, keywords = {x}, note = {See \cite[4]{b,m}}}
@book{b, author = {Ida Ash}, title = {Clays}, year = 2001, keywords = {x, y}, ids = {alias}}
@book{c, author = {Олег Дуб}, title = {Печи}, year = 1990, keywords = {y}, translates = {d}, langid = {russian}}
@misc{d, title = {Ovens}, options = {skipbib}}
@misc{m, author = {Ed Moor}, title = {Slips}, year = 2010}
@set{s, entryset = {m, b}}
@xdata{x, publisher = {Flue}}
"""
KEYS = [*"abcdmsx", "alias", "A", "p-a", "nobody"]
FORMS = [*map(CitationForm, ("parenthetical", "textual", "bare", "label", "author", "year", "title", "full"))]
OPTIONS = [None, None, Options(style="unsrt"), Options(forms="apa"), Options(lang="de", style="alpha")]


def some_part(chance):
    choice = chance.choice
    if chance.random() < 0.6:
        modes, suffixes = ["normal", "author-in-text", "suppress-author"], [(), (", p. 4",)]
        items = [
            CitationItem(key, choice(modes), suffix=choice(suffixes)) for key in chance.choices(KEYS, k=choice([1, 3]))
        ]
        return Citation(items, form=choice([*FORMS, CitationForm(), CitationForm(footnote=True)]))
    if chance.random() < 0.2:
        return ListRequest(filter="cited", key_prefix="p-", label_prefix="P", restart=True)
    return ListRequest(
        choice(OPTIONS),
        keywords=choice([(), ["x"], ["y"]]),
        filter=choice([None, None, "cited", "True", "docname in docnames"]),
        restart=choice([False, True]),
        marker=choice(["label", "label", "number", "bullet"]),
    )


@pytest.mark.parametrize("style", ["plain", "unsrtalpha", "author-year", "csl:chicago-notes-bibliography"])
def test_every_citation_has_text_and_every_link_a_target(style):
    processor, chance = Processor(library_of(BIB), Options(style=style, back_links=True)), random.Random(style)
    for _ in range(40):
        pages = [Page([*(some_part(chance) for _ in range(4)), FootnoteList()], name) for name in ("one", "two")]
        pages.append(Page([ListRequest(rest=True)], "last"))
        scheme = CitationScheme(chance.choice(["style", "suited", "author_year"]))
        check(pages, processor.resolve(Manuscript(pages, scheme=scheme)))


def check(pages, result):
    def with_pages(kind, results):
        names = [page.name for page in pages for part in page.parts if isinstance(part, kind)]
        return zip(names, results, strict=True)

    references = [
        (name, each) for name, one in with_pages(ListRequest, result.bibliographies) for each in one.references
    ]
    placed = [*references, *with_pages(Citation, result.citations)]
    addresses = {f"{name}#{each.anchor}" for name, each in placed}
    assert len(addresses) == len(placed)
    for _, each in placed:
        assert to_text(each.text)
        assert {span.detail for span in spans(each.text) if span.kind == "ref"} - {""} <= addresses
    for text in (to_text(each.text) for _, each in placed):
        assert "?" not in text.replace("nobody?", "").replace("p-a?", "").replace("x?", "")
