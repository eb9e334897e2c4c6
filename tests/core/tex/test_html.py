import pytest
from decoder_support import decode, of_kind, scripted
from hypothesis import given
from hypothesis import strategies as st

from mlbib_core.base.text import plain
from mlbib_core.tex import verbatim
from mlbib_core.tex.writing.encode import escape

BRACKETS = [
    ("<", ">"),
    (r"$\less$", r"$\greater$"),
    (r"{\textless}", r"{\textgreater}"),
    (r"\textless{}", r"\textgreater{}"),
    ("$<$", "$>$"),
    ("&lt;", "&gt;"),
    (r"\&amp;lt;", r"\&amp;gt;"),
    (r"{\&}lt$\mathsemicolon$", r"{\&}gt$\mathsemicolon$"),
]


@pytest.mark.parametrize(("less", "greater"), BRACKETS)
def test_tags_in_every_spelling(less, greater):
    source = "On [i]Alnus [/i]in H[sub]2[/sub]O, [scp]rna[/scp] and [B]x[sup]3[/sup][/B]"
    source = source.replace("[", less).replace("]", greater)
    assert scripted(decode(source)) == "On *Alnus* in H_(2)O, SC(rna) and **x^(3)**"


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"a &amp; b \&amp; c {\&}amp$\mathsemicolon$ d &amp;amp; e", "a & b & c & d & e"),
        (r"Caf&eacute; 1&#8211;2&#x2014;3 {\&}{\#}916; &#37;&#92;input", r"Café 1–2—3 Δ %\input"),
        ("R&D; R&amp;D; a&#0;b&#7;c", "R&D; R&D; a\ufffdb c"),
        ("one<br/>two <jats:p>three</jats:p>", "one two three"),
        ('<span style="font-variant:small-caps;">ad</span> <span class="nocase">pH</span>', "SC(ad) pH"),
        ("<mml:math><mml:msub><mml:mi>WS</mml:mi> <mml:mn>2</mml:mn></mml:msub></mml:math>", "WS_(2)"),
        ("<mmultiscripts><mi>C</mi><mprescripts/><none/><mn>14</mn></mmultiscripts>", "^(14)C"),
    ],
)
def test_entities_and_other_elements(source, expected):
    assert scripted(decode(source)) == expected


@pytest.mark.parametrize(
    "source", ["The <b> element", "<script>x</script>", "a<b and c>d", "<i>open </b>", "<img src=x onerror=y/>"]
)
def test_what_is_no_pair_of_known_tags_stays_text(source):
    assert decode(source) == (source,)


def test_code_that_shows_html_stays():
    assert plain(decode(r"\verb|<i>x</i>| \texttt{\&amp;}")) == "<i>x</i> &amp;"


def test_an_address_loses_its_entities():
    assert verbatim(r"http://a.example/?b=1&amp;c=2{\&}amp;d") == "http://a.example/?b=1&c=2&d"


@given(
    st.lists(st.sampled_from(["<i>", "</i>", "<br>", "<mi/>", "&", "amp;", "lt;", "#38;", "a", "{", "}"]), max_size=9)
)
def test_text_that_looks_like_html_survives_encoding(pieces):
    assert plain(decode(escape("".join(pieces)))) == "".join(pieces)


@pytest.mark.parametrize(
    ("source", "address", "rest"),
    [
        ("At https://a.example/~b/c--d.html.", "https://a.example/~b/c--d.html", "At ."),
        ("(http://a.example/b_(c)), then", "http://a.example/b_(c)", "(), then"),
        ("http://a.example~(seen)", "http://a.example", "\u00a0(seen)"),
        (r"http://a.example/b\_c{\_}d\~{}e\%20f", "http://a.example/b_c_d~e%20f", ""),
        ("[ftp://a.example/b] : english", "ftp://a.example/b", ""),
        ("见http://a.example/b。", "http://a.example/b", "见。"),
        (r"\emph{http://a.example/it's}", "http://a.example/it's", ""),
    ],
)
def test_a_bare_address_is_a_link_with_its_own_signs(source, address, rest):
    text = decode(source)
    assert [span.value for span in of_kind("link", text)] == [address]
    assert plain(text).replace(address, "") == rest


def test_an_address_that_is_no_link_keeps_its_signs_too():
    assert plain(decode(r"www.a.example/~b--c \href{http://d.example}{http://d.example/~e}")) == (
        "www.a.example/~b--c http://d.example/~e"
    )
