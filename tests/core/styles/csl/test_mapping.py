import json
import re
import subprocess

import pytest
from export_support import exported
from support import PANDOC, library_of, tex_file

from mlbib_core import read_library


def item(fields, kind="book", others="", **options):
    output, _ = exported(library_of(f"@{kind}{{a, {fields}}}\n{others}"), "csl-json", **options)
    return json.loads(output)[0]


# Where mlbib means to differ from pandoc, by entry and variable.
DIFFERENCES = {
    "biblatex-examples.bib": {
        "kastenholz number",  # the article's number, from eid
        "knuth:ct:b title-short", "knuth:ct:d title-short",  # the volume's short title is not that of the whole
        "kant:kpv citation-label", "kant:ku citation-label",  # from shorthand
        "moraux title",  # French sets a space before the colon
        "almendro jurisdiction",  # countries by their codes
        "kowalik genre", "wilde URL",  # other words and another address for the same
        # pandoc does not follow `related` to a translation's original.
        "vizedom:related author", "vizedom:related original-title", "vizedom:related original-date",
        "vizedom:related original-publisher", "vizedom:related original-publisher-place",
    },
    "xampl.bib": {
        # pandoc drops \mbox, compares crossref keys by case, and takes {\'{E}}douard for a particle.
        "article-minimal container-title", "article-full container-title", "whole-journal container-title",
        "article-crossref container-title", "article-crossref issue", "article-crossref issued",
        "article-crossref volume", "inproceedings-crossref container-title",
        "mastersthesis-minimal author", "mastersthesis-full author", "phdthesis-full genre",
        "techreport-minimal title", "techreport-full title", "random-note-crossref note",
        # pandoc reads no day, range or text in `month` and `year`.
        "inbook-full issued", "book-full issued", "whole-set issued", "manual-full issued",
        "mastersthesis-full issued", "phdthesis-full issued", "unpublished-full issued",
    },
}  # fmt: skip


def comparable(variable, value):
    text = re.sub(r'<span class=\\"nocase\\">|</span>', "", json.dumps(value, ensure_ascii=False, sort_keys=True))
    text = text.replace("’", "'")
    return text.lower() if variable == "genre" else text.replace("document", "") if variable == "type" else text


@pytest.mark.parametrize("name", DIFFERENCES)
def test_agrees_with_pandoc(name):
    path = tex_file(name)
    theirs = json.loads(subprocess.check_output([PANDOC, "-f", "biblatex", "-t", "csljson", path]))
    ours = json.loads(exported(read_library([path]), "csl-json", preset="citeproc")[0])
    differences = {
        f"{their['id']} {variable}"
        for their, our in zip(theirs, ours, strict=True)
        for variable in (their.keys() | our.keys()) - {"language", "annote", "abstract"}
        if comparable(variable, their.get(variable)) != comparable(variable, our.get(variable))
    }
    assert differences == DIFFERENCES[name]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("On {Thames} Locks: A Survey of DNA and McLuhan", "On Thames locks: A survey of DNA and McLuhan"),
        ("What I Saw? Self-Made Weirs", "What I saw? Self-made weirs"),
        (r"The {pH} of \emph{Salmo Trutta}", 'The <span class="nocase">pH</span> of <i>Salmo Trutta</i>'),
        ("Notes On [Der Zauberberg] : german", "Notes on Der Zauberberg"),
        ("An <i> Element", 'An <span class="nocase"><</span>i> element'),
    ],
)
def test_english_titles_go_to_sentence_case(typed, expected):
    assert item(f"title={{{typed}}}")["title"] == expected


def test_other_titles_keep_their_case():
    assert item("title={Feuer am Fluss}, langid={german}")["title"] == "Feuer am Fluss"
    assert item("title={River Beacons}", title_case="keep")["title"] == "River Beacons"
    assert item("title={River Beacons}", reference_language="german")["title"] == "River beacons"


def test_keys_and_switches_follow_the_references_language():
    fields = "type={phdthesis}, langid={french}, note={[oui] ! french [ja] ! german}"
    assert item(fields, "thesis").items() >= {"genre": "thèse de doctorat", "note": "oui", "language": "fr"}.items()
    assert item(fields, "thesis", reference_language="german")["note"] == "ja"


def test_particles_collaborators_and_others():
    names = "author={Piet van Berg and {Weirs and Locks} and others with Ann Zed}"
    assert item(names)["author"] == [
        {"family": "Berg", "given": "Piet", "dropping-particle": "van"},
        {"literal": "Weirs and Locks"},
        {"literal": "others"},
    ]
    assert item(names)["contributor"] == [{"family": "Zed", "given": "Ann"}]
    assert item(names + ", options={useprefix}")["author"][0]["non-dropping-particle"] == "van"


def test_and_parts_publishers_only_in_biblatex():
    assert item("publisher={Row and Sons}, year=2001")["publisher"] == "Row and Sons"
    assert item("publisher={Row and Lot}, date=2001")["publisher"] == "Row; Lot"


def test_a_translation_has_its_originals_variables():
    original = "@book{o, author={Uwe Ulm}, title={Die Wehre}, publisher={Lot}, year=1965, langid={german}}"
    found = item("title={Weirs}, translates={o}, translator={Ann Zed}", others=original)
    assert found["author"] == [{"family": "Ulm", "given": "Uwe"}]
    assert (found["original-title"], found["original-publisher"]) == ("Die Wehre", "Lot")
    assert found["original-date"] == {"date-parts": [[1965]]}
    assert "original-title" not in item("translates={o}", others=original, translations="author")


def test_seasons():
    assert item("date={2001-22}")["issued"] == {"date-parts": [[2001]], "season": 2}
    assert item("date={2001-24/2002-21}")["issued"] == {"date-parts": [[2001, 24], [2002, 21]]}


def test_addresses():
    found = item(r"eprint={2101.00001}, eprinttype={arxiv}, doi={https://doi.org/10.1000/a\_b}")
    assert (found["URL"], found["DOI"]) == ("https://arxiv.org/abs/2101.00001", "10.1000/a_b")


def test_csl_items_leave_as_they_came_but_in_the_form_of_json():
    text = "- {id: a, type: map, scale: '1:50', custom: {x: y}, title: '*A*', issued: 2001-05, author: Weirs Ltd}"
    assert json.loads(exported(library_of(text, "a.yaml"), "csl-json")[0]) == [
        {
            "id": "a",
            "type": "map",
            "scale": "1:50",
            "custom": {"x": "y"},
            "title": "<i>A</i>",
            "issued": {"date-parts": [[2001, 5]]},
            "author": [{"literal": "Weirs Ltd"}],
        }
    ]


def test_pandoc_reads_the_export_and_a_second_export_changes_nothing():
    output, _ = exported(read_library([tex_file("biblatex-examples.bib")]), "csl-json")
    read = subprocess.run([PANDOC, "-f", "csljson", "-t", "csljson"], input=output, capture_output=True, text=True)
    assert [found["id"] for found in json.loads(read.stdout)] == [found["id"] for found in json.loads(output)]
    assert json.loads(exported(library_of(output, "a.json"), "csl-json")[0]) == json.loads(output)
