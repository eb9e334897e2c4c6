"""Works as plain BibTeX entries, for the styles that know nothing else."""
