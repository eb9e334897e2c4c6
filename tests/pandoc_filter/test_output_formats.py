"""The list reaches every output format, and prints once."""

import re
import subprocess
import zipfile

import pytest
from support import PANDOC, fold, run_pandoc, system_pandoc

BIB = """
@book{orr, author={Orr, Nell}, title={Ferries}, publisher={Keel}, year=1999}
@article{kai, author={Kai, Eva}, title={Planks}, journal={Notes}, year=2003}
"""
TWO_LISTS = "See [@orr; @kai].\n\n# Books\n\n::: {.mlbib type=book}\n:::\n\n# Others\n"
ARCHIVES = {"docx", "odt", "pptx", "epub", "epub2", "epub3", "chunkedhtml"}
# These print no document text, or are other names of a writer in the list.
LEFT_OUT = {"pdf", "bibtex", "biblatex", "csljson", "markdown_github", "asciidoctor"}
FORMATS = sorted(set(subprocess.check_output([PANDOC, "--list-output-formats"], text=True).split()) - LEFT_OUT)


def converted(folder, body, to, *arguments, **settings):
    result = run_pandoc(
        folder, body, "-s", "-o", "out.zip", *arguments, bib=BIB, to=to, meta={"title": "T"}, **settings
    )
    assert result.returncode == 0, result.stderr
    if to not in ARCHIVES:
        return (folder / "out.zip").read_text("utf-8")
    with zipfile.ZipFile(folder / "out.zip") as archive:
        return "".join(archive.read(name).decode("utf-8", "replace") for name in archive.namelist())


@pytest.mark.parametrize("to", FORMATS)
def test_every_format_has_both_lists(tmp_path, to):
    output = converted(tmp_path, TWO_LISTS, to)
    assert (output.count("Ferries"), output.count("Planks")) == (1, 1)


@pytest.mark.parametrize("to", ["markdown", "org"])
def test_the_oldest_pandoc_keeps_the_list_and_the_citation(tmp_path, to):
    output = converted(tmp_path, "See [@orr].", to, pandoc=system_pandoc())
    assert "Ferries" in output
    assert "@orr" not in output


def test_word_sets_a_further_list_as_a_bibliography(tmp_path):
    assert converted(tmp_path, TWO_LISTS, "docx").count('<w:pStyle w:val="Bibliography"') == 2


@pytest.mark.parametrize("body", [TWO_LISTS, "[@orr; @kai]\n\n::: {.mlbib type=book}\n:::\n"])
def test_jats_has_a_ref_list_for_each_list(tmp_path, body):
    import lxml.etree

    tree = lxml.etree.fromstring(converted(tmp_path, body, "jats").encode())
    assert [(each.getparent().tag, each.xpath("ref/@id")) for each in tree.iter("ref-list")] == [
        ("sec", ["ref-orr"]),
        ("back", ["ref-kai"]),
    ]


DEFAULTS = {
    "flag": "citeproc: true\n",
    "capital": "'citeproc':   True  # on\n",
    "json": '{"citeproc": true}',
    "flow": "filters: [{type: citeproc}]",
    "block": "filters:\n  - 'citeproc'  # last\n",
    "included": "defaults:\n  - flow\n",
}


@pytest.mark.parametrize(
    "flags",
    [
        ["--citeproc", "-F", "mlbib"],
        ["-F", "mlbib", "--citeproc"],
        ["-F", "mlbib", "-sC"],
        *(["-F", "mlbib", "-d", name] for name in DEFAULTS),
    ],
    ids=" ".join,
)
def test_citeproc_left_on_changes_nothing(tmp_path, flags):
    (tmp_path / "refs.bib").write_text(BIB)
    for name, text in DEFAULTS.items():
        (tmp_path / f"{name}.yaml").write_text(text)
    source = "---\nbibliography: refs.bib\nnocite: '@kai'\nreference-section-title: Works\n---\n\nSee [@orr, p. 3]."
    output = subprocess.check_output([PANDOC, *flags, "-t", "plain"], input=source, cwd=tmp_path, text=True)
    assert fold(output) == "See [2, p. 3]. Works [1] Eva Kai. Planks. Notes, 2003. [2] Nell Orr. Ferries. Keel, 1999."


def test_the_list_goes_to_its_div_under_file_scope(tmp_path):
    (tmp_path / "one.md").write_text("[@orr]\n\n::: {#refs}\n:::\n")
    (tmp_path / "two.md").write_text("Appendix")
    arguments = ["--file-scope", "--bibliography", "refs.bib", "one.md", "two.md"]
    assert re.search("Ferries.*Appendix", fold(run_pandoc(tmp_path, "", *arguments, bib=BIB).stdout))


def test_the_list_goes_to_a_template_variable(tmp_path):
    (tmp_path / "own.plain").write_text("$refs$ THEN $body$")
    meta = {"refs": "::: {#refs}\n:::\n"}
    result = run_pandoc(tmp_path, "Text [@orr].", "--template", "own.plain", bib=BIB, meta=meta)
    assert fold(result.stdout) == "[1] Nell Orr. Ferries. Keel, 1999. THEN Text [1]."


def test_a_library_as_the_input_prints_whole(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB)
    output = subprocess.check_output([PANDOC, "refs.bib", "-F", "mlbib", "-t", "plain"], cwd=tmp_path, text=True)
    assert fold(output) == "[1] Eva Kai. Planks. Notes, 2003. [2] Nell Orr. Ferries. Keel, 1999."
