"""Entries as sources state them, and works as styles see them."""
