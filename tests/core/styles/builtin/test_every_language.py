"""Every entry type, in every language that has a file, with nothing left in English."""

import re

import pytest
from support import ROOT, library_of

from mlbib_core import Options, format_bibliography
from mlbib_core.base.diagnostics import Report
from mlbib_core.languages import Languages

TAGS = sorted(path.stem for path in (ROOT / "mlbib_core/languages/data").glob("*.toml") if path.stem != "root")
TYPES = """article book booklet conference inbook incollection inproceedings manual mastersthesis misc phdthesis
    proceedings techreport unpublished artwork audio bookinbook collection commentary dataset image inreference
    jurisdiction legal legislation letter movie music mvbook mvcollection mvproceedings mvreference online patent
    performance periodical reference report review software standard suppbook suppcollection suppperiodical thesis
    video"""
# No field holds a letter but `X`, so every other letter that prints is a term's.
FIELDS = """title={X}, booktitle={XX}, editor={X and XX}, publisher={X}, institution={X}, edition=2, chapter=3,
    pages={4--5}, date={2003-09-01}, version=6, url={X}, urldate={2020-01-02}"""
VARIANTS = (
    "author={X and XX and XXX and others}, translator={X}, origtitle={X}, origlanguage={la}, series={X}, volume=2",
    "author={X with XX}, series={X}, number=7, pubstate={inpress}, type={mathesis}, foreword={X}, afterword={X}",
    "maintitle={X}, volume=2, part=1, introduction={X}, commentator={X}, annotator={X}, origdate={1901}",
    "volumes=3, pagetotal=90, editortype={compiler}, pubstate={submitted}, origlanguage={la}, type={patreq}",
)
ENGLISH = re.compile(r"\b(?:and|edited|translated|originally|published|accessed|chapter|Technical|Master’s|with)\b")


@pytest.fixture(scope="module")
def library():
    entries = [f"@{kind}{{{kind}, {FIELDS}, {VARIANTS[0]}}}" for kind in TYPES.split()]
    for index, variant in enumerate(VARIANTS[1:]):
        entries += (f"@{kind}{{{kind}{index}, {FIELDS}, {variant}}}" for kind in ("book", "incollection", "thesis"))
    return library_of("\n".join(entries))


@pytest.mark.parametrize("tag", TAGS)
def test_no_english_fallback(library, tag):
    language = Languages([], {}, Report()).get(tag)
    for style, layout in (("plain", "full"), ("bababbrv", "original-first"), ("gost", "title")):
        options = Options(style=style, translations=layout, reference_language=tag, title_case="keep")
        output, diagnostics = format_bibliography(library, options)
        assert not diagnostics
        assert len(output.splitlines()) == len(library)
        if language.script != "Latn":
            assert set(re.findall("[A-Za-z]{2,}", output)) <= {"XX", "XXX", "URL"}
        elif language.base != "en":
            assert not ENGLISH.findall(output)
