"""The XML tree of a library, which is both a stored format and what nbst styles run on."""
