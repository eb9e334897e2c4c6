"""One name, with its parts in the order that the element <name> asks for."""

from __future__ import annotations

import re
from collections.abc import Mapping

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import sort_text
from mlbib_core.model.name import Name
from mlbib_core.model.names.customs import without_unsorted_prefix
from mlbib_core.styles.csl.elements.context import Context
from mlbib_core.styles.csl.elements.decoration import Attributes, decoration, with_font, without
from mlbib_core.styles.csl.names.initials import initialized
from mlbib_core.styles.csl.names.institutions import InstitutionFormat
from mlbib_core.styles.csl.output.tokens import (
    BODY_START,
    BREAK,
    SpanStart,
    Tokens,
    characters,
    flatten,
    joined,
    literal,
    with_mark,
    with_strings,
    within,
)

_SPACE: Tokens = (" ",)
_ARTICLE = lazy_pattern(r"(?:an?|the)\s+", re.IGNORECASE)


class _NamePart:
    """A <name-part>: its fonts go on each piece, and its affixes around them all."""

    def __init__(self, attributes: Attributes) -> None:
        self.style = decoration(without(attributes, "prefix", "suffix"))
        self.enclose = decoration({name: attributes[name] for name in ("prefix", "suffix") if name in attributes})


class PersonalNameFormat:
    """How <name> prints one name. `attributes` include the inherited ones; `parts` has those of its children."""

    def __init__(
        self,
        attributes: Attributes,
        parts: Mapping[str, Attributes],
        font: str | None,
        institution: InstitutionFormat | None,
    ) -> None:
        self._institution = institution
        self.is_short = attributes.get("form") == "short"
        self._mark = attributes.get("initialize-with")
        self.has_initials = self._mark is not None and attributes.get("initialize") != "false"
        self._hyphen = attributes.get("initialize-with-hyphen") != "false"
        self._separator = literal(attributes.get("sort-separator", ", "))
        self._demotion = attributes.get("demote-non-dropping-particle") or "display-and-sort"
        self._given = _NamePart(with_font(parts.get("given", {}), font))
        self._family = _NamePart(with_font(parts.get("family", {}), font))

    def render(self, name: Name, context: Context, *, inverted: bool = False, expansion: int = 0) -> Tokens:
        """The name. `expansion` is disambiguation's: 1 shows the long form, and 2 also the given name in full."""
        if name.org and self._institution:
            tokens = self._institution.render(name.last, context)
        elif name.org:
            tokens = self._family.enclose(self._family.style(_as_organisation(name), context), context)
        else:
            tokens = self._personal(name, context, inverted, expansion)
        if name.brackets:  # of a name that the source supplies or doubts
            tokens = (name.brackets[0], *tokens, name.brackets[1])
        if name.mark:
            tokens = with_mark(name.mark[0], tokens, name.mark[1])
        tag = name.language.tag
        return tokens if tag == context.locale.language.tag else within("lang", tokens, tag)

    def sort_tokens(self, name: Name, context: Context) -> Tokens:
        if name.sortingkey or name.org or not name.last:
            text = name.sortingkey or sort_text(name.last or name.first)
            return (_ARTICLE.sub("", text, 1) if _ARTICLE.match(text) else text, BREAK, BREAK, BREAK, BREAK)
        family = flatten(name.last)
        dropping, particle = map(flatten, name.split_particles()) if name.von else ((), ())
        dropping = () if self.is_short else dropping
        if self._demotion == "never":
            family, particle = _after_particle(particle, family), ()
        # With no given name, `Al-Noor Trust` is hardly a person.
        if (
            "-" in (typed := characters(family))
            and (name.first or typed[0].islower())
            and not context.locale.options.compatibility.keeps_sort_keys
        ):
            family = family if (rest := without_unsorted_prefix(typed, name.language)) == typed else (rest,)
        given, suffix = ((), ()) if self.is_short else (self._given_name(name, 0), flatten(name.junior))
        return (*family, BREAK, *joined(_SPACE, (dropping, particle)), BREAK, *given, BREAK, *suffix, BREAK)

    def is_invertible(self, name: Name, context: Context) -> bool:
        return bool(name.last and name.first) and not name.org and _fixed_order(name, context) is None

    def _personal(self, name: Name, context: Context, inverted: bool, expansion: int) -> Tokens:
        of_given, of_family = self._given, self._family
        if not name.last:
            return of_given.enclose(of_given.style(flatten(name.first), context), context)
        family = of_family.style(flatten(name.last), context)
        dropping, particle = map(flatten, name.split_particles()) if name.von else ((), ())
        particle = particle and of_family.style(particle, context)
        if self.is_short and not expansion:
            return of_family.enclose(_after_particle(particle, family), context)
        given = of_given.style(self._given_name(name, expansion), context)
        dropping = dropping and of_given.style(dropping, context)
        suffix = self._suffix(name, context) if name.junior else ()
        before_particle = (", ",) if name.comma_particle else _SPACE
        before_suffix = (", ",) if name.comma_suffix else _SPACE
        if fixed := _fixed_order(name, context):
            family = of_family.enclose(_after_particle(dropping, _after_particle(particle, family)), context)
            pieces = (family, of_given.enclose(given, context))
            return joined(before_suffix, (joined(literal(fixed[1]), pieces if fixed[0] else pieces[::-1]), suffix))
        if inverted:
            if self._demotion == "display-and-sort" and given:
                dropping = _after_particle(dropping, particle)
            else:
                family = _after_particle(particle, family)
            given = of_given.enclose(joined(before_particle, (given, dropping)), context)
            return joined(self._separator, (of_family.enclose(family, context), given, suffix))
        family = _after_particle(dropping, _after_particle(particle, family))
        family = of_family.enclose(joined(before_suffix, (family, suffix)), context)
        given = of_given.enclose(given, context)
        return joined(() if characters(given[-1:]).isspace() else before_particle, (given, family))

    def _suffix(self, name: Name, context: Context) -> Tokens:
        """citeproc-js gives `Jr.` the mark of an initial, so it has no period where initials have none."""
        if context.item.conventions.is_csl_m and self._mark is not None and "." not in self._mark:
            return with_strings(flatten(name.junior), lambda text: text.replace(".", ""))
        return flatten(name.junior)

    def _given_name(self, name: Name, expansion: int) -> Tokens:
        if self._mark is None or not name.first:
            return flatten(name.first)
        abbreviate = self.has_initials and expansion < 2
        given = flatten(name.abbr if abbreviate and name.abbr else name.first)
        return initialized(given, self._mark, name.language, abbreviate=abbreviate, hyphen=self._hyphen)


def _as_organisation(name: Name) -> Tokens:
    """Its braces only hold an organisation's name together, so a style's capitals go through them."""
    tokens = flatten(name.last)
    return (BODY_START, *tokens[1:]) if len(name.last) == 1 and tokens[0] == SpanStart("protected") else tokens


def _fixed_order(name: Name, context: Context) -> tuple[bool, str] | None:
    """For a name that is never inverted: whether the family name comes first, and what stands between the two."""
    if name.is_cjk:
        return (True, "") if name.family_first or name.static_ordering else (False, "・")
    if name.static_ordering:
        return True, " "
    if context.item.conventions.is_csl_m and context.state.work.language.base in ("zh", "ja"):
        return True, " "
    # A reference in English inverts a Hungarian name like any other, unless a switch asks for its own order.
    language = name.language
    is_at_home = language.family_first and (name.identifier or language.base == context.locale.language.base)
    return (True, " ") if is_at_home and name.family_first else None


def _after_particle(particle: Tokens, rest: Tokens) -> Tokens:
    if not particle:
        return rest
    return joined(() if characters(particle).endswith(("’", "'", "-", " ")) else _SPACE, (particle, rest))
