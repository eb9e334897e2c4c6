"""The terms and phrases that styles can ask a language for."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

# A term or phrase: its text by form, and under `gender` the grammatical gender of a noun.
Forms: TypeAlias = Mapping[str, str]
FORMS = ("long", "plural", "short", "short-plural", "m", "f", "m-plural", "f-plural", "dual", "f-dual")
GENDERS = ("m", "f", "n")

LOCATORS = (
    "appendix", "book", "chapter", "column", "equation", "figure", "folio", "issue", "line", "note", "opus", "page",
    "paragraph", "part", "section", "sub-verbo", "table", "verse", "volume",
)  # fmt: skip
SEASONS = ("spring", "summer", "autumn", "winter")

# Each term, and the term of CSL's locales that stands in for it.
TERMS: dict[str, str] = {
    "and": "and", "etal": "et-al", "in": "in", "editor": "editor", "translator": "translator", "edition": "edition",
    "number": "issue", "volumes-count": "volume", "version": "version",
    "thesis": "thesis", "phdthesis": "thesis", "mastersthesis": "thesis", "bachelorsthesis": "thesis",
    "techreport": "report", "patent": "patent", "software": "software", "dataset": "dataset", "online": "online",
    "no-date": "no date", "anonymous": "anonymous", "circa": "circa", "references": "reference",
    "forthcoming": "forthcoming", "inpress": "in press", "submitted": "", "inpreparation": "",
    "prepublished": "preprint", "compiler": "compiler", "director": "director", "candthesis": "thesis",
    "report": "report", "resreport": "report", "patent-request": "patent", "manuscript": "manuscript",
    "letter": "letter", "no-place": "no-place", "no-publisher": "no-publisher", "new-series": "", "translation": "",
    "introduction": "", "foreword": "", "afterword": "", "commentary": "", "annotations": "",
    "original-edition": "original-work-published", "reprint": "", "ampersand": "",
    **{season: f"season-0{number}" for number, season in enumerate(SEASONS, 1)},
    **{locator: locator for locator in LOCATORS},
}  # fmt: skip

# Each phrase, and the parts that its pattern places.
PHRASES: dict[str, tuple[str, ...]] = {
    "and": ("first", "second"),
    "volume": ("number",),
    "volumes-count": ("number",),
    "number": ("number",),
    "pages": ("number",),
    "pages-count": ("number",),
    "chapter": ("number",),
    "part": ("number",),
    "version": ("number",),
    "edition": ("ordinal",),
    "in": ("title",),
    "volume-of-series": ("volume", "series"),
    "volume-of-work": ("volume", "title"),
    "number-in-series": ("number", "series"),
    "edited-by": ("names",),
    "translated-by": ("names",),
    "translated-from": ("language", "names"),
    "translated-from-language": ("language",),
    "translation-of": ("title",),
    "originally-published-as": ("title",),
    "originally-published-in": ("date",),
    "translated-as": ("title",),
    "reprint-of": ("title",),
    "reprinted-as": ("title",),
    "reprinted-from": ("title",),
    "review-of": ("title",),
    "cited-as": ("title",),
    "with": ("names",),
    "accessed": ("date",),
    "circa": ("date",),
}
# Where a language's files lack the first, the second says the same.
SYNONYMS = {"phrases.reprinted-from": "phrases.reprint-of"}


def pick_form(forms: Forms, short: bool, plural: bool, gender: str, dual: bool = False) -> str:
    """The most fitting of the forms that there are."""
    wanted: list[str] = []
    if short:
        wanted += ("short-plural", "short") if plural else ("short",)
    if dual:
        wanted += (f"{gender}-dual", "dual")
    wanted += (f"{gender}-plural", "plural") if plural else (gender,)
    return next((forms[form] for form in wanted if form in forms), forms["long"])
