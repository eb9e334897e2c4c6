"""Reads an export back, and finds the works that would print differently."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from operator import eq

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.files import decode
from mlbib_core.base.terminal import counted
from mlbib_core.base.text import Text, plain, spans
from mlbib_core.formats import library_from_text
from mlbib_core.model.date import Date
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import CSL_VARIABLES
from mlbib_core.model.work import Work
from mlbib_core.processor import ListRequest, Processor
from mlbib_core.styles.csl.variables import VariableMapping, csl_item

_SHOWN = 10
_EXCERPT = 30
_FONTS = ("italic", "bold", "smallcaps", "superscript", "subscript")
# No style prints these, or the work's language stands for them.
_UNPRINTED = ("id", "citation-key", "language", "keyword", "abstract", "annote", "event")


class Comparison:
    """An export beside the library that `processor` has. `by_style` and `by_variables` say what is compared."""

    def __init__(self, processor: Processor, *, by_style: bool = True, by_variables: bool = True) -> None:
        # Formatting for this check must not add to the run's warnings.
        self._before = Processor(processor.library, processor.options)
        self._options = replace(processor.options, forms="typed", omit=(), romanise={})
        self._by_style = by_style
        self._by_variables = by_variables and processor.options.forms == "typed"
        self._printed: dict[str, str] = {}

    def differences(self, output: str, name: str, keys: Mapping[Work, str]) -> dict[Work, str]:
        """How each work would differ, in words. `keys` has its key in the output, whose format `name` shows."""
        library = library_from_text(decode(output.encode("utf-8", "replace"), name, Report()), name)
        after = Processor(library, self._options)
        same_macros = library.preambles == self._before.library.preambles
        found: dict[Work, str] = {}
        pairs: dict[Work, Work] = {}
        for work, key in keys.items():
            if work.type == "xdata":
                continue
            if (other := after.configuration.catalog.get(key)) is None:
                found[work] = "the export lacks it"
            elif not _is_copy(work, other, same_macros):
                pairs[work] = other.seen_in(after.configuration.reference_language or other.language)
        if self._by_style:
            self._printed |= _printed(self._before, [work.key for work in pairs if work.key not in self._printed])
            printed = _printed(after, [other.key for other in pairs.values()])
            for work, other in pairs.items():
                if (old := self._printed.get(work.key, "")) != (new := printed.get(other.key, "")):
                    found[work] = _change(old, new)
        for work, other in pairs.items() if self._by_variables else ():
            if work not in found and (change := self._changed_variable(work, other)):
                found[work] = f"under a CSL style, {change}"
        return {work: found[work] for work in keys if work in found}

    def _changed_variable(self, work: Work, other: Work) -> str:
        if work.language.tag != other.language.tag:
            return f"its language becomes {other.language.name}"
        old, new = (csl_item(each, self._options) for each in (work, other))
        for variable in dict.fromkeys((*old, *new)):
            is_made = variable == "title-short" and not work.has("shorttitle")
            if variable in _UNPRINTED or is_made or (variable != "type" and variable not in CSL_VARIABLES):
                continue
            if (before := _spelled(old.get(variable))) != (after := _spelled(new.get(variable))):
                return f"{variable}: {_change(before, after)}"
        # Where a field goes may depend on the style, which a variable of CSL data does not.
        placement = VariableMapping(other, self._options, frozenset()).placement if work.entry.csl_type else None
        if placement and (moved := [*(offer.field for offer in placement.offers), *placement.rest]):
            return f"{moved[0]} may print in another place"
        return ""


def report_differences(differences: Mapping[Work, str]) -> None:
    for number, (work, change) in enumerate(differences.items(), 1):
        if number > _SHOWN:
            rest = counted(len(differences) - number, "more entry", "more entries")
            work.warn("prints-differently", f"this and {rest} would print differently from the export too")
            break
        work.warn("prints-differently", f"it would print differently from the export: {change}")


def _is_copy(work: Work, other: Work, same_macros: bool) -> bool:
    """Whether the export has every field as it was typed, which needs no closer look."""
    if (work.type, work.entry.csl_type, work.language.tag) != (other.type, other.entry.csl_type, other.language.tag):
        return False
    if work.fields.keys() - {"ids"} != other.fields.keys() - {"ids"} or bool(work.original) != bool(other.original):
        return False
    return all(
        value.is_tex and value.source == other.fields[name].source and (same_macros or "\\" not in value.source)
        for name, value in work.fields.items()
        if name != "ids"
    )


def _printed(processor: Processor, keys: Sequence[str]) -> dict[str, str]:
    """Each reference's characters, without the labels and year letters that depend on the rest of a list."""
    references = processor.references_alone(keys, ListRequest()) if keys else {}
    texts = {key: _characters(plain(reference.unnumbered)) for key, reference in references.items()}
    return {key: re.sub(r"\[[\d, ]+\]", "[…]", text) for key, text in texts.items()}


def _characters(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def _spelled(value: Text | NameList | Date | str | None) -> str:
    """What a style can show of a variable."""
    if isinstance(value, NameList):
        return "; ".join([*map(_name, value.names), *["others"] * value.others])
    if isinstance(value, Date):
        return f"{value.iso() or plain(value.year_text)} {plain(value.month_text)}".strip().replace("?", "~")
    if value is None or isinstance(value, str):
        return value or ""
    fonts = [f"({span.kind}: {plain(span.children)})" for span in spans(value) if span.kind in _FONTS and span.children]
    # Quotation marks and the dashes of ranges are the style's.
    characters = re.sub(r"[“”‘’'\"„«»]", "", plain(value))
    return _characters(" ".join([re.sub(r" ?[-–]+ ?", "-", characters), *fonts]))


def _name(name: Name) -> str:
    dropping, staying = name.split_particles()
    family = name._replace(von=staying).family()
    comma = ("with a comma",) * bool((name.comma_suffix and name.junior) or name.comma_particle)
    return ", ".join(filter(None, map(_spelled, (family, name.first, name.abbr, dropping, name.junior, comma))))


def _alike(one: str, other: str) -> int:
    """How many characters two texts share at their start."""
    return sum(1 for _ in takewhile(bool, map(eq, one, other)))


def _change(old: str, new: str) -> str:
    """The stretch that changes, with a few words around it."""
    start = old.rfind(" ", 0, max(_alike(old, new) - 10, 0)) + 1
    end = min(_alike(old[::-1], new[::-1]), len(old) - start, len(new) - start)

    def excerpt(text: str) -> str:
        stop = text.find(" ", min(len(text) - end + 5, start + 2 * _EXCERPT))
        return f"'{text[start : stop if stop > 0 else start + 4 * _EXCERPT]}'" if text else "nothing"

    return f"{excerpt(old)} becomes {excerpt(new)}"
