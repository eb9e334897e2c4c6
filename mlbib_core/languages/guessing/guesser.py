"""Guesses an entry's language from its own text.

Each language gets a score, which is a logarithm of odds: the sum of the detector's view of the title, the title's
words and letters, the other fields, and how common the language is. A guess is confident if its score stands out.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from math import exp, inf, log
from typing import TypeAlias

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.languages.guessing import detector
from mlbib_core.languages.guessing.cues import ENGLISH, cues_by_language, telling_words, word_cue, word_scores, words_of
from mlbib_core.languages.scripts import USUAL_LANGUAGE, letters_by_script, ruling_script, script_of

FieldText: TypeAlias = Callable[[str], str]  # a field's plain text, or nothing

CONFIDENT = 0.85
CERTAIN = 0.995
_NOT_ENGLISH = 0.2
_PLAINLY_FOREIGN = 5.5  # about three small words
_OTHER_FIELDS = ("booktitle", "journal", "series", "publisher", "school", "institution", "address", "note")
_LONGEST = 400  # characters of a text that are looked at
_UNSEEN = 0.01  # the probability of a language that the detector does not name
_RARE = -4.5  # the weight of a language with no cues
_UNKNOWN = -3.5  # the score of all the languages that the detector lacks
_SHARED_SCRIPTS = ("Latn", "Cyrl", "Arab", "Hebr", "Deva")
# Titles in these have accents, so a title with none is more likely in a small or a romanised language.
_ACCENTED = frozenset({"cs", "sk", "pl", "hr", "sl", "lt", "lv", "hu", "ro", "tr", "vi", "is", "et", "sq", "eo"})
_NEAR_RELATIVES = "da nb nn no, id ms, hr sr bs sh, cs sk, es gl, pt gl, nl af, de gsw nds, el grc, ru cu"
_ASIDES = lazy_pattern(r"\[[^\[\]]*\]|“[^“”]*”|„[^„“”]*[“”]|«[^«»]*»|\"[^\"]*\"| = .*|\S+://\S+")
_CODE = lazy_pattern(r"\b[A-Z]+\d[A-Z\d]*\b")  # of a product or a standard, whose letters are no words
# Spellings and endings that English words seldom have.
_FOREIGN_LOOK = lazy_pattern(
    r"[^\x00-\x7f]|sch[^eo]|[kz]t|tz|ij|aa|uu|ii|[csr]z|kk|\w{3}(?:[aiou]|is|ie|[^eo]er|[aiu]k|ang|ah)\b"
)


def is_foreign(field: FieldText) -> bool:
    """Whether an entry is confidently not in English. Which language it is in may still be unsure.

    This runs by default, so the detector is loaded only for a title that looks foreign, but not plainly so.
    """
    typed = field("title").lower().split()
    english_words, foreign_words = telling_words()
    if not english_words.isdisjoint(typed) and foreign_words.isdisjoint(typed):
        return False
    title = _title(field)
    words = words_of(title)
    english, foreign = _balance(words)
    if foreign >= max(_PLAINLY_FOREIGN, 1.5 * english):  # at least in part, and recasing would spoil that part
        return True
    if title.isascii() or not ruling_script(title, "Latn"):
        looks = len(_FOREIGN_LOOK.findall(" ".join(words)))
        if len(words) < 2 or foreign + 0.4 * looks <= english + min(0.15 * len(words), 0.7):
            return False
    by_tag = scores(field)
    return bool(by_tag) and _probability(by_tag, ENGLISH) < _NOT_ENGLISH


def contradicting_tag(stated: str, script: str, field: FieldText) -> str:
    """The tag of the language that an entry is clearly in, if that is not the stated one or a near relative."""
    title = _title(field)
    by_tag = scores(field)
    is_in_own_script = not ruling_script(title, script)
    tag = confident_tag(by_tag, CERTAIN if is_in_own_script else CONFIDENT)
    if not tag or any({tag, stated} <= set(family.split()) for family in (stated, *_NEAR_RELATIVES.split(","))):
        return ""
    if not is_in_own_script:  # a title in Latin letters may be romanised, and then only English is sure
        return tag if _balance(words_of(title))[0] > 3 or ruling_script(title, "Latn") else ""
    if stated not in cues_by_language() and stated not in by_tag:  # a small language may look like any other
        return tag if tag == ENGLISH and _balance(words_of(title))[0] > 3 else ""
    return tag if len(words_of(title)) > 2 else ""


def library_tags(all_scores: Sequence[Mapping[str, float]]) -> list[str]:
    """The confident guess, or nothing, for each entry of a library. A close call goes to its usual languages."""
    counts = Counter(filter(None, map(confident_tag, all_scores)))
    bonus = {tag: log(1 + 15 * count / (counts.total() + 20)) for tag, count in counts.items()}
    # Any library has some works in English.
    least_for_english = max((bonus[tag] - 1 for tag in bonus if tag != ENGLISH), default=0.0)

    def decided(by_tag: Mapping[str, float]) -> str:
        adjusted = {tag: score + bonus.get(tag, 0.0) for tag, score in by_tag.items()}
        if ENGLISH in by_tag:
            # English's weight already says that it is common, so its share only confirms a lead.
            share = bonus.get(ENGLISH, 0.0) if by_tag[ENGLISH] > 1 + _best_foreign(by_tag) else 0.0
            adjusted[ENGLISH] = by_tag[ENGLISH] + max(share, least_for_english)
        return confident_tag(adjusted)

    return [confident_tag(each, CERTAIN) or decided(each) for each in all_scores]


def _best_foreign(by_tag: Mapping[str, float]) -> float:
    return max((score for tag, score in by_tag.items() if tag != ENGLISH), default=-inf)


def confident_tag(by_tag: Mapping[str, float], threshold: float = CONFIDENT) -> str:
    """The language whose probability under these scores reaches the threshold, or nothing."""
    best = max(by_tag, key=by_tag.__getitem__, default="")
    return best if _probability(by_tag, best) >= threshold else ""


def _probability(by_tag: Mapping[str, float], tag: str) -> float:
    return 1 / sum(exp(min(score - by_tag[tag], 50)) for score in by_tag.values()) if tag in by_tag else 0.0


def scores(field: FieldText) -> dict[str, float]:
    """The score of each language that an entry may be in. The empty tag stands for all that the detector lacks."""
    title = _title(field)
    script = "Latn" if title.isascii() else ruling_script(title, "Latn") or "Latn"
    if script not in _SHARED_SCRIPTS:
        return _by_script_alone(script, field)
    if not title.isascii():  # quoted words in another script say nothing
        title = "".join(each if not each.isalpha() or script_of(each) in (script, "") else " " for each in title)
        title = title.replace("ı\u0301", "í")
    words = words_of(title)
    english, foreign = _balance(words)
    if english > 1 and english >= 3 * foreign:
        return {ENGLISH: 0.0}
    if not words:
        return {}
    from mlbib_core.languages.guessing.romanised_titles import romanised_from

    if script == "Latn" and (source := romanised_from(words)):
        return {source: 0.0}
    by_tag = _title_scores(title, words, script)
    by_tag[ENGLISH] -= 0 if english else min(foreign, 1.5)  # the detector takes what it does not know for English
    _add_other_fields(by_tag, field, script)
    if english > 1 and foreign < 2.5 * english:  # an English title that cites another, or two titles in one
        by_tag[ENGLISH] = max(by_tag.values())
    return by_tag


def _title(field: FieldText) -> str:
    """The title and subtitle, without quotations and added translations where these leave enough."""
    title = field("title") or field("booktitle")
    title = (f"{title}: {subtitle}" if (subtitle := field("subtitle")) else title)[:_LONGEST]
    if '"' in title or "”" in title:  # babel's German shorthands, which are not decoded while the language is unknown
        title = re.sub(r'(?<=\w)["”]([aous])', lambda found: "äöüß"["aous".index(found[1])], title)
    title = _CODE.sub(" ", title)
    rest = _ASIDES.sub(" ", title)
    return rest if len(rest.split()) > 1 else title


def _by_script_alone(script: str, field: FieldText) -> dict[str, float]:
    """Scores for a script that has one usual language. Chinese characters alone may be Japanese or Korean too."""
    if script != "Hani":
        return {USUAL_LANGUAGE[script]: 0.0}
    text = " ".join(field(name)[:_LONGEST] for name in ("title", *_OTHER_FIELDS))
    amounts = letters_by_script(text)
    if amounts["Kana"] or amounts["Hang"]:
        return {"ja" if amounts["Kana"] > amounts["Hang"] else "ko": 0.0}
    # Each country's national character set lacks the forms that only the other uses.
    characters = "".join(each for each in text if script_of(each) == "Hani")
    lacks = {codec: characters.encode(codec, "replace").count(b"?") for codec in ("gb2312", "big5", "shift_jis")}
    chinese = min(lacks["gb2312"], lacks["big5"])
    return {"zh": -4.0 * chinese, "ja": -4.0 * lacks["shift_jis"] - 1}


def _balance(words: list[str]) -> tuple[float, float]:
    """The weight of the cues that only English has, and of those that it lacks."""
    english = foreign = 0.0
    for word in words:
        tags, weight = word_cue(word)
        if ENGLISH not in tags:
            foreign += weight or (0.0 if word.isascii() else 0.4)
        elif len(tags) == 1:
            english += weight
    return english, foreign


def _suspects(by_words: Mapping[str, float]) -> list[str]:
    """English, and the languages that a title's small words and endings point to most, the common ones first."""
    cues = cues_by_language()
    return [ENGLISH, *sorted(by_words, key=lambda tag: -by_words[tag] - cues[tag].weight)[:3]]


def _title_scores(title: str, words: list[str], script: str) -> dict[str, float]:
    by_words = word_scores(words)
    view = detector.probabilities(title, script, _suspects(by_words)) or {USUAL_LANGUAGE.get(script, ENGLISH): 0.5}
    letters = {letter for word in words for letter in word if not letter.isascii()}
    # In a word with a capital, a foreign letter may be part of a name.
    outside_names = letters.intersection("".join(word for word in title.split() if word.islower() or script != "Latn"))
    cues = cues_by_language()
    by_tag = {}
    for tag in sorted({ENGLISH}.union(by_words, view)):
        seen = view.get(tag, 0.0)
        score = 1.5 * log(seen + _UNSEEN) + by_words.get(tag, 0.0) + (cues[tag].weight if tag in cues else _RARE)
        if by_words.get(tag, 0.0) > 3 and by_words[tag] == max(by_words.values()) and not detector.knows(tag):
            score -= 1.5 * log(seen + _UNSEEN)
        elif by_words.get(tag, 0.0) > 1 + max((by_words[each] for each in by_words if each != tag), default=0):
            score -= cues[tag].weight / 2  # a rare language is likelier where the words are its alone
        if tag in cues and (cues[tag].letters or tag == ENGLISH):
            alien = letters - cues[tag].letters
            score -= min(0.75 * len(alien) + (1.25 if script == "Latn" else 3.5) * len(alien & outside_names), 6)
        by_tag[tag] = score - 2.5 * (tag in _ACCENTED and not letters)
    by_tag[""] = _UNKNOWN + (len(words) < 2) * 1.5
    return by_tag


def _add_other_fields(by_tag: dict[str, float], field: FieldText, script: str) -> None:
    """Adds what the container, publisher and abstract say. Works in English appear anywhere, so it costs them less."""
    text = " ".join(filter(None, (field(name)[:_LONGEST] for name in (*_OTHER_FIELDS, "abstract"))))
    if not text or ruling_script(text, script):
        return
    by_words = word_scores(words_of(text))
    seen = detector.probabilities(text, script, sorted(by_tag, key=by_tag.__getitem__)[-2:])
    gains = {tag: 1.5 * seen.get(tag, 0.0) + 0.5 * by_words.get(tag, 0.0) for tag in by_tag}
    best = max(gains.values())
    for tag, gain in gains.items():
        by_tag[tag] += max(gain, best - (2 if tag == ENGLISH else 3)) - max(best - 3, 0)
