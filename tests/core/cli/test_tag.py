import json
import re
from argparse import ArgumentParser

import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.cli import tag
from mlbib_core.formats import read_library

GERMAN = "Die Brücken über den oberen Main und ihre Erbauer"
FRENCH = "Les ponts de la Loire et leurs bâtisseurs"
ENGLISH = "The bridges of the upper Severn and their builders"


def run(*words):
    parser = ArgumentParser()
    tag.add_arguments(parser)
    return tag.run(parser.parse_args(list(map(str, words))))


def tagged(folder, source, name="refs.bib"):
    """The result as bytes, once a second run has changed nothing."""
    path = folder / name
    path.write_bytes(source if isinstance(source, bytes) else source.encode())
    run(path, "--in-place")
    once = path.read_bytes()
    run(path, "--in-place")
    assert path.read_bytes() == once
    return once


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("@book{a,\n  title = {T}}", "@book{a,\n  langid = {ngerman},\n  title = {T}}"),
        ("@book{a,title={T}}", "@book{a,langid={ngerman},title={T}}"),
        ('@BOOK(a,\r\n\tTITLE = "T")', '@BOOK(a,\r\n\tLANGID = "ngerman",\r\n\tTITLE = "T")'),
        ("@book{a,\n  title     = {T}}", "@book{a,\n  langid    = {ngerman},\n  title     = {T}}"),
        ("@book{a, % mine\n title = {T}}", "@book{a, langid = {ngerman}, % mine\n title = {T}}"),
        ("@book{a, title = {T}, langid = {}}", "@book{a, title = {T}, langid = {ngerman}}"),
    ],
)
def test_the_field_is_laid_out_like_its_neighbour(tmp_path, typed, expected):
    typed, expected = (re.sub(r"\bT\b", GERMAN, each) for each in (typed, expected))
    assert tagged(tmp_path, typed).decode() == expected


def test_only_entries_that_name_no_language_change(tmp_path):
    source = f"""
        % @book{{hidden, title = {{{GERMAN}}}}}
        @comment{{@book{{parked, title = {{{GERMAN}}}}}}}
        @book{{stated, title = {{{GERMAN}}}, language = {{french}}}}
        @book{{odd, title = {{{GERMAN}}}, langid = {{elvish}}}}
        @inbook{{child, title = {{{FRENCH}}}, crossref = {{stated}}}}
        @xdata{{shared, title = {{{GERMAN}}}}}
        @book{{unsure, title = {{Kawambu}}}}
    """
    assert tagged(tmp_path, source).decode() == source


def test_the_result_is_printed_and_the_counts_go_to_standard_error(tmp_path, capsys):
    path = tmp_path / "refs.bib"
    titles = {"a": GERMAN, "b": GERMAN, "c": ENGLISH, "d": "Kawambu"}
    source = " ".join(f"@book{{{key}, title={{{title}}}}}" for key, title in titles.items())
    path.write_text(source, encoding="utf-8")
    run(path)
    out, err = capsys.readouterr()
    assert re.findall(r"\{(\w), langid=\{(\w+)", out) == [("a", "ngerman"), ("b", "ngerman"), ("c", "english")]
    assert re.search(r"2 +German\n +1 +English\nUnsure \(1\): d\n", err)
    assert path.read_text(encoding="utf-8") == source


def test_only_in_place_writes_the_source(tmp_path):
    path = tmp_path / "refs.bib"
    path.write_text(f"@book{{a, title={{{ENGLISH}}}}}")
    with pytest.raises(MlbibError):
        run(path, "-o", path)
    assert "langid" not in path.read_text()


def test_other_formats_are_refused(tmp_path):
    with pytest.raises(MlbibError, match="writes only into"):
        tagged(tmp_path, f"%L a\n%T {GERMAN}\n", "refs.refer")


SPACE = st.sampled_from(["", " ", "\n", "\n  ", "\n\n\t"])
ENTRIES = st.lists(
    st.tuples(st.sampled_from([GERMAN, FRENCH, ENGLISH]), SPACE, SPACE, st.sampled_from("ké")), max_size=4
)
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32"])


@settings(max_examples=40, deadline=None, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(ENTRIES, st.sampled_from(["\n", "\r\n", "\r"]), ENCODINGS)
def test_without_the_added_fields_the_bytes_are_the_inputs(tmp_path, entries, line_end, encoding):
    source = "% é\n" + "".join(
        f"@book{{{before}{key}{number},{before}title = {{{title}}}{after}}}\n% note{after}\n"
        for number, (title, before, after, key) in enumerate(entries)
    )
    data = source.replace("\n", line_end).encode(encoding)
    text = tagged(tmp_path, data).decode(encoding)
    assert re.sub(r"(?<=,)\s*langid = \{\w+\},", "", text).encode(encoding) == data
    names = {GERMAN: "ngerman", FRENCH: "french", ENGLISH: "english"}
    found = [entry.fields["langid"].source for entry in read_library([tmp_path / "refs.bib"])]
    assert found == [names[entry[0]] for entry in entries]


ITEMS = [
    {"id": "a", "author": [{"family": "Joch", "given": "Ute"}], "title": GERMAN},
    {"title": FRENCH, "id": 7, "language": ""},
    {"id": "c", "title": GERMAN, "language": "fr"},
    {"id": "d", "title": "Ocherki istorii russkogo mostostroeniia"},
]
EXPECTED = [{**item, "language": tag} for item, tag in zip(ITEMS, ["de", "fr", "fr", "ru-Latn"], strict=True)]


@pytest.mark.parametrize("layout", [{}, {"indent": "\t"}, {"separators": (",", ":"), "ensure_ascii": False}])
@pytest.mark.parametrize("wrap", [lambda items: items, lambda items: {"version": 1, "items": items}])
def test_csl_json(tmp_path, layout, wrap):
    source = json.dumps(wrap(ITEMS), **layout)
    result = tagged(tmp_path, source, "refs.json").decode()
    assert json.loads(result) == wrap(EXPECTED)
    assert re.sub(r'"language": ?"(de|ru-Latn)",\s*', "", result).replace('"fr"', '""', 1) == source


@pytest.mark.parametrize("layout", [{}, {"default_flow_style": True}, {"line_break": "\r\n", "indent": 4}])
@pytest.mark.parametrize("start", ["", "\ufeff---\n# mine\n"])
def test_csl_yaml(tmp_path, layout, start):
    source = start + yaml.dump({"references": ITEMS}, allow_unicode=True, sort_keys=False, **layout)
    result = tagged(tmp_path, source, "refs.yaml").decode()
    assert yaml.safe_load(result) == {"references": EXPECTED}
    assert re.sub(r"language: (de|ru-Latn),?\s+", "", result).replace("'fr'", "''") == source


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("refs.json", '[{"id": "a", "language": null, "title": "T"}]'),
        ("refs.yaml", "- id: a\n  language: ~\n  title: T\n"),
    ],
)
def test_a_null_language_is_filled_in(tmp_path, name, source):
    result = tagged(tmp_path, source.replace("T", GERMAN), name)
    assert yaml.safe_load(result) == [{"id": "a", "language": "de", "title": GERMAN}]
