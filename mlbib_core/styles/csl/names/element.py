"""The element <names>: its variables, their labels, and what stands in for them."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from mlbib_core.model.name import NameList
from mlbib_core.styles.csl.elements.context import Context, Render
from mlbib_core.styles.csl.elements.decoration import Attributes, decoration, of_label, without
from mlbib_core.styles.csl.elements.numbers import sortable
from mlbib_core.styles.csl.loading.source import StyleElement
from mlbib_core.styles.csl.names.lists import EtAl, NameListFormat, RepeatedAuthors
from mlbib_core.styles.csl.output.tokens import APART, Tokens, joined, literal
from mlbib_core.styles.csl.phrasing.pieces import as_piece
from mlbib_core.styles.csl.placing.placement import HEADING, LABELLED


class RoleFormat:
    """The children of a <names>, which the bare <names> in its <substitute> take over."""

    def __init__(self, element: StyleElement, options: Attributes, fonts: Mapping[str, str]) -> None:
        children = {child.name: child for child in element.children}
        order = list(children)
        self.is_bare = not children.keys() & {"name", "et-al", "label", "institution"}
        self.name_attributes = children["name"].attributes if "name" in children else {}
        self.list = NameListFormat(children.get("name"), children.get("institution"), options, fonts)
        self._et_al = EtAl(children["et-al"].attributes if "et-al" in children else {}, fonts.get("etal"))
        self._label = children["label"].attributes if "label" in children else None
        self._decorate_label = decoration(of_label(self._label or {}))
        self._label_first = "label" in order and "name" in order[order.index("label") :]

    def render(self, role: str, people: NameList, context: Context) -> Tokens:
        names = self.list.render(people, self._et_al, context)
        if self._label is None or context.sort_key is not None or not (names or context.leans_on_previous):
            return names
        plurality = self._label.get("plural", "contextual")
        plural = len(people.names) > 1 or people.others if plurality == "contextual" else plurality == "always"
        form = self._label.get("form", "long")
        if own := context.item.labels.get(role):
            context.note(role, HEADING, *(() if context.in_substitute else (LABELLED,)))
            term = context.locale.term(own.term, form, plural) or literal(own.verb if "verb" in form else own.noun)
        elif role in context.locale.after_names and context.item.takes_own_marks and self._may_adjoin(form):
            opening, closing = (literal(self._label.get(affix, "")) for affix in ("prefix", "suffix"))
            credit = names + literal(context.locale.after_names[role])
            return opening + credit if self._label_first else credit + closing
        else:
            term = context.locale.term(role, form, plural)
        label = self._decorate_label(term, context)
        if role == "reviewed-author" and self._label_first:  # MLA's style sets nothing between it and the title
            return (APART, *label, *names)
        return label + names if self._label_first else names + label

    def _may_adjoin(self, form: str) -> bool:
        """Whether the label stands in no brackets, and so may become a suffix of the names."""
        affixes = "".join((self._label or {}).get(affix, "") for affix in ("prefix", "suffix"))
        return not affixes.strip(" ,.;") and ("verb" in form or not self._label_first)

    def has_term(self, role: str, context: Context) -> bool:
        return self._label is None or bool(context.locale.term(role, self._label.get("form", "long")))


class NamesElement:
    """A <names>, with the format that it has or inherits."""

    def __init__(self, element: StyleElement, format: RoleFormat, options: Attributes, in_pieces: bool) -> None:
        self._piece = element if in_pieces else None
        self._format = format
        self._delimiter = literal(element.get("delimiter", options.get("names-delimiter", "")))
        # A font that <name> sets too would undo itself.
        doubled = [name for name, _ in element.attributes.items() & format.name_attributes.items() if "font-" in name]
        self._decorate = decoration(without(element.attributes, *doubled))
        self._in_fonts = decoration(without(element.attributes, *doubled, "prefix", "suffix", "display"))
        self._repetition = RepeatedAuthors(options)

    def compile(self, roles: list[str], substitute: Render) -> Render:
        """Its function for works that may have these of its variables."""

        def render(context: Context) -> Tokens:
            context.called += 1
            lists = {}
            for role in roles:
                if role not in context.suppressed and (people := context.item.names(role)) is not None:
                    lists[role] = people
            is_outermost, context.in_names = not context.in_names, True
            if lists and self._piece:
                tokens = as_piece(self._piece, partial(self._listed, lists))(context)
            else:
                tokens = self._listed(lists, context) if lists else self._substituted(substitute, context)
            context.in_names = not is_outermost
            if tokens and is_outermost and not context.author:
                context.author = self._in_fonts(tokens, context)
                if context.suppress_author:
                    context.printed = context.printed and set()
                    return ()
            return tokens and self._decorate(tokens, context)

        return render

    def _listed(self, lists: dict[str, NameList], context: Context) -> Tokens:
        form = self._format
        for variable in lists:
            context.used(variable)
            if context.signs and context.in_substitute:
                context.note(variable, HEADING)
        if (
            "editor" in lists
            and "editor" not in context.item.labels
            and "translator" in lists
            and lists["editor"].without_marks()[:2] == lists["translator"].without_marks()[:2]
            and form.has_term("editortranslator", context)
        ):
            lists = {"editortranslator" if role in ("editor", "translator") else role: lists[role] for role in lists}
        if not form.list.is_count:
            if len(lists) == 1:
                ((role, people),) = lists.items()
                return form.render(role, people, context)
            return joined(self._delimiter, [form.render(role, people, context) for role, people in lists.items()])
        shown = [form.list.shown(people, context) for people in lists.values()]
        count = str(sum(len(names + last) for names, last in shown))
        return (count if context.sort_key is None else sortable(count),)

    def _substituted(self, substitute: Render, context: Context) -> Tokens:
        outer, context.in_substitute = context.in_substitute, True
        tokens = substitute(context)
        context.in_substitute = outer
        if not tokens:
            return ()
        context.found += 1
        return self._repetition.dash if self._repetition.count([tokens], context) else tokens
