"""Puts each of a `.bib` entry's fields in the variable where a style looks for it, beyond the schema's usual one."""
