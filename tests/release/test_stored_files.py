"""What users stored with a release still opens whole. The files in each commit's folder never change."""

from pathlib import Path

import pytest
from support import fold

from mlbib_core import Options, format_bibliography, read_library

STORED = Path(__file__).with_name("20a8c5a")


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
