"""What the catalog makes of a library reaches every engine and front end."""

import re

from across_support import everywhere

LIBRARY = r"""
@xdata{kiel, publisher={Deich and Sieltor}, author={Uta Hahn and Jens Roth}}
@book{a, author={Harte PJ and Oakes R}, title={Alpha}, publisher={xdata=kiel-publisher-2}, year=1998}
@book{b, author={Ness, A. & Prado, R.}, title={Beta}, publisher={P}, date={2004-04-05T10:00:00/2004-04-05T12:00:00}}
@book{c, author={xdata=kiel-author-2 and [Paula J. Stave]}, title={Gamma}, publisher={P}, year={1999 AD}}
@misc{d, author={Canal Trust,}, title={Die Geschichte der Kanäle und ihrer Schleusen}, publisher={P}, year=2001,
}
  note={Parked}
"""


@everywhere
def test_a_library_as_people_have_it(route, tmp_path):
    printed = route.run(tmp_path, LIBRARY)
    text = printed.text.casefold()
    keeps_bibtexs_reading = route == ("bst", "mlbibtex")
    assert ("harte pj" in text) == keeps_bibtexs_reading
    if not keeps_bibtexs_reading:
        assert re.search(r"p\. ?j\. harte|harte,? p\. ?j\.", text)
        assert re.search(r"r\. prado|prado,? r\.", text)
        assert re.search(r"\[(paula j\. stave|stave,? paula j\.)\]", text)
    assert "canal trust" in text
    assert "Harte, P. J. and Oakes, R." in printed.warnings
    assert "sieltor" in text
    assert "roth" in text
    for absent in ("xdata", "deich", "hahn", "parked", "10:00"):
        assert absent not in text
    assert ("Geschichte der Kanäle und ihrer Schleusen" in printed.text) == (route.engine != "bst")
