"""Plans what a LaTeX document must load for its references, and spells text for it."""
