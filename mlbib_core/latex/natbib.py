"""What natbib prints, and so which of its commands and settings give a style's own citations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby, product
from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, Node, Span, Text, concat, plain
from mlbib_core.model.citation import RenderedCitation

_UNSAFE_IN_KEY = lazy_pattern(r"[\\{}%#~\s\x00-\x1f\x7f]|\^(?=\^)")
_USUAL_YEAR = lazy_pattern(r"[0-9]{1,4}[a-z]?|[a-z][a-z. ]*\.")
# natbib needs a character first. Then four tokens that print nothing make the whole date its letter.
_BEFORE_OTHER_YEAR = r" \/\/\/\/{\unskip "
_EITHER = r"\DeclareRobustCommand\citenames[2]{\ifNAT@swa#1\else#2\fi}"
_SAMPLE = 200  # citations, by which the settings are chosen


def spelt_key(key: str, cited_as: Mapping[str, str] = {}, codec: str = "utf-8") -> str:
    r"""A key for \bibitem and \cite: as the document cites it, or else without what LaTeX would stop at."""
    key = cited_as.get(key) or _UNSAFE_IN_KEY.sub(lambda found: f"-{ord(found[0]):x}-", key)
    encoded = key.encode(codec, "ignore").decode(codec)
    return key if encoded == key else key.encode(codec, "backslashreplace").replace(b"\\", b"-").decode(codec)


def around_year(year: str) -> tuple[str, str]:
    """What must surround a year in a label. natbib takes a year's fifth token for its letter, and drops the rest."""
    return ("", "") if _USUAL_YEAR.fullmatch(year) else (_BEFORE_OTHER_YEAR, "}")


class NatbibLabel(NamedTuple):
    """What natbib knows of a work."""

    names: Text  # within brackets
    narrative_names: Text  # in a sentence
    year: Text
    number: int

    def head(self, key: str) -> Text:
        r"""The `\bibitem` command."""
        names = concat(_tex("{"), self.names, _tex("}"))
        if plain(self.names) != plain(self.narrative_names):
            names = concat(_tex("{\\citenames"), names, _tex("{"), self.narrative_names, _tex("}}"))
        before, after = around_year(plain(self.year))
        year = concat(_tex(f"({before}"), self.year, _tex(f"{after})}}]{{{spelt_key(key)}}}"))
        return concat(_tex("\\bibitem[{"), names, year)


class NatbibSettings(NamedTuple):
    """natbib's mode and punctuation."""

    mode: str  # authoryear, numbers or super
    brackets: tuple[str, str]
    between_works: str  # with its space
    before_note: str = ", "
    before_year: str = ""
    between_years: str = ","
    compresses: bool = False

    def preamble(self, *, has_two_names: bool) -> list[str]:
        """The lines that load natbib so, also where the class has loaded it."""
        values = {"open": self.brackets[0], "close": self.brackets[1], "citesep": self.between_works.strip()}
        values |= {"aysep": self.before_year, "yysep": self.between_years, "notesep": self.before_note}
        stated = ",".join(f"{name}={{{value}}}" for name, value in values.items())
        inner = [r"\def\NAT@cmprs{\@ne}"] * self.compresses + [_EITHER] * has_two_names
        inner += [r"\def\NAT@space{}"] * (not self.between_works.endswith(" "))
        lines = [r"\usepackage{natbib}", f"\\setcitestyle{{{self.mode},{stated}}}"]
        return lines + ["\\makeatletter" + "".join(inner) + "\\makeatother"] * bool(inner)


class NatbibCiter:
    """Writes citations with natbib's commands, such that they print as the style has worded them."""

    def __init__(self, settings: NatbibSettings, labels: Mapping[str, NatbibLabel]) -> None:
        self.settings = settings
        self._labels = labels

    def commands(self, citation: RenderedCitation) -> Text:
        """One command if one will do; else commands for the parts that natbib knows, amid the finished rest."""
        return self.whole(citation) or self._in_parts(citation) or without_links(citation.text)

    def whole(self, citation: RenderedCitation) -> Text:
        """The one command that prints a citation, or nothing."""
        text, printed = without_links(citation.text), _characters(citation.text)
        for keys in self._orders(citation):
            for name, opening, core, closing in self._ways(keys):
                if (opening or closing or self.settings.mode != "super") and citation.raised:
                    continue
                if printed == opening + core + closing:
                    return (_tex(f"\\{name}{_argument(keys)}", text),)
                pattern = f"{re.escape(opening)}(?:(.+) )?{re.escape(core)}"
                pattern += f"(?:{re.escape(self.settings.before_note)}(.+))?{re.escape(closing)}"
                if closing and (found := re.fullmatch(pattern, printed)):
                    notes = [_between(text, *found.span(group)) for group in (1, 2)][not found[1] :]
                    return concat(_tex(f"\\{name}"), *map(_option, notes), _tex(_argument(keys)))
        return ()

    def _orders(self, citation: RenderedCitation) -> list[tuple[str, ...]]:
        """The orders in which the works may stand. Within a range of numbers, only the ends are links."""
        keys = dict.fromkeys(citation.keys)
        if not keys or not keys.keys() <= self._labels.keys():
            return []
        linked = tuple(dict.fromkeys(key for key, _, _ in _links(citation.text)))
        return [linked if set(linked) == set(keys) else tuple(sorted(keys, key=lambda key: self._labels[key].number))]

    def _ways(self, keys: Sequence[str]) -> Iterator[tuple[str, str, str, str]]:
        """Each command for the works, with what it prints: up to its first note, between its notes, and after them."""
        label, settings = self._labels[keys[0]], self.settings
        opening, closing = settings.brackets
        names, year = _characters(label.narrative_names), _characters(label.year)
        if core := self._years(keys) if settings.mode == "authoryear" else self._numbers(keys):
            yield "citep", opening, core, closing
        if len(keys) == 1:
            if settings.mode != "super":
                yield "citet", f"{names} {opening}", year if settings.mode == "authoryear" else core, closing
            yield from [("citeyearpar", opening, year, closing)] * (settings.mode == "authoryear")
            yield from (("citeauthor", "", names, ""), ("citeyear", "", year, ""))

    def _years(self, keys: Sequence[str]) -> str:
        settings, printed, last = self.settings, "", None
        for label in map(self._labels.__getitem__, keys):
            year = _characters(label.year)
            if last is None or (label.names, label.narrative_names) != (last.names, last.narrative_names):
                printed += (
                    f"{settings.between_works * bool(last)}{_characters(label.names)}{settings.before_year} {year}"
                )
            elif not (year[:4].isdigit() and plain(last.year)[:4].isdigit()) or any(around_year(year)):
                return ""
            else:
                printed += settings.between_years + (year[4:] if year[:4] == plain(last.year)[:4] else f" {year}")
            last = label
        return printed

    def _numbers(self, keys: Sequence[str]) -> str:
        numbers = [self._labels[key].number for key in keys]
        runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda each: each[1] - each[0]))
        shown = ([f"{run[0]}–{run[-1]}"] if self.settings.compresses and run[2:] else map(str, run) for run in runs)
        return self.settings.between_works.join(each for run in shown for each in run)

    def _in_parts(self, citation: RenderedCitation) -> Text:
        text, printed = without_links(citation.text), _characters(citation.text)
        parts: list[Node | Text] = []
        done = 0
        for key, start, end in _links(citation.text):
            for name, shown in self._parts_for(key, is_raised=_is_raised(_between(text, start, end))):
                first = printed.find(shown, max(done, start - len(shown) + 1), end + len(shown) - 1)
                if first >= 0:
                    parts += (_between(text, done, first), _tex(f"\\{name}{_argument([key])}", (shown,)))
                    done = first + len(shown)
                    break
        return concat(*parts, _between(text, done, len(printed))) if parts else ()

    def _parts_for(self, key: str, *, is_raised: bool) -> list[tuple[str, str]]:
        """The commands for one work with what they print, the longest first."""
        if key not in self._labels or is_raised or self.settings.mode == "super":
            return []
        ways = {name: opening + core + closing for name, opening, core, closing in self._ways([key])}
        if self.settings.mode == "numbers":
            return [("citet", ways["citet"]), ("citep", ways["citep"]), ("citenum", self._numbers([key]))]
        return [("citet", ways["citet"]), ("citealp", self._years([key])), ("citeyear", ways["citeyear"])]


def citer_for(
    citations: Sequence[RenderedCitation], labels: Mapping[str, NatbibLabel], *, numeric: bool
) -> NatbibCiter:
    """The citer whose settings give most of the citations by one command."""
    sample = citations[:_SAMPLE]
    brackets = [("(", ")"), ("[", "]")]
    settings: Iterable[NatbibSettings]
    if any(each.raised for each in sample):
        settings = (NatbibSettings("super", ("", ""), ",", compresses=each) for each in (True, False))
    elif numeric:
        choices = product(brackets[::-1], (", ", ",", "; "), (", ", ": "), (True, False))
        settings = (NatbibSettings("numbers", *each[:3], compresses=each[3]) for each in choices)
    else:
        marks = product(brackets, ("; ", ", "), (", ", ": ", ":", " "), (",", ""), (",", ";"))
        settings = (NatbibSettings("authoryear", *each) for each in marks)

    def merit(citer: NatbibCiter) -> tuple[int, int]:
        whole = [citer.whole(each) for each in sample]
        return sum(map(bool, whole)), -sum(len(plain(each)) for each in whole if each[1:])  # the least in notes

    return max((NatbibCiter(each, labels) for each in settings), key=merit)


def without_links(text: Text) -> Text:
    """The text with no links to references."""
    parts = (node if isinstance(node, str) else node.holding(without_links(node.children)) for node in text)
    return concat(*(part.children if isinstance(part, Span) and part.kind == "ref" else part for part in parts))


def _links(text: Text, offset: int = 0) -> Iterator[tuple[str, int, int]]:
    """The key of each link to a reference, and where among the characters it starts and ends."""
    for node in text:
        end = offset + len(plain((node,)))
        if isinstance(node, Span):
            yield from [(node.value, offset, end)] if node.kind == "ref" else _links(node.children, offset)
        offset = end


def _between(text: Text, start: int, end: int) -> Text:
    """The part of a text between two places among its characters."""
    parts: list[Node] = []
    for node in text:
        length = len(plain((node,)))
        if start <= 0 and length <= end and (length or end):
            parts.append(node)
        elif start < length and end > 0:
            inner = max(start, 0)
            parts.append(
                node[inner:end] if isinstance(node, str) else node.holding(_between(node.children, inner, end))
            )
        start, end = start - length, end - length
    return concat(*parts)


def _is_raised(text: Text) -> bool:
    return any(isinstance(node, Span) and (node.kind == "superscript" or _is_raised(node.children)) for node in text)


def _characters(text: Text) -> str:
    return plain(text).replace(NBSP, " ")


def _option(note: Text) -> Text:
    is_plain = all(isinstance(node, str) for node in note)  # pandoc puts braces around the brackets of plain text
    return concat(_tex("[" if is_plain else "[{"), note, _tex("]" if is_plain else "}]"))


def _argument(keys: Sequence[str]) -> str:
    return f"{{{','.join(map(spelt_key, keys))}}}"


def _tex(source: str, printed: Text = ()) -> Span:
    return Span("raw", (plain(printed),) if printed else (), source)
