"""Walks biblatex's data model: each field of each type reaches a CSL variable, and prints in the default style."""

import json
import re
from functools import cache

import pytest
from export_support import exported
from support import library_of, tex_file

from mlbib_core import Options, process, to_text
from mlbib_core.model import schema

# Fields that no reference shows, whatever the type.
UNPRINTED = {
    "sorts, indexes or labels": "indextitle indexsorttitle presort sortkey sortname sortshorthand sorttitle sortyear "
    "label shorthandintro shortauthor shorteditor",
    "steers biblatex": "execute options gender langid langidopts language pagination",
    "names other entries, which have tests of their own": "crossref entryset ids xdata xref related relatedoptions "
    "relatedstring relatedtype",
    "has no meaning until a user's style gives it one": "lista listb listc listd liste listf usera userb userc userd "
    "usere userf verba verbb verbc",
    "is a file on the user's disk": "file",
    "says only from which language, in a phrase that the tests of translations check": "origlanguage",
}
NOT_IN_CSL = {
    "is a word in a style's label, for which an item has no place": "authortype bookpagination",
    "is arXiv's subject, and the address leads to it": "eprintclass",
}
NOT_IN_PLAIN = {
    "is for citations and abbreviated lists": "shorthand shorttitle shortseries shortjournal",
    "is for readers of the library; `annotations` and `append` print it": "abstract annotation keywords",
    "shows under `translations: full`": "origdate origlocation origpublisher",
    "is the user's own shelf, unless the work is a manuscript or an object": "library",
    "renames pages, which these types lack": " ".join(
        f"{type}-bookpagination"
        for type in (
            "mvbook",
            "mvcollection",
            "mvreference",
            "mvproceedings",
            "bibnote",
            "dataset",
            "misc",
            "online",
            "patent",
            "software",
            "unpublished",
        )
    ),
}
# What a field needs beside it to mean anything.
COMPANIONS = {"eprinttype": "eprint", "eprintclass": "eprint", "urldate": "url", "eventdate": "eventtitle"}
VALUES = {"names": "Ida Zqx", "date": "1873-05-06", "verbatim": "10.1000/zqx"}


@cache
def pairs():
    """Each type with each of its fields. The parts of a date count as the date."""
    model = re.sub(r"\s+", "", tex_file("blx-dm.def").read_text("utf-8"))
    lists = re.findall(r"\\DeclareDatamodelEntryfields(?:\[([\w,]+)\])?\{([\w,]+)\}", model)
    parts = r"(url|orig|event|)(?:end)?(?:year|month|day|hour|minute|second|timezone|yeardivision)"
    fields = {types: {re.sub(f"^{parts}$", r"\1date", name) for name in names.split(",")} for types, names in lists}
    types = {type: names for types, names in fields.items() for type in types.split(",") if type not in ("", "set")}
    return [(type, field) for type, names in types.items() for field in sorted(names | fields[""])]


def entry(type, field):
    declared = schema.FIELDS[field]
    value = VALUES.get(declared.kind, "873" if declared.role == "number" else "Zqx")
    value = "column" if field == "bookpagination" else value
    fields = {"author": "Ann Ash", "title": "Locks", "date": "2001"}
    fields |= {"journaltitle": "Tides"} if type == "article" else {}
    fields |= {"booktitle": "Tides"} if schema.entry_type(type).kind in schema.BOOK_PART_KINDS else {}
    if companion := COMPANIONS.get(field) or declared.owner:
        fields.setdefault(companion, "https://example.org" if companion == "url" else "2101.00001")
    typed = ", ".join(f"{name}={{{text}}}" for name, text in (fields | {field: value}).items())
    return f"@{type}{{{type}-{field}, {typed}}}"


def lost(texts):
    return {key for key, text in texts.items() if not re.search("(?i)zqx|873|column", text)}


@pytest.fixture(scope="module")
def library():
    unprinted = " ".join(UNPRINTED.values()).split()
    return library_of("\n".join(entry(type, field) for type, field in pairs() if field not in unprinted))


def unexplained(keys, reasons):
    explained = " ".join(reasons.values()).split()
    return sorted(key for key in keys if key.partition("-")[2] not in explained and key not in explained)


def test_each_field_reaches_a_variable(library):
    assert len(library) > 1000
    items = json.loads(exported(library, "csl-json", translations="full")[0])
    texts = {item.pop("id"): json.dumps(item) for item in items}
    # The role of an editor is a variable's name or a label.
    assert [key for key in unexplained(lost(texts), NOT_IN_CSL) if not re.search("(editor|name).?type", key)] == []


def test_each_field_prints_in_the_default_style(library):
    result = process(library, [], Options(), nocite=library.keys())
    texts = {reference.key: to_text(reference.text) for reference in result.bibliographies[0].references}
    assert len(texts) == len(library)
    assert unexplained(lost(texts), NOT_IN_PLAIN) == []
