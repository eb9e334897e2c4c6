"""What polyglossia leaves undone in Chinese and in right-to-left text."""

from __future__ import annotations

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.latex.document import LatexDocument
from mlbib_core.latex.methods import ChosenMethod

_CHINESE_BREAKS = r'\XeTeXlinebreaklocale "zh" \XeTeXlinebreakskip=0pt plus.1em\relax '
_CHINESE_GAP = lazy_pattern("(?<=[\u3400-\u9fff，。、；])(?=[\u3400-\u9fff《])")
# A command with its number, or an address; or else a number of the text.
_NUMBER = lazy_pattern(r"(\\[A-Za-z@]+\s*-?[\d.]*|\S*[/=]\S*)|(?<![A-Za-z_\d])\d{2,}(?![A-Za-z_\d])")


def line_breaking(active: ChosenMethod | None, document: LatexDocument) -> str:
    """The declarations that let XeTeX break lines within Chinese."""
    return _CHINESE_BREAKS * (_engine(active, document) == "xetex" and _lacks_breaks(active, document))


def for_luatex(source: str, active: ChosenMethod | None, document: LatexDocument) -> str:
    """The source with breaks within Chinese, and with numbers from left to right."""
    if not active or _engine(active, document) != "luatex":
        return source
    if active.language.rtl:
        # Sphinx may put a citation into a heading, where only a robust command survives.
        opening = r"\mlbibnumber{" if document.loader else r"{\textdir TLT "
        return _NUMBER.sub(lambda found: found[1] or f"{opening}{found[0]}}}", source)
    return _CHINESE_GAP.sub(r"\\hspace{0pt plus.1em}", source) if _lacks_breaks(active, document) else source


def in_direction(source: str, active: ChosenMethod, document: LatexDocument) -> str:
    """The body of a language's environment within a paragraph, where XeTeX would keep the paragraph's direction."""
    side = "R" if active.language.rtl else "L"
    return f"\\begin{side} {source}\\end{side}" if _engine(active, document) == "xetex" else source


def _engine(active: ChosenMethod | None, document: LatexDocument) -> str:
    return document.engine if active and active.method.marker == "polyglossia" else ""


def _lacks_breaks(active: ChosenMethod | None, document: LatexDocument) -> bool:
    return active is not None and active.language.script in ("Hans", "Hant") and "Hani" not in document.scripts
