"""The series of a record from files: a survey, a saved answer, or NOAA's two files."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from engine.core.problems import InvalidInput
from schemas.assessment.estimates import from_whole_answer
from schemas.assessment.record import MemberSchema, SuppliedSchema
from schemas.base.json_text import parse_json
from schemas.tables import CheckedTables
from service.jobs import datasets
from service.jobs.any_estimator import load_choices
from service.jobs.record import named


def series_at(
    name: str, source: Path | CheckedTables, settings: Mapping[str, Any]
) -> dict[str, Any]:
    """A loaded `RecordSeries`. `settings` are its other fields, or its estimator's options."""
    given = dict(settings)
    own = {key: given.pop(key) for key in ("first_season", "last_season") if key in given}
    with named(name):
        member = MemberSchema().load(own | {"name": name})
        if isinstance(source, Path):
            if (ready := _ready_made(source)) is not None:
                form = {"covariance": ready.pop("covariance")} if "covariance" in ready else {}
                return member | form | SuppliedSchema().load(ready | given)
            source = datasets.read_marked(source)
        estimator = given.pop("estimator", None) or _suited(source)
        return member | load_choices(estimator, given) | {"tables": source}


def _suited(tables: CheckedTables) -> str:
    """Only the older protocol has a calibration, which the N-mixture model does not use."""
    return "double-count" if "calibration" in tables.frames else "n-mixture"


def _ready_made(path: Path) -> dict[str, Any] | None:
    if path.suffix.lower() == ".json":
        return _saved(parse_json(path.read_bytes(), path.name))
    if path.is_file() and path.name.startswith("means_log"):
        means = [path]
    elif not (path.is_dir() and (means := sorted(path.glob("means_log*")))):
        return None
    if len(means) > 1:
        names = ", ".join(each.name for each in means)
        raise InvalidInput(f"{path} holds {names}. Give the path of the one to use.")
    matrix = means[0].with_name(means[0].name.replace("means_log", "var_cov", 1))
    if not matrix.is_file():
        raise InvalidInput(f"{means[0].name} needs {matrix.name} beside it.")
    return {"means_log": _text(means[0]), "var_cov": _text(matrix)}


def _text(path: Path) -> str:
    data = path.read_bytes()
    is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    return data.decode("utf-16" if is_wide else "utf-8", errors="replace")


def _saved(answer: Any) -> dict[str, Any]:
    """An estimator's whole answer states its night factor. The estimates alone do not."""
    if not isinstance(answer, dict):
        raise InvalidInput("The file must hold an answer of shorecount, or a ready-made series.")
    found = from_whole_answer(answer)
    if "series" in found:
        raise InvalidInput("The file holds a record. Give the series that it was made from.")
    if found is answer:
        return answer
    try:
        options = answer["options"]
        night = options.get("night", {"se": 0, "factor": 1})
        return found | {
            "night_cv": night["se"] / night["factor"],
            "confidence": options["confidence"],
            "covariance": options.get("covariance", "joint"),
        }
    except (AttributeError, KeyError, TypeError, ZeroDivisionError):
        return found
