"""Romanises text by the schemes that the option `romanise` names."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any, Protocol

from mlbib_core.base.diagnostics import MlbibError, did_you_mean
from mlbib_core.languages.files.schema import RomanisationRule
from mlbib_core.languages.language import Language
from mlbib_core.languages.registry import Languages
from mlbib_core.languages.scripts import letters_by_script, script_of

_ICU = "icu:"
# Their spelling leaves out vowels, readings or the spaces between words.
_BEYOND_RULES = ("Hani", "Arab", "Hebr")
_IN_WORD = r"[\w\u0300-\u036f]"
_DIAERESIS = "\u0308"
# Schemes whose spelling depends on neighbouring sounds, which no table of letters can state.
_BY_SOUND = {"ko": ("revised", "mccune-reischauer"), "ja": ("hepburn",)}
# Tables in another language's file, by the names under which this one knows them.
_BORROWED = {
    "grc": {"ala-lc": ("el", "ancientgreek"), "ancientgreek": ("el", "ancientgreek"), "iso-843": ("el", "iso-843")}
}


class Romaniser(Protocol):
    """Gives a text in Latin letters, or None if no rule can. `name` is `family` or `given` in a person's name."""

    def __call__(self, text: str, name: str = "") -> str | None: ...


class Romanisers:
    """The romaniser of each language that the option `romanise` gives a scheme.

    With `takes_usual`, any other language has its usual scheme, which is the first in its file.
    """

    def __init__(self, schemes: Mapping[str, str], languages: Languages, takes_usual: bool = False) -> None:
        self._languages = languages
        self._takes_usual = takes_usual
        self._by_tag: dict[str, Romaniser] = {}
        for identifier, scheme in schemes.items():
            language = languages.find(identifier)
            if language is None:
                hint = languages.suggestion(identifier)
                raise MlbibError("unknown-language", f"option romanise: unknown language '{identifier}'{hint}")
            self._by_tag[language.tag] = _romaniser(language, scheme, languages)

    def of(self, language: Language) -> Romaniser | None:
        """The romaniser of a language or else of its nearest ancestor."""
        found = next((self._by_tag[tag] for tag in language.lineage if tag in self._by_tag), None)
        if not found and self._takes_usual and (schemes := _schemes(language)):
            found = self._by_tag[language.tag] = _romaniser(language, schemes[0], self._languages)
        return found


def stray_letters(romaniser: Romaniser, text: str) -> list[str]:
    """The letters of a text that its scheme lacks, and that get only their nearest Latin spelling."""
    return romaniser.strays(text) if isinstance(romaniser, _TableRomaniser) else []


def _romaniser(language: Language, scheme: str, languages: Languages) -> Romaniser:
    if scheme.startswith(_ICU):
        return _IcuRomaniser(scheme.removeprefix(_ICU), language)
    owner, table = _BORROWED.get(language.base, {}).get(scheme, (language.tag, scheme))
    if scheme == "iso-9" and language.script == "Cyrl":  # one table for all of Cyrillic
        owner = "ru"
    if rules := _rules(language, scheme) or _rules(languages.get(owner), table):
        return _TableRomaniser(rules)
    if scheme in _BY_SOUND.get(language.base, ()):
        return _by_sound(scheme)
    names = _schemes(language)
    hint = did_you_mean(scheme, names) or (
        f"; use one of {', '.join(names)}, or icu:ID"
        if names
        else "; use icu:ID, or type the field title_transliteration"
    )
    raise MlbibError("unknown-scheme", f"option romanise: {language.name} has no scheme '{scheme}'{hint}")


def _schemes(language: Language) -> list[str]:
    """The names of a language's schemes, the usual one first."""
    return [*language.names_in("romanisation."), *_BORROWED.get(language.base, ()), *_BY_SOUND.get(language.base, ())]


def _by_sound(scheme: str) -> Romaniser:
    from mlbib_core.languages.romanisation.hangul import MCCUNE_REISCHAUER, REVISED
    from mlbib_core.languages.romanisation.kana import hepburn

    spell = hepburn if scheme == "hepburn" else REVISED if scheme == "revised" else MCCUNE_REISCHAUER

    def romanise(text: str, name: str = "") -> str | None:
        latin = spell(text, name)
        if set(letters_by_script(latin)) - {"Latn"}:
            return None
        start = next((each for each in text if each.isalpha()), "a")  # these scripts have no capitals to keep
        return latin if start.isascii() else re.sub(r"[^\W\d_]", lambda first: first[0].upper(), latin, count=1)

    return romanise


def _rules(language: Language, scheme: str) -> list[RomanisationRule]:
    """A scheme's rules, with the one that holds anywhere last. A nearer file's lie over the others'."""
    layers = language.layers(f"romanisation.{scheme}")
    letters = {source: latin for layer in layers for source, latin in layer.get("letters", {}).items()}
    rules = [rule for layer in reversed(layers) for rule in layer.get("rules", ())]
    return [*rules, RomanisationRule(letters)] if letters else []


class _TableRomaniser:
    """Applies a language file's rules: at each place the first that fits, and within it the longest letters.

    Text and rules are decomposed, so an accent that no rule names stays on its letter.
    """

    def __init__(self, rules: Sequence[RomanisationRule]) -> None:
        self._results: list[str] = []
        self._of_words: dict[int, str] = {}  # for a rule about a word of one letter, what an initial is instead
        choices = []
        for rule in rules:
            letters = {_decomposed(source): latin for source, latin in rule.letters.items()}
            for source in sorted(letters, key=len, reverse=True):
                # A diaeresis parts two vowels that would be read as one.
                whole = f"(?!{_DIAERESIS})" if len(source) > 1 and source[-1].isalpha() else ""
                choices.append(f"{_after(rule.after)}({_in_either_case(source)}){whole}{_before(rule.before)}")
                if rule.after == rule.before == " " and source in rules[-1].letters:
                    self._of_words[len(self._results)] = rules[-1].letters[source]
                self._results.append(letters[source])
        self._pattern = re.compile("|".join(choices))
        self._scripts = {script_of(source[0]) for source in rules[-1].letters if source[0].isalpha()}

    def __call__(self, text: str, name: str = "") -> str | None:
        if text.isascii():
            return text
        if any(script in _BEYOND_RULES for script in set(letters_by_script(text)) - self._scripts):
            return None
        return "".join(map(self._unlisted, self._by_rules(text, is_name=bool(name))))

    def strays(self, text: str) -> list[str]:
        """The letters of the scheme's script that it has no rule for."""
        return [each for each in dict.fromkeys(self._by_rules(text, is_name=False)) if self._unlisted(each) != each]

    def _by_rules(self, text: str, *, is_name: bool) -> str:
        # Latin words keep their accents, whatever the rules do with those of the script.
        pieces = re.split(r"([A-Za-z][A-Za-z\u0300-\u036f]*)", _decomposed(text))
        pieces[::2] = [self._pattern.sub(lambda found: self._result(found, is_name), piece) for piece in pieces[::2]]
        return unicodedata.normalize("NFC", "".join(pieces))

    def _result(self, found: re.Match[str], is_name: bool) -> str:
        latin = self._results[rule := (found.lastindex or 1) - 1]
        if is_name or found.string.startswith(".", found.end()):
            latin = self._of_words.get(rule, latin)
        if not found[0][0].isupper():
            return latin
        if sum(map(str.isupper, found[0])) > 1:
            return latin.upper()
        following = re.match(r"[\u0300-\u036f]*(\w?)", found.string[found.end() : found.end() + 4])
        preceding = re.search(r"(\w?)[\u0300-\u036f]*$", found.string[max(found.start() - 4, 0) : found.start()])
        neighbour = (following[1] if following else "") or (preceding[1] if preceding else "")
        # Letters under a tie are one letter, so they are capitals together.
        return latin.upper() if neighbour.isupper() or latin[1:2] == "\u0361" else latin[:1].upper() + latin[1:]

    def _unlisted(self, character: str) -> str:
        """A letter of a neighbouring language, which the scheme lacks, gets its nearest Latin spelling."""
        if not (character.isalpha() and script_of(character) in self._scripts):
            return character
        from anyascii import anyascii

        return anyascii(character)


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)


def _in_either_case(letters: str) -> str:
    """The pattern of some letters. To `re.IGNORECASE`, the iota subscript would be an iota."""
    cases = ({each, each.upper()} if each.isalpha() and len(each.upper()) == 1 else {each} for each in letters)
    return "".join(f"[{re.escape(''.join(sorted(each)))}]" for each in cases)


def _after(letters: str) -> str:
    """The pattern of a rule's `after`. A space stands for the start of a word."""
    last = re.escape("".join(_decomposed(letter)[-1] for letter in letters + letters.upper() if letter != " "))
    start = [rf"(?<!{_IN_WORD})(?<!\w['’])"] * (" " in letters)
    return f"(?:{'|'.join([*start, *[f'(?<=[{last}])'] * bool(last)])})"


def _before(letters: str) -> str:
    """The pattern of a rule's `before`. A space stands for the end of a word."""
    first = re.escape("".join(_decomposed(letter)[0] for letter in letters + letters.upper() if letter != " "))
    end = [f"(?!{_IN_WORD})"] * (" " in letters)
    return f"(?:{'|'.join([*end, *[f'(?=[{first}])'] * bool(first)])})"


class _IcuRomaniser:
    """One of ICU's transforms, such as `Hangul-Latin`."""

    def __init__(self, transform: str, language: Language) -> None:
        self._transform = _icu_transform(transform)
        self._is_chinese = language.script in ("Hans", "Hant")
        if self._is_chinese and transform in ("Han-Latin", "Any-Latin"):  # it knows the readings of surnames
            self._transform = _icu_transform("Han-Latin/Names")

    def __call__(self, text: str, name: str = "") -> str | None:
        scripts = set(letters_by_script(text)) - {"Latn"}
        if not scripts:
            return text
        is_chinese_name = name and self._is_chinese and scripts == {"Hani"}
        if not is_chinese_name and scripts.intersection(_BEYOND_RULES):
            return None
        latin: str = self._transform.transliterate(text)
        if set(letters_by_script(latin)) - {"Latn"}:
            return None
        if is_chinese_name:  # one word without tones, with an apostrophe before a syllable that starts with a vowel
            latin = re.sub("[\u0300\u0301\u0304\u030c]", "", _decomposed(latin))
            latin = re.sub(" +", "", re.sub(r"(?<=\w) +(?=[aeo])", "’", latin))
            latin = unicodedata.normalize("NFC", latin)
        return latin[:1].upper() + latin[1:] if text[:1].lower() == text[:1].upper() else latin


def _icu_transform(name: str) -> Any:
    try:
        import icu
    except ImportError:
        raise MlbibError("missing-package", f"option romanise: icu:{name} needs ICU; install mlbib[icu]") from None
    # ICU would answer for an unknown variant, such as Russian-Latin/ALA-LC, with another scheme.
    known = {each.lower(): each for each in icu.Transliterator.getAvailableIDs()}
    for part in filter(None, map(str.strip, name.split(";"))):
        if "/" in part and part.lower() not in known:
            raise MlbibError(
                "unknown-scheme", f"option romanise: ICU has no '{part}'{did_you_mean(part, known.values())}"
            )
    try:
        return icu.Transliterator.createInstance(name)
    except icu.ICUError:
        hint = did_you_mean(name, known.values())
        raise MlbibError("unknown-scheme", f"option romanise: ICU has no '{name}'{hint}") from None
