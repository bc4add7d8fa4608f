PYTHON ?= python3
# pandas needs 3.11, and pygam stops below 3.15. pyproject.toml declares the same range.
PYTHONS := 3.11 3.12 3.13 3.14
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# The locks are complete. pip would compile on one core, and the dependencies' own tests too.
LOCKED := --no-deps --no-compile --requirement
COMPILE := $(BIN)/python -m compileall -qq -j 0 -x /tests/ .venv/lib || true

.PHONY: serve test fuzz install lint bench manual openapi lock check-python

serve: .venv/runtime.stamp
	$(BIN)/shorecount serve $(ARGS)

test: install
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder $(ARGS)

# Requests drawn for each route. Another SEED draws others.
EXAMPLES ?= 300
SEED ?= 0
fuzz: install
	FUZZ_EXAMPLES=$(EXAMPLES) FUZZ_SEED=$(SEED) \
		$(BIN)/pytest --numprocesses 2 tests/service/http/test_fuzz.py $(ARGS)

install: .venv/dev.stamp

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

manual: install
	$(BIN)/python -m manual $(ARGS)

openapi: install
	$(BIN)/shorecount openapi --output openapi.yaml --force

# uv is needed for this target alone. The locks name versions, and no index or URL.
lock: install
	$(PIP) uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml -o requirements.lock
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--extra dev --constraint requirements.lock pyproject.toml -o requirements-dev.lock

# An environment that exists keeps its own Python, whatever PYTHON says.
check-python:
	@python=$$(test -x $(BIN)/python && echo $(BIN)/python || echo "$(PYTHON)"); \
	version=$$($$python -c 'import sys; print("%d.%d" % sys.version_info[:2])' 2>/dev/null); \
	case " $(PYTHONS) " in *" $$version "*) exit 0;; esac; \
	echo "shorecount needs Python $(firstword $(PYTHONS)) to $(lastword $(PYTHONS))," \
		"and $$python is $${version:-not found}." >&2; \
	test "$$python" != $(BIN)/python || echo "Delete the folder .venv first." >&2; \
	echo "Name another Python like this: make PYTHON=python$(lastword $(PYTHONS))" >&2; \
	exit 1

.venv/runtime.stamp: pyproject.toml requirements.lock | check-python
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) $(LOCKED) requirements.lock
	$(PIP) --no-deps --editable .
	$(COMPILE)
	touch $@

.venv/dev.stamp: .venv/runtime.stamp requirements-dev.lock
	$(PIP) $(LOCKED) requirements-dev.lock
	$(COMPILE)
	touch $@
