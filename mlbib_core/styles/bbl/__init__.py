"""Reads the TeX that a style wrote back into references."""
