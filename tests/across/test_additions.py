"""What a list adds to references and takes from them, under every engine and in every front end."""

import re

from across_support import everywhere

LIBRARY = r"""
@book{lights, author = {Ida Moss and Tom Reed}, title = {Lights}, publisher = {Quay}, address = {Leeds}, year = 1999,
  note = {Privately bound}, annote = {[Dry but exact] * english [Trocken] * german}}
@book{buoys, author = {Eva Kai and Moss, I. K.}, title = {Buoys}, publisher = {Ufer}, year = 2004}
@book{piers, author = {Ivo Moss}, title = {Piers}, publisher = {Ufer}, year = 2005}
"""
LINKED = """
@set{both, entryset = {locks, gates}}
@book{locks, author = {Ann Ash}, title = {Locks}, publisher = {Quay}, year = 1980, options = {skipbib}}
@book{gates, author = {Bo Birch}, title = {Gates}, publisher = {Quay}, year = 1981, options = {skipbib}}
@book{again, author = {Cy Cole}, title = {Mills}, publisher = {Quay}, year = 2010, related = {first},
  relatedtype = {reprintof}}
@book{first, author = {Cy Cole}, title = {Wheels}, publisher = {Brook}, year = 1890, options = {dataonly}}
"""


@everywhere
def test_highlight_omit_and_annotations(route, tmp_path):
    printed = route.run(tmp_path, LIBRARY, highlight=["Ida Moss"], omit=["note", "location"], annotations=True)
    bold = re.findall(r"<(?:strong|b)>(.*?)</|\\textbf\{(.*?)\}", printed.markup, re.S)
    assert len(bold) == 2
    assert all("Moss" in "".join(name) and "Ivo" not in "".join(name) for name in bold)
    assert re.search(r"Lights.*Dry but exact", printed.text)
    assert not re.search("Privately|Leeds|Trocken", printed.text)


@everywhere
def test_sets_and_related_works(route, tmp_path):
    text = route.run(tmp_path, LINKED).text
    assert re.search(r"Ash.*Locks.*; .*Birch.*Gates.*Mills.*Reprint of .*Wheels.*Brook", text)
    assert (text.count("Locks"), text.count("Wheels"), text.count("[3]")) == (1, 1, 0)


@everywhere
def test_two_addresses_in_one_field_are_two_links(route, tmp_path):
    library = "@misc{k, author={Ida Moss}, title={Piers}, year=2001, url={https://a.org/x; https://b.org/y}}"
    printed = route.run(tmp_path, library, **{"style": "plainnat.bst"} if route.engine == "bst" else {})
    assert re.search(r"a\.org/x.*b\.org/y", printed.text)
    if route.front_end != "mlbibtex":
        assert re.findall('href="(https.*?)"', printed.markup) == ["https://a.org/x", "https://b.org/y"]
