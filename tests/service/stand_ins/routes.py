import os
import time
import warnings
from pathlib import Path

import numpy as np
from marshmallow import validate
from threadpoolctl import threadpool_info

from schemas.base.common import Choice, Flag, Matrix, Number, Schema, Section, Text, WholeNumber
from schemas.survey.request import SurveyRequest
from service.http.api import Blueprint
from service.jobs import datasets

blueprint = Blueprint("stand_ins", __name__)


class EchoOptions(Schema):
    limit = Number(load_default=4.0, validate=validate.Range(0, min_inclusive=False))
    shape = Choice(["ellipse", "box"], load_default="ellipse")


class EchoRequest(SurveyRequest):
    options = Section(EchoOptions)


class EchoQuery(Schema):
    season = WholeNumber()
    log = Flag()


class Named(Schema):
    name = Text(required=True)


class Quotient(Schema):
    matrix = Matrix()


@blueprint.post("/v1/echo")
@blueprint.arguments(EchoRequest)
@blueprint.arguments(EchoQuery, location="query")
def echo(request, query):
    tables = datasets.resolve(request)
    tables.frames["effort"]["visibility"] = -1.0  # which must not reach the next request
    return {"options": request["options"], "query": query, "sha256": tables.sha256}


@blueprint.post("/v1/reciprocal")
@blueprint.arguments(Quotient)
@blueprint.response(200, Quotient)
def reciprocal(request):
    with np.errstate(divide="ignore"):
        return {"matrix": 1 / request["matrix"]}


@blueprint.post("/v1/bug")
@blueprint.arguments(Named)
def bug(request):
    warnings.warn(request["name"], stacklevel=1)
    raise KeyError(request["name"])


@blueprint.post("/v1/hold")
@blueprint.arguments(Named)
def hold(request):
    """Say which process has the request, then wait for the test to let it go."""
    gate = Path(os.environ["GATES"], request["name"])
    gate.with_suffix(".pid").write_text(str(os.getpid()))
    deadline = time.monotonic() + 90
    while not gate.exists() and time.monotonic() < deadline:
        time.sleep(0.01)
    return {"pid": os.getpid()}


@blueprint.post("/v1/spin")
def spin():
    """Minutes inside one C call, which no Python signal handler could interrupt."""
    return {"sum": sum(range(10**10))}


@blueprint.post("/v1/threads")
def threads():
    return {"threads": [library["num_threads"] for library in threadpool_info()]}
