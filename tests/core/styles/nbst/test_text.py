import re
from xml.sax.saxutils import quoteattr

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from nbst_support import entry_template, references, run_style, value
from support import formatted, tex_file

from mlbib_core.tex.writing.encode import escape

RICH = r"""@misc{a_b%1, note={A 5\% \& \emph{b\_c} {D} $x^2$ [Wehr] : german \url{http://a.example/~x_y} ``q'' a-{}-b
  \textbackslash{}input\{f\} \LaTeX{} \odd{z} \cite{a_b%1}.}}"""


def html_of(result):
    return re.search('csl-right-inline">(.*)</span></div>', result.output)[1]


@pytest.mark.parametrize(
    "body",
    [
        '<n:value-of select="note"/>',
        '<n:apply-templates select="note"/>',
        '<n:apply-templates select="note" mode="inside"/>',
        '<n:apply-templates select="note" mode="identity"/>',
        '<n:copy-of select="note/node()"/>',
        """<n:value-of select="normalize-space(concat(' ', string(note)))"/>""",
        """<n:value-of select="concat(substring-before(note, '&amp;'), '&amp;', substring-after(note, '&amp;'))"/>""",
        '<n:variable name="v"><n:value-of select="note"/></n:variable><n:value-of select="firstcapitalize($v)"/>',
        '<n:call-template name="show"><n:with-param name="v" select="note"/></n:call-template>',
    ],
)
def test_a_field_comes_back_as_the_same_text(body):
    templates = """<n:template match="text()" mode="inside"><n:value-of select="."/></n:template>
      <n:template match="node()" mode="identity"><n:copy><n:apply-templates mode="identity"/></n:copy></n:template>
      <n:template name="show"><n:param name="v"/><n:value-of select="$v"/></n:template>"""
    assert html_of(run_style(entry_template(body) + templates, RICH, "html")) == html_of(formatted(RICH, "html"))


@settings(max_examples=40, deadline=None)
@given(st.text("\\{}$&#^_~%-`'\"[]<>,!?:a é", min_size=1).map(lambda text: " ".join(f"x{text}x".split())))
def test_any_characters_come_back(text):
    bib = f"@misc{{a, title={{{escape(text)}}}}}"
    assert value(r"concat('\emph{', title, '}')", bib) == text.replace("'", "’")


def test_a_field_never_becomes_a_command():
    bib = r"@misc{a, title={\textbackslash{}input\{x\} \textbackslash{}bibitem\{b\}}, note={input}}"
    body = r"""<n:value-of select="concat('$', title, '$ \odd{', title, '} {\bf', note, '} \', note)"/>"""
    latex = run_style(entry_template(body), bib, "latex", raw_tex=True).output
    assert r"\input" not in latex
    assert latex.count(r"\bibitem") == 1
    assert r"\textbf{input}" in latex


def test_addresses_and_keys_keep_their_characters():
    bib = "@misc{a_b&c, url={http://a.example/~x_y%20#z--1}}"
    html = run_style(entry_template(r'\url{<n:value-of select="url"/>}'), bib, "html").output
    assert 'href="http://a.example/~x_y%20#z--1"' in html
    assert 'id="ref-a_b&amp;c"' in html


def test_templates_see_markup():
    templates = r"""<n:template match="emph[@quotedbf='yes']">&lt;<n:apply-templates/>&gt;</n:template>
      <n:template match="group">(<n:value-of select="@language"/>)</n:template>"""
    bib = '@misc{a, note={"x" [un] ! french [one] ! english}}'
    assert references('<n:apply-templates select="note"/>', templates, bib) == ["<x> (english)"]


@pytest.mark.parametrize(
    "body",
    [
        """<x:value-of select="concat(string-length(title), contains(title, '&amp; b_'), title = 'A &amp; b_c')"/>""",
        """<x:variable name="v"><x:value-of select="title"/>-_</x:variable>
           <x:value-of select="concat(string-length($v), $v = 'A &amp; b_c-_', substring($v, 4, 2.5))"/>""",
        """<x:variable name="v" select="''"/><x:variable name="w">-1</x:variable>
           <x:value-of select="concat(boolean($v), $w + 3, boolean($w))"/>""",
        """<x:value-of select="concat(substring('12345', 0, 3), substring('12345', 0 div 0),
           substring('12345', -1 div 0))"/>""",
        """<x:value-of select="concat(translate(title, 'A_ A', 'x.'), substring-after(title, ''),
           substring-before(title, 'z'))"/>""",
        """<x:value-of select="concat('(', normalize-space('  a   b '), ')', 1 div 4,
           format-number(1234.5, '#,##0.00'))"/>""",
        """<x:for-each select="author/name"><x:sort select=".//last" order="descending"/>
           <x:number value="position()" format="I"/><x:number format="a"/><x:value-of select="last()"/></x:for-each>""",
        """<x:call-template name="count"><x:with-param name="n" select="3"/></x:call-template>""",
        """<x:call-template name="same"><x:with-param name="v" select="author//last"/></x:call-template>
           <x:call-template name="same"><x:with-param name="v" select="'Orr'"/></x:call-template>
           <x:call-template name="same"><x:with-param name="v">Lee</x:with-param></x:call-template>""",
        """<x:value-of select="concat(key('year', 2003)/@id, $global, generate-id() = generate-id(current()))"/>""",
        """<x:element name="b"><x:attribute name="c">d</x:attribute>e<x:comment>f</x:comment></x:element>""",
    ],
)  # fmt: skip
def test_instructions_and_expressions_agree_with_xslt(body):
    templates = """<x:key name="year" match="book" use="year"/><x:variable name="global" select="count(//name)"/>
      <x:template name="count"><x:param name="n"/><x:if test="$n"><x:value-of select="$n"/>
        <x:call-template name="count"><x:with-param name="n" select="$n - 1"/></x:call-template></x:if></x:template>
      <x:template name="same"><x:param name="v"/><x:value-of select="concat($v = 'Orr', $v)"/></x:template>"""
    xslt = f"""<x:stylesheet version="1.0" xmlns:x="http://www.w3.org/1999/XSL/Transform"><x:output method="text"/>
      <x:template match="book">{body}</x:template>{templates}</x:stylesheet>"""
    names = "".join(f"<name><personname><last>{last}</last></personname></name>" for last in ("Lee", "Orr"))
    tree = f'<book id="a"><author>{names}</author><title>A &amp; b_c</title><year>2003</year></book>'
    expected = str(etree.XSLT(etree.fromstring(xslt))(etree.fromstring(tree)))
    bib = r"@book{a, author={Lee and Orr}, title={A \& \emph{b\_c}}, year=2003}"
    assert references(*(part.replace("x:", "n:") for part in (body, templates)), bib) == [expected]


PEOPLE = r"""@book{a, author={Jean-Paul Marin and [Zsombor Tóth] : hungarian
  and first => Theo, last => Lee, abbr => Th.},
  editor={Ann Lee and others}, title={the {NASA} Irmak Story}, note={[irmak] : turkish}, date={2003-09-01}, pages={1-9},
  location={Leeds}, urldate={2020-02-03}}"""


@pytest.mark.parametrize(
    ("expression", "result"),
    [
        ("abbreviate(author//first)", "J.-P."),
        ("concat(abbreviate(author/name[2]//first), abbreviate(author/name[3]//first))", "Zs.Th."),
        ("abbreviate(author)", "J.-P. Marin, Tóth Zs., and Th. Lee"),
        ("abbreviate('Ann Mary')", "A. M."),
        ("concat('(', abbreviate(translator//first), ')')", "()"),
        ("editor", "Ann Lee et al."),
        ("uppercase(concat(title, ' ', note))", "THE NASA IRMAK STORY İRMAK"),
        ("lowercase(title)", "the NASA irmak story"),
        (r"uppercase('\emph{\bbljan} \ss')", "JANUARY SS"),
        ("firstcapitalize(title)", "The NASA Irmak Story"),
        ("sentencecase(firstcapitalize(title))", "The NASA irmak story"),
        (r"concat(addperiod('\emph{Why?}'), addperiod(note), addperiod(series))", "Why?irmak."),
        ("join('; ', series, year, '', day)", "2003; 1"),
        ("concat(term('and'), term('editor', 'short plural'))", "andeds."),
        ("phrase('edition', '', ordinal(2, 'edition'))", "2nd edition"),
        ("concat(date('short'), '/', date('url'))", "Sept. 1, 2003/February 3, 2020"),
        ("language-name('pol', 'from')", "from Polish"),
        ("concat(address, pages, pages/lastpage, month/@number, lang('en'), id('a')/@id)", "Leeds1–999truea"),
    ],
)
def test_functions(expression, result):
    assert value(quoteattr(expression)[1:-1], PEOPLE) == result


def test_parts_keep_their_separators_around_a_template():
    templates = '<n:template match="last | firstpage"><n:value-of select="concat(uppercase(.), 0)"/></n:template>'
    bib = "@book{a, author={Ann Lee and Bo Orr and Cy Poe with Di Roe}, pages={1--9}}"
    body = '<n:apply-templates select="author"/>: <n:apply-templates select="pages"/>'
    assert references(body, templates, bib) == ["Ann LEE0, Bo ORR0, and Cy POE0 with Di ROE0: 10–9"]


@pytest.mark.parametrize(
    ("author", "expected"),
    [
        ("森, 泉 and 谷, 渚 and 岸, 灯子", "森泉・谷渚・岸灯子"),
        ("森, 泉 and 谷, 渚 and スミス, ジョン", "森泉、谷渚、ジョン・スミス"),
    ],
)
def test_the_separator_of_names_is_no_mark_that_one_of_them_holds(author, expected):
    templates = '<n:template match="personname"><n:value-of select="."/></n:template>'
    bib = f"@book{{a, author={{{author}}}, langid={{ja}}}}"
    for body in ('<n:apply-templates select="author"/>', '<n:value-of select="author"/>'):
        assert references(body, templates, bib) == [expected]


def test_a_bst_function_is_called_on_the_current_entry():
    tex_file("plain.bst")
    bib = r"@book{a, author={Ivor Quill}, title={R\&D}, year=2003, month=sep} @book{b, year=1999}"
    body = """<n:value-of select="concat(bst('plain.bst', 'format.date'), ' ', bst('plain.bst', 'format.btitle'))"/>"""
    assert references(body, bib=bib) == ["September 2003 R&D", "1999"]


def test_the_tree_holds_inherited_fields_and_originals():
    bib = """@book{t, translates={o}, title={Chiuse}, language=italian} @book{o, author={Ivor Quill}, title={Locks}}
      @inbook{c, crossref={o}, year=1990}"""
    body = """<n:value-of select="join(' ', author, author/name/@language, title, original/title, count(../*))"/>"""
    assert references(body, bib=bib, cite=("t", "c")) == [
        "Ivor Quill english Chiuse Locks 2",
        "Ivor Quill english Locks 2",
    ]


def test_fields_that_the_style_cannot_see_give_no_warning():
    bib = r"@book{a, title={Locks}, abstract={\odd{x}}}"
    assert not run_style(entry_template('<n:value-of select="title"/>'), bib).diagnostics
    for body in (
        "<n:apply-templates/>",
        '<n:value-of select="."/>',
        '<n:copy-of select="*"/>',
        '<n:copy-of select="../*/*"/>',
    ):
        assert references(body, bib=bib) == ["Locksx"]


def test_a_type_may_be_named_like_a_field():
    assert value("concat(@type, namespace::*, .)", "@author{a, title={Locks}}") == "authorLocks"


def test_labels():
    style = (
        r"""<n:template match="book">\bibitem[<n:value-of select="substring(author//last, 1, 3)"/>]{a} x</n:template>"""
    )
    assert run_style(style).output.split() == ["[Qui]", "x"]


def test_a_name_that_is_printed_part_by_part_is_highlighted_whole_but_not_in_its_label():
    style = r"""<n:template match="book">\bibitem[<n:value-of select="author//last"/>]{a}<n:value-of
      select="concat(uppercase(author//last), ', ', abbreviate(author//first), ': ', title)"/></n:template>"""
    bib = "@book{a, author={林美华}, author_transliteration={Lin, Meihua}, title={T}}"
    html = run_style(style, bib, "html", highlight=["Lin, Meihua"], forms="chicago").output
    assert re.sub("</?(?:span|div)[^>]*>", "", html).split() == ["[Lin]", "<strong>LIN,", "M.</strong>", "林美华:", "T"]


def test_sentence_case_spares_a_title_that_looks_foreign():
    bib = "@book{a, title={Die Wehre und Schleusen an der oberen Donau}, note={Second Printing}}"
    assert value("concat(sentencecase(title), '; ', sentencecase(note))", bib).endswith("Donau; Second printing")


def test_a_whole_title_has_its_languages_colon():
    bib = "@incollection{a, title={Why?}, subtitle={Notes}, booktitle={Eaux}, booksubtitle={Essais}, language={french}}"
    assert value("concat(whole-title(), '; ', whole-title('book'))", bib) == "Why? Notes; Eaux : Essais"


def test_the_word_between_names_suits_the_name_after_it():
    bib = "@book{a, author={Ana Paz and Inés Roca}, language={spanish}}"
    last = '<n:template match="last"><n:value-of select="."/></n:template>'
    assert references('<n:apply-templates select="author"/>', last, bib) == ["Ana Paz e Inés Roca"]
