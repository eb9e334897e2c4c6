"""What users stored with a release still opens whole. The files in each commit's folder never change."""

import subprocess
from pathlib import Path

import pytest
from support import PANDOC, fold

from mlbib_core import Options, format_bibliography, read_library

STORED = Path(__file__).with_name("20a8c5a")
WITH_FORMS = Path(__file__).with_name("b393ca0")


def printed(source, to="text", cite=("*",), **options):
    options = Options(language_files=[str(STORED / "esperanto.toml")], **options)
    return format_bibliography(read_library([STORED / source]), options, cite=cite, to=to)


@pytest.mark.parametrize("style", ["plain", "babalpha", "csl:apa"])
def test_an_xml_export_prints_as_its_library_does(style):
    export, source = (printed(name, "html", style=style) for name in ("library.xml", "library.bib"))
    assert export.output == source.output
    assert export.output.count("csl-entry") == len(read_library([STORED / "library.bib"]))
    assert [found.code for found in export.diagnostics] == [found.code for found in source.diagnostics]


def test_an_xml_export_of_csl_data_keeps_every_part():
    result = printed("items.xml")
    assert fold(result.output) == (
        "[1] Ivor de Quill. Dams of the Upper Wharfe. In Board of Pilots, editor, "
        "River works, pages 5–9. Quay Press, Leeds, 4 March 2001."
    )
    assert result.diagnostics == []


def test_a_language_file_gives_its_terms_and_dates():
    assert fold(printed("library.bib", cite=["lago2010"]).output) == (
        "[1] Jan van der Berg, Jr. La lago. Ondo, 2-a eldono, la 1-an de septembro 2010."
    )


def test_an_nbst_style_prints_what_it_printed():
    result = printed("library.bib", style=str(STORED / "style/european.nbst"))
    assert result.output == (STORED / "european.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("source", "then"),
    [
        ("library.bib", "library.txt"), ("library.xml", "library.txt"), ("tagged.bib", "library.txt"),
        ("library.json", "from-json.txt"), ("plain.bib", "from-plain.txt"),
        ("export.ris", "export.txt"), ("export.xml", "export.txt"),
    ],
)  # fmt: skip
def test_forms_sets_and_a_house_scheme_print_what_they_printed(source, then):
    options = Options(
        style="babalpha",
        forms="chicago",
        annotations=True,
        language_files=[str(WITH_FORMS / "house.toml")],
        romanise={"russian": "house"},
    )
    result = format_bibliography(read_library(WITH_FORMS / source), options)
    assert result.output == (WITH_FORMS / then).read_text(encoding="utf-8")


def test_the_keys_that_were_made_for_records_stay():
    assert read_library(WITH_FORMS / "export.ris").keys() == read_library(WITH_FORMS / "export.xml").keys()


def test_an_installed_lua_front_end_runs_the_new_program():
    command = [PANDOC, "-L", "mlbib.lua", "--bibliography", "library.bib", "--fail-if-warnings", "-t", "plain"]
    output = subprocess.check_output(command, input="[@weir2001]", cwd=WITH_FORMS, encoding="utf-8")
    assert fold(output).startswith("[1] [1] Ada Weir and Idris Noor. Locks.")
