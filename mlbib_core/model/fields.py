"""Moved to `schema`."""

from mlbib_core.model.schema import KEY_FIELDS, LANGUAGE_FIELDS, NAME_FIELDS, VERBATIM_FIELDS, is_housekeeping

__all__ = ["KEY_FIELDS", "LANGUAGE_FIELDS", "NAME_FIELDS", "VERBATIM_FIELDS", "is_housekeeping"]
