# Needs only Python 3.11 or later, and make.
PYTHON ?= python3
CORES ?= 8
BIN := .venv/bin
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: all test lint bench docs pins clean

# Build every figure, table and claim, and the report.
all: .venv/.installed
	$(BIN)/snakemake --cores $(CORES)

test: .venv/.installed
	$(BIN)/pytest

lint: .venv/.installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/snakemake --lint

bench: .venv/.installed
	$(BIN)/python -m pip install --quiet --constraint requirements.txt "py-pde>=0.59,<0.61"
	$(BIN)/python -m benchmarks

# Rewrite what is generated: the findings, the README's figure, the config reference and the JSON Schemas.
docs: all
	$(BIN)/python scripts/generate_docs.py

# Pin the dependencies of pyproject.toml anew. Needs uv.
pins:
	uv pip compile --quiet --universal --python-version 3.11 --no-annotate --no-header \
		--extra test --extra lint --extra slurm pyproject.toml --output-file requirements.txt

clean:
	rm -rf .snakemake
	find results -mindepth 1 -maxdepth 1 ! -name README.md -exec rm -rf {} +

# pip compiles bytecode as it installs. The package itself is editable, so it is compiled here.
.venv/.installed: requirements.txt pyproject.toml
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --no-deps --requirement requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --editable .
	$(BIN)/python -m compileall -q src
	touch $@
