"""Forms of short titles, suffixes and collaborators, and where further forms go in unusual output."""

import pytest
from support import fold, formatted

from mlbib_core.base.marks import marked, unmarked
from mlbib_core.base.text import Span, plain, wrap
from mlbib_core.styles.bbl.marking import with_marks_of
from mlbib_core.wording.forms.choice import FormChoice, FurtherForms
from mlbib_core.wording.forms.further import with_further_forms

BY_RULE = {"forms": "apa", "romanise": {"russian": "ala-lc"}}


def printed(fields, **options):
    output, diagnostics = formatted(f"@book{{k, {fields}}}", **options)
    return fold(output).removeprefix("[1] "), [each.message for each in diagnostics]


def placed(text, title="Dukou"):
    """The text with a translation, after an engine has marked the title in it."""
    start = plain(text).find(title)
    probe = (plain(text)[:start], *marked("title", title), plain(text)[start + len(title) :])
    further = FurtherForms("title", "subtitle", (), [("translated", ("Ferries",))])
    return unmarked(with_further_forms(with_marks_of(probe, text), [further]))


@pytest.mark.parametrize("kind", ["block", "ref"])
def test_further_forms_stay_inside_a_block_or_a_citations_link(kind):
    assert placed(("A. ", Span(kind, ("Dukou.",), "x"))) == ("A. ", Span(kind, ("Dukou [Ferries].",), "x"))


def test_they_stay_inside_a_span_that_goes_on_and_break_a_font():
    assert placed(("A. ", *wrap("lang", "Dukou, 2", "zh"))) == ("A. ", *wrap("lang", "Dukou [Ferries], 2", "zh"))
    assert placed(wrap("italic", "Dukou, 2")) == (*wrap("italic", "Dukou"), " [Ferries]", *wrap("italic", ", 2"))


@pytest.mark.parametrize(
    ("title", "shown", "expected"),
    [
        ("Dukou (2)", "Dukou (2). B", "Dukou (2) [Ferries]. B"),
        ("Dukou?", "Dukou? B", "Dukou? [Ferries]. B"),
        ("Dukou?", "Dukou? (2001)", "Dukou? [Ferries] (2001)"),
        ("Dukou.", "Dukou. B", "Dukou [Ferries]. B"),
        ("Dukou", "“Dukou,” B", "“Dukou” [Ferries], B"),
    ],
)
def test_they_follow_the_titles_own_marks(title, shown, expected):
    assert placed((shown,), title) == (expected,)


def test_a_choice_without_translations_keeps_a_form_for_each_group():
    groups = {"names": ["translated"], "titles": ["original", "translated"]}
    groups |= {"containers": ["translated", "romanised"], "publishers": ["translated"]}
    assert FormChoice.of(groups).without_translations()[:4] == (["typed"], ["original"], ["romanised"], ["typed"])


def test_every_part_of_a_name_is_romanised():
    fields = "author={фон Берг, мл., Иван}, title={Мосты}, langid={russian}"
    assert printed(fields, **BY_RULE) == ("Ivan fon Berg, ml. Mosty.", [])


def test_a_collaborator_with_no_other_form_stays():
    fields = "author={高瑞安 with Ada Weir}, author_transliteration={Gao, Ruian}, title={Locks}"
    assert printed(fields, forms="apa") == ("Ruian Gao with Ada Weir. Locks.", [])


@pytest.mark.parametrize(
    ("field", "is_asked"), [("title", True), ("publisher", True), ("author", True), ("note", False)]
)
def test_a_form_is_asked_for_where_it_matters(field, is_asked):
    fields = {"title": "Мосты", field: "Мосты и переправы 渡"}
    _, messages = printed(
        ", ".join(f"{name}={{{text}}}" for name, text in fields.items()) + ", langid=russian", **BY_RULE
    )
    assert messages == [f"{field} cannot be romanised by rule; give it as {field}_transliteration"] * is_asked


@pytest.mark.parametrize(
    ("short", "expected"),
    [("shorttitle={渡}, shorttitle_transliteration={Du}", "Du"), ("shorttitle={渡}", "Dukou")],
)
def test_a_short_title_is_in_the_form_of_its_title(short, expected):
    bib = f"@book{{k, title={{渡口}}, title_transliteration={{Dukou}}, {short}}} @misc{{c, note={{\\citet{{k}}}}}}"
    output, _ = formatted(bib, forms="apa", style="author-year")
    assert f"{expected} (n.d.)" in fold(output)


@pytest.mark.parametrize(("lang", "work", "expected"), [("de", "chinese", "de"), ("de", "german", "en")])
def test_a_translation_that_names_no_language_is_for_the_readers(lang, work, expected):
    fields = f"title={{Dada}}, title_translation={{Gaga}}, langid={work}"
    output, _ = formatted(f"@book{{k, {fields}}}", "html", forms="apa", lang=lang, reference_language="fr")
    assert f'<span lang="{expected}" dir="ltr">Gaga</span>' in output
