"""Which field of a .bib file a style gets for each variable."""

import pytest
from csl_support import listed

FIELDS = {
    "chapter": "chapter-number", "volumes": "number-of-volumes", "pagetotal": "number-of-pages", "edition": "edition",
    "version": "version", "shortjournal": "container-title-short", "venue": "event-place", "library": "call-number",
    "shorthand": "citation-label", "annote": "annote", "abstract": "abstract", "keywords": "keyword", "isbn": "ISBN",
    "issn": "ISSN", "eventtitle": "event-title", "series": "collection-title", "school": "publisher",
    "howpublished": "publisher", "origpublisher": "original-publisher", "origlocation": "original-publisher-place",
    "addendum": "note", "pubstate": "status", "type": "genre", "location": "publisher-place", "part": "volume",
}  # fmt: skip
TITLES = "title title-short container-title volume-title"


def printed(kind, fields, variables, element="text"):
    """What each variable prints, with `-` for nothing."""
    tests = (
        f'<choose><if variable="{name}"><{element} variable="{name}"/></if><else><text value="-"/></else></choose>'
        for name in variables.split()
    )
    return listed(f'<group delimiter="|">{"".join(tests)}</group>', f"@{kind}{{a, {fields}}}")[0]


@pytest.mark.parametrize(("field", "variable"), FIELDS.items())
def test_a_field_gives_its_variable(field, variable):
    assert printed("misc", f"{field}={{Quay}}", variable) == "Quay"


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("book", "title={Locks}, subtitle={Gates}", "Locks: Gates|Locks|-|-"),
        ("book", "title={Locks: Gates}", "Locks: Gates|Locks|-|-"),
        ("book", "title={Locks}, titleaddon={Gates}", "Locks. Gates|Locks|-|-"),
        ("book", "title={Locks}, shorttitle={Lo}", "Locks|Lo|-|-"),
        ("book", "title={Locks}, maintitle={Works}, shorttitle={Lo}", "Works|-|-|Locks"),
        ("book", "title={Locks}, booktitle={Rivers}", "Locks|-|-|-"),
        ("incollection", "title={Locks}, booktitle={Rivers}, booksubtitle={North}", "Locks|-|Rivers: North|-"),
        ("incollection", "title={Locks}, booktitle={Rivers}, maintitle={Works}", "Locks|-|Works|Rivers"),
        ("article", "title={Locks}, journal={River Notes}", "Locks|-|River Notes|-"),
        ("periodical", "title={River Notes}, issuetitle={Old Locks}", "Old locks|-|River Notes|-"),
        ("periodical", "title={Tides}", "Tides|-|-|-"),
        ("misc", "title={Locks}, booktitle={Rivers}", "Locks|-|Rivers|-"),
        ("misc", "title={Locks}, booktitle={Locks}", "Locks|-|-|-"),
    ],
)
def test_titles_go_by_the_type(kind, fields, expected):
    assert printed(kind, fields, TITLES) == expected


@pytest.mark.parametrize(
    ("kind", "fields", "expected"),
    [
        ("article", "number=3", "3|-|-"),
        ("article", "number=3, issue={Extra}, eid={e7}", "3, Extra|e7|-"),
        ("periodical", "number=3", "3|-|-"),
        ("report", "number=3", "-|3|-"),
        ("book", "number=3", "-|-|3"),
        ("incollection", "number=3", "-|-|3"),
    ],
)
def test_a_number_counts_what_the_type_has(kind, fields, expected):
    assert printed(kind, fields, "issue number collection-number") == expected


@pytest.mark.parametrize(
    ("kind", "fields", "variables", "expected"),
    [
        ("patent", "location={Leeds}", "jurisdiction publisher-place", "Leeds|-"),
        ("patent", "address={Leeds}", "jurisdiction publisher-place", "-|Leeds"),
        ("book", "location={Leeds and York}", "jurisdiction publisher-place", "-|Leeds; York"),
        ("book", "volume=2, part=1", "volume part-number", "2|1"),
        ("book", "series=2", "collection-title", "2nd series"),
        ("book", "series=2001", "collection-title", "2001"),
        ("article", "series={newseries}", "collection-title", "new series"),
        ("book", "organization={Trust}, publisher={Lot}, institution={Lot}", "publisher", "Lot; Trust"),
        ("book", "note={Rare}, addendum={Torn}", "note", "Rare. Torn"),
        ("book", "note={Rare?}, addendum={Torn}", "note", "Rare? Torn"),
        ("book", "isbn={1--23}", "ISBN", "1-23"),
        ("phdthesis", "title={A}", "genre", "PhD thesis"),
        ("mastersthesis", "type={Essay}", "genre", "Essay"),
        ("book", "url={https://a.example}, doi={10.5555/a}", "URL DOI", "https://a.example|10.5555/a"),
        ("book", "url={https://a.example}, doi={10.5555/a}, options={url=false,doi=false}", "URL DOI", "-|-"),
        ("online", "url={https://a.example}, options={url=false}", "URL", "https://a.example"),
        ("book", "eventtitle={Regatta}", "event", "Regatta"),
        ("book", "pages={12--19, 30}", "page-first", "12"),
        ("book", "langid={british}", "language", "en-GB"),
    ],
)
def test_variables_of_several_fields(kind, fields, variables, expected):
    assert printed(kind, fields, variables) == expected


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("editor={Ada Weir}", "Ada Weir|-|-|-"),
        ("editor={Ada Weir}, editortype={redactor}", "-|-|-|-. Redacted by Ada Weir."),
        ("editor={Ada Weir}, editortype={director}", "-|Ada Weir|-|-"),
        ("editor={Ada Weir}, editorb={Jan Ulm}, editorbtype={compiler}", "Ada Weir|-|Jan Ulm|-"),
        ("editora={Jan Ulm}, editoratype={collaborator}", "-|-|-|Jan Ulm"),
        ("editor={Ada Weir with Jan Ulm}", "Ada Weir|-|-|Jan Ulm"),
        ("director={Jan Ulm}", "-|Jan Ulm|-|-"),
    ],
)
def test_an_editors_type_gives_the_role(fields, expected):
    assert printed("book", fields, "editor director compiler contributor", "names") == expected


@pytest.mark.parametrize(("options", "expected"), [("", "Ada Weir Jr."), ("juniorcomma", "Ada Weir, Jr.")])
def test_an_entry_can_ask_for_a_comma_before_junior(options, expected):
    assert printed("book", f"author={{Weir, Jr., Ada}}, options={{{options}}}", "author", "names") == expected


@pytest.mark.parametrize(
    ("kind", "fields", "options", "expected"),
    [
        ("unpublished", "title={A}", {}, "manuscript"),
        ("unpublished", "eventtitle={Regatta}", {}, "speech"),
        ("unpublished", "eventdate={2001}", {}, "speech"),
        ("unpublished", "venue={Leeds}", {}, "speech"),
        ("article", "entrysubtype={magazine}", {}, "article-magazine"),
        ("standard", "title={A}", {}, "standard"),
        ("standard", "title={A}", {"preset": "citeproc"}, "legislation"),
    ],
)
def test_the_type(kind, fields, options, expected):
    body = f'<choose><if type="{expected}"><text value="yes"/></if><else><text value="no"/></else></choose>'
    assert listed(body, f"@{kind}{{a, {fields}}}", **options) == ["yes"]


@pytest.mark.parametrize(
    ("fields", "expected"),
    [("title={The pH {of} {Mud}}", "The pH of Mud"), ("title={Of {old mills} Here}", "Of old mills Here")],
)
def test_braces_keep_their_case_under_the_preset(fields, expected):
    body = '<text variable="title" text-case="title"/>'
    assert listed(body, f"@book{{a, {fields}}}", preset="citeproc") == [expected]
