"""A site in three languages. Build them side by side, as in `sphinx-build -D language=fr . site-fr`."""

project = html_title = "mlbib"
author = copyright = "the mlbib authors"
extensions = ["mlbib.sphinx", "myst_parser"]

mlbib_bibfiles = ["../library.bib"]
mlbib_style = "plain"
mlbib_previews = True

locale_dirs = ["locales"]
gettext_compact = "site"
latex_engine = "xelatex"

html_theme = "furo"
html_copy_source = False
html_static_path = ["static"]
html_css_files = ["languages.css"]
templates_path = ["templates"]
html_context = {"languages": {"en": "English", "de": "Deutsch", "fr": "Français"}}
html_sidebars = {
    "**": [
        f"sidebar/{part}.html" for part in ("brand", "languages", "search", "scroll-start", "navigation", "scroll-end")
    ]
}
