import json

import pytest

from mlbib_core.formats.zotero_note import with_forms_from_note

FIELDS = {"title": "古い渡し", "author": "浜田, 澪 and Quill, Ivor"}
JURIS_M = {
    "multifields": {"_keys": {"title": {"und-Latn": "Furui watashi", "en": "Ferries & fords"}}},
    "multicreators": {"0": {"_key": {"en": {"lastName": "Hamada", "firstName": "Mio"}}}},
}


@pytest.mark.parametrize(
    "lines",
    [
        r"cne-title-original: 古い渡し cne-title-romanized: Furui watashi cne-title-english: Ferries \& fords "
        "cne-creator-0-last-romanized: Hamada cne-creator-0-first-romanized: Mio",
        "mlzsync1:0200" + json.dumps(JURIS_M).translate({ord(sign): "\\" + sign for sign in "{}_&"}),
    ],
)
def test_the_lines_become_multiscript_fields(lines):
    assert with_forms_from_note(FIELDS | {"note": f"Seen {lines}"}) == FIELDS | {
        "note": "Seen",
        "title_transliteration": "Furui watashi",
        "title_translation_en": r"Ferries \& fords",
        "author_transliteration": "Hamada, Mio and Quill, Ivor",
    }
