"""Words a citation for its role, from the labels, names and years of the works."""

from __future__ import annotations

from collections.abc import Sequence

from mlbib_core.base.text import NBSP, Span, Text, concat, join, map_strings, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.styles.citing import cited_names, cited_year, unknown_key

from .forms import Brackets, Form
from .homes import Cited
from .roles import TEXTUAL

_ROUND = Brackets("(", ")", "; ")


def compose(role: str, cites: Sequence[Cited], form: Form) -> Text:
    """Finished text in which each link is a `ref` span, whose value is the work's index in `cites`."""
    if role == "empty":
        return ()
    group = _group(role)
    brackets = _brackets(group, cites, form)
    parts = [_part(role, group, cited, str(index), form, brackets) for index, cited in enumerate(cites)]
    text = separated(parts, brackets)
    enclosed = role in ("p", "ps") or "par" in role
    if enclosed:
        text = concat(brackets.left, text, brackets.right)
    if form.kind == "super" and role in ("p", "ps") and all(map(_mark, cites)):
        text = wrap("superscript", text)
    return capitalized(text, cites[0]) if role.startswith("c") else text


def in_list_order(cites: Sequence[Cited]) -> Sequence[Cited]:
    """Works in the order of their list, unless text around them ties them to their places."""
    home = cites[0].home
    if home is None or any(each.target.pre or each.target.post or each.home is not home for each in cites):
        return cites
    distinct = {each.key: each for each in cites}
    if len(distinct) == 1 or not distinct.keys() <= home.references.keys():
        return list(distinct.values())
    return [distinct[key] for key in home.references if key in distinct]


def separated(parts: Sequence[Text], brackets: Brackets) -> Text:
    last = brackets.sep2 if len(parts) == 2 else brackets.last_sep
    return join(brackets.sep if last is None else last, (join(brackets.sep, parts[:-1]), parts[-1]))


def capitalized(text: Text, cited: Cited) -> Text:
    if not cited.key:
        return text
    changes = iter([_language(cited).capitalize])
    return map_strings(text, lambda string: next(changes, str)(string), frozenset({"math", "logo", "raw"}))


def authors(cited: Cited, role: str = "") -> Text:
    language = _language(cited)
    names = cited_names(cited.formatter.work(cited.key), language, in_full=role.endswith("s"))
    etal = language.term("etal")
    font = cited.formatter.options.fonts.get("etal", "italic")
    if font == "italic" and language.script == "Latn" and isinstance(last := names[-1], str) and last.endswith(etal):
        names = concat(names[:-1], last.removesuffix(etal), wrap("italic", etal.replace(NBSP, " ")))
    return cited.formatter.finish(wrap("lang", names, language.tag))


def year(cited: Cited) -> Text:
    """With the letter that tells it from the author's other works, if the list shows one."""
    reference = cited.home.references.get(cited.key) if cited.home else None
    text = cited_year(cited.formatter.work(cited.key), _language(cited))
    if reference and reference.year:
        bare, listed = plain(cited_year(reference.work, reference.language)), plain(reference.year)
        text = concat(text, listed.removeprefix(bare)) if listed.startswith(bare) else reference.year
    return cited.formatter.finish(text)


def _group(role: str) -> str:
    named = (group for group in ("author", "label", "year") if group in role)
    return "textual" if role in TEXTUAL else next(named, "parenthetical")


def _brackets(group: str, cites: Sequence[Cited], form: Form) -> Brackets:
    unlabelled = any(cited.key and not _mark(cited) for cited in cites)
    if form.kind == "super" and unlabelled:
        return _ROUND
    usual = _ROUND if unlabelled and form.kind in ("", "style") else Brackets()
    return form.brackets.get(group, usual)


def _part(role: str, group: str, cited: Cited, index: str, form: Form, brackets: Brackets) -> Text:
    def linked(text: Text) -> Text:
        return (Span("ref", text, index),)

    def affixed(text: Text) -> Text:
        return join(form.pre_text_sep, (cited.target.pre, join(form.post_text_sep, (text, cited.target.post))))

    if not cited.key:
        return affixed(unknown_key(cited.target.key))
    mark = _mark(cited) if form.kind != "author_year" or group == "label" else ()
    if group == "author":
        return affixed(linked(authors(cited, role)))
    if group == "year":
        return affixed(linked(year(cited)))
    if group != "textual":
        return affixed(linked(mark or join(form.author_year_sep, (authors(cited, role), year(cited)))))
    enclosed = concat(brackets.left, affixed(linked(mark or year(cited))), brackets.right)
    if form.kind == "super":
        enclosed = wrap("superscript", enclosed) if mark else concat(" ", enclosed)
    return join(form.text_reference_sep, (authors(cited, role), enclosed))


def _mark(cited: Cited) -> Text:
    return cited.home.marks.get(cited.key, ()) if cited.home else ()


def _language(cited: Cited) -> Language:
    return cited.formatter.setting.citation_language or cited.formatter.work(cited.key).language
