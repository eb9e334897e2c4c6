"""A work: an entry with its language, parent and original resolved, and its fields decoded on demand."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

from mlbib_core.base.diagnostics import Location
from mlbib_core.base.marks import marked
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Span, Text, join, plain
from mlbib_core.languages import Language, Languages
from mlbib_core.model.date import Date, parse_parts
from mlbib_core.model.entry import Entry, split_keys
from mlbib_core.model.field_context import FieldContext
from mlbib_core.model.name import NameList
from mlbib_core.model.names.parser import plain_names
from mlbib_core.model.schema import DATE_KINDS, FIELDS, SYNONYMS
from mlbib_core.model.value import Value
from mlbib_core.tex import Decoder

_LETTERS = lazy_pattern(r"[^\W\d_]{2}|[^\W\d_\x00-\x7f]")
_DATE_FIELDS = {kind: tuple(kind + part for part in ("date", "year", "month", "day")) for kind in DATE_KINDS}


class Work:
    """What styles print. Where BibTeX and biblatex name a field differently, either name finds it."""

    has_marks = False  # its texts and names say which field they are
    is_guessed = False  # its language is a guess, which counts as stated
    looks_foreign: Callable[[Work, str], bool] | None = None  # asks of a field, where the language is only a default

    def __init__(self, entry: Entry, decoder: Decoder, language: Language) -> None:
        self.entry = entry
        self.key = entry.key
        self.type = entry.type
        self.language = language
        self.states_language = False
        self.reference_language = language  # of its terms; it also chooses among a switch's alternatives
        self.fields: dict[str, Value] = entry.filled_fields()
        self.origins: dict[str, tuple[Work, str]] = {}  # for a field that it took over: the work and its name there
        self.parent: Work | None = None
        self.original: Work | None = None  # from `translates`, or with no key from biblatex's `orig…` fields
        self._decoder = decoder
        self._cache: dict[tuple[object, ...], Any] = {}  # its views share it, so each key holds the value

    def seen_in(self, language: Language) -> Work:
        """The same work, for printing in another language."""
        return self if language is self.reference_language else self._view(reference_language=language)

    def with_fields(self, changes: Mapping[str, Value | None]) -> Work:
        """A view of the work in which these fields have other values, or with None are left out."""
        fields = dict(self.fields)
        for field, value in changes.items():
            if value:
                fields[self._name(field) if self.has(field) else field] = value
            else:
                fields.pop(self._name(field), None)
        origins = {name: origin for name, origin in self.origins.items() if name in fields}
        return self._view(fields=fields, origins=origins)

    def with_language(self, language: Language) -> Work:
        """A view of the work whose fields are in another language, as when they are romanised or translated."""
        return self if language is self.language else self._view(language=language, _cache={})

    def with_marks(self, prefix: str = "") -> Work:
        """A view of the work whose texts and names are marked with their fields, each name after the prefix."""
        view = object.__new__(_MarkedWork)
        original = self.original and (self.original if prefix else self.original.with_marks("orig"))
        view.__dict__.update(self.__dict__, original=original, _prefix=prefix)
        return view

    def without_marks(self) -> Work:
        return self

    def marked_as(self, field: str) -> str:
        """The name that a field has in marks."""
        return FIELDS[field].name if field in FIELDS else field

    def mark(self, field: str, text: Text, part: str = "") -> Text:
        """A text that is made from a field, with the field's mark if this view has marks."""
        return text

    @property
    def location(self) -> Location:
        return self.entry.location

    @property
    def languages(self) -> Languages:
        return self._decoder.languages

    @property
    def sentence_cased(self) -> bool:
        """Whether its titles are stored in sentence case, as in CSL data, so that their capitals are meant."""
        return bool(self.entry.csl_type)

    def has(self, field: str) -> bool:
        return field in self.fields or SYNONYMS.get(field) in self.fields

    def owns(self, field: str) -> bool:
        """Whether the entry states the field itself, rather than taking it from its parent or original."""
        name = self._name(field)
        return name in self.fields and name not in self.origins

    def value(self, field: str) -> Value | None:
        return self.fields.get(field if field in self.fields else SYNONYMS.get(field, ""))

    def language_of(self, field: str) -> Language:
        name = field if field in self.fields else SYNONYMS.get(field, field)
        language = self.origins[name][0].language if name in self.origins else self.language
        if (value := self.fields.get(name)) is not None and value.language:
            return self.languages.find(value.language) or language
        return language

    def keeps_case(self, field: str = "title") -> bool:
        """Whether the field is not in a language whose titles change case, as stated or as it looks."""
        if not self.language_of(field).changes_case:
            return True
        owner, name = self._origin(self._name(field))
        return owner.looks_foreign is not None and owner.has(name) and owner.looks_foreign(owner, name)

    @property
    def is_unlisted(self) -> bool:
        """Whether biblatex's options keep the work out of every list."""
        options = self.options()
        return options.get("skipbib", options.get("dataonly", False))

    def raw(self, field: str) -> str:
        """The field's TeX, or nothing. Only `.bst` styles, exports and `mlbibtex` need it."""
        return value.source if (value := self.value(field)) else ""

    def verbatim(self, field: str) -> str:
        """The characters of an address, or of a keyword such as `entrysubtype`'s."""
        value = self.fields.get(field if field in self.fields else SYNONYMS.get(field, ""))
        return "" if value is None else value.verbatim()

    def keys(self, field: str) -> list[str]:
        """The keys that a field such as `entryset` lists."""
        return split_keys(self.fields[field].sample()) if field in self.fields else []

    def same(self, field: str, other_field: str, other: Work | None = None) -> bool:
        """Whether a field says the same as another, of this work or of `other`. Two absent fields do."""
        return self.raw(field) == (other or self).raw(other_field)

    def has_switch(self, field: str = "") -> bool:
        """Whether the field, or with no name any field, holds a language switch."""
        if not field:
            return any(value.has_switch for value in self.fields.values())
        return (value := self.value(field)) is not None and value.has_switch

    def source_text(self, field: str) -> Text:
        """The field's rich text as written: with all alternatives of its switches, and no span for its language."""
        name = field if field in self.fields else SYNONYMS.get(field, field)
        if (value := self.fields.get(name)) is None:
            return ()
        if bare := value.bare_text():
            return bare
        key = (name, value, value.is_tex and "string" in value.source and self.reference_language)  # for \bibstring
        text: Text | None = self._cache.get(key)
        if text is None:
            text = self._cache[key] = value.text(self.context_of(name))
        return text

    def text(self, field: str) -> Text:
        """The field as it prints in the reference's language; in a span of its own language, if that differs."""
        name = field if field in self.fields else SYNONYMS.get(field, field)
        if (value := self.fields.get(name)) is None:
            return ()
        is_at_home = self.language is self.reference_language and not self.origins and not value.language
        if is_at_home and (bare := value.bare_text()):
            return bare
        key = (name, value, self.reference_language.tag)
        text: Text | None = self._cache.get(key)
        if text is None:
            text = self._cache[key] = self._as_printed(name, self.source_text(name))
        return text

    def string(self, field: str) -> str:
        return plain(self.text(field)).strip()

    def items(self, field: str) -> list[Text]:
        """The items of a list such as biblatex's `location = {London and New York}`, each as in `text`."""
        name = self._name(field)
        if name in self.fields and (items := self.fields[name].items(self.context_of(name))):
            return [self._as_printed(name, item) for item in items]
        return [text] if (text := self.text(name)) else []

    def names(self, field: str) -> NameList:
        if (value := self.fields.get(field)) is None:
            return NameList()
        key = ("names", field, value, value.has_switch and self.reference_language.tag)
        people: NameList | None = self._cache.get(key)
        if people is None:
            people = self._cache[key] = self._read_names(field, value)
        return people

    def date(self, kind: str = "") -> Date | None:
        """The date of publication; with `kind` the `url`, `orig` or `event` date, or that of a field of this name."""
        names = _DATE_FIELDS.get(kind) or (kind, "", "", "")
        get = self.fields.get
        whole, year, month = get(names[0]), get(names[1]), get(names[2])
        if whole is year is month is None:
            return None
        key = (kind, whole, year, month, get(names[3]), self.reference_language.tag)
        if key not in self._cache:
            self._cache[key] = self._read_date(*names)
        date: Date | None = self._cache[key]
        return date

    def keywords(self) -> list[str]:
        typed = self.string("keywords") or self.string("keyword")
        return [keyword.strip() for keyword in re.split("[,;]", typed) if keyword.strip()]

    def options(self) -> dict[str, bool]:
        """biblatex's field `options`, as in `useprefix, url=false`."""
        if "options" not in self.fields:
            return {}
        pairs = (option.lower().partition("=") for option in self.fields["options"].sample().split(","))
        return {name.strip(): value.strip(" {}") != "false" for name, _, value in pairs}

    def context_of(self, field: str, prefix: str = "") -> FieldContext:
        """What reading the field's value, or one of its forms, depends on. `prefix` starts its warnings."""

        def warn(code: str, message: str, *, once: str = "") -> None:
            self.warn(code, prefix + message if code == "name" else message, field, once=once)

        useprefix = "options" in self.fields and self.options().get("useprefix", False)
        language = self.language_of(field)
        return FieldContext(self._decoder, language, self.language, self.reference_language, warn, useprefix)

    def warn(self, code: str, message: str, field: str = "", *, once: str = "") -> None:
        """Report a flaw, at the line of the field if one is named."""
        owner, name = self._origin(self._name(field))
        self._decoder.report.warn(code, message, owner.entry.location_of(name), owner.key, once=once)

    def take_over(self, source: Work, names: Mapping[str, str]) -> None:
        """Gain fields from another work; `names` maps each to its name there."""
        for name, there in names.items():
            value = self.fields[name] = source.fields[there]
            if value.forms and name != there:  # the addon comes along under its new name, and is a form again
                forms = tuple(form._replace(field="") for form in value.forms if not form.field.endswith("addon"))
                self.fields[name] = value.changed(forms=forms)
            self.origins[name] = source._origin(there)

    def _view(self, **changes: object) -> Work:
        view = object.__new__(type(self))
        view.__dict__.update(self.__dict__, **changes)
        return view

    def _name(self, field: str) -> str:
        return field if field in self.fields else SYNONYMS.get(field, field)

    def _origin(self, name: str) -> tuple[Work, str]:
        return self.origins.get(name) or (self, name)

    def _chosen(self, name: str, text: Text) -> Text:
        return self.context_of(name).choose(text) if self.fields[name].has_switch else text

    def _as_printed(self, name: str, text: Text) -> Text:
        value = self.fields[name]
        if value.has_switch:
            text = self._chosen(name, text)
        if not self.origins and not value.language and self.language is self.reference_language:
            return text
        language = self.language_of(name)
        if language.tag != self.reference_language.tag and _LETTERS.search(plain(text)):
            return (Span("lang", text, language.tag),)
        return text

    def _read_names(self, field: str, value: Value) -> NameList:
        language = self.language_of(field)
        people = plain_names(value.source, language) if value.is_tex and language.script == "Latn" else None
        if people is None:
            people = value.names(self.context_of(field, f"{field}: "))
        if not value.reading and not value.highlighted:
            return people
        context = self.context_of(field)
        names = list(people.names)
        readings = value.reading.names(context._replace(warn=lambda *_, **__: None)).names if value.reading else ()
        for index, (name, reading) in enumerate(zip(names, readings, strict=False)):
            names[index] = name._replace(sortingkey=name.sortingkey or plain(join(" ", (reading.last, reading.first))))
        for index, name in enumerate(names):
            if not value.highlighted.isdisjoint((0, index + 1)):
                names[index] = name._replace(highlighted=True)
        return people._replace(names=tuple(names))

    def _read_date(self, whole: str, *parts: str) -> Date | None:
        fields = self.fields
        year, month, day = [
            (fields[part].bare_text() or self._chosen(part, self.source_text(part))) if part in fields else ()
            for part in parts
        ]
        if whole not in fields:
            return parse_parts(year, month, day, self.language) if year or month else None
        date = fields[whole].date(self.context_of(whole))
        if any(date) and (date.year is not None or date.end or not year):
            is_bare_year = not (date.month or date.season or date.end or date.year_text)
            return parse_parts((str(date.year),), month, day, self.language) if is_bare_year and month else date
        return parse_parts(year, month, day, self.language) if year or month else None


class _MarkedWork(Work):
    """A work whose fields come with their marks. It is a class of its own so that other works pay nothing for them."""

    has_marks = True
    _prefix: str

    def without_marks(self) -> Work:
        view = object.__new__(Work)
        view.__dict__.update(self.__dict__, original=self.original and self.original.without_marks())
        return view

    def mark(self, field: str, text: Text, part: str = "") -> Text:
        return marked(self.marked_as(field), text, part)

    def text(self, field: str) -> Text:
        return self.mark(field, super().text(field))

    def items(self, field: str) -> list[Text]:
        return [self.mark(field, item) for item in self.without_marks().items(field)]

    def names(self, field: str) -> NameList:
        return super().names(field).with_marks(self.marked_as(field))

    def marked_as(self, field: str) -> str:
        return self._prefix + super().marked_as(field)
