"""Text on its way back to TeX source."""
