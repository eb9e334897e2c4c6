import json
import os
import re
import subprocess
import sys
import zipfile

import panflute
import pytest
from mlbib.pandoc import apply
from support import PANDOC, fold, run_pandoc, shared, system_pandoc, tex_file

from mlbib_core import MlbibError, read_library

BIB = """
@book{weir, author={Ada Weir}, title={Locks}, publisher={Quay}, year=2001, language=english, keywords={water, old}}
@book{wehr, author={Uwe Zander}, title={Wehre}, publisher={Kai}, year=2002, month=may, language=german}
@article{dam, author={Jo Barrage}, title={Digues}, journal={Eaux}, year=2003, language=french, keywords={Water}}
"""

NOTE_STYLE = """<style xmlns="http://purl.org/net/xbiblio/csl" class="note" version="1.0">
<info><title>Notes</title><id>notes</id><updated>2026-01-01T00:00:00+00:00</updated></info>
<citation><layout suffix="."><text variable="title"/></layout></citation></style>"""


@pytest.fixture
def run(tmp_path):
    def run(body="", *arguments, bib=BIB, to="plain", pandoc=PANDOC, **meta):
        meta = {name.replace("_", "-"): value for name, value in meta.items()}
        result = run_pandoc(tmp_path, body, *arguments, bib=bib, meta=meta, to=to, pandoc=pandoc)
        assert (result.returncode, result.stderr) == (0, "")
        return fold(result.stdout)

    return run


@pytest.mark.parametrize(
    ("typed", "lang", "expected"),
    [
        ("[@weir]", "en", "[1]"),
        ("@weir", "en", "Weir [1]"),
        ("@weir [p. 4]", "en", "Weir [1, p. 4]"),
        ("[-@weir]", "en", "[1]"),
        ("[see @weir, pp. 4-6 and passim; also @wehr]", "en", "[see 1, pp. 4–6 and passim; also 2]"),
        ("[@weir, chap. iv]", "en", "[1, chap. iv]"),
        ("[@weir, p. 4]", "de", "[1, S. 4]"),
        ("[@weir, Seiten 4, 7]", "de", "[1, S. 4, 7]"),
        ("[@weir{p. A, B}]", "de", "[1, S. A, B]"),
        ("[@weir, I think]", "de", "[1, I think]"),
        ("[@weir, 4]", "en", "[1, p. 4]"),
        ("[@weir; see also @wehr]", "en", "[1; see also 2]"),
        ("[@WEIR]", "en", "[1]"),
    ],
)
def test_citation_modes_and_locators(run, typed, lang, expected):
    assert run(f"A {typed} B", lang=lang).startswith(f"A {expected} B")


def test_markup_in_affixes_survives(run):
    assert "[<em>see</em> 1, <code>x</code>]" in run("[*see* @weir, `x`]", to="html")


def test_citations_are_found_anywhere(run):
    body = "# H [@weir]\n\nNote^[[@weir]]\n\n![c [@weir]](x.png)\n\na|b\n-|-\n[@weir]|x\n\nT\n: > - [@weir]"
    output = run(body, "-s", to="html", title="On [@wehr]", abstract="[@dam]", pagetitle="t")
    assert "@" not in re.sub(r"<style>.*</style>", "", output)
    assert output.count('class="csl-entry"') == 3


@pytest.mark.parametrize("to", ["plain", "org"])
def test_a_citation_may_stand_in_anothers_suffix(run, to):
    output = run("[@weir, quoting @dam]", to=to, mlbib_style="unsrt")
    assert re.match(r"\[1, quoting \w.* \[2\]\]", output)
    assert "@" not in output


def test_it_writes_citeprocs_structure_with_languages(run):
    output = run("[@wehr]", to="html", link_citations=True, reference_section_title="Works *cited*")
    assert '<a href="#ref-wehr"' in output
    assert re.search(
        r'<h1 [^>]*id="bibliography"[^>]*>Works <em>cited</em></h1> <div id="refs" class="references csl-bib-body"',
        output,
    )
    assert re.search(r'<div id="ref-wehr" class="csl-entry"[^>]* lang="de" dir="ltr"', output)
    assert '<div class="csl-left-margin">' in output
    assert "Mai 2002" in output


@pytest.mark.parametrize("to", ["markdown", "org"])
def test_formats_with_a_citation_syntax_get_the_rendered_citation(run, to):
    output = run("See @weir.", to=to)
    assert output.startswith("See Weir ")
    assert "@" not in output


def test_one_authors_works_group_across_languages(run):
    bib = BIB + "@book{mehr, author={Ada Weir}, title={Mühlen}, year=2001, language=german}"
    assert run("[@weir; @mehr]", bib=bib, mlbib_style="author-year").startswith("(Weir 2001a, b)")


def test_citations_link_only_on_request(run):
    assert "href" not in run("[@weir]", to="html")


def test_the_refs_div_places_the_list(run):
    assert run("[@weir]\n\n::: {#refs}\nWorks:\n:::\n\nEnd") == "[1] Works: [1] Ada Weir. Locks. Quay, 2001. End"


def test_nocite_and_suppression(run):
    assert "Wehre" in run("[@weir]", nocite="@wehr")
    assert "Digues" in run("x", "-M", "nocite=@*")
    assert run("[@weir]", suppress_bibliography=True) == "[1]"
    assert run("Nothing is cited.", reference_section_title="Works") == "Nothing is cited."


def test_the_documents_own_references_win(run):
    item = {"id": "weir", "type": "book", "title": "On *Salix*", "author": [{"family": "Reed", "given": "Bo"}]}
    output = run("[@weir; @dam]", to="html", references=[item])
    assert "Bo Reed. <em>On </em>Salix" in output
    assert "Locks" not in output


def test_references_in_the_metadata_have_formulas_but_no_markup_in_addresses(run):
    item = {"id": "x", "type": "book", "title": "On $x^2$", "URL": "https://example.org/a*b*"}
    assert run(references=[item], bib=None) == "[1] On x². https://example.org/ab."


def test_sources_on_the_resource_path(run, tmp_path):
    (tmp_path / "shelf").mkdir()
    (tmp_path / "shelf" / "my_books.bib").write_text(BIB)
    assert "Locks" in run("[@weir]", bib=None, bibliography="my_books.bib", resource_path=["shelf"])


def test_a_note_style_makes_footnotes_after_punctuation(run, tmp_path):
    (tmp_path / "notes.csl").write_text(NOTE_STYLE)
    output = run("One [@weir]. Two^[See [@wehr]]", "--csl", "notes.csl")
    assert output == "One.[1] Two[2] [1] Locks. [2] See (Wehre)"
    assert run("One [@weir].", csl="notes.csl", notes_after_punctuation=False).startswith("One[1].")


def test_a_citation_that_opens_a_footnote_is_its_sentence(run, tmp_path):
    (tmp_path / "notes.csl").write_text(NOTE_STYLE)
    assert run("A^[[@weir]. More.] B^[[@wehr]]", csl="notes.csl") == "A[1] B[2] [1] Locks. More. [2] Wehre."


def test_users_text_stays_text(run):
    bib = r"@misc{a, title={<script>x</script> \& *y* \href{file:///etc}{z}}, url={javascript:alert(1)}}"
    output = run(bib=bib, to="html")
    assert "&lt;script&gt;x&lt;/script&gt; &amp; *y* z" in output
    assert "href" not in output


def test_unknown_commands_reach_tex_only_on_request(tmp_path):
    bib = r"@misc{a, title={\odd{x} $\input{y}$}}"
    assert not re.search(r"\\odd|\\input", run_pandoc(tmp_path, bib=bib, to="latex").stdout)
    assert r"\odd{x}" in run_pandoc(tmp_path, bib=bib, to="latex", meta={"mlbib-raw-tex": True}).stdout


class TestSeveralLists:
    def test_by_language_with_numbers_that_run_on(self, run):
        output = run(
            "[@weir; @wehr; @dam]\n\nG\n\n::: {.mlbib languages=de}\n:::\n\nO\n\n::: {.mlbib languages='fre,en'}\n:::"
        )
        assert re.fullmatch(r"\[3, 1, 2\] G \[1\] Uwe.* O \[2\] Jo.* \[3\] Ada[^\[]*", output)

    def test_by_keyword_and_type_with_the_rest_at_the_end(self, run):
        output = run("[@weir; @wehr; @dam]\n\n::: {.mlbib keyword=water type=book}\n:::\n\nRest")
        assert re.fullmatch(r"\[1, 3, 2\] \[1\] Ada.* Rest \[2\] Jo.* \[3\] Uwe[^\[]*", output)

    def test_a_type_takes_its_aliases(self, run):
        output = run("[@a]\n\n::: {.mlbib type=thesis}\n:::\n\nRest", bib="@phdthesis{a, title={Silt}}")
        assert output == "[1] [1] Silt. PhD thesis. Rest"

    def test_by_section_with_links_to_its_own_list(self, run):
        listing = "::: {.mlbib scope=section}\n:::"
        body = f"# One\n\n[@weir]\n\n## Works\n\n{listing}\n\n# Two\n\n[@wehr]\n\n## Sub\n\n[@weir]\n\n{listing}"
        output = run(body, to="html", link_citations=True)
        found = re.findall(r'(href|id)="#?ref-([\w-]+)"', output)
        assert [" ".join(pair) for pair in found] == [
            "href weir", "id weir", "href wehr", "href weir--2", "id weir--2", "id wehr",
        ]  # fmt: skip
        assert "scope" not in output

    def test_a_sections_language_is_its_lists_and_citations(self, run):
        body = "# A {lang=fr}\n\n[@wehr, chapter 2]\n\n::: {.mlbib scope=section}\n:::\n\n# B\n\n[@wehr, chapter 2]"
        output = run(body, lang="de", mlbib_reference_language="document")
        assert re.fullmatch(r"A \[1, chap\. 2\] .*mai 2002\. B \[1, Kap\. 2\] .*Mai 2002\.", output)

    def test_a_list_has_its_own_options(self, run):
        body = "[@weir; @wehr]\n\n::: {.mlbib languages=de style=alpha reference-language=french}\n:::"
        assert re.fullmatch(r"\[1\] \[Zan02\] \[Zan02\] Uwe.*mai 2002\. \[1\] Ada.*", run(body))

    def test_letters_tell_works_apart_across_lists(self, run):
        bib = BIB + "@misc{more, author={Ada Weir}, title={Mills}, year=2001}"
        output = run("[@weir] [@more]\n\n::: {.mlbib type=misc}\n:::", bib=bib, mlbib_style="author-year")
        assert output.startswith("(Weir 2001a) (Weir 2001b)")


@pytest.mark.parametrize(
    ("meta", "body", "message"),
    [
        ({"bibliography": "ref.bib"}, "x", "cannot find the source 'ref.bib'; did you mean 'refs.bib'?"),
        ({"mlbib-stile": "plain"}, "x", "there is no option 'mlbib-stile'; did you mean 'mlbib-style'?"),
        ({"mlbib-style": "alfa"}, "x", "did you mean 'alpha'?"),
        ({"mlbib-translations": "titel"}, "x", "did you mean 'title'?"),
        ({"mlbib-reference-language": "documnet"}, "x", "did you mean 'document'?"),
        ({"mlbib-fonts": {"name": "smalcaps"}}, "x", "did you mean 'smallcaps'?"),
        ({"mlbib-min-crossrefs": "many"}, "x", "takes a whole number"),
        ({"csl": "gone.csl"}, "x", "gone.csl"),
        ({}, "::: {.mlbib language=german}\n:::", "did you mean 'languages'?"),
        ({}, "::: {.mlbib scope=sektion}\n:::", "did you mean 'section'?"),
    ],
)
def test_a_wrong_setting_is_one_line(tmp_path, meta, body, message):
    result = run_pandoc(tmp_path, body, bib=BIB, meta=meta)
    ours = [line for line in result.stderr.splitlines() if "filter" not in line.lower()]
    assert result.returncode != 0
    assert len(ours) == 1
    assert message in ours[0]


def test_only_cited_entries_warn_and_strict_fails(tmp_path):
    bib = BIB + "@book{odd, title={A}, title={B}}"
    assert run_pandoc(tmp_path, "[@weir]", bib=bib).stderr == ""
    result = run_pandoc(tmp_path, "[@odd; @wier]", bib=bib, to="html")
    assert result.returncode == 0
    assert "<strong>wier?</strong>" in result.stdout
    assert "wier: no entry has this key; did you mean 'weir'? [unknown-citation]" in result.stderr
    assert "refs.bib:5: warning: odd: this title is ignored" in result.stderr
    assert run_pandoc(tmp_path, "[@odd]", bib=bib, meta={"mlbib-strict": True}).returncode != 0


def test_docx_carries_the_language(run, tmp_path):
    run("[@wehr]", "-o", "out.docx", to="docx")
    assert re.search(
        r'<w:lang w:val="de"[^>]*>.*Wehre',
        zipfile.ZipFile(tmp_path / "out.docx").read("word/document.xml").decode(),
        re.S,
    )


def test_a_pipe_of_json(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB)
    source = subprocess.run(
        [PANDOC, "-t", "json", "-M", "bibliography=refs.bib"], input=b"[@weir]", capture_output=True
    )
    result = subprocess.run(["mlbib", "html"], input=source.stdout, cwd=tmp_path, capture_output=True)
    assert json.loads(result.stdout)["blocks"][-1]["c"][0][0] == "refs"


def test_apply_works_on_a_panflute_document(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB)
    doc = panflute.convert_text("See [@wehr].", standalone=True, pandoc_path=PANDOC)
    doc.metadata["bibliography"] = str(tmp_path / "refs.bib")
    assert apply(doc) is doc
    assert fold(panflute.stringify(doc.content[0])) == "See [1]."
    assert doc.content[1].content[0].attributes["lang"] == "de"
    doc.metadata["bibliography"] = "gone.bib"
    with pytest.raises(MlbibError, match=r"gone\.bib"):
        apply(doc)


@pytest.mark.parametrize("name", ["xampl.bib", "biblatex-examples.bib", "tugboat.bib"])
@pytest.mark.parametrize("which", ["current", "system"])
def test_every_entry_of_a_real_library_comes_out(tmp_path, name, which):
    path = tex_file(name)
    pandoc = PANDOC if which == "current" else system_pandoc()
    result = run_pandoc(tmp_path, meta={"bibliography": str(path)}, to="html", pandoc=pandoc)
    heads = re.findall(r"(?im)^@(?!string|preamble|comment)\w+\{([^,\s]+),", path.read_text())
    in_sets = re.findall(r"\w+", " ".join(re.findall(r"entryset\s*= \{(.*?)\}", path.read_text())))
    assert sorted(heads) == sorted(read_library([path]).keys())
    assert sorted(re.findall(r'<div id="ref-([^"]+)"', result.stdout) + in_sets) == sorted(heads)


@pytest.mark.parametrize("name", ["core", "languages", "input", "csl", "nbst"])
def test_acceptance_cases(name, monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(PANDOC), prepend=os.pathsep)
    result = subprocess.run(
        [sys.executable, shared("check_cases.py"), shared(f"cases/{name}.toml")], capture_output=True, text=True
    )
    assert result.returncode == 0, result.stdout


def test_references_in_metadata_keep_their_markup(tmp_path):
    title = r"The [Schleuse]{lang=de} at $\frac{1}{2}$ *speed* in \mbox{Low Water}"
    meta = {"references": [{"id": "a", "type": "article-journal", "title": title}], "mlbib-title-case": "keep"}
    result = run_pandoc(tmp_path, meta=meta, to="markdown_strict+bracketed_spans+tex_math_dollars")
    assert r'The [Schleuse]{lang="de" dir="ltr"} at $\frac{1}{2}$ *speed* in Low Water' in fold(result.stdout)
    assert result.stderr == ""
