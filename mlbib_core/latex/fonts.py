"""The fonts that mlbib uses and recommends for each script, and which of them are installed."""

from __future__ import annotations

from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.latex.scripts import opentype_script
from mlbib_core.tex.kpathsea import find_tex_files

_EUROPEAN = ("CMU Serif", "Noto Serif", "FreeSerif", "Liberation Serif", "Times New Roman", "DejaVu Serif")
# By ISO 15924 code, best first. Any other installed font with the letters comes after these.
FONTS = {
    "Latn": ("Noto Serif", "DejaVu Serif", "Times New Roman"),
    "Cyrl": _EUROPEAN,
    "Grek": _EUROPEAN,
    "Arab": ("Amiri", "Noto Naskh Arabic", "FreeSerif", "Times New Roman"),
    "Hebr": ("Frank Ruehl CLM", "FreeSerif", "Noto Serif Hebrew", "Times New Roman", "DejaVu Sans"),
    "Hans": ("Noto Serif CJK SC", "Noto Serif SC", "Songti SC", "SimSun", "FandolSong", "AR PL UMing CN"),
    "Hant": ("Noto Serif CJK TC", "Noto Serif TC", "Songti TC", "PMingLiU", "AR PL UMing TW"),
    "Jpan": ("Noto Serif CJK JP", "Noto Serif JP", "Harano Aji Mincho", "MS Mincho", "IPAexMincho"),
    "Kore": ("Noto Serif CJK KR", "Noto Serif KR", "Batang", "NanumMyeongjo", "UnBatang"),
}
CJK_SCRIPTS = ("Hans", "Hant", "Jpan", "Kore")
CJK_LETTERS = ("Hani", "Kana", "Hang")  # what `script_of` gives for their letters
SLANTED_SCRIPTS = ("Latn", "Cyrl", "Grek")

# TeX Live's own fonts, which XeTeX finds only by their files: upright, bold, and the two italics.
_TEX_FILES = {
    "FreeSerif": ("FreeSerif.otf", "FreeSerifBold.otf", "FreeSerifItalic.otf", "FreeSerifBoldItalic.otf"),
    "Amiri": ("Amiri-Regular.ttf", "Amiri-Bold.ttf"),
    "FandolSong": ("FandolSong-Regular.otf", "FandolSong-Bold.otf"),
    "Harano Aji Mincho": ("HaranoAjiMincho-Regular.otf", "HaranoAjiMincho-Bold.otf"),
    "UnBatang": ("UnBatang.ttf", "UnBatangBold.ttf"),
}
_PLAIN_FAMILY = lazy_pattern(r"[A-Za-z0-9][A-Za-z0-9 .-]*")  # a name that is safe in TeX
_UNSUITABLE = lazy_pattern("Mono|Unifont|Last ?Resort|Display|Math|Emoji|UI|Nastaliq")


class Font(NamedTuple):
    """A font as fontspec loads it."""

    name: str  # a family, or the file of the upright face
    options: str


def fontspec_font(family: str, script: str, *, by_file: bool = False) -> Font:
    """A family with the options that shape a script's letters, and keep them upright if it has no italics."""
    files = _TEX_FILES[family] if by_file else (family,)
    options = [f"Script={name}"] if (name := opentype_script(script)) else []
    options += ["Renderer=Harfbuzz"] * (script not in FONTS)  # LuaTeX's own shaping fails at Indic scripts
    faces = dict(zip(("BoldFont", "ItalicFont", "BoldItalicFont"), files[1:], strict=False))
    if script not in SLANTED_SCRIPTS:
        faces |= {"ItalicFont": files[0], "BoldItalicFont": faces.get("BoldFont", files[0])}
    options += (f"{face}={{{name}}}" for face, name in faces.items())
    return Font(files[0], ",".join(options))


def installed_fonts(script: str, letters: str) -> list[Font]:
    """The best installed font with the letters, if there is one. Without fontconfig: all that TeX might find."""
    preferred = FONTS.get(script, ())
    # A font must also have the digits and punctuation of a reference, if any font has.
    attempts = (letters + "0123456789.,:()[]", letters, letters[0])
    listed = next(filter(lambda found: found is None or found, map(families_with, attempts)), set())
    for family in preferred:
        if listed and family in listed:
            return [fontspec_font(family, script)]
    files = find_tex_files(_TEX_FILES[family][0] for family in preferred if family in _TEX_FILES) if preferred else {}
    in_tex = [family for family in preferred if family in _TEX_FILES and _TEX_FILES[family][0] in (files or ())]
    if listed is None:
        return [fontspec_font(family, script, by_file=family in in_tex) for family in preferred]
    if in_tex:
        return [fontspec_font(in_tex[0], script, by_file=True)]
    best = sorted(listed, key=lambda name: (bool(_UNSUITABLE.search(name)), not name.startswith("Noto Serif"), name))
    return [fontspec_font(family, script) for family in best[:1]]


def families_with(letters: str) -> set[str] | None:
    """The installed families that have all the letters; None without fontconfig."""
    import subprocess

    pattern = ":outline=true:variable=false:charset=" + " ".join(f"{ord(letter):x}" for letter in set(letters))
    try:
        listing = subprocess.run(["fc-list", "--format=%{family[0]}\n", pattern], capture_output=True, check=True)
    except (OSError, subprocess.CalledProcessError):
        return None
    return set(filter(_PLAIN_FAMILY.fullmatch, listing.stdout.decode("utf-8", "replace").splitlines()))
