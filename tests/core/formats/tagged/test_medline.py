import json

import pytest
from export_support import exported
from hypothesis import given, settings
from hypothesis import strategies as st
from support import fold, library_of

from mlbib_core import Options, format_bibliography

ARTICLE = """\
PMID- 20000002
OWN - NLM
IS  - 1234-5678 (Electronic)
IS  - 1234-5678 (Linking)
VI  - 12
IP  - 3
DP  - 2018 Nov-Dec
TI  - Silt in the locks of the Upper Wharfe: a survey of
      pH.
PG  - 1198-203
LID - S1234(18)1 [pii]
LID - 10.5555/silt [doi]
FAU - van Ree, Jan P
AU  - van Ree JP
AD  - Leeds.
AU  - Lock B Jr
CN  - Silt Study Group
LA  - eng
PL  - England
TA  - Lock Stud
JT  - Lock studies
"""


def printed(text, cite=("*",), name="a.nbib", **options):
    result = format_bibliography(library_of(text, name), Options(**options), cite=cite)
    return fold(result.output), [str(diagnostic) for diagnostic in result.diagnostics]


def item(text):
    return json.loads(exported(library_of(text, "a.nbib"), "csl-json")[0])[0]


@pytest.mark.parametrize("name", ["a.nbib", "pubmed-set.txt"])
@pytest.mark.parametrize("key", ["ree2018", "ree2018SiltLocksUpper", "20000002", "pmid:20000002"])
def test_an_article(name, key):
    assert printed(ARTICLE, [key], name) == (
        "[1] Jan P. van Ree, B. Lock, Jr, and Silt Study Group. Silt in the locks of the Upper Wharfe: a survey of pH. "
        "Lock studies, 12(3):1198–1203, November–December 2018. ISSN 1234-5678. https://doi.org/10.5555/silt.",
        [],
    )


def test_identifiers_and_what_has_no_variable_are_kept():
    found = item(ARTICLE)
    assert (found["PMID"], found["ISSN"], found["container-title-short"]) == ("20000002", "1234-5678", "Lock Stud")
    assert (found["custom"]["medline-ad"], found["custom"]["medline-pl"]) == ("Leeds.", "England")


def test_a_chapter():
    text = "PMID- 3\nPB  - Quay\nPL  - Leeds\nDP  - 2020\nTI  - Silt\nBTI - Locks\nFED - Ash, Ann\nED  - Ash A\n"
    assert printed(text) == ("[1] Silt. In Ann Ash, editor, Locks. Quay, Leeds, 2020.", [])


def test_an_article_number_stands_for_pages():
    assert item("PMID- 3\nLID - 10.1/a [doi]\nLID - e802\nJT  - J\n")["number"] == "e802"


def test_a_bracketed_title_is_the_translation_of_the_vernacular_one():
    found = item("PMID- 3\nTI  - [Silt in locks].\nLA  - ger\nTT  - Schlick in Schleusen.\n")
    assert (found["title"], found["language"]) == ("Schlick in Schleusen", "ger")
    assert found["multi"] == {"_keys": {"title": {"en": "Silt in locks"}}}
    assert printed("PMID- 3\nTI  - [Silt].\nLA  - chi\nDP  - 2001 May\n")[0] == "[1] [Silt]. May 2001."


def test_records_end_at_an_empty_line_or_the_next_number():
    assert len(library_of(f"\n{ARTICLE}\nPMID- 2\nTI  - B\nPMID- 3\nTI  - C\n", "a.nbib")) == 3
    assert "a.nbib:4: warning: 'loose' belongs to no record" in printed("PMID- 2\nTI  - B\n\nloose\n")[1][0]


NOISE = st.lists(
    st.sampled_from([*"\n\n ,-.[]A1", "PMID- ", "\nFAU - ", "\nAU  - ", "\nDP  - ", "\nPG  - ", "\nTI  - ", "1999 "])
).map("".join)


@settings(max_examples=40, deadline=None)
@given(NOISE)
def test_a_record_is_unharmed_by_what_follows(noise):
    assert printed(f"{ARTICLE}\n{noise}", ["20000002"]) == printed(ARTICLE)
    assert "van Ree" in printed(f"{ARTICLE}\n{noise}")[0]
