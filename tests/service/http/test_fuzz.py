"""Generated requests get no 500, and no answer that is off the schema.

The suite draws a few for each route, and `make fuzz` a few hundred. Requests that are drawn from
the schema alone seldom get past the checks, so most are a working request with something changed.
"""

import json
import math
import os
import traceback
from collections import Counter
from random import Random

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.errors import FailureGroup

from schemas.base.limits import Limits
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.http.app import create_app
from service.jobs import datasets
from service.runtime.settings import Settings
from tests.service.http.contract import CHECKS, CONTRACT, OPERATIONS, SPEC, body_schema
from tests.service.simulated import SETTINGS, after, answer, survey

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "8"))
SEED = int(os.environ.get("FUZZ_SEED", "0"))
FEW_DRAWS = 400
SHIFTS = {"protocol": "shifts", "seasons": 1, "paired_seasons": 1, "abundance": 3000}
JSON = "application/json"
NUMBERS = [0, 1, -1, 2, 0.5, 99, 1e-9, 1e-300, 1e6, 1e15, 1e39, 1e308, -1e308, 2**53]
OTHERS = [None, True, "", "NA", "x", "2007-02-30", "0001-01-01T00:00:00", "\0", [], {}, [[]]]


@pytest.fixture(scope="module")
def small_app():
    """Its demo is small, and it refuses the large jobs that would make the run long."""
    small = datasets.Dataset("demo", read_tables(survey()["tables"], SURVEY))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(datasets, "demo", lambda: small)
        limits = Limits(simulated_whales=30_000, sensitivity_runs=2, draws=FEW_DRAWS)
        yield create_app(Settings(limits=limits))


def working_body(path):
    """A request that the route answers quickly, with its tables written out."""
    if path == "/v1/steps/covariance":
        return after("ratio")
    if path == "/v1/simulate":
        return SETTINGS
    if path.startswith("/v1/n-mixture"):
        return {"tables": answer("/v1/simulate", SHIFTS)["tables"], "options": {"draws": FEW_DRAWS}}
    example = SPEC["paths"][path]["post"]["requestBody"]["content"][JSON]["example"]
    if "dataset" in example:
        return {name: each for name, each in example.items() if name != "dataset"} | survey()
    return example


def options_of(schema):
    """Options that keep to a schema."""
    body = {"required": True, "content": {JSON: {"schema": schema}}}
    paths = {"/": {"post": {"requestBody": body, "responses": {}}}}
    operation = schemathesis.openapi.from_dict(SPEC | {"paths": paths})["/"]["post"]
    return operation.as_strategy().map(lambda case: case.body)


def changed(value, random, place, changes):
    """A copy with one part, at any depth, replaced, dropped or repeated. `changes` says which."""
    if isinstance(value, str) and "\t" in value:  # a field log
        lines = changed([line.split("\t") for line in value.splitlines()], random, place, changes)
        return as_text(lines, "\n")
    if not (isinstance(value, dict | list) and value) or (place and random.random() < 0.05):
        is_number = isinstance(value, int | float) and abs(value) < 1e300 and random.random() < 0.8
        near = [value + 1, value - 1, value * 10, value / 10] * 2 if is_number else OTHERS
        new = random.choice(NUMBERS + near)
        changes.append(f"{place} = {new!r}")
        return new
    value = value.copy()
    key = random.choice(list(value) if isinstance(value, dict) else range(len(value)))
    place, chance = f"{place}[{key!r}]", random.random()
    if chance < 0.06:
        changes.append(f"{place} dropped")
        del value[key]
    elif chance < 0.12 and isinstance(value, list):
        changes.append(f"{place} repeated")
        value.append(value[key])
    elif chance < 0.18 and isinstance(value, list):
        changes.append(f"{place} and all after it dropped")
        del value[key:]
    elif chance < 0.4 and isinstance(value, list) and is_table(value) and value[key]:
        column = random.choice(list(value[key]))
        cell = value[key][column] if chance < 0.3 else random.choice([*NUMBERS, None])
        changes.append(f"{place}[{column!r}] = {cell!r}, in every row")
        value = [row | {column: cell} for row in value]
    else:
        value[key] = changed(value[key], random, place, changes)
    return value


def as_text(value, between):
    if not isinstance(value, list):
        return str(value)
    return between.join(as_text(each, "\t") for each in value)


def is_table(rows):
    return all(isinstance(row, dict) for row in rows)


def as_query(options, prefix=""):
    """Options under their dotted names."""
    query = {}
    for name, value in options.items():
        if isinstance(value, dict):
            query |= as_query(value, f"{prefix}{name}.")
        else:
            query[prefix + name] = value if isinstance(value, str) else json.dumps(value)
    return query


def requests_for(path, method):
    """Draws four requests at a time, each with the words that say how to make it again."""
    operation, random = CONTRACT[path][method], Random(SEED)
    modes = GenerationMode if operation.query or operation.body else [GenerationMode.POSITIVE]
    drawn = st.one_of(operation.as_strategy(mode) for mode in modes)
    drawn = drawn.map(lambda case: (case, f"{case.path_parameters} {case.query} {case.body}"))
    source = "/v1/series" if "{name}" in path else path
    if "post" not in SPEC["paths"][source]:
        return st.tuples(drawn)
    body, fields = working_body(source), body_schema(source)["properties"]
    # The dataset is the same survey, and is already checked.
    is_survey = body.get("tables") == survey()["tables"]
    named = body | {"tables": None, "dataset": "demo"} if is_survey else body

    def with_changes(_):
        changes, new = [], body
        for _ in range(random.choice([1, 1, 2, 3])):
            new = changed(new, random, "", changes)
        case = operation.Case(body=new, media_type=JSON)
        return case, f"the working body, with {'; '.join(changes)}"

    def with_options(options):
        # Of many options at once, one would nearly always be refused before the rest were used.
        names = random.sample(list(options), min(len(options), random.choice([1, 2, 4, 20])))
        new = {name: options[name] for name in names}
        if method == "get":
            case = operation.Case(path_parameters={"name": "demo"}, query=as_query(new))
        else:
            kept = {name: each for name, each in body.get("options", {}).items() if name not in new}
            inside, query = random.choice([(kept | new, {}), (kept, as_query(new))])
            case = operation.Case(body=named | {"options": inside}, query=query, media_type=JSON)
        return case, f"the working body, with the options {new}"

    altered = other = st.none().map(with_changes)
    if "options" in fields:
        other = options_of(fields["options"]).map(with_options)
    return st.tuples(drawn, other, *[other if method == "get" else altered] * 2)


def sample(strategy):
    """The distinct requests among those drawn, by their words."""
    cases = {}

    @seed(SEED)
    @settings(
        max_examples=math.ceil(EXAMPLES / 4),
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(strategy)
    def keep(requests):
        cases.update({recipe: case for case, recipe in requests})

    keep()
    return cases


@pytest.mark.parametrize(("path", "method"), OPERATIONS)
def test_generated_requests(small_app, caplog, path, method):
    statuses = Counter()
    failures = {}  # the first request for each cause, so that one run finds them all
    for recipe, case in sample(requests_for(path, method)).items():
        caplog.clear()
        response = case.call(app=small_app)
        statuses[response.status_code] += 1
        try:
            case.validate_response(response, checks=CHECKS)
        except FailureGroup as group:
            crashes = [record.exc_info[1] for record in caplog.records if record.exc_info]
            failures.setdefault(*describe(crashes, group, recipe))
    print(path, statuses)  # which ARGS=-rP shows
    if failures:
        pytest.fail("\n\n".join(failures.values()), pytrace=False)
    assert EXAMPLES < 50 or statuses[200], "no request got past the checks"


def describe(crashes, group, recipe):
    """What tells a failure from others, and its full account."""
    if crashes:
        ours = [f for f in traceback.extract_tb(crashes[0].__traceback__) if ".venv" not in f[0]]
        cause, more = f"{ours[-1].filename}:{ours[-1].lineno}", repr(crashes[0])
    else:
        cause, _, more = str(group.exceptions[0].message).partition("\n")
    return cause, f"{cause}\n{more[:500]}\nRequest: {recipe[:2000]}"
