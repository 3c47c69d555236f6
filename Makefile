PYTHON ?= python3
VENV := .venv
READY := $(VENV)/.installed

.PHONY: demo test simulate fuzz rule-mutants lint lock bench

demo: $(READY)
	$(VENV)/bin/cangdan demo $(ARGS)

test: $(READY)
	env -u DATABASE_URL -u REDIS_URL $(VENV)/bin/pytest -q -n auto $(ARGS)
ifneq ($(DATABASE_URL)$(REDIS_URL),)
	$(VENV)/bin/pytest -q -n auto -m "not standalone" $(ARGS)
endif

# Epochs start in order of seed, so a run that is cut short can go on from SIMULATION_SEED.
simulate: $(READY)
	SIMULATION_STEPS=$(or $(STEPS),100000) $(VENV)/bin/pytest -v -n auto --maxschedchunk 1 tests/simulation -k books $(ARGS)

# Every endpoint and file reader, with fresh random input. Set DATABASE_URL to run it on PostgreSQL.
fuzz: $(READY)
	FUZZ_EXAMPLES=$(or $(EXAMPLES),4) $(VENV)/bin/pytest -q tests/fuzz $(ARGS)

# Which figures and flags of the rule files could be wrong with no test failing? See docs/tracing.md.
rule-mutants: $(READY)
	env -u DATABASE_URL -u REDIS_URL $(VENV)/bin/python -m tests.mutants $(ARGS)

lint: $(READY)
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	$(VENV)/bin/lint-imports
	$(VENV)/bin/python -m portal.language.catalogues check
	DJANGO_SETTINGS_MODULE=tests.settings $(VENV)/bin/python manage.py makemigrations --check --dry-run

# Needs DATABASE_URL: a PostgreSQL server on which it may create databases. See docs/performance.md.
bench: $(READY)
	$(VENV)/bin/python -m benchmarks $(ARGS)

# Needs uv. The lock file names versions only, so it works with any package index.
lock:
	uv pip compile -q pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate -o requirements.lock

$(READY): pyproject.toml requirements.lock
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/python -m pip install -q -r requirements.lock
	$(VENV)/bin/python -m pip install -q --no-deps -e .
	touch $@
