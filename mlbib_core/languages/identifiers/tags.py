"""BCP 47 language tags."""

from __future__ import annotations

import re

from mlbib_core.base.patterns import lazy_pattern

UNDETERMINED = "und"
_TAG = lazy_pattern(
    r"""(?P<language>[a-z]{2,3})
        (?:-(?P<extended>[a-z]{3})(?:-[a-z]{3}){0,2})?
        (?:-(?P<script>[a-z]{4}))?
        (?:-(?P<region>[a-z]{2}|[0-9]{3}))?
        (?P<variants>(?:-(?:[a-z0-9]{5,8}|[0-9][a-z0-9]{3})){0,8})
        (?P<extensions>(?:-[0-9a-wyz](?:-[a-z0-9]{2,8}){1,16}){0,8}(?:-x(?:-[a-z0-9]{1,8}){1,16})?)""",
    re.VERBOSE,
)
# The languages under which the registry has extended subtags. Elsewhere three letters are a slip, as in `en-USA`.
_WITH_EXTENDED_SUBTAGS = ("ar", "kok", "lv", "ms", "sgn", "sw", "uz", "zh")
_ROMANISATIONS = frozenset({"alalc97", "hepburn", "heploc", "jyutping", "pinyin", "tongyong", "wadegile"})
_GRANDFATHERED = {
    "art-lojban": "jbo", "en-gb-oed": "en-gb-oxendict", "i-ami": "ami", "i-bnn": "bnn", "i-hak": "hak",
    "i-klingon": "tlh", "i-lux": "lb", "i-navajo": "nv", "i-pwn": "pwn", "i-tao": "tao", "i-tay": "tay", "i-tsu": "tsu",
    "no-bok": "nb", "no-nyn": "nn", "sgn-be-fr": "sfb", "sgn-be-nl": "vgt", "sgn-ch-de": "sgg", "zh-guoyu": "zh",
    "zh-hakka": "hak", "zh-min-nan": "nan", "zh-xiang": "hsn",
}  # fmt: skip


def normal_tag(text: str) -> str | None:
    """The tag in its preferred form (`de_at` gives `de-AT`), or None if it is ill-formed."""
    text = text.replace("_", "-").lower()
    match = _TAG.fullmatch(_GRANDFATHERED.get(text, text))
    if not match or (match["extended"] and match["language"] not in _WITH_EXTENDED_SUBTAGS):
        return None
    language, extended, script, region, variants, extensions = match.groups("")
    if extended == "yue":  # written Cantonese has data of its own; the others are written as the language above them
        language = extended
    region = "GB" if region == "uk" else region.upper()  # a common slip
    return "-".join(filter(None, (language, script.title(), region))) + variants + extensions


def shorter_tag(tag: str) -> str:
    """The tag without its last subtag or its extensions; nothing for a bare language."""
    extension = re.search(r"-[a-z0-9]-", tag)
    return tag[: extension.start()] if extension else tag.rpartition("-")[0]


def script_subtag(tag: str) -> str:
    """The script that a normal tag names, if it does. A variant that names a romanisation implies Latin."""
    if "-" not in tag:
        return ""
    match = re.match(r"[a-z]+-([A-Z][a-z]{3})\b", tag)
    subtags = re.split("-.-", tag)[0].split("-")
    return match[1] if match else "Latn" if _ROMANISATIONS.intersection(subtags) else ""


def private_tag(parent: str, name: str) -> str:
    """A tag for a dialect that has none: `en-x-myengl`."""
    letters = re.sub(r"[^a-z0-9]", "", name.lower())
    subtags = "-".join(letters[start : start + 8].ljust(2, "0") for start in range(0, len(letters), 8))
    return f"{parent}-{subtags}" if "-x-" in parent else f"{parent}-x-{subtags}"
