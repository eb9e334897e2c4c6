"""Composes a citation from the labels, names and years of its works, where no style words it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from mlbib_core.base.marks import MARKS
from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, VERBATIM_KINDS, Span, Text, concat, join, map_strings, plain, wrap
from mlbib_core.model.citation import Citation, CitationForm, CitationItem
from mlbib_core.model.reference import Reference
from mlbib_core.processor.back_links import is_annotation
from mlbib_core.processor.manuscript import Brackets, CitationScheme
from mlbib_core.processor.pieces import is_styled
from mlbib_core.processor.placed import CitedWork
from mlbib_core.styles.citing import unknown_key
from mlbib_core.wording.cited import cited_title, lettered_year
from mlbib_core.wording.dates import cited_year
from mlbib_core.wording.names import cited_names

_ROUND = Brackets("(", ")", "; ")
_OTHER_NAMES = ("shortauthor", "shorteditor", "shorttitle", "label", "organization", "institution")
# Not one that ends an initial or a usual abbreviation.
_FINAL_PERIOD = lazy_pattern(r"(?<!\b[^\W\d])(?<!\b(?:ed|pp|al|Co|Jr))(?<!\b(?:Inc|Ltd|edn|eds|etc))(?<!\.)[.。]\Z")


def compose(form: CitationForm, cites: Sequence[CitedWork], scheme: CitationScheme) -> Text:
    """The citation's text, not yet finished."""
    if form.shows == "nothing":
        return ()
    if scheme.template and form.shows != "title" and any(cite.known for cite in cites):
        return scheme.template(form, cites, [()] * len(cites))
    if form.shows == "parenthetical" and len(cites) == 1 and cites[0].item.mode != "normal" and cites[0].known:
        in_text = cites[0].item.mode == "author-in-text"
        form = CitationForm("textual") if in_text else CitationForm("year", bracketed=True)
    brackets = _brackets(form, cites, scheme)
    text = separated([_part(form, cite, scheme, brackets) for cite in cites], brackets)
    if form.bracketed or form.shows == "parenthetical":
        text = concat(brackets.left, text, brackets.right)
    is_raised = scheme.kind == "super" and form.shows == "parenthetical" and all(cite.mark for cite in cites)
    return wrap("superscript", text) if is_raised else text


def in_list_order(cites: Sequence[CitedWork]) -> Sequence[CitedWork]:
    """Works in the order of their list, unless text around them ties them to their places."""
    placed_list = cites[0].target if cites else None
    if placed_list is None or any(
        cite.item.prefix or cite.item.suffix or cite.target is not placed_list for cite in cites
    ):
        return cites
    distinct = list({cite.item.key: cite for cite in cites}.values())
    if len(distinct) == 1 or any(cite.item.key not in placed_list.references for cite in distinct):
        return distinct
    return sorted(distinct, key=lambda cite: placed_list.positions[cite.item.key])


def separated(parts: Sequence[Text], brackets: Brackets) -> Text:
    """The parts with the separators between them."""
    last = brackets.sep2 if len(parts) == 2 else brackets.last_sep
    return join(brackets.sep if last is None else last, (join(brackets.sep, parts[:-1]), *parts[-1:]))


def capitalized(text: Text, cite: CitedWork) -> Text:
    """Finished text that begins with a capital, by the rules of the first work's language."""
    if not cite.known:
        return text
    changes = iter([cite.language.capitalize])
    return map_strings(text, lambda string: next(changes, str)(string), frozenset({"math", "logo", "raw"}))


def in_running_text(reference: Reference) -> Text:
    """A reference as part of a sentence: on one line, with no number, annotation or final period."""
    parts = [
        concat(" ", node.children, " ") if isinstance(node, Span) and node.kind == "block" else node
        for node in reference.unnumbered
        if not is_annotation(node)
    ]
    text = concat(*parts)
    if text and isinstance(text[0], str):
        text = concat(text[0].lstrip(), text[1:])
    return wrap("lang", _without_period(text), reference.language.tag)


def _without_period(text: Text) -> Text:
    if not text:
        return text
    if isinstance(last := text[-1], str):
        # The word before the period may be in a mark.
        before = (
            plain(text[-2:-1])[-4:] if len(text) > 1 and isinstance(text[-2], Span) and text[-2].kind in MARKS else ""
        )
        return concat(text[:-1], _FINAL_PERIOD.sub("", before + last.rstrip())[len(before) :])
    return text if last.kind in VERBATIM_KINDS else (*text[:-1], last.holding(_without_period(last.children)))


def after_key(item: CitationItem) -> Text:
    """The suffix without the comma that parts it from the key."""
    first, *rest = item.suffix or ("",)
    return concat(first.removeprefix(",").lstrip(" ") if isinstance(first, str) else first, tuple(rest))


def authors(cite: CitedWork, form: CitationForm, scheme: CitationScheme) -> Text:
    """The names by which running text cites a work."""
    if not form.all_authors and (own := _styled_part("author", cite, scheme)):
        return own
    language, work = cite.language, cite.work
    if cite.configuration.options.compatibility.cites_by_author_or_editor:
        work = work.with_fields(dict.fromkeys(_OTHER_NAMES))
    font = cite.configuration.options.fonts.get("etal", "normal" if scheme.kind == "style" else "italic")
    is_italic = font == "italic" and language.script == "Latn"
    etal = wrap("italic", language.term("etal").replace(NBSP, " ")) if is_italic else ()
    return wrap("lang", cited_names(work, language, in_full=form.all_authors, etal=etal), language.tag)


def _year(cite: CitedWork, scheme: CitationScheme) -> Text:
    """The year, with the letter that tells the work from the author's others if the list shows one."""
    if own := _styled_part("year", cite, scheme):
        return own
    reference = cite.target.references.get(cite.item.key) if cite.target else None
    return lettered_year(reference, cite.language) if reference else cited_year(cite.work, cite.language)


def _styled_part(shows: Literal["author", "year"], cite: CitedWork, scheme: CitationScheme) -> Text:
    """A part of a citation as the style of the work's list has it, if that style words the whole ones."""
    if cite.target is None or not is_styled(CitationForm(), [cite], scheme):
        return ()
    tag = cite.language.tag
    citation = Citation([CitationItem(cite.item.key)], lang=tag, form=CitationForm(shows))
    return wrap("lang", cite.target.rendering.part(citation), tag)


def _brackets(form: CitationForm, cites: Sequence[CitedWork], scheme: CitationScheme) -> Brackets:
    unlabelled = any(cite.known and not cite.mark for cite in cites)
    if scheme.kind == "super" and unlabelled:
        return _ROUND
    usual = Brackets()
    if unlabelled and scheme.kind in ("suited", "style"):
        usual = Brackets(sep="; ") if scheme.kind == "style" and any(cite.mark for cite in cites) else _ROUND
    return scheme.brackets.get("parenthetical" if form.shows == "bare" else form.shows, usual)


def _part(form: CitationForm, cite: CitedWork, scheme: CitationScheme, brackets: Brackets) -> Text:
    def affixed(text: Text) -> Text:
        return join(scheme.pre_text_sep, (cite.item.prefix, join(scheme.post_text_sep, (text, after_key(cite.item)))))

    def linked(text: Text) -> Text:
        address = cite.target.address(cite.item.key) if cite.target else ""
        return affixed((Span("ref", text, cite.item.key, address),) if address else text)

    if not cite.known:
        return affixed(unknown_key(cite.item.key))
    if form.shows == "author":
        return linked(authors(cite, form, scheme))
    if form.shows == "title":
        return linked(cited_title(cite.work, cite.language, cite.configuration.options))
    if form.shows == "year":
        return linked(_year(cite, scheme))
    mark = cite.mark if scheme.kind != "author_year" or form.shows == "label" else ()
    if form.shows != "textual":
        return linked(mark or join(scheme.author_year_sep, (authors(cite, form, scheme), _year(cite, scheme))))
    enclosed = concat(brackets.left, linked(mark or _year(cite, scheme)), brackets.right)
    if scheme.kind == "super":
        enclosed = wrap("superscript", enclosed) if mark else concat(" ", enclosed)
    return join(scheme.text_reference_sep, (authors(cite, form, scheme), enclosed))
