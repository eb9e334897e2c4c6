title: mlbib
version: VERSION
quarto-required: ">=1.6.0"
contributes:
  filters:
    - at: post-render
      path: mlbib.lua
  metadata:
    project:
      post-render:
        - finish-book.lua
