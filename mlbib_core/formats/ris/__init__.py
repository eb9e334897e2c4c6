"""RIS, as reference managers and databases export it."""
