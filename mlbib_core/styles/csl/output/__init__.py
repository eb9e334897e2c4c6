"""What the elements render, and its way to rich text."""
