"""A host on the public names alone."""

import re

import pytest
from across_support import ENGINES
from support import fold, library_of, run_pandoc, tex_file

from mlbib_core import (
    Bibliographer,
    ListRequest,
    MlbibError,
    Page,
    read_library,
    read_options,
    to_html,
    to_text,
    to_tree,
)

BIB = """
@book{nets, author={Quill, Ada}, title={Nets}, publisher={Reed}, year=2001}
@book{oars, author={Quill, Ada}, title={Oars \\& locks}, publisher={Reed}, year=2001}
@book{wehr, author={Damm, Uwe}, title={Alte Wehre}, publisher={Furt}, year=1999, langid={german}}
@book{nahr, author={{دار النهر}}, title={الأنهار}, year=1990, langid={arabic}}
"""


def host(style, **options):
    return Bibliographer(library_of(BIB), read_options({"style": style, **options}))


def processed(bibliographer, *pages):
    def part(each):
        return bibliographer.read_citation(each) if isinstance(each, str) else each

    return bibliographer.process(Page(list(map(part, parts)), f"p{index}") for index, parts in enumerate(pages))


def printed(results):
    return [[fold(to_text(each.note or each.text)) for each in page.citations] for page in results]


def walked(fragments):
    for fragment in fragments:
        yield fragment
        yield from walked(fragment.children)


@pytest.mark.parametrize("style", ["csl:modern-language-association", "csl:apa", "csl:ieee", "author-year", "alpha"])
def test_citations_equal_the_filters(tmp_path, style):
    typed = ["[@wehr, p. 4]", "[see @nets, chap. 2, above; -@oars]", "@oars [pp. 3-5]", "[@nets]{.year}"]
    filtered = run_pandoc(tmp_path, "\n\n".join(typed), bib=BIB, meta={"mlbib-style": style}).stdout
    assert printed(processed(host(style), typed)) == [list(map(fold, filtered.split("\n\n")[: len(typed)]))]


def test_a_locator_follows_the_style():
    assert printed(processed(host("csl:modern-language-association"), ["[@nets, p. 4]"])) == [["(Quill 4)"]]


def test_a_new_page_has_no_ibid():
    bibliographer = host("csl:chicago-notes-bibliography-subsequent-ibid")
    first, second = printed(processed(bibliographer, ["[@nets]", "[@nets, 4]"], ["[@nets, 5]", "[@nets, 5]"]))
    assert bibliographer.makes_notes
    assert first == ["Ada Quill, Nets (Reed, 2001).", "Ibid., 4."]
    assert second == ["Ada Quill, Nets (Reed, 2001), 5.", "Ibid."]


def test_year_letters_run_across_pages_that_have_their_own_lists():
    own = ListRequest(scope="page")
    results = processed(host("csl:apa"), ["[@oars]", own], ["[@nets]", own])
    assert printed(results) == [["(Quill, 2001b)"], ["(Quill, 2001a)"]]
    assert [[each.key for each in page.bibliographies[0].references] for page in results] == [["oars"], ["nets"]]


def test_a_pages_list_takes_the_documents_numbers_and_its_own_links():
    results = processed(host("plain"), ["[@oars]", ListRequest(scope="page")], ["[@wehr; @oars]"], [ListRequest()])
    links = [to_html(page.citations[0].text, lambda *place: "/".join(place)) for page in results[:2]]
    assert links == ['[<a href="p0/ref-oars">2</a>]', '[<a href="p2/ref-wehr">1</a>, <a href="p2/ref-oars">2</a>]']


def test_lists_that_restart_number_from_one():
    own = ListRequest(scope="page", restart=True)
    assert printed(processed(host("unsrt"), ["[@oars]", own], ["[@wehr]", own])) == [["[1]"], ["[1]"]]


def test_back_links_lead_to_other_pages():
    first, second = processed(host("plain", back_links=True), ["[@nets]"], [ListRequest()])
    html = to_html(second.bibliographies[0], lambda page, anchor: f"{page}.html#{anchor}")
    assert f'href="p0.html#{first.citations[0].anchor}"' in html


@pytest.mark.parametrize("engine", ["built-in", "csl", "pybtex", "nbst", "bst"])
def test_the_tree_has_all_the_text_and_knows_the_title(engine):
    if engine == "bst":
        tex_file(ENGINES[engine])
    (page,) = processed(host(ENGINES[engine]), ["[@wehr]", ListRequest()])
    text = page.bibliographies[0].references[0].text
    fragments = list(walked(to_tree(text)))
    assert "".join(each.text for each in fragments if not each.children).strip() == to_text(text)
    assert [each.text for each in fragments if each.field == "title"] == ["Alte Wehre"]
    assert "Alte Wehre" in [each.text for each in fragments if each.font == "italic"]


def test_the_tree_has_languages_directions_and_links():
    (page,) = processed(host("author-year"), ["[@nahr]", ListRequest()])
    fragments = list(walked(to_tree(page.citations[0].text)))
    assert ("ar", "rtl") in [(each.lang, each.dir) for each in fragments]
    assert ("nahr", "p0#ref-nahr") in [(each.key, each.link) for each in fragments]


def test_latex_has_the_hosts_addresses():
    bibliographer = host("unsrt")
    (page,) = processed(bibliographer, ["[@oars]", "[@wehr]{.title}", ListRequest()])
    first, second = (bibliographer.to_latex(each.text, lambda page, anchor: f"{page}.pdf") for each in page.citations)
    assert re.sub(r"\{([][])\}", r"\1", first) == r"[\href{p0.pdf}{1}]"
    assert re.search(r"\\foreignlanguage\{n?german\}", second)
    assert "\\bibitem{oars}\nAda Quill. \\emph{Oars \\& locks}" in bibliographer.to_latex(page.bibliographies[0])


def test_a_library_from_one_path_with_the_documents_own_items(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB, encoding="utf-8")
    library = read_library(tmp_path / "refs.bib", items=[{"id": "nets", "type": "book", "title": "Seines"}])
    assert len(library) == 4
    assert printed(processed(Bibliographer(library), ["[@nets]{.title}"])) == [["Seines"]]


def test_faults_are_results_and_a_wrong_option_is_an_error():
    bibliographer = host("plain")
    assert printed(processed(bibliographer, ["[@netz]"])) == [["[netz?]"]]
    assert [(each.code, each.key) for each in bibliographer.diagnostics] == [("unknown-citation", "netz")]
    with pytest.raises(MlbibError, match="did you mean 'title-case'"):
        read_options({"titel-case": "keep"})


def test_positions_ignore_works_cited_before():
    bibliographer = host("csl:chicago-notes-bibliography-subsequent-ibid", cited_before="nets")
    assert printed(processed(bibliographer, ["[@nets]"])) == [["Ada Quill, Nets (Reed, 2001)."]]


def test_works_cited_before_take_numbers_and_letters_but_stay_out_of_a_pages_list():
    for style, expected in (("unsrt", "[3]"), ("csl:apa", "(Quill, 2001b)")):
        results = processed(host(style, cited_before=["wehr", "@nets"]), ["[@oars]", ListRequest(scope="page")])
        assert printed(results) == [[expected]]
        assert [each.key for each in results[0].bibliographies[0].references] == ["oars"]
