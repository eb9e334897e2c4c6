"""Composes a citation from the labels, names and years of its works, where no style words it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import NBSP, VERBATIM_KINDS, Span, Text, concat, join, map_strings, plain, wrap
from mlbib_core.model.citation import CitationForm, CitationItem
from mlbib_core.model.reference import Reference
from mlbib_core.processor.back_links import is_annotation
from mlbib_core.processor.manuscript import Brackets, CitationScheme
from mlbib_core.processor.placed import CitedWork
from mlbib_core.styles.citing import unknown_key
from mlbib_core.wording.dates import cited_year
from mlbib_core.wording.entry_kinds import PARTS, kind_of
from mlbib_core.wording.names import cited_names
from mlbib_core.wording.titles import whole_title
from mlbib_core.wording.typography import in_title_marks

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
        for node in reference.standalone or reference.text
        if not is_annotation(node)
    ]
    text = concat(*parts)
    if text and isinstance(text[0], str):
        number = "" if reference.label else re.escape(plain(reference.bare_label))
        text = concat(re.sub(rf"^\s*(?:\W?{number}\b\W?\s*)?" if number else r"^\s+", "", text[0]), text[1:])
    return wrap("lang", _without_period(text), reference.language.tag)


def _without_period(text: Text) -> Text:
    if not text:
        return text
    if isinstance(last := text[-1], str):
        return concat(text[:-1], _FINAL_PERIOD.sub("", last.rstrip()))
    return text if last.kind in VERBATIM_KINDS else (*text[:-1], last.holding(_without_period(last.children)))


def after_key(item: CitationItem) -> Text:
    """The suffix without the comma that parts it from the key."""
    first, *rest = item.suffix or ("",)
    return concat(first.removeprefix(",").lstrip(" ") if isinstance(first, str) else first, tuple(rest))


def authors(cite: CitedWork, form: CitationForm, scheme: CitationScheme) -> Text:
    """The names by which running text cites a work."""
    language = cite.language
    work = cite.work
    if cite.configuration.options.compatibility.cites_by_author_or_editor:
        work = work.with_fields(dict.fromkeys(_OTHER_NAMES))
    names = cited_names(work, language, in_full=form.all_authors)
    reference = cite.target.references.get(cite.item.key) if cite.target and scheme.kind == "style" else None
    if reference and reference.authors and not form.all_authors and reference.language.base == language.base:
        # As the style's own citations have them, but with a word between them.
        word = "&" if "&" in plain(names) else language.term("and")
        names = map_strings(reference.authors, lambda string: string.replace("&", word))
    etal = language.term("etal")
    font = cite.configuration.options.fonts.get("etal", "normal" if scheme.kind == "style" else "italic")
    if font == "italic" and language.script == "Latn" and isinstance(last := names[-1], str) and last.endswith(etal):
        names = concat(names[:-1], last.removesuffix(etal), wrap("italic", etal.replace(NBSP, " ")))
    return wrap("lang", names, language.tag)


def _title(cite: CitedWork) -> Text:
    """The title as running text has it: quoted if the work is part of another, and otherwise in italics."""
    work = cite.work
    if not (title := whole_title(work)):
        return cited_names(work, cite.language)
    language, is_part = work.language_of("title"), kind_of(work) in PARTS
    if marked := in_title_marks(title, language, cite.configuration.options, is_part=is_part):
        return wrap("lang", marked, language.tag)
    return wrap("quoted" if is_part else "italic", wrap("lang", title, language.tag))


def _year(cite: CitedWork) -> Text:
    """The year, with the letter that tells the work from the author's others if the list shows one."""
    reference = cite.target.references.get(cite.item.key) if cite.target else None
    text = cited_year(cite.work, cite.language)
    if not (reference and reference.year):
        return text
    bare, listed = plain(cited_year(reference.work, reference.language)), plain(reference.year)
    return concat(text, listed.removeprefix(bare)) if listed.startswith(bare) else reference.year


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
        return linked(_title(cite))
    if form.shows == "year":
        return linked(_year(cite))
    mark = cite.mark if scheme.kind != "author_year" or form.shows == "label" else ()
    if form.shows != "textual":
        return linked(mark or join(scheme.author_year_sep, (authors(cite, form, scheme), _year(cite))))
    enclosed = concat(brackets.left, linked(mark or _year(cite)), brackets.right)
    if scheme.kind == "super":
        enclosed = wrap("superscript", enclosed) if mark else concat(" ", enclosed)
    return join(scheme.text_reference_sep, (authors(cite, form, scheme), enclosed))
