"""The schemes by which citations are worded, which sphinxcontrib-bibtex calls reference styles."""

from __future__ import annotations

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.processor import Brackets, CitationScheme

_PAIRS = {"square": ("[", "]"), "round": ("(", ")"), "none": ("", "")}
_GROUPS = ("parenthetical", "textual", "author", "label", "year")
_SEPARATORS = ("text_reference_sep", "author_year_sep", "pre_text_sep", "post_text_sep")
_METHODS = ("__post_init__", "inner", "outer", "role_names")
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
    if scheme.template:
        message = f"mlbib_brackets cannot change the reference style {name}, which has templates of its own"
        raise MlbibError("bad-option", message)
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
    scheme = schemes.get(str(name)) or _registered(str(name))
    if scheme is None or not (scheme.template or scheme.kind in schemes):
        hint = did_you_mean(str(name), schemes) or "; for round brackets, set mlbib_brackets"
        raise MlbibError("bad-option", f"{setting} takes one of {', '.join(schemes)}, not '{name}'{hint}")
    return scheme


def _registered(name: str) -> CitationScheme | None:
    """The scheme of a reference style that is registered with sphinxcontrib-bibtex."""
    try:
        plugin = import_module("sphinxcontrib.bibtex.plugin").find_plugin(
            "sphinxcontrib.bibtex.style.referencing", name
        )
    except ImportError:
        return None
    try:
        style: Any = plugin()
    except Exception as error:  # the style is the user's code, and may fail in any way
        raise MlbibError(
            "style-plugin", f"the reference style {name} failed: {type(error).__name__}: {error}"
        ) from error
    bases = [base for base in plugin.__mro__ if base.__name__ in _CLASS_KINDS]
    if bases and _changes_only_punctuation(style, bases[0]):  # then names can follow the document's language
        brackets = {
            group: Brackets(**_punctuation(stated, Brackets._fields))
            for group in _GROUPS
            if (stated := getattr(style, f"bracket_{group}", None))
        }
        return CitationScheme(_CLASS_KINDS[bases[0].__name__], brackets, **_punctuation(style, _SEPARATORS))

    from .templates import ReferenceTemplates

    return CitationScheme("label", template=ReferenceTemplates(name, style))


def _changes_only_punctuation(style: Any, base: type) -> bool:
    """Whether a subclass has the templates and the name style of its base, and plain strings as punctuation."""
    own_classes = type(style).__mro__[: type(style).__mro__.index(base)]
    if any(method in vars(each) for each in own_classes for method in _METHODS):
        return False
    usual = base()
    holders = [style, *(getattr(style, f"bracket_{group}", None) for group in _GROUPS)]
    marks = (getattr(holder, name, None) for holder in holders for name in (*_SEPARATORS, *Brackets._fields))
    return (
        all(isinstance(mark, (str, type(None))) for mark in marks)
        and all(
            type(holder).__module__.startswith("sphinxcontrib.")
            for holder in (*filter(None, holders[1:]), style.person)
        )
        and vars(style.person) | {"style_plugin": None} == vars(usual.person) | {"style_plugin": None}
        and list(map(type, style.styles)) == list(map(type, usual.styles))
    )


def _punctuation(holder: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(holder, name, None)) is not None}
