"""What a language file puts in place of a CSL locale's term: a correction, or a word for an English one."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

from mlbib_core.base.text import plain
from mlbib_core.languages import Language
from mlbib_core.languages.csl_locales import abbreviates
from mlbib_core.languages.vocabulary import TERMS

Words: TypeAlias = tuple[str, str]  # singular and plural
Terms: TypeAlias = Mapping[tuple[str, str], Words]  # by name and form

# mlbib's terms that mean the same as one of CSL's. `phdthesis` does not: `thesis` is there too.
SHARED_TERMS = {name: term for name, term in TERMS.items() if term and (term == name or term not in TERMS)}
_OWN_TERM = {term: name for name, term in SHARED_TERMS.items()} | {
    "number-of-volumes": "volumes-count", "number-of-pages": "page", "page-first": "page", "number": "number",
    "collection-number": "number", "chapter-number": "chapter",
}  # fmt: skip
CREDITS = {"editor": "edited-by", "translator": "translated-by"}
_LATIN = ("et-al", "in", "circa")  # they are at home in any language in Latin letters
_LONGER = {"short": "long", "verb-short": "verb"}


def correction(language: Language, name: str, form: str) -> Words | None:
    """The words that the language's file has for a faulty term. A long form serves for the short one too."""
    forms = language.stated(f"csl.terms.{name}") or {}
    if form not in forms and _LONGER.get(form) in forms:
        form = _LONGER[form]
    plural = {"long": "plural", "short": "short-plural"}.get(form, form)
    return (forms[form], forms.get(plural, forms[form])) if form in forms else None


def for_untranslated(language: Language, name: str, form: str, own: Terms, english: Terms) -> Words | None:
    """The language's words for a term that its locale, whose terms are `own`, lacks or has left in English."""
    if not _is_english(language, own.get((name, form)), english.get((name, form))):
        return None
    if language.script == "Latn" and name in _LATIN and (name, form) in own:
        return None
    is_short = form.endswith("short")
    if form.startswith("verb") and name in CREDITS and language.stated(f"phrases.{CREDITS[name]}"):
        word = plain(language.phrase(CREDITS[name], short=is_short, names="")).strip()
        return word, word
    if form in ("long", "short") and language.has_term(term := _OWN_TERM.get(name, "")):
        return language.term(term, short=is_short), language.term(term, short=is_short, plural=True)
    long = own.get((name, _LONGER.get(form, "")))
    is_left_over = long and not abbreviates(english.get((name, form), ("",))[0], "".join(long))
    return long if is_left_over else None


def _is_english(language: Language, words: Words | None, english: Words | None) -> bool:
    if words is None or words == english:
        return english is not None and english[0][:1].isalpha()
    return language.script != "Latn" and any(word.isascii() and word[:1].isalpha() for word in words)
