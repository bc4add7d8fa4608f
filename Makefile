PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
# The locks are complete. pip would compile on one core, and the dependencies' own tests too.
LOCKED := --no-deps --no-compile --requirement
COMPILE := $(BIN)/python -m compileall -qq -j 0 -x /tests/ .venv/lib || true

.PHONY: serve test install lint bench openapi lock

serve: .venv/runtime.stamp
	$(BIN)/shorecount serve $(ARGS)

test: install
	$(BIN)/pytest --numprocesses 2 --dist loadfile $(ARGS)

install: .venv/dev.stamp

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: install
	$(BIN)/python -m benchmarks $(ARGS)

openapi: install
	$(BIN)/shorecount openapi --output openapi.yaml --force

# uv is needed for this target alone. The locks name versions, and no index or URL.
lock: install
	$(PIP) uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		pyproject.toml -o requirements.lock
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --no-header --no-annotate \
		--extra dev --constraint requirements.lock pyproject.toml -o requirements-dev.lock

.venv/runtime.stamp: pyproject.toml requirements.lock
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(PIP) $(LOCKED) requirements.lock
	$(PIP) --no-deps --editable .
	$(COMPILE)
	touch $@

.venv/dev.stamp: .venv/runtime.stamp requirements-dev.lock
	$(PIP) $(LOCKED) requirements-dev.lock
	$(COMPILE)
	touch $@
