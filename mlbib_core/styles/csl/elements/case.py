"""The attribute `text-case`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Span
from mlbib_core.languages import Language
from mlbib_core.styles.csl.elements.context import Context
from mlbib_core.styles.csl.output.tokens import BODY_START, CLOSE, TERM, SpanStart, Token, Tokens, characters


class _TitleRules(NamedTuple):
    """Title case, as one processor has it."""

    stop_words: frozenset[str]
    sentence_end: str = r"[:?!][^\w]*\s"
    last_before: str = ""  # a word before this mark counts as the last
    opens_compounds: bool = False  # a stop word takes a capital at the start of a hyphenated word


# Articles, conjunctions, prepositions and the particles of names.
_SHORT_WORDS = (
    "a an the and but for nor or so yet de van von about as at by down from in into of on onto over till to up via with"
)
_LONG_WORDS = """et al vs above across after against along amid among around before behind below beneath beside besides
    between beyond despite during except inside per since than through throughout toward towards under until unto upon
    versus within without"""
_RARE_WORDS = """alongside amidst amongst apropos aside atop circa ca given lest like near next notwithstanding off out
    plus pro qua sans underneath"""
_OWN_RULES = _TitleRules(frozenset(f"{_SHORT_WORDS} {_LONG_WORDS}".split()), last_before=":", opens_compounds=True)
_CITEPROC_JS_RULES = _TitleRules(_OWN_RULES.stop_words.union(_RARE_WORDS.split()), opens_compounds=True)
_PANDOC_RULES = _TitleRules(frozenset(_SHORT_WORDS.split()), r"[:?!.][^\w]*\s")
_WORD = lazy_pattern(r"[^\W_]+(?:[’'\u0300-\u036f]+[^\W_]*)*")
_ELIDED = lazy_pattern(r"[dl][’']")
_KEEPS_CASE = ("protected", "monospace")
_KEEPS_CAPITALS = (*_KEEPS_CASE, "smallcaps", "superscript", "subscript")

# The places at which a word's first letter changes, and whether to a capital.
Changes: TypeAlias = Iterator[tuple[int, bool]]


def change_case(case: str, tokens: Tokens, context: Context, *, is_term: bool = False) -> Tokens:
    """The tokens in a case. What a work's title is guessed to be says nothing of a term."""
    is_term = is_term or TERM in tokens[:2]
    if case == "sentence" and (text := characters(tokens)).isupper() and " " in text:
        tokens = change_case("lowercase", tokens, context)
    changes: dict[int, bool] | None
    if case == "label-title" and context.locale.is_mended:  # only English gives each word a capital
        case = "capitalize-first"
    if case.endswith("title"):
        conventions = context.item.conventions
        usual = _PANDOC_RULES if conventions.options.compatibility.cases_as_pandoc else _OWN_RULES
        changes = dict(_title(characters(tokens), _CITEPROC_JS_RULES if conventions.is_csl_m else usual))
    else:
        changes = dict(_RULES[case](characters(tokens))) if case in _RULES else None
    if changes == {} or (
        case in ("title", "sentence") and not is_term and context.item.mapping.looks_foreign(context.last_title)
    ):
        return tokens
    places = sorted(changes or (), reverse=True)
    result: list[Token] = []
    offset = 0
    for token, language in _with_languages(
        tokens, context, _KEEPS_CASE if changes is None else _KEEPS_CAPITALS, case == "uppercase"
    ):
        start = offset
        if isinstance(token, (str, Span)):
            offset += len(characters((token,)))
        own = []
        while places and places[-1] < offset:
            own.append(places.pop())
        if language is None or not isinstance(token, str) or (case == "title" and not language.changes_case):
            result.append(token)
        elif changes is None:
            result.append(language.upper(token) if case == "uppercase" else language.lower(token))
        else:
            result.append(_changed(token, [(place - start, changes[place]) for place in own], language))
    return tuple(result)


def capitalize_term(tokens: Tokens, language: Language) -> Tokens:
    """The tokens with a capital first, if they start with a term."""
    for index, token in enumerate(tokens):
        if isinstance(token, str) and index and tokens[index - 1] is TERM:
            return (*tokens[:index], language.capitalize(token), *tokens[index + 1 :])
        if isinstance(token, (str, Span)):
            break
    return tokens


def capitalize_start(tokens: Tokens, language: Language) -> Tokens:
    """The tokens with a capital first, if their first word is in small letters and does not keep its case."""
    for index, token in enumerate(tokens):
        if isinstance(token, SpanStart) and token.kind in (*_KEEPS_CASE, "link", "quoted"):
            break
        if isinstance(token, (str, Span)):
            words = characters((token,))
            is_open = isinstance(token, str) or (token.kind == "host" and not token.detail)  # the host's own italics
            if not is_open or not words.split(" ")[0].islower():
                break
            words = language.capitalize(words)
            return (*tokens[:index], words if isinstance(token, str) else token.holding((words,)), *tokens[index + 1 :])
    return tokens


def _with_languages(
    tokens: Tokens, context: Context, keeping: tuple[str, ...], is_upper: bool
) -> Iterator[tuple[Token, Language | None]]:
    """Each token with the language whose rules apply to it: none where it keeps its case."""
    languages: list[Language | None] = [context.item.language]
    for token in tokens:
        if isinstance(token, SpanStart):
            if (token.kind in keeping and not (is_upper and token is BODY_START)) or languages[-1] is None:
                languages.append(None)
            else:
                languages.append(
                    context.state.work.languages.get(token.value) if token.kind == "lang" else languages[-1]
                )
        elif token is CLOSE:
            languages.pop()
        yield token, languages[-1]


def _changed(text: str, changes: list[tuple[int, bool]], language: Language) -> str:
    pieces = []
    end = len(text)
    for place, capital in reversed(changes):
        piece = text[place:end]
        pieces.append(language.capitalize(piece) if capital else language.lower(piece[0]) + piece[1:])
        end = place
    return text[:end] + "".join(reversed(pieces))


def _is_small(word: str) -> bool:
    return word.islower() and word[0].isalpha()


def _capitalize_first(text: str) -> Changes:
    if (first := _WORD.search(text)) and _is_small(first[0]):
        yield first.start(), True


def _capitalize_all(text: str) -> Changes:
    return ((word.start(), True) for word in _WORD.finditer(text) if _is_small(word[0]))


def _sentence(text: str) -> Changes:
    yield from _capitalize_first(text)
    words = list(_WORD.finditer(text))
    for before, word in pairwise(words):
        starts_sentence = re.search(r"[.:?!]", text[before.end() : word.start()])
        if word[0].istitle() and len(word[0]) > 1 and not starts_sentence:
            yield word.start(), False


def _title(text: str, rules: _TitleRules) -> Changes:
    words = list(_WORD.finditer(text))
    end = 0
    for found in words:
        word, gap, is_first = found[0], text[end : found.start()], not end
        end = found.end()
        if not _is_small(word) or "\u0370" <= word[0] <= "\u03ff":  # a Greek letter is a symbol
            continue
        if is_first or (len(gap) > 1 and re.search(rules.sentence_end, gap)):
            yield found.start(), True
        elif len(word) > 1 and gap != "." and not gap.endswith(("#", "@")) and not _ELIDED.match(word):
            opens_compound = rules.opens_compounds and text[end : end + 1] == "-" and gap != "-"
            ends_title = found is words[-1] or text[end : end + 1] == rules.last_before
            if word not in rules.stop_words or ends_title or opens_compound:
                yield found.start(), True


_RULES: dict[str, Callable[[str], Changes]] = {
    "capitalize-first": _capitalize_first,
    "capitalize-all": _capitalize_all,
    "sentence": _sentence,
}
