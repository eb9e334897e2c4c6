"""A work's original, romanised and translated forms."""
