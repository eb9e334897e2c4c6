"""A host's description of a LaTeX document and of the text that it will put there."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from mlbib_core.base.text import Text, plain, spans
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.methods import LoadedLanguage
from mlbib_core.model.work import Work
from mlbib_core.tex.alphabet import FONT_ENCODINGS

USUAL_PACKAGES = frozenset({"url", "hyperref", "amsmath", "amssymb"})


class LatexDocument(NamedTuple):
    """What a host knows of the document."""

    main: Language
    engine: str = ""  # pdftex, xetex or luatex; empty if the host cannot tell
    loaded: Sequence[LoadedLanguage] = ()  # the main language first
    loader: str = ""  # babel or polyglossia, if the host can load further languages through it
    packages: frozenset[str] = USUAL_PACKAGES
    codec: str = "utf-8"
    font_encodings: Sequence[str] = ()  # the one in use comes last
    characters: frozenset[str] = frozenset()  # those that the author has defined
    scripts: frozenset[str] = frozenset()  # those for which the author has chosen a font or package
    sets_fonts: bool = False  # the author has chosen fonts, which may have any letter
    main_font: str = ""  # its name, if fontconfig may know its letters
    preamble: str = ""  # the author's own lines
    changes_language: bool = False  # a list may stand in another language than the main one


class Passage(NamedTuple):
    """Text that the document must print in one language. A warning about it names the work."""

    text: str
    language: Language
    work: Work | None = None


def scripts_with_fonts(languages: Iterable[Language], font_encodings: Sequence[str]) -> frozenset[str]:
    """The scripts that are provided for by fonts for these languages, or by these encodings."""
    encoded = (script for script, encoding in FONT_ENCODINGS.items() if encoding in font_encodings)
    return frozenset(encoded).union(*(scripts_within(language.script) for language in languages))


def passages_in(text: Text, language: Language, languages: Languages, work: Work | None = None) -> Iterator[Passage]:
    """The text in its language, and each of its foreign fragments in theirs."""
    yield Passage(plain(text), language, work)
    for span in spans(text):
        if span.kind == "lang":
            yield Passage(plain(span.children), languages.get(span.value), work)
