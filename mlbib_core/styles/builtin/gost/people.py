"""Names under GOST: the heading, and the statement of responsibility that follows a slash."""

from __future__ import annotations

from abc import ABC
from collections.abc import Iterator

from mlbib_core.base.marks import unmarked
from mlbib_core.base.text import NBSP, Text, concat, join, plain
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import term_of, with_role
from mlbib_core.styles.builtin.gost.words import has_standard_words, standard_word
from mlbib_core.styles.builtin.printer import Printer
from mlbib_core.wording.entry_kinds import PARTS
from mlbib_core.wording.initials import abbreviated, initials
from mlbib_core.wording.names import credit
from mlbib_core.wording.punctuation import Phrase, enumerated
from mlbib_core.wording.roles import stated_role

_MOST_NAMES = 3
_EDITORS = with_role("editor", "helper")
_HELPERS = with_role("translator", "commentary", "supplement")


class GostPeople(Printer, ABC):
    """Prints the people and bodies that answer for a work."""

    REPEATS_AUTHORS = False  # after the title, even if they head the reference
    ETAL_BRACKETS = ("[", "]")

    def word(self, key: str, filling: Text = ()) -> Text:
        """The standard's word for a key, around what it counts or names."""
        before, slot, after = standard_word(key, self.language).partition("{}")
        return Phrase(concat(before, filling, after)) if filling or not slot else ()

    def heading(self) -> Text:
        """A stated `heading`, or the authors if there are at most three. More follow the title, as do inventors."""
        authors = self.work.names("author")._replace(collaborators=())
        return self.field("heading") or (self.names(authors, leading=True) if self.authors_lead() else ())

    def authors_lead(self) -> bool:
        return not (_are_many(self.work.names("author")) or self.kind == "patent" or self.work.has("heading"))

    def name(self, name: Name, *, leading: bool) -> Text:
        if not leading or name.is_cjk or not name.first:
            return abbreviated(name).full()
        return join(", ", (join(NBSP, (name.family(), initials(name))), name.junior))

    def names(self, people: NameList, *, leading: bool = False) -> Text:
        shown = people.names if self.job.options.max_names else people.names[: self.names_shown(people)]
        text = self.marks.clauses(*(self.marked_name(name, leading=leading) for name in shown))
        if shown and (people.others or len(shown) < len(people.names)):
            text = concat(text, " ", self.ETAL_BRACKETS[0], self.etal(), self.ETAL_BRACKETS[1])
        return self.with_collaborators(text, people)

    def names_shown(self, people: NameList) -> int:
        return 1 if _are_many(people) else _MOST_NAMES

    def own_people(self) -> list[Text]:
        """The statements after the work's own title. A part has only those that its entry states."""
        authors = self.work.names("author")
        are_said = self.authors_lead() and not self.REPEATS_AUTHORS
        lead = self.credit("with", NameList(authors.collaborators)) if are_said else self.names(authors)
        country = self.marks.parenthesized(self.country("authorcountry") or self.country("authortype"))
        lead = self.marks.words(lead, country) if lead and self.kind == "patent" else lead
        fields = [field for field in _HELPERS if self.work.owns(field) or not self.has_host_book()]
        is_whole = self.kind not in PARTS
        return [
            lead,
            self.names(self.work.names("holder")),
            self.field("credits") if self.work.owns("credits") or is_whole else (),
            *self._statements([*_EDITORS * is_whole, *fields]),
            *(self._bodies() if is_whole else ()),
        ]

    def has_host_book(self) -> bool:
        return self.kind in ("contribution", "paper") and not self.work.has("journal")

    def book_people(self) -> list[Text]:
        """The statements after the title of the book that holds the work."""
        author, book_author = (self.names(self.work.names(field)) for field in ("author", "bookauthor"))
        inherited = [field for field in _HELPERS if not self.work.owns(field)]
        return [
            book_author if plain(book_author) != plain(author) else (),
            self.field("bookcredits") or (() if self.work.owns("credits") else self.field("credits")),
            *self._statements([*_EDITORS, *inherited, *(f"book{field}" for field in _HELPERS)]),
            *self._bodies(),
        ]

    def _bodies(self) -> list[Text]:
        bodies = (self.items(name, self.marks.semicolon) for name in ("institution", "organization"))
        return list({unmarked(body): body for body in bodies}.values())

    def _statements(self, fields: list[str]) -> Iterator[Text]:
        """Each group of people once, after all its roles: `пер. с нем. и послесл. И. И. Лодкина`."""
        roles: dict[Text, tuple[Text, list[Text]]] = {}
        for field in filter(self.work.has, fields):
            people = self.work.names(field)
            if not people or (field in _EDITORS and self.work.same(field, "author")):
                continue
            if has_standard_words(self.language):
                names = self.names(people)
                roles.setdefault(unmarked(names), (names, []))[1].append(self._abbreviated_role(field))
            else:
                yield self._statement(field, people)
        for names, own_roles in roles.values():
            yield Phrase(concat(enumerated(list(dict.fromkeys(own_roles)), self.language), " ", names))

    def _role_key(self, field: str) -> str:
        return stated_role(self.work, field) if field in _EDITORS else field.removeprefix("book")

    def _abbreviated_role(self, field: str) -> Text:
        key = self._role_key(field)
        if key == "translator":
            source = self.source_language() if field != "booktranslator" else ""
            return self.marks.words(self.term("translation"), concat(source))
        return self.word(key) or self.role(field)

    def _statement(self, field: str, people: NameList) -> Text:
        key, names = self._role_key(field), self.names(people)
        if key == "translator":
            source = self.source_language() if field != "booktranslator" else ""
            phrase = "translated-from" if source else "translated-by"
            return credit(phrase, people, self.language, names, short=True, source=source)
        if key in _HELPERS:
            return self.marks.introduced(self.term(term_of(key)), names)
        is_english = self.language.base == "en"
        if key in ("editor", "collaborator") or (self.word(key) and not is_english):
            return self.credit("with" if key == "collaborator" else "edited-by", people)
        return self.marks.words(self.word(key) or self.role(field), names)

    def source_language(self) -> str:
        """The `с англ.` of a translation."""
        original = self.translation.original
        is_known = original and self.translation.source_language()
        return self.language.name_of(original.language, "from-short") if original and is_known else ""

    def country(self, field: str) -> Text:
        """A field that holds the keys of countries, such as `countryru`, or their names."""
        value = self.work.value(field)
        words = [self.word(key.strip()) for key in value.sample().split(" and ")] if value else []
        return self.marks.clauses(*words) if words and all(words) else self.items(field, self.marks.comma)


def _are_many(people: NameList) -> bool:
    return people.others or len(people.names) > _MOST_NAMES
