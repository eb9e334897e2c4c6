r"""Reads `\bibitem[label]{key}` text back into references, so that a style that writes TeX serves every output."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from mlbib_core.base.diagnostics import Location, MlbibError
from mlbib_core.base.marks import CONJUNCTION, LABEL, YEAR, YEAR_LETTER, marked
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Node, Text, concat, plain
from mlbib_core.languages import Language
from mlbib_core.model.reference import Reference
from mlbib_core.model.work import Work
from mlbib_core.styles.bbl import commands
from mlbib_core.styles.bbl.items import Bbl, Bibitem, without_comments
from mlbib_core.styles.citing import Citer
from mlbib_core.styles.protocol import Job, Rendering
from mlbib_core.wording.dates import cited_year
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.names import full_names
from mlbib_core.wording.shorthands import shorthand_of

# natbib's `Quill et al.(2001a)Quill, Marlow, and Ulm`; apalike's `Quill, 2001a`; and `Quill 2001a`.
_NATBIB_LABEL = lazy_pattern(r"(.*?\S)\(([^()]*)\).*|(.+) \(([^()]*)\)")
_DATED_LABEL = lazy_pattern(r"(.*\S),\s(\S*(?:\s\S+)?)|(.*\S),()|(.*[^\s\d])\s(\d{4}[a-z]?)")
_LETTERED = lazy_pattern(r"(.*[\d.\]])(-?[a-z]{1,2})")
_LONGEST_LABEL = 500
_DASH = lazy_pattern(r"[—–]{2,}|_{3,}")


class WrittenReference(NamedTuple):
    """What a style wrote for a work. The label is empty where the list counts."""

    work: Work
    label: Text
    text: Text


def read_bibitems(bbl: Bbl, job: Job, style: str) -> list[WrittenReference]:
    """The items of a list that the style at the path `style` wrote."""
    decoder = ItemDecoder(job, bbl.before)
    return [
        WrittenReference(work, decoder.decode(item.label, work), decoder.decode(item.body, work))
        for work, item in listed_items(bbl.items, job, style)
    ]


def listed_items(items: Iterable[Bibitem], job: Job, style: str) -> list[tuple[Work, Bibitem]]:
    """Each work with its item, in the style's order. What the style left out, repeated or made up is reported."""
    listed: dict[str, tuple[Work, Bibitem]] = {}
    for item in items:
        if item.key in job.works and item.key not in listed:
            listed[item.key] = (job.works[item.key], item)
        else:
            cause = "the style wrote one for this key before" if item.key in listed else "no listed entry has this key"
            job.report.warn("style-output", f"a \\bibitem is ignored, because {cause}", Location(style), item.key[:80])
    if job.works and not listed:
        raise MlbibError("style-output", "the style wrote no \\bibitem for any entry", Location(style))
    for key, work in job.works.items():
        if key not in listed:
            work.warn("style-output", "the style wrote no \\bibitem for this entry, so it is not in the list")
    return list(listed.values())


class ItemDecoder:
    """Decodes the labels and texts of one list, with the definitions that the style wrote `before` it."""

    def __init__(self, job: Job, before: str) -> None:
        self._work: Work
        before = before.replace(" ".join(job.catalog.library.preambles), "")  # the decoder knows these
        self._decoder = job.catalog.decoder.with_definitions(
            *commands.definitions(without_comments(before), job.options.fonts),
            computed=commands.computed(lambda: self._work, job.options.title_case == "keep"),
        )

    def decode(self, source: str, work: Work, language: Language | None = None) -> Text:
        """TeX that a style wrote for a work, in the reference's language unless another is given."""
        self._work = work
        source = commands.rewritten(without_comments(source)).strip()
        return _single_spaced(self._decoder.decode(source, language or work.reference_language, work.warn))


def rendering(written: Sequence[WrittenReference], job: Job, *, may_cite_by_author: bool = True) -> Rendering:
    """The list and its citations. Where most labels name an author and a year, citations do too."""
    by_key = {item.work.key: item for item in written}
    follows = {item.work.key: before.work.key for before, item in pairwise(written)}
    by_author = may_cite_by_author and are_dated(written)
    references: list[Reference] = []
    works = job.arranged(item.work for item in written)
    numbers = iter(job.numbers([work for work in works if not by_key[work.key].label]))
    for work in works:
        _, mark, text = by_key[work.key]
        standalone = _with_names(text, work)
        if standalone and not (references and follows.get(work.key) == references[-1].key):
            text, standalone = standalone, ()
        if by_author:
            authors, year = _author_and_year(by_key[work.key]) or (mark, cited_year(work, work.reference_language))
            references.append(Reference(work, text, (), concat(authors, " ", year), authors, year, standalone))
            continue
        if not mark:
            mark = (str(next(numbers)),)
        elif work.key in job.shorthands:
            mark = shorthand_of(work)
        mark = marked(LABEL, mark)
        references.append(Reference(work, text, concat("[", mark, "]"), mark, standalone=standalone))
    return Citer(job, references, by_author=by_author).rendering()


def are_dated(written: Sequence[WrittenReference]) -> bool:
    return 2 * sum(_author_and_year(item) is not None for item in written) > len(written)


def _author_and_year(item: WrittenReference) -> tuple[Text, Text] | None:
    label = plain(item.label)[:_LONGEST_LABEL]
    found = _NATBIB_LABEL.fullmatch(label) or _DATED_LABEL.fullmatch(label)
    if not found:
        return None
    authors, year = (group for group in found.groups() if group is not None)
    names = _with_conjunction(_start(item.label, len(authors)), item.work)
    if len(year) < 2 and not year.isdigit():  # no year, or only the letter that tells works apart
        return names, concat(
            cited_year(item.work, item.work.reference_language), marked(YEAR_LETTER, year and "-" + year)
        )
    lettered = _LETTERED.fullmatch(year)
    year, letter = lettered.groups() if lettered else (year, "")
    return names, concat(item.work.mark("date", (year,), YEAR), marked(YEAR_LETTER, letter))


def _with_conjunction(names: Text, work: Work) -> Text:
    """A label's names, with a mark on the ampersand that is the style's own rather than part of a firm's name."""
    field = principal_field(work)
    if not (count := plain(names).count("&")) or len(people := work.names(field).names) < 2:
        return work.mark(field, names) if field else names
    own = [plain(name.last).count("&") for name in people]
    # The style's is the last but for those of the last name. Before `et al.` there is none.
    places = iter(range(count, 0, -1)) if count > sum(own) else iter(())

    def with_mark(text: Text) -> Text:
        parts: list[Node | Text] = []
        for node in text:
            if not isinstance(node, str):
                parts.append(node.holding(with_mark(node.children)))
                continue
            first, *others = node.split("&")
            parts.append(first)
            for other in others:
                parts += (marked(CONJUNCTION, "&") if next(places, 0) == own[-1] + 1 else "&", other)
        return concat(*parts)

    return work.mark(field, with_mark(names))


def _start(text: Text, length: int) -> Text:
    """The first characters of a text, with their spans."""
    nodes: list[Node] = []
    for node in text:
        if length <= 0:
            break
        nodes.append(node[:length] if isinstance(node, str) else node.holding(_start(node.children, length)))
        length -= len(plain((node,)))
    return tuple(nodes)


def _with_names(text: Text, work: Work) -> Text:
    """A text that starts with a dash for the names of the reference before, with the names; else nothing."""
    first = text[0] if text else ""
    if not isinstance(first, str):
        inner = _with_names(first.children, work)
        return (first.holding(inner), *text[1:]) if inner else ()
    if not (dash := _DASH.match(first)) or not (people := work.names("author") or work.names("editor")):
        return ()
    return concat(full_names(people, work.reference_language), first[dash.end() :], text[1:])


def _single_spaced(text: Text) -> Text:
    """The text without the second of two spaces that a span's edge parts."""
    after_space = True

    def trimmed(string: str) -> str:
        nonlocal after_space
        string = string.lstrip(" ") if after_space else string
        after_space = string.endswith(" ") if string else after_space
        return string

    def spaced(nodes: Text) -> Text:
        nonlocal after_space
        result: list[Node] = []
        for node in nodes:
            if isinstance(node, str):
                result.append(trimmed(node))
            else:
                result.append(node.holding(spaced(node.children)))
                after_space = after_space and node.kind != "cite"
        return concat(*result)

    return spaced(text)
