PYTHON ?= python3
PORT ?= 8000
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: run test lint lint-js benchmark

run: .venv/run-installed
	@$(BIN)/python -m app --port $(PORT)

test: .venv/dev-installed
	$(BIN)/python -m pytest -n auto --maxprocesses 8 --dist loadgroup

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

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund
