"""Language switches: `[…] : english`, `[…] ! french` and `[…] * german`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Node, Span, Text, concat
from mlbib_core.languages import Language, Languages

_SIGN = lazy_pattern(r"\]\s+[:!*]")
_BRACKET = lazy_pattern(r"\\.|[\[\]{}]")
_TAIL = lazy_pattern(r"\s+([:!*])\s*([A-Za-z][A-Za-z0-9]*+(?:[-_][A-Za-z0-9]+)*+)(?![^\W_]|['’]\w)")
_MORE_WORDS = lazy_pattern(r"(?!\\relax)[\s~]*(?:[\w\\{$]|[\"`'«“‘„(]+\w)")
_NEXT_NAME = lazy_pattern(r"\s+(?:and|with)\s")


class SwitchGroup(NamedTuple):
    """One bracketed group of a switch: `source[start]` is its `[`, `source[close]` its `]`."""

    start: int
    close: int
    end: int
    marker: str
    language: Language
    identifier: str


class Stretch(NamedTuple):
    """A part of a string that is in another language."""

    start: int
    end: int
    language: Language
    identifier: str


def has_switch(source: str) -> bool:
    """Whether TeX source may hold a switch: a quick test that errs only towards yes."""
    return "]" in source and _SIGN.search(source) is not None


def find_groups(
    source: str, languages: Languages, warn: Callable[[str, str], None] | None = None, *, in_names: bool = False
) -> list[SwitchGroup]:
    """Every group, by where it starts. Among names only those outside braces count, and `and` ends a value."""
    if not has_switch(source):
        return []
    groups = []
    opened: list[list[int]] = [[]]  # for each level of braces, its unclosed brackets
    for found in _BRACKET.finditer(source):
        if found[0] == "{":
            opened.append([])
        elif found[0] == "}":
            opened[-1:] = [] if opened[1:] else [[]]
        elif found[0] == "[":
            opened[-1].append(found.start())
        elif found[0] == "]" and opened[-1]:
            start = opened[-1].pop()
            if not (tail := _TAIL.match(source, found.end())) or (in_names and opened[1:]):
                continue
            named = languages.identify(tail[2])
            ends_name = in_names and _NEXT_NAME.match(source, tail.end())
            if not named.exact_name and _MORE_WORDS.match(source, tail.end()) and not ends_name:
                continue
            if named.language:
                groups.append(SwitchGroup(start, found.start(), tail.end(), tail[1], named.language, tail[2]))
            elif named.candidates and warn:
                candidates = ", ".join(named.candidates)
                warn("ambiguous-language", f"'{tail[2]}' may mean any of {candidates}, so the switch prints as typed")
    return sorted(groups, key=lambda group: group.start)


def choose(marker: str, offered: Sequence[Language], reference: Language, entry: Language) -> int | None:
    """Which alternative of a run prints. A dialect takes its language's, and failing that another dialect's."""
    wishes = [(reference.tag, *reference.lineage), *([(entry.tag, *entry.lineage), ("en",)] if marker == "*" else [])]
    for tags in wishes:
        for tag in tags:
            for index, language in enumerate(offered):
                if language.tag == tag:
                    return index
        for index, language in enumerate(offered):
            if language.base in tags:
                return index
    return 0 if marker == "*" else None


def choose_alternatives(
    text: Text, reference: Language, entry: Language, languages: Languages, *, as_switch: bool = False
) -> Text:
    """The text with only the alternatives that print, and no gap where none does. `as_switch` keeps their markers."""
    nodes: list[Node] = []
    gap = False
    for node in text:
        if isinstance(node, str):
            if gap:
                node = _close_gap(nodes, node)
            nodes.append(node)
            gap = gap and not node
            continue
        if node.kind == "switch":
            offered = [child for child in node.children if isinstance(child, Span)]
            index = choose(node.value, [languages.get(child.value) for child in offered], reference, entry)
            if index is None:
                gap = True
                continue
            node = node.holding((offered[index],)) if as_switch else offered[index]
        children = choose_alternatives(node.children, reference, entry, languages, as_switch=as_switch)
        gap = bool(node.children) and not children
        if not gap:
            nodes.append(node.holding(children))
    if gap and nodes and isinstance(last := nodes[-1], str):
        nodes[-1] = last.rstrip(" ,;:")
    return concat(*nodes)


def _close_gap(before: list[Node], after: str) -> str:
    """Tidy the space and punctuation on both sides of something that was left out."""
    while before and before[-1] == "":
        before.pop()
    if not before:
        return after.lstrip(" ,;:.")
    if not isinstance(last := before[-1], str):
        return after
    if last.endswith("(") and after.startswith(")"):
        before[-1] = last[:-1].rstrip()
        return after[1:]
    if after[:1] in tuple(" ,;:.)"):
        before[-1] = last.rstrip(" ") if after[0] == " " else last.rstrip(" ,;:" + after[0])
    return after


def flatten_switches(
    source: str, reference: Language, entry: Language, languages: Languages, *, in_names: bool = True
) -> tuple[str, list[Stretch]]:
    """TeX text without its switches' syntax, and the stretches of it that they mark, in order."""
    groups = find_groups(source, languages, in_names=in_names)
    if not groups:
        return source, []
    dropped = {group.start for group in _not_chosen(source, groups, reference, entry)}
    pieces: list[str] = []
    stretches: list[Stretch] = []
    around: list[SwitchGroup] = []
    position = length = 0

    def copy(end: int) -> None:
        nonlocal length
        pieces.append(source[position:end])
        if around and end > position:
            stretches.append(Stretch(length, length + end - position, around[-1].language, around[-1].identifier))
        length += len(pieces[-1])

    for group in [*groups, None]:
        while around and (group is None or around[-1].close < group.start):
            copy(around[-1].close)
            position = around.pop().end
        if group is None:
            copy(len(source))
        elif group.start >= position:
            copy(group.start)
            position = group.end if group.start in dropped else group.start + 1
            if group.start not in dropped:
                around.append(group)
    return "".join(pieces), stretches


def _not_chosen(source: str, groups: list[SwitchGroup], reference: Language, entry: Language) -> Iterator[SwitchGroup]:
    runs: dict[tuple[int, str], list[SwitchGroup]] = {}  # by where the next group of the run would start
    for group in groups:
        if group.marker != ":":
            following = group.end
            while source[following : following + 1].isspace():
                following += 1
            run = runs[following, group.marker] = runs.pop((group.start, group.marker), [])
            run.append(group)
    for run in runs.values():
        chosen = choose(run[0].marker, [group.language for group in run], reference, entry)
        yield from (group for index, group in enumerate(run) if index != chosen)
