"""The one table of options. pandoc's metadata, `conf.py` and the command line all derive from it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.base.files import is_encoding

FONT_ELEMENTS = ("name", "title", "etal", "journal", "volume", "isbn", "issn", "url")
FONTS = ("normal", "italic", "bold", "smallcaps", "uppercase", "monospace")


def _text(value: object) -> str:
    if isinstance(value, (bool, list, tuple, dict)) or value is None:
        raise ValueError(f"takes one word or name, not {value!r}")
    return str(value).strip()


def _one_of(*choices: str) -> Callable[[object], str]:
    def choose(value: object) -> str:
        word = _text(value)
        if word not in choices:
            raise ValueError(f"takes one of {', '.join(choices)}, not '{word}'{did_you_mean(word, choices)}")
        return word

    return choose


def _count(value: object) -> int:
    if not re.fullmatch("[0-9]{1,9}", _text(value)):
        raise ValueError(f"takes a whole number, not '{value}'")
    return int(_text(value))


def _flag(value: object) -> bool:
    word = str(value).strip().lower()
    if word in ("true", "yes", "on", "1", ""):
        return True
    if word in ("false", "no", "off", "0"):
        return False
    raise ValueError(f"takes true or false, not '{value}'{did_you_mean(word, ('true', 'false'))}")


def _items(separator: str) -> Callable[[object], tuple[str, ...]]:
    def split(value: object) -> tuple[str, ...]:
        items = value if isinstance(value, (list, tuple)) else re.split(separator, _text(value))
        return tuple(filter(None, map(_text, items)))

    return split


def _table(value: object) -> dict[str, Any]:
    """A mapping; as text it is written `{a: {b: c}}` or `a.b=c, d=e`."""
    if isinstance(value, str) and value.lstrip().startswith("{"):
        import yaml

        try:
            value = yaml.load(value, yaml.BaseLoader)
        except yaml.YAMLError:
            raise ValueError(f"is not a well-formed table: {value}") from None
    elif isinstance(value, str):
        table: dict[str, Any] = {}
        for pair in filter(str.strip, re.split(r",(?=\s*[\w.-]+\s*[=:])", value)):
            if not (found := re.fullmatch(r"\s*(?:([\w-]+)\.)?([\w-]+)\s*[=:](.*)", pair)):
                raise ValueError(f"takes NAME=VALUE pairs, not '{pair}'")
            inner = table.setdefault(found[1], {}) if found[1] else table
            if not isinstance(inner, dict):
                raise ValueError(f"gives '{found[1]}' twice")
            inner[found[2]] = found[3].strip()
        return table
    if not isinstance(value, Mapping):
        raise ValueError(f"takes a table of names and values, not {value!r}")
    return {str(name): item for name, item in value.items()}


def _fonts(value: object) -> dict[str, str]:
    return {_one_of(*FONT_ELEMENTS)(element.lower()): _one_of(*FONTS)(font) for element, font in _table(value).items()}


def _terms(value: object) -> dict[str, dict[str, Any]]:
    table = _table(value)
    if not all(isinstance(terms, Mapping) for terms in table.values()):
        raise ValueError("takes terms by language, as in {german: {phdthesis: Doktorarbeit}}")
    return {language: dict(terms) for language, terms in table.items()}


def _encoding(value: object) -> str:
    name = _text(value)
    if name and not is_encoding(name):
        usual = ("utf-8", "utf-16", "latin-1", "cp1250", "cp1251", "cp1252", "mac-roman", "koi8-r", "gbk", "shift-jis")
        raise ValueError(f"names the unknown encoding '{name}'{did_you_mean(name, usual)}")
    return name


def _declare(convert: Callable[[object], object], metavar: str, summary: str) -> dict[str, Any]:
    return {"convert": convert, "metavar": metavar, "summary": summary}


@dataclass(frozen=True, kw_only=True)
class Options:
    """How a bibliography is made. Values may also be given as they are typed on the command line."""

    style: str = field(
        default="plain",
        metadata=_declare(_text, "STYLE", "a built-in style, a .csl, .nbst or .bst file, csl:NAME or pybtex:NAME"),
    )
    reference_language: str = field(
        default="entry",
        metadata=_declare(_text, "ID", "the language of each reference's terms: entry, document or a language"),
    )
    citation_language: str = field(
        default="document", metadata=_declare(_text, "ID", "the same for citations in the text")
    )
    default_language: str = field(default="", metadata=_declare(_text, "ID", "the language of entries that state none"))
    order: str = field(default="", metadata=_declare(_text, "NAME", "an alphabetical order's name, or a language"))
    language_groups: Sequence[str] = field(
        default=(), metadata=_declare(_items(r"[\s,]+"), "ID,…", "languages whose entries come first, in this order")
    )
    translations: str = field(
        default="title",
        metadata=_declare(
            _one_of("author", "title", "full", "original-first"),
            "LAYOUT",
            "how much of a translation's original shows: author, title, full or original-first",
        ),
    )
    min_crossrefs: int = field(
        default=2, metadata=_declare(_count, "N", "how many cited entries bring their crossref parent into the list")
    )
    min_translations: int = field(
        default=2, metadata=_declare(_count, "N", "how many cited translations bring their original into the list")
    )
    title_case: str = field(
        default="style", metadata=_declare(_one_of("style", "keep"), "MODE", "style, or keep to never change case")
    )
    fonts: Mapping[str, str] = field(
        default_factory=dict, metadata=_declare(_fonts, "ELEMENT=FONT,…", "fonts, as in name=smallcaps,title=bold")
    )
    terms: Mapping[str, Mapping[str, Any]] = field(
        default_factory=dict,
        metadata=_declare(_terms, "ID.TERM=TEXT,…", "your own terms, as in german.phdthesis=Doktorarbeit"),
    )
    language_files: Sequence[str] = field(
        default=(), metadata=_declare(_items(","), "FILE,…", "your own language files")
    )
    encoding: str = field(default="", metadata=_declare(_encoding, "NAME", "the encoding of the sources"))
    raw_tex: bool = field(default=False, metadata=_declare(_flag, "", "pass unknown commands through to TeX output"))
    strict: bool = field(default=False, metadata=_declare(_flag, "", "fail if there is any warning"))

    # The host supplies these two in its own way, so they have no `mlbib-` name.
    lang: str = ""  # the document's language; empty if it states none
    search_path: Sequence[str] = ()  # the folders in which styles and language files are looked for

    def __post_init__(self) -> None:
        for option in DECLARED:
            try:
                object.__setattr__(self, option.attribute, option.convert(getattr(self, option.attribute)))
            except ValueError as error:
                raise MlbibError("bad-option", f"the option {option.name} {error}") from None


class Declared(NamedTuple):
    """One row of the table. An option with no `metavar` is a flag."""

    name: str
    attribute: str
    convert: Callable[[object], object]
    metavar: str
    summary: str


DECLARED = tuple(
    Declared(option.name.replace("_", "-"), option.name, **option.metadata)
    for option in fields(Options)
    if option.metadata
)


def updated(options: Options, values: Mapping[str, object], prefix: str = "", others: Iterable[str] = ()) -> Options:
    """The options with values that a user typed, named `prefix` + name. `others` are further names to suggest."""
    attributes = {option.attribute for option in DECLARED}
    changes: dict[str, Any] = {}
    for typed, value in values.items():
        attribute = typed[len(prefix) :].replace("-", "_")
        if attribute not in attributes:
            names = [option.attribute if prefix.endswith("_") else option.name for option in DECLARED]
            hint = did_you_mean(typed[len(prefix) :], [*names, *others]).replace(" '", f" '{prefix}", 1)
            raise MlbibError("bad-option", f"there is no option '{typed}'{hint}")
        changes[attribute] = value
    return replace(options, **changes)
