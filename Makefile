# Needs only Python 3.11 or later, and make.
PYTHON ?= python3
CORES ?= 8
BIN := .venv/bin
# One --quiet still lets pip warn, for each package, of a mirror that lacks it.
PIP := $(BIN)/python -m pip install --quiet --quiet
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: all test test-slow lint bench docs pins clean

# Build every figure, table and claim, and the report.
all: .venv/.installed
	@$(BIN)/snakemake --cores $(CORES) --logger hbvrep

test: .venv/.installed-dev
	$(BIN)/pytest --numprocesses auto -m "not slow"

test-slow: .venv/.installed-dev
	$(BIN)/pytest --numprocesses auto -m slow

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

bench: .venv/.installed-dev
	$(PIP) --constraint requirements.txt "py-pde>=0.59,<0.61"
	$(BIN)/python -m benchmarks

# Rewrite what is generated: the findings, the README's figure, the config reference and the JSON Schemas.
docs: all
	$(BIN)/python scripts/generate_docs.py

# Pin the dependencies of pyproject.toml anew: those of the workflow, and the rest. Needs uv.
COMPILE := uv pip compile --quiet --universal --python-version 3.11 --no-annotate --no-header pyproject.toml
pins:
	$(COMPILE) --extra slurm --extra test --extra lint --output-file requirements-dev.txt
	$(COMPILE) --extra slurm --constraint requirements-dev.txt --output-file requirements.txt

clean:
	rm -rf .snakemake
	find results -mindepth 1 -maxdepth 1 ! -name README.md -exec rm -rf {} +

# pip compiles bytecode as it installs. The package itself is editable, so it is compiled here.
.venv/.installed: requirements.txt pyproject.toml
	@echo "Installing the workflow into .venv"
	@test -x $(BIN)/python || $(PYTHON) -m venv .venv
	@$(PIP) --no-deps --requirement requirements.txt
	@$(PIP) --no-deps --editable .
	@$(BIN)/python -m compileall -q src
	@touch $@

.venv/.installed-dev: requirements-dev.txt .venv/.installed
	@echo "Installing the tools for tests and lints into .venv"
	@$(PIP) --no-deps --requirement requirements-dev.txt
	@touch $@
