import json
import re
import subprocess

import pytest
from export_support import exported
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, fold, library_of, program, run_mlbib, shared, tex_file

from mlbib_core import Options, format_bibliography, read_library
from mlbib_core.model.schema import CSL_TYPES


def printed(library, style="plain", **options):
    return fold(format_bibliography(library, Options(style=style, **options)).output)


def biblatex(text, name="refs.bib", **options):
    return exported(library_of(text, name), "biblatex", checked=True, **options)


WORDS = st.sampled_from(
    ["Weirs", "of", "Kent", "DNA", "R&D", "5%", "a_b", "{x}", "$3", "\\", "~", "#1", "and", "Émile", "河", "--", "[a]",
     "H<sub>2</sub>O", "“so”", "it’s", "x:", "a,"]
)  # fmt: skip
TEXTS = st.lists(WORDS, min_size=1, max_size=4).map(" ".join)
NAMES = st.lists(
    st.fixed_dictionaries(
        {"family": st.sampled_from(["Ash", "Lloyd Reed", "Ветлугин"]), "given": st.sampled_from(["Ida", "J.-P."])},
        optional={
            "non-dropping-particle": st.just("van der"),
            "dropping-particle": st.just("de"),
            "suffix": st.just("III"),
        },
    )
    | st.fixed_dictionaries({"literal": st.sampled_from(["Board of Pilots", "Weir, Lock and Sons"])}),
    min_size=1,
    max_size=3,
)
DATES = st.sampled_from([[[2001]], [[2001, 5]], [[2001, 5, 3]], [[2001], [2003]], [[-44]]]).map(
    lambda parts: {"date-parts": parts}
)
ITEMS = st.fixed_dictionaries(
    {"id": st.just("a"), "type": st.sampled_from(sorted(CSL_TYPES)), "title": TEXTS},
    optional={
        **dict.fromkeys(("author", "editor", "translator", "director", "composer", "contributor"), NAMES),
        **dict.fromkeys(("container-title", "publisher", "publisher-place", "genre", "medium", "archive"), TEXTS),
        **dict.fromkeys(("volume", "issue", "number", "edition", "page"), st.sampled_from(["2", "12-14", "B7"])),
        **dict.fromkeys(("issued", "accessed", "original-date"), DATES),
        "language": st.sampled_from(["en", "de", "fr", "en-GB", "ru"]),
        "URL": st.just("https://a.org/x_y?z=1%20#b"),
        "DOI": st.just("10.5555/a_b"),
    },
)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(ITEMS)
def test_an_item_prints_the_same_from_its_export(item):
    library = library_of(json.dumps([item]), "a.json")
    output, diagnostics = exported(library, "biblatex", checked=True)
    assert [each for each in diagnostics if each.code == "prints-differently"] == []
    assert printed(library_of(output), "gb-t-7714") == printed(library, "gb-t-7714")


@pytest.mark.parametrize("style", ["plain", "csl:apa", "pybtex:plain", str(ROOT / "demo/style/european.nbst"), "bst"])
def test_the_demos_library_prints_the_same_under_every_engine(style):
    style = str(tex_file("plain.bst")) if style == "bst" else style
    library = read_library([ROOT / "demo/library.bib"])
    assert printed(library_of(exported(library, "biblatex")[0]), style) == printed(library, style)


def test_real_libraries_and_their_csl_json_print_the_same():
    library = read_library(sorted(shared("corpus").glob("zotero/*.bib"))[1::3])
    items = library_of(exported(library, "csl-json")[0], "a.json")
    for source in (library, items):
        diagnostics = exported(source, "biblatex", checked=True)[1]
        assert sum(each.code == "prints-differently" for each in diagnostics) <= len(source) // 200


ODD = r"""
@string{quay = {Quay & Sons}}
@book{odd(1), author = {Quill JA, Marlow T, Ash B, Lee C}, title = {50% of [la Loire] : french}, publisher = quay,
  date = {2001-5-3}, langid = {de}}
@book{b, author = {first => Ida, last => Dijk, von => van and and org => {Pilots, Inc.}}, date = {in press},
  title = {A \{ brace}}
@inbook{c, crossref = {odd(1)}, chapter = 2}
"""


def test_biber_reads_the_export_as_mlbib_does(tmp_path):
    item = {"id": "d", "type": "post-weblog", "title": "T", "container-title": "Blog", "language": "ru"}
    item["author"] = [{"family": "Ree", "non-dropping-particle": "van", "given": "Jan"}]
    item["multi"] = {"_keys": {"title": {"en": "U"}}}
    (tmp_path / "a.bib").write_text(ODD)
    (tmp_path / "b.json").write_text(json.dumps([item]))
    result = run_mlbib(tmp_path, "convert", "a.bib", "b.json", "--to", "biblatex", "-o", "out.bib")
    assert "prints-differently" not in result.stderr
    command = [program("biber"), "--tool", "--output-format=biblatexml", "--no-bltxml-schema", "out.bib"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert [line for line in log.splitlines() if "WARN -" in line and "legacy year" not in line] == []
    tree = (tmp_path / "out_bibertool.bltxml").read_text()
    families = re.findall(r'type="family"[^>]*>(?:\s*<[^>]*>)?([^<]*)', tree)
    assert families == ["Quill", "Marlow", "Ash", "Lee", "Dijk", "Pilots,", "Ree"]
    assert "2001-05-03" in tree and r"Quay \&amp; Sons" in tree and r"50\%" in tree


def test_only_an_item_that_needs_it_gets_the_field_csl():
    items = [{"id": "a", "type": "book", "title": "A"}, {"id": "b", "type": "interview", "medium": "Tape"}]
    output, diagnostics = biblatex(json.dumps(items), "a.json")
    assert re.findall("csl = .*", output) == ["csl = {interview, medium=howpublished},"]
    assert diagnostics == []
    edited = library_of(output.replace("csl =", "pages = {4}, subtitle = {S}, csl ="))
    output, diagnostics = exported(edited, "csl-json")
    assert json.loads(output)[1] == items[1] | {"page": "4"}
    assert "CSL styles do not see subtitle" in diagnostics[0].message


def test_what_would_print_differently_is_reported(tmp_path):
    entries = (f"@movie{{m{n}, editor={{Ash, A}}, editortype={{director}}, title={{T}}}}\n" for n in range(14))
    (tmp_path / "a.bib").write_text("".join(entries))
    result = run_mlbib(tmp_path, "convert", "a.bib", "--to", "bibtex", "--strict", "-o", "out.bib")
    assert "a.bib:1: warning: m0: it would print differently from the export: 'A Ash, director." in result.stderr
    assert "m10: this and 3 more entries" in result.stderr
    assert result.returncode == 2 and not (tmp_path / "out.bib").exists()


RUSSIAN = """@book{a, author = {Плотин, Олег}, title = {Старые плотины}, title_translation = {Old dams of the Urals},
  date = {2003-05-01}, file = {a.pdf}, note = {Mine}, langid = {russian}}"""


@pytest.mark.parametrize("to", ["biblatex", "bibtex", "csl-json"])
def test_omit_and_forms_apply(to):
    options = {"omit": ("file", "note", "month"), "forms": "apa", "romanise": {"russian": "ala-lc"}}
    output, _ = exported(library_of(RUSSIAN), to, **options)
    assert "a.pdf" not in output and "Mine" not in output
    again = library_of(output, "a.json" if to == "csl-json" else "a.bib")
    assert printed(again, "csl:apa") == "Plotin, O. (2003). Starye plotiny [Old dams of the Urals]."


def test_switches_stay_unless_a_language_is_chosen():
    bib = "@misc{a, note = {[Kurz] ! german [Short] ! english}}"
    assert [each.code for each in biblatex(bib)[1]] == ["not-exported"]
    assert biblatex(bib, reference_language="german") == (
        "@misc{a,\n  note = {\\foreignlanguage{german}{Kurz}},\n}\n",
        [],
    )
