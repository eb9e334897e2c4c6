"""An XSL-FO document of A4 pages, which a formatter such as Apache FOP turns into PDF."""

from __future__ import annotations

from urllib.parse import quote
from xml.sax.saxutils import escape, quoteattr

from mlbib_core.base.text import Kind, Span, Text, plain
from mlbib_core.formats.xml.markup import legal, reference_id
from mlbib_core.languages import Language, Languages
from mlbib_core.latex.fonts import FONTS
from mlbib_core.model.output import OutputContext
from mlbib_core.model.reference import Bibliography, Reference

_FAMILIES = {script: ", ".join(f"'{name}'" for name in names) for script, names in FONTS.items()}
_FONTS = _FAMILIES["Latn"] + ", serif"  # PDF's own fonts have only Western letters
_SCRIPT_FONTS = {script: names for script, names in _FAMILIES.items() if script not in ("Latn", "Cyrl", "Grek")}
_PROPERTIES: dict[Kind, str] = {
    "italic": 'font-style="italic"',
    "no-italic": 'font-style="normal"',
    "bold": 'font-weight="bold"',
    "no-bold": 'font-weight="normal"',
    "smallcaps": 'font-variant="small-caps"',
    "no-smallcaps": 'font-variant="normal"',
    "underline": 'text-decoration="underline"',
    "no-underline": 'text-decoration="no-underline"',
    "monospace": "font-family=\"'Noto Sans Mono', 'DejaVu Sans Mono', monospace\"",
    "superscript": 'baseline-shift="super" font-size="70%"',
    "subscript": 'baseline-shift="sub" font-size="70%"',
}
_BLOCKS = ("block", "indent")  # CSL's displays that take lines of their own


def write(bibliography: Bibliography, output_context: OutputContext) -> str:
    language = bibliography.language
    title = escape(legal(language.term("references")))
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<fo:root xmlns:fo="http://www.w3.org/1999/XSL/Format" font-size="11pt" {_language(language)}>
  <fo:layout-master-set>
    <fo:simple-page-master master-name="page" page-width="210mm" page-height="297mm" margin="25mm">
      <fo:region-body/>
    </fo:simple-page-master>
  </fo:layout-master-set>
  <fo:page-sequence master-reference="page"{' writing-mode="rl-tb"' * language.rtl}>
    <fo:flow flow-name="xsl-region-body">
      <fo:block font-size="16pt" font-weight="bold" space-after="12pt">{title}</fo:block>
{_FoList(bibliography, output_context.languages).blocks()}    </fo:flow>
  </fo:page-sequence>
</fo:root>
"""


def _language(language: Language, around: Language | None = None) -> str:
    """`xml:lang` for every reader, the two properties by which formatters hyphenate, and fonts for the script."""
    code, *subtags = language.tag.split("-")
    country = next((subtag for subtag in subtags if len(subtag) == 2 and subtag.isupper()), "none")
    if language.script == "Arab":  # it is not hyphenated, and FOP joins its letters only if no language is named
        code = "none"
    attributes = f'xml:lang={quoteattr(language.tag)} language={quoteattr(code)} country="{country}"'
    fonts = _SCRIPT_FONTS.get(language.script)
    if around and fonts == _SCRIPT_FONTS.get(around.script):
        return attributes
    return f'{attributes} font-family="{", ".join(filter(None, (fonts, _FONTS)))}"'


class _FoList:
    def __init__(self, bibliography: Bibliography, languages: Languages) -> None:
        self._bibliography = bibliography
        self._languages = languages
        self._keys = {reference.key for reference in bibliography.references}

    def blocks(self) -> str:
        references, language, layout = self._bibliography
        spacing = f'space-before="{4 + 6 * layout.entry_spacing}pt"'
        if not (widest := max((len(plain(reference.label)) for reference in references), default=0)):
            indent = ' start-indent="2em" text-indent="-2em"' * layout.hanging_indent
            return "".join(f"      {self._block(reference, spacing + indent)}\n" for reference in references)
        items = "".join(
            f"        <fo:list-item {spacing}>\n"
            f'          <fo:list-item-label end-indent="label-end()">'
            f"<fo:block {_language(reference.language, language)}>{self._text(reference.label, reference.language)}"
            "</fo:block></fo:list-item-label>\n"
            f'          <fo:list-item-body start-indent="body-start()">{self._block(reference)}</fo:list-item-body>\n'
            "        </fo:list-item>\n"
            for reference in references
        )
        width = f'provisional-distance-between-starts="{min(0.65 * widest + 0.6, 14):.1f}em"'
        return f"      <fo:list-block {width}>\n{items}      </fo:list-block>\n"

    def _block(self, reference: Reference, properties: str = "") -> str:
        language = reference.language
        body = _directed(self._text(reference.text, language), language.rtl, self._bibliography.language.rtl)
        line_height = f'line-height="{1.3 * self._bibliography.layout.line_spacing:.1f}"'
        attributes = " ".join(filter(None, (_language(language, self._bibliography.language), line_height, properties)))
        return f'<fo:block id="{reference_id(reference.key)}" {attributes}>{body}</fo:block>'

    def _text(self, text: Text, language: Language) -> str:
        return "".join([escape(legal(node)) if isinstance(node, str) else self._span(node, language) for node in text])

    def _span(self, span: Span, language: Language) -> str:
        if span.kind == "lang":
            foreign = self._languages.get(span.value)
            inner = _directed(self._text(span.children, foreign), foreign.rtl, language.rtl)
            upright = ' font-style="normal"' * (foreign.script in _SCRIPT_FONTS)
            return f"<fo:inline {_language(foreign, language)}{upright}>{inner}</fo:inline>"
        inner = self._text(span.children, language)
        if span.kind == "italic" and language.script in _SCRIPT_FONTS:  # these have no italics
            return inner
        if span.kind == "link":
            address = escape(quote(legal(span.value), safe="%/:?#[]@!$&*+,;=~"))
            return f"<fo:basic-link external-destination=\"url('{address}')\">{inner}</fo:basic-link>"
        if span.kind == "ref" and span.value in self._keys:
            return f'<fo:basic-link internal-destination="{reference_id(span.value)}">{inner}</fo:basic-link>'
        if span.kind == "block":
            indent = ' margin-left="2em"' * (span.value == "indent")
            return f'<fo:block text-indent="0"{indent}>{inner}</fo:block>' if span.value in _BLOCKS else f"{inner} "
        return f"<fo:inline {_PROPERTIES[span.kind]}>{inner}</fo:inline>" if span.kind in _PROPERTIES else inner


def _directed(content: str, rtl: bool, around: bool) -> str:
    if rtl == around:
        return content
    return f'<fo:bidi-override direction="{"rtl" if rtl else "ltr"}" unicode-bidi="embed">{content}</fo:bidi-override>'
