import pytest
from pybtex import plugin
from pybtex.database import parse_string
from pybtex.style.formatting.unsrt import Style as Unsorted
from pybtex.style.labels import BaseLabelStyle
from pybtex.style.sorting import BaseSortingStyle
from pybtex.style.template import field, href, join, tag
from support import fold, formatted

from mlbib_core.base.diagnostics import MlbibError
from mlbib_core.styles.pybtex import load_plugin

BIB = r"""
@article{b, author={Ivor J. Quill and de la Motte, Jr., Ren{\'e}}, title={Locks of the {Thames}: Why Not?},
  journal={Pilot Notes}, volume=4, pages={11--19}, year=2003, doi={10.1000/a_b}, subtitle={Extra}}
@book{a, editor={Ann Zed}, title={Weirs}, publisher={Row}, year=2001, url={http://a.example/~b%20c}}
"""


class KeyLabels(BaseLabelStyle):
    def format_labels(self, sorted_entries):
        return (entry.key.upper() for entry in sorted_entries)


class ByYear(BaseSortingStyle):
    def sorting_key(self, entry):
        return int(entry.fields.get("year", 0))


class Own(Unsorted):
    default_label_style = KeyLabels
    default_sorting_style = ByYear
    default_name_style = "lastfirst"

    def get_article_template(self, entry):
        doi = href(join["https://doi.org/", field("doi", raw=True)])["DOI"]
        return join(" ")[self.format_names("author"), tag("strong")[field("subtitle")], doi]

    def format_memo(self, context):
        return join(": ")[field("serial"), field("title")].format_data(context)


class Broken(Unsorted):
    def get_book_template(self, entry):
        return entry.fields["absent"]


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setattr(plugin, "_RUNTIME_PLUGINS", {})
    plugin.register_plugin("pybtex.style.formatting", "own", Own)
    plugin.register_plugin("pybtex.style.formatting", "broken", Broken)


@pytest.mark.parametrize("name", ["plain", "unsrt", "alpha", "unsrtalpha"])
def test_plain_bibtex_prints_as_in_pybtex(name):
    bib = BIB.replace(", subtitle={Extra}", "")
    theirs = plugin.find_plugin("pybtex.style.formatting", name)().format_bibliography(parse_string(bib, "bibtex"))
    expected = " ".join(f"[{entry.label}] {entry.text.render_as('text')}" for entry in theirs)
    assert fold(formatted(bib, style=f"pybtex:{name}").output).replace("–", "-") == fold(expected).replace("–", "-")


def test_a_registered_style_has_its_labels_order_names_and_fields():
    output = fold(formatted(BIB, style="own").output)
    assert output.startswith("[A] Zed, Ann, editor. Weirs.")
    assert output.endswith("[B] Quill, Ivor J. and de la Motte, Jr., René. Extra DOI")
    assert (
        '<strong>Extra</strong> <a href="https://doi.org/10.1000/a_b">DOI</a>' in formatted(BIB, "html", style="own")[0]
    )


def test_markup_signs_and_languages_pass_through_the_templates():
    bib = r"""@article{a, author={[Jutta Tannhof] : german}, journal={50\% \{of\} \$3}, year=2001,
      title={\emph{In Vivo} Use Of $x^2$ In [Der Berg] : german}}"""
    html = formatted(bib, "html", style="pybtex:plain").output
    assert '<span lang="de" dir="ltr">Jutta Tannhof</span>' in html
    assert "<em>In Vivo</em> use of " in html
    assert 'in <span lang="de" dir="ltr">Der Berg</span>' in html
    assert "x<sup>2</sup>" in html
    assert "<em>50% {of} $3</em>" in html


def test_only_english_titles_change_case_in_any_reference_language():
    bib = "@misc{a, title={River Beacons?}, language={english}} @misc{b, title={Feuer am Fluss}, language={german}}"
    for language in ("entry", "french"):
        output = formatted(bib, style="pybtex:unsrt", reference_language=language).output
        assert fold(output) == "[1] River beacons? [2] Feuer am Fluss."


def test_accented_names_sort_in_the_documents_order():
    bib = "@misc{a, author={A. Zed}} @misc{b, author={A. Öberg}}"
    assert fold(formatted(bib, style="pybtex:plain").output) == "[1] A. Öberg. [2] A. Zed."
    assert fold(formatted(bib, style="pybtex:plain", lang="sv").output) == "[1] A. Zed. [2] A. Öberg."


def test_a_missing_field_is_a_warning_and_the_rest_prints():
    result = formatted("@article{a, title={Locks}, year=2001}", style="pybtex:plain")
    assert fold(result.output) == "[1] Locks. 2001."
    assert [(fault.code, fault.message.split()[-1]) for fault in result.diagnostics] == [
        ("missing-field", "author"),
        ("missing-field", "journal"),
    ]


def test_a_failing_plugin_is_an_error_that_names_the_entry():
    with pytest.raises(MlbibError, match=r"refs\.bib:4: error: a: the pybtex style broken failed: KeyError"):
        formatted(BIB, style="broken")


@pytest.mark.parametrize("name", ["absent", "", ".bib"])
def test_no_such_plugin(name):
    assert load_plugin(name) is None


def test_a_format_method_prints_its_type():
    result = formatted("@memo{a, title={Locks}, serial={QX-2}}", style="own")
    assert (fold(result.output), list(result.diagnostics)) == ("[A] QX-2: Locks", [])


def test_an_empty_field_is_not_missing_and_leaves_no_brackets():
    bib = "@article{a, author={}, title={Locks}, journal={}, volume=3, number={}, pages={4}, year=2001}"
    result = formatted(bib, style="pybtex:plain")
    assert fold(result.output) == "[1] Locks. 3:4, 2001."
    assert not result.diagnostics


def test_under_the_preset_an_entry_keeps_pybtexs_text_unless_pybtex_would_fail():
    bib = """@book{a, author={Ann Zed}, editor={Bo Ek}, translator={Cy Orr}, title={Weirs}, subtitle={More}, year=2001,
      publisher={Row}, location={Ely}, edition=2}
      @misc{b, author={Al O'Dea}, title={The ``keeper's'' `own' "locks"}, date={2002}}"""
    theirs = plugin.find_plugin("pybtex.style.formatting", "unsrt")().format_bibliography(parse_string(bib, "bibtex"))
    expected = " ".join(f"[{entry.label}] {entry.text.render_as('text')}" for entry in theirs)
    bib += "@article{c, author={Ann Zed}, title={Gates}, journaltitle={J}, date={2003}}"
    result = formatted(bib, style="pybtex:unsrt", preset="sphinxcontrib-bibtex")
    assert fold(result.output) == fold(expected) + " [3] Ann Zed. Gates. J, 2003."
    assert not result.diagnostics
