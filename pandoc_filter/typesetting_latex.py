"""Writes the language marks as babel's commands.

Left to pandoc, a language that it does not know stops LaTeX, one that it does changes the layout of the whole
document, and a direction becomes a command that XeTeX lacks.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from itertools import groupby

from mlbib_core.languages import Language
from mlbib_core.latex.characters import portable_pieces, with_bound_punctuation
from mlbib_core.latex.installation import WORD_END, InstalledLanguages
from mlbib_core.latex.methods import environment
from mlbib_core.latex.scripts import language_for_script, script_runs
from mlbib_core.model.output import OutputContext

from .elements import Element, attributes, element, stringify, words
from .typesetting_parts import children, descendants, language_marks, pairs_of

_LABEL_WIDTH = 3  # in em, as pandoc's template sets it


def widen_labels(bibliography: Element) -> None:
    """A label such as [Man24] overflows the template's box, and runs into its entry."""
    spans = (each for each in descendants([bibliography]) if each["t"] == "Span")
    labels = (stringify(children(span)).strip() for span in spans if "csl-left-margin" in span["c"][0][1])
    width = max((sum(map(_width, label)) + 0.5 for label in labels), default=0)
    if width > _LABEL_WIDTH:
        source = f"\\ifdefined\\csllabelwidth\\setlength{{\\csllabelwidth}}{{{min(width, 12):.1f}em}}\\fi"
        children(bibliography).insert(0, element("RawBlock", ["latex", source]))


def _width(character: str) -> float:
    """In em, roughly."""
    if unicodedata.east_asian_width(character) in "WF":
        return 1.1
    return 0.3 if not character.isalnum() else 0.85 if character.isupper() or character in "mw" else 0.55


def adapt_for_latex(meta: Element, parts: list[Element], main: Language, output_context: OutputContext) -> None:
    languages = output_context.languages
    for part in parts:
        _prepare(part, main, main, output_context)
        if part["t"] == "Div":
            _link_to_entries(part)
    used = dict.fromkeys(languages.get(dict(pairs)["lang"]) for _, pairs in language_marks(parts))
    needs_babel = any(language is not main for language in used)
    installed = InstalledLanguages(used, "babel", languages, output_context.report) if needs_babel else None
    for marked, pairs in list(language_marks(parts)):
        language = languages.get(dict(pairs)["lang"])
        pairs[:] = [pair for pair in pairs if pair[0] not in ("lang", "dir")]
        if installed and (method := installed.method(language)):
            if marked["t"] == "Span":
                _surround(children(marked), method.opening, method.closing)
            elif language.rtl != main.rtl:
                _turn_entry(marked, method.name)
            else:
                _mark_entry(marked, *environment(method))
    if installed:
        _load(meta, installed)


def _prepare(parent: Element, language: Language, main: Language, output_context: OutputContext) -> None:
    """Put letters of another script in a language of theirs, and spell what pdfLaTeX does not take as typed."""
    if tag := dict(pairs_of(parent)).get("lang"):
        language = output_context.languages.get(tag)

    def in_script(script: str, inlines: list[Element]) -> list[Element]:
        if not script:
            return inlines
        own = language_for_script(script, main, output_context.languages)
        return [element("Span", [attributes(pairs=[("lang", own.tag)]), inlines])]

    prepared: list[Element] = []
    for is_text, group in groupby(children(parent), lambda each: each["t"] in ("Str", "Space")):
        inlines = list(group)
        if is_text:
            for script, run in script_runs(with_bound_punctuation(stringify(inlines)), language):
                prepared += in_script(script, list(_portable(run, script or language.script, main)))
            continue
        for inline in inlines:
            if inline["t"] == "Code" or (inline["t"] == "Link" and stringify(inline["c"][1]) == inline["c"][2][0]):
                # An address stays in one piece, or pandoc would not write \url.
                shown = inline["c"][1] if inline["t"] == "Code" else inline["c"][2][0]
                prepared += in_script(
                    next((script for script, _ in script_runs(shown, language) if script), ""), [inline]
                )
            else:
                _prepare(inline, language, main, output_context)
                prepared.append(inline)
    children(parent)[:] = prepared


def _link_to_entries(entry: Element) -> None:
    """pandoc 3 gives entries no label, and links to them only from inside a citation."""
    for link in [each for each in descendants([entry]) if each["t"] == "Link" and each["c"][2][0].startswith("#ref-")]:
        link.update(element("Cite", [[], [dict(link)]]))


def _portable(text: str, script: str, main: Language) -> Iterator[Element]:
    # pandoc writes these marks as backticks, which babel's Hungarian leaves undefined in other languages.
    for index, stretch in enumerate(re.split("([“‘])", text) if main.base == "hu" else [text]):
        for is_command, piece in [(True, stretch)] if index % 2 else portable_pieces(stretch, script):
            yield from [_raw(piece)] if is_command else words(piece)


def _raw(source: str) -> Element:
    return element("RawInline", ["latex", source])


def _surround(inlines: list[Element], opening: str, closing: str) -> None:
    inlines[:] = [_raw(opening), *inlines, _raw(closing)]


def _mark_entry(entry: Element, opening: str, closing: str) -> None:
    """Inside the paragraph, because older pandoc would print an empty line before an environment around it."""
    for paragraph in children(entry):
        inlines = children(paragraph)
        boxes = [each for each in inlines if each["t"] == "Span" and _is_box(each["c"][0][1])]
        for holder in boxes if len(boxes) == len(inlines) else [paragraph]:
            is_number = holder["t"] == "Span" and re.fullmatch(r"[\[(]?\d+[]).]? ?", stringify(children(holder)))
            if not is_number:
                _surround(children(holder), opening, WORD_END + closing)


def _is_box(classes: list[str]) -> bool:
    return "csl-left-margin" in classes or "csl-right-inline" in classes


def _turn_entry(entry: Element, name: str) -> None:
    """Only the unstarred environment, around the whole paragraph, changes the paragraph's direction."""
    opening, closing = (
        element("RawBlock", ["latex", source])
        for source in (f"\\begin{{otherlanguage}}{{{name}}}", r"\end{otherlanguage}")
    )
    for paragraph in children(entry)[:1]:
        # The list's margin stays on the other side, so a hanging first line would stick out of the text.
        children(paragraph).insert(0, _raw(r"\hspace*{-\itemindent}"))
    children(entry)[:] = [opening, *children(entry), closing]


def _load(meta: Element, installed: InstalledLanguages) -> None:
    """`-H` replaces `header-includes`. babel then loads each language on the fly, and the mends are kept elsewhere."""
    if not stringify(meta.get("lang")):
        meta["lang"] = element("MetaString", "en")  # without which the template does not load babel
    _append(meta, "header-includes", installed.loading())
    _append(meta, "include-before", installed.mends())
    stated = re.findall(r"\w+", stringify(meta.get("fontenc"))) or ["T1"]
    if missing := [name for name in installed.font_encodings() if name not in stated]:
        meta["fontenc"] = element("MetaString", ",".join([*missing, *stated]))


def _append(meta: Element, name: str, lines: list[str]) -> None:
    own = meta.get(name, element("MetaList", []))
    block = element("MetaBlocks", [element("RawBlock", ["latex", "\n".join(lines)])])
    meta[name] = element("MetaList", [*(own["c"] if own["t"] == "MetaList" else [own]), block])
