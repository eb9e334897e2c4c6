"""The commands that mlbib knows, other than symbols, by what they do."""

from __future__ import annotations

from mlbib_core.base.text import Kind
from mlbib_core.tex.journals import JOURNALS
from mlbib_core.tex.symbols import ACCENTS, COMMON_SYMBOLS

# Commands with one argument. None means no font of ours: the argument prints as it is.
FONTS: dict[str, Kind | None] = {
    **dict.fromkeys(("emph", "textit", "textsl", "mkbibemph", "mkbibitalic", "mathit"), "italic"),
    **dict.fromkeys(("textbf", "mkbibbold", "mathbf"), "bold"),
    **dict.fromkeys(("textsuperscript", "mkbibsuperscript", "up"), "superscript"),
    **dict.fromkeys(("underline", "uline"), "underline"),
    **dict.fromkeys(("textup", "textnormal"), "no-italic"),
    **dict.fromkeys(("textrm", "textsf", "text", "mathrm", "mbox", "hbox", "smash", "rlap", "llap", "fbox"), None),
    **dict.fromkeys(("NoCaseChange", "textlatin", "textcyrillic", "textcyr", "nocase"), None),
    "textsc": "smallcaps", "texttt": "monospace", "textsubscript": "subscript", "textmd": "no-bold",
}  # fmt: skip

# Commands that hold to the end of their group; an environment of the same name does the same.
DECLARATIONS: dict[str, Kind] = {
    **dict.fromkeys(("em", "it", "sl", "itshape", "slshape"), "italic"),
    **dict.fromkeys(("rm", "upshape", "normalfont"), "no-italic"),
    "bf": "bold", "bfseries": "bold", "mdseries": "no-bold", "sc": "smallcaps", "scshape": "smallcaps",
    "tt": "monospace", "ttfamily": "monospace", "bblquotedtitle": "quoted",
}  # fmt: skip

QUOTATIONS = frozenset({"enquote", "mkbibquote", "textquote"})
CITATIONS = frozenset({
    "cite", "Cite", "citep", "citet", "citealp", "citealt", "citeA", "citeN", "citeNP", "parencite", "textcite",
    "autocite", "fullcite",
})  # fmt: skip
SORT_HINTS = frozenset({"noopsort", "noop", "SortNoop", "sortnoop", "NOOP"})

# Layout that means nothing in a reference, with the number of arguments that go with it.
IGNORED = {
    **dict.fromkeys(
        (
            "relax", "protect", "unskip", "ignorespaces", "leavevmode", "nobreak", "allowbreak", "noindent", "newblock",
            "xspace", "sloppy", "strut", "null", "sf", "sffamily", "rmfamily", "tiny", "scriptsize", "footnotesize",
            "small", "normalsize", "large", "Large", "LARGE", "huge", "Huge", "selectfont", "cyrchar", "cyr",
            "expandafter", "noexpand", "frenchspacing", "unboldmath", "boldmath", "hfil", "hfill", "bibrangessep", "fi",
            "/", "-", "@", "!", ">", "<",
        ), 0),
    **dict.fromkeys((
        "vphantom", "hphantom", "phantom", "vspace", "index", "label", "hyphenation", "fontencoding", "color",
        "CJKfamily", "noindex",
    ), 1),
    "fontsize": 2, "rule": 2,
}  # fmt: skip
DIMENSIONS = frozenset({"kern", "hskip", "vskip", "raise", "lower", "penalty", "looseness", "spacefactor"})

# Every TeX format has the first two logos; outputs spell the others in letters.
TEX_LOGOS = frozenset({"TeX", "LaTeX"})
LOGOS = {
    "TeX": "TeX", "LaTeX": "LaTeX", "LaTeXe": "LaTeX2ε", "BibTeX": "BibTeX", "AllTeX": "(La)TeX", "eTeX": "ε-TeX",
    "AmSTeX": "AMS-TeX", "AMSTeX": "AMS-TeX", "AmSLaTeX": "AMS-LaTeX", "AMSLaTeX": "AMS-LaTeX", "AmS": "AMS",
    "MF": "METAFONT", "METAFONT": "METAFONT", "MetaFont": "METAFONT", "METAPOST": "MetaPost", "MetaPost": "MetaPost",
    "TikZ": "TikZ", "LyX": "LyX", "TeXLive": "TeX Live", "KOMAScript": "KOMA-Script", "Xypic": "Xy-pic",
    **{name: name for name in ("ConTeXt", "XeTeX", "XeLaTeX", "LuaTeX", "LuaLaTeX", "pdfTeX", "pdfLaTeX", "BibLaTeX")},
}  # fmt: skip

# Commands that packages and journal classes provide, and that libraries use without defining: (arguments, meaning).
# A library's own definition wins. For these mlbib always prints the meaning.
CONVENTIONAL = {
    **dict.fromkeys(
        ("natexlab", "bibnamefont", "bibfnamefont", "citenamefont", "mkbibacro", "mkbibname", "mkbibordinal"),
        (1, "{#1}")),
    **dict.fromkeys(["bibinfo", "bibfield"], (2, "{#2}")),
    "texorpdfstring": (2, "{#1}"), "discretionary": (3, "#3"), "mkbibparens": (1, "(#1)"),
    "mkbibbrackets": (1, "{[}#1{]}"), "etalchar": (1, r"\textsuperscript{#1}"), "nolinkurl": (1, r"\path{#1}"),
    "doi": (1, r"\href{https://doi.org/#1}{doi:\path{#1}}"), "email": (1, r"\href{mailto:#1}{\path{#1}}"),
    "foreignquote": (2, r"\foreignlanguage{#1}{\enquote{#2}}"), "textlang": (2, r"\foreignlanguage{#1}{#2}"),
    "Dash": (0, "---"), "dash": (0, "--"), "emdash": (0, "---"), "endash": (0, "--"), "bibrangedash": (0, "--"),
    "hyphen": (0, "-"), "nbhyphen": (0, "-"), "hyp": (0, "-"), "adddot": (0, "."), "adddotspace": (0, ". "),
    "addcomma": (0, ","), "addcolon": (0, ":"), "addsemicolon": (0, ";"), "addperiod": (0, "."), "isdot": (0, ""),
    "addspace": (0, " "), "addnbspace": (0, "~"), "addabbrvspace": (0, " "), "addslash": (0, "/"), "nopunct": (0, ""),
    "MP": (0, r"\MetaPost"), "ier": (0, r"\up{er}"), "iere": (0, r"\up{re}"), "ieme": (0, r"\up{e}"),
    "No": (0, r"N\up{o}~"), "no": (0, r"n\up{o}~"), "bsc": (1, r"\textsc{#1}"), "cprime": (0, "ʹ"),
    "cdprime": (0, "ʺ"), "polhk": (1, r"\k{#1}"), "Dbar": (0, "Đ"), "dbar": (0, "đ"), "Thanh": (0, "{Hàn Thế Thành}"),
    "autocap": (1, "{#1}"), "psq": (0, "~sq."), "psqq": (0, "~sqq."),
}  # fmt: skip

# Under `raw-tex` these pass as typed, and the meaning, which is plain LaTeX, serves a document that lacks them.
PASSING = {
    **dict.fromkeys(
        (
            "acro", "Acronym", "pkg", "pgm", "prog", "program", "Program", "Package", "package", "lib", "env", "Class",
            "textsmaller", "nohyphens", "hologo", "Hologo",
        ), (1, "{#1}")),
    **dict.fromkeys(["file", "File", "code", "Code", "command"], (1, r"\texttt{#1}")),
    **dict.fromkeys(["cs", "macro", "cmd", "Macro"], (1, r"\texttt{\textbackslash{}#1}")),
    **dict.fromkeys(["booktitle", "bioname"], (1, r"\emph{#1}")),
    **dict.fromkeys(["smc", "SMC", "ssf"], (0, r"\sffamily")),
    "PS": (0, "{PostScript}"), "POSTSCRIPT": (0, "{PostScript}"), "TUB": (0, "{TUGboat}"), "tug": (0, "{TUG}"),
    "tubissue": (2, r"\emph{TUGboat}~#1, no.~#2"),
    **{name: (0, title) for name, title in JOURNALS.items()},
}  # fmt: skip

# Commands that print their last argument, after an optional one: the number of the others.
WRAPPERS = {"textcolor": 1, "colorbox": 1, "fcolorbox": 2, "scalebox": 1, "raisebox": 1, "textls": 0}
QUANTITIES = {
    **dict.fromkeys(("si", "unit", "num", "ang", "numlist", "numproduct"), 1),
    **dict.fromkeys(("SI", "qty", "numrange", "SIlist", "qtylist", "qtyproduct"), 2),
    **dict.fromkeys(("SIrange", "qtyrange"), 3),
}
CHEMISTRY = ("ce", "ch")
# These pass too. After an optional argument they take so many others, and mean this where their package is missing.
OF_PACKAGES = {
    **{name: (count + 1, f"{{#{count + 2}}}") for name, count in WRAPPERS.items() if name != "raisebox"},
    **{name: (count, r"\ensuremath{\mathrm{" + ("#2", r"#2\,#3", r"#2\mbox{--}#3\,#4")[count - 1] + "}}")
       for name, count in (QUANTITIES | dict.fromkeys(CHEMISTRY, 1)).items()},
    "color": (1, ""),
}  # fmt: skip
FORMULAS = frozenset({"math", "displaymath", "equation"})  # environments

# A preamble defines these only as stand-ins for documents that lack them, and with TeX's boxes and glue.
FIXED = frozenset(
    {"url", "path", "href", "verb", "begin", "end", "enquote", "newblock", *CITATIONS, *SORT_HINTS, *LOGOS}
)


def is_latex(name: str) -> bool:
    """Whether LaTeX itself has the command, so that a `\\providecommand` of it does nothing."""
    return any(name in table for table in (FONTS, DECLARATIONS, IGNORED, ACCENTS, COMMON_SYMBOLS))
