import json

import pytest
from export_support import exported
from hypothesis import given
from hypothesis import strategies as st
from support import library_of

from mlbib_core.base.text import plain
from mlbib_core.formats.csl.encode import to_markup
from mlbib_core.formats.csl.markup import parse_markup


@pytest.mark.parametrize(
    ("html", "markup"),
    [
        ("Rivers &amp;amp; Lakes&#x2019; R&D; &nosuch;", "Rivers & Lakes’ R&D; &nosuch;"),
        ("&lt;i&gt;Salix&lt;/i&gt; at p &lt; 1", "<i>Salix</i> at p < 1"),
        ("<scp>DNA</scp> <I>in</I> <jats:italic toggle='yes'>vivo</jats:italic>", "<sc>DNA</sc> <i>in</i> <i>vivo</i>"),
        ("CO\n      <sub>2</sub>\n      -rich H<inf>2</inf>O", "CO<sub>2</sub>-rich H<sub>2</sub>O"),
        (
            "<math><mmultiscripts><mi>C</mi><mprescripts/><none/><mn>14</mn></mmultiscripts>"
            "<mfrac><mn>1</mn><msqrt><mn>2</mn></msqrt></mfrac></math>",
            '<span class="nocase"><sup>14</sup>C1/√2</span>',
        ),
        ("<jats:p>One<br/>two</jats:p>", "One two"),
        ('<a href="javascript:x()">word</a> <span id="s">too</span>', "word too"),
        (
            '<mml:math xmlns:mml="x"> <mml:msup><mml:mi>x</mml:mi> <mml:mrow><mml:mn>2</mml:mn></mml:mrow></mml:msup>'
            "<mml:annotation>x^2</mml:annotation></mml:math>",
            '<span class="nocase">x<sup>2</sup></span>',
        ),
    ],
)
def test_html_is_read_as_text_and_markup(html, markup):
    assert parse_markup(html) == parse_markup(markup)
    assert "&amp" not in plain(parse_markup(html))


@pytest.mark.parametrize("text", ["The <p> element", "a<b and c>d", "<script>x</script>", "vector<int>"])
def test_what_is_no_pair_of_inline_tags_is_text(text):
    assert parse_markup(text) == (text,)


@given(st.lists(st.sampled_from(["<i>", "</i>", "<br>", "<p>", "</p>", "&amp;", "&lt;", "&", "x"])).map("".join))
def test_the_export_keeps_text_that_looks_like_html(text):
    assert plain(parse_markup(to_markup((text,)))) == text


def test_addresses_lose_their_entities_and_the_export_has_none():
    item = {"id": "a", "title": "A &amp; <scp>B</scp>", "DOI": "10.1/a&lt;1&gt;", "URL": "https://a.org/?a&amp;b&reg=1"}
    (found,) = json.loads(exported(library_of(json.dumps([item]), "a.json"), "csl-json")[0])
    assert (found["DOI"], found["URL"]) == ("10.1/a<1>", "https://a.org/?a&b&reg=1")
    assert found["title"] == 'A & <span style="font-variant:small-caps;">B</span>'
