"""A style's text on its way to the writers."""

import pytest

from mlbib_core.base.text import Span, wrap
from mlbib_core.languages import Languages
from mlbib_core.wording.finishing import Finisher
from mlbib_core.wording.links import with_links

LANGUAGES = Languages()
RAW = (Span("raw", ("x",), r"\mbox{x}"),)


def finished(text, raw_tex=False):
    def mention(span, language):
        return ("[", Span("cite", (), span.value), "]")

    return Finisher(LANGUAGES, mention, raw_tex).finish(text, LANGUAGES.get("en"))


def german(content):
    return wrap("lang", content, "de")


def english(content):
    return wrap("lang", content, "en")


def linked(content, address="https://a.org"):
    return wrap("link", content, address)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (("a", *wrap("protected", "b"), Span("sort", (), "z"), *RAW), ("abx",)),
        (english("a"), ("a",)),
        (german(english("a")), ("a",)),
        (german(wrap("lang", "a", "fr")), wrap("lang", "a", "fr")),
        (german(("a", *english("b"))), german(("a", *english("b")))),
        (german(wrap("italic", "a")), german(wrap("italic", "a"))),
        (german((Span("sort", (), "z"),)), ()),
        (wrap("lang", "ب", "ar"), (Span("lang", ("ب",), "ar", rtl=True),)),
        (wrap("quoted", ("a ", *wrap("quoted", ("b ", *wrap("quoted", "c"))))), ("“a ‘b “c”’”",)),
        (german(wrap("quoted", "a")), german("„a“")),
        (wrap("italic", ("a", *wrap("italic", "b"))), wrap("italic", ("a", *wrap("no-italic", "b")))),
        (wrap("bold", wrap("bold", wrap("bold", "a"))), wrap("bold", wrap("no-bold", wrap("bold", "a")))),
        (wrap("no-italic", "a"), ("a",)),
        (wrap("bold", "水"), wrap("bold", "水")),
        (wrap("italic", (Span("sort", (), "z"),)), ()),
        ((Span("math", (), "x"),), (Span("math", (), "x"),)),
        (linked(("a", *linked("b"))), linked("ab")),
        (linked((Span("sort", (), "z"),)), ()),
        (linked("Title", "https://a.org https://b.org"), linked("Title")),
        (
            linked("https://a.org https://b.org", "https://a.org https://b.org"),
            (*linked("https://a.org"), "; ", *linked("https://b.org", "https://b.org")),
        ),
        ((Span("cite", (), "k"),), wrap("cite", ("[", *wrap("cite", "k", "k"), "]"), "k")),
    ],
)
def test_finishing(text, expected):
    assert finished(text) == expected


def test_raw_tex_is_kept_on_request():
    assert finished(RAW, raw_tex=True) == RAW


def test_addresses_become_links_except_inside_links():
    address = linked(wrap("protected", "https://a.org"))
    assert with_links(("at https://a.org.",)) == ("at ", *address, ".")
    assert with_links(wrap("italic", "https://a.org")) == wrap("italic", address)
    assert with_links(address) == address
