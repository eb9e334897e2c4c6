"""Languages are loaded as far as the TeX installation has them."""

from support import tex_file

from mlbib_core.base.diagnostics import Report
from mlbib_core.languages import Languages
from mlbib_core.latex.installation import InstalledLanguages


def installed(marker, *tags):
    languages, report = Languages(), Report()
    found = InstalledLanguages(map(languages.get, tags), marker, languages, report)
    names = [method and method.name for method in (found.method(languages.get(tag)) for tag in tags)]
    return found, names, [each.message for each in report]


def test_a_language_that_is_lacking_is_reported_and_not_loaded():
    tex_file("t2aenc.def")
    found, names, messages = installed("babel", "de", "ru", "tlh")
    assert names == ["ngerman", "russian", None]
    assert found.font_encodings() == ["T2A"]
    assert messages == ["the TeX installation's babel lacks tlh, so that text is left unmarked"]


def test_polyglossia():
    tex_file("gloss-german.ldf")
    assert installed("polyglossia", "de-AT", "de", "sw")[1] == ["german", "german", None]


def test_missing_patterns_are_reported(tmp_path, monkeypatch):
    tex_file("babel-de.ini")
    (tmp_path / "language.dat").write_text("english hyphen.tex\n% ngerman dehyphn.tex\n")
    monkeypatch.chdir(tmp_path)
    _, names, messages = installed("babel", "en", "de", "zh")
    assert names == ["english", "ngerman", "chinese"]
    assert messages == ["the TeX installation has no hyphenation patterns for german, so words may break badly"]


def test_without_tex_every_language_of_babel_counts(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert installed("babel", "de", "el")[1:] == (["ngerman", "greek"], [])
