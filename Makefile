PYTHON ?= python3
BIN := .venv/bin

PORT ?= 8000

.PHONY: demo test lint bench web serve web-test web-bench

demo: .venv/installed
	$(BIN)/symresp ask "Find the step response of the system with transfer function (s+3)/(s^2+2s+5)."

test: .venv/installed-dev
	$(BIN)/pytest -q -n auto --maxprocesses 4

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/installed-bench
	$(BIN)/python -m benchmarks

web: web/node_modules/.package-lock.json | $(BIN)/python
	cd web && PYTHON=../$(BIN)/python node build.js

serve: web
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory web/dist

web-test: web
	cd web && npm run --silent lint && npm test --silent

web-bench: web
	node web/tests/measure.js

web/node_modules/.package-lock.json: web/package-lock.json
	cd web && npm ci --no-audit --no-fund --loglevel error

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/installed-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	@touch $@
