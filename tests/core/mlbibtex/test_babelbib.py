"""A document that loads babelbib prints what it prints under BibTeX."""

import pytest
from support import tex_file
from tex_support import bbl_for, book, mlbibtex, run, typeset, unbroken, write_job

KINDS = r"""
@book{{book-{0}, editor = {{Anna Berg and Carl Dahl and others}}, title = {{Old Harbour Lights}}, publisher = {{Kai}},
  edition = {{2}}, volume = 3, series = {{Coast}}, year = 2001, month = mar, isbn = {{0-00-1}}, language = {{{0}}}}}
@incollection{{part-{0}, author = {{Eva von Falk and Gus Holm}}, title = {{On Tides}}, booktitle = {{Seas}},
  editor = {{Ida Jung}}, publisher = {{Kai}}, chapter = 4, pages = {{5--9}}, year = 2002, language = {{{0}}},
  annote = {{Read this first}}, url = {{https://example.org/a}}}}
@article{{article-{0}, author = {{Kim Lund}}, title = {{Fog Signals}}, journal = {{Pilot}}, volume = 7, number = 2,
  pages = {{11}}, month = 10, year = 2003, issn = {{1234-5678}}, language = {{{0}}}}}
@phdthesis{{thesis-{0}, author = {{Mia Norr}}, title = {{Buoys}}, school = {{Kiel}}, year = 2004, language = {{{0}}}}}
@techreport{{report-{0}, author = {{Otto Pohl}}, title = {{Dikes}}, institution = {{Kiel}}, number = 8, year = 2005,
  language = {{{0}}}}}
"""
UNSTATED = book("unstated", "Sand Banks", "Zander, Udo", edition="3")


def references(folder):
    """The sorted references of the PDF, without their labels."""
    text = unbroken(typeset(folder))
    return sorted(part.partition("] ")[2].strip() for part in text.split("[")[1:])


def under_both(folder, languages, preamble, style="babplain"):
    tex_file("babelbib.sty")
    bib = "".join(map(KINDS.format, languages)) + UNSTATED
    babel = rf"\usepackage[T2A,T1]{{fontenc}}\usepackage[{','.join(languages)}]{{babel}}\usepackage{{url}}"
    write_job(folder, bib, babel + r"\usepackage[paperwidth=90cm,paperheight=200cm]{geometry}" + preamble, style=style)
    run(folder, "bibtex", "job")
    expected = references(folder)
    (folder / "job.aux").write_text(f"\\citation{{*}}\n\\bibstyle{{{style}}}\n\\bibdata{{refs}}\n")
    outcome = mlbibtex(folder)
    (warning,) = outcome.stderr.splitlines()
    assert (outcome.status, "empty language in unstated" in warning) == (0, True)
    assert references(folder) == expected
    assert len(expected) == 5 * len(languages) + 1
    return " ".join(expected)


@pytest.mark.parametrize(
    "languages",
    [
        "afrikaans american austrian bahasa brazil british canadian catalan croatian danish dutch english",
        "esperanto finnish french galician italian naustrian ngerman norsk portuguese romanian swedish german",
        "czech serbian spanish turkish english",
        "greek russian english",
    ],
)
def test_each_of_its_languages(tmp_path, languages):
    under_both(tmp_path, languages.split(), r"\usepackage{babelbib}")


SETTINGS = r"""\usepackage[annote,noisbn,datenumeric]{babelbib}\setbtxfallbacklanguage{ngerman}
\declarebtxcommands{ngerman}{\def\btxphdthesis#1{Doktorschrift}}
\renewcommand\btxISSN{Serial}\renewcommand\btxauthorcolon{;}\newcommand\starred[1]{*#1*}
\setbibliographyfont{lastname}{\MakeUppercase}\setbibliographyfont*{journal}{\starred}"""


def test_its_settings(tmp_path):
    text = under_both(tmp_path, ["ngerman", "english"], SETTINGS)
    for part in ("Read this first", "10/2003", "Doktorschrift", "Serial 1234", "LUND, Kim;", "*Pilot*", "3. Auf"):
        assert part in text
    assert "0-00-1" not in text


@pytest.mark.parametrize(
    ("preamble", "style"),
    [
        (r"\usepackage[fixlanguage,noissn]{babelbib}\selectbiblanguage{french}", "bababbr3"),
        (r"\usepackage[languagenames]{babelbib}", "babamspl"),
        (r"\usepackage{babelbib}", "babalpha-fl"),
    ],
)
def test_its_other_styles(tmp_path, preamble, style):
    under_both(tmp_path, ["french", "ngerman", "english"], preamble, style)


def test_a_definition_file_of_the_users(tmp_path):
    (tmp_path / "polish.bdf").write_text(
        r"\newcommand\bibspolish{\bibsenglish[polish]\def\btxphdthesis##1{Rozprawa morska}}"
        r"\AtBeginDocument{\bbbbaddto{polish}{bibspolish}\bbbbaddto{polish}{btxifchangecaseoff}}"
    )
    assert "Rozprawa morska" in under_both(tmp_path, ["polish", "english"], r"\usepackage[polish]{babelbib}")


def test_what_stops_latex_under_bibtex_prints(tmp_path):
    tex_file("babelbib.sty")
    bib = (
        book("pl", "Mosty", "Adam, Jan", edition="2", language="polish", annote="Worth a look")
        + book("de", "Wehre", "Berg, Ute", edition="2", langid="de-DE", url="https://example.org/a_b%20c")
        + book("eo", "Pontoj", "Dorn, Leo", language="esperanto", url="https://example.org", urldate="2020-01-02")
        + book("sv", "Broar", "Carl, Per", language="swedish")
    )
    preamble = r"\usepackage[polish,esperanto,ngerman,english]{babel}\usepackage[annote]{babelbib}"
    outcome = bbl_for(tmp_path, bib, preamble, style="babplain")
    assert "does not load swedish" in outcome.stderr
    text = unbroken(typeset(tmp_path))
    for part in ("ydanie", "Worth a look", "2. Auflage", "example.org/a_b%20c", "Broar", "Pontoj"):
        assert part in text


@pytest.mark.parametrize(
    ("languages", "flags", "expected"),
    [("polish", [], "ydanie"), ("english", ["--terms", "english.edition=printing"], "printing")],
)
def test_the_built_in_style_serves_where_the_package_cannot(tmp_path, languages, flags, expected):
    preamble = rf"\usepackage[{languages}]{{babel}}\usepackage[noisbn,datenumeric]{{babelbib}}"
    write_job(tmp_path, book("a", edition="2", isbn="0-00-1"), preamble, style="babplain")
    outcome = mlbibtex(tmp_path, "job", *flags)
    assert expected in outcome.bbl
    assert "0-00-1" not in outcome.bbl
    assert "datenumeric cannot apply" in outcome.stderr
