ALL = ":cite:t:`dunes`\n\n.. bibliography::\n   :all:\n   :style: plain\n"


def test_entries_and_fragments_carry_language_and_direction(project):
    page = project.html(ALL)
    entries = [(each.get("lang"), each.get("dir")) for each in page.all("//*[@role='doc-biblioentry']")]
    assert page.keys == ["dunes", "ecume", "watt", "quill", "more", "bahr"]
    assert entries == [("en", "ltr"), ("fr", "ltr"), ("de", "ltr"), ("en", "ltr"), ("ru", "ltr"), ("ar", "rtl")]
    assert page.texts("//*[@id='cite-watt']//span[@lang='en'][@dir='ltr']") == ["the shore"]
    assert "mai 1987" in page.references[1]


def test_the_documents_language_comes_from_the_command_line_too(project):
    project.pages(ALL)
    assert project.build(language="de").page().citations == ["de Zeeuw und Fox [1]"]
    assert project.build(language="pt_BR").page().citations == ["de Zeeuw e Fox [1]"]
    swedish = project.build(language="sv").page()
    assert swedish.keys[:4] == ["dunes", "ecume", "quill", "watt"]


def test_options_in_conf_on_the_command_line_and_on_the_directive(project):
    project.configure(mlbib_reference_language="document", mlbib_fonts={"name": "smallcaps"})
    project.pages(
        ":cite:t:`dunes`\n\n.. bibliography::\n\n   ecume",
        other=".. bibliography::\n   :filter: language == 'fr'\n   :reference-language: de\n   :fonts: title=bold",
    )
    build = project.build(mlbib_citation_language="french", mlbib_style="plain")
    index, other = build.page(), build.page("other")
    assert index.citations == ["de Zeeuw et Fox [1]"]
    assert "May 1987" in index.references[1]
    assert "Écuyer" in index.texts("//span[@class='mlbib-smallcaps']")[-1]
    assert ".mlbib-smallcaps" in build.read("_static/mlbib.css")
    assert "Mai 1987" in other.references[0]
    assert other.texts("//strong") == ["L’écume"]


def test_encodings(project):
    project.write({"refs.bib": "@misc{a, title = {Łódź}}".encode("iso8859-2")})
    assert project.html(".. bibliography::\n   :all:", bibtex_encoding="iso8859-2").references == ["Łódź."]


def test_markup_is_real_nodes_and_text_stays_text(project):
    project.write({"refs.bib": r"""
        @misc{a, title = {On $x^2$, \emph{Aster} and <form>*stars*</form> :ref:`x`}, url = {https://example.org/?a=1&b=2},
          note = {\href{javascript:alert(1)}{click}}}
    """})  # fmt: skip
    project.pages(other=":cite:`a`\n\n.. bibliography::")
    page = project.build().page("other")
    assert page.texts("//span[contains(@class, 'math')]") == [r"\(x^2\)"]
    assert "mathjax" in "".join(page.all("//script/@src"))
    assert page.texts("//em") == ["Aster"]
    assert "<form>*stars*</form> :ref:" in page.references[0]
    assert page.all("//*[@role='doc-biblioentry']/p//a/@href") == ["https://example.org/?a=1&b=2"]
