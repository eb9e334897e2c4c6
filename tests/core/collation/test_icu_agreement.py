"""ICU implements CLDR, so it is the oracle for each language's own letters."""

import functools
import itertools

import icu
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mlbib_core.base.diagnostics import Report
from mlbib_core.collation import find_order
from mlbib_core.languages import Languages

LANGUAGES = Languages()
ALPHABETIC = [language.tag for language in LANGUAGES.with_files() if not language.order().icu]
VARIANTS = {"german-din-1": "de", "german-din-2": "de-u-co-phonebk", "spanish-traditional": "es-u-co-trad"}
NAMES = ALPHABETIC + list(VARIANTS)

# Here the weights of the definition stand, not CLDR's: for `aa`, doubled digraphs, `ä` as `ae`, and alif with madda.
OWN_WEIGHTS = {"da", "hu", "german-din-2", "ar"}


@functools.cache
def letters(name):
    """CLDR's letters for the language, the definition's, and for Latin script all of ASCII's; in both cases."""
    language = LANGUAGES.get(VARIANTS.get(name, name))
    definition = language.order(name if name in VARIANTS else "")
    small = {*icu.LocaleData(language.base).getExemplarSet(0, 0), *definition.alphabet, *definition.replacements}
    small.update("abcdefghijklmnopqrstuvwxyz" if language.script == "Latn" else "")
    small = {letter for letter in small if letter.isalpha() and letter != "ʼ"}  # an apostrophe, in Ukrainian
    return sorted(small | set(map(language.capitalize, small)))


@functools.cache
def keys(name, strength):
    """Our key and ICU's, for letters alone or for all three levels."""
    order = find_order(LANGUAGES.get(name) if name in ALPHABETIC else name, LANGUAGES, Report())
    collator = icu.Collator.createInstance(icu.Locale.forLanguageTag(VARIANTS.get(name, name)))
    collator.setStrength(strength)
    collator.setAttribute(icu.UCollAttribute.CASE_FIRST, icu.UCollAttributeValue.UPPER_FIRST)
    if name.startswith("fr"):  # CLDR has this for Canada only
        collator.setAttribute(icu.UCollAttribute.FRENCH_COLLATION, icu.UCollAttributeValue.ON)
    if strength == icu.Collator.PRIMARY:
        return lambda word: order.letters(order.key(word)), collator.getSortKey
    return order.key, collator.getSortKey


def groups(words, key):
    return [set(group) for _, group in itertools.groupby(sorted(words, key=key), key)]


@pytest.mark.parametrize("name", NAMES)
def test_all_words_of_two_letters(name):
    ours, theirs = keys(name, icu.Collator.PRIMARY)
    words = [first + second for first in letters(name) for second in ("", *letters(name))]
    assert groups(words, ours) == groups(words, theirs)


@pytest.mark.parametrize("name", NAMES)
@settings(max_examples=15)
@given(random=st.randoms(use_true_random=True))
def test_random_words(name, random):
    # Few letters at a time, so that digraphs form and words differ late.
    few = random.sample(letters(name), 5)
    words = ["".join(random.choices(few, k=random.randint(1, 6))) for _ in range(150)]
    ours, theirs = keys(name, icu.Collator.PRIMARY)
    assert groups(words, ours) == groups(words, theirs)


@pytest.mark.parametrize("name", [name for name in NAMES if name not in OWN_WEIGHTS])
def test_accents_and_case_of_the_languages_own_letters(name):
    language = LANGUAGES.get(VARIANTS.get(name, name))
    own = [each for each in icu.LocaleData(language.base).getExemplarSet(0, 0) if each in letters(name)]
    own = [letter for letter in own if letter not in "ςךםןףץ"]  # final forms, which ICU ranks like a case
    words = [first + second for first in (*own, *map(language.capitalize, own)) for second in own]
    ours, theirs = keys(name, icu.Collator.TERTIARY)
    assert groups(words, ours) == groups(words, theirs)
