"""The sizes beyond which input is refused. Below them, time and memory grow linearly."""

SOURCE_BYTES = 256 * 2**20
VALUE_LENGTH = 2**20
NESTING = 100
EXPANSION_DEPTH = 50

TOO_LONG = "is longer than the limit of 1 MB for a value"
TOO_DEEP = f"is nested deeper than the limit of {NESTING}"
TOO_MANY_EXPANSIONS = f"goes beyond the macro expansion limit of {EXPANSION_DEPTH} levels"
