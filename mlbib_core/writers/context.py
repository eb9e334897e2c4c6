"""A list for ConTeXt (MkIV and LMTX), which knows its languages without loading any."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.base.text import Kind, Span, Text, plain, spans
from mlbib_core.languages import Language, Method
from mlbib_core.latex.speller import quoted_address
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference
from mlbib_core.model.work import Work
from mlbib_core.tex.passthrough import needs_latex

_OPENINGS: dict[Kind, str] = {
    "italic": r"{\em ", "bold": r"{\bf ", "smallcaps": r"{\sc ", "monospace": r"{\tt ", "underline": r"\underbar{",
    "superscript": r"\high{", "subscript": r"\low{", "no-italic": r"{\em ",
    "no-bold": r"{\tf ", "no-smallcaps": r"{\tf ",
}  # fmt: skip
_ESCAPES = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "\\": r"\letterbackslash{}", "^": r"\letterhat{}", "~": r"\lettertilde{}", "|": r"\letterbar{}", "[": "{[}",
    "]": "{]}", "\u00a0": "~", "\u202f": r"\,", "\u00ad": r"\-", "\n": " ",
}  # fmt: skip
_TRANSLATION = str.maketrans(_ESCAPES)
_HANGING = r"\hangindent=1.5em\hangafter=1 "
# ConTeXt lacks these commands, or gives them no argument.
_LATEX_MATHS = lazy_pattern(
    r"\\(?:math(?:it|bf|sf|tt|rm|normal)|text[a-z]+|emph|mbox|operatorname|boldsymbol|pmb|substack|dots[bc])(?![a-z])"
)


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    labels = [plain(reference.label) for reference in bibliography.references]
    widest = _escaped(max(labels, key=len, default=""))
    settings = (
        f"alternative=left, headstyle=normal, width=fit, sample={{{widest}}}, distance=.5em"
        if widest
        else "alternative=empty"
    )
    items = "".join(
        ContextSpeller(output_context, each.work).item(each, bibliography.language) for each in bibliography.references
    )
    # Without its bidirectional algorithm, ConTeXt reverses the numbers in right-to-left text.
    directions = "\\setupdirections[bidi=on, method=two]\n" if "\\righttoleft" in items else ""
    return f"{directions}\\definedescription[mlbibitem][{settings}]\n\n{items}"


def _escaped(string: str) -> str:
    """Text in which no character is markup, and two hyphens stay two."""
    return re.sub("-(?=-)", r"-\\kern0pt", string.translate(_TRANSLATION))


def _anchor(key: str) -> str:
    return "ref-" + re.sub(r"[^\w.-]", lambda found: f"-{ord(found[0]):x}-", key)


def _is_for_latex(raw: Span) -> bool:
    return needs_latex(raw) or any(span.kind == "cite" for span in spans(raw.children))


class ContextSpeller:
    """Spells the texts of one work, which warnings name. Under `links`, a citation leads to its reference."""

    def __init__(self, output_context: OutputContext, work: Work | None = None, *, links: bool = False) -> None:
        self._languages = output_context.languages
        self._warn = (work or output_context.report).warn
        self._links = links

    def item(self, reference: Reference, document: Language) -> str:
        body = self._in_language(reference.text, reference.language, "", document)
        if not reference.label:
            body = _HANGING + body
        elif reference.language.rtl != document.rtl:  # in a paragraph that has begun, the label stays in its column
            body = r"\dontleavehmode" + body
        label = self.text(reference.label, document)
        return f"\\startmlbibitem[reference={_anchor(reference.key)}, title={{{label}}}]\n{body}\n\\stopmlbibitem\n\n"

    def _in_language(self, text: Text, language: Language, identifier: str, around: Language) -> str:
        inner = self.text(text, language)
        if language.rtl != around.rtl:
            inner = f"{{\\{'righttoleft' if language.rtl else 'lefttoright'} {inner}}}"
        method = self.method(language, identifier) if language is not around else None
        return method.opening + inner + method.closing if method else inner

    def method(self, language: Language, identifier: str = "") -> Method | None:
        """ConTeXt's method for a language. The lack of one is reported."""
        if language.romanised:
            return None
        methods = self._languages.methods(identifier) or self._languages.methods(language.tag)
        method = next((each for each in methods if each.marker == "context"), None)
        if method is None:
            message = f"'{identifier or language.name}' reaches no language of ConTeXt, so that text is left unmarked"
            self._warn("tex-language", message, once=identifier or language.base)
        return method

    def text(self, text: Text, language: Language) -> str:
        return "".join([_escaped(node) if isinstance(node, str) else self._span(node, language) for node in text])

    def _span(self, span: Span, language: Language) -> str:
        if span.kind == "lang":
            return self._in_language(span.children, self._languages.get(span.value), span.detail, language)
        if span.kind == "math" and not _LATEX_MATHS.search(span.value):
            return f"${span.value}$"
        if span.kind == "logo" or (span.kind == "raw" and not _is_for_latex(span)):
            return span.value + "{}" * bool(re.search(r"\\[A-Za-z]+ ?\Z", span.value))
        inner = self.text(span.children, language)
        if span.kind == "link":
            if plain(span.children) == span.value:
                inner = re.sub("(?<=[/?])(?=[^/])", r"\\allowbreak{}", inner)
            address = quoted_address(span.value).replace("%", r"\letterpercent ").replace("#", r"\letterhash ")
            return f"\\goto{{{inner}}}[url({address})]"
        if span.kind == "block":
            return f"\\crlf{{}}{inner}" if span.value in ("block", "indent") else f" {inner} "
        if span.kind == "ref" and self._links and span.detail:
            return f"\\goto{{{inner}}}[{_anchor(span.value)}]"
        return f"{_OPENINGS[span.kind]}{inner}}}" if span.kind in _OPENINGS else inner
