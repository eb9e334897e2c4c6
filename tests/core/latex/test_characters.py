"""Each character is written so that the document's encodings print it."""

import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st
from tex_support import typeset

from mlbib_core.languages import Languages
from mlbib_core.latex.characters import Repertoire
from mlbib_core.latex.methods import MethodChooser
from mlbib_core.latex.portable import is_plain, marked_pieces, portable_pieces

BLOCKS = ((0x20, 0x24F), (0x2B0, 0x4FF), (0x1E00, 0x1FFF), (0x2000, 0x22FF), (0x27E8, 0x27E9), (0xFB00, 0xFB06))
CHARACTERS = [chr(code) for first, last in BLOCKS for code in range(first, last + 1) if unicodedata.name(chr(code), "")]


def spelt(text, script="", **settings):
    lacking = []
    return Repertoire(engine="pdftex", **settings).spell(text, script, lacking.append), lacking


def test_every_character_compiles_in_every_encoding(tmp_path):
    lines = []
    for inputenc, codec, current, script in (
        ("utf8", "utf-8", "OT1", ""), ("utf8", "utf-8", "T1", ""), ("utf8", "utf-8", "T2A", "Cyrl"),
        ("utf8", "utf-8", "LGR", "Grek"), ("ascii", "ascii", "T1", ""), ("latin1", "latin-1", "OT1", ""),
        ("cp1250", "cp1250", "T1", ""), ("cp1251", "cp1251", "T2A", "Cyrl"),
    ):  # fmt: skip
        encodings = ("T2A", "LGR", "OT1" if current == "OT1" else "T1")
        lines.append(f"\\inputencoding{{{inputenc}}}\\fontencoding{{{current}}}\\selectfont".encode())
        for start in range(0, len(CHARACTERS), 20):
            text = unicodedata.normalize("NFC", " ".join(CHARACTERS[start : start + 20]))
            lines.append(spelt(text, script, codec=codec, font_encodings=encodings)[0].encode(codec))
    preamble = rb"\documentclass{article}\usepackage[T2A,LGR,T1]{fontenc}\usepackage[utf8]{inputenc}\begin{document}"
    (tmp_path / "job.tex").write_bytes(b"\n\n".join([preamble, *lines, rb"\end{document}"]))
    text = typeset(tmp_path)
    for letters in ("ж з и й к", "ξ ο π ρ ς σ", "þ"):
        assert text.count(letters) == 8


@pytest.mark.parametrize(
    ("text", "expected", "lacking"),
    [
        ("a--b ,, ''", "a-{}-b ,{}, '{}'", []),
        ("β-decay ≤ x⁴ ﬁn", r"\ensuremath{\beta}-decay \ensuremath{\leq} x\textsuperscript{4} fin", []),
        ("Ḥasan î ǐ", r"\d{H}asan î \v{\i}", []),
        ("1\u00a02\u202f3\u200d", r"1~2\,3", []),
        ("το βιβλίο", "to vivlio", list("τοβιβλίο")),
        ("I\u0361a t\ufe20s\ufe21 lʹ ʿa", r"\t{Ia} \t{ts} l\ensuremath{'} \textquoteleft{}a", []),
        ("乡。", "Xiang.", ["乡"]),
    ],
)
def test_spellings(text, expected, lacking):
    assert spelt(text) == (expected, lacking)


def test_latin_letters_leave_the_greek_font():
    assert spelt("το Open Source; 12 και", "Grek", font_encodings=("LGR", "T1"))[0] == (
        r"το {\fontencoding{T1}\selectfont Open Source;} 12 και"
    )


def test_a_tie_is_no_accent():
    assert spelt("a\u00a0o", active_tilde=True)[0] == r"a\nobreakspace{}o"


@given(st.text(), st.sampled_from(["ascii", "latin-1", "utf-8"]), st.sampled_from(["", "Cyrl", "Grek"]))
def test_any_text_is_encodable_and_balanced_with_no_markup_of_its_own(text, codec, script):
    source = spelt(text + "\\input^^5c", script, codec=codec, font_encodings=("T2A", "LGR", "T1"))[0]
    assert source.encode(codec).decode(codec) == source
    bare = re.sub(r"\\[^A-Za-z]", "", source)
    assert not re.search(r"\\input|[%#$&_^\n]", bare)
    assert bare.count("{") == bare.count("}")


def test_for_an_unknown_engine_only_what_pdflatex_refuses_becomes_a_command():
    assert [piece for piece in portable_pieces("é ḥ β", "Latn") if piece[1]] == [
        (False, "é "), (True, r"\d{h}"), (False, " "), (True, r"\ensuremath{\beta}"),
    ]  # fmt: skip


@given(st.text(st.sampled_from([*CHARACTERS[:400], *" :;«»–’"]), max_size=6))
def test_the_quick_test_passes_only_text_that_needs_nothing(text):
    languages = Languages()
    methods = MethodChooser(languages, [], languages.get("en"))
    if is_plain(text, None, methods, {}):
        assert "".join(piece for _, piece in marked_pieces(text, None, methods, {})) == text
    assert is_plain("Große Łódź – l’été", None, methods, {})
