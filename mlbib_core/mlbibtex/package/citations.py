"""Reads what was typed after `\\cite` and its kin as the processor's citations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from mlbib_core.base.text import Span, Text, concat, plain
from mlbib_core.languages import Language
from mlbib_core.mlbibtex.package.records import TypedCitation, TypedWorks
from mlbib_core.model.citation import Citation, CitationForm, CitationItem, Mode
from mlbib_core.model.entry import split_keys
from mlbib_core.processor import Configuration
from mlbib_core.tex.decoder import Decoder

# By the command's name in lower case. Any other gives the style's usual citation.
_FORMS = {
    "citeauthor": CitationForm("author"), "citeyear": CitationForm("year"),
    "citetitle": CitationForm("title"), "fullcite": CitationForm("full"),
}  # fmt: skip
_NARRATIVE = ("citet", "textcite")
_WITHOUT_AUTHOR = ("citeyearpar", "citeyearpar*", "cite*", "autocite*", "parencite*")


def citations_for(typed: Sequence[TypedCitation], configuration: Configuration) -> Iterator[Citation]:
    """The citations, with the numbers that their footnotes have once LaTeX has set them all."""
    decoder = Decoder(configuration.languages, configuration.report, raw_tex=True)
    missing, latest = 0, None  # the footnotes of this chapter that LaTeX does not know of yet
    for each in typed:
        if latest and (each.chapter != latest.chapter or each.footnote < latest.footnote):
            missing = 0
        language = configuration.languages.find(each.language) if each.language else None
        if language is None or language.base == configuration.language.base:
            language = configuration.language
        citation = _citation(each, partial(_affix, decoder, language, each))
        makes_note = configuration.style.makes_notes and citation.form.shows in ("parenthetical", "textual")
        makes_note &= not citation.in_note
        yield citation._replace(
            note_number=max(each.footnote + missing + makes_note, citation.in_note),
            lang="" if language is configuration.language else language.tag,
        )
        missing, latest = missing + makes_note - ("m" in each.flags), each


def _citation(typed: TypedCitation, affix: partial[Text]) -> Citation:
    name = typed.command.lower().removesuffix("*")
    is_narrative, has_star = name in _NARRATIVE, typed.command.endswith("*")
    items = [item for works in typed.works for item in _items(works, affix, is_narrative)]
    form = _FORMS.get(name, CitationForm("textual" if is_narrative and len(items) > 1 else "parenthetical"))
    mode: Mode = "suppress-author" if typed.command in _WITHOUT_AUTHOR else "normal"
    if is_narrative and len(items) == 1:
        mode = "author-in-text"
    return Citation(
        [item._replace(mode=mode) for item in items],
        in_note="n" in typed.flags,
        location=typed.location,
        starts_note="s" in typed.flags,
        ends_sentence="e" in typed.flags,
        form=form._replace(all_authors=has_star and name == "citeauthor", capitalized=typed.command[0].isupper()),
        resets_positions=typed.resets_positions,
    )


def _items(works: TypedWorks, affix: partial[Text], is_narrative: bool) -> list[CitationItem]:
    """As in natbib, the first text stands before the first work, and the second after the last."""
    items = [CitationItem(key) for key in split_keys(works.keys)] or [CitationItem("")]
    suffix = affix(works.post)
    if suffix and not is_narrative and plain(suffix)[:1] not in tuple(",;:."):
        suffix = concat(", ", suffix)
    items[0] = items[0]._replace(prefix=affix(works.pre))
    items[-1] = items[-1]._replace(suffix=suffix)
    return items


def _affix(decoder: Decoder, language: Language, typed: TypedCitation, source: str) -> Text:
    def warn(code: str, message: str, once: str = "") -> None:
        if code != "unknown-command":  # LaTeX knows the author's own
            decoder.report.warn(code, message, typed.location, once=once)

    return _as_typed(decoder.decode(source.strip(), language, warn))


def _as_typed(text: Text) -> Text:
    """The text with its commands kept aside as the document's own, which reach TeX also without `raw-tex`."""
    return tuple(
        node if isinstance(node, str)
        else Span("host", node.children or ("\ufffc",), node.value) if node.kind == "raw"
        else node.holding(_as_typed(_unprotected(node.children)))
        for node in text
    )  # fmt: skip


def _unprotected(text: Text) -> Text:
    r"""The argument of a command such as `\emph`, whose braces do not keep a note from starting with a capital."""
    return only.children if len(text) == 1 and isinstance(only := text[0], Span) and only.kind == "protected" else text
