# `make tables` and `make test` do all the set-up on a fresh machine.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: tables test slow-test lint benchmarks

tables: .venv/ready
	$(BIN)/gsif reproduce --out results

test: .venv/ready-test
	$(BIN)/python -m pytest -n auto --dist loadfile

slow-test: .venv/ready-test
	$(BIN)/python -m pytest -n auto --dist loadfile -m slow

lint: .venv/ready-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: .venv/ready-benchmarks
	$(BIN)/python benchmarks/targets.py

.venv/ready: pyproject.toml
	PYTHON=$(PYTHON) sh .ci/setup
	touch $@

.venv/ready-%: .venv/ready
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
