from dataclasses import replace

import pytest

from mlbib_core import MlbibError, Options
from mlbib_core.base.options import Default, updated
from mlbib_core.cli.common import ArgumentParser, add_options, options_from


def from_flags(*flags):
    parser = ArgumentParser()
    add_options(parser)
    return options_from(parser.parse_args(flags))


def test_a_preset_changes_defaults_only():
    assert (Options(preset="citeproc").style, Options(preset="citeproc").reference_language) == (
        "csl:chicago-author-date",
        "document",
    )
    stated = Options(style="plain", reference_language="entry")
    for options in (updated(stated, {"preset": "citeproc"}), replace(stated, preset="citeproc")):
        assert (options.style, options.reference_language) == ("plain", "entry")
    assert updated(Options(preset="citeproc"), {"style": "alpha"}).style == "alpha"


def test_a_preset_replaces_a_hosts_own_default():
    assert Options(style=Default("alpha")).style == "alpha"
    assert Options(style=Default("alpha"), preset="citeproc").style == "csl:chicago-author-date"


@pytest.mark.parametrize(
    "typed",
    [
        {"titles": ["romanized", "translated"], "names": "original"},
        "{titles: [romanised, translated], names: [original]}",
        "titles=romanised+translated,names=original",
        "titles=romanised,translated, names=original",
    ],
)
def test_a_table_of_forms_in_each_spelling(typed):
    assert replace(Options(forms=typed)).forms == {"titles": ("romanised", "translated"), "names": ("original",)}


def test_a_name_keeps_its_comma():
    expected = ("Orr, Nell", "Eva Kai")
    assert from_flags("--highlight", "Orr, Nell", "--highlight", "Eva Kai").highlight == expected
    assert Options(highlight="Orr, Nell and Eva Kai").highlight == expected


def test_repeated_flags_add_up():
    options = from_flags(
        "--omit", "ISSN", "--omit", "url,doi", "--romanise", "russian=bgn", "--romanise=el=icu:el-Latn"
    )
    assert options.omit == ("issn", "url", "doi")
    assert options.romanise == {"russian": "bgn", "el": "icu:el-Latn"}


@pytest.mark.parametrize(
    ("values", "suggestion"),
    [
        ({"preset": "citproc"}, "citeproc"),
        ({"forms": "chicgo"}, "chicago"),
        ({"forms": {"title": ["original"]}}, "titles"),
        ({"forms": {"titles": ["translation"]}}, "translated"),
        ({"paired": "orignal-first"}, "original-first"),
        ({"romanize": {}}, "romanise"),
    ],
)
def test_a_misspelling_is_an_error_with_a_suggestion(values, suggestion):
    with pytest.raises(MlbibError, match=f"did you mean '{suggestion}'"):
        updated(Options(), values)
