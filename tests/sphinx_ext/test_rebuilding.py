"""Incremental and parallel builds must equal a clean, serial one."""

import os
import time

import pytest

FRENCH = 'tag = "fr"\n[terms]\nedition = "{}"\n'
NBST = """<nbst:bst xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex" version="1.3">{}</nbst:bst>"""
PART = NBST.format(r"""<nbst:template match="/"><nbst:for-each select="mlbiblio/*">
\bibitem[{}]{{<nbst:value-of select="@id"/>}} <nbst:value-of select="title"/></nbst:for-each></nbst:template>""")


def pages_of(build, pattern="*.html"):
    return {path.name: path.read_text("utf-8") for path in build.folder.glob(pattern)}


@pytest.fixture
def site(project):
    project.configure(bibtex_default_style="plain", mlbib_language_files=["french.toml"])
    project.write({
        "french.toml": FRENCH.format("édition"),
        "own.nbst": NBST.format('<nbst:include href="part.nbst"/>'),
        "part.nbst": PART.format("old"),
    })  # fmt: skip
    project.pages(
        one=":cite:`quill,ecume` :footcite:`ecume`",
        two=".. _part:\n\nPart :cite:`watt`\n-----------------",
        three="See :ref:`part`. :any:`quill`",
        four=":cite:`n-more`\n\n.. bibliography::\n   :keyprefix: n-\n   :style: own.nbst",
        quiet="Nothing.",
        sources=".. bibliography::",
    )
    return project


def edit(project, name, old, new):
    path = project.source / name
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
    os.utime(path, (time.time(), time.time()))  # a file system's own clock may lag


EDITS = [
    ("quiet.rst", "Nothing.", ":cite:`dunes`"),
    ("refs.bib", "Ann Quill", "Ann Abbot"),
    ("french.toml", "édition", "tirage"),
    ("part.nbst", "[old]", "[new]"),
    ("conf.py", "'plain'", "'unsrt'"),
    ("quiet.rst", ":cite:`dunes`", "Nothing."),
]


def test_incremental_builds_equal_clean_ones(site):
    before = pages_of(site.build())
    for change in EDITS:
        edit(site, *change)
        after = pages_of(site.build())
        assert after != before, change
        assert after == pages_of(site.build(out="clean", clean=True)), change
        before = after


def test_removing_a_page_shifts_the_labels_of_others(site):
    site.write({"aside.rst": ":orphan:\n\n:cite:`dunes`"})
    assert site.build().page("one").citations[0] == "[2, 4]"
    (site.source / "aside.rst").unlink()
    assert site.build().page("one").citations[0] == "[1, 3]"


def test_builders_that_share_an_environment_each_see_a_change(site):
    site.build("html")
    site.build("text")
    edit(site, "refs.bib", "Ann Quill", "Ann Abbot")
    site.build("html")
    assert pages_of(site.build("text"), "*.txt") == pages_of(site.build("text", out="clean", clean=True), "*.txt")


def test_only_pages_that_change_are_written_again(project):
    project.pages(one=":cite:`quill`", two=":cite:`dunes`", sources=".. bibliography::")
    folder = project.build("text").folder

    def written():
        before = {path.name: path.stat().st_mtime_ns for path in folder.glob("*.txt")}
        project.build("text")
        return {name for name, stamp in before.items() if (folder / name).stat().st_mtime_ns != stamp}

    assert written() == set()
    edit(project, "refs.bib", "year = 2001", "year = 2002")
    assert written() == {"one.txt", "sources.txt", "index.txt"}


def test_parallel_builds_equal_serial_ones(site):
    assert pages_of(site.build(out="parallel", clean=True, parallel=3)) == pages_of(site.build())


def test_no_pickle_holds_the_library(site):
    site.build()
    pickles = b"".join(path.read_bytes() for path in (site.folder / "doctrees").iterdir())
    assert b"quill" in pickles
    assert not any(word in pickles for word in (b"Marlow", b"Tides", b"dunes", b"mlbib_core.model"))


def test_back_links_stay_right_in_incremental_and_parallel_builds(site):
    site.configure(mlbib_back_links=True, mlbib_previews=True)
    before = pages_of(site.build())
    for change in [
        EDITS[0],
        ("one.rst", "one\n===", "uno\n==="),
        ("one.rst", ":cite:", ":cite:`watt` :cite:"),
        EDITS[-1],
    ]:
        edit(site, *change)
        after = pages_of(site.build())
        assert after["sources.html"] != before["sources.html"], change
        clean = pages_of(site.build(out="clean", clean=True, parallel=3))
        assert [after[name] == clean[name] for name in ("one.html", "sources.html")] == [True, True], change
        before = after


def test_a_build_with_no_change_warns_again_and_never_loads_the_processor(project):
    project.pages(":cite:`quill,nobody`\n\n.. bibliography::")
    project.configure("""
        def setup(app):
            import sys
            app.connect("build-finished", lambda *_: print("loaded:", "mlbib_core.processor" in sys.modules))
    """)
    first, second = project.command(), project.command()
    assert (first.stdout.split(), second.stdout.split()) == (["loaded:", "True"], ["loaded:", "False"])
    assert "nobody" in first.stderr
    assert second.stderr == first.stderr


def test_a_page_that_is_written_for_another_reason_gets_its_citations(project):
    project.pages(":cite:`quill,nobody`\n\n.. bibliography::")
    first = project.build(quiet=False)
    expected = first.read("index.html")
    (first.folder / "index.html").unlink()
    second = project.build(quiet=False)
    assert (second.read("index.html"), second.warnings) == (expected, first.warnings)


def test_a_new_file_may_take_the_place_of_an_installed_style(project):
    assert project.html(":cite:`quill`\n\n.. bibliography::", mlbib_style="csl:apa").citations == [
        "(Quill et al., 2001)"
    ]
    project.write({"apa.csl": """<style xmlns="http://purl.org/net/xbiblio/csl" class="in-text" version="1.0">
        <citation><layout><text value="own"/></layout></citation></style>"""})  # fmt: skip
    assert project.build().page().citations == ["own"]


def test_an_edit_to_the_code_of_a_style_is_seen(project):
    project.pages(":cite:`quill`\n\n.. bibliography::")
    project.write({"house.py": """
        from pybtex.plugin import register_plugin
        from pybtex.style.formatting.unsrt import Style
        from pybtex.style.template import words
        class House(Style):
            def get_book_template(self, entry):
                return words["Old text"]
        register_plugin("pybtex.style.formatting", "house", House)
    """})  # fmt: skip
    project.configure("import sys; sys.path.insert(0, '.'); import house", bibtex_default_style="house")
    assert project.command("text").returncode == 0
    edit(project, "house.py", "Old text", "Fresh text")
    project.command("text")
    assert "Fresh text" in (project.folder / "text/index.txt").read_text("utf-8")
