PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
INSTALL := $(BIN)/python -m pip install --quiet
PYTEST := $(BIN)/python -m pytest --numprocesses 2 --dist worksteal
LOCK := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--no-annotate --custom-compile-command "make lock"

.PHONY: run check test test-install lint bench pictures lock

# Each of run, check, test, bench and lock hands ARGS on, as in: make run ARGS="--port 8600"
run: $(VENV)/installed-run
	$(BIN)/srgm $(ARGS)

check: lint
	$(PYTEST) -m "not slow" $(ARGS)

test: $(VENV)/installed-dev
	$(PYTEST) $(ARGS)

# Installs a wheel elsewhere, with the newest versions that it allows, and signs in to it.
test-install: $(VENV)/installed-dev
	rm -rf build/install
	$(BIN)/python -m build --wheel --outdir build/install . > /dev/null
	$(PYTHON) -m venv build/install/venv
	build/install/venv/bin/python -m pip install --quiet --no-compile build/install/*.whl
	SRGM_INSTALLED=$(CURDIR)/build/install/venv/bin/srgm $(BIN)/python -m pytest tests/install

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-logo
	$(BIN)/mypy

bench: $(VENV)/installed-bench
	$(BIN)/python -m benchmarks $(ARGS)

pictures: $(VENV)/installed-dev
	$(BIN)/python -m docs.pictures.draw

# Pins the dependencies of pyproject.toml for every platform. ARGS=--upgrade moves the pins.
lock: $(VENV)/installed-dev
	$(LOCK) $(ARGS) --output-file requirements.txt
	$(LOCK) $(ARGS) --extra dev --constraint requirements.txt --output-file requirements-dev.txt

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' || \
		{ echo "Python 3.11 or newer is needed. Name one: make PYTHON=python3.12"; exit 1; }
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/installed-run: requirements.txt pyproject.toml | $(VENV)/pyvenv.cfg
	@echo "Installing into $(VENV); the first time takes a minute or two."
	$(INSTALL) --requirement requirements.txt --editable .
	@touch $@

$(VENV)/installed-dev: requirements-dev.txt $(VENV)/installed-run
	$(INSTALL) --requirement requirements-dev.txt
	@touch $@

$(VENV)/installed-bench: $(VENV)/installed-run
	$(INSTALL) --constraint requirements.txt --editable ".[bench]"
	@touch $@
