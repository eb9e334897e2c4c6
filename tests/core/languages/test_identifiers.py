import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import tex_file

from mlbib_core.languages import Languages

LANGUAGES = Languages()


@pytest.mark.parametrize(
    ("identifier", "tag", "exact_name"),
    [
        ("ngerman", "de", True),
        ("magyar", "hu", True),
        ("UKenglish", "en-GB", True),
        ("welsh", "cy", True),
        ("polski", "pl", True),
        ("de-AT", "de-AT", False),
        ("de-LU", "de-LU", False),
        ("fre", "fr", False),
        ("pol", "pl", False),
        ("hung", "hu", False),
        ("fren", "fr", False),
        ("braz", "pt-BR", False),
        ("norw", "no", False),
        ("wel", "cy", False),
    ],
)
def test_names_codes_and_prefixes(identifier, tag, exact_name):
    found = LANGUAGES.identify(identifier)
    assert (found.language.tag, found.exact_name, found.candidates) == (tag, exact_name, ())


@pytest.mark.parametrize("identifier", ["English", "DE", "vienna", "", "frenchx", "zz-ZZ"])
def test_other_words_are_no_identifiers(identifier):
    assert LANGUAGES.identify(identifier) == (None, False, ())


def test_an_ambiguous_prefix_lists_each_language_once():
    assert LANGUAGES.identify("po") == (None, False, ("polish", "polytonicgreek", "portuguese"))
    assert LANGUAGES.identify("austr").candidates == ("australian", "austrian")


def test_every_definition_file_of_babel_is_known():
    folders = tex_file("english.ldf").parent.parent.glob("babel-*")
    names = {path.stem for folder in folders for path in folder.glob("*.ldf")} - {"polish-compat"}
    assert len(names) > 30
    assert names - set(LANGUAGES.names()) == set()


SPELLINGS = {
    "de": ["ger", "deu", "DE", "Deutsch", "German", "GERMAN", "langgerman", "allemand", "german, english", "ger eng"],
    "sr-Latn": ["sr@latin"],
    "sr-Latn-RS": ["sr_RS.UTF-8@latin"],
    "de-DE": ["de_DE", "de-de", "de_DE.UTF-8", "deu-DE"],
    "en": ["eng", "English.", "anglais", "Englisch", "english and french", "en;fr", "{English}", "English (mostly)"],
    "en-US": ["English (US)", "English (United States)", "American English", "EN-us"],
    "en-GB": ["en-UK", "British"],
    "fr": ["Français", "francais", "fra", "fre"],
    "hu": ["Magyar", "hung"],
    "ru": ["русский", "Russisch"],
    "zh": ["中文", "chi"],
    "zh-Hant": ["Chinese (Traditional)"],
    "grc": ["Ancient Greek", "Greek, Ancient (to 1453)"],
    "ja": ["日本語", "jp"],
    "sco": ["sco", "Scots"],
    "zh-Hans": ["zh-cmn-Hans", "cmn-Hans"],
    "yue-HK": ["zh-yue-HK"],
    "ar-EG": ["ar-arz-EG"],
    "nn": ["no-nyn"],
    "tlh": ["i-klingon"],
    "id": ["in"],
    "de-1-ab-x-a": ["DE-1-ab-x-A"],
}


@pytest.mark.parametrize(("tag", "value"), [(tag, value) for tag, values in SPELLINGS.items() for value in values])
def test_usual_spellings_of_a_field(tag, value):
    assert LANGUAGES.find(value) is LANGUAGES.get(tag)
    assert LANGUAGES.get(tag).tag == tag


@pytest.mark.parametrize("value", ["", "n/a", "unknown", "und", "zzz", "po", "1999", "x" * 10_000])
def test_values_that_mean_no_language(value):
    assert LANGUAGES.find(value) is None


@given(st.text(max_size=12) | st.from_regex(r"[a-zA-Z]{2,3}([-_][a-zA-Z0-9]{1,6}){0,4}", fullmatch=True))
def test_any_text_gives_a_language_that_its_tag_finds_again(text):
    language = LANGUAGES.get(text)
    assert LANGUAGES.get(language.tag) is language
    assert language.term("and") and "2003" in language.date(2003, 9, 1)


@pytest.mark.parametrize(
    ("tag", "name", "lineage", "script", "csl_locale"),
    [
        ("de-AT", "austrian", ("de-AT", "de"), "Latn", "de-AT"),
        ("en-NZ", "newzealand", ("en-NZ", "en-GB", "en"), "Latn", "en-US"),
        ("zh-CN", "chinese", ("zh-CN", "zh"), "Hans", "zh-CN"),
        ("zh-HK", "chinese-traditional", ("zh-HK", "zh-Hant", "zh"), "Hant", "zh-TW"),
        ("no", "norwegian", ("no", "nb"), "Latn", "nb-NO"),
        ("sr-Latn-RS", "serbian", ("sr-Latn-RS", "sr-Latn", "sr"), "Latn", "sr-Latn-RS"),
        ("de-u-co-phonebk", "german", ("de-u-co-phonebk", "de"), "Latn", "de-DE"),
        ("pa-IN", "punjabi", ("pa-IN", "pa"), "Guru", "en-US"),
        ("pa-PK", "punjabi-arabic", ("pa-PK", "pa-Arab", "pa"), "Arab", "pa-PK"),
        ("sr-ME", "serbian", ("sr-ME", "sr-Latn", "sr"), "Latn", "sr-Latn-RS"),
        ("qaa", "qaa", ("qaa",), "Latn", "en-US"),
    ],
)
def test_a_dialect_keeps_its_tag(tag, name, lineage, script, csl_locale):
    found = LANGUAGES.get(tag)
    assert (found.name, found.lineage, found.script, found.csl_locale) == (name, lineage, script, csl_locale)


@pytest.mark.parametrize(
    ("sample", "default", "tag"),
    [
        ("Речные огни", "en", "ru"),
        ("Речные огни", "uk", "uk"),
        ("Linux: руководство", "en", "ru"),
        ("River lights", "zh", "en"),
        ("Größe", "ru", "en"),
        ("River lights", "de", "de"),
        ("1984", "ru", "ru"),
        ("The β-decay of 14C", "en", "en"),
        ("Dao 道 in early thought", "en", "en"),
        ("基于LSTM的预测", "zh-CN", "zh-CN"),
        ("河川研究", "en", "zh"),
        ("河川研究", "ja", "ja"),
        ("河川の研究", "zh", "ja"),
        ("河川 연구", "en", "ko"),
        ("Ποτάμια", "fr", "el"),
        ("الأنهار", "fa", "fa"),
        ("נהרות", "ar", "he"),
        ("Rečna svetla", "sr", "sr-Latn"),
    ],
)
def test_a_script_can_rule_out_the_default(sample, default, tag):
    assert LANGUAGES.by_script(sample, LANGUAGES.get(default)).tag == tag


def markers(identifier):
    return {method.marker for method in LANGUAGES.methods(identifier)}


def first_method(identifier, marker):
    return next(method for method in LANGUAGES.methods(identifier) if method.marker == marker)


def test_an_identifier_may_narrow_the_methods():
    assert markers("french") == markers("fr") == markers("fren") == {"babel", "polyglossia", "frenchle", "context"}
    assert markers("frenchb") == {"babel"}
    assert markers("frenchl") == {"frenchle"}
    assert markers("polski") == {"polski"}
    assert markers("po") == set()


def test_the_most_fitting_method_comes_first():
    names = [first_method(each, "babel").name for each in ("german", "ngerman", "de", "de-AT", "de-1901", "magyar")]
    assert names == ["german", "ngerman", "ngerman", "naustrian", "german", "magyar"]
    assert first_method("british", "polyglossia").opening == r"\textenglish[variant=british]{"
    assert first_method("en-NZ", "context").name == "en-gb"


def test_a_package_has_a_default_method():
    assert LANGUAGES.default_method("frenchle").opening == r"{\english "
    assert LANGUAGES.default_method("babel") is None


def test_shipped_languages_need_neither_babel_nor_citeproc():
    script = """
import sys
from mlbib_core.languages import Languages
languages = Languages()
for value in ("English", "Deutsch", "pol", "ru_RU"):
    language = languages.find(value)
    language.date(2003, 9, 1), language.phrase("pages", number="1"), languages.get("en").name_of(language, "from")
print(*{"babel", "citeproc", "icu"}.intersection(sys.modules))
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout == "\n"
