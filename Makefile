PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
NODE_BIN := $(abspath $(VENV))/node/node_modules/.bin
EDITOR_FOLDER := src/lpslab/editor

.PHONY: demo test test-long test-all test-floors lint docs

demo: $(VENV)/installed
	$(BIN)/lpslab analyse meshes/three-sides.toml --plot demo.png
	@echo "The picture is in demo.png."

test: $(VENV)/installed
	$(BIN)/python -m pytest -q -n 2 -m "not long"

test-long: $(VENV)/installed
	$(BIN)/python -m pytest -q -n 2 --dist worksteal -m long

test-all: test test-long

# The tests again, with the oldest release of each dependency that pyproject.toml allows.
test-floors: $(VENV)/dev-installed
	$(BIN)/uv venv -q --clear --python $(BIN)/python $(VENV)/floors
	$(BIN)/uv pip install -q --python $(VENV)/floors --resolution lowest-direct -e ".[dask,test]"
	$(VENV)/floors/bin/python -m pytest -q -n 2

lint: $(VENV)/dev-installed $(VENV)/node-installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	cd $(EDITOR_FOLDER) && $(NODE_BIN)/biome ci --error-on-warnings . && $(NODE_BIN)/tsc -p jsconfig.json

docs: $(VENV)/dev-installed
	$(BIN)/mkdocs build

$(VENV)/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lpslab needs Python 3.11 or newer: try make PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install -q -e ".[test]"
	touch $@

$(VENV)/dev-installed: $(VENV)/installed
	$(BIN)/python -m pip install -q -e ".[dev]"
	touch $@

# Only for checking the editor's page, which is served as it is written.
$(VENV)/node-installed: $(VENV)/installed
	npm install --silent --no-package-lock --prefix $(VENV)/node typescript@5.9.3 @biomejs/biome@2.6.11
	touch $@
