PYTHON ?= python3
PORT ?= 8000
SCRIPTS := $(if $(filter Windows_NT,$(OS)),Scripts,bin)
BIN := .venv/$(SCRIPTS)
LOWEST ?= .venv/lowest
PYTEST := $(BIN)/python -m pytest -n auto --maxprocesses 8 --dist loadgroup
# Between them they use every dependency, and need no browser or LibreOffice.
QUICK_TESTS := tests/inputs/test_currencies.py tests/render/test_chart.py tests/test_saved_links.py \
	tests/web/test_compare.py tests/web/test_hosting.py tests/workbooks/test_files.py tests/install/test_command.py

.PHONY: run test test-all test-lowest lint lint-js benchmark

run: .venv/run-installed
	@$(BIN)/python -m app --port $(PORT)

# About a minute on two cores: a few cases of each test, with no browser or LibreOffice.
test: .venv/dev-installed
	$(PYTEST)

# Every test on every case.
test-all: .venv/dev-installed
	$(PYTEST) --all

# At the lowest versions that pyproject.toml allows.
test-lowest: $(LOWEST)/installed
	$(LOWEST)/$(SCRIPTS)/python -m pytest -q $(QUICK_TESTS)

lint: .venv/dev-installed
	$(BIN)/python -m ruff check .
	$(BIN)/python -m ruff format --check .
	$(BIN)/python -m mypy

# The only target that needs Node.
lint-js: node_modules/.package-lock.json
	npm run --silent lint

benchmark: .venv/dev-installed
	$(BIN)/python -m tests.benchmarks

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/run-installed: requirements.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r $<
	@echo installed > $@

.venv/dev-installed: requirements-dev.txt requirements.txt | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r $<
	@echo installed > $@

$(LOWEST)/installed: pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv --clear $(LOWEST)
	sed -nE 's/^ +"([A-Za-z0-9]+)>=([0-9.]+),.*/\1==\2/p' pyproject.toml > $(LOWEST)/requirements.txt
	grep -E '^(hypothesis|openpyxl|psutil|pytest|pytest-xdist)==' requirements-dev.txt >> $(LOWEST)/requirements.txt
	$(LOWEST)/$(SCRIPTS)/python -m pip install --quiet --disable-pip-version-check --no-compile -r $(LOWEST)/requirements.txt
	@echo installed > $@

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
