PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo install test lint screenshot schemas

demo: .venv/installed
	$(BIN)/keelwatch demo $(ARGS)

install: .venv/installed

test: .venv/installed-dev
	@# Many tests start the command, which would otherwise compile itself each time where bytecode is not written.
	@$(BIN)/python -m compileall -q physics sensors daemon tui
	$(BIN)/pytest -q -n auto $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

screenshot: .venv/installed-dev
	$(BIN)/python -m tests.screenshot

schemas: .venv/installed
	$(BIN)/keelwatch schemas docs/schemas

.venv/installed: requirements.lock pyproject.toml
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Keelwatch needs Python 3.11 or later: make PYTHON=python3.11")'
	@echo "Installing into .venv; this takes a minute."
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.lock
	$(BIN)/pip install --quiet --no-deps --editable .
	touch $@

.venv/installed-dev: .venv/installed requirements-dev.lock
	$(BIN)/pip install --quiet --requirement requirements-dev.lock
	touch $@
