"""Warns of letters that a document's fonts lack, since XeTeX and LuaTeX leave them out and go on."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.languages import Language
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.characters import Repertoire
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.fonts import FONTS, may_have
from mlbib_core.latex.scripts import language_for_script, letter_script, script_name, script_runs
from mlbib_core.model.output import OutputContext
from mlbib_core.tex.alphabet import FONT_ENCODINGS

_UNICODE_ENGINE = "use --pdf-engine=xelatex or lualatex"


def warn_of_fonts(document: LatexDocument, passages: Sequence[Passage], output_context: OutputContext) -> None:
    """One warning for each such script. Under pdfTeX it is the speller that warns, as it meets each letter."""
    if document.engine == "pdftex" or document.sets_fonts:
        return
    languages = output_context.languages
    # pandoc's users have seen to their document's own script.
    settled = {"", *document.scripts, *(() if document.engine else scripts_within(document.main.script))}
    for text, _, work in passages:
        for script, run in script_runs(text, languages.get("en")):
            if script not in settled and not (document.main_font and may_have(document.main_font, run[0])):
                font = f"the font {document.main_font}" if document.main_font else "the default font"
                cure = _cure(script, language_for_script(script, document.main, languages), document)
                message = f"{font} lacks letters in {script_name(script)}; {cure}"
                (work or output_context.report).warn("tex-font", message)
            settled.add(script)
    if not document.engine and document.loader and not document.main_font and (rare := _beyond_pdflatex(passages)):
        output_context.report.warn("tex-font", f"pdflatex cannot print {' '.join(rare[:10])}; {_UNICODE_ENGINE}")


def _cure(script: str, language: Language, document: LatexDocument) -> str:
    font = FONTS.get(language.script, ["FONT"])[0]
    if document.engine:
        return "choose one with \\setmainfont or \\babelfont"
    if not document.loader:  # ConTeXt
        return f"set `{'mainfont' if script in FONT_ENCODINGS else 'mainfontfallback'}: {font}` in the metadata"
    if encoding := FONT_ENCODINGS.get(script):
        return (
            f"{_UNICODE_ENGINE} and set `mainfont: {font}` in the metadata, "
            f"or for pdflatex install the {encoding} fonts and set `fontenc: {encoding},T1`"
        )
    return f"{_UNICODE_ENGINE} and set `babelfonts: {{{language.name}: {font}}}` in the metadata"


def _beyond_pdflatex(passages: Sequence[Passage]) -> list[str]:
    """The signs and letters of its own scripts that no 8-bit font has."""
    rare: list[str] = []
    pdflatex = Repertoire(unicode_engine=False, font_encodings=(*FONT_ENCODINGS.values(), "T1"))
    for word in sorted({word for each in passages for word in each.text.split() if not word.isascii()}):
        if all(letter_script(letter) in ("", "Latn", *FONT_ENCODINGS) for letter in word):
            pdflatex.spell(word, "", rare.append)
    return list(dict.fromkeys(rare))
