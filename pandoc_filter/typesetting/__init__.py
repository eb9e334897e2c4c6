"""Fits what the filter inserted to LaTeX, ConTeXt and Typst."""
