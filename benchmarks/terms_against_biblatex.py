"""Compares each language's terms with biblatex's .lbx files: terms_against_biblatex.py [--all] [TAG…].

A term may differ if it has a source or a reason. It prints those that have neither, or with --all every difference.
Letter case, spaces and full stops do not count. Needs TeX Live's biblatex and babelbib.
"""

import re
import subprocess
import sys
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from mlbib_core.base.diagnostics import Report
from mlbib_core.base.text import plain
from mlbib_core.languages import Languages
from mlbib_core.languages.csl_locales import locale_settings
from mlbib_core.tex import Decoder

LANGUAGES = Languages()
REASONS = tomllib.loads(Path(__file__).with_name("terms_kept.toml").read_text(encoding="utf-8"))
FILES = {
    "bg": "bulgarian", "ca": "catalan", "cs": "czech", "da": "danish", "de": "german", "el": "greek", "en": "english",
    "es": "spanish", "et": "estonian", "fi": "finnish", "fr": "french", "hr": "croatian", "hu": "magyar",
    "is": "icelandic", "it": "italian", "lt": "lithuanian", "lv": "latvian", "nb": "norsk", "nl": "dutch",
    "nn": "nynorsk", "pl": "polish", "pt": "portuguese", "pt-BR": "brazilian", "ro": "romanian", "ru": "russian",
    "sk": "slovak", "sl": "slovene", "sr": "serbianc", "sr-Latn": "serbian", "sv": "swedish", "tr": "turkish",
    "uk": "ukrainian",
}  # fmt: skip
# biblatex's key for each term; a plural has an s more.
KEYS = {
    "and": "and", "etal": "andothers", "in": "in", "editor": "editor", "translator": "translator",
    "compiler": "compiler", "edition": "edition", "volume": "volume", "number": "number", "chapter": "chapter",
    "page": "page", "column": "column", "line": "line", "verse": "verse", "section": "section", "part": "part",
    "paragraph": "paragraph", "version": "version", "new-series": "newseries", "phdthesis": "phdthesis",
    "mastersthesis": "mathesis", "bachelorsthesis": "bathesis", "candthesis": "candthesis", "techreport": "techreport",
    "resreport": "resreport", "software": "software", "patent": "patent", "patent-request": "patreq",
    "no-date": "nodate", "circa": "circa", "forthcoming": "forthcoming", "inpress": "inpress",
    "submitted": "submitted", "inpreparation": "inpreparation", "introduction": "introduction", "foreword": "foreword",
    "afterword": "afterword", "commentary": "commentary", "annotations": "annotations", "spring": "spring",
    "summer": "summer", "autumn": "autumn", "winter": "winter",
}  # fmt: skip
_GROUP = r"\{((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}"
_STRING = re.compile(rf"^\s*(\w+)\s*=\s*\{{\s*{_GROUP}\s*{_GROUP}\s*\}}", re.M)
_PUNCTUATION = {"adddotspace": ". ", "adddot": ".", "isdot": "", "addcomma": ",", "addcolon": ":", "addslash": "/"}


def _tex_file(name: str) -> str:
    path = subprocess.run(["kpsewhich", name], capture_output=True, text=True).stdout.strip()
    return re.sub(r"(?<!\\)%.*\n", "\n", Path(path).read_text(encoding="utf-8", errors="replace")) if path else ""


def _text(tex: str) -> str:
    tex = re.sub(r"\\(add\w+|isdot)\s*", lambda command: _PUNCTUATION.get(command[1], " "), tex)
    return plain(Decoder(LANGUAGES, Report()).decode(tex, LANGUAGES.get("en"), lambda *_, **__: None)).strip()


def _folded(text: str) -> str:
    return re.sub(r"[\s.]", "", unicodedata.normalize("NFKC", text).casefold())


def comparisons(tag: str) -> Iterator[tuple[str, str, str, str]]:
    """For each form that both have: the term, mlbib's text, biblatex's, and the ground for a difference."""
    language = LANGUAGES.get(tag)
    strings = {key: texts for key, *texts in _STRING.findall(_tex_file(f"{FILES[tag]}.lbx"))}
    babelbib = re.findall(r"\\foreignlanguage\{#1\}" + _GROUP, _tex_file(f"{FILES[tag]}.bdf"))
    sources = {"babelbib": {_folded(_text(words.replace("##1", "").replace("\\IeC", ""))) for words in babelbib}}
    for (term, key), plural, short in product(KEYS.items(), (False, True), (False, True)):
        if texts := strings.get(key + "s" * plural):
            ours, theirs = language.term(term, short=short, plural=plural), _text(texts[short])
            sources["CSL"] = set(map(_folded, locale_settings(language.csl_locale).get(f"terms.{term}", {}).values()))
            grounds = {
                "same": _folded(ours) == _folded(theirs),
                **{source: _folded(ours) in words for source, words in sources.items()},
                # mlbib abbreviates only what readers know abbreviated, and the long form is compared too.
                "written out": short and ours == language.term(term, plural=plural),
                **{reason: term in kept.get(tag, "").split() for reason, kept in REASONS.items()},
            }
            yield term, ours, theirs, next((ground for ground, holds in grounds.items() if holds), "")


def main(arguments: list[str]) -> int:
    counts: Counter[str] = Counter()
    for tag in [each for each in arguments if each != "--all"] or FILES:
        for term, ours, theirs, ground in comparisons(tag):
            counts[ground] += 1
            if not ground or (ground != "same" and "--all" in arguments):
                print(f"{tag} {term}: {ours} ≠ {theirs}  {ground}".rstrip())
    print(f"{counts.total()} forms:", ", ".join(f"{n} {ground or 'unexplained'}" for ground, n in counts.most_common()))
    return int(bool(counts[""]))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
