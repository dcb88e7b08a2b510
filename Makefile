PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test lint audit kernel record recheck

demo: $(VENV)/.core
	$(BIN)/treecvrp solve examples/village.csv --capacity 10

test: $(VENV)/.dev
	$(BIN)/pytest -q -n 2

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

audit: $(VENV)/.dev
	$(BIN)/treecvrp audit

kernel: $(VENV)/.core
	$(BIN)/treecvrp audit --tier kernel

recheck: $(VENV)/.core
	$(BIN)/python -m treecvrp_proofs.kernel.recheck

record: $(VENV)/.core
	$(BIN)/python proofs_checks/record.py

$(VENV)/.core: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e .
	touch $@

$(VENV)/.dev: $(VENV)/.core
	$(BIN)/pip install -q -e ".[dev]"
	touch $@
