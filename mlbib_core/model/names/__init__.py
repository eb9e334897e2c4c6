"""Reads and spells fields of names."""
