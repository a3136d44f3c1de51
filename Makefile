PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin

.PHONY: report test lint generate

report: $(VENV)/.report
	$(BIN)/jostle report

test: $(VENV)/.test
	$(BIN)/pytest -n auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The test extra holds SymPy to the version with which generated/ is compared.
generate: $(VENV)/.test
	$(BIN)/jostle generate

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/.report: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable ".[$*]"
	touch $@
