"""PubMed's own export format, MEDLINE, whose files are named `.nbib`."""
