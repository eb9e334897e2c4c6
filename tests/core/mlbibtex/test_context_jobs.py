"""mlbibtex on a ConTeXt document."""

from support import tex_file
from tex_support import book, mlbibtex, pdf_text, run

BIB = (
    book("tide", "Ebbe und Flut", "Brandt, Ute", edition="2", language="german", url="https://example.org/a--b")
    + book("fog", "Fog", "Amis, Tom")
    + book("reef", "Reefs", "Cole, Di")
    + book("unused", "Unused", "Dunn, Al")
)


def write(folder, setup, text):
    (folder / "refs.bib").write_text(BIB)
    (folder / "job.tex").write_text(f"{setup}\n\\starttext\n{text}\n\\stoptext\n")


def compiled(folder):
    result = run(folder, "context", "--batchmode", "--once", "job")
    assert result.returncode == 0, result.stdout[-2000:]
    return pdf_text(folder / "job.pdf")


def test_a_document_that_loads_the_bbl_gets_its_citations_and_list(tmp_path):
    (tmp_path / "part.tex").write_text(r"Then \cite[authoryears][fog] and \cite[righttext={p. 4}][tide]. \nocite[reef]")
    text = "See \\cite[tide, fog] or \\cite{fog}.\n%\\cite[unused]\n\\input part\n\\placelistofpublications[]"
    write(tmp_path, r"\usebtxdataset[refs.bib] \ReadFile{job.bbl}", text)
    assert mlbibtex(tmp_path).stderr == ""
    text = compiled(tmp_path)
    assert "See [2, 1] or [1]. Then Amis [1] and [2, p. 4]." in text
    for part in ("2. Auflage", "example.org/a--b", "[3] Di Cole"):
        assert part in text
    assert "Unused" not in text


def test_otherwise_the_bbl_is_the_list_in_the_documents_language(tmp_path):
    write(tmp_path, r"\mainlanguage[de] \usebtxdataset[main][refs]", "\\nocite[main::tide,gone]\n\\input job.bbl")
    outcome = mlbibtex(tmp_path, "job", "--style", "author-year")
    assert "job.tex:3: warning: gone: no entry has this key" in outcome.stderr
    assert "Ebbe und Flut" in outcome.bbl
    assert "\\language" not in outcome.bbl
    assert "Fog" not in outcome.bbl


def test_the_old_module_gets_its_own_records_with_language_marks(tmp_path):
    tex_file("cont-no.bst")
    write(tmp_path, r"\setupbibtex[database=refs]", r"\cite[tide] \placepublications")
    (tmp_path / "job.aux").write_text("\\citation{*}\n\\bibstyle{cont-no}\n\\bibdata{refs}\n")
    outcome = mlbibtex(tmp_path)
    assert outcome.status == 0
    assert r"\title{{\language[de]Ebbe und Flut}}" in outcome.bbl
    assert r"\title{Fog}" in outcome.bbl


def test_a_document_with_no_source_is_an_error(tmp_path):
    write(tmp_path, "", r"\cite[tide]")
    outcome = mlbibtex(tmp_path)
    assert outcome.status == 2
    assert "job.tex: error: the document has no \\usebtxdataset" in outcome.stderr
