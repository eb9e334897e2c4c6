"""An ordinary library, under every engine and in every front end."""

from across_support import everywhere

LIBRARY = r"""
@book{kai, author={Kai, Eva}, title={{\"U}ber Brücken und Stege}, publisher={Furt \& Söhne}, year=2003}
@book{orr, author={Orr, Nell}, title={Ferries <of> the 5\% {Club}}, publisher={Keel}, year=1999}
"""


@everywhere
def test_text_stays_text(route, tmp_path):
    printed = route.run(tmp_path, LIBRARY, title_case="keep")
    for expected in ("Über Brücken und Stege", "Furt & Söhne", "2003", "Ferries <of> the 5% Club"):
        assert expected in printed.text
    assert printed.warnings == ""
