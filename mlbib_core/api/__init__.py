"""The public calls and classes, which `mlbib_core` hands on."""
