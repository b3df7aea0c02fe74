# `make tables` and `make test` do all the set-up on a fresh machine.
PYTHON ?= python3
BIN := .venv/bin
# One BLAS thread for each worker, and no more workers than the memory of a laptop takes.
PYTEST := OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

.PHONY: tables test slow-test lint docs benchmarks

tables: .venv/ready
	$(BIN)/gsif reproduce --out results

test: .venv/ready-test
	$(PYTEST)

slow-test: .venv/ready-test .venv/ready-benchmarks
	$(PYTEST) -m slow

lint: .venv/ready-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Any warning, such as a broken link, fails the build.
docs: .venv/ready-docs
	$(BIN)/sphinx-build --quiet --fresh-env --nitpicky --fail-on-warning docs build/docs

benchmarks: .venv/ready-benchmarks
	$(BIN)/python benchmarks/targets.py
	$(BIN)/python benchmarks/library.py
	$(BIN)/python benchmarks/many_features.py
	$(BIN)/python benchmarks/solved_cracks.py

.venv/ready: pyproject.toml
	PYTHON=$(PYTHON) sh .ci/setup
	touch $@

.venv/ready-%: .venv/ready
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
