"""The names of one variable: delimiters, “and”, et-al abbreviation and subsequent-author-substitute."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from mlbib_core.model.name import Name, NameList
from mlbib_core.styles.csl.elements.context import Context, ShownName
from mlbib_core.styles.csl.elements.decoration import Attributes, Decorate, decoration, with_font
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.names.institutions import InstitutionFormat
from mlbib_core.styles.csl.names.personal import PersonalNameFormat
from mlbib_core.styles.csl.output.tokens import Tokens, characters, flatten, joined, literal, needs_no_space, within
from mlbib_core.wording.name_limits import NameLimit, shortened
from mlbib_core.wording.names import beside_text

_INHERITED = {"name-form": "form", "name-delimiter": "delimiter"} | {
    name: name
    for name in (
        "and", "delimiter-precedes-et-al", "delimiter-precedes-last", "et-al-min", "et-al-use-first", "et-al-use-last",
        "et-al-subsequent-min", "et-al-subsequent-use-first", "initialize", "initialize-with", "name-as-sort-order",
        "sort-separator", "initialize-with-hyphen", "demote-non-dropping-particle",
    )
}  # fmt: skip


def _users_limit(context: Context) -> NameLimit | None:
    options = context.locale.options
    is_set = options.max_names or options.max_cite_names
    return NameLimit.of(options, in_citation=bool(context.cite.positions)) if is_set else None


class EtAl:
    """An <et-al>."""

    def __init__(self, attributes: Attributes, font: str | None) -> None:
        self.term = attributes.get("term", "et-al")
        self.decorate: Decorate = decoration(with_font(attributes, font))


class RepeatedAuthors:
    """The options that replace the names which a reference shares with the one before it."""

    def __init__(self, options: Attributes) -> None:
        self.is_set = "subsequent-author-substitute" in options
        self.dash = literal(options.get("subsequent-author-substitute", ""))
        self.rule = options.get("subsequent-author-substitute-rule") or "complete-all"

    def count(self, names: list[Tokens], context: Context, ending: Tokens = ()) -> int:
        """How many of the names are replaced. Only the first names of a reference are."""
        if not self.is_set or context.first_names or context.author:
            return 0
        context.first_names = (*((characters(name),) for name in names), ending)
        if self.rule.startswith("complete"):
            count = len(names) if context.first_names == context.previous_names else 0
        else:
            pairs = zip(context.first_names[:-1], context.previous_names, strict=False)
            shared = [own == previous for own, previous in pairs] + [False]
            count = min(shared.index(False), 1 if self.rule == "partial-first" else len(names))
        context.leans_on_previous = count > 0
        return count


class NameListFormat:
    """A <name>, or its absence, under the options that it inherits."""

    def __init__(
        self,
        element: StyleElement | None,
        institution: StyleElement | None,
        options: Attributes,
        fonts: Mapping[str, str],
    ) -> None:
        own = element.attributes if element else {}
        attributes = {name: options[option] for option, name in _INHERITED.items() if option in options} | own
        parts = {part.get("name"): part.attributes for part in (element.children if element else ())}
        delimiter = attributes.get("delimiter", ", ")
        organisations = InstitutionFormat(institution, delimiter, fonts.get("name")) if institution else None
        self.form = PersonalNameFormat(attributes, parts, fonts.get("name"), organisations)
        self.is_count = attributes.get("form") == "count"
        self._attributes = attributes
        # Before an organisation, the comma goes by <institution> and not by <name>.
        self._before_organisation = {**options, **institution.attributes} if institution else attributes
        self._delimiter = literal(delimiter)
        self._inverted = attributes.get("name-as-sort-order")
        self._suppressed_from = int(own.get("suppress-min", 0))
        self._decorate = decoration(own)
        self._repetition = RepeatedAuthors(options)

    def shown(self, people: NameList, context: Context) -> tuple[tuple[Name, ...], tuple[Name, ...]]:
        """The names before the cut, and the last name if that follows an ellipsis."""
        get = self._attributes.get
        minimum, first, use_last = get("et-al-min"), get("et-al-use-first"), get("et-al-use-last")
        if (key := context.sort_key) is not None:
            minimum, first = key.get("names-min", minimum), key.get("names-use-first", first)
            use_last = key.get("names-use-last", use_last)
        elif "subsequent" in context.cite.positions:
            minimum, first = get("et-al-subsequent-min", minimum), get("et-al-subsequent-use-first", first)
        names = people.names
        if key is None and (limit := _users_limit(context)):
            if not context.cite.positions:  # `render` has cut the list
                return names, ()
            minimum, first, use_last = str(limit.most + 1), str(limit.shown), None
        if self._suppressed_from and len(names) >= self._suppressed_from:
            return (), ()
        if not minimum or not first or len(names) + people.others < int(minimum):
            return names, ()
        count = int(first) if key is not None else max(int(first), context.state.names_shown)
        has_last = use_last == "true" and 0 < count <= len(names) - 2 and not people.others
        return names[:count], names[-1:] if has_last else ()

    def render(self, people: NameList, et_al: EtAl, context: Context) -> Tokens:
        if not context.cite.positions and context.sort_key is None and (limit := _users_limit(context)):
            people = shortened(people, max(limit.count(people), context.state.names_shown, context.state.names_listed))
        first, last = self.shown(people, context)
        names = first + last
        if context.sort_key is not None:
            return joined((), [self.form.sort_tokens(name, context) for name in names])
        is_cut = len(first) < len(people.names)
        if is_cut:
            context.cut_lists += ((people, len(first)),)
        is_cut |= people.others
        expansions = context.state.expansions if context.cite.positions else None
        rendered = []
        for index, name in enumerate(names):
            if context.is_compared:
                context.shown_names += (ShownName(name, self.form),)
            expansion = expansions.get(name, 0) if expansions else 0
            rendered.append(self.form.render(name, context, inverted=self._inverts(index), expansion=expansion))
        if not rendered:
            return ()
        if not context.author:
            context.author_is_literal = names[0].org
        repeated = self._repetition.count(rendered, context, ("…",) if is_cut else ())
        if repeated and self._repetition.rule == "complete-all":
            return self._decorate(self._repetition.dash, context)
        for index, name in enumerate(names):
            if index < repeated:
                rendered[index] = self._repetition.dash
            elif name.beside or name.highlighted:
                rendered[index] = self._as_listed(name, rendered[index], context)
            rendered[index] = self._decorate(rendered[index], context)
        if len(rendered) == 1 and not is_cut:
            return rendered[0]
        return self._joined(names, rendered, et_al if is_cut else None, bool(last), context)

    def _joined(
        self, names: tuple[Name, ...], rendered: list[Tokens], et_al: EtAl | None, has_last: bool, context: Context
    ) -> Tokens:
        """The names with their delimiters, and with “and”, “et al.” or an ellipsis."""
        language, delimiter = context.locale.language, self._delimiter
        takes_own_marks = context.item.takes_own_marks and names[0].language.script == language.script
        if takes_own_marks and delimiter == (", ",):
            delimiter = (language.comma_between(map(characters, rendered)) + language.space,)
        is_unspaced = takes_own_marks and not language.space
        if has_last:
            between = (*delimiter, "… ")
        elif et_al:
            term, rule = context.locale.term(et_al.term), self._attributes.get("delimiter-precedes-et-al")
            between = () if is_unspaced else self._gap(rule, names, term, delimiter, context)
            rendered = [*rendered, et_al.decorate(term, context)]
        elif kind := self._attributes.get("and") or context.spells_and * "text":
            rule = (self._before_organisation if names[-1].org else self._attributes).get("delimiter-precedes-last")
            last = characters(rendered[-1])
            word = (
                context.locale.ampersand(last)
                if kind == "symbol" and not context.spells_and
                else context.locale.and_before(last)
            )
            term, is_symbol = literal(word), word == "&"
            if "and" not in self._attributes:  # running text parts names as the language does
                delimiter = (language.comma_between(map(characters, rendered)) + language.space,)
                rule = None if language.serial_comma else "never"
            elif (takes_own_marks and language.script == "Kore") or (
                kind == "symbol" and not (is_symbol or context.spells_and or language.serial_comma)
            ):
                rule = "never"
            if is_unspaced or not (term or language.space):
                between = delimiter if is_symbol or not term or (kind == "symbol" and not context.spells_and) else term
            else:
                between = self._gap(rule, names[:-1], term, delimiter, context) + term
                if term and not needs_no_space(word[-1]) and (is_symbol or not context.locale.and_attaches):
                    between += (" ",)
        else:
            between = delimiter
        return joined(between, (joined(delimiter, rendered[:-1]), rendered[-1]))

    def _as_listed(self, name: Name, tokens: Tokens, context: Context) -> Tokens:
        """A name with its forms in other scripts, and in bold if the list highlights it."""
        if context.shows_forms and not (self.form.is_short and context.cite.positions):
            tokens += flatten(beside_text(name, context.locale.language))
        return within("bold", tokens) if name.highlighted and not context.cite.positions else tokens

    def _inverts(self, index: int) -> bool:
        return self._inverted == "all" or (self._inverted == "first" and not index)

    def _gap(
        self, rule: str | None, before: Sequence[Name], term: Tokens, delimiter: Tokens, context: Context
    ) -> Tokens:
        """What stands between some names and the term after them."""
        if rule == "after-inverted-name":
            is_inverted = self._inverts(len(before) - 1) and not self.form.is_short
            delimited = is_inverted and self.form.is_invertible(before[-1], context)
        else:
            delimited = rule == "always" or (rule != "never" and len(before) > 1)
        space = () if needs_no_space(characters(term)[:1]) else (" ",)
        if not delimited:
            return space
        return delimiter + (() if needs_no_space(characters(delimiter)[-1:]) else space)
