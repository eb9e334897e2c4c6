import itertools
import re
import subprocess
import sys
from pathlib import Path

import pytest
from babel import Locale
from support import ROOT, tex_file

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import plain
from mlbib_core.languages import Languages, month_number
from mlbib_core.languages.catalogue import listings, shipped_tags
from mlbib_core.languages.csl_locales import locale_file, locale_name
from mlbib_core.languages.files.reader import shipped_settings
from mlbib_core.languages.vocabulary import PHRASES, TERMS

LANGUAGES = Languages()
ENGLISH = LANGUAGES.get("en")
SHIPPED = LANGUAGES.with_files()
FOREIGN = [language for language in SHIPPED if language.base != "en"]
FORMS = [
    {"short": short, "plural": plural, "gender": gender}
    for short, plural, gender in itertools.product((False, True), (False, True), ("", "m", "f"))
]

# English words that are Latin, or that other languages have too.
SHARED_WORDS = """
    annotations circa data dataset date director directors editor editors et al figure figures folio folios in
    introduction manuscript note notes number online opera opus original page pages part parts patent preprint
    reprint series section sections software sub verbo verbis verse version versions volume volumes winter
"""


def every_text(language, **form):
    yield from (language.term(name, **form) for name in TERMS)
    for name, parts in PHRASES.items():
        yield plain(language.phrase(name, **form, **dict.fromkeys(parts, "0")))


def words(language):
    return {word.lower() for form in FORMS for text in every_text(language, **form) for word in text.split()}


def test_forty_two_languages_and_babelbibs_dialects_have_files():
    assert len({language.base for language in SHIPPED}) == 42
    dialects = ["american", "austrian", "naustrian", "brazil", "british", "canadian", "canadien", "mexican"]
    assert {LANGUAGES.get(name) for name in dialects} <= set(SHIPPED)


@pytest.mark.parametrize("tag", sorted(shipped_tags()))
def test_nothing_falls_back_to_english(tag):
    report = Report()
    language = Languages(report=report).get(tag)
    assert all(text.strip() for form in FORMS for text in every_text(language, **form))
    assert "2" in language.ordinal(2, term="edition")
    assert "-" not in language.date(-44, 3, 15).replace("J.-C", "")
    assert language.order() is not None
    assert list(report) == []


@pytest.mark.parametrize("language", FOREIGN, ids=repr)
def test_no_english_word_slips_in_through_csl(language):
    """CSL's locales hold English wherever nobody has translated a term."""
    english = {word for word in words(ENGLISH) if len(word) > 3 and word.isalpha()} | {"rep.", "trans.", "n.d."}
    assert words(language) & english <= set(SHARED_WORDS.split())


@pytest.mark.parametrize("language", [each for each in SHIPPED if each.script != "Latn"], ids=repr)
def test_other_scripts_have_no_latin_terms(language):
    assert [word for word in words(language) if re.search("[a-z]", word)] == []


@pytest.mark.parametrize("language", SHIPPED, ids=repr)
def test_every_form_of_a_month_is_read_back(language):
    for number, short, genitive in itertools.product(range(1, 13), (False, True), (False, True)):
        assert month_number(language.month(number, short=short, genitive=genitive), language) == number


@pytest.mark.parametrize("language", [each for each in FOREIGN if each.base != "zh"], ids=repr)
def test_months_are_cldrs(language):
    months = Locale.parse(language.tag if "1901" not in language.tag else "de", sep="-").months["stand-alone"]["wide"]
    assert [language.month(number).split() for number in months] == [name.split() for name in months.values()]


def test_a_file_states_the_name_that_the_catalogue_has():
    for tag in shipped_tags().intersection(listings()):
        assert shipped_settings(tag)["name"] == listings()[tag].names[0]


@pytest.mark.parametrize("name", ["english", "german"])
def test_terms_are_babelbibs(name):
    source = tex_file(f"{name}.bdf").read_text().replace("'", "’")
    language = LANGUAGES.get(name).for_babelbib()
    ours = {
        "andlong": language.term("and"),
        "editorlong": language.term("editor"),
        "editorslong": language.term("editor", plural=True),
        "volumelong": language.term("volume"),
        "numberlong": language.term("number"),
        "chapterlong": language.term("chapter"),
        "pageslong": language.term("page", plural=True),
        "mastthesis": language.term("mastersthesis"),
        "phdthesis": language.term("phdthesis"),
    }
    assert ours == {macro: re.search(rf"\\btx{macro}##1\{{.*?\{{#1\}}\{{(.*?)\}}", source)[1] for macro in ours}


def test_any_csl_locale_works_without_a_file():
    for path in Path(locale_file("en-US")).parent.glob("locales-*.xml"):
        report = Report()
        language = Languages(report=report).find(path.stem.removeprefix("locales-"))
        for name in "volume", "pages", "chapter":
            assert "7" in plain(language.phrase(name, number="7"))
        assert len(language.quotes) == 4 and language.term("and")
        assert list(report) == []


def test_a_language_without_a_file_speaks_with_csl_and_cldr():
    report = Report()
    welsh = Languages(report=report).get("welsh")
    assert (welsh.term("editor"), welsh.month(9), welsh.name_of(ENGLISH)) == ("golygydd", "Medi", "Saesneg")
    assert list(report) == []
    assert welsh.term("submitted") == "submitted"
    assert ["terms.submitted" in each.message for each in report] == [True]


def test_a_language_without_data_warns_once_and_only_when_asked():
    report = Report()
    language = Languages(report=report).get("qaa")
    assert language.quotes == ENGLISH.quotes and list(report) == []
    assert (language.term("and"), language.date(2003, 9)) == ("and", "September 2003")
    assert [each.code for each in report] == ["english-fallback"]


def test_a_locale_falls_to_the_primary_dialect():
    found = [locale_name(tag) for tag in ("de", "de-LU", "pt_br", "es-AR", "sr-Latn", "la")]
    assert found == [
        "de-DE",
        "de-DE",
        "pt-BR",
        "es-ES",
        "sr-Latn-RS",
        "la",
    ]
    assert locale_name("qaa") is None and locale_name("../x") is None


def test_the_manual_names_every_term_and_phrase():
    manual = (ROOT / "docs" / "language-files.md").read_text(encoding="utf-8")
    assert [name for name in (*TERMS, *PHRASES) if f"`{name}`" not in manual] == []


def test_every_difference_from_biblatex_has_a_source_or_a_reason():
    tex_file("english.lbx"), tex_file("english.bdf")
    script = ROOT / "benchmarks" / "terms_against_biblatex.py"
    result = subprocess.run([sys.executable, script, "da", "de", "fr", "ru"], capture_output=True, text=True)
    assert (result.returncode, "same" in result.stdout) == (0, True), result.stdout
