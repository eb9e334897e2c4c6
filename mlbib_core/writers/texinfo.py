"""A list for a Texinfo document to `@include`."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Span, Text, plain
from mlbib_core.languages import Language
from mlbib_core.latex.speller import quoted_address
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.writers.text import to_text

_COMMANDS: dict[Kind, str] = {
    "italic": "emph", "bold": "b", "smallcaps": "sc", "monospace": "t", "superscript": "sup", "subscript": "sub",
    "no-italic": "r", "no-bold": "r", "no-smallcaps": "r",
}  # fmt: skip
_ESCAPES = {"@": "@@", "{": "@{", "}": "@}", "\u00a0": "@tie{}", "\u202f": "@tie{}", "\u00ad": "@-"}
# The second branch parts what Texinfo would join into a dash or quotation mark.
_SPECIAL = lazy_pattern(r"[@{}\u00a0\u202f\u00ad\x00-\x1f\x7f]|([-`'])(?=\1)")


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    """A table of the labels and references, or paragraphs if there are no labels."""
    lines, current = [], bibliography.language
    labelled = any(reference.label for reference in bibliography.references)
    for reference in bibliography.references:
        if labelled:
            lines.append(f"@item {_text(reference.label)}".rstrip())
        if _code(reference.language) != _code(current):
            lines.append(f"@documentlanguage {_code(current := reference.language)}")
        lines += (f"@anchor{{{_anchor(reference.key)}}}", *["@noindent"] * (not labelled))
        lines += (_paragraph(reference, bibliography.language), "")
    lines = ["@table @asis", *lines, "@end table"] if labelled else lines
    if _code(current) != _code(bibliography.language):
        lines.append(f"@documentlanguage {_code(bibliography.language)}")
    return "".join(f"{line}\n" for line in lines)


def _code(language: Language) -> str:
    """The code for `@documentlanguage`, which knows only those of two letters, and countries."""
    found = re.fullmatch(r"([a-z]{2})(?:-[A-Z][a-z]{3})?(?:-([A-Z]{2}))?(?:-.*)?", language.tag)
    return "_".join(filter(None, found.groups())) if found else "en"


def _anchor(key: str) -> str:
    """A node name, in which Info takes no period, comma, colon or parenthesis."""
    return "ref-" + re.sub(r"[^A-Za-z0-9_]", lambda found: f"-{ord(found[0]):x}", key)


def _paragraph(reference: Reference, document: Language) -> str:
    language, text = reference.language, _text(reference.text).strip()
    return text if language is document else _in_language(text, language.tag, language.rtl)


def _in_language(inner: str, tag: str, rtl: bool) -> str:
    """Texinfo cannot mark a fragment's language, but it can hand the mark on to HTML."""
    opening = f'<span lang="{re.sub("[^A-Za-z0-9-]", "", tag)}" dir="{"rtl" if rtl else "ltr"}">'
    return f"@inlineraw{{html,{opening}}}{inner}@inlineraw{{html,</span>}}"


def _escaped(string: str) -> str:
    return _SPECIAL.sub(lambda found: found[1] + "@asis{}" if found[1] else _ESCAPES.get(found[0], " "), string)


def _text(text: Text) -> str:
    return "".join([_escaped(node) if isinstance(node, str) else _span(node) for node in text])


def _span(span: Span) -> str:
    if span.kind == "math":
        shown = _escaped(to_text((span,))).replace(",", "@comma{}")
        # `@math` is plain TeX, which lacks most of LaTeX's commands.
        is_plain = re.fullmatch(r"[\w^+=<>()/. -]+", span.value, re.ASCII)
        return f"@inlinefmtifelse{{tex,@math{{{span.value}}},{shown}}}" if is_plain else shown
    inner = _text(span.children)
    if span.kind == "lang":
        return _in_language(inner, span.value, span.rtl)
    if span.kind == "link":
        address = quoted_address(span.value, "~").replace("@", "@@").replace(",", "@comma{}")
        shown = "" if plain(span.children) == span.value else f",@asis{{{inner}}}"
        return f"@uref{{{address}{shown}}}"
    if span.kind == "block":
        return f"@*{inner}" if span.value in ("block", "indent") else f" {inner} "
    return f"@{_COMMANDS[span.kind]}{{{inner}}}" if span.kind in _COMMANDS else inner
