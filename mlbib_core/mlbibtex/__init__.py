"""`mlbibtex JOB`, which stands where `bibtex JOB` stood."""
