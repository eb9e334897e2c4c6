"""Finds, reads and checks a style's XML."""
