"""What every room uses: rich text, diagnostics, files, limits and options."""
