"""Chooses a multilingual method for each language, among those that a document has loaded."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from mlbib_core.languages import Language, Languages, Method
from mlbib_core.languages.methods import polyglossia_method
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.scripts import language_for_script
from mlbib_core.model.reference import Reference
from mlbib_core.model.schema import LANGUAGE_FIELDS
from mlbib_core.model.work import Work


class LoadedLanguage(NamedTuple):
    """A language that a document loads: through which package, and by what name."""

    marker: str
    name: str
    language: Language


class ChosenMethod(NamedTuple):
    """A method, and the language that it really switches to."""

    method: Method
    language: Language


class MethodChooser:
    """The methods of a document that loads these languages, the main one first."""

    def __init__(self, languages: Languages, loaded: Sequence[LoadedLanguage], main: Language) -> None:
        self._languages = languages
        self._loaded = loaded
        self._choices: dict[tuple[str, str], ChosenMethod | None] = {}
        self.main = main
        self.main_method = self._own_choice(loaded[0]) if loaded else None

    def choose(self, language: Language, identifier: str = "") -> ChosenMethod | None:
        """The method for a language, if it is loaded. The identifier, as it was typed, may narrow the methods."""
        if (language.tag, identifier) not in self._choices:
            self._choices[language.tag, identifier] = self._choose(language, identifier)
        return self._choices[language.tag, identifier]

    def for_reference(self, reference: Reference) -> ChosenMethod | None:
        """The method for a reference: `ngerman` rather than `german` if its entry says so, in any package."""
        typed = stated_language(reference.work)
        named = typed and self._languages.identify(typed).language is reference.language
        return (self.choose(reference.language, typed) if named else None) or self.choose(reference.language)

    def for_script(self, script: str) -> ChosenMethod | None:
        """The method of a loaded language that is written in the script."""
        usual = language_for_script(script, self.main, self._languages)
        others = (each.language for each in self._loaded if script in scripts_within(each.language.script))
        return next(filter(None, map(self.choose, (usual, *others))), None)

    def named(self, name: str) -> ChosenMethod | None:
        """The method of the language that the document loads by this very name."""
        return next((self._own_choice(each) for each in self._loaded if each.name == name), None)

    def name_of(self, language: Language) -> str:
        """The name by which the document loads a language in whatever script, or nothing."""
        chosen = self.choose(self._languages.get(language.base) if language.romanised else language)
        return chosen.method.name if chosen else ""

    def default(self) -> ChosenMethod | None:
        """The method that a package for one language has for all others."""
        method = self._languages.default_method(self._loaded[0].marker) if self._loaded else None
        return ChosenMethod(method, self._languages.get(method.name)) if method else None

    def _choose(self, language: Language, identifier: str) -> ChosenMethod | None:
        if language.romanised:  # its own method would bring the font and direction of another script
            return None
        methods = self._languages.methods(identifier) or self._languages.methods(language.tag)
        named = bool(methods) and methods[0].name == identifier
        if language is self.main and not named and self.main_method:
            return self.main_method
        for method in methods:
            for loaded in self._loaded:
                if (loaded.marker, loaded.name) == (method.marker, method.name) and _fits(loaded, language, method):
                    return ChosenMethod(method, language if method.options else loaded.language)
        # Another dialect serves better than none: `english` in a document that loads `british`.
        markers = {method.marker for method in methods}
        dialects = (
            loaded
            for loaded in self._loaded
            if (loaded.language.base, loaded.language.script) == (language.base, language.script)
            and (loaded.marker in markers or not identifier)
        )
        return next(map(self._own_choice, dialects), None)

    def _own_choice(self, loaded: LoadedLanguage) -> ChosenMethod:
        own = (loaded.marker, loaded.name, "")
        known = [each for each in self._languages.methods(loaded.language.tag) if (*each[:2], each.options) == own]
        if known:
            return ChosenMethod(known[0], loaded.language)
        if loaded.marker == "polyglossia":
            return ChosenMethod(polyglossia_method(loaded.name), loaded.language)
        return ChosenMethod(Method("babel", loaded.name, f"\\foreignlanguage{{{loaded.name}}}{{", "}"), loaded.language)


def under_babel(language: Language, languages: Languages) -> LoadedLanguage | None:
    """The language as loaded by the babel name that suits it best, if babel has one."""
    names = (method.name for method in languages.methods(language.tag) if method.marker == "babel")
    return next((LoadedLanguage("babel", name, language) for name in names), None)


def stated_language(work: Work) -> str:
    """The work's language as its entry spells it."""
    return next(filter(None, map(work.verbatim, LANGUAGE_FIELDS)), "")


def _fits(loaded: LoadedLanguage, language: Language, method: Method) -> bool:
    """Whether a loaded language can serve: Serbian in Latin letters must not get a Cyrillic font."""
    return bool(method.options) or loaded.language.script == language.script


def differs(choice: ChosenMethod, active: ChosenMethod | None) -> bool:
    """Whether a method changes anything where another is in force."""
    if active is None:
        return True
    same_name = choice.method[:2] == active.method[:2]
    return not same_name or not (choice.language is active.language or choice.method == active.method)


def environment(method: Method) -> tuple[str, str]:
    """What surrounds a whole reference. Unlike a command's argument, an environment may hold verbatim text."""
    if method.opening == f"\\foreignlanguage{{{method.name}}}{{":
        return f"\\begin{{otherlanguage*}}{{{method.name}}}", "\\end{otherlanguage*}"
    if method.marker == "polyglossia" and method.opening.startswith(f"\\text{method.name}"):
        name = "Arabic" if method.name == "arabic" else method.name  # LaTeX has \arabic already
        options = f"[{method.options}]" if method.options else ""
        return f"\\begin{{{name}}}{options}", f"\\end{{{name}}}"
    return method.opening, method.closing
