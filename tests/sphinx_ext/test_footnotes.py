QUILL = "Ann Quill, Bo van Marlow, and Cy Reed. Tides. Keel, 2001"
DUNES = "Dan de Zeeuw and Eve Fox. Dunes. Coast, 1999."


def test_every_role(project):
    roles = ("", ":p", ":ps", ":t", ":ts", ":ct", ":cts")
    page = project.html(" ".join(f":footcite{role}:`dunes,quill`" for role in roles) + "\n\n.. footbibliography::")
    short, long = "e Zeeuw and Fox[1], Quill et al.[2]", "e Zeeuw and Fox[1], Quill, van Marlow, and Reed[2]"
    assert page.citations == [*["[1][2]"] * 3, "d" + short, "d" + long, "D" + short, "D" + long]
    assert page.footnotes == [f"[1] {DUNES}", f"[2] {QUILL}."]
    assert page.links[:2] == ["#footcite-dunes", "#footcite-quill"]
    marks = page.all("//a[@role='doc-noteref'][@href='#footcite-quill']/@id")
    assert page.all("//*[@id='footcite-quill']//a/@href") == [f"#{id}" for id in marks]


def test_each_directive_takes_the_notes_before_it_and_the_page_end_the_rest(project):
    page = project.html(
        ":footcite:`quill`\n\n.. footbibliography::\n\n:footcite:`quill`\n\n.. footbibliography::\n\n"
        ":footcite:`dunes`\n\n.. footbibliography::\n\n:footcite:`ecume`",
        bibtex_footbibliography_header=".. rubric:: Notes",
        bibtex_footbibliography_id="notes-{footbibliography_count}",
        bibtex_footcite_id="note-{footbibliography_count}-{key}",
    )
    assert page.citations == ["[1]", "[1]", "[2]", "[3]"]
    assert page.all("//div[starts-with(@id, 'notes')]/@id") == ["notes-1", "notes-3"]
    assert page.all("//*[@role='doc-footnote']/@id") == ["note-1-quill", "note-3-dunes", "note-4-ecume"]
    assert page.all("//*[@role='doc-footnote']/@lang") == ["en", "en", "fr"]
    assert len(page.all("//p[@class='rubric']")) == 2


def test_numbers_run_with_the_authors_own_footnotes(project):
    page = project.html("""
        [#a]_ :footcite:`quill` [2]_ [#]_ :footcite:`dunes` [#a]_

        .. [#a] Named.
        .. [2] Fixed.
        .. [#] Anonymous.
    """)
    assert page.texts("//section/p") == ["[1] [3] [2] [4] [5] [1]"]
    assert page.footnotes == ["[1] Named.", "[2] Fixed.", "[4] Anonymous.", f"[3] {QUILL}.", f"[5] {DUNES}"]


def test_text_around_a_key_goes_into_the_note(project):
    page = project.html(":footcite:`{See}quill{p. 4}` :footcite:`quill`")
    assert page.footnotes == [f"[1] See {QUILL}, p. 4.", f"[2] {QUILL}."]


def test_notes_stand_alone_and_leave_lists_alone(project):
    project.write({"refs.bib": r"""
        @incollection{one, author = {Al Bay}, title = {One}, crossref = {whole}}
        @incollection{two, author = {Bo Cay}, title = {Two}, crossref = {whole}, note = {After \cite{one}}}
        @book{whole, editor = {Cy Day}, title = {Whole}, booktitle = {Whole}, publisher = {Keel}, year = 2000}
    """})  # fmt: skip
    page = project.html(":footcite:`one,two`\n\n.. bibliography::")
    assert page.keys == []
    assert all("Keel, 2000" in note for note in page.footnotes)
    assert "After (Bay, 2000)" in page.footnotes[1]


def test_a_copy_on_another_page_has_no_mark(project):
    project.configure(extensions=["mlbib.sphinx", "sphinx.ext.todo"], todo_include_todos=True)
    project.pages(".. todolist::", other=".. todo:: :footcite:t:`quill` :cite:`dunes`\n\n.. bibliography::")
    build = project.build()
    assert build.page("other").citations == ["Quill et al.[1]", "[dZF99]"]
    assert build.page().citations == ["Quill et al.", "[dZF99]"]
    assert build.page().links == ["other.html#cite-dunes"]


def test_a_title_under_a_contents_directive_keeps_its_mark(project):
    page = project.html(".. contents::\n\nPart :footcite:`quill`\n----------------------\n\nText.")
    assert page.all("//h2//a[@role='doc-noteref']/@href") == ["#footcite-quill"]
    assert "<a" not in "".join(part.split("</a>")[0] for part in page.source.split("<a ")[1:])
