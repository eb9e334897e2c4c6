import pytest
from hypothesis import given
from hypothesis import strategies as st
from mlbib.sphinx.roles import parse_targets

LIST = "\n\n.. bibliography::\n   :style: plain\n"
BOTH = "de Zeeuw and Fox{}, Quill et al.{}"
IN_FULL = "de Zeeuw and Fox{}, Quill, van Marlow, and Reed{}"
SHARED = {
    "label": "1, 2",
    "labelpar": "[1, 2]",
    "year": "1999, 2001",
    "yearpar": "[1999, 2001]",
    "author": BOTH.format("", ""),
    "authors": IN_FULL.format("", ""),
    "authorpar": f"[{BOTH.format('', '')}]",
    "authorpars": f"[{IN_FULL.format('', '')}]",
    "cauthor": "De Zeeuw and Fox, Quill et al.",
    "cauthors": "De Zeeuw and Fox, Quill, van Marlow, and Reed",
    "empty": "",
}


def textual(first, second):
    short, long = BOTH.format(first, second), IN_FULL.format(first, second)
    return {"t": short, "ts": long, "ct": "D" + short[1:], "cts": "D" + long[1:]}


YEARS, YEARS_IN_FULL = BOTH.format(", 1999", ", 2001"), IN_FULL.format(", 1999", ", 2001")
EXPECTED = {
    "label": {"p": "[1, 2]", "ps": "[1, 2]", "alp": "1, 2", "alps": "1, 2", **textual(" [1]", " [2]")},
    "super": {"p": "1,2", "ps": "1,2", "alp": "1,2", "alps": "1,2", **textual("1", "2")},
    "author_year": {
        **{"p": f"[{YEARS}]", "ps": f"[{YEARS_IN_FULL}]", "alp": YEARS, "alps": YEARS_IN_FULL},
        **textual(" [1999]", " [2001]"),
    },
}


@pytest.mark.parametrize("form", EXPECTED)
def test_every_role_in_every_reference_style(project, form):
    expected = EXPECTED[form] | SHARED
    page = project.html(
        " ".join(f":cite:{role}:`quill,dunes`" for role in expected) + LIST, bibtex_reference_style=form
    )
    assert dict(zip(expected, page.citations, strict=True)) == expected
    assert len(page.all("//sup")) == (10 if form == "super" else 0)


def test_defaults_give_alpha_labels_in_docutils_markup(project):
    page = project.html(":cite:`quill` and :cite:t:`quill`, :cite:`dunes`\n\n.. bibliography::")
    assert page.citations == ["[QvMR01]", "Quill et al. [QvMR01]", "[dZF99]"]
    assert page.labels == ["[dZF99]", "[QvMR01]"]
    assert page.all("//div[@class='citation-list'][@role='list']/div/@class") == ["citation", "citation"]
    assert page.texts("//span[@class='bibtex-citation']/em") == ["et al."]
    assert (
        page.all("//span[@class='bibtex-citation']/a/@title")[0]
        == page.all("//*[@id='cite-quill']/p")[0].text_content()
    )
    first, second, third = (f"#{id}" for id in page.all("//span[@class='bibtex-citation']/@id"))
    assert page.all("//a[@role='doc-backlink']/@href") == [third, first, second]


def test_text_around_keys_keeps_their_order(project):
    page = project.html(":cite:p:`{see}quill{p. 4, <b>},\ndunes` :cite:t:`{also}dunes{ch. 2}`" + LIST)
    assert page.citations == ["[see 2, p. 4, <b>, 1]", "de Zeeuw and Fox [also 1, ch. 2]"]


@pytest.mark.parametrize(("brackets", "marks"), [("round", "()"), (("⟨", "⟩"), "⟨⟩")])
def test_brackets_are_a_setting(project, brackets, marks):
    text = ":cite:p:`quill` :cite:t:`quill` :cite:yearpar:`quill`" + LIST
    page = project.html(text, mlbib_brackets=brackets, bibtex_reference_style="author_year")
    shapes = ["{}Quill et al., 2001{}", "Quill et al. {}2001{}", "{}2001{}"]
    assert page.citations == [shape.format(*marks) for shape in shapes]


def test_the_roles_for_a_title_and_a_whole_reference(project):
    page = project.html(":cite:title:`dunes`; :cite:title:`quill`. See :cite:full:`{also}ecume{p. 4}`." + LIST)
    assert page.citations == ["“Dunes”", "Tides", "also Émile Écuyer. L’écume. Phare, 2e édition, mai 1987, p. 4"]
    assert page.links == ["#cite-dunes", "#cite-quill"]
    assert page.all("//span[@class='bibtex-citation']/span/@lang") == ["fr"]
    assert sorted(page.keys) == ["dunes", "ecume", "quill"]


def test_a_title_and_a_whole_reference_need_no_list(project):
    page = project.html(":cite:title:`quill` :cite:full:`more`", mlbib_style="apa")
    assert page.citations == ["Tides", "Волков, И. (1975). Море. Маяк"]


def test_tooltips_can_take_another_style_or_go(project):
    text = ":cite:`quill`" + LIST
    assert project.html(text, bibtex_tooltips_style="abbrv").all("//p//a/@title")[0].startswith("A. Quill")
    assert project.html(text, bibtex_tooltips=False).all("//p//a/@title") == []


def test_the_any_role_and_docutils_citations_work_beside_ours(project):
    page = project.html(":any:`quill`, [Own]_, :cite:`!quill`\n\n.. [Own] By hand." + LIST + "   :all:")
    assert page.links == ["#cite-quill"]
    assert page.texts("//section/p") == ["[4], [Own], quill"]
    assert page.references[0] == "By hand."


def test_keys_in_another_case_and_aliases(project):
    project.write({"refs.bib": "@misc{Tide:1, author = {Al Bay}, title = {T}, ids = {old}}"})
    page = project.html(":cite:`tide:1` :cite:`old,Tide:1`" + LIST)
    assert (page.citations, page.links) == (["[1]", "[1]"], ["#cite-tide-1"] * 2)


def test_citations_in_titles_captions_tables_substitutions_and_docstrings(project):
    project.write({"shore_module.py": 'def walk():\n    """After :cite:t:`ecume`."""'})
    project.configure(
        f"import sys; sys.path.insert(0, {str(project.source)!r})",
        extensions=["mlbib.sphinx", "sphinx.ext.autodoc"],
        bibtex_default_style="unsrt",
        rst_prolog=".. |unused| replace:: :cite:`more`",
    )
    project.pages("See :ref:`named`, :ref:`table` and :doc:`other`.\n\n.. bibliography::", other="")
    project.write({"other.rst": """
        On :cite:t:`dunes`
        ==================

        .. contents::

        First :cite:`watt` and |tides|.

        .. |tides| replace:: :cite:`quill`
        .. _named:

        Part :cite:`ecume`
        ------------------

        .. csv-table:: From :cite:`quill`
           :name: table

           :cite:`watt`

        .. autofunction:: shore_module.walk
    """})  # fmt: skip
    build = project.build()
    index, other = build.page(), build.page("other")
    assert index.keys == ["dunes", "watt", "quill", "ecume"]
    assert index.texts("//section/p") == ["See Part [4], From [3] and On de Zeeuw and Fox [1]."]
    assert index.texts("//li[starts-with(@class, 'toctree')]/a")[:2] == ["On de Zeeuw and Fox [1]", "Part [4]"]
    assert other.texts("//title")[0].startswith("On de Zeeuw and Fox [1]")
    assert other.texts("//caption/span") == ["From [3]"]
    assert other.texts("//dd") == ["After Écuyer [4]."]
    assert other.texts("//nav[contains(@class, 'contents')]//a") == ["On de Zeeuw and Fox [1]", "Part [4]"]
    assert "<a" not in "".join(part.split("</a>")[0] for part in other.source.split("<a ")[1:])
    assert len(ids := other.all("//@id")) == len(set(ids))


def test_myst(project):
    header = ".. rubric:: Sources"
    project.configure(extensions=["mlbib.sphinx", "myst_parser"], bibtex_bibliography_header=header)
    project.write({"index.md": """
        # Title

        {cite:t}`{see}quill{p. 2}` and own[^a] and {footcite}`dunes`.

        [^a]: Mine.

        ```{footbibliography}
        ```

        ```{bibliography}
        :style: plain
        :reference-language: german

        ecume
        ```
    """})  # fmt: skip
    page = project.build().page()
    assert page.citations == ["Quill et al. [see 2, p. 2]", "[2]"]
    assert "Mai 1987" in page.references[0]
    assert sorted(note[:9] for note in page.footnotes) == ["[1] Mine.", "[2] Dan d"]
    assert page.texts("//p[@class='rubric']") == ["Sources"]


KEYS = st.text(st.characters(categories=("L", "N"), include_characters=":-_/"), min_size=1)
NOTES = st.text("ab ,.1").map(lambda note: " ".join(note.split()))


@given(st.lists(st.tuples(KEYS, NOTES, NOTES), min_size=1, unique=True))
def test_targets_read_back(targets):
    typed = " , ".join(f"{{{pre}}}" * bool(pre) + key + f"{{{post}}}" * bool(post) for key, pre, post in targets)
    assert list(parse_targets(typed)) == targets
