"""The rules of wording give one result under every engine."""

import re

from across_support import everywhere

LIBRARY = r"""
@book{romanised, author = {Gao, Rui}, title = {Huanghe dukou}, subtitle = {Song Yuan shidai},
  publisher = {Anbian}, year = 2003, langid = {chinese}}
@book{asking, author = {Ida Moss}, title = {Who Keeps the Light?}, subtitle = {Letters},
  publisher = {Quay}, year = 1999}
@book{french, author = {Odile Marin}, title = {Les phares}, subtitle = {une histoire}, publisher = {Pilote},
  year = 1972, langid = {french}}
@article{german, author = {Uwe Damm}, title = {Die Wehre der Donau}, journal = {Flussblatt}, volume = 4,
  pages = {11--19}, year = 1988, langid = {german}}
@book{source, author = {Eva Kai}, title = {Der Deich}, publisher = {Ufer}, year = 1950, langid = {german}}
@book{translation, translates = {source}, translator = {Tom Reed}, title = {Dykes}, publisher = {Quay}, year = 1961}
"""


@everywhere
def test_engines_agree(route, tmp_path):
    text = route.run(tmp_path, LIBRARY).text
    assert "Huanghe dukou: Song Yuan shidai" in text
    assert "Who Keeps the Light? Letters" in text
    assert re.search(r"Les phares\s: une histoire", text)
    assert "Die Wehre der Donau" in text
    assert re.search(r"11–1?9\b", text)
    assert "Tom Reed" in text or "Reed, Tom" in text or "T. Reed" in text
    assert text.count("Kai") >= 2  # the translation takes the original's author
