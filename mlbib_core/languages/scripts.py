"""Writing systems: which one a character or a text is in, and what follows from that."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter

# The first code point of each run of one script (ISO 15924). Only letters are looked up.
_RUNS = (
    (0x0000, "Latn"), (0x02B0, ""), (0x0370, "Grek"), (0x0400, "Cyrl"), (0x0530, "Armn"), (0x0590, "Hebr"),
    (0x0600, "Arab"), (0x0700, "Syrc"), (0x0750, "Arab"), (0x0780, "Thaa"), (0x07C0, "Nkoo"), (0x0800, ""),
    (0x0870, "Arab"), (0x0900, "Deva"), (0x0980, "Beng"), (0x0A00, "Guru"), (0x0A80, "Gujr"), (0x0B00, "Orya"),
    (0x0B80, "Taml"), (0x0C00, "Telu"), (0x0C80, "Knda"), (0x0D00, "Mlym"), (0x0D80, "Sinh"), (0x0E00, "Thai"),
    (0x0E80, "Laoo"), (0x0F00, "Tibt"), (0x1000, "Mymr"), (0x10A0, "Geor"), (0x1100, "Hang"), (0x1200, "Ethi"),
    (0x13A0, "Cher"), (0x1400, ""), (0x1780, "Khmr"), (0x1800, ""), (0x1C90, "Geor"), (0x1CC0, ""),
    (0x1E00, "Latn"), (0x1F00, "Grek"), (0x2000, ""), (0x2C60, "Latn"), (0x2C80, "Copt"), (0x2D00, ""),
    (0x3005, "Hani"), (0x3040, "Kana"), (0x3100, "Hani"), (0x3130, "Hang"), (0x3190, "Hani"), (0xA000, ""),
    (0xA640, "Cyrl"), (0xA6A0, ""), (0xA720, "Latn"), (0xA800, ""), (0xAC00, "Hang"), (0xD800, ""),
    (0xF900, "Hani"), (0xFB00, "Latn"), (0xFB13, "Armn"), (0xFB1D, "Hebr"), (0xFB50, "Arab"), (0xFF00, "Latn"),
    (0xFF66, "Kana"), (0xFFA0, "Hang"), (0x10000, ""), (0x20000, "Hani"), (0x40000, ""),
)  # fmt: skip
_STARTS = [start for start, _ in _RUNS]
_DENSE = ("Hani", "Kana", "Hang")
_LATIN = "A-Za-zÀ-ÖØ-öø-\u024f\u1e00-\u1eff"
# Patterns that few runs need are compiled when they are used.
_WORD = rf"[{_LATIN}]+|[^\W\d_{_LATIN}](?:[^\W\d_{_LATIN}]|[\u0300-\u036f\u0591-\u0dff])*"
_QUOTATION = "«[^«»]*»|[“„][^„“”]*[“”]|《[^《》]*》|[「『][^「」『』]*[」』]|``[^`']*''|\"[^\"]*\""
_SMALL_WORDS = frozenset(
    {"an", "and", "as", "at", "bei", "das", "de", "del", "der", "des", "di", "die", "du", "el", "en", "et", "for",
     "from", "il", "im", "in", "is", "la", "le", "les", "of", "on", "or", "sur", "the", "to", "und", "von", "with",
     "zu", "zum", "zur", "über"}
)  # fmt: skip

RIGHT_TO_LEFT = frozenset({"Adlm", "Arab", "Avst", "Hebr", "Nkoo", "Phnx", "Rohg", "Syrc", "Thaa"})
# The scripts that have no italics, so that a slant only distorts them.
UPRIGHT = RIGHT_TO_LEFT | {
    "Beng", "Deva", "Ethi", "Gujr", "Guru", "Hang", "Hani", "Hans", "Hant", "Jpan", "Kana", "Khmr", "Knda", "Kore",
    "Laoo", "Mlym", "Mymr", "Orya", "Sinh", "Taml", "Telu", "Tibt",
}  # fmt: skip
_MIXED = {"Hans": ("Hani",), "Hant": ("Hani",), "Jpan": ("Kana", "Hani"), "Kore": ("Hang", "Hani"), "Latf": ("Latn",)}

# Settings that follow from the script, for languages whose files do not state them.
CONVENTIONS: dict[str, dict[str, object]] = {
    "Arab": {"punctuation.comma": "،", "punctuation.semicolon": "؛"},
    **{script: {"family-first": True} for script in ("Hani", "Hans", "Hant", "Jpan", "Kore")},
}

# The language of a text of which only the script is known.
USUAL_LANGUAGE = {
    "Latn": "en", "Grek": "el", "Cyrl": "ru", "Armn": "hy", "Hebr": "he", "Arab": "ar", "Syrc": "syr", "Thaa": "dv",
    "Nkoo": "nqo", "Deva": "hi", "Beng": "bn", "Guru": "pa", "Gujr": "gu", "Orya": "or", "Taml": "ta", "Telu": "te",
    "Knda": "kn", "Mlym": "ml", "Sinh": "si", "Thai": "th", "Laoo": "lo", "Tibt": "bo", "Mymr": "my", "Geor": "ka",
    "Hang": "ko", "Ethi": "am", "Cher": "chr", "Khmr": "km", "Copt": "cop", "Hani": "zh", "Kana": "ja",
}  # fmt: skip


def script_of(letter: str) -> str:
    """The script of a letter, or nothing if it is a rare one. `Kana` stands for hiragana too."""
    return _RUNS[bisect_right(_STARTS, ord(letter)) - 1][1]


def scripts_within(script: str) -> tuple[str, ...]:
    """What `script_of` gives for the letters of a language's script: Japanese mixes two."""
    return _MIXED.get(script, (script,))


def letters_by_script(text: str) -> Counter[str]:
    """How much of the text is in each script. A CJK character counts as three letters."""
    amounts: Counter[str] = Counter()
    for character, count in Counter(text).items():
        if character.isalpha() and (script := script_of(character)):
            amounts[script] += count * (3 if script in _DENSE else 1)
    return amounts


def ruling_script(text: str, expected: str, names: str = "") -> str:
    """The script of a text that cannot be in a language of the expected script; otherwise nothing.

    `names` are those of the text's authors. They settle whether a title in two scripts is in the Latin one.
    """
    own = scripts_within(expected)
    if text.isascii():
        return "" if "Latn" in own or text.lower() == text.upper() else "Latn"
    if "[" in text and letters_by_script(rest := re.sub(r"\[[^\[\]]*\]", " ", text)):  # an added translation
        text = rest
    amounts = letters_by_script(text)
    # Chinese characters beside kana or hangul are Japanese or Korean.
    for syllabary in ("Kana", "Hang"):
        if amounts[syllabary]:
            amounts[syllabary] += amounts.pop("Hani", 0)
    # Titles in other scripts often quote Latin names and acronyms; the reverse is rare.
    weights = {script: amount * (1 if script == "Latn" else 2) for script, amount in amounts.items() if amount}
    if not weights:
        return ""
    main = max(weights, key=lambda script: (weights[script], script in own))
    if main != "Latn" and "Latn" in weights and _only_quotes_others(text, names):
        main = "Latn"
    return "" if main in own else main


def has_latin_words(text: str) -> bool:
    """Whether a text has words in Latin letters, and not just a letter, a formula or an acronym."""
    words = re.findall(f"[{_LATIN}]{{2,}}", text)
    return len(words) > 1 or not all(map(str.isupper, words))


def _only_quotes_others(text: str, names: str) -> bool:
    """Whether a text is a phrase in Latin letters around a few words in another script, and not the reverse."""
    outside = re.sub(_QUOTATION, " ", text)
    words = [word for word in re.findall(_WORD, outside) if not (word.isascii() and word.isupper())]  # no acronyms
    latin = [word for word in words if script_of(word[0]) == "Latn"]
    others = sum(len(word) / 3 if script_of(word[0]) in _DENSE else 1 for word in words) - len(latin)
    # Names of products and people have capitals and no small words between them.
    has_grammar = any(word.lower() in _SMALL_WORDS for word in latin)
    by_names = letters_by_script(names)
    if by_names.total() > 2 * by_names["Latn"]:
        return has_grammar and len(latin) > 2 * others
    if has_grammar:
        return len(latin) >= others or (bool(by_names) and words[0] in latin and 2 * len(latin) >= others)
    return len(latin) > others and (bool(by_names) or any(map(str.islower, latin)))
