import os

import pytest
from nbst_support import BOOK, entry_template, run_style, style_text

from mlbib_core.base.diagnostics import MlbibError


def fault(declarations, **options):
    with pytest.raises(MlbibError) as caught:
        run_style(declarations, **options)
    diagnostic = caught.value.diagnostic
    return f"{os.path.basename(diagnostic.location.file)}:{diagnostic.location.line}", diagnostic.message


@pytest.mark.parametrize(
    ("instruction", "message"),
    [
        ('<n:value-of select="title["/>', 'in select="title[", expected'),
        ('<n:valueof select="title"/>', "did you mean 'value-of'"),
        ('<value-of select="title"/>', "write nbst:value-of"),
        ('<n:value-of selct="title"/>', "did you mean 'select'"),
        ("<n:if/>", "needs the attribute test"),
        ('<n:value-of select="abreviate(title)"/>', "did you mean 'abbreviate'"),
        ('<n:value-of select="$nothing"/>', "no variable $nothing"),
        ('<n:call-template name="nothing"/>', "no template 'nothing'"),
        ('<n:when test="1"/>', "cannot stand in"),
        ("<n:choose><n:otherwise/></n:choose>", "one or more nbst:when"),
        ('<n:for-each select="1"/>', "gives a number, not nodes"),
        ('<n:apply-templates use-language="po"/>', "portuguese"),
        ("""<n:apply-templates use-language="{'nonesuch'}"/>""", "names no single language"),
        ('<n:for-each select="*"><n:sort order="german-din-9"/></n:for-each>', "unknown order"),
        ("""<n:value-of select="term('edtor')"/>""", "did you mean 'editor'"),
        ("""<n:if test="term('edtor')"/>""", "did you mean 'editor'"),
        ("""<n:value-of select="phrase('and', '', 'x')"/>""", "first and second"),
        ("""<n:value-of select="bst('nonesuch.bst', 'f')"/>""", "nonesuch.bst"),
        ("""<n:variable name="v" select="'x'"/><n:value-of select="$v/a"/>""", "holds no nodes"),
        ("""<n:variable name="v" select="'x'"/><n:for-each select="$v"/>""", "holds no nodes"),
        ('<n:message terminate="yes">no <n:value-of select="title"/></n:message>', "no Locks"),
        ("""<n:value-of select="document('s.nbst')"/>""", "reads no file"),
        ('<n:document href="out.txt">x</n:document>', "no instruction"),
        ("<n:text>", "not well-formed"),
    ],
)
def test_a_fault_names_the_included_file_and_its_line(instruction, message):
    files = {"part.nbst": style_text(entry_template(f"\n\n{instruction}"))}
    where, found = fault('<n:include href="part.nbst"/>', files=files)
    assert where == "part.nbst:4"
    assert message in found


@pytest.mark.parametrize(
    ("declaration", "message"),
    [
        ('<n:template match="../a"/>', "only to children and attributes"),
        ('<n:template match="a" language="klingonx"/>', "names no single language"),
        ('<n:template name="a"/><n:template name="a"/>', "already defined"),
        ("<n:template/>", "match or name"),
        ('<n:if test="1"/>', "outside a template"),
        ('<n:include href="s.nbst"/>', "cycle"),
        ('<n:include href="t.nbst"/>', "did you mean 's.nbst'"),
        ('<n:include href="https://styles.invalid/a.nbst"/>', "is an address"),
        ('<n:variable name="a" select="$a"/>', "endless"),
    ],
)
def test_a_faulty_declaration(declaration, message):
    where, found = fault("\n" + declaration)
    assert where == "s.nbst:3"
    assert message in found


@pytest.mark.parametrize(
    "body",
    [
        '<n:call-template name="t"/>',
        'a<n:call-template name="t"/>',
        '<n:text>a</n:text><n:apply-templates select="."/>',
        '<n:apply-templates select="."/>',
        '<n:apply-templates select=".." use-language="*self*"/>',
        '<n:call-template name="t"/><n:call-template name="t"/>',
        '<n:call-template name="t"><n:with-param name="p" select="concat($p, $p, 1)"/></n:call-template>',
    ],
)
def test_endless_recursion_is_stopped(body):
    where, message = fault(f'\n<n:template name="t" match="book"><n:param name="p"/>{body}</n:template>')
    assert where.removeprefix("s.nbst:").isdigit()
    assert "endless" in message


def test_an_extension_element_writes_no_file(tmp_path):
    element = f'<e:document xmlns:e="http://exslt.org/common" href="{tmp_path}/out.txt">x</e:document>'
    assert [diagnostic.code for diagnostic in run_style(entry_template(element)).diagnostics] == ["style-markup"]
    assert not list(tmp_path.iterdir())


def test_a_warning_names_the_entry():
    body = """<n:warning>
      There's a month in
      <n:value-of select="@id"/>
    </n:warning>x"""
    result = run_style(entry_template(body))
    assert [str(diagnostic) for diagnostic in result.diagnostics] == [
        "refs.bib:1: warning: a: There's a month in a [style-warning]"
    ]
    assert result.output.split() == ["[1]", "x"]


def test_an_entry_may_be_printed_by_the_templates_of_its_fields():
    style = r"""<n:template match="mlbiblio"><n:for-each select="*">\bibitem{a}<n:apply-templates select="."/>
      </n:for-each></n:template><n:template match="title">(<n:value-of select="."/>)</n:template>"""
    assert "(Locks)" in run_style(style).output


def test_a_type_without_a_template():
    bib = BOOK + "@patent{p, title={Gate}}"
    book = r'<n:template match="book">\bibitem{a} book</n:template>'
    title = '<n:template match="title"><n:value-of select="."/></n:template>'
    result = run_style(book + title, bib)
    assert result.output.split() == ["[1]", "book"]
    assert [(diagnostic.key, diagnostic.code) for diagnostic in result.diagnostics] == [("p", "style-output")]
    assert "misc" in run_style(book + r'<n:template match="misc">\bibitem{p} misc</n:template>', bib).output


def test_calls_that_multiply_are_stopped():
    call = '<n:call-template name="twice"><n:with-param name="n" select="$n - 1"/></n:call-template>'
    twice = (
        f'\n<n:template name="twice"><n:param name="n" select="60"/><n:if test="$n">{call}{call}</n:if></n:template>'
    )
    with pytest.raises(MlbibError, match=r"s\.nbst:3: error: .* multiply without end \[limit\]"):
        run_style(entry_template('<n:call-template name="twice"/>') + twice)
