"""The extension for Python-Markdown, and the plugin for MkDocs. `makeExtension` and `MlbibExtension` are public."""

from typing import Any

from .extension import MlbibExtension

__all__ = ["MlbibExtension", "makeExtension"]


def makeExtension(**settings: Any) -> MlbibExtension:
    return MlbibExtension(**settings)
