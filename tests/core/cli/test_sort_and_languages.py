import pytest
from support import fold, run_mlbib


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ((), "Öberg Odd Zorn"),
        (("--lang", "sv"), "Odd Zorn Öberg"),
        (("--lang", "sv", "--order", "german-din-2"), "Odd Öberg Zorn"),
    ],
)
def test_sort(tmp_path, arguments, expected):
    result = run_mlbib(tmp_path, "sort", *arguments, input="\ufeffZorn\r\nÖberg\r\nOdd")
    assert (result.stdout, result.stderr) == (expected.replace(" ", "\n") + "\n", "")


def test_sort_keeps_empty_and_repeated_lines(tmp_path):
    assert run_mlbib(tmp_path, "sort", input="b\n\na\nb\n").stdout == "\na\nb\nb\n"
    assert run_mlbib(tmp_path, "sort", input="").stdout == ""


def test_a_users_language_is_listed_and_sorts(tmp_path):
    (tmp_path / "mine.toml").write_text('name = "backwards"\ntag = "qbk"\n[order]\nalphabet = "c b a"')
    files = ("--language-files", "mine.toml")
    assert run_mlbib(tmp_path, "sort", "--lang", "backw", *files, input="a\nb\nc\n").stdout == "c\nb\na\n"
    listing = fold(run_mlbib(tmp_path, "languages", *files).stdout)
    assert "qbk backwards" in listing and "hu Hungarian hungarian, magyar" in listing


def test_languages_shows_what_an_identifier_reaches(tmp_path):
    french, narrow = (run_mlbib(tmp_path, "languages", identifier).stdout for identifier in ("fre", "frenchb"))
    assert all(marker in french for marker in (r"\foreignlanguage{french}", r"\textfrench", r"{\french", "[fr]"))
    assert r"\foreignlanguage{frenchb}" in narrow and "polyglossia" not in narrow


@pytest.mark.parametrize(
    ("arguments", "hint"),
    [
        (("languages", "po"), "polish, polytonicgreek, portuguese"),
        (("languages", "hungarain"), "did you mean 'hungarian'"),
        (("sort", "--lang", "swedsh"), "did you mean 'swedish'"),
        (("sort", "--order", "german-din-3"), "did you mean 'german-din-"),
    ],
)
def test_a_wrong_name_is_one_line(tmp_path, arguments, hint):
    result = run_mlbib(tmp_path, *arguments)
    assert result.returncode != 0 and result.stdout == ""
    assert hint in result.stderr and result.stderr.count("\n") == 1
