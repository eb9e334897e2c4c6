import json

from hypothesis import given
from hypothesis import strategies as st
from mlbib.pandoc import compact_json
from mlbib.pandoc.elements import expanded, stringify, words

TEXTS = st.sampled_from(["a", "é", "河", "", "a b", '"', "\\", '{"t":"Words","c":"x y"}', '"},{"t":"Space"}'])
INLINES = st.recursive(
    st.lists(TEXTS.map(lambda text: [{"t": "Space"}, {"t": "Str", "c": text}]) | st.just([{"t": "Space"}])).map(
        lambda runs: [item for run in runs for item in run]
    ),
    lambda inner: st.tuples(inner, inner).map(lambda pair: [*pair[0], {"t": "Emph", "c": pair[1]}]),
    max_leaves=4,
)


def as_pandoc_writes(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False).encode()


@given(INLINES)
def test_a_document_passes_unchanged(inlines):
    compact = compact_json.loads(as_pandoc_writes(inlines))
    assert stringify(compact) == stringify(inlines)
    assert expanded(compact) == json.loads(compact_json.dumps(compact)) == inlines


@given(st.text(' a"\\é{},', min_size=1))
def test_new_words_come_out_as_pandocs_elements(text):
    assert json.loads(compact_json.dumps([{"t": "Words", "c": text}])) == words(text)


def test_a_run_of_words_is_one_element():
    assert compact_json.loads(as_pandoc_writes(words("By the old mill"))) == [
        {"t": "Str", "c": "By"},
        {"t": "Words", "c": " the old mill"},
    ]


def test_a_deeply_nested_document_passes_whole():
    inlines = words("By the old mill")
    for _ in range(200):
        inlines = [{"t": "Emph", "c": inlines}]
    assert json.loads(compact_json.dumps(compact_json.loads(as_pandoc_writes(inlines)))) == inlines
