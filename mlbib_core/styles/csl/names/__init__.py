"""The element <names> and its children."""
