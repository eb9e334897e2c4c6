import pytest
from nbst_support import entry_template, references, run_style, style_text
from support import fold

BIB = """@book{e, title={Locks}, year=2003, month=sep, language=english, note={[ici] ! french [here] ! english}}
@book{h, title={Malmok}, year=2003, month=sep, language=magyar}
@book{p, title={Śluzy}, year=2003, month=sep, day=1, language=polish}
@book{g, title={Wehre}, year=2003, month=jan, language=german}
@book{a, title={Mühlen}, year=2003, month=jan, language=austrian}"""
MONTH = '<n:apply-templates select="month"/>'


def test_a_named_template_falls_back_from_dialect_to_language_to_none():
    templates = """<n:template name="t" language="german">de</n:template><n:template name="t">any</n:template>
      <n:template name="t" language="hung">hu</n:template>"""
    assert references('<n:call-template name="t"/>', templates, BIB) == ["any", "hu", "any", "de", "de"]
    templates += '<n:template name="t" language="de-AT">at</n:template>'
    assert references('<n:call-template name="t"/>', templates, BIB)[3:] == ["de", "at"]


def test_a_language_beats_priority():
    templates = """<n:template match="month/*" language="polish" priority="-9">pl</n:template>
      <n:template match="sep | jan" priority="9">any</n:template>"""
    assert references(MONTH, templates, BIB) == ["any", "any", "pl", "any", "any"]


def test_modes_and_layout_white_space():
    templates = r"""<n:template match="sep" language="polish">
        wrzesie\'{n}
      </n:template>
      <n:template match="sep" language="polish" mode="genitive">
        wrze\'{s}nia
      </n:template>"""
    body = f'({MONTH}), <n:value-of select="day"/><n:apply-templates select="month" mode="genitive"/>.'
    assert references(body, templates, BIB)[2] == "(wrzesień), 1 września."


def test_months_print_without_templates():
    assert references(MONTH, bib=BIB) == ["September", "szeptember", "wrzesień", "Januar", "Jänner"]
    assert references('<n:apply-templates select="month" mode="genitive"/>', bib=BIB)[2] == "września"


def test_commands_follow_the_language():
    templates = r"""<n:template match="jan">\bbljan{} <!-- for the current language -->
      </n:template>"""
    body = rf"""{MONTH}\bbland\ <n:apply-templates select="month" use-language="fre"/>
      \begin{{bblquotedtitle}}x\end{{bblquotedtitle}}"""
    assert references(body, templates, BIB)[3] == "Januar und janvier „x“"


def test_words_and_blocks_keep_their_spaces():
    body = r"\bbljan<n:text> </n:text>1 \bbland 2.\newblock 3. \newblock 4"
    assert references(body, bib=BIB)[3] == "Januar 1 und 2. 3. 4"


@pytest.mark.parametrize(
    ("fields", "result"),
    [
        ("location={Bern and Wien}, language=german", "Bern und Wien"),
        ("location={Metz and Lyon and others}, language=french", "Metz, Lyon et al."),
        ("location={Leeds and York and Bath}", "Leeds, York, and Bath"),
        ("address={Leeds and York and Bath}", "Leeds and York and Bath"),
        ("location={{Brighton and Hove}}, language=german", "Brighton and Hove"),
    ],
)
def test_lists_of_places(fields, result):
    assert references('<n:value-of select="address"/>', bib=f"@book{{a, {fields}}}") == [result]


def test_a_command_can_be_put_together():
    assert references(r'\bbl<n:value-of select="name(month/*)"/>', bib=BIB)[1] == "szeptember"


@pytest.mark.parametrize("use", ["$document-language", "french", "{concat('f', 'r')}"])
def test_use_language_sets_the_language_of_references(use):
    style = f'<n:template match="mlbiblio"><n:apply-templates use-language="{use}"/></n:template>'
    style += entry_template(r"""<n:value-of select="concat(title, ' ', term('and'), ' ', note)"/> \bbljan""")
    html = run_style(style, BIB, "html", lang="fr").output.splitlines()[1]
    assert 'role="listitem" lang="fr"' in html
    assert '<span lang="en" dir="ltr">Locks</span> et ici janvier' in html


def test_self_follows_the_option_reference_language():
    assert references(MONTH, bib=BIB, reference_language="document", lang="fr")[:2] == ["septembre"] * 2


def test_self_on_names_keeps_their_positions():
    templates = """<n:template match="name"><n:call-template name="place"/></n:template>
      <n:template match="name" language="hungarian">hu<n:call-template name="place"/></n:template>
      <n:template name="place"><n:param name="p" select="position()"/>
        <n:value-of select="concat('(', $p, last(), ')')"/></n:template>"""
    bib = "@book{a, author={Ann Lee and [Emese Halmágyi] : hungarian and Bo Orr}}"
    assert references('<n:apply-templates select="author/*" use-language="*self*"/>', templates, bib) == [
        "(13)hu(23)(33)"
    ]


def test_a_loop_over_entries_speaks_their_languages():
    style = r"""<n:template match="/"><n:for-each select="//book[position() &lt; 3]">
        \bibitem{<n:call-template name="key"/>} <n:value-of select="term('and')"/>, <n:call-template name="t"/>
      </n:for-each></n:template><n:template name="key"><n:value-of select="@id"/></n:template>
      <n:template name="t">any</n:template><n:template name="t" language="hu">hu</n:template>"""
    assert fold(run_style(style, BIB, cite=("e", "h")).output) == "[1] and, any [2] és, hu"


def test_includes_and_imports():
    files = {
        "parts/base.nbst": style_text('<n:include href="more.nbst"/><n:template match="title">base</n:template>'),
        "parts/more.nbst": style_text('<n:template name="t">more</n:template>'),
        "hu.nbst": style_text('<n:template name="t" language="hungarian">hu</n:template>'),
    }
    templates = """<n:import href="parts/base.nbst"/><n:include href="hu.nbst"/>
      <n:template match="title" priority="-5">own <n:apply-imports/></n:template>"""
    body = '<n:apply-templates select="title"/>, <n:call-template name="t"/>'
    assert references(body, templates, BIB, files=files)[:2] == ["own base, more", "own base, hu"]


def sorted_titles(sort, titles, **options):
    bib = "".join(f"@misc{{k{index}, title={{{title}}}}}" for index, title in enumerate(titles.split()))
    style = f"""<n:template match="mlbiblio">
      <n:apply-templates><n:sort select="title" {sort}/></n:apply-templates></n:template>"""
    return " ".join(references('<n:value-of select="title"/>', style, bib, **options))


@pytest.mark.parametrize(
    ("sort", "options", "titles", "result"),
    [
        ("", {}, r"Zug \"Ol Ohr", "Ohr Öl Zug"),
        ("", {"lang": "sv"}, "Öl Zug Ohr", "Ohr Zug Öl"),
        ("", {"order": "german-din-2"}, "Ohr Öl", "Öl Ohr"),
        ('language="german-din-2"', {}, "Ohr Öl", "Öl Ohr"),
        ('order="german-din-2"', {}, "Ohr Öl", "Öl Ohr"),
        ('lang="hung" order="descending"', {}, "cukor csak", "csak cukor"),
        ('data-type="number"', {}, "10 9", "9 10"),
        ('case-order="lower-first"', {}, "A a", "a A"),
        ("", {}, r"\noopsort{z}A \emph{C} B", "B C A"),
    ],
)
def test_sorting(sort, options, titles, result):
    assert sorted_titles(sort, titles, **options) == result


def test_names_sort_by_family_and_months_by_number():
    bib = """@misc{a, author={Ann Quill}, month=apr} @misc{b, author={Zoe Lee}, month=apr}
      @misc{c, author={last => Zed, sortingkey => A}, month=apr} @misc{d, author={Zoe Lee}, month=feb}"""
    style = """<n:template match="mlbiblio"><n:apply-templates>
      <n:sort select="author"/><n:sort select="month"/></n:apply-templates></n:template>"""
    assert references('<n:value-of select="@id"/>', style, bib) == ["c", "d", "b", "a"]


def test_entries_of_one_author_and_year_sort_by_title():
    bib = " ".join(f"@misc{{{key}, author={{Ann Quill}}, year=2001, title={{{key}}}}}" for key in "dbeac")
    style = '<n:template match="mlbiblio"><n:apply-templates><n:sort select="."/></n:apply-templates></n:template>'
    assert references('<n:value-of select="@id"/>', style, bib) == [*"abcde"]
