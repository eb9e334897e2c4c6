"""BibTeX's and biblatex's `.bib` files."""
