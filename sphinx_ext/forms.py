"""The forms of a citation in the text, which sphinxcontrib-bibtex calls reference styles."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from mlbib_core.base.diagnostics import MlbibError, did_you_mean

_PAIRS = {"square": ("[", "]"), "round": ("(", ")"), "none": ("", "")}
_GROUPS = ("parenthetical", "textual", "author", "label", "year")


class Brackets(NamedTuple):
    """What stands around and between the works of one group of roles."""

    left: str = "["
    right: str = "]"
    sep: str = ", "
    sep2: str | None = None  # between just two
    last_sep: str | None = None


class Form(NamedTuple):
    """`kind` is `label`, `author_year`, `super`, `foot`, `style` for the style's own, or empty for what suits it."""

    kind: str
    brackets: Mapping[str, Brackets] = MappingProxyType({})  # by group of roles, where they are not the usual ones
    text_reference_sep: str = " "
    author_year_sep: str = ", "
    pre_text_sep: str = " "
    post_text_sep: str = ", "


_RAISED = {"parenthetical": Brackets("", "", ","), "textual": Brackets("", "")}
_FORMS = {
    "label": Form("label"),
    "author_year": Form("author_year"),
    "super": Form("super", _RAISED, text_reference_sep=""),
    "style": Form("style"),
}
_FOOT_FORMS = {"foot": Form("foot", text_reference_sep="")}
_CLASS_KINDS = {
    "LabelReferenceStyle": "label",
    "AuthorYearReferenceStyle": "author_year",
    "SuperReferenceStyle": "super",
    "FootReferenceStyle": "foot",
}


def find_form(name: str, brackets: object) -> Form:
    form = _named(name, _FORMS, "bibtex_reference_style") if name else Form("")
    if brackets is None:
        return form
    left, right = _pair(brackets)
    changed = {group: form.brackets.get(group, Brackets())._replace(left=left, right=right) for group in _GROUPS}
    return form._replace(brackets=changed)


def find_foot_form(name: str) -> Form:
    return _named(name, _FOOT_FORMS, "bibtex_foot_reference_style")


def _pair(value: object) -> tuple[str, str]:
    if isinstance(value, str) and value in _PAIRS:
        return _PAIRS[value]
    if isinstance(value, (str, tuple, list)) and len(value) == 2 and all(isinstance(mark, str) for mark in value):
        return value[0], value[1]
    hint = did_you_mean(str(value), _PAIRS)
    raise MlbibError("bad-option", f"mlbib_brackets takes {', '.join(_PAIRS)} or two marks, not {value!r}{hint}")


def _named(name: str, forms: Mapping[str, Form], setting: str) -> Form:
    form = forms.get(str(name)) or _registered(name)
    if form is None or form.kind not in forms:
        hint = did_you_mean(str(name), forms) or "; for round brackets, set mlbib_brackets"
        raise MlbibError("bad-option", f"{setting} takes one of {', '.join(forms)}, not '{name}'{hint}")
    return form


def _registered(name: str) -> Form | None:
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
    return Form(kinds[0], brackets, **_punctuation(style, Form._fields[2:]))


def _punctuation(holder: object, names: tuple[str, ...]) -> dict[str, str]:
    return {name: str(value) for name in names if (value := getattr(holder, name, None)) is not None}
