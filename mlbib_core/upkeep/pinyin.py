"""Drafts pinyin for Chinese text. The words and the readings are a program's guesses, so a person must check them."""

from __future__ import annotations

import re
import unicodedata

from mlbib_core.languages.scripts import letters_by_script

# The characters that are read otherwise as surnames.
_SURNAMES = {
    "曾": "Zeng", "单": "Shan", "單": "Shan", "仇": "Qiu", "区": "Ou", "區": "Ou", "解": "Xie", "查": "Zha",
    "朴": "Piao", "翟": "Zhai", "缪": "Miao", "繆": "Miao", "覃": "Qin", "盖": "Ge", "蓋": "Ge", "沈": "Shen",
    "尉迟": "Yuchi", "尉遲": "Yuchi", "长孙": "Zhangsun", "長孫": "Zhangsun",
}  # fmt: skip
_MARKS = str.maketrans({
    "，": ", ", "、": ", ", "：": ": ", "；": "; ", "。": ". ", "？": "? ", "！": "! ", "（": " (", "）": ") ",
    "《": " “", "》": "” ", "〈": " ‘", "〉": "’ ", "「": " “", "」": "” ", "“": " “", "”": "” ",
    "·": " ", "・": " ", "　": " ",
})  # fmt: skip
_HAN = "\u3007\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"


def is_installed() -> bool:
    try:
        import pypinyin  # noqa: F401
        import rjieba  # noqa: F401
    except ImportError:
        return False
    return True


def draft(text: str, name: bool = False) -> str | None:
    """The text in toneless pinyin, word by word; None if it has another script, or a character with no reading."""
    if set(letters_by_script(text)) - {"Latn", "Hani"}:
        return None
    if not re.search(f"[{_HAN}]", text):
        return text
    if name:
        latin = _SURNAMES.get(text) or " ".join(_word(part).capitalize() for part in re.split("[·・ ]", text))
    else:
        latin = re.sub(f"[{_HAN}]+", lambda found: f" {_words(found[0])} ", text.replace("——", ": "))
        latin = " ".join(unicodedata.normalize("NFKC", latin.translate(_MARKS)).split())
        latin = re.sub(r"(?<=[(\[“‘]) | (?=[,:;.?!)\]”’])", "", latin)
        latin = re.sub(r"(?:\A|[:.?!] |“)\w", lambda found: found[0].upper(), latin)
    return None if re.search(f"[{_HAN}]", latin) else latin


def _words(run: str) -> str:
    """Names of places and people take a capital."""
    import rjieba

    words: list[str] = []
    for word, kind in rjieba.tag(run):
        # The segmenter keeps set phrases and the names of bodies whole, which pinyin parts.
        parts = [word] if len(word) < 4 else _parts(word)
        words += (
            _word(part).capitalize() if _is_name(part, kind if len(parts) == 1 else "") else _word(part)
            for part in parts
        )
    return " ".join(words)


def _parts(word: str) -> list[str]:
    """A long word as the shorter ones that it is made of, if they cover it."""
    import rjieba

    known = set(rjieba.cut_for_search(word)) - {word}
    covers: dict[int, list[str]] = {0: []}
    for end in range(2, len(word) + 1):
        for start in (end - 3, end - 2):
            if start in covers and word[start:end] in known:
                covers.setdefault(end, [*covers[start], word[start:end]])
    return covers.get(len(word), [word])


def _is_name(word: str, kind: str) -> bool:
    import rjieba

    return len(word) > 1 and (kind or rjieba.tag(word)[0][1]) in ("ns", "nr", "nrt", "nrfg")


def _word(characters: str) -> str:
    """An apostrophe stands before a syllable that starts with a vowel: Xi’an."""
    from pypinyin import lazy_pinyin

    first, *rest = lazy_pinyin(characters, v_to_u=True) or [""]
    return str(first + "".join("’" * (syllable[0] in "aeo") + syllable for syllable in rest))
