# `make tables` and `make test` do all the set-up on a fresh machine.
PYTHON ?= python3
SEED ?= 1
BIN := .venv/bin
LOWEST := .venv/lowest
# One BLAS thread for each worker, and no more workers than the memory of a laptop takes.
PYTEST = OPENBLAS_NUM_THREADS=1 $(BIN)/python -m pytest -n auto --maxprocesses 4 --dist loadfile

.PHONY: tables test slow-test slow-sample lowest-test lint docs benchmarks

tables: .venv/ready
	$(BIN)/gsif reproduce --out results

test: .venv/ready-test
	$(PYTEST)

slow-test: .venv/ready-test .venv/ready-benchmarks
	$(PYTEST) -m slow

# One slow test of each file. Those beside CalculiX and NGSolve have files of their own.
slow-sample: .venv/ready-test .venv/ready-benchmarks
	@command -v ccx >/dev/null || { echo "Install CalculiX (Debian: calculix-ccx)." >&2; exit 1; }
	$(BIN)/python -c 'import ngsolve'
	$(PYTEST) -m slow --sample $(SEED) -rfEs

# A job of each kind, and the tests that lean most on other libraries, at every lower limit.
lowest-test: BIN := $(LOWEST)/bin
lowest-test: $(LOWEST)/ready
	$(PYTEST) --disable-warnings tests/test_each_kind.py tests/gsif/case tests/gsif/io tests/meshing/files

# mypy needs the optional libraries that the source imports, which come with the tests.
lint: .venv/ready-lint .venv/ready-test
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

$(LOWEST)/ready: .venv/ready .ci/lowest_versions.py
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) .ci/lowest_versions.py >$(LOWEST)/constraints.txt
	$(LOWEST)/bin/python -m pip install --quiet --constraint $(LOWEST)/constraints.txt --editable '.[test]'
	touch $@

.venv/ready-%: .venv/ready
	$(BIN)/python -m pip install --quiet --editable '.[$*]'
	touch $@
