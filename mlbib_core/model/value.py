"""A field's value: TeX that is decoded when it is used, or text, names and dates that came with their structure."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Literal, Self

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Node, Text, concat, join, plain, spans
from mlbib_core.languages import Language
from mlbib_core.model.date import Date, parse_date
from mlbib_core.model.field_context import FieldContext
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.names.parser import NameParser
from mlbib_core.model.names.syntax import split_list
from mlbib_core.tex import is_bare, verbatim
from mlbib_core.tex.html import html_as_tex
from mlbib_core.tex.switches import flatten_switches, has_switch
from mlbib_core.tex.symbols import with_dashes
from mlbib_core.tex.writing.encode import to_source

_AND = lazy_pattern(r"(?<= )(and)(?= )", re.IGNORECASE)


class Form(NamedTuple):
    """Another form of a value. Of a value and its transliteration, the one in Latin letters is the romanised."""

    kind: Literal["transliteration", "translation"]
    value: Value
    field: str = ""  # of the entry, if one that styles know holds it too, as `titleaddon` may


class Value:
    """What every value can be read as. An empty value is false."""

    forms: tuple[Form, ...] = ()
    language = ""  # an identifier, where the value is in another language than its entry
    reading: Value | None = None  # of its names, by which they sort
    highlighted: frozenset[int] = frozenset()  # the places of names, from 1; 0 stands for all
    has_switch = False  # whether what it prints may depend on the reference's language
    is_tex = False  # whether `source` is what its author typed, rather than an encoding

    @property
    def source(self) -> str:
        """The value as a `.bib` file has it. Only `.bst` styles, exports and `mlbibtex` need this."""
        raise NotImplementedError

    def text(self, context: FieldContext) -> Text:
        """Rich text, with all alternatives of its switches."""
        raise NotImplementedError

    def verbatim(self) -> str:
        """The characters of an address, a key or a keyword."""
        return verbatim(self.source)

    def sample(self) -> str:
        """The characters as far as they are known without decoding; TeX's commands may be among them."""
        return self.verbatim()

    def items(self, context: FieldContext) -> list[Text]:
        """The items of a list; none if the value is no list, or has one item."""
        return []

    def names(self, context: FieldContext) -> NameList:
        text = context.choose(self.text(context))
        return NameList((Name(context.language, text, org=True),) if text else ())

    def date(self, context: FieldContext) -> Date:
        return parse_date(self.sample(), context.choose(self.text(context)), context.language)

    def bare_text(self) -> Text:
        """Its text, if that is the same in any context and quick to make; otherwise nothing."""
        return ()

    def may_cite(self, by_macro: bool) -> bool:
        """Whether its text may hold a citation; `by_macro` says that a macro of the library may make one."""
        return False

    def with_forms(self, *forms: Form) -> Self:
        return self.changed(forms=(*self.forms, *forms))

    def in_language(self, identifier: str) -> Self:
        return self.changed(language=identifier)

    def changed(self, **attributes: object) -> Self:
        value = object.__new__(type(self))
        vars(value).update(vars(self), **attributes)
        return value


class TexValue(Value):
    """A value as a `.bib` file spells it."""

    is_tex = True
    source = ""
    _bare: Text | None = None

    def __init__(self, source: str) -> None:
        self.source = source
        if "]" in source:
            self.has_switch = has_switch(source)

    def __bool__(self) -> bool:
        return self.source != ""

    def text(self, context: FieldContext) -> Text:
        return context.decode(self.source)

    def bare_text(self) -> Text:
        if self._bare is None:
            source = with_dashes(self.source) if "--" in self.source else self.source
            self._bare = (source,) if source and is_bare(source) else ()
        return self._bare

    def sample(self) -> str:
        return self.source

    def may_cite(self, by_macro: bool) -> bool:
        return "\\" in self.source and (by_macro or "ite" in self.source)

    def items(self, context: FieldContext) -> list[Text]:
        pieces = split_list(html_as_tex(self.source))
        # A switch may reach across an `and`.
        return [] if len(pieces) < 2 or self.has_switch else [context.decode(piece) for piece in pieces]

    def names(self, context: FieldContext) -> NameList:
        languages = context.decoder.languages
        source, stretches = flatten_switches(
            html_as_tex(self.source), context.reference_language, context.entry_language, languages
        )
        chooses = self.has_switch

        def decode(part: str, language: Language) -> Text:
            if is_bare(part):
                return (part,) if part else ()
            return context.choose(context.decode(part, language)) if chooses else context.decode(part, language)

        return NameParser(context.language, languages, decode, context.warn, context.useprefix).parse(source, stretches)


EMPTY = TexValue("")  # stands for every empty value of an entry


def tex_value(source: str) -> Value:
    return TexValue(source) if source else EMPTY


def as_values(fields: Mapping[str, Value | str]) -> dict[str, Value]:
    """Fields in which a string stands for its TeX."""
    return {name: tex_value(value) if isinstance(value, str) else value or EMPTY for name, value in fields.items()}


class VerbatimValue(Value):
    """An address, a key or a keyword, in which no character has a meaning."""

    def __init__(self, string: str) -> None:
        self._string = string

    def __bool__(self) -> bool:
        return bool(self._string)

    @property
    def source(self) -> str:
        return re.sub(r"[\\{}]|\^(?=\^)", lambda found: f"%{ord(found[0]):02X}", self._string)

    def text(self, context: FieldContext) -> Text:
        return concat(self._string)

    def verbatim(self) -> str:
        return self._string


class TextValue(Value):
    """Rich text. Its `lang` spans may hold any identifier, and its formulae need no rendering."""

    def __init__(self, text: Text | str) -> None:
        self._text = concat(text)
        self.has_switch = any(span.kind == "switch" for span in spans(self._text))

    def __bool__(self) -> bool:
        return bool(self._text)

    @property
    def source(self) -> str:
        return to_source(self._text)

    def text(self, context: FieldContext) -> Text:
        return context.complete(self._text)

    def verbatim(self) -> str:
        return plain(self._text)

    def may_cite(self, by_macro: bool) -> bool:
        return any(span.kind in ("cite", "raw") for span in spans(self._text))


class ListValue(TextValue):
    """Places or publishers. An `and` inside an item parts nothing."""

    def __init__(self, *items: Text | str) -> None:
        self._items = [concat(item) for item in items if item]
        super().__init__(join(" and ", self._items))

    @property
    def source(self) -> str:
        return " and ".join("".join(map(_in_an_item, item)) for item in self._items)

    def items(self, context: FieldContext) -> list[Text]:
        return [context.complete(item) for item in self._items] if len(self._items) > 1 else []


class NamesValue(Value):
    """Names with their parts. One with `NO_LANGUAGE` gets that of its `identifier`, its script or its field."""

    def __init__(self, people: NameList, *, inverted: bool = True) -> None:
        self._inverted = inverted  # whether its TeX prefers `Last, First`
        self._people = people

    def __bool__(self) -> bool:
        return bool(self._people.names or self._people.collaborators)

    @property
    def source(self) -> str:
        from mlbib_core.model.names.spelling import spell_names

        return spell_names(self._people, self._inverted)

    def text(self, context: FieldContext) -> Text:
        return join(" and ", (name.full() for name in self.names(context).names))

    def verbatim(self) -> str:
        return " and ".join(plain(join(", ", (name.family(), name.first))) for name in self._people.names)

    def names(self, context: FieldContext) -> NameList:
        return self._people.changed(context.place)


class DateValue(Value):
    """A date or a range."""

    def __init__(self, date: Date) -> None:
        self._date = date

    def __bool__(self) -> bool:
        return any(self._date)

    @property
    def source(self) -> str:
        return self._date.iso() or to_source(self._date.year_text)

    def text(self, context: FieldContext) -> Text:
        return concat(self._date.iso() or self._date.year_text)

    def date(self, context: FieldContext) -> Date:
        return self._date


def _in_an_item(node: Node) -> str:
    return _AND.sub(r"{\1}", to_source((node,))) if isinstance(node, str) else to_source((node,))
