import json

from across_support import everywhere

from mlbib_core import Options, read_library
from mlbib_core.upkeep.merging import merge

RIS = """TY  - JOUR
AU  - Quill, IA
AU  - Board of Pilots,
TI  - Growth of <i>Salix</i> in Kent &amp; 5% of \u202eYork
T2  - Pilot Notes
PY  - 2019
VL  - 8
SP  - 211-9
ER  -
"""
ITEM = {
    "id": "a",
    "type": "book",
    "title": "古い渡し",
    "author": [{"family": "浜田", "given": "澪"}],
    "publisher": "Quay &amp; Sons",
    "issued": {"date-parts": [[2001]]},
    "language": "ja",
    "note": "cne-title-romanized: Furui watashi\ncne-title-english: Old ferries\n"
    "cne-creator-0-last-romanized: Hamada\ncne-creator-0-first-romanized: Mio",
}


@everywhere
def test_a_tagged_export(route, tmp_path):
    printed = route.run(tmp_path, RIS, source="refs.ris")
    assert "Salix in Kent & 5% of York" in printed.text
    assert all(words in printed.text for words in ("Board of Pilots", "I. A.", "211–", "2019"))
    assert printed.warnings == ""


@everywhere
def test_forms_and_html_in_csl_data(route, tmp_path):
    printed = route.run(tmp_path, json.dumps([ITEM]), source="refs.json", forms="apa")
    assert "furui watashi [old ferries]" in printed.text.lower()
    assert "Hamada" in printed.text and "Quay & Sons" in printed.text and "cne" not in printed.text


LIBRARY = {
    "wos": "PT J\nAF Quill, Ivor\nTI Silt\nSO PILOT NOTES\nPY 2019\nER\n",
    "refworks": "RT Journal Article\nA1 Lock,Ben\nT1 Weirs\nJF Harbour Notes\nYR 2018\n",
    "endnote": "<xml><records><record><ref-type>6</ref-type><contributors><authors><author>Ash, Ann</author></authors>"
    "</contributors><titles><title>Fords</title></titles><publisher>Quay</publisher><dates><year>2017</year></dates>"
    "</record></records></xml>",
}


@everywhere
def test_a_library_that_is_merged_from_databases_exports(route, tmp_path):
    for name, text in LIBRARY.items():
        (tmp_path / f"{name}.txt").write_text(text)
    merged = merge(read_library(tmp_path / f"{name}.txt" for name in LIBRARY), Options())
    printed = route.run(tmp_path, merged.text)
    assert all(words in printed.text for words in ("Quill", "Pilot Notes", "Lock", "Harbour Notes", "Ash", "Fords"))
    assert printed.warnings == ""
