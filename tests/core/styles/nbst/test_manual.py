import re

from support import ROOT, fold, run_mlbib


def test_the_examples_print_what_the_manual_says(tmp_path):
    page = (ROOT / "docs" / "nbst.md").read_text(encoding="utf-8")
    xml, (bib,), sessions = (re.findall(f"```{kind}\n(.*?)```", page, re.S) for kind in ("xml", "bibtex", "console"))
    (tmp_path / "refs.bib").write_text(bib, encoding="utf-8")
    for addition, session in zip(("", xml[1] + xml[2]), sessions, strict=True):
        (tmp_path / "mine.nbst").write_text(xml[0].replace("</nbst:bst>", addition + "</nbst:bst>"), encoding="utf-8")
        command, _, output = session.partition("\n")
        result = run_mlbib(tmp_path, *command.split()[2:])
        assert (fold(result.stdout), result.stderr) == (fold(output), "")
