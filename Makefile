PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test test-lowest lint reproduce docs bench

run: .venv/.runtime
	$(BIN)/fishrp sensitivity icelandic-cod

reproduce: .venv/.runtime
	$(BIN)/fishrp reproduce

test: .venv/.dev
	$(BIN)/pytest -n auto

# The tests, with every dependency at the lowest version that pyproject.toml allows.
test-lowest: | $(BIN)/python
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv-lowest
	$(BIN)/uv pip install --quiet --python .venv-lowest --resolution lowest-direct --editable '.[dev]'
	.venv-lowest/bin/pytest -n auto

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# Two pages of the manual follow from the code.
docs: .venv/.dev
	$(BIN)/fishrp schema > docs/stock.schema.json
	$(BIN)/python -m tests.cli.reference

bench: .venv/.dev
	$(BIN)/python -m benchmarks $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.runtime
