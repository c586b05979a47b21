PYTHON ?= python3
BIN := .venv/bin
PYTEST := $(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist worksteal

# The tests start hundreds of processes. Each module is compiled once, when it is first used.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo fuzz fuzz-translator test thorough lint verify versions

demo: .venv/installed
	$(BIN)/xos-auction run examples/spectrum.json --seed 875 --explain
	$(BIN)/xos-verify truthful

test: .venv/installed
	$(PYTEST) -m "not slow and not thorough"

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

# The proofs that are too long for `make test`.
verify: .venv/installed
	$(PYTEST) -m slow
	$(BIN)/xos-verify truthful --bidders 3 --items 3 --engine plain
	$(BIN)/xos-verify truthful --bidders 2 --items 3 --engine plain --dominant --cross-check
	$(BIN)/xos-verify truthful --dominant --cross-check
	$(BIN)/xos-verify truthful examples/tiny.json
	$(BIN)/xos-verify theorem --cross-check
	$(BIN)/python -c "import crosshair, hypothesis" # Without them, claims would check less.
	$(BIN)/xos-verify claims

# More cases of the same tests, and planted mistakes for the generators. CI has no time for these.
thorough: .venv/installed
	$(PYTEST) -m thorough

# The checker against brute force, on many generated mechanisms: make fuzz EXAMPLES=500 SEED=7
EXAMPLES ?= 2000
SEED ?= 2
fuzz: .venv/installed
	XOS_FUZZ_EXAMPLES=$(EXAMPLES) XOS_FUZZ_SEED=$(SEED) $(BIN)/pytest -q -s \
		tests/proofs/engines/test_generated_mechanisms.py -k many

# The translator against CPython, on many generated programs and markets.
fuzz-translator: .venv/installed
	XOS_PROGRAMS=$(EXAMPLES) $(BIN)/pytest -q -s -k "not planted" \
		tests/proofs/kernel/test_generated_programs.py tests/proofs/kernel/test_shipped_runs.py

# The main commands on the newest Python, and on the oldest libraries that pyproject.toml allows.
versions: .venv/installed
	.ci/versions

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-compile --constraint constraints.txt --editable '.[dev]'
	touch $@
