"""Finds letters that are foreign to a language's script. TeX picks font and direction by language."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Span, Text, concat
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.scripts import USUAL_LANGUAGE, script_of, scripts_within

# The 8-bit Greek fonts have other signs in these places.
LATIN_ONLY_SIGNS = frozenset('"#$&;<>?@\\^_`{|}~')
# Fonts for these scripts have the ASCII letters too, and text in them runs left to right.
_WITH_ASCII = frozenset({"Latn", "Cyrl", "Hans", "Hant", "Jpan", "Kore"})
_IN_LABELS = frozenset("0123456789+")
_NAMES = {
    "Latn": "Latin", "Cyrl": "Cyrillic", "Grek": "Greek", "Armn": "Armenian", "Hebr": "Hebrew", "Arab": "Arabic",
    "Syrc": "Syriac", "Thaa": "Thaana", "Deva": "Devanagari", "Beng": "Bengali", "Guru": "Gurmukhi", "Gujr": "Gujarati",
    "Orya": "Oriya", "Taml": "Tamil", "Telu": "Telugu", "Knda": "Kannada", "Mlym": "Malayalam", "Sinh": "Sinhala",
    "Thai": "Thai", "Laoo": "Lao", "Tibt": "Tibetan", "Mymr": "Myanmar", "Geor": "Georgian", "Ethi": "Ethiopic",
    "Khmr": "Khmer",
}  # fmt: skip
_EAST_ASIAN = {
    "Hani": "Chinese", "Hans": "Chinese", "Hant": "Chinese", "Kana": "Japanese", "Jpan": "Japanese", "Hang": "Korean",
    "Kore": "Korean",
}  # fmt: skip
_BEYOND_LATIN = lazy_pattern("[\u0370-\u1dff\u1f00-\u1fff\u2c00-\U0010ffff]")
BETWEEN_NAMES = lazy_pattern(r"[\s,،&/–-]*")
_GREEK_WORD = lazy_pattern("[\u0370-\u03ff\u1f00-\u1fff]{3}|[\u0386-\u0390ά-ΰϊ-ώ\u1f00-\u1fff]")


def has_greek_word(text: str) -> bool:
    """Whether Greek letters make a word here. If not, they are symbols, as in `β-decay`."""
    return _GREEK_WORD.search(text) is not None


def script_name(script: str) -> str:
    """The script's name in a message."""
    return _EAST_ASIAN.get(script) or _NAMES.get(script, f"the script {script}")


def opentype_script(script: str) -> str:
    """The script's name in fontspec; nothing for those that need no shaping."""
    return "" if script == "Latn" else _NAMES.get(script, "")


def font_script(character: str) -> str:
    """The script whose fonts have a letter, or a sign such as `《` or `،`; nothing if any font may have it."""
    if character.isalpha() or character < "\u0590":
        return letter_script(character)
    if "\u3000" <= character <= "\u303f" or "\uff01" <= character <= "\uff65" or character == "・":
        return "Hani"
    return script_of(character) if character < "\u1e00" else ""


def letter_script(character: str) -> str:
    """The script of a letter; nothing for other characters, and for letters such as º that belong to any script."""
    return script_of(character) if character.isalpha() and character not in "ªºµ" else ""


def script_runs(text: str, language: Language) -> Iterator[tuple[str, str]]:
    """The text in pieces, each with its script if that is foreign to the language."""
    own = scripts_within(language.script)
    has_ascii = language.script in _WITH_ASCII
    if has_ascii and (text.isascii() or (language.script == "Latn" and not _BEYOND_LATIN.search(text))):
        yield "", text
        return
    runs: list[tuple[str, int, int]] = []  # from the first letter of one script to its last
    for index, character in enumerate(text):
        script = "Latn" if character in LATIN_ONLY_SIGNS and language.script == "Grek" else font_script(character)
        if not script and runs and runs[-1][2] == index and unicodedata.category(character)[0] == "M":
            script = runs[-1][0]
        if not script:
            continue
        if runs and {script, runs[-1][0]} == {"Hani", "Kana"} and "Hani" not in own:
            runs[-1] = ("Kana", runs[-1][1], index + 1)
        elif runs and runs[-1][0] == script:
            runs[-1] = (script, runs[-1][1], index + 1)
        else:
            runs.append((script, index, index + 1))
    done = 0
    for script, start, end in runs:
        run = text[start:end]
        at_home = has_ascii if run.isascii() else script == "Grek" and not has_greek_word(run)
        if script not in own and not at_home:
            while language.rtl != (script in ("Arab", "Hebr")) and text[end : end + 1] in _IN_LABELS:
                end += 1  # or `Qui01` would read `01Qui`
            if done < start:
                yield "", text[done:start]
            yield script, text[start:end]
            done = end
    if done < len(text):
        yield "", text[done:]


def with_turned_spans_joined(text: Text, rtl: bool) -> Text:
    """The text with one span for `Quill & Weir` amid the other direction, where each name would take its turn."""
    nodes: list[Node] = []
    for node in text:
        match (*nodes[-2:], node):
            case Span("lang", first, tag) as before, str(gap), Span("lang", second, other, _, is_rtl) if (
                tag == other and is_rtl != rtl and BETWEEN_NAMES.fullmatch(gap)
            ):
                nodes[-2:] = [before.holding(concat(first, gap, second))]
            case _:
                nodes.append(node)
    return tuple(nodes)


def language_for_script(script: str, main: Language, languages: Languages) -> Language:
    """The document's language if it is written in the script, or else the script's usual one."""
    return main if script in scripts_within(main.script) else languages.get(USUAL_LANGUAGE[script])
