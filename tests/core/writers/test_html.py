"""The HTML list."""

import pytest
from lxml import html
from support import formatted
from tex_support import book

BIB = book("en", language="english") + book("he", "הנהר", "לוי", language="hebrew")


@pytest.mark.parametrize(("lang", "turned", "side"), [("en", "he", "left"), ("he", "en", "right")])
def test_the_label_of_a_turned_entry_floats_to_the_side_of_the_others(lang, turned, side):
    page = html.fromstring(formatted(BIB, "html", lang=lang).output)
    styles = {entry.get("lang"): entry[0].get("style") for entry in page}
    assert styles.pop(turned).startswith(f"float: {side};")
    assert list(styles.values()) == [None]
