"""The fonts that mlbib uses and recommends for each script."""

from __future__ import annotations

import re

# By ISO 15924 code, best first.
FONTS = {
    "Latn": ("Noto Serif", "DejaVu Serif", "Times New Roman"),
    "Cyrl": ("Noto Serif",),
    "Grek": ("Noto Serif",),
    "Arab": ("Amiri", "Noto Naskh Arabic"),
    "Hebr": ("Noto Serif Hebrew", "DejaVu Sans"),
    "Hans": ("Noto Serif CJK SC", "Noto Serif SC", "SimSun", "AR PL UMing CN"),
    "Hant": ("Noto Serif CJK TC", "Noto Serif TC", "PMingLiU", "AR PL UMing TW"),
    "Jpan": ("Noto Serif CJK JP", "Noto Serif JP", "MS Mincho", "IPAexMincho"),
    "Kore": ("Noto Serif CJK KR", "Noto Serif KR", "Batang", "NanumMyeongjo"),
}
CJK_SCRIPTS = ("Hans", "Hant", "Jpan", "Kore")
CJK_LETTERS = ("Hani", "Kana", "Hang")  # what `script_of` gives for their letters


def may_have(font: str, letter: str) -> bool:
    """False only if fontconfig knows the font, and knows that it lacks the letter."""
    import subprocess

    def is_listed(pattern: str) -> bool:
        return bool(subprocess.run(["fc-list", "--", pattern, "family"], capture_output=True, check=False).stdout)

    family = re.sub(r"[\\:,-]", r"\\\g<0>", font)
    try:
        return is_listed(f"{family}:charset={ord(letter):x}") or not is_listed(family)
    except (OSError, ValueError):
        return True
