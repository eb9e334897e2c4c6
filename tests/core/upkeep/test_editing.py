"""The one writer of `mlbib tag` and `mlbib romanise`."""

import json
import os

import pytest
import yaml
from support import fold, run_mlbib

from mlbib_core import MlbibError, Options, format_bibliography, read_library
from mlbib_core.cli import main
from mlbib_core.upkeep import pinyin
from mlbib_core.upkeep.editing import SourceEditor

GERMAN = "@book{a, title = {Die alten Brücken am oberen Main}}\n"
BIB = """% mine\r
@book{a,\r
  AUTHOR = "Плотин, Юрий and Ash, Ann", % who\r
  title  = {Старые \\emph{плотины}},\r
  publisher = {Наука},\r
  publisher_transliteration = {My own},\r
  langid = {russian}}\r
"""
ITEM = {
    "id": "a", "type": "book", "editor": [{"family": "Мост", "given": "Анна"}], "title": "Старые: плотины",
    "author": [{"family": "Ash", "given": "Ann"}, {"family": "Плотин", "given": "Юрий"}], "language": "ru",
}  # fmt: skip


def apa(path, **options):
    library = read_library([path], encoding=options.pop("encoding", ""))
    return fold(format_bibliography(library, Options(style="csl:apa", forms="apa", **options)).output)


def romanised(path, *flags):
    """The file's bytes, once a second run has changed nothing."""
    results = []
    for _ in range(2):
        assert main(["romanise", str(path), "--in-place", *flags]) == 0
        results.append(path.read_bytes())
    assert results[0] == results[1]
    return results[0]


def test_each_form_follows_its_field(tmp_path):
    (path := tmp_path / "a.bib").write_bytes(BIB.encode())
    lines = romanised(path, "--romanise", "russian=bgn").decode().split("\r\n")
    assert lines[2:6] == [
        '  AUTHOR = "Плотин, Юрий and Ash, Ann",',
        '  AUTHOR_TRANSLITERATION = "given=Yuriy, family=Plotin, given-i=Yu. and Ash, Ann", % who',
        "  title  = {Старые \\emph{плотины}},",
        "  title_transliteration = {Staryye \\emph{plotiny}},",
    ]
    assert lines[6:] == BIB.split("\r\n")[4:]


@pytest.mark.parametrize("encoding", ["utf-8", "cp1251", "utf-16"])
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.bib", BIB),
        ("a.json", json.dumps([ITEM], ensure_ascii=False, indent=1)),
        ("a.yaml", yaml.dump([ITEM], allow_unicode=True, sort_keys=False)),
    ],
    ids=["bib", "json", "yaml"],
)
def test_the_written_forms_print_as_the_scheme_does(tmp_path, name, text, encoding):
    (path := tmp_path / name).write_bytes(text.encode(encoding))
    expected = apa(path, romanise={"russian": "iso-9"}, encoding=encoding)
    romanised(path, "--romanise", "russian=iso-9", "--encoding", encoding)
    assert apa(path, encoding=encoding) == expected


@pytest.mark.parametrize(
    ("typed", "draft"),
    [
        ("西安古代桥梁研究", "Xi’an gudai qiaoliang yanjiu"),
        ("河流的历史：1949年以来", "Heliu de lishi: 1949 nian yilai"),
        ("绿色银行", "Lüse yinhang"),
        ("古い橋", None),
    ],
)
def test_pinyin(typed, draft):
    assert pinyin.draft(typed) == draft


def test_chinese_is_drafted_and_what_no_rule_can_spell_is_listed(tmp_path):
    bib = "@book{a, author = {曾明华}, title = {桥梁研究}, langid = {chinese}}"
    bib += "@book{b, title = {橋}, langid = {japanese}}"
    (tmp_path / "a.bib").write_text(bib, encoding="utf-8")
    result = run_mlbib(tmp_path, "romanise", "a.bib")
    assert "{Zeng, Minghua}" in result.stdout and "{Qiaoliang yanjiu}" in result.stdout
    assert "drafts" in result.stderr and "Drafted (1): a\nNo scheme for some fields (1): b" in result.stderr


def test_check_notes_only_the_forms_that_nothing_gives(tmp_path):
    (tmp_path / "a.bib").write_bytes(BIB.encode())
    needed = "need author_transliteration, title_transliteration, title_translation [missing-form]"
    assert needed in run_mlbib(tmp_path, "check", "a.bib", "--forms", "apa").stdout
    output = run_mlbib(tmp_path, "check", "a.bib", "--forms", "apa", "--romanise", "russian=bgn").stdout
    assert "need title_translation [missing-form]" in output


def editor(path):
    return SourceEditor(str(path), "", "mlbib tag", in_place=True)


def test_a_file_that_was_saved_meanwhile_is_left_alone(tmp_path):
    (path := tmp_path / "a.bib").write_text(GERMAN, encoding="utf-8")
    opened = editor(path)
    path.write_text(GERMAN + "@book{b,}", encoding="utf-8")
    with pytest.raises(MlbibError, match="has changed"):
        opened.write({"a": {"langid": "ngerman"}}, None)
    assert path.read_text(encoding="utf-8") == GERMAN + "@book{b,}"


def test_a_read_only_file_is_refused(tmp_path):
    (path := tmp_path / "a.bib").write_text(GERMAN, encoding="utf-8")
    path.chmod(0o444)
    with pytest.raises(MlbibError, match="read-only"):
        editor(path)


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_links_stay_links(tmp_path, link):
    (path := tmp_path / "a.bib").write_text(GERMAN, encoding="utf-8")
    link(path, other := tmp_path / "b.bib")
    main(["tag", str(other), "--in-place"])
    assert path.samefile(other) and "ngerman" in path.read_text(encoding="utf-8")
    assert len(os.listdir(tmp_path)) == 2


def test_an_entry_that_would_not_read_back_is_left_alone(tmp_path):
    (path := tmp_path / "a.bib").write_text("@book{a, title = {A}}\n@book{b, title = {B}}\n")
    assert editor(path).write({"a": {"note": "x}, year = {1"}, "b": {"note": "y"}}, None) == {"b"}
    assert path.read_text() == "@book{a, title = {A}}\n@book{b, note = {y}, title = {B}}\n"


@pytest.mark.parametrize("name", ["a.json", "a.yaml"])
def test_csl_files_in_shift_jis(tmp_path, name):
    text = '[{"id": "表", "title": "古い橋の表と能", "type": "book"}]'  # 表 and 能 end in the byte of a backslash
    (path := tmp_path / name).write_bytes(text.encode("shift_jis"))
    main(["tag", str(path), "--in-place", "--encoding", "shift_jis"])
    assert yaml.safe_load(path.read_bytes().decode("shift_jis")) == [json.loads(text)[0] | {"language": "ja"}]
