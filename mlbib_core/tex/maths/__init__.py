"""Formulas, quantities and chemistry."""
