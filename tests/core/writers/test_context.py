"""`mlbib format --to context`."""

from support import formatted
from tex_support import GERMAN_BREAKS, GERMAN_WORD, book, pdf_text, run, unbroken


def test_the_list_compiles_hyphenates_by_language_and_keeps_text_as_text(tmp_path):
    bib = (
        book("a]", f"The [{GERMAN_WORD}] : german of $x^2$ and $\\mathbf{{y}}$", url="https://example.org/(a),b%20c#d")
        + book("b", r"Le ``trésor'' 50\% \#1 a|b \textbackslash input \{x\} [y]", "Zola, Émile", language="french")
    )  # fmt: skip
    numbered, by_author = (formatted(bib, "context", style=style).output for style in ("plain", "author-year"))
    assert "{\\language[fr]Émile Zola" in numbered
    (tmp_path / "job.tex").write_text(
        f"\\setupinteraction[state=start]\\starttext\n{by_author}\\hsize=0pt\n{numbered}\\stoptext"
    )
    assert run(tmp_path, "context", "--batchmode", "--once", "job").returncode == 0
    text = pdf_text(tmp_path / "job.pdf")
    assert GERMAN_BREAKS in text
    assert r"Zola, Émile (2001). Le « trésor » 50% #1 a|b \input {x} [y]." in unbroken(text)
    assert "[2]" in text
    assert "https://example.org/(a),b%20c#d" in run(tmp_path, "pdfinfo", "-url", "job.pdf").stdout


def test_an_identifier_of_babel_alone_is_left_unmarked():
    result = formatted(book("a", "[Un] : frenchb, [Deux] : fre"), "context")
    assert r"Un, {\language[fr]Deux}" in result.output
    assert [each.code for each in result.diagnostics] == ["tex-language"]


def test_right_to_left_text_turns_on_the_bidirectional_algorithm():
    output = formatted(book("a", "كتاب", "علي", language="arabic"), "context").output
    assert output.startswith("\\setupdirections[bidi=on")
    assert r"{\language[ar]{\righttoleft علي" in output
