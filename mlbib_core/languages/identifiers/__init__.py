"""The ways to write a language's name."""
