import json
import re
from pathlib import Path

import pytest
from export_support import exported as converted
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from support import ROOT, fold, library_of, run_mlbib, tex_file

from mlbib_core import Options, format_bibliography
from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.formats.bibtex.strings import PREDEFINED
from mlbib_core.formats.xml.writer import export, select
from mlbib_core.processor import Processor

SCHEMA = etree.XMLSchema(file=str(ROOT / "mlbib_core/formats/xml/mlbiblio.xsd"))
LIBRARY = r"""
@preamble{"\newcommand{\guild}{Lock Guild}"}
@book{locks, author = {Ivor Quill and van Berg, Jr., Jan and {Weir and Sons}}, title = {Locks of the {NRA}},
  publisher = {\guild}, year = 1968, month = aug, pages = {12--30}, language = english,
  note = {[Titre : "Les écluses"] ! french [Titel: \emph{Schleusen}] ! german}}
@book{ecluses, translator = {first => Odile, last => Marin, gender => f}, title = {Les \'{e}cluses}, langid = {fr},
  translates = {locks}, series = {[Waterways] : english}, year = 1972}
@inbook{gates, crossref = {locks}, title = {Gates $x^2$ \odd{word}}, journal = cacm, month = "3~" # jan}
@xdata{shared, location = {Leeds}}
@odd+type{a<"&b, my:field = {x}, book = {y}, spelling = {z}, empty = {}, xdata = {shared}, url = {http://a.example/~x\_y}}
@title{t, author = {Ann Lee with [Jutta Tannhof] : german and others}, date = {2003-09-01/2003-09-04}}
"""


def exported(library, expression=None):
    processor = Processor(library, Options())
    works = [processor.configuration.catalog.get(entry.key) for entry in library]
    if expression:
        works = select(works, expression, processor.output_context)
    return export(works, processor.output_context)


def tree_of(bib, expression=None):
    return etree.fromstring(exported(library_of(bib), expression).encode())


def contents(library):
    macros = PREDEFINED | {"jan": "Jan.", "aug": "Aug.", "cacm": "Commun. ACM"}
    return library.preambles, [(e.key, e.type, e.fields_with(PREDEFINED), e.fields_with(macros)) for e in library]


def printed(text, name="refs.xml", **options):
    result = format_bibliography(library_of(text, name), Options(**options))
    return fold(result.output), [str(diagnostic) for diagnostic in result.diagnostics]


def assert_round_trip(library):
    text = exported(library)
    SCHEMA.assertValid(etree.fromstring(text.encode()))
    again = library_of(text, "refs.xml")
    assert contents(again) == contents(library)
    assert not [flaw for entry in again for flaw in entry.flaws]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("@version", "1"),
        ("book[1]/@language", "english"),
        ("book[1]/author/name[2]/personname/von", "van"),
        ("book[1]/author/name[2]/personname/junior", "Jr."),
        ("book[1]/author/name[3]/othername", "Weir and Sons"),
        ("name(book[1]/month/*)", "aug"),
        ("book[1]/pages/lastpage", "30"),
        ("book[1]/publisher", "Lock Guild"),
        ("book[1]/note/group[@language='french']/emph[@emf='no'][@quotedbf='yes']", "Les écluses"),
        ("book[1]/note/group[@language='german']/emph", "Schleusen"),
        ("book[2]/@language", "french"),
        ("book[2]/title", "Les écluses"),
        ("book[2]/series/foreigngroup/@language", "english"),
        ("count(book[2]/author | inbook/year)", "0"),
        ("inbook/@crossref", "locks"),
    ],
)
def test_the_tree_is_that_of_the_papers(path, value):
    assert tree_of(LIBRARY).xpath(f"string({path})") == value


def test_nothing_is_lost():
    assert_round_trip(library_of(LIBRARY))


@pytest.mark.parametrize("name", ["xampl.bib", "biblatex-examples.bib"])
def test_nothing_is_lost_of_real_libraries(name):
    assert_round_trip(library_of(tex_file(name).read_bytes()))


PIECES = [
    *"ab É,~&<>\"'$%_=",
    "--",
    " and ",
    " with ",
    "{X}",
    r"\emph{y}",
    r"\odd",
    "[z] : german",
    "[w] * fr",
    "last =>",
]
VALUES = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)


@settings(max_examples=80, deadline=None)
@given(
    st.dictionaries(
        st.sampled_from(["author", "title", "pages", "month", "url", "language", "crossref", "x.y"]), VALUES
    )
)
def test_nothing_is_lost_of_any_values(fields):
    assert_round_trip(
        library_of("@misc{k, " + ", ".join(f"{name}={{{value}}}" for name, value in fields.items()) + "}")
    )


def test_the_elements_alone_print_the_same():
    bib = LIBRARY + (ROOT / "demo/library.bib").read_text(encoding="utf-8")
    bare = re.sub("<spelling .*/>", "", exported(library_of(bib)))
    for language in ("entry", "french"):
        assert printed(bare, reference_language=language)[0] == printed(bib, "a.bib", reference_language=language)[0]


@pytest.mark.parametrize(
    ("old", "new", "key", "field", "value"),
    [
        (">Les écluses</title", ">Vannes &amp; 5%</title", "ecluses", "title", r"Vannes \& 5\%"),
        ("<last>Berg", "<last>Burg", "locks", "author", "Quill, Ivor and van Burg, Jr., Jan and {Weir and Sons}"),
        ('gender="f"', 'gender="m"', "ecluses", "translator", "first => Odile, last => Marin, gender => m"),
        ("<aug/>", "<may/>", "locks", "month", "May"),
        ('"ecluses" language="french"', '"ecluses" language="polish"', "ecluses", "langid", "polish"),
        ('"ecluses" language="french"', '"ecluses"', "ecluses", "langid", None),
        ("<title>Les écluses</title>", "", "ecluses", "title", None),
        (r"\odd{word}", r"\other{word}", "gates", "title", r"Gates $x^2$ \other{word}"),
    ],
)
def test_an_edit_counts(old, new, key, field, value):
    text = exported(library_of(LIBRARY))
    assert old in text
    assert library_of(text.replace(old, new), "a.xml").get(key).fields_with(PREDEFINED).get(field) == value


def test_a_file_of_version_1_still_reads():
    library = library_of(Path(__file__).with_name("version1.xml").read_bytes(), "a.xml")
    assert library.preambles == [r"\newcommand{\guild}{Lock Guild}"]
    assert library.get("ecluses").fields_with({"cacm": "CACM"}) == {
        "author": "Marin, Odile and [Ivor Quill] : english",
        "title": r"Les \'{e}cluses \odd{du} {Nord}",
        "langid": "fr",
        "publisher": r"\guild",
        "month": "4",
        "journal": "CACM",
    }


def test_reindenting_is_no_edit():
    tree = tree_of(LIBRARY)
    for name in tree.iter("name"):
        etree.indent(name, level=3)
    assert contents(library_of(etree.tostring(tree), "a.xml")) == contents(library_of(LIBRARY))


ITEM = {
    "id": "w", "type": "motion_picture",
    "title": "Weirs of <i>the Ouse</i> in <span class=\"nocase\"><i>old</i></span> Kent",
    "dimensions": "94 min",
    "director": [{"family": "Berg", "given": "Jan", "dropping-particle": "de", "non-dropping-particle": "van"}],
    "author": [{"family": "Quill", "given": "Ivor", "suffix": "Jr.", "comma-suffix": True}, {"literal": "R and D"}],
    "issue": "2", "number": "A-7", "page": "3-9", "publisher": "Weir and Sons", "language": "en-GB",
    "issued": {"date-parts": [[2001]], "season": "Michaelmas"}, "submitted": {"literal": "long ago"},
}  # fmt: skip


def test_csl_data_survives_and_can_be_edited():
    library = library_of(json.dumps([ITEM]), "a.json")
    text = exported(library)
    SCHEMA.assertValid(etree.fromstring(text.encode()))
    for style in ("csl:apa", "plain"):
        assert printed(text, style=style) == printed(json.dumps([ITEM]), "a.json", style=style)
    before, after = (json.loads(converted(each, "csl-json")[0]) for each in (library, library_of(text, "a.xml")))
    assert after == before
    output, diagnostics = printed(text.replace("Weirs", "Dams"), style="csl:apa")
    assert "Dams of the Ouse" in output
    assert "94 min" in text
    assert not diagnostics


def test_an_early_exports_csl_item_counts_until_the_entry_is_edited():
    text = (ROOT / "tests/release/20a8c5a/items.xml").read_text(encoding="utf-8")
    output, diagnostics = printed(text.replace("Leeds</", "York</"))
    assert "York" in output
    assert "<csl-item> is ignored" in diagnostics[0]


@pytest.mark.parametrize("date", ["1723~", "1723%/1724", "1723\u00a0"])
def test_an_approximate_date_stays_so(date):
    text = f'<mlbiblio><misc id="a"><date>{date}</date></misc></mlbiblio>'
    assert "Ca. 1723" in printed(text)[0]
    assert printed(exported(library_of(text, "a.xml"))) == printed(text)


def test_text_is_read_as_it_is_meant():
    title = "'Old' l'eau --&#x202e; 5% \\input <math>f'</math> <link href='file:///x'>here</link> <logo>TeX</logo>"
    library = library_of(f'<mlbiblio><misc id="a"><note>{title}</note></misc></mlbiblio>', "a.xml")
    html = format_bibliography(library, to="html").output
    assert "‘Old’ l’eau -- 5% \\input " in html
    assert "here" in html
    assert "file:" not in html
    assert "$f'$" in library.get("a").fields["note"].source


def test_a_name_typed_as_in_a_bib_file_is_split():
    names = '<name gender="f">Le Gall, Odile</name><name><othername>Weir and Sons</othername></name><others/>'
    text = f'<mlbiblio><misc id="a"><author>{names}</author><editor>Al Ness</editor></misc></mlbiblio>'
    assert printed(text, style="abbrv")[0].startswith("[1] O. Le Gall, Weir and Sons, et al.")


def test_a_tree_typed_by_hand():
    text = """<mlbiblio>
      <book id="a" language="french">
        <author><name><personname>
          <first>Odile</first> <last>Le Gall</last>
        </personname></name></author>
        <title>
          Les <emph emf="no" quotedf="yes">
            grandes
          </emph>, et les autres
        </title>
        <year>1972</year> <month>
          <sep/>
        </month>
      </book></mlbiblio>"""
    assert printed(text) == ("[1] Odile Le Gall. Les « grandes », et les autres. Septembre 1972.", printed(text)[1])
    assert library_of(text, "a.xml").get("a").fields["author"].source == "Le Gall, Odile"


def test_flaws_name_their_lines_and_cost_only_themselves():
    text = """<mlbiblio>
      <misc id="a" langauge="fr">
        <title>One <b>two</b></title>
        <title>Again</title>
        <author><name><personname><lats>X</lats><last>Y</last></personname></name></author>
      </misc>
      <misc><title>Three</title></misc></mlbiblio>"""
    output, diagnostics = printed(text)
    assert "One two" in output
    assert "Three" in output
    assert [line.split(": ")[0] for line in diagnostics] == [f"refs.xml:{line}" for line in (2, 3, 4, 5, 7)]
    assert "did you mean 'language'" in diagnostics[0]


@pytest.mark.parametrize(("text", "word"), [("<mods/>", "<mods>"), ('<mlbiblio version="2"/>', "upgrade")])
def test_other_formats_are_refused(text, word):
    with pytest.raises(MlbibError, match=word):
        library_of(text, "a.xml")


def test_a_declared_encoding_is_obeyed():
    text = '<?xml version="1.0" encoding="ISO-8859-2"?><mlbiblio><misc id="a"><title>Łódź</title></misc></mlbiblio>'
    assert printed(text.encode("iso-8859-2")) == ("[1] Łódź.", [])


def test_the_schema_refuses_a_faulty_tree():
    for entry in ("<book/>", '<book id="a"><month><spr/></month></book>', '<book id="a"/><misc id="a"/>'):
        assert not SCHEMA.validate(etree.fromstring(f"<mlbiblio>{entry}</mlbiblio>"))


@pytest.mark.parametrize(
    ("expression", "keys"),
    [
        ('/mlbiblio/*[@translates="locks"]', ["ecluses"]),
        ("//last[. = 'Quill'] | //inbook/@id", ["locks", "gates"]),
        ("mlbiblio/book[year > 1970]", ["ecluses"]),
        ("//book[year = 1]", []),
        ("//*[url]", ['a<"&b', "shared"]),
    ],
)
def test_xpath_selects_entries(expression, keys):
    assert tree_of(LIBRARY, expression).xpath("*/@id") == keys


def test_a_selected_entry_keeps_what_it_inherits():
    tree = tree_of(LIBRARY, "//*[@translates]")
    assert tree.xpath("book/author/name/@language") == ["english"] * 3


@pytest.mark.parametrize("expression", ["//book[", "count(//book)", "document('a.bib')", ""])
def test_a_faulty_expression_is_one_line(tmp_path, expression):
    (tmp_path / "a.bib").write_text("@misc{a, title={A}}")
    result = run_mlbib(tmp_path, "convert", "a.bib", "--to", "xml", "--xpath", expression)
    assert result.returncode
    assert re.fullmatch(r"mlbib: error: --xpath .*\[bad-xpath\]\n", result.stderr)
