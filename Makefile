PYTHON ?= python3
BIN := .venv/bin
RUFF ?= $(BIN)/ruff

.PHONY: demo test lint format bench generated clean

demo: .venv/.base
	$(BIN)/python examples/demo.py

test: .venv/.dev
	$(BIN)/python -m pytest -n auto --dist worksteal $(ARGS)

lint: .venv/.dev
	$(RUFF) check .
	$(RUFF) format --check .
	@# The checkers need the folders laid out as the package that they become.
	@rm -rf build/package && mkdir -p build/package && cp -Rp runtime build/package/eosgen
	@cp -Rp spec generator generated verify cli build/package/eosgen
	cd build/package && ../../$(BIN)/python -m mypy --config-file ../../pyproject.toml \
		--cache-dir ../../.mypy_cache eosgen
	cd build/package && ../../$(BIN)/lint-imports --no-cache --no-logo ../../pyproject.toml

format: .venv/.dev
	$(RUFF) format .
	$(RUFF) check --fix .

bench: .venv/.bench
	$(BIN)/python benchmarks/run.py

generated: .venv/.base
	$(BIN)/eosgen generate --bundled

clean:
	rm -rf .venv .cache build .mypy_cache .pytest_cache .ruff_cache .hypothesis *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	@touch $@ .venv/.base
