"""Every option of every estimator, sent by every way in, is in force in the answer."""

import io
import json
from dataclasses import MISSING, is_dataclass, replace
from functools import cache
from importlib import import_module
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest

import shorecount
from engine.core.declared import Bounds, declarations
from engine.core.problems import InvalidInput
from schemas.base.common import nested_names
from service.exports.estimates import export_series
from service.jobs.estimators import NAMES, estimator_named
from service.routes import datasets as dataset_routes
from tests.service.cli.test_cli import run
from tests.service.small_survey import small_survey

pytestmark = pytest.mark.filterwarnings("ignore::shorecount.ShorecountWarning")

_SCREENING = "/v1/steps/screening"


def other_value(declared, usual):
    """An allowed value that is not the usual one."""
    if declared.choices:
        return next(each for each in declared.choices[1:] + declared.choices if each != usual)
    if declared.item:
        is_words = declared.item.choices
        return list(usual[:-1]) if is_words else [other_value(declared.item, x) for x in usual]
    if declared.kind is bool:
        return not usual
    bounds = declared.mark(Bounds)
    if bounds.most is None:  # such as the number of draws, of which the fewest are the quickest
        return bounds.least
    if usual in (None, MISSING):
        return (bounds.least + bounds.most) / 2
    return usual + 1 if declared.kind is int else round(0.99 * usual or 0.01, 6)


def other_options(kind):
    """Each declared option by its dotted name, with a value that is not its default."""
    for name, declared in declarations(kind):
        if is_dataclass(declared.kind):
            yield from ((f"{name}.{inner}", value) for inner, value in other_options(declared.kind))
        else:
            yield name, other_value(declared, declared.default)


def options_of(name):
    defaults = estimator_named(name).request().fields["options"].schema.load({})
    return dict(other_options(type(defaults)))


def nested(options):
    opened = nested_names(options)
    return {name: nested(each) if isinstance(each, dict) else each for name, each in opened.items()}


def as_text(options, prefix=""):
    """As a person would type them: words bare, and a plain list with commas."""

    def text(value):
        if isinstance(value, list) and not isinstance(value[0], list):
            return ",".join(map(text, value))
        return value if isinstance(value, str) else json.dumps(value)

    return {prefix + name: text(value) for name, value in options.items()}


@pytest.fixture(scope="module", params=NAMES)
def subject(request):
    """An estimator that fits each set of options once, and keeps the results that it gives."""
    name, estimator = request.param, estimator_named(request.param)
    fitted, given = {}, []

    def run_once(loaded, progress):
        if loaded["options"] not in fitted:
            fitted[loaded["options"]] = estimator.run(loaded, progress)
        given.append(fitted[loaded["options"]])
        return given[-1]

    with pytest.MonkeyPatch.context() as patch:
        module = import_module(f"service.jobs.estimators.{name.replace('-', '_')}")
        patch.setattr(module, "estimator", replace(estimator, run=run_once))
        # Drawing is slow, and is given nothing but the result.
        patch.setattr("service.report.page.make_report", lambda *_, **__: blank_report())
        yield SimpleNamespace(**vars(estimator), name=name, given=given, options=options_of(name))


def blank_report():
    return SimpleNamespace(html="", figures={}, warnings=())


@cache
def demo_of(name):
    return shorecount.read_survey(estimator_named(name).demo.dataset.tables.frames)


def in_the_body(client, path, fields, options):
    return client.post(path, json=fields | {"options": nested(options)})


def in_the_query(client, path, fields, options):
    return client.post(f"{path}?{urlencode(fields | as_text(options))}")


def in_the_query_beside_a_body(client, path, fields, options):
    return client.post(f"{path}?{urlencode(as_text(options, 'options.'))}", json=fields)


def in_a_form(client, path, fields, options):
    return client.post(path, data=fields | as_text(options), content_type="multipart/form-data")


def in_a_form_by_full_names(client, path, fields, options):
    return in_a_form(client, path, fields | as_text(options, "options."), {})


def in_a_forms_file(client, path, fields, options):
    file = io.BytesIO(json.dumps(nested(options)).encode()), "options.json"
    return in_a_form(client, path, fields | {"options": file}, {})


POSTS = (
    *(in_the_body, in_the_query, in_the_query_beside_a_body),
    *(in_a_form, in_a_form_by_full_names, in_a_forms_file),
)


def over_http(client, subject, options):
    dataset, named = {"dataset": subject.demo.name}, {"estimator": subject.name}
    routes = dict.fromkeys([subject.estimate_route.path, subject.covariance_route.path], dataset)
    routes |= dict.fromkeys(["/v1/covariance", "/v1/report"], dataset | named)
    for path, fields in routes.items():
        for send in POSTS:
            yield f"{path} {send.__name__}", send(client, path, fields, options)
    for part in "series", "covariance":
        path = f"/v1/datasets/{subject.demo.name}/{part}"
        dataset_routes._estimate.cache_clear()
        yield path, client.get(f"{path}?{urlencode(named | as_text(options))}")
    series = dataset | named | {"name": "a", "options": nested(options)}
    yield "/v1/record", client.post("/v1/record", json={"series": [series]})


def by_command(folder, subject, options):
    file = folder / "options.json"
    file.write_text(json.dumps(nested(options)))
    texts = as_text(options)
    flags = ["--method", texts.pop("method")] if "method" in texts else []
    ways = {
        "flags": flags + [f"--set={name}={text}" for name, text in texts.items()],
        "--set": [f"--set={name}={text}" for name, text in as_text(options).items()],
        "--options": ["--options", file.read_text()],
        "a file": ["--options", file],
    }
    for command in ["estimate"], ["report", "--output", "-"]:
        for way, arguments in ways.items():
            yield f"{command[0]} {way}", run(*command, "--estimator", subject.name, *arguments)


def from_python(subject, options):
    survey, name = demo_of(subject.name), subject.name
    return {
        "keywords": lambda: shorecount.estimate(survey, name, **nested(options)),
        "options": lambda: shorecount.estimate(survey, name, options=options),
        "record": lambda: shorecount.record({"a": survey}, {"a": options | {"estimator": name}}),
    }


def assert_in_force(subject, way, answer=None):
    """An answer that does not list its options is judged by the result that it was made from."""
    if way.endswith("record"):
        (answer,) = answer["series"]
    elif "options" not in (answer or {}):
        assert subject.given, way
        answer = json.loads(export_series(subject.given[-1], "json"))
    subject.given.clear()
    assert answer["options"] == nested(subject.options), way


def test_every_option_is_in_force_over_http(client, subject):
    for way, response in over_http(client, subject, subject.options):
        assert response.status_code == 200, (way, response.text)
        assert_in_force(subject, way, response.json)


def test_every_option_is_in_force_on_the_command_line(tmp_path, subject):
    for way, done in by_command(tmp_path, subject, subject.options):
        assert done.exit_code == 0, (way, done.stderr)
        assert_in_force(subject, way)


def test_every_option_is_in_force_from_python(subject):
    for way, call in from_python(subject, subject.options).items():
        assert_in_force(subject, way, json.loads(call().to_json()))


def test_every_option_is_in_force_in_a_step(client):
    options, tables = options_of("double-count"), {"tables": json.dumps(small_survey())}
    for send in in_a_form, in_a_form_by_full_names, in_a_forms_file:
        assert send(client, _SCREENING, tables, options).json["options"] == nested(options)
    for send in in_the_body, in_the_query_beside_a_body:
        response = send(client, _SCREENING, {"tables": small_survey()}, options)
        assert response.json["options"] == nested(options)


@pytest.mark.parametrize("name", ["confidance", "walrus", "walrus.tusks"])
def test_a_name_that_is_no_option_is_refused_by_every_way(client, tmp_path, subject, name):
    options, word = {name: 0.9}, name.partition(".")[0]
    for way, response in over_http(client, subject, options):
        assert f"{word}: Unknown name" in response.json["detail"], way
    for way, done in by_command(tmp_path, subject, options):
        assert f"{word}: Unknown name" in done.stderr, way
    for call in from_python(subject, options).values():
        with pytest.raises(InvalidInput, match=f"{word}: Unknown name"):
            call()


def test_another_estimators_option_is_refused(client, subject):
    theirs = "smoother=pspline" if subject.name != "double-count" else "draws=400"
    response = client.post(f"/v1/report?dataset=demo&estimator={subject.name}&{theirs}")
    assert "Unknown name" in response.json["detail"]
