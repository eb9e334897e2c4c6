import pytest

LOCAL = "\n\n.. bibliography::\n   :filter: docname in docnames\n   :style: unsrt\n"


def directive(*lines, argument=""):
    return f"\n\n.. bibliography:: {argument}\n" + "".join(f"   {line}\n" for line in lines)


def listed(page):
    """The keys of each bullet list."""
    ids = (items.xpath("li/@id") for items in page.all("//div[@role='main']//ul"))
    return [{id.split("-")[1] for id in each} for each in ids]


FILTERS = {
    "cited": "quill dunes",
    "not cited and type == 'book' and year < '1990'": "ecume more",
    "'other' in docnames or key == 'watt'": "dunes watt",
    "{'index', 'other'} & docnames and docnames <= {'index'} | {'nowhere'}": "quill",
    "author % '^de zeeuw, dan and fox' or author % 'Écuyer'": "dunes ecume",
    "year >= '2001' and editor == ''": "quill watt",
    "'sand' in keywords or title % 'ÉCUME$'": "dunes ecume",
    "language == 'french'": "ecume",
    "language in {'de', 'rus'}": "watt more",
    "language != 'en' and language not in {'ar', 'fr'} and language % 'germ'": "watt",
    "language == ''": "quill dunes",
}


def test_filters(project):
    lists = "".join(directive(":list: bullet", f":filter: {expression}") for expression in FILTERS)
    project.pages(":cite:empty:`quill`", other=":cite:empty:`dunes`" + lists)
    found = listed(project.build().page("other"))
    assert dict(zip(FILTERS, found, strict=True)) == {test: set(keys.split()) for test, keys in FILTERS.items()}


def test_a_bad_filter_is_reported_and_nothing_in_it_runs(project):
    witness = project.folder / "witness"
    bad = [
        f"open({str(witness)!r}, 'w')", "key.upper", "cited and", "1 < 2 < 3", "year > 2000", "title % '('", "1 % 2",
        "language == 'frnch'", "not " * 150 + "cited", "[1]", "cited; cited", "",
    ]  # fmt: skip
    project.pages(":cite:empty:`quill`" + "".join(directive(":list: bullet", f":filter: {each}") for each in bad))
    build = project.build(quiet=False)
    assert build.codes == ["bad-filter"] * len(bad)
    assert listed(build.page()) == [{"quill"}] * len(bad)
    assert not witness.exists()


def test_flags_named_keys_and_files(project):
    project.write({"more/extra.bib": "@misc{extra, title = {Extra}}"})
    lists = [
        directive(":list: bullet", ":all:", argument="more/extra.bib"),
        directive(":list: bullet", ":notcited:", argument="/refs.bib"),
        directive(":list: bullet", ":cited:", "", "watt"),
        directive(":list: bullet", ":filter: False", "", "ecume", "extra"),
    ]
    page = project.html(":cite:empty:`quill,more,bahr`" + "".join(lists), mlbib_bibfiles=["refs.bib", "more/extra.bib"])
    assert listed(page) == [
        {"extra"},
        {"dunes", "ecume", "watt"},
        {"quill", "more", "bahr", "watt"},
        {"ecume", "extra"},
    ]


def test_enumerated_lists_start_and_continue(project):
    first = directive(":list: enumerated", ":start: 4", ":filter: False", "", "quill", "dunes")
    second = directive(":list: enumerated", ":enumtype: upperroman", ":start: continue", ":filter: False", "", "watt")
    page = project.html(":cite:`quill` :cite:`watt`" + first + second)
    assert [(each.get("start"), each.get("class")) for each in page.all("//ol")] == [
        ("4", "arabic simple"),
        ("6", "upperroman simple"),
    ]
    assert page.citations == ["[5]", "(Özdemir, 2010)"]
    assert page.all("//ol/li/@lang") == ["en", "en", "de"]


def test_unsorted_styles_follow_the_table_of_contents(project):
    project.pages(
        ":cite:`watt`", zebra=":cite:`ecume` :cite:`watt`", apple=":cite:`quill`" + directive(":style: unsrt")
    )
    project.write({"aside.rst": ":orphan:\n\n:cite:`dunes`"})
    build = project.build()
    assert build.page("apple").keys == ["watt", "ecume", "quill", "dunes"]
    assert build.page("zebra").links == ["apple.html#cite-ecume", "apple.html#cite-watt"]


def test_local_lists_need_no_prefix_and_give_no_warning(project):
    project.pages(one=":cite:`quill` :cite:`dunes`" + LOCAL, two=":cite:`dunes` :cite:`watt`" + LOCAL)
    build = project.build()
    one, two = build.page("one"), build.page("two")
    assert (one.citations, one.links) == (["[1]", "[2]"], ["#cite-quill", "#cite-dunes"])
    assert (two.citations, two.links) == (["[1]", "[2]"], ["#cite-dunes", "#cite-watt"])


def test_a_page_without_a_list_links_to_the_general_one(project):
    project.pages(directive(), one=":cite:`quill`" + LOCAL, two=":cite:`quill`")
    assert project.build().page("two").links == ["index.html#cite-quill"]


def test_prefixes(project):
    lists = "".join(
        directive(f":keyprefix: {part}-", f":labelprefix: {part.upper()}", ":style: plain") for part in "ab"
    )
    page = project.html(":cite:`a-quill` :cite:`b-quill,b-dunes`" + lists)
    assert page.citations == ["[A1]", "[B1, B2]"]
    assert (page.labels, page.keys) == (["[A1]", "[B1]", "[B2]"], ["a-quill", "b-dunes", "b-quill"])


def test_headers_id_templates_and_labels(project):
    page = project.html(
        ":cite:`quill` :ref:`here <empty>`\n\n.. _empty:" + directive(":filter: False") + directive(),
        bibtex_bibliography_header=".. rubric:: Sources",
        bibtex_cite_id="ref-{bibliography_count}-{key}",
        bibtex_bibliography_id="list-{bibliography_count}",
    )
    assert page.links == ["#ref-2-quill"]
    assert page.all("//div[@id='list-2']//div/@id") == ["ref-2-quill"]
    assert page.texts("//p[@class='rubric']") == ["Sources", "Sources"]
    assert page.all("//*[@id='empty']")


def test_ids_stay_apart(project):
    project.write(
        {"refs.bib": "@misc{王, title = {A}} @misc{李, title = {B}} @misc{a_b, title = {C}} @misc{a.b, title = {D}}"}
    )
    page = project.html(".. _cite-a-b:\n\n:cite:`王,李,a_b,a.b`" + directive(":style: plain"))
    assert len(ids := page.all("//@id")) == len(set(ids))
    assert [page.texts(f"//*[@id='{link[1:]}']/p") for link in page.links] == [["A."], ["B."], ["C."], ["D."]]


@pytest.mark.parametrize(("builder", "file", "label"), [("html", "index.html", "QvMR01"), ("text", "index.txt", "[1]")])
def test_each_builder_takes_the_list_that_it_shows(project, builder, file, label):
    project.pages("""
        :cite:`quill`

        .. only:: html

           .. bibliography::

        .. only:: not html

           .. bibliography::
              :style: plain
    """)
    assert project.build(builder).read(file).count(label) == 2


RELATED = r"""
@incollection{one, author = {Al Bay}, title = {One}, crossref = {whole}}
@incollection{two, author = {Bo Cay}, title = {Two}, crossref = {whole}}
@book{whole, editor = {Cy Day}, title = {Whole}, booktitle = {Whole}, publisher = {Keel}, year = 2000}
@misc{reply, author = {Di Fay}, title = {Reply}, year = 2002, note = {Answers \cite[p.~3]{first}}}
@book{first, author = {Ed Gay}, title = {First}, publisher = {Keel}, year = 2001}
"""


def test_parents_and_works_cited_in_fields_join_the_list(project):
    project.write({"refs.bib": RELATED})
    page = project.html(
        ":cite:`one,two,reply`" + directive(":style: plain", ":labelprefix: X") + directive(":notcited:")
    )
    assert page.keys == ["one", "two", "whole", "reply", "first"]
    assert page.texts("//*[@role='doc-biblioentry']/p/a") == ["X3", "X3", "X5"]
    assert "Answers [X5, p. 3]" in page.references[3]


def test_a_field_cites_across_lists(project):
    project.write({"refs.bib": RELATED})
    project.pages(
        ":cite:`reply`" + directive(":filter: cited and type == 'misc'"),
        books=directive(":filter: cited and type == 'book'"),
    )
    page = project.build().page()
    assert "Answers [Gay01, p. 3]" in page.references[0]
    assert page.all("//*[@role='doc-biblioentry']/p/a/@href") == ["books.html#cite-first"]


def test_back_links_name_the_citing_pages(project):
    project.configure(mlbib_back_links=True)
    project.pages(
        one=":cite:`quill` and :cite:t:`quill` :cite:empty:`dunes`", sources=":cite:`quill`\n\n.. bibliography::"
    )
    project.write(
        {"one.rst": "Tides :cite:`watt`\n==================\n\n:cite:`quill` :cite:t:`quill` :cite:empty:`dunes`"}
    )
    build = project.build()
    page = build.page("sources")
    assert [text.partition("↑")[2] for text in page.references] == ["", " Tides", " Tides (1, 2), sources"]
    targets = page.all("//*[@id='cite-quill']//a/@href")
    assert targets == ["one.html#citation-2", "one.html#citation-3", "#citation-1"]
    assert build.page("one").texts("//*[@id='citation-3']") == ["Quill et al. [QvMR01]"]
    assert "↑" not in page.all("//*[@id='citation-1']/a/@title")[0]


def test_one_list_may_have_back_links_of_its_own(project):
    page = project.html(":cite:`quill`\n\n.. bibliography::\n   :back-links:")
    assert page.references[0].endswith("↑ index")


def test_a_second_list_in_other_forms_keeps_the_numbers_and_is_no_duplicate(project):
    lists = ".. bibliography::\n\n.. bibliography::\n   :romanise: russian=ala-lc\n   :forms: apa\n"
    page = project.html(f":cite:`more,watt,quill`\n\n{lists}", mlbib_style="plain")
    assert page.labels == ["[1]", "[2]", "[3]"] * 2
    assert page.keys == ["watt", "quill", "more", "watt-2", "quill-2", "more-2"]
    assert page.links == ["#cite-watt", "#cite-quill", "#cite-more"]
