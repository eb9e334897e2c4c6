"""Lists, pages and links, through the interface that hosts use."""

import sys

import pytest
from support import library_of

from mlbib_core import Options, to_text
from mlbib_core.base.text import spans
from mlbib_core.processor import Citation, CitationItem, ListRequest, Manuscript, Page, Processor

BIB = r"""
@book{ash, author = {Ida Ash}, title = {Kilns}, publisher = {Flue}, year = 2001, keywords = {Clay, fire}}
@phdthesis{birk, author = {Ole Birk}, title = {Glasuren}, school = {Jena}, year = 1990, langid = {ngerman},
  keywords = {clay}}
@misc{cole, author = {Ed Cole}, title = {Slips}, year = 2010, note = {See \cite{ash}}, keywords = {water}}
"""


def cite(*keys):
    return Citation([CitationItem(key) for key in keys])


def resolve(*pages, bib=BIB, **options):
    pages = [page if isinstance(page, Page) else Page(page) for page in pages]
    return Processor(library_of(bib), Options(**options)).resolve(Manuscript(pages))


def listed(result):
    return [[f"{to_text(each.label)} {each.key}" for each in one.references] for one in result.bibliographies]


def addresses(text):
    return [span.detail for span in spans(text) if span.kind == "ref"]


@pytest.mark.parametrize(
    ("selectors", "keys"),
    [
        ({"keywords": ["CLAY"]}, ["ash", "birk"]),
        ({"keywords": ["fire", "water"]}, ["ash", "cole"]),
        ({"languages": ["german"]}, ["birk"]),
        ({"types": ["thesis", "Misc"]}, ["birk", "cole"]),
        ({"keywords": ["clay"], "types": ["book"]}, ["ash"]),
    ],
)
def test_selectors_choose_among_the_cited_works(selectors, keys):
    result = resolve([cite("cole", "birk", "ash"), ListRequest(**selectors), ListRequest(rest=True)])
    chosen, rest = ([each.key for each in one.references] for one in result.bibliographies)
    assert chosen == keys
    assert {*chosen, *rest} == {"ash", "birk", "cole"}


def test_a_citation_leads_to_the_list_that_serves_it():
    result = resolve([cite("ash"), cite("birk", "ash"), ListRequest(), ListRequest(scope=range(1, 2))])
    assert listed(result) == [["[1] ash", "[2] birk"]] * 2
    assert [addresses(each.text) for each in result.citations] == [["#ref-ash"], ["#ref-birk--2", "#ref-ash--2"]]


def test_a_citation_prefers_the_list_on_its_page():
    local = ListRequest(filter="docname in docnames", restart=True)
    result = resolve(
        Page([cite("birk"), local], "one"),
        Page([cite("birk")], "two"),
        Page([ListRequest(filter="True", restart=True)], "all"),
    )
    assert [(to_text(each.text), *addresses(each.text)) for each in result.citations] == [
        ("[1]", "one#ref-birk"),
        ("[2]", "all#ref-birk"),
    ]


def test_a_reference_names_a_work_that_no_list_holds():
    result = resolve([cite("cole"), ListRequest(keywords=["water"]), ListRequest(rest=True)])
    assert to_text(result.bibliographies[0].references[0].text).endswith("See (Ash, 2001).")


def calls_for(count, request_for):
    bib = "".join(f"@misc{{k{n}, title = {{T{n}}}, keywords = {{w{n // 5}}}}}" for n in range(5 * count))
    pages = [
        Page([*(cite(f"k{5 * index + n}") for n in range(5)), request_for(index)], f"p{index}")
        for index in range(count)
    ]
    processor, calls = Processor(library_of(bib), Options()), []
    sys.setprofile(lambda *_: calls.append(None))
    try:
        result = processor.resolve(Manuscript(pages))
    finally:
        sys.setprofile(None)
    assert [len(each.references) for each in result.bibliographies] == [5] * count
    return len(calls)


@pytest.mark.parametrize(
    "request_for",
    [
        lambda index: ListRequest(keywords=[f"w{index}"]),
        lambda index: ListRequest(scope=range(5 * index, 5 * index + 5), restart=True),
        lambda index: ListRequest(filter="cited and docname in docnames", restart=True),
    ],
    ids=["keyword", "section", "page"],
)
def test_many_lists_cost_linear_work(request_for):
    assert calls_for(100, request_for) < 11 * calls_for(10, request_for)
