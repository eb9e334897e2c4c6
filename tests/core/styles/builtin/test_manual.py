"""The examples in the manual's pages on styles are what the command prints."""

import re

import pytest
from support import ROOT, fold, run_mlbib


@pytest.mark.parametrize("page", ["styles.md", "translations.md"])
def test_examples(tmp_path, page):
    source = (ROOT / "docs" / page).read_text(encoding="utf-8")
    (tmp_path / "works.bib").write_text(re.search(r"(?s)```bibtex\n(.*?)```", source)[1], encoding="utf-8")
    examples = re.findall(r"(?m)^\$ mlbib (.*)\n((?:[^$`\n].*\n)+)", source)
    assert len(examples) == source.count("\n$ ") > 0
    for arguments, shown in examples:
        result = run_mlbib(tmp_path, *arguments.split())
        assert (fold(result.stdout), result.stderr) == (fold(shown), "")
