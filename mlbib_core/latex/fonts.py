"""The fonts that mlbib uses and recommends for each script, and which of them are installed."""

from __future__ import annotations

from typing import NamedTuple

from mlbib_core.base.patterns import lazy_pattern
from mlbib_core.latex.scripts import opentype_script
from mlbib_core.tex.kpathsea import find_tex_files

# TeX's standard font is light, and so are the first of these.
_EUROPEAN = (
    "CMU Serif", "NewComputerModern10", "FreeSerif", "Liberation Serif", "Times New Roman", "Noto Serif",
    "DejaVu Serif",
)  # fmt: skip
# By ISO 15924 code, best first. Any other installed font with the letters comes after these.
FONTS = {
    "Latn": _EUROPEAN,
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
    "CMU Serif": ("cmunrm.otf", "cmunbx.otf", "cmunti.otf", "cmunbi.otf"),
    "NewComputerModern10": tuple(f"NewCM10-{face}.otf" for face in ("Regular", "Bold", "Italic", "BoldItalic")),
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

    def with_option(self, option: str) -> Font:
        return Font(self.name, ",".join(filter(None, (self.options, option))))


def shaping_options(script: str) -> list[str]:
    """fontspec's options under which a script's letters join and combine."""
    options = [f"Script={name}"] if (name := opentype_script(script)) else []
    return options + ["Renderer=Harfbuzz"] * (script not in FONTS)  # LuaTeX's own shaping fails at Indic scripts


def fontspec_font(family: str, script: str, *, by_file: bool = False, for_body: bool = False) -> Font:
    """A family with the options that shape a script's letters.

    A script with no italics stays upright, but not `for_body`, where the author's emphasis must show.
    """
    files = _TEX_FILES[family] if by_file else (family,)
    options = shaping_options(script)
    faces = dict(zip(("BoldFont", "ItalicFont", "BoldItalicFont"), files[1:], strict=False))
    if script not in SLANTED_SCRIPTS:
        faces |= {"ItalicFont": files[0], "BoldItalicFont": faces.get("BoldFont", files[0])}
        faces |= dict.fromkeys(("ItalicFeatures", "BoldItalicFeatures") * for_body, "FakeSlant=0.2")
    options += (f"{face}={{{name}}}" for face, name in faces.items())
    return Font(files[0], ",".join(options))


def installed_fonts(script: str, letters: str, *, for_body: bool = False, sans: bool = False) -> list[Font]:
    """The best installed font with the letters, if there is one. Without fontconfig: all that TeX might find."""

    def font(family: str, by_file: bool = False) -> Font:
        return fontspec_font(family, script, by_file=by_file, for_body=for_body)

    preferred = FONTS.get(script, ())
    # A font should also have the digits and punctuation of a reference, and a document's own one the Latin letters.
    usual = letters + "0123456789.,:()[]"
    attempts = (*[usual + "Aaz&"] * for_body, usual, letters, letters[0])
    listed = next(filter(lambda found: found is None or found, map(families_with, attempts)), set())
    if sans and listed:
        twins = (family.replace("Serif", "Sans") for family in (*preferred, *_by_merit(listed)) if "Serif" in family)
        if twin := next(filter(listed.__contains__, twins), ""):
            return [font(twin)]
    if listed and preferred and preferred[0] in listed:
        return [font(preferred[0])]
    files = find_tex_files(_TEX_FILES[family][0] for family in preferred if family in _TEX_FILES) if preferred else {}
    in_tex = [family for family in preferred if family in _TEX_FILES and _TEX_FILES[family][0] in (files or ())]
    if listed is None:
        return [font(family, family in in_tex) for family in preferred]
    for family in preferred:
        if family in listed:
            return [font(family)]
        if family in in_tex and set(letters) <= characters_of(Font((files or {})[_TEX_FILES[family][0]], "")):
            return [font(family, True)]
    if in_tex or not listed:
        return [font(family, True) for family in in_tex[:1]]
    best = _by_merit(listed)[0]
    has_bold = best in (families_with(letters, ":weight=200") or ())
    return [font(best) if has_bold else font(best).with_option(f"BoldFont={{{best}}},BoldFeatures={{FakeBold=2}}")]


def fonts_of_tex(script: str, *, for_body: bool = False) -> list[Font]:
    """The fonts for a script that a whole TeX Live has."""
    families = filter(_TEX_FILES.__contains__, FONTS.get(script, ["FreeSerif"]))
    return [fontspec_font(family, script, by_file=True, for_body=for_body) for family in families]


def installed_family(script: str, letters: str) -> str:
    """The best family with the letters that fontconfig knows, or nothing."""
    listed = families_with(letters) or set()
    return next(filter(listed.__contains__, (*FONTS.get(script, ()), *_by_merit(listed))), "")


def _by_merit(families: set[str]) -> list[str]:
    return sorted(
        families,
        key=lambda name: (bool(_UNSUITABLE.search(name)), not name.startswith("Noto Serif"), "Serif" not in name, name),
    )


def families_with(letters: str, properties: str = "") -> set[str] | None:
    """The installed families that have all the letters in a face with these `properties`; None without fontconfig."""
    codes = " ".join(f"{ord(letter):x}" for letter in set(letters))
    pattern = f"{properties}:outline=true:variable=false:charset={codes}"
    lines = _fontconfig("fc-list", "--format=%{family[0]}\n", pattern)
    return None if lines is None else set(filter(_PLAIN_FAMILY.fullmatch, lines))


def characters_of(font: Font) -> set[str]:
    """The characters that all of a font's faces have; none if fontconfig does not know it."""
    if font.name.lower().endswith((".otf", ".ttf", ".ttc")):
        path = font.name if "/" in font.name else (find_tex_files([font.name]) or {}).get(font.name)
        faces = _fontconfig("fc-query", "--format=%{charset}\n", "--", path) if path else None
    else:
        family = font.name.replace("-", "\\-") if _PLAIN_FAMILY.fullmatch(font.name) else ""
        faces = _fontconfig("fc-list", "--format=%{charset}\n", f"{family}:weight=[50 100]") if family else None
    sets = [{chr(code) for span in face.split() for code in _codes(span)} for face in set(faces or ())]
    return set.intersection(*sets) if sets else set()


def _codes(span: str) -> range:
    first, _, last = span.partition("-")
    return range(int(first, 16), int(last or first, 16) + 1)


def _fontconfig(*command: str) -> list[str] | None:
    import subprocess

    try:
        return subprocess.run(command, capture_output=True, check=True).stdout.decode("utf-8", "replace").splitlines()
    except (OSError, subprocess.CalledProcessError):
        return None
