"""Other people's libraries through each kind of style: no entry may be lost in silence."""

import re

import pytest
from support import ROOT, fold, formatted, shared, tex_file

from mlbib_core import Options, process, read_library, to_text

STYLES = [
    "plain",
    "babalpha",
    "author-year",
    "gb-t-7714",
    "gost",
    "csl:apa",
    "plainnat.bst",
    "pybtex:unsrt",
    "european.nbst",
]
LARGEST = 100_000  # in bytes; the larger files add minutes, and the filter's tests read tugboat.bib
HEAD = re.compile(rb"(?im)^[ \t]*@(?!string|preamble|comment)\w+[ \t]*[{(]")


@pytest.fixture(scope="module", params=["corpus", "TeX Live"])
def libraries(request):
    folder = shared("corpus") if request.param == "corpus" else tex_file("biblatex-examples.bib").parents[2]
    return {path: read_library([path]) for path in sorted(folder.rglob("*.bib")) if path.stat().st_size <= LARGEST}


def test_every_entry_is_found(libraries):
    assert len(libraries) > 10
    for path, library in libraries.items():
        duplicates = sum(flaw.code == "duplicate-key" for entry in library for flaw in entry.flaws)
        assert len(library) + duplicates >= len(HEAD.findall(path.read_bytes())), path


@pytest.mark.parametrize("style", STYLES)
def test_every_entry_prints_or_is_reported(libraries, style):
    if style.endswith(".bst"):
        tex_file(style)
    found = titles = 0
    for path, library in libraries.items():
        result = process(library, [], Options(style=style, search_path=[str(ROOT / "demo/style")]), nocite=["*"])
        printed = {item.key: to_text(item.text) for item in result.bibliographies[0].references}
        printed = {member: printed[key] for member, key in set_members(library).items()} | printed
        blank = {each.key for each in result.diagnostics if each.code in ("empty-reference", "style-output")}
        missing = set(library.keys()) - set(filter(printed.get, printed)) - blank
        assert all(is_unlisted(library.get(key)) for key in missing), path
        for key, word in title_words(library).items():
            titles += 1
            found += word in printed.get(key, "").casefold()
    # A style may leave out a title, as BibTeX's do for a part that points to its book.
    assert found > 0.95 * titles > 100


def set_members(library):
    """For each member of a set, the key of the set, under which it prints."""
    sets = {name: entry.key for entry in library if entry.type == "set" for name in keys_in(entry, "entryset")}
    return {entry.key: sets[name] for entry in library for name in (entry.key, *keys_in(entry, "ids")) if name in sets}


def keys_in(entry, field):
    return [key.strip() for key in entry.fields[field].source.split(",")] if field in entry.fields else []


def is_unlisted(entry):
    """Whether biblatex's options keep an entry out of the list."""
    return "options" in entry.fields and re.search("skipbib|dataonly", entry.fields["options"].source)


def title_words(library):
    """For each entry whose title is plain text, its longest word."""
    titles = {entry.key: entry.fields.get("title") for entry in library}
    plain = {key: title.source for key, title in titles.items() if title and re.fullmatch(r"[A-Za-z ]+", title.source)}
    return {key: max(title.casefold().split(), key=len) for key, title in plain.items()}


def test_a_bracket_in_a_bst_styles_label_loses_no_entry():
    tex_file("plainnat.bst")
    bib = "@book{a, author={Ada Weir}, title={Locks}, publisher={Quay}, year={1875 [2004]}}"
    assert fold(formatted(bib, style="plainnat.bst").output) == "Ada Weir. Locks. Quay, 1875 [2004]."
