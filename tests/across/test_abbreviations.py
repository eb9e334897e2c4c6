from across_support import everywhere

BIB = """@article{a, author={Ada Weir}, title={Lamps}, journal={Journal of Tidal Notes}, year=2019}"""


@everywhere
def test_a_list_of_abbreviations_shortens_the_journal(route, tmp_path):
    (tmp_path / "short.json").write_text('{"default": {"container-title": {"Journal of tidal notes": "J. Tid. N."}}}')
    # A CSL style decides itself where a short form prints, and Chicago has none.
    style = {"style": "csl:nature"} if route.engine == "csl" else {}
    text = route.run(tmp_path, BIB, abbreviations="short.json", **style).text
    assert ("J. Tid. N." in text, "Tidal" in text) == (True, False)
