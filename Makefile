PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: demo test lint docs pages regression coverage mutation proofs sign-off netlists read-back
.PHONY: docstrings outdated bitstreams litex lowest

demo: .venv/installed
	$(BIN)/lagonn run examples/random-20-91.cnf -o build/demo

test: .venv/installed-for-tests
	$(BIN)/python -m pytest -n auto --maxprocesses 8 --dist loadgroup --junitxml build/tests.xml

lint: .venv/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The manual as a site, in build/site. A broken link fails.
docs: .venv/installed-for-docs
	$(BIN)/mkdocs build --strict

# The generated tables and diagrams of the manual, which are committed.
pages: .venv/installed-for-docs
	$(BIN)/python -m docs.scripts.write

regression: .venv/installed-for-tests
	$(BIN)/lagonn regress --sim verilator --junit build/regression-verilator.xml
	$(BIN)/lagonn regress --sim icarus --junit build/regression-icarus.xml
	LAGONN_LONG_TESTS=1 $(BIN)/python -m pytest -n auto -m long tests/sim/test_regression.py tests/sim/scenarios

coverage: .venv/installed
	$(BIN)/lagonn regress --coverage-report build/coverage.txt

mutation: .venv/installed-for-tests
	$(BIN)/python benchmarks/mutation.py -o build/mutants.csv

# `make test` runs a few of each.
proofs: .venv/installed-for-tests
	LAGONN_LONG_TESTS=1 $(BIN)/python -m pytest -n auto tests/sim/formal -k 'not test_printing'

sign-off: .venv/installed-for-tests
	LAGONN_LONG_TESTS=1 $(BIN)/python -m pytest -n auto tests/rtl_gen/emit tests/sim/formal/test_printing.py

netlists: .venv/installed-for-tests
	LAGONN_LONG_TESTS=1 $(BIN)/python -m pytest -n auto tests/boards/flow/test_synthesis.py

# Larger bitstreams than those of `make test`, read back and run under the host's driver.
read-back: .venv/installed-for-tests
	LAGONN_LONG_TESTS=1 $(BIN)/python -m pytest -n auto --dist loadgroup tests/boards/readback

# The examples in the public API's docstrings, with those that build or simulate.
docstrings: .venv/installed-for-tests
	LAGONN_LONG_TESTS=1 $(BIN)/python -m pytest tests/lagonn_hw/test_docstrings.py

# Which routed designs of docs/results/performance.md the generator now writes differently.
# FILES is a folder that holds their formulas.
outdated: .venv/installed
	$(BIN)/python benchmarks/routed.py outdated "$(FILES)"

# Route and record those, and any that were never routed. This takes hours.
bitstreams: .venv/installed-for-tests .venv/installed-for-docs
	$(BIN)/python benchmarks/routed.py build "$(FILES)" -o build/routed

# A RISC-V processor drives a core, in simulation. docs/guides/litex.md names the system packages.
litex: .venv/installed-for-litex
	$(BIN)/python examples/litex/simulate.py examples/random-20-91.cnf -o build/litex

# The tests with each dependency at the lowest version that pyproject.toml allows, in a venv of its
# own. TESTS may name some of them.
lowest:
	$(PYTHON) -m venv --clear build/lowest
	sed -nE 's/.*"([A-Za-z0-9-]+)(\[[a-z,-]+\])?>=([0-9a-z.]+).*/\1==\3/p' pyproject.toml > build/lowest/pins
	build/lowest/bin/pip install --quiet --constraint build/lowest/pins setuptools wheel
	build/lowest/bin/pip install --quiet --constraint build/lowest/pins --no-build-isolation --editable ".[test]"
	PATH="$(CURDIR)/build/lowest/bin:$$PATH" python -m pytest -n auto --maxprocesses 8 --dist loadgroup $(TESTS)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable .
	touch $@

.venv/installed-for-tests: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable ".[test,lint]"
	touch $@ .venv/installed

.venv/installed-for-docs: pyproject.toml constraints.txt | $(BIN)/python
	$(PIP) --editable ".[docs,dimod]"
	touch $@ .venv/installed

.venv/installed-for-litex: examples/litex/requirements.txt .venv/installed
	$(PIP) --requirement $<
	touch $@
