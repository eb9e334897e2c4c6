"""Keeping a library: finding what is cited and what is there twice, merging, exporting and editing."""
