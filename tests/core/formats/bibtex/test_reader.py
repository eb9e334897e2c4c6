import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import library_of

from mlbib_core import MlbibError, read_library


def sources(entry):
    return {name: value.source for name, value in entry.fields.items()}


def fields(bib, key="a"):
    return sources(library_of(bib).get(key))


def flaws(library):
    return [str(flaw) for entry in library for flaw in entry.flaws] + [str(stray) for stray in library.outside_entries]


def test_all_of_bibtex_syntax():
    library = library_of(r"""
        Text between entries, with an address: someone@example.org (not an entry).
        @STRING(press = "Weir " # {Press})
        @preamble{ "\def\a{b}" # "c" }
        @comment{ @book{hidden, title={No}} }
        % @book{off, title={No}}
        @Book ( a , TITLE = "A {"}quoted{"} (b)
                 title" , Publisher = PRESS # ", " # 1, month = jan, % why not
          year = 2001, )
        @misc{b}@misc{c,}
    """)
    assert library.keys() == ["a", "b", "c"]
    assert sources(library.get("a")) == {
        "title": 'A {"}quoted{"} (b) title',
        "publisher": "Weir Press, 1",
        "month": "January",
        "year": "2001",
    }
    assert library.preambles == [r"\def\a{b}c"]
    assert library.commented_out["off"].line == 6
    assert flaws(library) == []


def test_a_redefined_string_holds_from_there_on():
    bib = '@misc{a, note=s} @string{s="1"} @misc{b, note=s} @string{s=s # "2"} @misc{c, note=s}'
    assert [fields(bib, key)["note"] for key in "abc"] == ["1", "1", "12"]


def test_strings_reach_later_files(tmp_path):
    (tmp_path / "strings.bib").write_text('@string{s = "Shared"}')
    (tmp_path / "refs.bib").write_text("@misc{a, note = s}")
    assert sources(read_library([tmp_path / "strings.bib", tmp_path / "refs.bib"]).get("a")) == {"note": "Shared"}


def test_a_style_supplies_its_own_macros():
    entry = library_of('@string{d = "1~" # jan} @misc{a, month = d}').get("a")
    assert entry.fields_with({"jan": "Jan."}) == {"month": "1~Jan."}
    assert sources(entry) == {"month": "1~January"}


@pytest.mark.parametrize("key", ["a:b/c.d", "tidö—06", "a(1)", "Two Words", "https://x.org/?a=b", r"M{\"u}ller", "a'b"])
def test_odd_keys(key):
    assert fields(f"@misc{{{key}, title={{T}}}}", key) == {"title": "T"}


def test_keys_are_found_by_alias_and_in_any_case():
    library = library_of("@misc{Main, ids={old, older}} @misc{main}")
    assert [library.get(key).key for key in ("older", "MAIN", "main")] == ["Main", "Main", "main"]


def test_a_value_may_hold_what_looks_like_an_entry():
    library = library_of("@misc{a, note={Write\n@book{k, title={T}}\nand @x{y}}, year=2001}\n@misc{b, year=2002}")
    assert library.keys() == ["a", "b"]
    assert sources(library.get("a"))["year"] == "2001"
    assert flaws(library) == []


@pytest.mark.parametrize(
    ("body", "title", "cause"),
    [
        ("title={Open {brace},\n year=2001\n}", "Open brace", "never closed"),
        ("title={Open {brace, year=2001}", "Open brace", "never closed"),
        ('title="Open quote,\n year=2001}', "Open quote", "never closed"),
        ("title={One} too many}, year=2001}", "One too many", "stray"),
        ("title={Early}},\n year=2001}", "Early", "too many"),
        ("title={No comma}\n year=2001}", "No comma", "comma is missing"),
        ("title={Semicolon}; year=2001}", "Semicolon", "';' stands for the comma after title"),
        ("title={Last}, year=2001;}", "Last", "';' stands for the comma after year"),
        ('title="Period".\n year=2001}', "Period", "'.' stands for the comma"),
        ("title=“Curled, twice”, year=2001}", "Curled, twice", "lacks braces"),
        ("title=Bare words here,\n year=2001}", "Bare words here", "lacks braces"),
        ('title="The "inner" marks", year=2001}', 'The "inner" marks', "stray"),
        ("title={No end}, year=2001\n", "No end", "closing"),
        ("title={Junk}, what is this, year=2001}", "Junk", "not a field"),
        ("title={First}, title={Second}, year=2001}", "First", "refs.bib:2 comes first"),
        ("title=unknown, year=2001}", "unknown", "no @string"),
    ],
)
def test_a_broken_entry_is_salvaged_and_reported(body, title, cause):
    library = library_of(f"@misc{{before, year=1}}\n@misc{{a, {body}\n@misc{{after, year=2}}")
    assert library.keys() == ["before", "a", "after"]
    assert sources(library.get("a")) == {"title": title, "year": "2001"}
    (flaw,) = flaws(library)
    assert flaw.startswith("refs.bib:2: warning: a: ")
    assert cause in flaw


@pytest.mark.parametrize("value", [r"{A \{ b}", r"{A \} b}", r'"M\"uller"'])
def test_what_other_programs_write_is_no_fault(value):
    library = library_of(f"@misc{{a, title={value}, year=2001}}\n@misc{{b}}")
    assert sources(library.get("a")) == {"title": value[1:-1], "year": "2001"}
    assert flaws(library) == []


@pytest.mark.parametrize("head", ["@misc{, ", "@misc{"])
def test_an_entry_with_no_key_gets_one(head):
    library = library_of(f"\n{head}title={{T}}, year=2001}}")
    assert sources(library.get("refs-bib-2")) == {"title": "T", "year": "2001"}
    assert "no-key" in flaws(library)[0]


@pytest.mark.parametrize("gap", [" ", "; "])
def test_a_key_without_its_comma_is_kept(gap):
    library = library_of(f"@misc{{a{gap}author={{Weir, Ada}}, year=2001}}")
    assert sources(library.get("a")) == {"author": "Weir, Ada", "year": "2001"}
    assert flaws(library) == ["refs.bib:1: warning: a: a comma is missing after the key [syntax]"]


@pytest.mark.parametrize("lost", ["book{b,\n title={T}\n}", "@book b,\n title={T}\n}"])
@pytest.mark.parametrize("first", ["@misc{a,\n year=1\n}", "@misc{a, year=1}\n"])
def test_an_entry_with_a_broken_head_is_reported(first, lost):
    (flaw,) = flaws(library_of(f"{first}\n{lost}\n@misc{{c}}".replace("\n\n", "\n\n\n")))
    assert flaw.startswith("refs.bib:4: ")


ENTRY = "@book{a,\n  title = {Größe – „Maß“},\n  year = 2001\n}\n"


@pytest.mark.parametrize(
    "data",
    [
        ENTRY.encode("utf-8-sig"),
        ENTRY.encode("utf-16"),
        ENTRY.encode("utf-16-be"),
        ENTRY.encode("utf-16-le"),
        ENTRY.encode("utf-32"),
        ENTRY.replace("\n", "\r\n").encode(),
        ENTRY.replace("\n", "\r").encode(),
        unicodedata.normalize("NFD", ENTRY).encode(),
        ("% Encoding: Cp1250\n" + ENTRY).encode("cp1250"),
        ("% !TeX encoding = macroman\n" + ENTRY).encode("mac-roman"),
        ENTRY.encode() + b"\x1a",
    ],
)
def test_any_way_of_saving_reads_alike(data):
    library = library_of(data)
    assert sources(library.get("a")) == {"title": "Größe – „Maß“", "year": "2001"}
    assert list(library.report) == []


@pytest.mark.parametrize("data", [ENTRY.encode("cp1252"), ENTRY.encode().replace("ö".encode(), b"\xf6")])
def test_other_bytes_are_windows_1252(data):
    library = library_of(data)
    assert sources(library.get("a"))["title"] == "Größe – „Maß“"
    (warning,) = library.report
    assert warning.location.line == 2
    assert "encoding option" in warning.message


def test_the_encoding_option(tmp_path):
    (tmp_path / "r.bib").write_bytes("@misc{a, title={Маяк}}".encode("koi8-r"))
    assert sources(read_library([tmp_path / "r.bib"], encoding="koi8-r").get("a")) == {"title": "Маяк"}


def test_a_missing_file_suggests_its_neighbour(tmp_path):
    (tmp_path / "library.bib").touch()
    with pytest.raises(MlbibError, match=r"did you mean 'library\.bib'"):
        read_library([tmp_path / "libary.bib"])


DEBRIS = st.lists(
    st.sampled_from([*'{}"(),=#%\\\n a', "title=", "@", "@string{", "@preamble{", "@misc{", "@misc("]), max_size=25
)


@given(DEBRIS.map("".join), DEBRIS.map("".join))
def test_no_entry_is_lost_after_a_broken_one(first, second):
    library = library_of(f"@misc{{x,{first}\n@book{{one, title={{T}}}}\n@misc{{y,{second}\n@book{{two, title={{U}}}}\n")
    flaws(library)
    assert sources(library.get("two")) == {"title": "U"}
    # Only a value that closes properly further on may hold an entry.
    assert library.get("one") or any("@book{one" in value for entry in library for value in sources(entry).values())


def test_a_closing_brace_alone_on_its_line_ends_the_entry():
    library = library_of("@misc{a,\n title={T},\n}\n note={Parked},\n year=2001\n@misc{b, title={U}}")
    assert [sources(entry) for entry in library] == [{"title": "T"}, {"title": "U"}]
    assert [(flaw.severity, flaw.location.line) for flaw in library.get("a").flaws] == [("info", 3)]


@pytest.mark.parametrize("key", ["a=b", 'a"', "a{b", "a#b%c", "a)b", "a@b", "a\\b"])
def test_every_key_that_bibtex_takes(key):
    library = library_of(f"@misc{{{key},\n title={{T}}}}\n@misc{{next, title={{U}}}}")
    assert [(entry.key, sources(entry)) for entry in library] == [(key, {"title": "T"}), ("next", {"title": "U"})]
    assert not flaws(library)


def test_entries_that_only_bibtex_would_read_are_noted():
    library = library_of("% @misc{a, title={T}}\n@comment{\n@misc{b, title={U}}\n}\n%@string{c, }\n@misc{d, title={V}}")
    assert {key: place.line for key, place in library.commented_out.items()} == {"a": 1, "b": 3}


@pytest.mark.parametrize(
    ("text", "severities"),
    [
        ("Harte, P. (2001). Locks.", ["warning"]),
        ("@comment{x}\nHarte, P. (2001). Locks.", ["warning"]),
        ("% @misc{a, title={T}}", ["warning"]),
        ("% empty so far\n@Comment{jabref-meta: databaseType:bibtex;}", ["info"]),
        ('@string{a = "b"}', []),
    ],
)
def test_a_source_with_text_but_no_entry(text, severities):
    assert [found.severity for found in library_of(text).report] == severities


PIECES = [
    "title",
    "Note",
    " = ",
    "=",
    "{A}",
    "{ b\n c }",
    '"d {"} e"',
    "12",
    "jan",
    "mine",
    "odd",
    " # ",
    ",",
    ", ",
    "\n",
    "}",
    "% x\n",
]


@settings(max_examples=300, deadline=None, derandomize=True)
@given(
    st.lists(
        st.tuples(*[st.sampled_from(PIECES[part]) for part in (slice(2), slice(2, 4), slice(4, 11), slice(8, None))])
    )
)
def test_the_quick_way_through_an_entry_reads_what_the_careful_one_does(pieces):
    body = "".join(map("".join, pieces))
    quick = library_of(f'@string{{mine = "M"}} @misc{{a, {body}}}').get("a")
    careful = library_of(f'@string{{mine = "M"}} @misc{{a,, {body}}}').get("a")
    assert (sources(quick), quick.flaws) == (sources(careful), careful.flaws)
