"""Styles other than the labelled built-in ones."""

from support import tex_file

LIST = "\n\n.. bibliography::\n"
NAMES = '<names variable="author"><name form="short" and="symbol" et-al-min="3" et-al-use-first="1"/></names>'
LOCATOR = '<group delimiter=" "><label variable="locator" form="short"/><text variable="locator"/></group>'
TITLES = '<bibliography{}><layout>{}<text variable="title"/></layout></bibliography>'


def csl(kind, citation, bibliography=""):
    return (
        f'<style xmlns="http://purl.org/net/xbiblio/csl" version="1.0" class="{kind}">'
        f"<info><title>T</title><id>t</id><updated>2020-01-01T00:00:00+00:00</updated></info>"
        f"{citation}{bibliography}</style>"
    )


AUTHOR_DATE = csl(
    "in-text",
    f'<citation><layout prefix="(" suffix=")" delimiter="; "><group delimiter=", ">{NAMES}'
    f'<date variable="issued"><date-part name="year"/></date>{LOCATOR}</group></layout></citation>',
    TITLES.format(' hanging-indent="true"', ""),
)
NUMERIC = csl(
    "in-text",
    '<citation collapse="citation-number"><sort><key variable="citation-number"/></sort>'
    '<layout prefix="(" suffix=")" delimiter=","><text variable="citation-number"/></layout></citation>',
    TITLES.format(' second-field-align="flush"', '<text variable="citation-number" suffix="."/>'),
)
NOTES = (
    '<citation><layout suffix="." delimiter="; "><group delimiter=", "><choose>'
    '<if position="ibid"><text term="ibid"/></if>'
    '<else-if position="subsequent"><text variable="first-reference-note-number" prefix="note "/></else-if>'
    f'<else>{NAMES}<text variable="title"/></else></choose>{LOCATOR}</group></layout></citation>'
)


def test_the_author_year_style_cites_in_its_own_way(project):
    page = project.html(
        ":cite:`quill,dunes` :cite:t:`quill{p. 4}` :cite:yearpar:`quill`" + LIST, mlbib_style="author-year"
    )
    assert page.citations == ["(Quill et al. 2001; de Zeeuw and Fox 1999)", "Quill et al. (2001, p. 4)", "(2001)"]
    assert page.labels == []
    assert page.all("//*[@role='doc-biblioentry']/@class") == ["citation mlbib-unlabelled mlbib-hanging"] * 2


def test_its_brackets_and_form_can_be_changed(project):
    text = ":cite:`quill` :cite:t:`quill`" + LIST
    square = project.html(text, mlbib_style="author-year", mlbib_brackets="square")
    assert square.citations == ["[Quill et al. 2001]", "Quill et al. [2001]"]
    stated = project.html(text, mlbib_style="author-year", bibtex_reference_style="author_year")
    assert stated.citations == ["[Quill et al., 2001]", "Quill et al. [2001]"]


def test_a_csl_style_words_citations_and_locators(project):
    project.write({"dates.csl": AUTHOR_DATE})
    text = ":cite:`{see}quill{pp. 4-6},dunes` :cite:ct:`dunes,quill` :cite:year:`dunes`" + LIST
    page = project.html(text, mlbib_style="dates.csl")
    assert page.citations == [
        "(see Quill et al., 2001, pp. 4–6; Zeeuw & Fox, 1999)",
        "Zeeuw & Fox (1999), Quill et al. (2001)",
        "1999",
    ]
    assert page.links[:2] == ["#cite-quill", "#cite-dunes"]
    assert (page.labels, page.references) == ([], ["Tides", "Dunes"])


def test_a_numeric_csl_style_beside_its_page(project):
    page = "Page\n====\n\n:cite:`quill` :cite:`dunes` :cite:`watt,quill,dunes`" + LIST + "   :style: numbers.csl"
    project.write({"part/numbers.csl": NUMERIC, "part/page.rst": page, "index.rst": ".. toctree::\n\n   part/page"})
    page = project.build().page("part/page")
    assert page.citations == ["(1)", "(2)", "(1–3)"]
    assert page.labels == ["[1]", "[2]", "[3]"]


def test_a_note_style_makes_footnotes_page_by_page(project):
    project.write({"notes.csl": csl("note", NOTES, TITLES.format("", ""))})
    project.configure(mlbib_style="notes.csl")
    one = """
        Own [#]_ :cite:author:`quill` :cite:`quill` :cite:`quill{p. 4}` :cite:`dunes` :footcite:`quill` [#]_

        .. [#] Mine.
        .. [#] Compare :cite:`watt`
    """
    project.pages(LIST, one=one, two=":cite:`quill`")
    build = project.build()
    assert build.page("one").texts("//section/p") == ["Own [1] Quill et al. [2] [3] [4] [5] [6]"]
    assert sorted(build.page("one").footnotes) == [
        "[1] Mine.",
        "[2] Quill et al., Tides.",
        "[3] Ibid., p. 4.",
        "[4] Zeeuw & Fox, Dunes.",
        "[5] note 2.",
        "[6] Compare (Özdemir, Das Watt und the shore)",
    ]
    assert build.page("two").footnotes == ["[1] Quill et al., Tides."]
    assert build.page().keys == ["quill", "dunes", "watt"]


def test_a_note_style_needs_no_list(project):
    project.write({"notes.csl": csl("note", NOTES)})
    page = project.html("As :cite:t:`quill` say of sand :cite:`dunes`.", mlbib_style="notes.csl")
    assert page.texts("//section/p") == ["As Quill et al.[1] say of sand[2]."]
    assert page.footnotes == ["[1] Tides.", "[2] Zeeuw & Fox, Dunes."]


def test_the_any_role_makes_no_note(project):
    project.write({"notes.csl": csl("note", NOTES, TITLES.format("", ""))})
    page = project.html(":any:`quill`" + LIST + "   :all:", mlbib_style="notes.csl")
    assert (page.citations, page.footnotes) == (["(Quill et al., 2001)"], [])


def test_a_pybtex_style_that_the_project_registers(project):
    project.configure(
        """
        from pybtex.plugin import register_plugin
        from pybtex.style.formatting.unsrt import Style
        from pybtex.style.labels import BaseLabelStyle
        from pybtex.style.template import field, sentence, tag

        class Keys(BaseLabelStyle):
            def format_labels(self, entries):
                return [entry.key.upper() for entry in entries]

        class Terse(Style):
            default_label_style = Keys

            def get_book_template(self, entry):
                return sentence[tag("strong")[field("title")], field("year")]

        register_plugin("pybtex.style.formatting", "terse", Terse, force=True)
        """,
        bibtex_default_style="terse",
    )
    project.pages(":cite:t:`quill` :cite:`watt` :footcite:`ecume`" + LIST)
    page = project.build().page()
    assert page.citations == ["Quill et al. [QUILL]", "[WATT]", "[1]"]
    assert page.references == ["Tides, 2001.", "Das Watt und the shore, 2010."]
    assert page.footnotes == ["[1] L’écume, 1987."]
    assert page.texts("//strong")[0] == "Tides"


def test_a_bst_style(project):
    page = project.html(":cite:`quill`" + LIST, mlbib_style=str(tex_file("ieeetr.bst")))
    assert page.citations == ["[1]"]
    assert page.references == ["A. Quill, B. van Marlow, and C. Reed, Tides. Keel, 2001."]
