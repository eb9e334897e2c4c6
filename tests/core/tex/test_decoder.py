import re

import pytest
from decoder_support import decode, of_kind, printed
from hypothesis import given
from hypothesis import strategies as st

from mlbib_core.base.text import Span, plain, sort_text, spans
from mlbib_core.tex import verbatim
from mlbib_core.tex.writing.encode import escape, to_source


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (r"\"o \"{o} {\"o} {\"{o}} \" o", "ö ö ö ö ö"),
        (r"\c c\v{S}\H{o}\k a\r{u}\.z\={a}\u{g}\d{h}", "çŠőąůżāğḥ"),
        (r"\'{\i}\^\i{} {\'\i} \~{\^e}", "íî í ễ"),
        (r"Stra\ss e {\o}l \L{}\'od\'z \AA", "Straße øl Łódź Å"),
        (r"{\CYRZH}{\cyru}\cyrk{} {\cyrchar\CYRYA}", "Жук Я"),
        (r"\textalpha\textOmega{} \textlambda", "αΩ λ"),
        (r"\textregistered\texttrademark\textdegree\texteuro\textquotedblleft\guillemotleft", "®™°€“«"),
        (r"1--2 a---b -{}-", "1–2 a—b --"),
        (r"\texttt{--help}", "--help"),
        (r"R\&D 5\% \$3 a\_b \#1 \{x\}", "R&D 5% $3 a_b #1 {x}"),
        ("R&D at 50% #1 a_b", "R&D at 50% #1 a_b"),
        ("from $5 to $10", "from $5 to $10"),
        ("only $5", "only $5"),
        ("!`Hola! ?`Qu\\'e?", "¡Hola! ¿Qué?"),
        (r"\TeX book, \LaTeX\ and \BibTeX{} or \XeLaTeX", "TeXbook, LaTeX and BibTeX or XeLaTeX"),
        (r"a\kern-.2em b\hspace{1em}c\-d\/", "ab cd"),
        (r"\ifmmode \check{C}\else \v{C}\fi{}ech", "Čech"),
        (r"\char65 \symbol{66}\char`\%", "AB%"),
        (r"\verb|a\b{| \path{~/x_y}", r"a\b{ ~/x_y"),
        (r"\~{}user \^{}", "~user ^"),
        (r"\MakeUppercase{stra\ss e}", "STRASSE"),
        ("The 'miller's tale', retold", "The ‘miller’s tale’, retold"),
        (
            "'t Hooft on rock 'n' roll in the '90s, the kids' years",
            "’t Hooft on rock ’n’ roll in the ’90s, the kids’ years",
        ),
        (r"\textgreek{<o l'ogos t~w|, >'Anjrwpos} \textgreek{λόγος pH}", "ὁ λόγος τῷ, Ἄνθρωπος λόγος pH"),
        (r"\textgreek{\textalpha\accpsili\textepsilon}", "αἐ"),
        (r"\ppno~4\psqq, \SI{3}{mm}", "pp. 4 sqq., 3 mm"),
        ("Moore's law", "Moore’s law"),
        ('a 5" disk and a 3" one', 'a 5" disk and a 3" one'),
    ],
)
def test_characters(source, expected):
    assert printed(source) == expected


@pytest.mark.parametrize(
    ("source", "language", "expected"),
    [
        ("``mill''", "en", "“mill”"),
        ('"mill"', "fr", "« mill »"),
        (r"\enquote{a \enquote{b} c}", "de", "„a ‚b‘ c“"),
        ("``a `b'''", "en", "“a ‘b’”"),
        ("``the miller's `tale' told''", "de", "„the miller’s ‚tale‘ told“"),
        ("\"the 'tale' told\"", "de", "„the ‚tale‘ told“"),
        ("`single' marks", "de", "‘single’ marks"),
        ("``never closed", "en", "“never closed"),
        ('M"uhle, Stra"se, Nord"=S"ud, Dru"cker', "de", "Mühle, Straße, Nord-Süd, Drucker"),
        ('"Uber "Anderungen', "de", "Über Änderungen"),
        ('"Unter Wasser"', "de", "„Unter Wasser“"),
        ('"Die "Ubersetzung" und "Faust"-Texte', "de", "„Die Übersetzung“ und „Faust“-Texte"),
        ('"`Gru"s"\'', "de", "„Gruß“"),
        ('M"uhle', "en", 'M"uhle'),
        ("[M\"uhle ``alt''] : german", "en", "Mühle „alt“"),
        ("<< moulin >>", "fr", "« moulin »"),
        (",,młyn''", "pl", "„młyn”"),
        ("das ,,alte`` Wehr", "de", "das „alte“ Wehr"),
        (',,M"uhle" und ,,Wehr“', "de", "„Mühle“ und „Wehr“"),
        (",,never closed, x,,y", "de", "„never closed, x,,y"),
        (r"\guillemets Le Moulin \endguillemets et \og l'eau \fg{} vive", "en", "« Le Moulin » et « l’eau » vive"),
        (r"\begin{guillemets}eau \end{guillemets}, \og{}vive\fg.", "fr", "« eau », « vive »."),
        ("“typed” „so“", "fr", "“typed” „so“"),
    ],
)
def test_quotations_and_shorthands(source, language, expected):
    assert printed(source, language) == expected


def test_fonts_and_protection():
    assert decode(r"\emph{Salix} {\bf b} {DNA} {\'E}") == (
        Span("protected", (Span("italic", ("Salix",)),)),
        " ",
        Span("protected", (Span("bold", ("b",)),)),
        " ",
        Span("protected", ("DNA",)),
        " É",
    )


@pytest.mark.parametrize(
    ("source", "reference", "expected"),
    [
        ("[un] ! french [ein] ! german", "de", "ein"),
        ("[un] ! french [ein] ! german", "de-AT", "ein"),
        ("[un] ! french [ein] ! german", "en", ""),
        ("See [un] ! french, then", "en", "See, then"),
        ("A ([un] ! french) b", "en", "A b"),
        ("[un] * french [one] * english [uno] * spanish", "de", "uno"),
        ("[un] * french [one] * english", "de", "one"),
        ("[un] * french [uno] * italian", "de", "un"),
        ("[a [b] : german c] : french d", "en", "a b c d"),
        ("[un] ! fre.", "fr", "un."),
        ("[un] ! fr [ein] ! de", "de", "ein"),
        ("[Carte] : de la Loire", "en", "[Carte] : de la Loire"),
        ("[Carte] : l'Ain", "en", "[Carte] : l’Ain"),
        ("[Map] : English", "en", "[Map] : English"),
        ("[Map]: english", "en", "[Map]: english"),
        ("{[}Map] : english", "en", "[Map] : english"),
    ],
)
def test_switches(source, reference, expected):
    assert printed(source, "es", reference) == expected


def test_an_ambiguous_identifier_lists_its_candidates():
    warnings = []
    assert printed("[x] ! po", warnings=warnings) == "[x] ! po"
    assert re.search("ambiguous-language.*polish.*portug", warnings[0])


@pytest.mark.parametrize(
    "source",
    [r"\foreignlanguage{ngerman}{Wehr}", r"\textgerman{Wehr}", r"\begin{otherlanguage}{german}Wehr\end{otherlanguage}"],
)
def test_commands_that_switch_language(source):
    assert decode(source) == (Span("lang", ("Wehr",), "de"),)


def test_preamble_macros():
    preamble = r"""\newcommand{\swap}[2]{#2#1} \def\strong{\textbf} \newcommand\opt[2][x]{#1-#2}
        \providecommand{\url}[1]{lost} \providecommand{\ss}{lost} \newcommand{\RR}{\mathbb{R}}"""
    assert printed(r"\swap{a}{b} \opt{y} \opt[z]y \url{http://a.b} \ss", preamble=preamble) == "ba x-y z-y http://a.b ß"
    assert plain(of_kind("bold", decode(r"\strong{a}b", preamble=preamble))[0].children) == "a"
    assert decode(r"$\RR^2$", preamble=preamble)[0].value == r"\mathbb{R}^2"


def test_sort_hints_print_nothing():
    text = decode(r"{\noopsort{b}}1973")
    assert (plain(text), sort_text(text)) == ("1973", "b1973")


def test_an_unknown_command_keeps_its_arguments_and_its_source():
    warnings = []
    text = decode(r"\odd[1]{a}{b} c", warnings=warnings)
    assert plain(text) == "ab c"
    assert text[0].value == r"\odd[1]{a}{b}"
    assert len(warnings) == 1
    assert r"\odd" in warnings[0]


@pytest.mark.parametrize(
    "formula",
    [
        r"\input{a}",
        r"\csname input\endcsname",
        r"^^5cinput a",
        r"\text{\write18{a}}",
        r"\def\a{b}",
        r"\begin{input}",
        r"\in\odd put",
    ],
)
def test_formulas_lose_what_is_not_mathematics(formula):
    (kept,) = of_kind("math", decode(f"$x {formula}$", warnings=[]))
    assert not re.search(r"\\(input|csname|write|def|begin)|\^\^", kept.value)


def test_formulas_keep_mathematics():
    (formula,) = decode(r"$\frac{\alpha}{n+1} \leq {\rm e}^{2}$")
    assert formula.value == r"\frac{\alpha}{n+1} \leq {\mathrm{e}}^{2}"
    assert plain(formula.children) == "α/(n+1) ≤ e2"


def test_only_safe_addresses_become_links():
    text = decode(r"\url{https://a.b/~c\_d%20e} \href{javascript:x}{f} \href{mailto:g@h}{i}")
    assert [span.value for span in of_kind("link", text)] == ["https://a.b/~c_d%20e", "mailto:g@h"]
    assert plain(text) == "https://a.b/~c_d%20e f i"


@pytest.mark.parametrize("typed", [r"a\_b~c", r"a{\_}b\~{}c", r"\url{a_b~c}", r"a\textunderscore b{\textasciitilde}c"])
def test_verbatim_undoes_escapes(typed):
    assert verbatim(typed) == "a_b~c"


TEX = st.lists(
    st.sampled_from(
        [
            *"{}[]$~\"`'^_#% a1Ä-",
            r"\emph", r"\em", r'\"', r"\c", r"\url", r"\href", r"\cite", r"\begin", r"\end", r"\verb", r"\char",
            r"\SI", r"\ce", r"\per", r"\og", r"\fg", r"\mbox", r"\kern", r"\textcolor", "<i>", "</i>", "http://a/",
            r"\begin{math}", r"\end{math}", r"\loop", r"\two", r"\(", r"\)", r"\\", r"\input",
            " : english", " ! fr", " * de", "\\", "\\foreignlanguage", "\\noopsort", "\\ensuremath", "\\frac",
        ]
    ),
    max_size=30,
).map("".join)  # fmt: skip


@given(TEX, st.sampled_from(["en", "de", "fr"]), st.booleans())
def test_any_markup_decodes_with_balanced_safe_formulas(source, language, raw_tex):
    text = decode(source, language, r"\def\loop{a\loop\loop} \def\two#1#2{#2#1}", warnings=[], raw_tex=raw_tex)
    for formula in of_kind("math", text):
        bare = re.sub(r"\\.", "", formula.value)
        assert bare.count("{") == bare.count("}")
        assert r"\input" not in formula.value


@given(st.text(st.sampled_from('\\{}[]$~"`^_#%&-<>,:!a '), max_size=20))
def test_escaped_text_decodes_to_itself(string):
    string = " ".join(string.split())
    assert plain(decode(escape(string), "de")) == string


@pytest.mark.parametrize(
    "source",
    [
        r"A \emph{b \textbf{c}} {D} $x^2$ \enquote{q}",
        r"[a] ! fr [b] ! de, [c] : english d",
        r"\url{http://a.b/c_d} \cite[p.~4]{k} \TeX{}s",
    ],
)
def test_encoding_round_trips(source):
    def comparable(text):
        return [(span.kind, span.value, plain(span.children)) for span in spans(text)], plain(text)

    assert comparable(decode(to_source(decode(source)))) == comparable(decode(source))


SIMPLE = st.lists(st.sampled_from([*"{}~- aB1", r"\"o", r"{\'E}", r"\~{n}", r" \& ", "www."]), max_size=9).map("".join)


@given(SIMPLE)
def test_the_short_way_for_simple_values_gives_what_the_parser_gives(source):
    source = source.strip()
    assert decode(source) == decode(source + r"\relax")
