import pytest
from csl_support import TITLE, citation, item, listed, loaded, locale, style
from support import formatted

from mlbib_core.languages import Languages


def term(name, form="long", plural="false", terms="", **options):
    body = f'<text term="{name}" form="{form}" plural="{plural}"/><text value="|"/>'
    return listed(body, [item("a")], before=terms, **options)[0].removesuffix("|")


@pytest.mark.parametrize(
    ("defined", "expected"),
    [
        ("long", "long long long long"),
        ("long short", "short long long short"),
        ("long verb", "long verb verb long"),
        ("long short verb verb-short symbol", "short verb verb-short symbol"),
    ],
)
def test_a_missing_form_falls_back_on_a_longer_one(defined, expected):
    terms = locale("".join(f'<term name="mine" form="{form}">{form}</term>' for form in defined.split()))
    assert [term("mine", form, terms=terms) for form in ("short", "verb", "verb-short", "symbol")] == expected.split()


def test_a_term_has_a_singular_and_a_plural_or_one_word_for_both():
    terms = locale('<term name="page"><single>leaf</single><multiple>leaves</multiple></term><term name="in">at</term>')
    found = [term(name, plural=plural, terms=terms) for name in ("page", "in") for plural in ("false", "true")]
    assert found == ["leaf", "leaves", "at", "at"]


@pytest.mark.parametrize("defined", ["sub verbo", "sub-verbo"])
@pytest.mark.parametrize("asked", ["sub verbo", "sub-verbo"])
def test_a_renamed_term_has_both_names(defined, asked):
    assert term(asked, terms=locale(f'<term name="{defined}">under</term>')) == "under"


@pytest.mark.parametrize(("lang", "expected"), [("de-AT", "de-AT"), ("de-CH", "de"), ("fr", "any")])
def test_the_nearest_of_a_styles_locales_counts(lang, expected):
    terms = "".join(locale(f'<term name="in">{tag or "any"}</term>', tag) for tag in ("de", "de-AT", ""))
    assert term("in", terms=terms, lang=lang) == expected


def test_a_language_file_gives_both_forms_and_numbers_where_csl_has_no_locale(tmp_path):
    page = 'page = { long = "síða", plural = "síður", short = "s." }'
    (tmp_path / "fo.toml").write_text(f'name = "faroese"\ntag = "fo"\n[terms]\n{page}\n', encoding="utf-8")
    options = {"lang": "fo", "language_files": [str(tmp_path / "fo.toml")]}
    found = [term("page", form, plural, **options) for form in ("long", "short") for plural in ("false", "true")]
    assert found == ["síða", "síður", "s.", "s."]


def test_the_words_for_locators_are_the_styles_and_its_locales():
    own = loaded(style(locale('<term name="page" form="short">Bl.</term>'), citation(TITLE)))
    german, english = (own.locator_words(Languages().get(tag)) for tag in ("de", "en"))
    assert german.items() >= {"bl.": "page", "s.": "page", "kapitel": "chapter", "bände": "volume"}.items()
    assert german.keys().isdisjoint({"pp.", "chapter", "herausgeber", ""})
    assert english.items() >= {"bl.": "page", "pp.": "page", "chapters": "chapter"}.items()


@pytest.mark.parametrize(
    ("language", "editor", "style", "expected"),
    [
        ("japanese", "森, 静", "chicago-author-date", "、森静編"),
        ("japanese", "森, 静", "ieee", "、森静編、"),
        ("chinese", "林, 静", "modern-language-association", "，林静编，"),
        ("korean", "정, 하늘", "chicago-author-date", "정하늘 엮음"),
        ("italian", "Neri, Pia", "apa", "(A cura di)"),
        ("ukrainian", "Лоза, Ніна", "chicago-author-date", "ред. Ніна Лоза"),
        ("irish", "Neri, Pia", "chicago-author-date", "curtha in eagar ag Pia Neri"),
    ],
)
def test_an_editor_is_credited_as_the_language_does_it(language, editor, style, expected):
    fields = f"author={{Ito, Ren}}, editor={{{editor}}}, langid={{{language}}}"
    library = f"@incollection{{a, {fields}, title={{T}}, booktitle={{B}}, publisher={{P}}, date=2004}}"
    assert expected in formatted(library, style=f"csl:{style}").output


def test_a_portuguese_edition_is_feminine():
    library = "@book{a, author={Pia Neri}, title={Rios}, edition=2, date=2004, langid={portuguese}}"
    assert "2.ª ed." in formatted(library, style="csl:apa").output
