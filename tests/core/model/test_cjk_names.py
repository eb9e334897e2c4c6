import pytest

from mlbib_core.model.names.cjk import are_whole_names


@pytest.mark.parametrize(
    ("parts", "language", "has_commas", "expected"),
    [
        (["王明", "李华"], "zh", False, True),
        (["王明", "李华"], "en", True, True),
        (["王明", "李华"], "en", False, False),
        (["王明", "李华"], "ja", True, False),
        (["王", "李华"], "zh", True, False),
        (["王明", "美华"], "zh", True, False),
        (["欧阳", "李华"], "zh", True, False),
        (["王明", "欧阳修"], "zh", True, True),
        (["高田", "文明"], "zh", True, False),
        (["青木 緑", "山田 花"], "ja", False, True),
        (["青木 緑", "花子"], "ja", False, False),
        (["青木", "山田 花"], "ja", False, False),
        (["青木太郎", "山田花"], "ja", True, True),
        (["青木太郎", "山田花"], "ja", False, False),
        (["青木太郎", "花子"], "ja", True, False),
        (["佐々木", "小太郎"], "ja", True, False),
        (["青木太郎", "あおき たろう"], "ja", True, False),
        (["青木緑", "山田花", "川口学"], "ja", False, True),
        (["青木緑", "山田", "花子"], "ja", False, False),
        (["美华", "小平", "大力"], "zh", False, True),
        (["김민수", "이영희"], "ko", False, True),
        (["김민", "이영"], "ko", False, False),
        (["김민", "이영"], "ko", True, True),
        (["남궁", "민수"], "ko", True, False),
    ],
)
def test_words_are_a_name_each_only_where_they_cannot_be_one_name(parts, language, has_commas, expected):
    assert are_whole_names(parts, language, has_commas=has_commas) is expected
