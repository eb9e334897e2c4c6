import subprocess
import sys

import pytest

LIST = "\n\n.. bibliography::\n"


def test_an_unknown_key_shows_and_names_the_nearest(project):
    project.pages(":cite:`quil,dunes`\n\n:footcite:`wat`" + LIST)
    build = project.build(quiet=False)
    assert build.page().citations == ["[quil?, dZF99]", "wat?"]
    assert build.page().texts("//strong") == ["quil?", "wat?"]
    assert build.warnings[0].startswith(
        "index.rst:4: WARNING: could not find bibtex key \"quil\"; did you mean 'quill'?"
    )
    assert (build.codes, build.status) == (["unknown-citation"] * 2, 0)


def test_a_key_that_no_list_holds_names_its_entry(project):
    project.pages(":cite:`dunes`")
    (warning,) = project.build(quiet=False).warnings
    assert warning.startswith("index.rst:4:")
    assert "refs.bib:3" in warning


def test_a_flaw_names_both_lines_and_costs_only_itself(project):
    project.write({"refs.bib": """\
        @misc{uncited, title = {A}, title = {B}, language = {nonesuch}}
        @misc{flawed, title = {First},
          title = {Second}}
        @misc{after, title = {After}}
    """})  # fmt: skip
    project.pages("Text.\n\n:cite:`flawed,after`" + LIST + "   :filter: cited or title == 'x'")
    build = project.build(quiet=False)
    (warning,) = build.warnings
    assert warning.startswith("refs.bib:3: WARNING: flawed:")
    assert "(cited at index.rst:6)" in warning
    assert sorted(build.page().references) == ["After.", "First."]


PLAIN = LIST + "   :style: plain\n   :filter: False\n\n   "
SUBTYPES = {
    "key_not_found": ({"index": LIST + "\n   nonesuch"}, {}),
    "duplicate_local_citation": ({"index": ":cite:`quill`" + LIST + LIST}, {}),
    "duplicate_citation": ({"index": ":cite:`quill`", "one": LIST, "two": LIST}, {}),
    "duplicate_label": ({"index": ":cite:`quill,dunes`", "one": PLAIN + "quill", "two": PLAIN + "dunes"}, {}),
    "duplicate_id": ({"index": ":cite:`quill,dunes`" + LIST}, {"bibtex_cite_id": "same"}),
    "filter_overrides": ({"index": LIST + "   :all:\n   :filter: cited"}, {}),
    "filter_syntax_error": ({"index": LIST + "   :filter: ("}, {}),
    "list_type_error": ({"index": LIST + "   :list: bulet"}, {}),
    "bibfile_error": ({"index": "\n.. bibliography:: other.bib"}, {}),
    "bibfile_data_error": ({"index": ":cite:`twice`" + LIST}, {"bibtex_bibfiles": ["flawed.bib"]}),
    "missing_field": (
        {"index": ":cite:`bare`" + LIST},
        {"mlbib_bibfiles": ["flawed.bib"], "mlbib_style": "pybtex:plain"},
    ),
    "malformed_citation": ({"index": ":cite:`a{b`"}, {}),
}


@pytest.mark.parametrize("subtype", SUBTYPES)
def test_each_subtype_is_raised_and_can_be_suppressed(project, subtype):
    pages, settings = SUBTYPES[subtype]
    project.write({"flawed.bib": "@misc{twice, title = {A}} @misc{twice, title = {B}} @article{bare, title = {C}}"})
    project.pages(**pages)
    project.configure(show_warning_types=True, **settings)
    warnings = project.build(quiet=False).warnings
    assert warnings
    assert all(warning.endswith(f"[bibtex.{subtype}]") for warning in warnings)
    project.configure(suppress_warnings=[f"bibtex.{subtype}"], mlbib_strict=True, **settings)
    project.build(clean=True)


ERRORS = [
    ({"mlbib_stlye": "plain"}, "", "did you mean 'mlbib_style'?"),
    ({"mlbib_translations": "ful"}, "", "did you mean 'full'?"),
    ({"mlbib_brackets": "rond"}, "", "did you mean 'round'?"),
    ({"bibtex_reference_style": "author-year"}, "", "did you mean 'author_year'?"),
    ({"bibtex_default_style": "alpah"}, "", "did you mean 'alpha'?"),
    ({"bibtex_cite_id": "{kye}"}, "", "may hold only {bibliography_count} and {key}"),
    ({"bibtex_bibfiles": None}, "", "names no sources"),
    ({"bibtex_bibfiles": 3}, "", "list of file names"),
    ({"bibtex_bibfiles": ["refs.bib", "ref.bib"]}, "", "did you mean 'refs.bib'?"),
    ({}, ":style: gone.csl", "index.rst:6: ERROR"),
    ({}, ":labelprfix: A", "did you mean 'labelprefix'?"),
    ({}, ":order: nonesuch", "index.rst:6: ERROR"),
]


@pytest.mark.parametrize(("settings", "option", "message"), ERRORS)
def test_a_wrong_setting_is_one_line_and_fails_the_build(project, settings, option, message):
    project.configure(**settings)
    project.pages(f":cite:`quill`{LIST}   {option}")
    build = project.build(quiet=False)
    (line,) = build.warnings
    assert message in line
    assert build.status == 1


def test_strict_fails_the_command_without_a_traceback(project):
    project.pages(":cite:`quil`" + LIST)
    command = [sys.executable, "-m", "sphinx", "-q", "-b", "text", "-D", "mlbib_strict=1", project.source, "out"]
    run = subprocess.run(command, cwd=project.folder, capture_output=True, text=True)
    assert run.returncode == 1
    assert len(run.stderr.splitlines()) == 2
    assert "[strict]" in run.stderr


def test_a_flaw_in_a_directive_fails_each_strict_build(project):
    project.configure(extensions=["mlbib.sphinx", "myst_parser"], mlbib_strict=True)
    project.write({"index.md": "# Title\n\n```{bibliography}\n:list: bulet\n```"})
    for _ in range(2):
        build = project.build(quiet=False)
        assert (build.codes, build.status) == (["bad-list-type", "strict"], 1)
        assert build.warnings[0].startswith("index.md:3:")


def test_an_empty_list_of_sources_is_no_fault(project):
    assert project.html(".. bibliography::", bibtex_bibfiles=[]).references == []


def test_an_ambiguous_key_is_reported_once_for_all_pages(project):
    project.pages(a=":cite:`quill`", b=":cite:`quill`", c=".. bibliography::", d=".. bibliography::")
    assert project.build(quiet=False).codes == ["duplicate-citation"]
