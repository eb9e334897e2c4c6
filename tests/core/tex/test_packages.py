import pytest
from decoder_support import decode, of_kind, scripted
from support import tex_file
from tex_support import typeset

from mlbib_core.base.text import plain
from mlbib_core.tex.passthrough import needs_latex
from mlbib_core.tex.writing.encode import to_source


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\SI{7}{\kelvin} \qty[mode=text]{2}{\micro\metre}", "7 K 2 µm"),
        (r"\qty{9.8}{\metre\per\second\squared}", "9.8 m s^(−2)"),
        (r"\SI{1e3}{\kilo\gram\per\cubic\metre}", "1 × 10^(3) kg m^(−3)"),
        (r"\si{kg.m^{-2}} \unit{km/h} \si{\MHz\tothe{4}} \si{\mole\of{cat}}", "kg m^(−2) km/h MHz^(4) mol_(cat)"),
        (r"\SI{-4}{\degreeCelsius} \SI{30}{\degree} \SI{5}{\percent}", "−4 °C 30° 5 %"),
        (r"\SIrange{1}{5}{\um} \numrange{2}{3}", "1–5 µm 2–3"),
        (r"\SIlist{1;2;3}{\hertz} \qtyproduct{2 x 3}{\cm}", "1 Hz, 2 Hz and 3 Hz 2 cm × 3 cm"),
        (r"\num{1234567.5} \num{.5} \num{1.2 +- 0.1e-3} \num{e6}", "1 234 567.5 0.5 (1.2 ± 0.1) × 10^(−3) 10^(6)"),
        (r"\ang{12;30;} \unit[3]{mm} \SI{2}[\$]{\per\hour} 5\,\celsius", "12°30′ 3 mm $2 h^(−1) 5 °C"),
        (r"\ce{^{14}CO2} \ce{SO4^2-} \ce{Na+} \ce{Cl-(aq)}", "^(14)CO_(2) SO_(4)^(2−) Na^(+) Cl^(−)(aq)"),
        (r"\ce{2H2 + O2 -> 2H2O}", "2 H_(2) + O_(2) → 2 H_(2)O"),
        (r"\ce{CuSO4.5H2O} \ch{Fe_{1-x}Se0.5} \ce{Ca(OH)2}", "CuSO_(4)·5H_(2)O Fe_(1−x)Se_(0.5) Ca(OH)_(2)"),
        (r"$T = \SI{4}{\kelvin}$ in $\ce{N2}$", "T = 4 K in N_(2)"),
        (r"\textcolor[gray]{0.5}{grey} {\color[rgb]{1,0,0}red} \colorbox{blue}{sky}", "grey red sky"),
        (r"\begin{CJK}{UTF8}{gbsn}河\end{CJK}", "河"),
    ],
)
def test_what_packages_print(source, expected):
    assert scripted(decode(source)) == expected


def test_quantities_and_formulas_keep_their_letter_case():
    assert [plain(span.children) for span in of_kind("protected", decode(r"\SI{3}{\mega\volt} \ce{NaCl}"))] == [
        "3\u202fMV",
        "NaCl",
    ]


def test_a_librarys_own_definition_wins():
    assert plain(decode(r"\ce{x} \SI", preamble=r"\newcommand\ce[1]{#1 CE} \def\SI{Système}")) == "x CE Système"


@pytest.mark.parametrize("name", ["math", "displaymath", "equation*"])
def test_a_math_environment_is_a_formula(name):
    (formula,) = decode(rf"\begin{{{name}}}x_1\end{{{name}}}")
    assert (formula.kind, formula.value) == ("math", "x_1")


def for_tex(text):
    return "".join(
        node if isinstance(node, str) else node.value if node.kind == "raw" else for_tex(node.children) for node in text
    )


PASSING = [
    r"\SI[mode=text]{5}{\kelvin} and \ce{H2O}",
    r"\textcolor{red}{a} {b \color{blue} c} d",
    r"{\small a} \textsf{b} \mbox{c} hy\-phen\/ a\kern-.1em b\slash c",
    r"\BibTeX, \aap, \acro{TUG}, \textschwa",
    r"$\bm{x} = \SI{1}{m}$",
    r"\begin{sloppypar}a\end{sloppypar}",
    r"a \ifx\odd\undefined b\else c\fi",
]


@pytest.mark.parametrize("source", [*PASSING, r"\citet[p.~3]{k}", r"\odd*[a]{b}[c] \odd x"])
def test_under_raw_tex_it_passes_as_typed_and_still_has_its_text(source):
    text = decode(source, raw_tex=True)
    assert for_tex(text) == source
    assert plain(text) == plain(decode(source, warnings=[])) or "odd" in source


def test_a_language_switch_never_reaches_tex():
    text = decode(r"\textcolor{red}{[Wehr] : german} \odd{a}{[b] : french}", raw_tex=True)
    assert for_tex(text) == r"\textcolor{red}{Wehr} \odd{a}{b}"
    assert [span.value for span in of_kind("lang", text)] == ["de", "fr"]


def test_a_macro_passes_if_the_document_may_know_it_better():
    preamble = r"\providecommand\ship[1]{\mine{#1}} \newcommand\mine[1]{(#1)} \def\test{\ifx\a\b c\fi}"
    text = decode(r"\ship{a} \mine{b} \test", preamble=preamble, raw_tex=True)
    assert for_tex(text) == r"\ship{a} (b) \test"
    assert text[0].detail == r"\providecommand{\ship}[1]{\mine{#1}}\providecommand{\mine}[1]{(#1)}"


def test_what_passes_brings_the_definitions_that_it_needs(tmp_path):
    tex_file("article.cls")
    source = " ".join(PASSING).replace(r"\kelvin", "K").replace(r", \textschwa", "")
    text = decode(source.partition(r"a \ifx")[0], raw_tex=True)
    definitions = "".join(span.detail for span in of_kind("raw", text))
    document = rf"\documentclass{{article}}\begin{{document}}{definitions} {for_tex(text)}\end{{document}}"
    (tmp_path / "job.tex").write_text(document)
    assert "5 K and H2O a b c d" in typeset(tmp_path)


def test_nested_commands_bring_each_definition_once():
    (span,) = decode(r"\acro{\pkg{" * 12 + "a" + "}}" * 12, raw_tex=True)
    assert span.detail == r"\providecommand{\acro}[1]{{#1}}\providecommand{\pkg}[1]{{#1}}"


def test_a_change_of_size_or_colour_ends_with_its_field():
    assert for_tex(decode(r"a \small b \\ c", raw_tex=True)) == r"{a \small b \\ c}"


def test_what_passes_keeps_its_spaces_when_it_is_encoded_again():
    assert to_source(decode(r"\LaTeXe\ and \odd x y \par z", raw_tex=True)) == r"\LaTeXe{} and \odd x y \endgraf z"


def test_only_what_is_unknown_suits_every_tex_format():
    text = decode(r"\odd{a} \SI{1}{m} \mbox{b} \begin{quote}c\end{quote}", raw_tex=True)
    assert [span.value for span in of_kind("raw", text) if not needs_latex(span)] == [r"\odd{a}"]
