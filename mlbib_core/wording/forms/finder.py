"""Finds a field's or a name's original, romanised and translated form, as typed or by a scheme of romanisation."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TypeVar

from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import Node, Text, concat, own_words, plain
from mlbib_core.languages import Language, Languages
from mlbib_core.languages.romanisation import Romanisers, stray_letters
from mlbib_core.languages.scripts import ruling_script
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import LIST_FIELDS, NAME_FIELDS
from mlbib_core.model.value import ListValue, TextValue, Value
from mlbib_core.model.work import Work
from mlbib_core.wording.entry_kinds import principal_field
from mlbib_core.wording.initials import initials
from mlbib_core.wording.punctuation import is_romanised

TYPED, ORIGINAL, ROMANISED, TRANSLATED = "typed", "original", "romanised", "translated"
_NOT_WORDS = ("math", "raw", "cite", "logo", "link")
_DOUBLE_SURNAMES = frozenset(
    [
        "欧阳",
        "歐陽",
        "司马",
        "司馬",
        "司徒",
        "诸葛",
        "諸葛",
        "上官",
        "皇甫",
        "夏侯",
        "东方",
        "東方",
        "令狐",
        "慕容",
        "尉迟",
        "尉遲",
        "公孙",
        "公孫",
        "长孙",
        "長孫",
        "宇文",
        "端木",
        "남궁",
        "황보",
        "제갈",
        "선우",
        "독고",
        "사공",
    ]
)
_T = TypeVar("_T")


class FieldForm(NamedTuple):
    """One form of a field. Its text has no span for its language."""

    kind: str
    value: Value
    text: Text
    language: Language


def is_latin(text: str) -> bool:
    """Whether the text is mainly in Latin letters."""
    return not ruling_script(text, "Latn")


class _NoRuleError(Exception):
    """The text is in a script that no scheme can romanise."""


class FormFinder:
    """Finds the forms of fields and names. `language` is the document's, whose readers translations are for."""

    def __init__(self, languages: Languages, language: Language, romanisers: Romanisers) -> None:
        self._languages = languages
        self._language = language
        self._romanisers = romanisers

    def language_of(self, work: Work, field: str) -> Language:
        """The language of a field, in the script that it is typed in."""
        return self._written(own_words(work.text(field)), work.language_of(field))

    def printed_language(self, work: Work) -> Language:
        """The language of a work whose fields hold the forms that print: romanised if its names or its title are."""
        title = work.language_of("title") if work.has("title") else work.language
        people = work.names(principal_field(work))
        if people and people.names[0].language.romanised and people.names[0].language.base == title.base:
            return people.names[0].language
        is_translated = title.base != work.language.base and not title.romanised and work.states_language
        return self._languages.as_written(work.language, work.string("title")) if is_translated else title

    # Fields

    def typed(self, work: Work, field: str) -> FieldForm:
        value = work.value(field) or TextValue("")
        text = work.context_of(field).choose(work.source_text(field))
        return FieldForm(ROMANISED if is_latin(own_words(text)) else ORIGINAL, value, text, work.language_of(field))

    def field_form(self, work: Work, field: str, kind: str) -> FieldForm | None:
        """A form of a field. Text that is written in Latin letters is its own original and its own romanisation."""
        if not work.has(field):
            return None
        typed = self.typed(work, field)
        if kind == TYPED:
            return typed
        if kind == TRANSLATED:
            return self._for_readers(work, self._stated(work, field, "translation"), lambda form: form.value.language)
        stated = self._stated(work, field, "transliteration")
        original = next((form for form in (typed, *stated) if not is_latin(own_words(form.text))), None)
        language = self._written(own_words(original.text), original.language) if original else typed.language
        if kind == ORIGINAL:
            return (original or typed)._replace(kind=ORIGINAL, language=language)
        # A mainly Latin title may still quote words that a scheme can spell.
        romanised = next((form for form in (*stated, typed) if is_latin(own_words(form.text))), None)
        if romanised is None or (romanised is typed and not is_romanised(plain(typed.text))):
            romanised = self._field_by_rule(work, field, typed._replace(language=language)) or romanised
        if romanised and original:
            language = self._languages.as_written(language, own_words(romanised.text))
        return romanised and romanised._replace(kind=ROMANISED, language=language)

    def _stated(self, work: Work, field: str, kind: str) -> list[FieldForm]:
        forms = []
        for form in (work.value(field) or TextValue("")).forms:
            if form.kind == kind and form.value:
                context = work.context_of(field)
                usual = self._usual_translation(work) if kind == "translation" else context.language
                language = (form.value.language and self._languages.find(form.value.language)) or usual
                text = context.choose(form.value.text(context._replace(language=language)))
                forms.append(
                    FieldForm(TRANSLATED, form.value, text, self._languages.by_script(own_words(text), language))
                )
        return forms

    def _usual_translation(self, work: Work) -> Language:
        """The language of a translation that states none."""
        return self._language if self._language.base != work.language.base else self._languages.get("en")

    def _for_readers(self, work: Work, translations: list[_T], tag_of: Callable[[_T], str]) -> _T | None:
        """The translation into the reference's language, else the document's, else an unnamed one, else English."""
        wanted = (work.reference_language.base, self._language.base, "", "en")

        def rank(translation: _T) -> int:
            language = self._languages.find(tag) if (tag := tag_of(translation)) else None
            base = language.base if language else ""
            return wanted.index(base) if base in wanted else len(wanted)

        return min(translations, key=rank, default=None)

    def _field_by_rule(self, work: Work, field: str, typed: FieldForm) -> FieldForm | None:
        if not self._romanisers.of(typed.language):
            return None
        is_read = field == "title" and work.has("yomi") and work.same("yomi", "sorttitle")  # it has no names to read
        try:
            text = self._by_rule(work.source_text("yomi") if is_read else typed.text, typed.language)
            items = [self._by_rule(item, typed.language) for item in typed.value.items(work.context_of(field))]
        except _NoRuleError:
            _ask_for_form(work, field)
            return None
        self._check_letters(work, field, own_words(typed.text), typed.language)
        return FieldForm(ROMANISED, ListValue(*items) if items else TextValue(text), text, typed.language)

    # Names

    def with_name_forms(self, work: Work, field: str) -> NameList:
        """A field's names, each holding its forms. A translated form has `TRANSLATED` as its `identifier`."""
        people = work.names(field)
        for form in (work.value(field) or TextValue("")).forms:
            others = form.value.names(work.context_of(field, f"{field}: "))
            if len(others.names) != len(people.names):
                message = (
                    f"{field} has {len(people.names)} names and its {form.kind} {len(others.names)}, so it is ignored"
                )
                work.warn("form", message, field)
                continue
            if form.kind == "translation":
                language = self._languages.find(form.value.language or "-") or self._usual_translation(work)
                others = others.changed(lambda name: name._replace(language=language, identifier=TRANSLATED))  # noqa: B023
            people = people._replace(
                names=_paired(people.names, others.names),
                collaborators=_paired(people.collaborators, others.collaborators),
            )
        return people

    def name_form(self, work: Work, field: str, name: Name, kind: str) -> Name | None:
        """A form of a name that holds its forms."""
        if kind == TYPED:
            return name
        if kind == TRANSLATED:
            translations = [form for form in name.forms if form.identifier == TRANSLATED]
            found = self._for_readers(work, translations, lambda form: form.language.tag)
            return found and found._replace(identifier="")
        forms = [name, *(form for form in name.forms if form.identifier != TRANSLATED)]
        original = next((form for form in forms if not is_latin(plain(form.full()))), None)
        if original is None:
            return name
        language = self._written(plain(original.full()), original.language)
        if kind == ORIGINAL:
            return original._replace(language=language)
        romanised = next((form for form in forms if is_latin(plain(form.full()))), None)
        romanised = romanised or self._name_by_rule(work, field, name, language)
        return romanised and romanised._replace(
            language=self._languages.as_written(language, plain(romanised.full())), identifier=""
        )

    def _name_by_rule(self, work: Work, field: str, name: Name, language: Language) -> Name | None:
        if not self._romanisers.of(language):
            return None
        if language.base == "ja" and name.sortingkey and not is_latin(name.sortingkey):  # its reading, from `yomi`
            family, _, given = name.sortingkey.partition(" ")
            name = name._replace(last=(family,), first=concat(given), abbr=())
        if name.is_cjk and not name.first:
            name = _divided(name)
        # `Юрий` is cut to `Yu.`, which only the original letters tell.
        short = initials(name) if initials(name) != name.first else name.abbr
        try:
            is_person = bool(name.first) or not (name.org or name.is_cjk)
            last, first, von, junior, abbr = (
                self._by_rule(part, language, ("given" if index else "family") * is_person)
                for index, part in enumerate((name.last, name.first, name.von, name.junior, short))
            )
        except _NoRuleError:
            _ask_for_form(work, field)
            return None
        self._check_letters(work, field, plain(name.full()), language)
        return name._replace(last=last, first=first, von=von, junior=junior, abbr=abbr, sortingkey="", particles=None)

    # Romanisation by rule

    def _by_rule(self, text: Text, language: Language, name: str = "") -> Text:
        romanise = self._romanisers.of(language)
        nodes: list[Node] = []
        for node in text:
            if isinstance(node, str):
                spelled = romanise(node, name=name) if romanise and not node.isascii() else node
                if spelled is None:
                    raise _NoRuleError
                node = spelled
            elif node.kind == "lang":
                inner = self._languages.get(node.value)
                children = self._by_rule(node.children, inner, name)
                node = node._replace(
                    children=children, value=self._languages.as_written(inner, plain(children)).tag, detail=""
                )
            elif node.kind not in _NOT_WORDS:
                node = node.holding(self._by_rule(node.children, language, name))
            nodes.append(node)
        return tuple(nodes)

    def _check_letters(self, work: Work, field: str, text: str, language: Language) -> None:
        if (romaniser := self._romanisers.of(language)) and (strays := stray_letters(romaniser, text)):
            message = f"{field} has {', '.join(strays)}, which the scheme lacks, so the nearest Latin letters stand in"
            work.warn("form", f"{message}; give it as {field}_transliteration", field)

    def _written(self, text: str, expected: Language) -> Language:
        """The expected language in the text's script, or another language where that script is not one of its own."""
        return self._languages.by_script(text, self._languages.as_written(expected, text))


def _divided(name: Name) -> Name:
    """A Chinese or Korean name that is typed as one word, in its two parts. A longer word is no person's name."""
    whole = plain(name.last)
    length = 2 if whole[:2] in _DOUBLE_SURNAMES and whole[2:] else 1
    is_personal = name.language.base in ("zh", "ko") and not name.org and length < len(whole) <= length + 2
    return name._replace(last=(whole[:length],), first=(whole[length:],)) if is_personal else name


def _paired(names: tuple[Name, ...], forms: Iterable[Name]) -> tuple[Name, ...]:
    joined = tuple(name._replace(forms=(*name.forms, form)) for name, form in zip(names, forms, strict=False))
    return joined + names[len(joined) :]


def _ask_for_form(work: Work, field: str) -> None:
    if field.endswith("title") or field in NAME_FIELDS or field in LIST_FIELDS:  # a note may stay as it is
        work.warn("form", f"{field} cannot be romanised by rule; give it as {field}_transliteration", field)
