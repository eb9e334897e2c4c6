import json

import pytest
from csl_support import item, listed

from mlbib_core import MlbibError

LISTS = {
    "container-title": {"Pilot's Notes": "<i>Pil.</i> Notes"},
    "number": {"revised": "rev."},
    "place": {"New York": "N.Y."},
    "publisher": {"Quay Press": "QP"},
}


def short(tmp_path, variable, form="short", lists=json.dumps({"default": LISTS}), **variables):  # noqa: B008
    (path := tmp_path / "short.json").write_text(lists, encoding="utf-8")
    return listed(f'<text variable="{variable}" form="{form}"/>', [item("a", **variables)], abbreviations=str(path))[0]


@pytest.mark.parametrize(
    ("variable", "long", "expected"),
    [
        ("container-title", "pilot’s  notes", "<i>Pil.</i> Notes"),
        ("container-title", "Other Notes", "Other Notes"),
        ("title", "Pilot's Notes", "Pilot’s Notes"),
        ("edition", "revised", "rev."),
        ("publisher-place", "New York", "N.Y."),
        ("publisher", "Quay Press", "QP"),
    ],
)
def test_a_short_form_comes_from_its_category(tmp_path, variable, long, expected):
    assert short(tmp_path, variable, **{variable: long}) == expected


def test_the_long_form_and_the_works_own_short_form_stay(tmp_path):
    assert short(tmp_path, "container-title", "long", container_title="Pilot's Notes") == "Pilot’s Notes"
    assert short(tmp_path, "container-title", container_title="Pilot's Notes", container_title_short="PN") == "PN"


@pytest.mark.parametrize(
    ("lists", "line", "words"),
    [
        ("{\n,", 2, "this is not JSON"),
        ("[]", 0, "must look like"),
        ('{"default": {"title": {"a": 1}}}', 0, "must look like"),
        ('{"default": {"title": 1}}', 0, "must look like"),
    ],
)
def test_a_faulty_list_is_named(tmp_path, lists, line, words):
    with pytest.raises(MlbibError, match=words) as raised:
        short(tmp_path, "title", lists=lists, title="T")
    assert raised.value.diagnostic.location == (str(tmp_path / "short.json"), line)
