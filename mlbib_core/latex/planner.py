"""Plans what a LaTeX document must load for its references, and how their text is then written."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from mlbib_core.languages import Language, Languages
from mlbib_core.latex import preamble
from mlbib_core.latex.characters import Repertoire
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.encodings import EncodingTables
from mlbib_core.latex.font_advice import warn_of_default_font
from mlbib_core.latex.font_setup import cjk_package_lines, declared_fonts, fallback_fonts, rare_letters
from mlbib_core.latex.installation import InstalledLanguages
from mlbib_core.latex.methods import LoadedLanguage, MethodChooser
from mlbib_core.latex.scripts import language_for_script, script_runs
from mlbib_core.model.output import OutputContext
from mlbib_core.tex.writing.alphabet import FONT_ENCODINGS

_TILDE_LANGUAGES = ("et", "gl", "eu")  # in which babel makes an accent of `~`


@dataclass
class Plan:
    """How to write for a document, and what its host must add to it."""

    document: LatexDocument
    methods: MethodChooser
    repertoire: Repertoire
    font_encodings: list[str] = field(default_factory=list)  # for fontenc to load before the document's own
    options: list[str] = field(default_factory=list)  # lines for before the packages
    preamble: list[str] = field(default_factory=list)  # lines for after them
    workarounds: list[str] = field(default_factory=list)  # lines for after those, or for the start of the body

    @property
    def main_encoding(self) -> str:
        """The added font encoding that must be the default, since headings go back to that; or nothing."""
        own = FONT_ENCODINGS.get(self.document.main.script, "")
        return own if own in self.font_encodings else ""


def plan_document(document: LatexDocument, passages: Iterable[Passage], output_context: OutputContext) -> Plan:
    """The plan under which the document prints the passages. What it cannot print is reported."""
    passages, languages = list(passages), output_context.languages
    wanted = _wanted_languages(document, passages, languages)
    added: list[LoadedLanguage] = []
    encodings: list[str] = []
    if wanted:
        installed = InstalledLanguages(wanted, document.loader, languages, output_context.report)
        added = [LoadedLanguage(*method[:2], each) for each in wanted if (method := installed.method(each))]
        encodings = installed.font_encodings()
    if document.loader and document.engine in ("", "pdftex") and _is_vietnamese(rare_letters(passages)):
        encodings.append("T5")
    missing = [name for name in encodings if name not in document.font_encodings] * (document.engine in ("", "pdftex"))
    methods = MethodChooser(languages, [*document.loaded, *added], document.main)
    plan = Plan(document, methods, _repertoire(document, missing), missing)
    plan.preamble = preamble.language_lines(added, guarded=document.templated)
    plan.workarounds = preamble.babel_workarounds(added, encodings)
    plan.preamble += cjk_package_lines(document, passages) if document.loader else []
    if document.templated:
        lines, strays = fallback_fonts(document, added, passages, plan.repertoire, output_context.report)
        plan.workarounds += lines + [preamble.DIRECTIONS] * any(each.language.rtl for each in added)
        plan.repertoire = plan.repertoire._replace(strays=strays)
    elif document.engine != "pdftex" and document.loader:
        _set_direction(plan, added)
        lines, strays = declared_fonts(document, added, passages, output_context.report)
        plan.preamble += lines
        plan.repertoire = plan.repertoire._replace(strays=strays)
    elif document.engine != "pdftex" and not document.sets_fonts:
        warn_of_default_font(document, passages, output_context)
    return plan


def languages_in(passages: Iterable[Passage], main: Language, languages: Languages) -> list[Language]:
    """The main language, those of the passages, and one for each script that is foreign to its passage."""
    found = {main: None}
    # A language that TeX does not know leaves its text in the main one.
    in_force = cache(lambda language: language if languages.methods(language.tag) else main)
    for text, language, _ in passages:
        language = main if language.romanised else language
        found[language] = None
        for script, _run in script_runs(text, in_force(language)):
            if script:
                found[language_for_script(script, main, languages)] = None
    return list(found)


def _wanted_languages(document: LatexDocument, passages: Sequence[Passage], languages: Languages) -> list[Language]:
    """The languages to load: none where all is in the document's language or its dialects, and it needs nothing."""
    main = document.main
    used = languages_in(passages, main, languages)[1:] if document.loader else []
    if document.engine == "pdftex":
        used = [each for each in used if each.script in ("Latn", *FONT_ENCODINGS) or document.has_font_for(each)]
    needs_nothing = main.script == "Latn" or not document.templated
    if needs_nothing and all((each.base, each.script) == (main.base, main.script) for each in used):
        return []
    return used if document.loaded else [main if languages.methods(main.tag) else languages.get("en"), *used]


def _is_vietnamese(letters: Sequence[str]) -> bool:
    """Whether some of the letters are among those for which the installation has the encoding T5."""
    tables = EncodingTables(["T5"])
    return any(tables.command(letter, "T5") for letter in letters)


def _set_direction(plan: Plan, added: Sequence[LoadedLanguage]) -> None:
    document = plan.document
    if any(each.language.rtl for each in added) and not document.main.rtl and "bidi" not in document.preamble:
        if document.loader == "babel":
            plan.options.append(preamble.bidi_option(document.engine))
        else:
            plan.preamble.insert(0, preamble.KEEP_CHAPTER_HEADS)


def _repertoire(document: LatexDocument, added_encodings: Sequence[str]) -> Repertoire:
    # babel loads the encoding of the main language by itself.
    main = [FONT_ENCODINGS[script]] if document.loader and (script := document.main.script) in FONT_ENCODINGS else []
    encodings = (*main, *added_encodings, *(document.font_encodings or ["OT1"]))
    return Repertoire(
        engine=document.engine,
        own_fonts=document.sets_fonts,
        codec=document.codec,
        font_encodings=encodings,
        tables=EncodingTables([*encodings, "T1", "TS1"]),
        declared=document.characters | document.scripts,
        may_define_more=document.may_define_more,
        active_tilde=any(each.language.base in _TILDE_LANGUAGES for each in document.loaded),
    )
