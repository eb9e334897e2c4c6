"""Draws the README's picture: `python picture.py OUT.png` sets paper.md with pandoc, mlbib and Typst."""

import subprocess
import sys
from pathlib import Path

import pypandoc
import typst

PANDOC = Path(pypandoc.__path__[0], "files", "pandoc")
# A page as high as its text. The font comes with Typst, so every machine draws the same picture.
PAGE = '#set page(width: 150mm, height: auto, margin: 6mm)\n#set text(font: "Libertinus Serif")\n'

command = [PANDOC, "paper.md", "--filter", "mlbib", "--to", "typst"]
text = subprocess.check_output(command, cwd=Path(__file__).parent)
typst.compile(PAGE.encode() + text, output=sys.argv[1], format="png", ppi=130, ignore_system_fonts=True)
