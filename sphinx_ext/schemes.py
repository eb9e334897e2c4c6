"""The schemes by which citations are worded, which sphinxcontrib-bibtex calls reference styles."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import Any

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.processor import Brackets, CitationScheme

_PAIRS = {"square": ("[", "]"), "round": ("(", ")"), "none": ("", "")}
_GROUPS = ("parenthetical", "textual", "author", "label", "year")
_RAISED = {"parenthetical": Brackets("", "", ","), "textual": Brackets("", "")}
_SCHEMES = {
    "label": CitationScheme("label"),
    "author_year": CitationScheme("author_year"),
    "super": CitationScheme("super", _RAISED, text_reference_sep=""),
    "style": CitationScheme("style"),
}
_FOOT_SCHEMES = {"foot": CitationScheme("foot", text_reference_sep="")}
_CLASS_KINDS: dict[str, Any] = {
    "LabelReferenceStyle": "label",
    "AuthorYearReferenceStyle": "author_year",
    "SuperReferenceStyle": "super",
    "FootReferenceStyle": "foot",
}


def find_scheme(name: str, brackets: object) -> CitationScheme:
    """The scheme that `bibtex_reference_style` names, in the brackets of `mlbib_brackets`."""
    scheme = _named(name, _SCHEMES, "bibtex_reference_style") if name else CitationScheme("suited")
    if brackets is None:
        return scheme
    left, right = _pair(brackets)
    changed = {group: scheme.brackets.get(group, Brackets())._replace(left=left, right=right) for group in _GROUPS}
    return scheme._replace(brackets=changed)


def find_foot_scheme(name: str) -> CitationScheme:
    """The scheme that `bibtex_foot_reference_style` names."""
    return _named(name, _FOOT_SCHEMES, "bibtex_foot_reference_style")


def _pair(value: object) -> tuple[str, str]:
    if isinstance(value, str) and value in _PAIRS:
        return _PAIRS[value]
    if isinstance(value, (str, tuple, list)) and len(value) == 2 and all(isinstance(mark, str) for mark in value):
        return value[0], value[1]
    hint = did_you_mean(str(value), _PAIRS)
    raise MlbibError("bad-option", f"mlbib_brackets takes {', '.join(_PAIRS)} or two marks, not {value!r}{hint}")


def _named(name: str, schemes: Mapping[str, CitationScheme], setting: str) -> CitationScheme:
    scheme = schemes.get(str(name)) or _registered(name)
    if scheme is None or scheme.kind not in schemes:
        hint = did_you_mean(str(name), schemes) or "; for round brackets, set mlbib_brackets"
        raise MlbibError("bad-option", f"{setting} takes one of {', '.join(schemes)}, not '{name}'{hint}")
    return scheme


def _registered(name: str) -> CitationScheme | None:
    """The punctuation of a subclass that conf.py has registered with sphinxcontrib-bibtex."""
    if not (plugins := sys.modules.get("sphinxcontrib.bibtex.plugin")):
        return None
    try:
        style: Any = plugins.find_plugin("sphinxcontrib.bibtex.style.referencing", name)()
    except ImportError:
        return None
    kinds = [_CLASS_KINDS[base.__name__] for base in type(style).__mro__ if base.__name__ in _CLASS_KINDS]
    if not kinds:
        return None
    brackets = {
        group: Brackets(**_punctuation(stated, Brackets._fields))
        for group in _GROUPS
        if (stated := getattr(style, f"bracket_{group}", None))
    }
    return CitationScheme(kinds[0], brackets, **_punctuation(style, CitationScheme._fields[2:]))


def _punctuation(holder: object, names: tuple[str, ...]) -> dict[str, str]:
    return {name: str(value) for name in names if (value := getattr(holder, name, None)) is not None}
