PYTHON ?= python3
BIN := .venv/bin
RUFF ?= $(BIN)/ruff
PACKAGE := .venv/package/eosgen
# The demo imports a small part of what is installed, so bytecode is made only for the tests.
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile --editable

.PHONY: demo docs test lint format bench generated clean

demo: .venv/.base $(PACKAGE)
	$(BIN)/python examples/demo.py

test: .venv/.dev $(PACKAGE)
	$(BIN)/python -m pytest -n auto --dist worksteal $(ARGS)

lint: .venv/.dev $(PACKAGE)
	$(RUFF) check .
	$(RUFF) format --check .
	$(BIN)/python -m mypy --package eosgen
	$(BIN)/lint-imports --no-cache --no-logo

format: .venv/.dev
	$(RUFF) format .
	$(RUFF) check --fix .

docs: .venv/.dev $(PACKAGE)
	$(BIN)/python -m mkdocs build

bench: .venv/.bench $(PACKAGE)
	$(BIN)/python benchmarks/run.py

generated: .venv/.base $(PACKAGE)
	$(BIN)/eosgen generate --bundled
	$(BIN)/python scripts/command_reference.py

clean:
	rm -rf .venv .cache build .mypy_cache .pytest_cache .ruff_cache .hypothesis *.egg-info

# Editors and type checkers need the folders laid out as the package that they become.
$(PACKAGE): runtime tools | $(BIN)/python
	@rm -rf $@ && mkdir -p $@
	@for path in runtime/* tools/* spec generator generated; do ln -s "../../../$$path" $@; done
	@cd $(@D) && pwd > "$$(../bin/python -c 'import site; print(site.getsitepackages()[0])')/eosgen.pth"

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.base: pyproject.toml | $(BIN)/python
	$(INSTALL) .
	@touch $@

.venv/.dev .venv/.bench: .venv/.%: pyproject.toml | $(BIN)/python
	$(INSTALL) '.[$*]'
	@$(BIN)/python -m compileall -qq -j 0 .venv/lib || true
	@touch $@ .venv/.base
