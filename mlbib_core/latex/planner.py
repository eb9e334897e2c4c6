"""Plans what a LaTeX document must load for its references, and how their text is then written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from mlbib_core.languages import Language, Languages
from mlbib_core.latex import preamble
from mlbib_core.latex.characters import Repertoire
from mlbib_core.latex.document import LatexDocument, Passage
from mlbib_core.latex.font_advice import warn_of_fonts
from mlbib_core.latex.fonts import FONTS
from mlbib_core.latex.installation import InstalledLanguages
from mlbib_core.latex.methods import LoadedLanguage, MethodChooser
from mlbib_core.latex.scripts import language_for_script, script_runs
from mlbib_core.model.output import OutputContext
from mlbib_core.tex.alphabet import FONT_ENCODINGS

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


def plan_document(document: LatexDocument, passages: Iterable[Passage], output_context: OutputContext) -> Plan:
    """The plan under which the document prints the passages. What it cannot print is reported."""
    passages, languages = list(passages), output_context.languages
    warn_of_fonts(document, passages, output_context)
    used = languages_in(passages, document.main, languages) if document.loader else []
    wanted = [each for each in used if each is not document.main and _can_set(each, document)]
    if not wanted:
        return Plan(document, MethodChooser(languages, document.loaded, document.main), _repertoire(document, []))
    if not document.loaded:
        wanted.insert(0, document.main if languages.methods(document.main.tag) else languages.get("en"))
    installed = InstalledLanguages(wanted, document.loader, languages, output_context.report)
    added = [LoadedLanguage(*method[:2], each) for each in wanted if (method := installed.method(each))]
    encodings = [name for name in installed.font_encodings() if name not in document.font_encodings]
    methods = MethodChooser(languages, [*document.loaded, *added], document.main)
    plan = Plan(document, methods, _repertoire(document, encodings), preamble=preamble.language_lines(added))
    plan.workarounds = preamble.babel_workarounds(added, installed.font_encodings())
    if document.engine in ("xetex", "luatex"):
        _add_fonts(plan, added)
    else:
        plan.font_encodings = encodings
    return plan


def languages_in(passages: Iterable[Passage], main: Language, languages: Languages) -> list[Language]:
    """The main language, those of the passages, and one for each script that is foreign to its passage."""
    found = {main: None}
    for text, language, _ in passages:
        found[language] = None
        for script, _run in script_runs(text, language):
            if script:
                found[language_for_script(script, main, languages)] = None
    return list(found)


def _can_set(language: Language, document: LatexDocument) -> bool:
    scripts = ("Latn", *FONT_ENCODINGS) if document.engine == "pdftex" else FONTS
    return not document.engine or language.script in scripts or _has_own_font(language, document)


def _has_own_font(language: Language, document: LatexDocument) -> bool:
    name = re.escape(language.name)
    return re.search(rf"\\{name}font|\\babelfont\[[^]]*{name}", document.preamble) is not None


def _add_fonts(plan: Plan, added: Sequence[LoadedLanguage]) -> None:
    document = plan.document
    if any(each.language.rtl for each in added) and not document.main.rtl and "bidi" not in document.preamble:
        if document.loader == "babel":
            plan.options.append(preamble.bidi_option(document.engine))
        else:
            plan.preamble.insert(0, preamble.KEEP_CHAPTER_HEADS)
    needy = (each for each in added if not _has_own_font(each.language, document))
    plan.preamble += filter(None, dict.fromkeys(preamble.font_line(each, "Hani" in document.scripts) for each in needy))


def _repertoire(document: LatexDocument, added_encodings: Sequence[str]) -> Repertoire:
    # babel loads the encoding of the main language by itself.
    main = [FONT_ENCODINGS[script]] if document.loader and (script := document.main.script) in FONT_ENCODINGS else []
    return Repertoire(
        unicode_engine=document.engine != "pdftex",
        own_fonts=document.sets_fonts,
        codec=document.codec,
        font_encodings=(*main, *added_encodings, *(document.font_encodings or ["OT1"])),
        declared=document.characters | document.scripts,
        active_tilde=any(each.language.base in _TILDE_LANGUAGES for each in document.loaded),
    )
