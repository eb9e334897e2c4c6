"""The exports of databases and reference managers. Their records become entries by way of CSL's variables."""
