"""French punctuation under every engine and in every front end."""

from across_support import everywhere

BIB = "@book{a, author={Luc Roy}, title={Phares}, subtitle={Une histoire}, publisher={Q}, year=2001, langid={french}}"


@everywhere
def test_a_french_subtitle_follows_a_space_and_a_colon(route, tmp_path):
    assert "Phares : Une histoire" in route.run(tmp_path, BIB).text
