"""Russia's GOST."""
