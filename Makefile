# make            install, then run the default experiment
# make install    only install
# make neural     also install PyTorch, which training lr-neural needs
# make test       run the tests
# make lint       run the linter, the type checker and the format checks
#
# All goes into the active virtual or conda environment, or else into .venv.

PYTHON ?= python3
CORES ?= all

ifneq ($(VIRTUAL_ENV),)
ENV ?= $(VIRTUAL_ENV)
else ifneq ($(filter-out base,$(CONDA_DEFAULT_ENV)),)
ENV ?= $(CONDA_PREFIX)
endif
ENV ?= .venv

BIN = "$(ENV)/bin"
PIP = $(BIN)/python -m pip install --quiet --disable-pip-version-check -c envs/constraints.txt
NATIVE = $(wildcard lrhiero/native/*/*.[ch]pp lrhiero/native/*/*/*.[ch]pp)
# One stamp for each environment.
INSTALLED := build/installed-$(firstword $(shell echo "$(ENV)" | cksum))

.PHONY: run install neural test lint

run: install
	$(BIN)/snakemake --cores $(CORES)
	@command -v lrhiero >/dev/null || echo "For the snakemake and lrhiero commands: . $(ENV)/bin/activate"

install:
	@test -x $(BIN)/lrhiero || rm -f $(INSTALLED)
	@$(MAKE) --no-print-directory --silent $(INSTALLED)

$(INSTALLED): pyproject.toml envs/constraints.txt lrhiero/native/CMakeLists.txt lrhiero/native/kenlm.cmake $(NATIVE)
	@command -v $(firstword $(CXX)) >/dev/null || { echo "No C++ compiler: run 'sudo apt install build-essential' (Debian, Ubuntu) or 'xcode-select --install' (macOS)."; exit 1; }
	@test -x $(BIN)/python || $(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: run make PYTHON=python3.11")'
	@test -x $(BIN)/python || $(PYTHON) -m venv "$(ENV)"
	@echo "Installing into $(ENV). The first time, compiling takes a few minutes."
	@$(BIN)/python -c 'import pip' 2>/dev/null || $(BIN)/python -m ensurepip >/dev/null
	$(PIP) scikit-build-core nanobind cmake ninja 'setuptools>=70.1'
	PATH="$$(cd $(BIN) && pwd):$$PATH" $(PIP) --no-build-isolation --config-settings build-dir=build/native --editable '.[dev]'
	@touch $@

neural: install
	$(PIP) torch

test: install
	$(BIN)/python -m pytest --quiet -r fEs --numprocesses auto --dist worksteal

lint: install
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/clang-format --dry-run --Werror $(NATIVE)
	$(BIN)/snakemake --lint
