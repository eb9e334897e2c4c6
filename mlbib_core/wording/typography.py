"""What scripts without italics take in their place."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby

from mlbib_core.base.options import Options
from mlbib_core.base.text import Node, Span, Text, concat, map_strings, own_words, plain
from mlbib_core.languages import Language
from mlbib_core.languages.scripts import UPRIGHT, ruling_script, script_of

# A title inside a title changes its marks.
_INNER_MARKS = {"《": str.maketrans("《》", "〈〉"), "「": str.maketrans("「」", "『』")}


def has_upright_letters(string: str) -> bool:
    """Whether some letter is of a script that has no italics."""
    return not string.isascii() and any(letter.isalpha() and script_of(letter) in UPRIGHT for letter in string)


def in_title_marks(title: Text, language: Language, options: Options, *, is_part: bool) -> Text:
    """A title in its language's marks for a book, or for a part of one: `《…》`, `『…』`, `「…」`.

    Nothing if the title takes none: in another language or script, or before its romanisation, which is set instead.
    """
    if not language.title_marks or not _is_mainly_upright(own_words(title)):
        return ()
    typed = plain(title)
    opening, closing = language.title_marks[2:] if is_part else language.title_marks[:2]
    if typed.startswith(opening) and typed.find(closing) == len(typed) - 1:
        return title
    forms = options.forms_of(language.lineage)
    if forms == "mla" or (isinstance(forms, Mapping) and "romanised" in forms.get("titles", ())[1:]):
        return ()
    inner = _INNER_MARKS.get(opening, {})
    return concat(opening, map_strings(title, lambda string: string.translate(inner), frozenset()), closing)


def italic_where_possible(text: Text) -> Text:
    """The text in italics, but for the stretches in scripts that have none. A text mainly in those has none at all."""
    if _is_mainly_upright(own_words(text)):
        return text
    nodes: list[Node | Text] = []
    pieces = [piece for node in text for piece in (_runs(node) if isinstance(node, str) else (node,))]
    for is_upright, run in groupby(pieces, lambda piece: has_upright_letters(plain((piece,)))):
        if not is_upright:
            nodes.append(Span("italic", concat(*run)))
        else:
            nodes += (
                node
                if isinstance(node, str) or node.kind == "math"
                else node.holding(italic_where_possible(node.children))
                for node in run
            )
    return concat(*nodes)


def _is_mainly_upright(string: str) -> bool:
    return ruling_script(string, "Latn") in UPRIGHT


def _runs(string: str) -> list[str]:
    """The string in stretches of one kind of letters. What is no letter goes with the letters before it."""
    runs = [""]
    is_upright = False
    for character in string:
        if character.isalpha() and (script_of(character) in UPRIGHT) != is_upright:
            is_upright = not is_upright
            runs.append("")
        runs[-1] += character
    return [run for run in runs if run]
