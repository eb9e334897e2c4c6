"""Chooses a multilingual method for each language, among those that a document has loaded."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mlbib_core.languages import Language, Languages, Method
from mlbib_core.languages.methods import polyglossia_method
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.scripts import language_for_script
from mlbib_core.model.fields import LANGUAGE_FIELDS
from mlbib_core.model.reference import Reference


class Loaded(NamedTuple):
    """A language that a document loads: through which package, and by what name."""

    marker: str
    name: str
    language: Language


class Choice(NamedTuple):
    """A method, and the language that it really switches to."""

    method: Method
    language: Language


class Switchboard:
    """The methods of a document that loads these languages, the main one first."""

    def __init__(self, languages: Languages, loaded: Sequence[Loaded], main: Language) -> None:
        self._languages = languages
        self._loaded = loaded
        self._choices: dict[tuple[str, str], Choice | None] = {}
        self.main = main
        self.main_choice = self._own_choice(loaded[0]) if loaded else None

    def choose(self, language: Language, identifier: str = "") -> Choice | None:
        """The method for a language, if it is loaded. The identifier, as it was typed, may narrow the methods."""
        if (language.tag, identifier) not in self._choices:
            self._choices[language.tag, identifier] = self._choose(language, identifier)
        return self._choices[language.tag, identifier]

    def for_reference(self, reference: Reference) -> Choice | None:
        """An entry that says `ngerman` gets that rather than `german`, but is not bound to a package by it."""
        typed = next(filter(None, map(reference.work.raw, LANGUAGE_FIELDS)), "")
        named = typed and self._languages.identify(typed).language is reference.language
        return (self.choose(reference.language, typed) if named else None) or self.choose(reference.language)

    def for_script(self, script: str) -> Choice | None:
        usual = language_for_script(script, self.main, self._languages)
        others = (each.language for each in self._loaded if script in scripts_within(each.language.script))
        return next(filter(None, map(self.choose, (usual, *others))), None)

    def default(self) -> Choice | None:
        """What a package for one language does with the others."""
        method = self._languages.default_method(self._loaded[0].marker) if self._loaded else None
        return Choice(method, self._languages.get(method.name)) if method else None

    def _choose(self, language: Language, identifier: str) -> Choice | None:
        methods = self._languages.methods(identifier) or self._languages.methods(language.tag)
        named = bool(methods) and methods[0].name == identifier
        if language is self.main and not named and self.main_choice:
            return self.main_choice
        for method in methods:
            for loaded in self._loaded:
                if (loaded.marker, loaded.name) == (method.marker, method.name) and _fits(loaded, language, method):
                    return Choice(method, language if method.options else loaded.language)
        # Another dialect serves better than none: `english` in a document that loads `british`.
        markers = {method.marker for method in methods}
        dialects = (
            loaded
            for loaded in self._loaded
            if (loaded.language.base, loaded.language.script) == (language.base, language.script)
            and (loaded.marker in markers or not identifier)
        )
        return next(map(self._own_choice, dialects), None)

    def _own_choice(self, loaded: Loaded) -> Choice:
        own = (loaded.marker, loaded.name, "")
        known = [each for each in self._languages.methods(loaded.language.tag) if (*each[:2], each.options) == own]
        if known:
            return Choice(known[0], loaded.language)
        if loaded.marker == "polyglossia":
            return Choice(polyglossia_method(loaded.name), loaded.language)
        return Choice(Method("babel", loaded.name, f"\\foreignlanguage{{{loaded.name}}}{{", "}"), loaded.language)


def _fits(loaded: Loaded, language: Language, method: Method) -> bool:
    """Serbian in Latin letters must not fall back on a parent that switches to a Cyrillic font."""
    return bool(method.options) or loaded.language.script == language.script


def environment(method: Method) -> tuple[str, str]:
    """What surrounds a whole reference. Unlike a command's argument, an environment may hold verbatim text."""
    if method.opening == f"\\foreignlanguage{{{method.name}}}{{":
        return f"\\begin{{otherlanguage*}}{{{method.name}}}", "\\end{otherlanguage*}"
    if method.marker == "polyglossia" and method.opening.startswith(f"\\text{method.name}"):
        name = "Arabic" if method.name == "arabic" else method.name  # LaTeX has \arabic already
        options = f"[{method.options}]" if method.options else ""
        return f"\\begin{{{name}}}{options}", f"\\end{{{name}}}"
    return method.opening, method.closing
