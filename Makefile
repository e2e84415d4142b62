# Each target sets up what it needs in .venv. Only Python 3.11 or later is assumed.
# `lint`, `format` and `browser` also need npm, which they install on Debian.
PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: demo serve test audit lint format messages browser wheel-check lowest clean

demo: .venv/product
	@$(BIN)/tourweave demo

serve: .venv/product
	@$(BIN)/tourweave serve

# The demo compiles the kernels once, before the test processes would each do so.
# Two test processes keep both cores busy, so numpy gets no threads of its own.
test: .venv/tools
	@$(BIN)/tourweave demo > /dev/null
	OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n 2 --dist worksteal

audit: .venv/tools
	$(BIN)/python tests/support/claims.py 2400
	TOURWEAVE_SEED_FACTOR=20 $(BIN)/pytest tests/advice/test_promises.py tests/planning/test_replanning.py
	TOURWEAVE_SEED_FACTOR=6 $(BIN)/pytest tests/advice/test_advice.py tests/planning/test_against_brute_force.py

lint: .venv/tools .venv/page/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache
	sh .ci/check-page $(BIN)
	$(BIN)/python .ci/messages.py --check

format: .venv/tools .venv/page/installed
	$(BIN)/ruff format .
	.venv/page/node_modules/.bin/prettier --write --log-level warn src/tourweave/web/static

messages: .venv/tools
	$(BIN)/python .ci/messages.py

browser: .venv/tools
	@sh .ci/install-browser $(BIN)

wheel-check: .venv/tools
	@sh .ci/try-wheel $(BIN)
	@sh .ci/resolve-wheels $(BIN)

lowest: .venv/tools
	@sh .ci/try-lowest $(BIN)

clean:
	rm -rf .venv

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Tourweave needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv || { rm -rf .venv; exit 1; }

.venv/product: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Tourweave and its libraries in .venv"
	@$(INSTALL) -e .
	@touch $@

.venv/tools: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing Tourweave and its test tools in .venv"
	@$(INSTALL) -e '.[dev,cluster]'
	@touch $@ .venv/product

.venv/page/installed: package.json | $(BIN)/python
	@echo "Installing the checks of the board's scripts in .venv/page"
	@mkdir -p $(@D) && cp package.json $(@D)
	@sh .ci/install-npm $(@D)
	@touch $@
