"""Which languages a document loads, through which packages, and which is the main one."""

from __future__ import annotations

from collections.abc import Iterator

from mlbib_core.languages import Language, Languages, catalogue
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.mlbibtex.preamble import DeclaredLanguage, Preamble
from mlbib_core.mlbibtex.transcript import Transcript

# The packages for one language: the marker of their methods, and the language's name there.
_ONE_LANGUAGE = {
    "frenchle": ("frenchle", "french"), "frenchpro": ("frenchle", "french"), "french": ("frenchle", "french"),
    "german": ("german", "german"), "ngerman": ("ngerman", "ngerman"), "polski": ("polski", "polish"),
}  # fmt: skip
_VARIANTS = {"variant=uk": "variant=british", "variant=us": "variant=american", "variant=usmax": "variant=american"}


def loaded_languages(
    preamble: Preamble, transcript: Transcript, first_selected: str, languages: Languages
) -> list[LoadedLanguage]:
    """The loaded languages, the main one first. `first_selected` is babel's own word on it, if that is known."""
    loaded = list(_through_babel(preamble, transcript, first_selected, languages))
    main = loaded[-1] if loaded else None
    stated = [option.removeprefix("main=") for option in preamble.options_of("babel") if option.startswith("main=")]
    for declared in preamble.declared:
        if language := _declared_language(declared, languages):
            loaded.append(LoadedLanguage(declared.marker, _package_name(declared, language, languages), language))
            main = loaded[-1] if declared.main else main
            stated = [] if declared.main else stated
    for name in (*stated, first_selected):
        main = next((each for each in loaded if each[:2] == ("babel", name)), main)
    for package in preamble.packages:
        if package in _ONE_LANGUAGE:
            marker, name = _ONE_LANGUAGE[package]
            loaded.append(LoadedLanguage(marker, name, languages.get(name)))
            main = main or loaded[-1]
    if main is None and loaded:  # LaTeX itself is English
        main = LoadedLanguage(loaded[0].marker, "english", languages.get("en"))
    return list(dict.fromkeys([main, *loaded])) if main else []


def _through_babel(
    preamble: Preamble, transcript: Transcript, first_selected: str, languages: Languages
) -> Iterator[LoadedLanguage]:
    """babel's options, in the order that makes the last one the main language."""
    names = [option.removeprefix("main=").partition(".")[0] for option in preamble.options_of("babel")]
    if "babel" not in preamble.packages and (first_selected or "babel" in transcript.packages):
        # A class has loaded it. The log names definition files, such as `germanb`, where the options are unknown.
        names = [*preamble.class_options, *(_option_for(file) for file in transcript.languages), first_selected]
    for name in names:
        identified = languages.identify(name)
        if identified.language and identified.exact_name and name not in ("frenchle", "polski"):
            yield LoadedLanguage("babel", name, identified.language)


def _option_for(definition_file: str) -> str:
    return "" if definition_file.endswith("b") else definition_file


def _declared_language(declared: DeclaredLanguage, languages: Languages) -> Language | None:
    if declared.marker == "babel":
        imported = (option.removeprefix("import=") for option in declared.options if option.startswith("import="))
        return languages.find(next(imported, declared.name))
    options = [_VARIANTS.get(option.lower(), option.lower()) for option in declared.options]
    spellings = {f"{declared.name}[{option}]" for option in options}
    dialect = next((each.tag for each in catalogue.listings().values() if each.polyglossia in spellings), None)
    return languages.find(dialect or declared.name)


def _package_name(declared: DeclaredLanguage, language: Language, languages: Languages) -> str:
    """The name in the package's commands. polyglossia also loads by tags and babel's names."""
    if declared.marker == "babel":
        return declared.name
    own = (method.name for method in languages.methods(language.tag) if method.marker == "polyglossia")
    return next(own, declared.name)
