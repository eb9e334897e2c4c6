"""Runs BibTeX's `.bst` styles."""
