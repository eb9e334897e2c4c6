import json
import re

import pytest
from export_support import exported
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, fold, library_of, run_pandoc, tex_file

from mlbib_core import Options, format_bibliography
from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.base.text import Span, plain
from mlbib_core.formats.csl.markdown import parse_markdown
from mlbib_core.formats.csl.markup import parse_markup
from mlbib_core.formats.csl.reader import add_items
from mlbib_core.formats.csl.variables import DATE_VARIABLES, NAME_VARIABLES, VARIABLES, stated_variable
from mlbib_core.model.entry import Library
from mlbib_core.model.schema import CSL_TYPES, to_csl_type
from mlbib_core.processor.configuration import Configuration

ARTICLE = {
    "id": "quill",
    "type": "article-journal",
    "author": [{"family": "Quill", "given": "Ivor"}, {"literal": "Weirs and Locks, Ltd"}],
    "title": "Locks of the <i>Upper</i> Thames",
    "container-title": "Pilot Notes",
    "volume": 4,
    "issue": "2",
    "page": "11-19",
    "issued": {"date-parts": [[2003, 9]]},
}


def printed(text, name="refs.json", **options):
    result = format_bibliography(library_of(text, name), Options(**options))
    return fold(result.output), [str(diagnostic) for diagnostic in result.diagnostics]


def work_of(**variables):
    library = Library()
    add_items([{"id": "a", **{name.replace("_", "-"): value for name, value in variables.items()}}], "x", library)
    return Configuration(library, Options(), library.report).catalog.get("a")


@pytest.mark.parametrize("style", ["plain", "pybtex:plain"])
def test_every_kind_of_style_prints_an_item_and_keeps_its_capitals(style):
    output, diagnostics = printed(json.dumps([ARTICLE]), style=style)
    assert output == (
        "[1] Ivor Quill and Weirs and Locks, Ltd. Locks of the Upper Thames. Pilot Notes, 4(2):11–19, September 2003."
    )
    assert diagnostics == []


@pytest.mark.parametrize("wrapped", ["{}", "[{}]", '{{"references": [{}]}}', '{{"config": 1, "items": [{},]}}'])
def test_the_list_may_be_wrapped_or_missing(wrapped):
    assert library_of(wrapped.format(json.dumps(ARTICLE)), "a.json").keys() == ["quill"]


@given(st.text("ab \\{}$%&#_^~[]:!*-`,;=", min_size=1).filter(lambda text: fold(text) == text))
@settings(max_examples=150)
def test_text_stays_text(text):
    work = work_of(title=text, publisher=text, type="book", author=[{"literal": text}])
    assert work.string("title") == work.string("publisher") == text
    assert [plain(name.last) for name in work.names("author").names] == [text]


JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-3000, 3000) | st.text("a1 -/<i>", max_size=6),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["date-parts", "raw", "literal", "family", "given", "season", "year"]), inner)
    ),
    max_leaves=6,
)


@given(st.dictionaries(st.sampled_from([*sorted(VARIABLES), "type", "issued", "author"]), JSON_VALUES, max_size=8))
@settings(max_examples=150, deadline=None)
def test_any_value_prints_or_is_reported(item):
    assert printed(json.dumps([{"id": "a", **item}]))[0].startswith("[1] ")


def test_name_parts_stay_where_the_item_has_them():
    people = [
        {"family": "van der Berg", "given": "Piet"},
        {"family": "hooks", "given": "bell", "parse-names": False},
        {"family": "Marlow", "given": "Tom", "suffix": "Jr."},
    ]
    names = work_of(author=people).names("author").names
    assert [tuple(plain(part) for part in (name.first, name.von, name.last, name.junior)) for name in names] == [
        ("Piet", "van der", "Berg", ""),
        ("bell", "", "hooks", ""),
        ("Tom", "", "Marlow", "Jr."),
    ]
    assert names[0].useprefix


@pytest.mark.parametrize(
    ("issued", "parts"),
    [
        ({"date-parts": [[-44, 3, 15]]}, {"year": -44, "month": 3, "day": 15}),
        ({"date-parts": [[-1200]]}, {"year": -1200}),
        ({"date-parts": [["79", "8"]]}, {"year": 79, "month": 8}),
        ({"date-parts": [[2001]], "season": 2, "circa": True}, {"season": "summer", "circa": True}),
        ({"raw": "3 May 2001"}, {"year": 2001, "month": 5, "day": 3}),
        ({"literal": "in press"}, {"year_text": ("in press",)}),
    ],
)
def test_dates(issued, parts):
    assert parts.items() <= work_of(issued=issued).date()._asdict().items()


def test_the_language_and_the_citation_key_count():
    item = {"id": "http://example.org/items/7", "citation-key": "ulm", "type": "book", "edition": 2, "language": "de"}
    result = format_bibliography(library_of(json.dumps([item | {"title": "Wehre"}]), "a.json"), cite=["ulm"])
    assert "Auflage" in result.output


def test_a_broken_json_item_costs_only_itself():
    text = '[\n  {"id": "a", "title": "A"},\n  {"id": "b",\n   "title": "B},\n  {"id": "c", "title": "C"}\n]'
    output, diagnostics = printed(text)
    assert output == "[1] A. [2] C."
    assert len(diagnostics) == 1
    assert diagnostics[0].startswith(
        "refs.json:4: warning: b: the item is ignored, because the JSON is not well formed"
    )


def test_a_broken_item_on_a_shared_line_costs_only_itself():
    assert library_of('[{"id":"a"},{"id":"b","x":[1 2]},{"id":"c"}]', "a.json").keys() == ["a", "c"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('[\n{"id": "a"},\n{"title": "T"}]', "refs.json:3: warning: refs-json-3: the item has no id"),
        ('[\n{"id": "a"},\n7]', "refs.json:3: warning: an item is ignored"),
        ('[\n{"id": "a"},\n{"id": "a"}]', "refs.json:3: warning: a: this entry is ignored"),
        ('[{"id": "a", "type": "bok"}]', "did you mean 'book'?"),
        ('[{"id": "a", "author": [{"surname": "Quill"}]}]', "author is left out"),
        ('[\n{"id": "a"},\n', "the file may be cut short"),
        ('[{"id": "a", "note": ' + "[" * 150 + "]" * 150 + "}]", "note is left out, because it is nested deeper"),
        ('[{"id": "a", "note": ' + "[" * 100_000 + "]" * 100_000 + "}]", "nested deeper than the limit of 100"),
        ('[{"id": "a", "note": "' + "x" * (2**20 + 1) + '"}]', "longer than the limit of 1 MB"),
    ],
    ids=lambda value: value[:30],
)
def test_flaws_are_named(text, expected):
    assert expected in "\n".join(printed(text)[1])


def test_escapes_cannot_bring_in_what_no_output_can_hold():
    assert printed(r'[{"id": "a", "title": "Cafe\u0301\u0000\ud800"}]')[0] == "[1] Café."


@pytest.mark.parametrize(("text", "name"), [("@book{a}", "a.json"), ("title: A\nauthor: B\n", "a.yaml")])
def test_another_format_is_an_error(text, name):
    with pytest.raises(MlbibError, match=rf"{name}:1: error: this is not CSL"):
        library_of(text, name)


YAML = """\
---
references:
- id: a
  type: book
  author: &both
  - {family: Quill, given: Ivor}
  title: The *Upper* Thames
  issued: 2003-09-21
  language: no
- id: 007
  type: book
  author: *both
  title: [unclosed
- id: c
  type: book
  author: *both
  title: H~2~O
  issued:
  - year: 2005
...
"""


def test_yaml_keeps_words_as_text_and_a_broken_item_costs_only_itself():
    library = library_of(YAML, "refs.yaml")
    assert library.keys() == ["a", "c"]
    assert library.get("a").fields["langid"].verbatim() == "no"
    assert library.get("a").location_of("title").line == 7
    assert [str(fault)[:55] for fault in library.report] == ["refs.yaml:13: warning: an entry is ignored, because the"]
    html = format_bibliography(library, Options(reference_language="document"), to="html").output
    assert "H<sub>2</sub>O" in html
    assert "September 21, 2003" in fold(html)


def test_yaml_tags_make_no_objects():
    library = library_of("- id: a\n  title: !!python/name:os.getcwd T\n", "a.yaml")
    assert library.get("a").fields["title"].verbatim() == "T"


def test_a_repeated_yaml_key_is_reported_and_the_first_stands():
    output, diagnostics = printed("- id: a\n  title: One\n  title: Two\n", "a.yaml")
    assert output == "[1] One."
    assert diagnostics[0].startswith("a.yaml:3: warning: a: this title is ignored, because the one at a.yaml:2")


BOMB = "  x0: &x0 [a, a, a, a]\n" + "".join(f"  x{n}: &x{n} [{f'*x{n - 1}, ' * 9}a]\n" for n in range(1, 30))


@pytest.mark.parametrize(("body", "limit"), [(BOMB, "1 MB"), ("  x: " + "[" * 5000 + "]" * 5000, "limit of 100")])
def test_yaml_beyond_the_limits_is_refused_by_name(body, limit):
    with pytest.raises(MlbibError, match=rf"a\.yaml:\d+: error: .*{limit}.*\[limit\]"):
        library_of("- id: bad\n" + body, "a.yaml")
    library = library_of(f"- id: good\n- id: bad\n{body}", "a.yaml")
    assert library.keys() == ["good"]
    assert [fault.code for fault in library.report] == ["limit"]


@pytest.mark.parametrize(
    ("markdown", "markup"),
    [
        ("*a* **b** _c_ snake_case_name", "<i>a</i> <b>b</b> <i>c</i> snake_case_name"),
        ("[iPhone]{.nocase} x^2^ 1--2", '<span class="nocase">iPhone</span> x<sup>2</sup> 1–2'),
        (r"2 * 3 \*not\* from $5 to $6", "2 * 3 *not* from $5 to $6"),
        ("see <https://example.org/a_b_--c>", "see https://example.org/a_b_--c"),
    ],
)
def test_markdown(markdown, markup):
    assert parse_markdown(markdown) == parse_markup(markup)


def test_a_language_span_and_a_formula_survive_in_yaml():
    library = library_of(r"- {id: a, title: 'On [*Flut*]{lang=de} and $\frac{x}{y}$, \<i>'}", "a.yaml")
    for style in ("plain", "csl:apa", "pybtex:plain"):
        output = format_bibliography(library, Options(style=style), to="latex").output
        assert "german" in output and r"\frac{x}{y}" in output and "textless" in output, style


def test_values_may_arrive_as_rich_text():
    title = ("Old ", Span("italic", ("weirs",)), " of <b>Kent</b>")
    work = work_of(title=title, author=[{"family": ("van Ree",), "given": ("Jan",)}], note=("edition: 2\nSeen",))
    assert stated_variable(work, "title") == (*title[:2], " of ", Span("bold", ("Kent",)))
    assert work.names("author").names[0].von == ("van",)
    assert (work.string("edition"), work.string("note")) == ("2", "Seen")


@pytest.mark.parametrize("kind", sorted(CSL_TYPES))
def test_every_variable_comes_back_from_an_item_of_any_type(kind):
    item = {"id": "a", "type": kind, "custom": {"shelf": [1, True]}, "journal": "Own", "note": "Seen\ntwice"}
    for number, variable in enumerate(sorted(VARIABLES - {"note"})):
        if variable in NAME_VARIABLES:
            item[variable] = [{"family": f"Ree{number}", "given": "Jan", "non-dropping-particle": "van"}]
        elif variable in DATE_VARIABLES:
            item[variable] = {"date-parts": [[1900 + number, 5]]}
        else:
            item[variable] = "en" if variable == "language" else f"Word {number} and More"
    output, diagnostics = exported(library_of(json.dumps([item]), "a.json"), "csl-json")
    assert (json.loads(output), diagnostics) == ([item], [])


def test_the_export_names_each_field_that_csl_has_no_place_for():
    library = library_of("@book{a, title={A}, subtitle={B}, year=2001, shelf={oak}}\n@book{b, shelf={elm}}")
    assert [each.message for each in exported(library, "csl-json")[1]] == [
        "shelf is left out, here and in 1 more, because CSL JSON has no place for it"
    ]


def test_pandocs_references_metadata(tmp_path):
    run = run_pandoc(tmp_path, "[@quill]", meta={"references": [ARTICLE | {"title": "Locks of *Kent*"}]}, to="html")
    assert "Locks of <em>Kent</em>" in run.stdout
    assert run.stderr == ""


@pytest.mark.parametrize("kind", ["article-journal", "ARTICLE-JOURNAL", "article_journal", "journal-article"])
@pytest.mark.parametrize("style", ["plain", "csl:apa"])
def test_a_type_may_be_in_capitals_or_in_crossrefs_words(kind, style):
    assert printed(json.dumps(ARTICLE | {"type": kind}), style=style) == printed(json.dumps(ARTICLE), style=style)


def test_a_whole_number_may_have_a_decimal_point_and_a_fraction_keeps_its_digits():
    item = '{"id": "a", "type": "book", "edition": 2.0, "version": 1.10, "issued": {"date-parts": [[2001.0]]}}'
    fields = library_of(item, "a.json").get("a").fields
    assert [fields[name].source for name in ("edition", "version", "date")] == ["2", "1.10", "2001"]


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"issued": {"date-parts": [["n/a", 5]]}}, "the year of issued is left out, because 'n/a' is not a year"),
        ({"issued": {"date-parts": [[2003, 5, 40]]}}, "the day of issued is left out, because '40' is not a day"),
        ({"issued": {"year": 2003, "month": "late"}}, "the month of issued is left out, because 'late' is not a month"),
        ({"author": [{"family": "Ulm"}, {"surname": "Zed"}]}, "name 2 of author is left out"),
    ],
)
def test_a_part_of_a_date_or_list_that_cannot_be_read_is_reported(change, expected):
    _, (warning,) = printed(json.dumps(ARTICLE | change))
    assert expected in warning


@pytest.mark.parametrize("parts", [[2003, 0, 0], ["2003", "", None], [2003, 21], [None]])
def test_absent_parts_of_a_date_are_no_fault(parts):
    diagnostics = printed(json.dumps(ARTICLE | {"issued": {"date-parts": [parts]}}))[1]
    assert [each for each in diagnostics if "csl-data" in each] == []


def test_bst_styles_get_a_genre_with_its_capitals_and_a_bare_doi():
    item = {"id": "a", "type": "thesis", "title": "Locks", "genre": "MPhil thesis", "DOI": "https://doi.org/10.1/x"}
    output, _ = printed(json.dumps(item), style=str(tex_file("plainnat.bst")))
    assert "MPhil thesis" in output
    item["type"] = "article-journal"
    assert "doi: 10.1/x" in printed(json.dumps(item), style=str(tex_file("plainnat.bst")))[0]


def test_an_address_in_yaml_loses_markdowns_escapes_and_nothing_else():
    fields = (
        library_of(r"- {id: a, DOI: '10.1/4\<3::a\>', URL: 'https://example.org/\_a*b*--c'}", "a.yaml").get("a").fields
    )
    assert (fields["doi"].verbatim(), fields["url"].verbatim()) == ("10.1/4<3::a>", "https://example.org/_a*b*--c")


def test_the_manual_gives_the_csl_type_of_each_entry_type():
    table = (ROOT / "docs/mappings.md").read_text("utf-8").partition("| Entry type |")[2].partition("\n\n")[0]
    rows = [[re.findall(r"`([\w-]+)`", cell) for cell in row.split("|")[1:3]] for row in table.splitlines()[2:]]
    stated = {name: types[0] if types else name for names, types in rows for name in names}
    assert len(stated) > 40
    assert stated == {name: to_csl_type(name) for name in stated}


@pytest.mark.parametrize(
    ("text", "keys", "warnings"),
    [
        ('[{"id": "a"}]\n[{"id": "b"}]', "ab", 0),
        ('{"items": [{"id": "a"}], "more": [1]}\n{"items": [{"id": "b"}]}', "ab", 0),
        ('{"id": "a"} [{"id": "b"}]', "ab", 0),
        ('[{"id": "a"}],\n{"id": "b"}]', "ab", 0),
        ('[{"id": "a"}]\nloose', "a", 1),
    ],
)
def test_what_follows_the_first_list_is_read_or_reported(text, keys, warnings):
    library = library_of(text, "a.json")
    assert (library.keys(), len(list(library.report))) == (list(keys), warnings)


def test_a_name_part_that_yaml_reads_as_a_list():
    library = library_of("- id: a\n  author: [{family: Reed, given: [Ann, B.]}]", "a.yaml")
    assert library.get("a").fields["author"].source == "Reed, Ann B."
