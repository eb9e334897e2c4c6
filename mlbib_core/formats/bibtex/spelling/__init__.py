"""Plain BibTeX: values and names in the forms that the `bibtex` program reads."""
