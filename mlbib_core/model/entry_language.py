"""Decides a work's language: from what it states, from its script, or by a guess from its words."""

from __future__ import annotations

from collections.abc import Callable

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, plain
from mlbib_core.languages import Language
from mlbib_core.model.schema import LANGUAGE_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.tex import Decoder

_NO_ONE_LANGUAGE = ("und", "mul", "zxx", "mis")  # ISO 639's codes for undetermined, several, none and other
_OTHER_SCRIPT_IN_TEX = lazy_pattern(r"\\(?:cyr|CYR|text[A-Za-z]{2,7}\W*\\text)")
_OF_THE_TITLE = ("title", "subtitle", "shorttitle", "titleaddon")


class LanguageRules:
    """`guess` is the option `guess-language`."""

    def __init__(self, decoder: Decoder, default: Language, guess: str) -> None:
        self._decoder = decoder
        self._languages = decoder.languages
        self._default = default
        self._guess = guess
        self._foreign_works: dict[str, bool] = {}
        self._foreign_texts: dict[str, bool] = {}

    def decide(self, work: Work) -> None:
        """Set the language of a work that has its parent, but not yet that parent's fields."""
        stated = None
        for field in LANGUAGE_FIELDS:
            if field in work.fields and (stated := self.stated(work, field)):
                break
        if not stated and work.parent and work.parent.states_language and not work.parent.is_guessed:
            stated = work.parent.language
        if not stated and self._guess == "full" and (guessed := self._languages.guess(self.own_texts(work))):
            stated = self._default if guessed.base == self._default.base else guessed
            work.is_guessed = True
        self.set(work, stated, self._default)

    def reconsider(self, work: Work) -> None:
        """A title in Latin letters that has a form in another script is romanised, unless it is plainly English."""
        title = work.fields["title"]
        if work.states_language and not work.is_guessed:
            return
        context = work.context_of("title")._replace(warn=_ignore)
        typed = self.plain_text(work, "title")
        for form in (form for form in title.forms if form.kind == "transliteration"):
            original = self._languages.by_script(plain(form.value.text(context)), self._default)
            if not (romanised := self._languages.as_written(original, typed)).romanised:
                continue
            guessed = self._languages.guess(lambda field: typed * (field == "title")) if self._guess != "off" else None
            if not (guessed and guessed.base == "en"):
                work.language = work.reference_language = romanised
            return

    def set(self, work: Work, stated: Language | None, default: Language) -> None:
        """Give a work its stated language as it is written; else the default, if its script allows."""
        title = self._sample(work, ("title", "booktitle"), stated or default)
        is_clear = title != "" and title.isascii() and (stated or default).script == "Latn"
        names = "" if is_clear else self._sample(work, ("author", "editor"), stated or default)
        if stated:
            language = self._languages.as_written(stated, title or names, names)
        else:
            language = self._languages.by_script(title or names, default, names)
            if self._guess != "off" and language.changes_case:
                work.looks_foreign = self._looks_foreign
        work.states_language = stated is not None
        work.language = work.reference_language = language

    def stated(self, work: Work, field: str) -> Language | None:
        """The language that a field names."""
        typed = work.fields[field].sample() if field in work.fields else ""
        if not typed or typed.lower() in _NO_ONE_LANGUAGE:
            return None
        if "\\" in typed or "{" in typed:
            typed = plain(work.source_text(field))
        language = self._languages.find(typed)
        if language is None:
            work.warn("unknown-language", f"{field}: '{typed[:80]}' is not a known language", field, once=typed.lower())
        return language

    def own_texts(self, work: Work) -> Callable[[str], str]:
        """What a guess may look at: the words of each field that the entry states itself."""
        return lambda field: _unmarked(self._text(work, field)) if work.owns(field) else ""

    def plain_text(self, work: Work, field: str) -> str:
        return plain(self._text(work, field))

    def _text(self, work: Work, field: str) -> Text:
        """A field's text. Its flaws are not reported, since it may never print."""
        value = work.value(field)
        return value.text(work.context_of(field)._replace(warn=_ignore)) if value else ()

    def _sample(self, work: Work, fields: tuple[str, str], expected: Language) -> str:
        """The first of the fields, decoded only if its TeX could mislead about the script."""
        field = fields[0] if fields[0] in work.fields else fields[1]
        sample = work.fields[field].sample() if field in work.fields else ""
        if "\\" in sample and (
            _OTHER_SCRIPT_IN_TEX.search(sample) or not sample.isascii() or expected.script != "Latn"
        ):
            return self.plain_text(work, field)
        return sample

    def _looks_foreign(self, work: Work, field: str) -> bool:
        """Whether a field is not English. A book or a journal may be foreign although the part in it is not."""
        if work.key not in self._foreign_works or not work.key:
            title, others = _unmarked(work.source_text("title")), self.own_texts(work)  # the title prints anyway
            is_foreign = self._languages.is_foreign(lambda name: title if name == "title" else others(name))
            self._foreign_works[work.key] = is_foreign
        if self._foreign_works[work.key] or field in _OF_THE_TITLE:
            return self._foreign_works[work.key]
        source = work.raw(field)
        if source not in self._foreign_texts:
            text = _unmarked(work.source_text(field))
            self._foreign_texts[source] = self._languages.is_foreign(lambda name: text if name == "title" else "")
        return self._foreign_texts[source]


def _ignore(code: str, message: str, *, once: str = "") -> None:
    """Takes the warnings about text that is only looked at."""


def _unmarked(text: Text) -> str:
    """The characters outside switches and formulae, which say nothing of the entry's language."""
    return "".join(
        node if isinstance(node, str) else " " if node.kind in ("lang", "math") else _unmarked(node.children)
        for node in text
    )
