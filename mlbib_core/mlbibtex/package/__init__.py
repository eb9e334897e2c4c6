"""The LaTeX package `mlbib.sty`: what it asks for in the `.aux` file, and the `.bbl` file that answers it."""
