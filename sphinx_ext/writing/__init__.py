"""Puts the results into a page, for each kind of builder."""
