"""Projects that were written for sphinxcontrib-bibtex, built with the real one beside mlbib."""

import re
import subprocess

import pytest
from support import program

OLD = "sphinxcontrib.bibtex"
PRESET = {"mlbib_preset": "sphinxcontrib-bibtex"}
LIBRARY = r"""
@string{press = "Harbour Press"}
@article{gull, author = {Gull, Nora and de la Roche, Jean-Luc and Tern, Jr., Abe}, title = {On {DNA} in Sea Foam},
  journal = {Shore Letters}, volume = 4, number = 2, pages = {10--19}, year = 2004, month = mar, issn = {0000-0019},
  doi = {10.5555/foam}, keywords = {foam}, abstract = {With \unheardof{a} command.}}
@book{reef, author = {Piet Müller and Ada Skerry}, title = {Reefs}, publisher = press, address = {Hull},
  edition = {Second}, series = {Coasts}, volume = 3, year = 1998, isbn = {0-00-000000-0}, language = {Elvish}}
@inproceedings{kelp, author = {Ada Skerry}, title = {Counting Kelp}, crossref = {meet}, booktitle = {Weed Days},
  year = 2010, pages = {1--2}}
@inproceedings{wrack, author = {Ada Skerry}, title = {Counting Wrack}, crossref = {meet}, booktitle = {Weed Days},
  year = 2010, pages = {3--4}}
@proceedings{meet, title = {Weed Days}, year = 2010}
@phdthesis{silt, author = {Lu Chen}, title = {Silt}, school = {Hull}, year = 2015, url = {https://example.org/silt}}
@techreport{tide, author = {{Wharf Board}}, title = {Tide Tables}, institution = {Port Office}, number = {7},
  year = 2020, note = {Revised yearly}}
@misc{chart, title = {A Chart}, shorttitle = {Chart}, organization = {Navy}, howpublished = {Wall map},
  year = 1950, eprint = {0000.00001}}
@article{calm, author = {Una Calm and Ben Storm}, title = {Calms}, journal = {}, year = 2011}
@incollection{dune, author = {Eve Fox and Dan Marram}, title = {Dunes}, booktitle = {Sand}, editor = {Ivo Buoy},
  publisher = press, chapter = 2, year = 2001}
"""
ROLES = ("p", "ps", "t", "ts", "ct", "alp", "author", "authors", "authorpar", "cauthor", "year", "yearpar", "label")
TEXT = (
    " ".join(f":cite:{role}:`gull` :cite:{role}:`reef,dune`" for role in ROLES)
    + " :cite:p:`{see}silt{p. 4}` :cite:`kelp,wrack` :cite:t:`tide` :cite:`chart` :cite:empty:`calm`"
    + "\n\n.. bibliography::\n"
)
REGISTER = """
import dataclasses
import sphinxcontrib.bibtex.plugin
from pybtex.richtext import Tag, Text
from sphinxcontrib.bibtex.style import template
from sphinxcontrib.bibtex.style.referencing import BracketStyle, PersonStyle
from sphinxcontrib.bibtex.style.referencing.author_year import AuthorYearReferenceStyle
from sphinxcontrib.bibtex.style.referencing.foot import FootReferenceStyle

def given(make):
    return dataclasses.field(default_factory=make)

@dataclasses.dataclass
class Round(AuthorYearReferenceStyle):
    bracket_parenthetical: BracketStyle = given(lambda: BracketStyle("(", ")", "; "))
    author_year_sep: str = " "

@dataclasses.dataclass
class Named(Round):
    person: PersonStyle = given(lambda: PersonStyle("lastfirst", sep2=" & ", other=Text(" ", Tag("b", "u. a."))))

class Titled(AuthorYearReferenceStyle):
    def inner(self, role_name):
        return template.reference[template.join(sep=": ")[template.entry_label, template.field("title")]]

class Failing(AuthorYearReferenceStyle):
    def inner(self, role_name):
        return template.field("absent")

@dataclasses.dataclass
class Foot(FootReferenceStyle):
    person: PersonStyle = given(lambda: PersonStyle("plain", abbreviate=False))

for style in (Round, Named, Titled, Failing, Foot):
    sphinxcontrib.bibtex.plugin.register_plugin("sphinxcontrib.bibtex.style.referencing", style.__name__, style)
"""


def both(project, text, code="", bib=LIBRARY, **settings):
    """The page as the old extension builds it, and as mlbib does under its preset. Neither may warn."""
    project.write({"refs.bib": bib})
    project.pages(text)
    pages = []
    for name, own in (("old", {"extensions": [OLD]}), ("new", PRESET)):
        project.configure(code, **settings, **own)
        result = project.command("html", "-W", out=name)
        assert (result.returncode, result.stderr) == (0, ""), f"{name}: {result.stderr}"
        pages.append(project.page(out=name))
    return pages


def citations(page):
    return page.texts("//span[@class='bibtex-citation']")


@pytest.mark.parametrize(
    ("style", "reference_style", "language"),
    [("alpha", "label", "en"), ("plain", "super", "en"), ("unsrt", "author_year", "de"), ("unsrtalpha", "label", "fr")],
)
def test_the_preset_gives_the_old_extension_s_text(project, style, reference_style, language):
    settings = {"bibtex_default_style": style, "bibtex_reference_style": reference_style, "language": language}
    old, new = both(project, TEXT, **settings)
    assert len(old.references) == 9
    assert dict(zip(new.labels, new.references, strict=True)) == dict(zip(old.labels, old.references, strict=True))
    assert new.labels == old.labels
    assert citations(new) == citations(old)


def test_the_preset_does_not_copy_what_the_old_extension_garbles(project):
    bib = "@book{a, author = {Una Calm, Ben Storm, Cy Gale}, title = {Calms}, publisher = {Air}, year = 2011}"
    old, new = both(project, ":cite:`a`\n\n.. bibliography::", bib=bib)
    assert (old.references[0][:7], new.references[0][:19]) == ("Cy Gale", "Una Calm, Ben Storm")


def test_the_preset_gives_the_old_extension_s_footnotes(project):
    old, new = both(project, ":footcite:t:`gull` :footcite:`reef,silt`\n\n.. footbibliography::")
    assert len(old.footnotes) == 3
    assert new.footnotes == old.footnotes


def test_what_the_preset_does_not_warn_of_is_still_told(project):
    project.write({"refs.bib": LIBRARY})
    project.pages(":cite:`reef,nobody`\n\n.. bibliography::")
    project.configure(**PRESET, bibtex_bibfiles=["refs.bib", "lost.bib"])
    result = project.command("text", quiet=False)
    assert result.returncode == 0
    assert re.findall(r"\[([a-z-]+)\]", result.stderr) == ["missing-source", "unknown-citation"]
    assert "note: reef: language: 'Elvish' is not a known language" in result.stdout
    project.configure(**PRESET, mlbib_strict=True)
    assert "unknown-language" in project.build(quiet=False).codes


@pytest.mark.parametrize("name", ["Round", "Named", "Titled"])
def test_a_registered_reference_style_keeps_its_names_and_templates(project, name):
    old, new = both(project, TEXT.replace(":cite:empty:`calm`", ""), REGISTER, bibtex_reference_style=name)
    assert citations(new) == citations(old)
    marked = "//span[@class='bibtex-citation']//*[self::a or self::strong]"
    assert new.texts(marked) == old.texts(marked)


def test_a_registered_style_for_footnotes_keeps_its_names(project):
    old, new = both(
        project, "By :footcite:t:`reef`.\n\n.. footbibliography::", REGISTER, bibtex_foot_reference_style="Foot"
    )
    assert new.texts("//section/p") == old.texts("//section/p") == ["By Piet Müller and Ada Skerry[1]."]


def test_a_style_that_changes_only_punctuation_follows_the_document_s_language(project):
    project.pages(":cite:`dunes`\n\n.. bibliography::")
    project.configure(REGISTER, bibtex_reference_style="Round", language="de")
    assert project.command("html", "-W").returncode == 0
    assert citations(project.page()) == ["(de Zeeuw und Fox 1999)"]


def test_a_failing_template_is_a_one_line_error(project):
    project.pages(":cite:`dunes`\n\n.. bibliography::")
    project.configure(REGISTER, bibtex_reference_style="Failing")
    result = project.command()
    assert result.returncode == 1
    assert "index.rst:4: ERROR: the reference style Failing failed for the role p: FieldIsMissing" in result.stderr
    assert len(result.stderr.splitlines()) == 1


@pytest.mark.parametrize(
    ("extensions", "later"), [([OLD, "mlbib.sphinx"], OLD), (["mlbib.sphinx", OLD], OLD), ([OLD], "mlbib.sphinx")]
)
def test_mlbib_takes_over_whichever_is_loaded_first(project, extensions, later):
    project.pages(":cite:t:`ecume` :footcite:`dunes`\n\n.. bibliography::")
    code = f"def setup(app): app.setup_extension({later!r})"
    project.configure(code, extensions=extensions, needs_extensions={OLD: "2.5"}, bibtex_default_style="author-year")
    result = project.command("html", "-W", "-j", "2")
    assert (result.returncode, result.stderr) == (0, "")
    assert project.page().citations[0] == "Écuyer (1987)"
    assert project.page().all("//*[@id='cite-ecume']/@lang") == ["fr"]


def test_an_add_on_may_cite_through_the_old_extension_s_role(project):
    project.pages(":own:`dunes`\n\n.. bibliography::")
    project.configure("""
        from docutils import nodes
        from sphinx.addnodes import pending_xref
        def role(name, raw, text, *_):
            return [pending_xref(raw, nodes.Text(text), refdomain="cite", reftype="t", reftarget=text)], []
        def setup(app):
            app.add_role("own", role)
    """)
    assert project.build().page().citations == ["de Zeeuw and Fox [dZF99]"]


def test_hoverxref_marks_every_link_of_a_citation(project):
    project.pages(":cite:`quill,dunes` :cite:author:`watt`\n\n.. bibliography::")
    settings = {"hoverxref_domains": ["cite"], "hoverxref_role_types": {"p": "modal", "author": "tooltip"}}
    # Three of its handlers, which concern neither links nor domains, fail under Sphinx 9.
    code = """
        import hoverxref.extension as it
        it.deprecated_configs_warning = it.setup_theme = it.copy_asset_files = lambda *_: None
    """
    project.configure(code, extensions=["hoverxref.extension", "mlbib.sphinx"], **settings)
    result = project.command()
    assert result.returncode == 0, result.stderr
    classes = project.page().all("//span[@class='bibtex-citation']//a/@class")
    assert [each.split()[:2] for each in classes] == [
        ["hxr-hoverxref", f"hxr-{kind}"] for kind in ("modal", "modal", "tooltip")
    ]


def test_jupyter_book_builds_from_its_usual_settings(project):
    (project.source / "conf.py").unlink()
    project.write({
        "_config.yml": """
            title: Shores
            bibtex_bibfiles: [refs.bib]
            sphinx:
              extra_extensions: [mlbib.sphinx]
              config:
                bibtex_reference_style: author_year
                mlbib_back_links: true
                mlbib_previews: true
                mlbib_terms: {french: {edition: tirage}}
        """,
        "_toc.yml": "format: jb-book\nroot: start\nchapters:\n- file: sources\n",
        "start.md": "# Start\n\nAs {cite:t}`ecume` says {cite}`quill`.\n",
        "sources.md": "# Sources\n\n```{bibliography}\n:style: plain\n```\n",
    })  # fmt: skip
    result = subprocess.run([program("jupyter-book"), "build", "-W", project.source], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    start, sources = (project.page(name, "source/_build/html") for name in ("start", "sources"))
    assert citations(start) == ["Écuyer [1987]", "[Quill et al., 2001]"]
    assert start.all("//template/@data-href") == ["sources.html#cite-ecume", "sources.html#cite-quill"]
    assert sources.references[0] == "Émile Écuyer. L’écume. Phare, 2e tirage, mai 1987. ↑ Start"
