"""Alphabetical orders, as sort keys."""

from mlbib_core.collation.lookup import find_order
from mlbib_core.collation.order import Order

__all__ = ["Order", "find_order"]
