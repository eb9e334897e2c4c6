# Fonts for the scripts of library.bib: pandoc --metadata-file pdf.yaml --pdf-engine=xelatex
mainfont: Noto Serif
header-includes: |
  \babelfont[arabic]{rm}{Amiri}
  \babelfont[chinese]{rm}{Noto Serif CJK SC}
