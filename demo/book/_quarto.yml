project:
  type: book
book:
  title: One library, many languages
  chapters: [index.qmd, sciences.qmd, letters.qmd, references.qmd]
bibliography: ../library.bib
citeproc: false
filters: [mlbib]
mlbib-style: unsrt
mlbib-back-links: true
