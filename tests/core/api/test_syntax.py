"""The reader of pandoc's citation syntax, against pandoc itself."""

import json
import random
import subprocess

import pytest
from support import PANDOC, library_of

from mlbib_core import Bibliographer, MlbibError, Options, to_text, to_tree
from mlbib_core.api.syntax import citations_in

MODES = {"NormalCitation": "normal", "AuthorInText": "author-in-text", "SuppressAuthor": "suppress-author"}
AFFIXES = ("citationPrefix", "citationSuffix")
KEYS = ["@a", "-@b", "@Quill_2001", "@doi:10.1/x-y", "@{odd.key!}", "@ж1", "@a.b", "@http://x.org/y"]
PREFIXES = ["", "", "see ", "as in *this*: ", "[sic] ", "write to me@x.org, ", r"a \] b "]
SUFFIXES = ["", "", ", p. 4", ", pp. 3--5 and **more**", " passim", ", ch. [2]", ", {iv, A}", "."]


def words(inlines):
    spaces = {"Space": " ", "SoftBreak": " "}
    return "".join(
        spaces.get(each["t"]) or (each["c"] if each["t"] == "Str" else words(each["c"])) for each in inlines
    ).replace("\u00a0", " ")


def samples():
    chance = random.Random(7)

    def cite():
        return chance.choice(PREFIXES) + chance.choice(KEYS) + chance.choice(SUFFIXES)

    for _ in range(150):
        yield f"Text [{'; '.join(cite() for _ in range(chance.randint(1, 3)))}], more."
        after = chance.choice(["", ".", " [p. 4]", f" [p. 4; {cite()}]", " [@z]", ", and"])
        yield f"As {chance.choice(KEYS)}{after} says."
    yield from ["me@x.org", r"\@a", "[no key]", "[x; y]", "@a [x](y)", "(@a)", "[@a]\n[@b]", "[@a,\np. 4]", "a @ b"]


def test_it_reads_what_pandoc_reads():
    texts = list(samples())
    source = "\n\n".join(f"X {text}" for text in texts)
    blocks = json.loads(subprocess.check_output([PANDOC, "-t", "json"], input=source, encoding="utf-8"))["blocks"]
    for text, block in zip(texts, blocks, strict=True):
        theirs = [
            [
                (each["citationId"], MODES[each["citationMode"]["t"]], *(words(each[name]).strip() for name in AFFIXES))
                for each in inline["c"][0]
            ]
            for inline in block["c"]
            if inline["t"] == "Cite"
        ]
        ours = [
            [(item.key, item.mode, to_text(item.prefix), to_text(item.suffix)) for item in found.citation.items]
            for found in citations_in(text)
        ]
        assert ours == theirs, text


@pytest.fixture
def german():
    return Bibliographer(library_of("@book{a, title={Wehre}}"), Options(lang="de"))


def test_a_locator_is_in_the_documents_language(german):
    first, second = german.read_citation("[*vgl.* @a, Kap. 4, oben; -@b, S. 3--5]").items
    assert (first.label, first.locator, to_text(first.suffix)) == ("chapter", "4", ", oben")
    assert to_tree(first.prefix)[0].font == "italic"
    assert (second.mode, second.label, second.locator) == ("suppress-author", "page", "3–5")


def test_a_match_has_its_place_and_its_form(german):
    text = "In [@a]{.year}, @a [S. 2] wrote."
    found = [(text[start:end], citation.form.shows) for start, end, citation in german.find_citations(text)]
    assert found == [("[@a]{.year}", "year"), ("@a [S. 2]", "parenthetical")]


def test_a_key_in_anothers_suffix_is_cited_too(german):
    items = german.read_citation("[@a, quoting @b]").items
    assert [(to_text(item.prefix), item.key) for item in items] == [("", "a"), ("quoting", "b")]


@pytest.mark.parametrize("text", ["", "[a]", "[@a] and more", "[@a"])
def test_what_is_no_citation_is_an_error(german, text):
    with pytest.raises(MlbibError, match="is not one citation"):
        german.read_citation(text)
