"""Citations: their positions, disambiguation, grouping and wording."""
