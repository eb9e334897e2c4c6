"""Refer and Tib databases."""
