"""Finds out which languages, hyphenation patterns and font encodings the TeX installation has."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from mlbib_core.base.diagnostics import Report
from mlbib_core.languages import Language, Languages, Method
from mlbib_core.tex.kpathsea import find_tex_files
from mlbib_core.tex.writing.alphabet import FONT_ENCODINGS

# babel's .ini files come with babel itself, and unlike its .ldf files they change no layout and add no shorthand.
_DEFINITION_FILES = {"babel": "babel-{}.tex", "polyglossia": "gloss-{}.ldf"}
_INI_NAMES = {"serbianc": "serbian-cyrillic"}  # where only an .ldf file has the usual name
_PATTERN_LIST = "language.dat"


class InstalledLanguages:
    """The `wanted` languages under the marker `babel` or `polyglossia`. Without TeX, all count as installed."""

    def __init__(self, wanted: Iterable[Language], marker: str, languages: Languages, report: Report) -> None:
        self._marker = marker
        candidates = {
            language: [_by_ini_name(method) for method in languages.methods(language.tag) if method.marker == marker]
            for language in wanted
        }
        names = [self._definition_file(method) for methods in candidates.values() for method in methods]
        names += (f"babel-{language.base}.ini" for language in candidates)
        names += map(_encoding_file, FONT_ENCODINGS.values())
        self._files = find_tex_files([*names, _PATTERN_LIST])
        self._methods: dict[Language, Method] = {}
        for language, methods in candidates.items():
            if method := next((each for each in methods if self._has(self._definition_file(each))), None):
                self._methods[language] = method
            else:
                message = f"the TeX installation's {marker} lacks {language.name}, so that text is left unmarked"
                report.warn("tex-language", message, once=language.base)
        for language in self._without_patterns():
            message = f"the TeX installation has no hyphenation patterns for {language.name}, so words may break badly"
            report.warn("tex-language", message, once=language.base)

    def method(self, language: Language) -> Method | None:
        return self._methods.get(language)

    def font_encodings(self) -> list[str]:
        """What pdfLaTeX's fontenc must load before its Latin encoding, for babel to switch to by itself."""
        needed = {FONT_ENCODINGS.get(language.script, "") for language in self._methods}
        return sorted(name for name in needed if name and self._has(_encoding_file(name)))

    def _definition_file(self, method: Method) -> str:
        return _DEFINITION_FILES[self._marker].format(method.name)

    def _has(self, name: str) -> bool:
        return self._files is None or name in self._files

    def _content(self, name: str) -> str:
        try:
            return Path((self._files or {})[name]).read_text("utf-8", "replace")
        except (KeyError, OSError):
            return ""

    def _without_patterns(self) -> Iterable[Language]:
        installed = set(re.findall(r"^=?([\w-]+)", self._content(_PATTERN_LIST), re.M))
        for language, method in self._methods.items():
            # Languages that are written without hyphenation name no rules.
            stated = re.search(r"^hyphenrules *=(.*)", self._content(f"babel-{language.base}.ini"), re.M)
            rules = stated[1].split() if stated else []
            if installed and rules and not language.rtl and installed.isdisjoint([*rules, method.name]):
                yield language


def _by_ini_name(method: Method) -> Method:
    name = _INI_NAMES.get(method.name, method.name)
    return method._replace(name=name, opening=method.opening.replace(method.name, name))


def _encoding_file(encoding: str) -> str:
    return f"{encoding.lower()}enc.def"
