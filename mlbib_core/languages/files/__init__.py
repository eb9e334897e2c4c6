"""Language files: their keys, checks and reader."""
