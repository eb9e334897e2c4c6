import pytest
from support import fold, formatted

from mlbib_core.styles import BUILTIN

LINKED = """
@book{o, author={Jana Teichert}, title={Die Werften}, publisher={Lot}, year=1968, language=german}
@book{t, translates={o}, translator={Ilse Quint}, title={Wharves}, publisher={Foxglove}, year=1972, language=english}
"""
IN_FIELDS = """
@book{t, author={Jana Teichert}, translator={Ilse Quint}, title={Wharves}, publisher={Foxglove}, year=1972,
  origtitle={Die Werften}, origpublisher={Lot}, origdate={1968}, origlanguage={german}}
"""
TITLED = "Wharves [Die Werften], translated from German by Ilse Quint. Foxglove, 1972"
LAYOUTS = {
    "author": "Wharves, translated by Ilse Quint. Foxglove, 1972.",
    "title": f"{TITLED}.",
    "full": f"{TITLED}, originally published as Die Werften (Lot, 1968).",
    "original-first": f"Die Werften. Lot, 1968. Translation: {TITLED.replace(' [Die Werften]', '')}.",
}


def listing(bib, cite=("t",), to="text", **options):
    output, diagnostics = formatted(bib, to, cite, **options)
    assert not diagnostics
    return fold(output)


@pytest.mark.parametrize("bib", [LINKED, IN_FIELDS])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(bib, layout):
    assert listing(bib, translations=layout) == f"[1] Jana Teichert. {LAYOUTS[layout]}"


@pytest.mark.parametrize("style", BUILTIN)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_listed_original_prints_once_and_is_cited(style, layout):
    html = listing(LINKED, ("t", "o"), "html", style=style, translations=layout)
    assert html.count("Lot") == 1
    assert html.count('href="#ref-o"') == 1


def test_how_the_original_is_cited():
    assert listing(LINKED, min_translations=1).endswith(f"{TITLED}. Translation of [1].")
    assert listing(LINKED, min_translations=1, style="author-year").endswith("Translation of Teichert (1968).")


def test_what_comes_from_the_original_keeps_its_language():
    html = listing(LINKED, to="html")
    assert '<span lang="de" dir="ltr">Jana Teichert</span>' in html
    assert '[<span lang="de" dir="ltr">Die Werften</span>]' in html


def test_the_terms_are_the_references():
    assert "traduit de l’allemand par Ilse Quint" in listing(LINKED, reference_language="french")


def test_author_year_keeps_both_dates_when_the_original_leads():
    assert listing(LINKED, style="author-year", translations="original-first").endswith("Foxglove, 1972.")


@pytest.mark.parametrize(
    ("fields", "layout", "expected"),
    [
        ("origlanguage={german}", "title", "T, translated from German. 2001."),
        ("origtitle={Werften}, translator={Quint}", "title", "T [Werften], translated by Quint. 2001."),
        ("origdate={1901}", "title", "T. 2001."),
        ("origdate={1901}", "full", "T. 2001, original edition: 1901."),
        ("origdate={1901}", "original-first", "T. 2001, original edition: 1901."),
    ],
)
def test_only_what_is_known_is_said(fields, layout, expected):
    assert listing(f"@book{{t, title={{T}}, year=2001, {fields}}}", translations=layout) == f"[1] {expected}"


@pytest.mark.parametrize(
    ("genders", "verb"),
    [
        ("f", "przełożyła"),
        ("m", "przełożył"),
        ("ff", "przełożyły"),
        ("fm", "przełożyli"),
        ("f?", "przeł."),
        ("?", "przeł."),
    ],
)
def test_the_verb_agrees_with_the_translators(genders, verb):
    names = " and ".join("Lis" if gender == "?" else f"last => Lis, gender => {gender}" for gender in genders)
    assert f"Tamy, {verb} Lis" in listing(f"@book{{t, title={{Tamy}}, translator={{{names}}}, language=polish}}")


def test_a_title_that_the_translation_keeps_prints_once():
    assert "Wharves, translated from German" in listing(LINKED.replace("Die Werften", "Wharves"))
