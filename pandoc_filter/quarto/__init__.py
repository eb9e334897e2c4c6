"""What Quarto needs beyond pandoc: the extension, books in HTML, and references in the margin."""
