"""Guesses a work's language from its words."""
