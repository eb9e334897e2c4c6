"""Warns of letters that the document's fonts lack. A filter sees the metadata, but not the engine or `-V`."""

from __future__ import annotations

import re

from mlbib_core.languages import Language
from mlbib_core.languages.scripts import scripts_within
from mlbib_core.latex.alphabet import FONT_ENCODINGS
from mlbib_core.latex.characters import Repertoire
from mlbib_core.latex.scripts import has_greek_word, language_for_script, letter_script, script_name
from mlbib_core.model.output import OutputContext

from .elements import Element, stringify
from .typesetting_parts import descendants

_FONTS = {
    "Cyrl": "Noto Serif", "Grek": "Noto Serif", "Arab": "Amiri", "Hebr": "Noto Serif Hebrew",
    "Hani": "Noto Serif CJK SC", "Kana": "Noto Serif CJK JP", "Hang": "Noto Serif CJK KR",
}  # fmt: skip
_CJK = ("Hani", "Kana", "Hang")
_FONT_SETUP = re.compile(r"\\(?:babelfont|set\w*(?:main|roman)\w*font|newfontfamily|define(?:fallback|font)family)")
_UNICODE_ENGINE = "use --pdf-engine=xelatex or lualatex"


def warn_of_fonts(
    meta: Element, output_format: str, parts: list[Element], main: Language, output_context: OutputContext
) -> None:
    words = {each["c"] for each in descendants(parts) if each["t"] == "Str" and not each["c"].isascii()}
    text = " ".join(sorted(words))
    if not text or "mainfontfallback" in meta or _FONT_SETUP.search(stringify(meta.get("header-includes"))):
        return
    samples = {letter_script(letter): letter for letter in sorted(set(text), reverse=True)}
    mainfont = stringify(meta.get("mainfont"))
    for script, sample in sorted(samples.items()):
        # A document has seen to its own script.
        if script in ("", "Latn", *scripts_within(main.script)) or (script == "Grek" and not has_greek_word(text)):
            continue
        language = language_for_script(script, main, output_context.languages)
        if not (_has_own_setting(meta, script, output_context) or (mainfont and _may_have(mainfont, sample))):
            font = f"the font {mainfont}" if mainfont else "the default font"
            cure = _cure(script, language, output_format)
            message = f"the references have letters in {script_name(script)}, which {font} lacks; {cure}"
            output_context.report.warn("tex-font", message)
    if output_format != "context" and not mainfont and (rare := _beyond_pdflatex(text)):
        output_context.report.warn("tex-font", f"pdflatex cannot print {' '.join(rare[:10])}; {_UNICODE_ENGINE}")


def _has_own_setting(meta: Element, script: str, output_context: OutputContext) -> bool:
    fonts = meta.get("babelfonts", {})
    named = map(output_context.languages.get, fonts["c"] if fonts.get("t") == "MetaMap" else ())
    return (
        any(script in scripts_within(language.script) for language in named)
        or (script in _CJK and "CJKmainfont" in meta)
        or FONT_ENCODINGS.get(script) in re.findall(r"\w+", stringify(meta.get("fontenc")))
    )


def _may_have(font: str, letter: str) -> bool:
    """False only if fontconfig knows the font, and knows that it lacks the letter."""
    import subprocess

    def is_listed(pattern: str) -> bool:
        return bool(subprocess.run(["fc-list", "--", pattern, "family"], capture_output=True, check=False).stdout)

    family = re.sub(r"[\\:,-]", r"\\\g<0>", font)
    try:
        return is_listed(f"{family}:charset={ord(letter):x}") or not is_listed(family)
    except (OSError, ValueError):
        return True


def _cure(script: str, language: Language, output_format: str) -> str:
    font = _FONTS.get(script, "FONT")
    if output_format == "context":
        return f"set `{'mainfont' if script in FONT_ENCODINGS else 'mainfontfallback'}: {font}` in the metadata"
    if script in FONT_ENCODINGS:
        encoding = FONT_ENCODINGS[script]
        return (
            f"{_UNICODE_ENGINE} and set `mainfont: {font}` in the metadata, "
            f"or for pdflatex install the {encoding} fonts and set `fontenc: {encoding},T1`"
        )
    return f"{_UNICODE_ENGINE} and set `babelfonts: {{{language.name}: {font}}}` in the metadata"


def _beyond_pdflatex(text: str) -> list[str]:
    """The signs and Latin letters that no 8-bit font has."""
    rare: dict[str, None] = {}

    def note(character: str) -> None:
        if letter_script(character[0]) in ("", "Latn", *FONT_ENCODINGS):
            rare[character] = None

    pdflatex = Repertoire(unicode_engine=False, font_encodings=(*FONT_ENCODINGS.values(), "T1"))
    for word in text.split():
        if all(letter_script(letter) in ("", "Latn", *FONT_ENCODINGS) for letter in word):
            pdflatex.spell(word, "", note)
    return list(rare)
