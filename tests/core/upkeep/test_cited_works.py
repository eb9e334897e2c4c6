import json
import os
import subprocess
import zipfile
from html import escape

import pytest
from support import PANDOC, library_of, run_mlbib, system_pandoc

from mlbib_core import MlbibError
from mlbib_core.base.diagnostics import Report
from mlbib_core.upkeep.documents import cited_keys

DOCUMENTS = {
    "a.md": "---\nnocite: '@a'\n---\n\n@b says[^1] `@no` me@no.org <!-- @no -->."
    "\n\n    @no\n\n[^1]: [-@{c}; @d] \\cite{e}",
    "a.qmd": "[@a; @b] @fig-map\n\n```{python}\n#| fig-cap: 'After @c'\n\n@no\n"
    "def f(): ...\n```\n\n{{< include _p.md >}}",
    "myst.md": "{cite:p}`{see}a{p. 4},b` @no\n\n```{note}\n{footcite}`c`\n```\n\n"
    "```rst\n{cite}`no`\n```\n% {cite}`no`\n"
    "```{bibliography}\n:style: plain\n\nd\ne\n```",
    "a.rst": ":cite:t:`a,\nb` ``:cite:`no``` and :footcite:`c`::\n\n  :cite:`no`\n\n.. :cite:`no`\n\n.. note::\n\n"
    "   :cite:`d`\n\n.. bibliography::\n   :filter: False\n\n   e\n\nText\n",
    "a.tex": "5\\% \\citep*[see][{p. [4]}]{a,%\n b} {no} % \\cite{no}\n"
    "\\verb|\\cite{no}|\\newcommand\\my[1]{\\cite{#1}}"
    "\\setcitestyle{no}\\volcite[]{2}[4]{c}\\input{part}",
    "a.aux": "\\citation{a,b}\n\\abx@aux@cite{0}{c}\n\\@input{part.aux}\n\\bibcite{no}{1}",
}  # fmt: skip
PARTS = {
    "_p.md": "[@d; @e]",
    "part.tex": r"\autocites(all)()[1]{d}[2]{e}",
    "part.aux": "\\citation{d}\n\\abx@aux@cite{e}",
}


@pytest.fixture(autouse=True)
def pandoc_on_the_path(monkeypatch):
    monkeypatch.setenv("PATH", os.path.dirname(PANDOC) + os.pathsep + os.environ["PATH"])


def write(folder, files):
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


@pytest.mark.parametrize("name", DOCUMENTS)
def test_each_kind_of_document(tmp_path, name):
    write(tmp_path, DOCUMENTS | PARTS)
    found = cited_keys([str(tmp_path / name)], report := Report())
    assert sorted(each.key for each in found if each.is_certain or each.key == "c") == list("abcde")
    assert list(report) == []


def test_without_pandoc_only_its_formats_are_refused(tmp_path, monkeypatch):
    write(tmp_path, DOCUMENTS)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert cited_keys([str(tmp_path / "myst.md")], Report())
    with pytest.raises(MlbibError, match=r"a\.md: error: .* needs pandoc"):
        cited_keys([str(tmp_path / "a.md")], Report())


LIBRARY = r"""@preamble{"\newcommand{\river}{\wide}"} @preamble{"\newcommand{\wide}{Ouse}"} @preamble{"\def\idle{}"}
@string{quay = {Quay}} @string{spare = {Spare}}
@xdata{press, publisher = quay} @xdata{place, location = {Leeds}}
@collection{whole, title = {The \river}, xdata = {press}, location = {xdata=place-location}}
@incollection{part, title = {Fords}, crossref = {whole}, note = {See \cite{seen}}, ids = {alias}}
@book{seen, title = {Seen}, translates = {original}, doi = {10.1/seen}} @book{original, title = {Gesehen}}
@book{idle, title = {Idle}, publisher = spare}
"""


def test_the_export_has_what_the_cited_works_need_and_no_more(tmp_path):
    write(tmp_path, {"a.bib": LIBRARY, "a.md": "[@alias; @PART]\n\n@gone"})
    result = run_mlbib(tmp_path, "convert", "a.bib", "--cited-in", "a.md", "--to", "biblatex")
    library = library_of(result.stdout)
    assert [entry.key for entry in library] == ["press", "place", "whole", "part", "seen", "original"]
    assert library.get("part").aliases() == ["alias", "PART"]
    assert len(library.preambles) == 2 and "Spare" not in result.stdout
    assert result.stderr == "a.md:3: warning: gone: no entry has this key [unknown-citation]\n"


def test_check_lists_undefined_keys_and_unused_entries(tmp_path):
    write(tmp_path, {"a.bib": LIBRARY, "a.tex": "\\cite{part}\n\\cite{idel}"})
    result = run_mlbib(tmp_path, "check", "a.bib", "--cited-in", "a.tex", "--format", "json")
    findings = [
        each for each in json.loads(result.stdout)["findings"] if each["code"] in ("unused", "unknown-citation")
    ]
    assert [(each["key"], each["severity"], each["file"], each["line"]) for each in findings] == [
        ("idel", "error", "a.tex", 2),
        ("idle", "info", "a.bib", 7),
    ]
    assert result.returncode == 1


def test_word_documents_with_typed_citations_and_zoteros(tmp_path):
    write(tmp_path, {"a.bib": LIBRARY})
    subprocess.run([PANDOC, "-o", tmp_path / "typed.docx"], input=b"As [@idle, p. 4] FIELD", check=True)
    item = {"id": 12, "itemData": {"id": 12, "type": "book", "title": "Seen again", "DOI": "10.1/SEEN"}}
    code = escape(" ADDIN ZOTERO_ITEM CSL_CITATION " + json.dumps({"citationItems": [item]}))
    begin, separate, end = (f'<w:fldChar w:fldCharType="{kind}"/>' for kind in ("begin", "separate", "end"))
    runs = (begin, f"<w:instrText>{code}</w:instrText>", separate, "<w:t>(Seen)</w:t>", end, "<w:t>")
    field = "</w:t>" + "".join(f"</w:r><w:r>{run}" for run in runs)
    with zipfile.ZipFile(tmp_path / "typed.docx") as typed, zipfile.ZipFile(tmp_path / "a.docx", "w") as cited:
        for name in typed.namelist():
            cited.writestr(name, typed.read(name).replace(b"FIELD", field.encode()))
    result = run_mlbib(tmp_path, "convert", "a.bib", "--cited-in", "a.docx", "--to", "biblatex")
    assert (library_of(result.stdout).keys(), result.stderr) == (["seen", "original", "idle"], "")


def test_the_oldest_pandoc_finds_the_typed_citations_of_a_word_document(tmp_path, monkeypatch):
    subprocess.run([PANDOC, "-o", tmp_path / "a.docx"], input=b"As [@idle]", check=True)
    monkeypatch.setenv("PATH", os.path.dirname(system_pandoc()))
    assert [each.key for each in cited_keys([str(tmp_path / "a.docx")], Report())] == ["idle"]
