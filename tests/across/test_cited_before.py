from across_support import everywhere

BIB = """
@book{a, author={Ash, Ida}, title={Alders}, publisher={Reed}, year=2001}
@book{z, author={Yew, Tom}, title={Willows}, publisher={Reed}, year=2002}
"""
UNSORTED = {"built-in": "unsrt", "csl": "csl:ieee", "bst": "unsrt.bst", "pybtex": "pybtex:unsrt"}
NBST = """<nbst:bst xmlns:nbst="urn:mlbib:nbst">
<nbst:template match="book">\\bibitem{<nbst:value-of select="@id"/>} <nbst:value-of select="title"/></nbst:template>
</nbst:bst>"""


@everywhere
def test_works_cited_before_come_first(route, tmp_path):
    (tmp_path / "cited.nbst").write_text(NBST)
    text = route.run(tmp_path, BIB, style=UNSORTED.get(route.engine, "cited.nbst"), cited_before=["z"]).text
    assert text.index("Willows") < text.index("Alders")
