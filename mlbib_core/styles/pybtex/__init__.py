"""pybtex's formatting plugins as styles. pybtex is imported only to look for one."""

from __future__ import annotations

from mlbib_core.styles.protocol import Style


def load_plugin(name: str) -> Style | None:
    """The formatting style that is installed or registered with pybtex under this name, if there is one."""
    from pybtex.plugin import PluginNotFound, find_plugin

    try:
        plugin = find_plugin("pybtex.style.formatting", name) if name[:1] not in ("", ".") else None
    except PluginNotFound:
        return None

    from mlbib_core.styles.pybtex.plugin import PluginStyle

    return PluginStyle(name, plugin) if plugin else None
