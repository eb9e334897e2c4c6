"""A host's description of a LaTeX document and of the text that it will put there."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Text, spans
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.scripts import script_of, scripts_within
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.model.work import Work
from mlbib_core.tex.writing.alphabet import FONT_ENCODINGS

USUAL_PACKAGES = frozenset({"url", "hyperref", "amsmath", "amssymb"})
EIGHT_BIT_SCRIPTS = frozenset({"Latn", *FONT_ENCODINGS})  # those for which a host can load what pdfTeX needs
_FONT_NAME = lazy_pattern(
    r"\\(?:setmainfont|babelfont\s*(?:\[[^]]*\])?\s*\{rm\}|newfontfamily\s*\{?\\\w+font\b\}?)"
    r"\s*(?:\[[^]]*\])?\s*\{([^{}]+)\}"
)


class LatexDocument(NamedTuple):
    """What a host knows of the document."""

    main: Language
    engine: str = ""  # pdftex, xetex, luatex or context; empty if the host cannot tell
    loaded: Sequence[LoadedLanguage] = ()  # the main language first
    loader: str = ""  # babel or polyglossia, if the host can load further languages through it
    packages: frozenset[str] = USUAL_PACKAGES
    codec: str = "utf-8"
    font_encodings: Sequence[str] = ()  # the one in use comes last
    characters: frozenset[str] = frozenset()  # those that the author has defined
    scripts: frozenset[str] = frozenset()  # those for which the author has chosen a font or package
    sets_fonts: bool = False  # the author has chosen fonts, which may have any letter
    has_fallback_font: bool = False  # LuaTeX takes missing letters from fonts that the author has named
    main_font: str = ""  # its name, if fontconfig may know its letters
    preamble: str = ""  # the author's own lines
    own_text: str = ""  # the characters of the author's text, for which the main language's font is chosen
    travels: bool = False  # it is built on another machine, which may have only TeX's own fonts
    is_sans: bool = False  # its text is in a sans-serif font, as on slides
    changes_language: bool = False  # a list may stand in another language than the main one
    may_define_more: bool = False  # it loads files that may set up any character for pdfTeX
    templated: bool = False  # the preamble comes from a template that the host cannot see

    @property
    def named_fonts(self) -> list[str]:
        """The text fonts that the author names."""
        return list(dict.fromkeys(filter(None, [self.main_font, *_FONT_NAME.findall(self.preamble)])))

    @property
    def printable_scripts(self) -> frozenset[str]:
        """All the scripts that pdfTeX can print here; none if there is no telling, or under another engine."""
        if self.engine != "pdftex" or self.may_define_more:
            return frozenset()
        encoded = (script for script, name in FONT_ENCODINGS.items() if self.loader or name in self.font_encodings)
        loaded = (script for each in self.loaded for script in scripts_within(each.language.script))
        defined = (script_of(each[0]) for each in self.characters if each[:1].isalpha())
        return frozenset(("Latn", *encoded, *loaded, *defined, *self.scripts))

    def has_font_for(self, language: Language) -> bool:
        """Whether the author's own lines choose a font for the language."""
        name = re.escape(language.name)
        return re.search(rf"\\{name}font|\\babelfont\[[^]]*{name}", self.preamble) is not None


class Passage(NamedTuple):
    """Text that the document must print in one language. A warning about it names the work."""

    text: str
    language: Language
    work: Work | None = None


def passages_in(text: Text, language: Language, languages: Languages, work: Work | None = None) -> Iterator[Passage]:
    """The text in its language, and each of its foreign fragments in theirs."""
    yield Passage(_own_words(text), language, work)
    for span in spans(text):
        if span.kind == "lang":
            yield Passage(_own_words(span.children), languages.get(span.value), work)


def _own_words(text: Text) -> str:
    return "".join(
        [node if isinstance(node, str) else " " if node.kind == "lang" else _own_words(node.children) for node in text]
    )
