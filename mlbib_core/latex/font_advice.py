"""Warns of letters that a document cannot print. XeTeX and LuaTeX would leave them out and go on."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from mlbib_core.base.diagnostics import Report
from mlbib_core.languages import Language
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.fonts import FONTS, families_with, installed_family
from mlbib_core.latex.scripts import font_script, language_for_script, script_name, script_runs
from mlbib_core.model.output import OutputContext

USE_XELATEX = "run pandoc with --pdf-engine=xelatex"


def warn_of_default_font(document: LatexDocument, passages: Sequence[Passage], output_context: OutputContext) -> None:
    """For a document to which no fonts can be added: one warning for each script that its own font lacks."""
    languages = output_context.languages
    settled = {"", *(each for script in document.scripts for each in scripts_within(script))}
    for text, _, work in passages:
        for script, run in script_runs(text, languages.get("en")):
            if script not in settled and not (document.main_font and _may_have(document.main_font, run[0])):
                example = _example(language_for_script(script, document.main, languages), run)
                font = f"the font {document.main_font}" if document.main_font else "the default font"
                cure = f"choose one with \\setmainfont or \\babelfont, such as {example}"
                if document.engine == "context":
                    cure = f"set `{'mainfont' if script in ('Cyrl', 'Grek') else 'mainfontfallback'}: {example}`"
                message = f"{font} lacks letters in {script_name(script)}; {cure}"
                (work or output_context.report).warn("tex-font", message)
            settled.add(script)


def warn_of_no_font(languages: Sequence[Language], document: LatexDocument, report: Report) -> None:
    """One warning for all the languages for which no font is installed, with the lines that name one."""
    if not languages:
        return
    scripts = " or ".join(dict.fromkeys(script_name(language.script) for language in languages))
    examples = {language.name: FONTS.get(language.script, ["FONT"])[0] for language in languages}
    message = f"no installed font has the letters in {scripts}; install one, such as "
    message += " and ".join(dict.fromkeys(name.replace("FONT", "Noto") for name in examples.values()))
    if document.templated:
        lines = ", ".join(f"'\\babelfont[{name}]{{rm}}{{{font}}}'" for name, font in examples.items())
        message += f", or name your own in the metadata: header-includes: [{lines}]"
    report.warn("tex-font", message)


def beyond_pdflatex(letters: Iterable[str]) -> str:
    """The start of a message about characters that pdfLaTeX cannot print."""
    scripts = {letter: font_script(letter[0]) for letter in letters}
    whole = [script_name(script) for script in scripts.values() if script not in ("", "Latn")]
    single = [letter for letter, script in scripts.items() if script in ("", "Latn")]
    return "pdflatex cannot print " + ", ".join([*dict.fromkeys(whole), *single[:10]])


def _example(language: Language, letters: str) -> str:
    return installed_family(language.script, letters[0]) or FONTS.get(language.script, ["Noto"])[0]


def _may_have(font: str, letter: str) -> bool:
    """False only if fontconfig knows the font, and knows that it lacks the letter."""
    return font in (families_with(letter) or ()) or font not in (families_with("a") or ())
