"""The extension under Python-Markdown itself."""

import contextlib
import re
import subprocess

import lxml.html
import markdown
import pytest
from support import PANDOC, ROOT, fold

from mlbib_core import MlbibError

BIB = r"""
@book{nets, author={Quill, Ada}, title={Nets}, publisher={Reed}, year=2001}
@book{wehr, author={Damm, Uwe}, title={Alte Wehre}, edition=2, publisher={Furt}, year=1999, langid={german}}
@misc{odd, author={Orr, Al}, title={*a* \_b\_ [c](d) `e` <script>f</script> <!-{}-/mlbib-{}-> [@nets] {:toc}},
  year=2003}
"""
NOTES = "csl:chicago-notes-bibliography-subsequent-ibid"


@pytest.fixture
def convert(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB, encoding="utf-8")

    def run(text, *others, **settings):
        configs = {"mlbib.markdown": {"bibliography": str(tmp_path / "refs.bib"), "style": "unsrt", **settings}}
        html = markdown.markdown(text, extensions=["extra", *others, "mlbib.markdown"], extension_configs=configs)
        assert "<!--" not in html
        return lxml.html.fragment_fromstring(re.sub("<style>.*?</style>", "", html), create_parent=True)

    return run


def texts(tree, path):
    return [fold(each.text_content()) for each in tree.xpath(path)]


def test_a_page_gets_its_list_at_the_end_with_links(convert):
    tree = convert("As @wehr says [see @nets, p. 4].\n\nMore.")
    assert texts(tree, "p") == ["As Damm [1] says [see 2, p. 4].", "More."]
    assert texts(tree, "div/div[@lang='de']") == ["[1] Uwe Damm. Alte Wehre. Furt, 2. Auflage, 1999."]
    assert tree.xpath("//a/@href") == ["#" + each for each in tree.xpath("div/div/@id")]


@pytest.mark.parametrize("gap", ["\n\n", "\n"])
def test_the_command_places_the_list(convert, gap):
    tree = convert(gap.join(["Before [@nets].", "\\bibliography", "After."]))
    assert [(each.tag, fold(each.text_content())[:6]) for each in tree] == [
        ("p", "Before"), ("div", "[1] Ad"), ("p", "After."),
    ]  # fmt: skip


def test_code_links_addresses_and_escapes_are_left_alone(convert, caplog):
    text = "`[@a]` [@b](https://x.org) me@x.org <me@x.org> \\@c \\[x]\n\n    [@d]\n\n```\n@e\n\\bibliography\n```"
    tree = convert(text)
    assert texts(tree, "p") == ["[@a] @b me@x.org me@x.org @c [x]"]
    assert texts(tree, "pre") == ["[@d]", "@e \\bibliography"]
    assert not caplog.records


def test_markup_around_a_key_stays(convert):
    tree = convert("[*see* <b>also</b> @nets, p.&nbsp;4, [here](https://x.org) & `there` \\*; @wehr]", style="csl:apa")
    assert texts(tree, "p") == ["(see also Quill, 2001, p. 4, here & there *; Damm, 1999)"]
    assert [each.tag for each in tree.xpath("p/span/*")] == ["em", "b", "a", "a", "code", "a"]


def test_a_fields_text_becomes_neither_markdown_nor_html(convert):
    tree = convert("[@odd]{.title}", "smarty", "toc", title_case="keep")
    for text in texts(tree, "p | div/div"):
        assert "*a* _b_ [c](d)" in text
        assert "<script>f</script> <!--/mlbib--> [@nets] :toc" in text
    assert not tree.xpath("//script | //code | //a[@href='d']")


def test_a_note_style_makes_footnotes_among_the_authors_own(convert):
    text = "One [@nets]. Two [@nets, 4], own.[^x] As @wehr says.\n\n[^x]: Compare [@nets, 5]."
    tree = convert(text, style=NOTES)
    assert texts(tree, "p") == ["One.1 Two,2 own.3 As Uwe Damm4 says."]
    assert [text.rstrip(" ↩") for text in texts(tree, "//li")] == [
        "Ada Quill, Nets (Reed, 2001).",
        "Ibid., 4.",
        "Compare (ibid., 5).",
        "Alte Wehre, 2nd ed. (Furt, 1999).",
    ]
    assert tree.xpath("//sup/a/@href") == ["#" + each for each in tree.xpath("//li/@id")]
    assert [each.get("class") for each in tree][1:] == ["references csl-bib-body hanging-indent", "footnote"]


def test_a_raised_number_follows_its_word(convert):
    assert texts(convert("Weirs [@nets] leak.", style="csl:nature"), "p") == ["Weirs1 leak."]


def test_a_heading_is_filled_in_the_table_of_contents_too(convert):
    tree = convert("[TOC]\n\n# After @nets", "toc")
    assert texts(tree, "h1 | div[@class='toc']") == ["After Quill [1]"] * 2


def test_an_unknown_key_is_a_warning_and_under_strict_an_error(convert, caplog):
    assert texts(convert("[@netz]"), "p") == ["[netz?]"]
    assert "did you mean 'nets'" in caplog.text
    with pytest.raises(MlbibError, match="strict"):
        convert("[@netz]", strict=True)
    with pytest.raises(MlbibError, match="did you mean 'style'"):
        convert("[@nets]", styel="plain")


def test_one_converter_serves_page_after_page(tmp_path):
    (tmp_path / "refs.bib").write_text(BIB, encoding="utf-8")
    md = markdown.Markdown(extensions=["mlbib"], extension_configs={"mlbib": {"bib_dir": str(tmp_path)}})
    pages = [md.reset().convert(text) for text in ("[@nets]", "None.", "[@wehr]")]
    assert [("Nets" in each, "Wehre" in each) for each in pages] == [(True, False), (False, False), (False, True)]


@pytest.mark.parametrize("style", ["plain", "author-year", "csl:apa", "csl:ieee", NOTES])
def test_it_agrees_with_the_filter_on_the_demo(style):
    demo = ROOT / "demo"
    body = re.sub(r"(?ms)\A---.*?^---$|^:::.*?$", "", (demo / "article.md").read_text(encoding="utf-8"))
    flags = ["-M", "bibliography=library.bib", "-M", f"mlbib-style={style}", "-f", "markdown-smart"]
    theirs = subprocess.check_output([PANDOC, "--filter", "mlbib", *flags], input=body, cwd=demo, encoding="utf-8")
    with contextlib.chdir(demo):
        configs = {"mlbib": {"bibliography": "library.bib", "style": style}}
        ours = markdown.markdown(body, extensions=["extra", "mlbib"], extension_configs=configs)

    def parts(html):
        tree = lxml.html.fragment_fromstring(html, create_parent=True)
        for mark in tree.xpath("//a[starts-with(@class, 'footnote-')] | //span[contains(@class, 'math')]"):
            mark.drop_tree()
        return (
            texts(tree, "//span[@class='citation']"),
            texts(tree, "//*[@class='csl-entry']"),
            texts(tree, "//li[@id]"),
        )

    assert len(parts(ours)[1]) > 5
    assert parts(ours) == parts(theirs)
