"""pybtex's BibTeXML and YAML."""
