from mlbib_core.formats.bibtex.plain.entry import PlainEntry

__all__ = ["PlainEntry"]
