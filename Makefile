# Every target sets up what it needs in .venv; only `pdf` and `bench` need more than Python and make.
PYTHON ?= python3
VENV := $(CURDIR)/.venv
OUT := $(CURDIR)/demo/build
export PATH := $(VENV)/bin:$(PATH)

# pypandoc-binary keeps its pandoc inside the package.
PANDOC = "$$(python -c 'import os, pypandoc; print(os.path.join(pypandoc.__path__[0], "files", "pandoc"))')"

.PHONY: demo pdf docs test lint bench clean

demo: .venv/ready
	"$(VENV)/bin/python" -c 'import os; os.makedirs("demo/build", exist_ok=True)'
	cd demo && for article in article article.fr article.de; do for format in html docx; do \
	  $(PANDOC) $$article.md --filter mlbib --standalone -o "$(OUT)/$$article.$$format" || exit; done; done
	"$(VENV)/bin/python" demo/start/picture.py "$(OUT)/start.png"
	for language in en fr de; do \
	  sphinx-build -q -W -D language=$$language demo/site "$(OUT)/site-$$language" || exit; done
	if command -v quarto > /dev/null; then mlbib quarto demo/book > /dev/null && \
	  quarto render demo/book --quiet --to html --output-dir ../build/book; fi
	@echo "Open demo/build/article.html and demo/build/site-en/index.html; French and German lie beside them."

pdf: .venv/ready
	mkdir -p "$(OUT)"
	cd demo && $(PANDOC) article.md --filter mlbib --pdf-engine=xelatex -o "$(OUT)/article.pdf"
	cd demo && $(PANDOC) article.ru.md --filter mlbib --pdf-engine=xelatex -o "$(OUT)/article.ru.pdf"
	cd demo && $(PANDOC) article.ar.md --filter mlbib --pdf-engine=xelatex -o "$(OUT)/article.ar.pdf"
	cd demo/paper && latexmk -silent
	@echo "Open article.pdf, article.ru.pdf, article.ar.pdf and paper.pdf in demo/build."

docs: .venv/ready
	"$(VENV)/bin/sphinx-build" -q -W docs docs/_build

test: .venv/ready
	"$(VENV)/bin/pytest" -q -n auto -rs

lint: .venv/ready
	"$(VENV)/bin/ruff" check .
	"$(VENV)/bin/ruff" format --check .
	"$(VENV)/bin/mypy"

# The programs are measured as users have them: an editable install starts more slowly.
bench: .venv/ready
	$(PYTHON) -m venv --clear .venv-bench
	.venv-bench/bin/pip install -q . && rm -rf build
	for benchmark in filter_speed quarto_book sphinx_build bibtex_speed large_libraries highlighting nbst_style sorting; do \
	  echo; echo "$$benchmark:"; PATH="$(CURDIR)/.venv-bench/bin:$$PATH" "$(VENV)/bin/python" benchmarks/$$benchmark.py || exit; done

clean:
	rm -rf .venv .venv-bench "$(OUT)" docs/_build

# An editable install compiles nothing, and where Python may not cache bytecode every run would pay for that.
.venv/ready: pyproject.toml
	$(PYTHON) -m venv "$(VENV)"
	"$(VENV)/bin/pip" install -q -e '.[dev]'
	"$(VENV)/bin/python" -m compileall -q mlbib_core pandoc_filter sphinx_ext markdown_ext
	: > $@
