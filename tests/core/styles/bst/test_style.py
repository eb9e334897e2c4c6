import re

import pytest
from export_support import job_for
from support import fold, formatted, library_of, run_pandoc, tex_file

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.styles.bst import strings
from mlbib_core.styles.bst.style import load_bst

TRANSLATED = """
@book{o, author={first => Uwe, last => Ulm}, title={Die Wehre}, publisher={Lot}, year=1965, language=german}
@book{t, translates={o}, translator={Ann Zed}, title={Weirs}, publisher={Row}, year=2001, language=english}
"""


def printed(bib, style="plain", to="text", **options):
    return fold(formatted(bib, to, style=str(tex_file(f"{style}.bst")), **options).output)


def own(tmp_path, source, bib="@misc{a, title={T}}"):
    (tmp_path / "own.bst").write_text(source)
    return formatted(bib, style="own.bst", search_path=[str(tmp_path)])


def item_style(body, before=""):
    return rf"""ENTRY{{title journal}}{{}}{{}} {before}
FUNCTION{{item}}{{"\bibitem{{" cite$ * "}}" * write$ newline$
{body} }} READ ITERATE{{item}}"""


def test_switches_and_keywords_are_reduced_and_their_languages_marked():
    bib = """@article{a, author={first => Ivor, last => Quill and [Jutta Tannhof] : german with Ann Zed},
      title={Notes On [Der Zauberberg] : german}, journal={J}, year=2001, note={[oui] ! french [yes] ! english}}"""
    assert printed(bib) == "[1] Ivor Quill and Jutta Tannhof. Notes on Der Zauberberg. J, 2001. With Ann Zed. yes."
    html = printed(bib, "abbrv", "html")
    assert '<span lang="de" dir="ltr">J. Tannhof</span>' in html
    assert 'on <span lang="de" dir="ltr">Der Zauberberg</span>' in html


def test_only_english_titles_change_case_and_fields_keep_their_language():
    bib = """@article{a, author={A. Ulm}, title={Feuer am Fluss}, journal={Lot}, year=2001, language={german}}
             @article{b, author={B. Zed}, title={River Beacons}, journal={J}, year=2001}"""
    assert "Feuer am Fluss" in printed(bib)
    assert "River beacons" in printed(bib)
    assert "River Beacons" in printed(bib, title_case="keep")
    assert '<span lang="de" dir="ltr">Feuer am Fluss</span>' in printed(bib, to="html", reference_language="document")


def test_a_mark_never_lands_in_an_address():
    bib = r"@misc{a, title={Lot}, howpublished={\url{http://lot.example}}, note={lot}, language={german}}"
    assert 'href="http://lot.example"' in printed(bib, to="html", reference_language="document")


@pytest.mark.parametrize(
    ("layout", "expected"),
    [
        ("author", "Weirs. Row, 2001. Translated by Ann Zed."),
        ("title", "Weirs [Die Wehre]. Row, 2001. Translated from German by Ann Zed."),
        ("full", "Weirs [Die Wehre]. Row, 2001. Translated from German by Ann Zed. Originally published as Die Wehre (Lot, 1965)."),  # noqa: E501
        ("original-first", "Die Wehre. Lot, 1965. Translation: Weirs. Translated from German by Ann Zed. Row, 2001."),
    ],
)  # fmt: skip
def test_translations(layout, expected):
    assert printed(TRANSLATED, cite=["t"], translations=layout) == "[1] Uwe Ulm. " + expected


def test_a_listed_original_is_cited():
    assert printed(TRANSLATED).endswith("Translation of [1].")


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        (
            "@article{a, author={A. Ulm}, title={Weirs}, subtitle={A Study}, journaltitle={J}, date={2001-09-03}}",
            "A. Ulm, “Weirs: A study,” J, Sept. 2001.",
        ),
        (
            "@thesis{a, author={A. Ulm}, title={Weirs}, type={mathesis}, institution={U}, date={2001}}",
            "A. Ulm, “Weirs,” Master’s thesis, U, 2001.",
        ),
        (
            "@online{a, title={Weirs}, url={http://a.example/b_c}, urldate={2020-01-02}}",
            "“Weirs.” http://a.example/b_c. Accessed January 2, 2020.",
        ),
        (
            "@collection{a, editor={A. Ulm}, title={W}, publisher={P}, location={Ely and Rye}, edition=2, date={2001/2003}}",  # noqa: E501
            "A. Ulm, ed., W. Ely, Rye: P, 2nd ed., 2001–2003.",
        ),
        (
            "@book{a, author={A. Ulm}, editor={Bo Ek}, title={Weirs}, publisher={P}, date={2001}}",
            "A. Ulm, Weirs. P, 2001. Edited by Bo Ek.",
        ),
    ],
)  # fmt: skip
def test_biblatex_is_reduced(entry, expected):
    assert printed(entry, "ieeetr") == "[1] " + expected


def test_a_field_that_the_style_knows_is_left_to_it():
    assert printed("@online{a, title={Weirs}, url={http://a.example}}", "plainnat").count("http://a.example") == 1


def test_names_beyond_ascii_keep_their_letters():
    bib = """@book{a, author={Émile Ångström and Олег Ветлугин and 林 知远 and [Zsombor Öt] : hungarian and
      first => Philippe, abbr => Ph., last => Roy}, title={T}, publisher={P}, year=2001}"""
    assert printed(bib, "abbrv").startswith("[1] É. Ångström, О. Ветлугин, 林知远, Zs. Öt, and Ph. Roy.")
    assert printed(bib, "alpha").startswith("[ÅВ林⁺01]")
    assert strings.change_case(r"Über \TeX: Élan {Ä} Öl", "t") == r"Über \TeX: Élan {Ä} öl"


@pytest.mark.parametrize("style", ["plain", "alpha"])
@pytest.mark.parametrize("oberg", ["Öberg", r"{\"O}berg"])
def test_the_list_is_in_the_documents_alphabetical_order(style, oberg):
    bib = "".join(f"@misc{{{index}, author={{A. {name}}}}}" for index, name in enumerate(["Zed", oberg, "Oz"]))
    for lang, order in (("en", ["Öberg", "Oz", "Zed"]), ("sv", ["Oz", "Zed", "Öberg"])):
        output = printed(bib, style, lang=lang)
        assert sorted(order, key=lambda name: output.index(f" {name}.")) == order


def test_a_sorting_key_counts():
    bib = "@misc{a, author={org => Acme, sortingkey => Zz}} @misc{b, author={B. Moss}}"
    assert printed(bib) == "[1] B. Moss. [2] Acme."


def test_natbib_styles_cite_by_author_unless_they_keep_the_order_of_citation(tmp_path):
    for style, cited in (("plainnat", "Ulm (1965)"), ("unsrtnat", "Ulm [1]")):
        tex_file(f"{style}.bst")
        run = run_pandoc(tmp_path, "@o", bib=TRANSLATED, meta={"mlbib-style": f"{style}.bst"})
        assert fold(run.stdout).startswith(cited)


def test_the_styles_macros_apply_and_its_warnings_name_the_entry(tmp_path):
    source = item_style('journal write$ "too short" warning$', 'MACRO{pn}{"Pilot Notes"}')
    result = own(tmp_path, source, "\n@misc{a, journal=pn}")
    assert fold(result.output) == "[1] Pilot Notes"
    assert list(map(str, result.diagnostics)) == ["refs.bib:2: warning: a: too short [style-warning]"]


def test_one_function_can_be_called_for_one_work():
    job = job_for(library_of("@misc{a, author={Ivor Quill}, date={2001-09}}"))
    run = load_bst(str(tex_file("abbrv.bst")), ()).functions(job)
    assert [run.call(name, job.works["a"]) for name in ("format.date", "format.authors")] == ["Sept. 2001", "I.~Quill"]
    for name, message in (("format.dat", "did you mean 'format.date'"), ("emphasize", "too little on the stack")):
        with pytest.raises(MlbibError, match=message):
            run.call(name, job.works["a"])


def test_babelbibs_styles_print_each_language_and_follow_the_fonts():
    html = printed(TRANSLATED.replace("year=1965", "year=1965, edition=2"), "babplain", "html", fonts="name=bold")
    assert "<strong>Ulm, Uwe</strong>: <em>Die Wehre</em>. Lot, 2. Auflage, 1965." in html


def test_bstinputs_is_searched(tmp_path, monkeypatch):
    (tmp_path / "elsewhere.bst").write_text(item_style("title write$"))
    with pytest.raises(MlbibError, match="cannot find the style"):
        load_bst("elsewhere.bst", ())
    monkeypatch.setenv("BSTINPUTS", f"{tmp_path}:")
    assert load_bst("elsewhere.bst", ()).numeric


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("ENTRY{}{}{}\nFUNCTION{f}{\n{", r":2: error: this brace is never closed"),
        ("ENTRY{}{}{}\n\nFUNCTON{f}{}", r":3: error: a command, such as"),
        ("FUNCTION{f}\nREAD", r"FUNCTION takes 2 arguments"),
        ("MACRO{a}{#1}", r"MACRO takes one string"),
        (item_style('"open\n"'), r"a string is not closed"),
        (item_style("titel write$"), r":3: error: 'titel' is not defined yet; did you mean 'title'"),
        ("FUNCTION{f}{f} EXECUTE{f}", r"'f' is not defined yet"),
        ("FUNCTION{f}{" + "{" * 200, r"nested deeper than the limit"),
        ("ENTRY{}{}{} FUNCTION{f}{\npop$} READ ITERATE{f}", r":2: error: a: pop\$ finds too little on the stack"),
        (item_style("{#1} {skip$} while$"), r":3: error: a: .* a loop seems endless \[limit\]"),
        (item_style('"x" {#1} {duplicate$ *} while$'), r"longer than the limit"),
        ("FUNCTION{f0}{}" + "".join(f"FUNCTION{{f{n + 1}}}{{f{n} f{n}}}" for n in range(60)) + "EXECUTE{f60}", "limit"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_faulty_style_is_an_error_with_its_line(tmp_path, source, message):
    with pytest.raises(MlbibError, match=message):
        own(tmp_path, source)


def test_a_fault_on_the_stack_is_reported_and_the_run_goes_on(tmp_path):
    result = own(tmp_path, item_style("title #1 + pop$ title write$"))
    assert fold(result.output) == "[1] T"
    assert str(result.diagnostics[0]).endswith('own.bst:3: error: a: + takes an integer, and finds "T" [bst-fault]')


def test_a_mark_returns_to_its_own_field_and_not_to_equal_words():
    bib = "@book{a, author={Ada Lot}, title={Lot}, publisher={[Lot] : german}, note={Lot}, year=2001}"
    assert 'Ada Lot. <em>Lot</em>. <span lang="de" dir="ltr">Lot</span>, 2001. Lot.' in printed(bib, to="html")
    twins = "@book{a, author={Jo Roth and [Jo Roth] : german}, title={T}, publisher={P}, year=2001}"
    assert 'J. Roth and <span lang="de" dir="ltr">J. Roth</span>.' in printed(twins, "abbrv", "html")


def test_marks_and_letter_case_survive_what_a_style_does_to_a_field(tmp_path):
    body = '"On " title * " And " * journal * "t" change.case$ add.period$ #1 #99 substring$ write$'
    (tmp_path / "own.bst").write_text(item_style(body))
    bib = "@misc{a, title={Die Wehre}, journal={Die Wehre}, language={german}}"
    html = formatted(bib, "html", style="own.bst", search_path=[str(tmp_path)], reference_language="document").output
    german = '<span lang="de" dir="ltr">{}</span>'.format
    assert f"On {german('Die Wehre')} and {german('die wehre')}." in html


def for_latex(bib, style="plain", babel_name=None):
    bbl = load_bst(str(tex_file(f"{style}.bst")), ()).bbl(job_for(library_of(bib)), babel_name)
    return fold("".join(item.head + item.body for item in bbl.items))


def test_a_bare_sign_costs_one_character():
    note = r"\textsf{R&D} {\color{red}at} 5% of \odd{a_b}, \begin{math}x_1\end{math} and $y_2$"
    assert note.replace("&", r"\&").replace("%", r"\%") in for_latex(f"@misc{{a, note={{{note}}}}}")


def test_html_and_addresses_become_tex_and_the_rest_stays():
    bib = (
        r"@misc{a, title={<i>Alnus</i> &amp; \odd{Birch}}, howpublished={http://a.example/~b}, note={http://c.example}}"
    )
    assert (
        r"\emph{Alnus} \& \odd{Birch}. \newblock \url{http://a.example/~b}. \newblock http://c.example."
        in for_latex(bib)
    )
    assert 'href="http://c.example"' in printed(bib, to="html")


def test_latex_keeps_bibtexs_reading_of_a_valid_name():
    bib = "@misc{a, author={Quill JA}} @misc{b, author={Ulm, U. & Zorn, E.}}"
    assert "Q.~JA." in for_latex(bib, "abbrv")
    assert "U.~Ulm and E.~Zorn." in for_latex(bib, "abbrv")
    assert "J. A. Quill." in printed(bib, "abbrv")


def test_a_supplied_name_keeps_both_brackets():
    bib = "@misc{a, author={[Ann Lee] and Bo Ek}, year=2001}"
    assert printed(bib, "abbrv") == "[1] [A. Lee] and B. Ek, 2001."
    assert printed(bib, "acm").startswith("[1] [Lee, A.], and Ek, B.")


def test_a_guess_keeps_letter_case_only_if_it_counts_as_stated():
    bib = "@article{a, author={A. Ulm}, title={Die Wehre und Schleusen an der oberen Donau}, journal={J}, year=2001}"
    assert "Die wehre und schleusen" in printed(bib)
    assert "Die Wehre und Schleusen" in printed(bib, guess_language="full")


def test_the_venue_of_an_acm_paper_is_not_its_address():
    paper = "@inproceedings{a, author={A. Ulm}, title={T}, booktitle={B}, year=2010, publisher={ACM}, numpages=4,"
    assert for_latex(paper + " location={Denver}}") == for_latex(paper + "}")


def test_a_style_is_told_only_of_languages_that_the_document_loads():
    bib = "@misc{a, title={A}, langid={german}} @misc{b, title={B}} @misc{c, title={C}, langid={french}}"
    loaded = {"de": "ngerman", "en": "english"}
    written = for_latex(bib, "gerunsrt", lambda language: loaded.get(language.base, ""))
    assert re.findall(r"\\selectlanguage\{\\(\w+)\} \\bibitem\{(\w)", written) == [("ngerman", "a"), ("english", "b")]


def test_for_latex_a_slip_in_a_style_is_reported_and_skipped(tmp_path):
    (tmp_path / "own.bst").write_text(item_style('absent "open\ntitle write$'))
    job = job_for(library_of("@misc{a, title={T}}"))
    assert load_bst("own.bst", [str(tmp_path)]).bbl(job).items[0].body.strip() == "T"
    assert [(each.severity, each.location.line) for each in job.report] == [("error", 3)]


@pytest.mark.parametrize("body", ["title", '"\\url{" title * "}" *', '"\\href{" title * "}{" * title * "}" *'])
def test_an_address_keeps_its_signs_however_a_style_prints_it(tmp_path, body):
    source = item_style(body + " write$").replace("title", "url")
    assert fold(own(tmp_path, source, "@book{a, url={http://a.example/~b--c}}").output) == "[1] http://a.example/~b--c"
