"""Moved to `mlbib_core.tex.fallbacks`."""

from mlbib_core.tex.fallbacks import fallback_commands, fallback_definitions

commands_in, stand_ins = fallback_commands, fallback_definitions
