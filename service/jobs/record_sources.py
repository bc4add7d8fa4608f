"""The series of a record from files: a survey, a saved answer, or NOAA's two files."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Any

from engine.core.estimates import Estimates, Timing
from engine.core.problems import InvalidInput
from schemas.assessment.estimates import estimated_rows, from_whole_answer
from schemas.assessment.record import MemberSchema, SuppliedSchema
from schemas.base.json_text import parse_json
from schemas.tables import CheckedTables
from service.jobs import datasets
from service.jobs.any_estimator import load_choices
from service.jobs.record import named
from service.jobs.record.methods import NAMED, suited
from service.jobs.record.request import enforce_record_size, gives_method

Source = Path | CheckedTables | Estimates | Mapping[str, Any]
"""A path, a survey, a result, or a ready-made series or a saved answer as parsed JSON."""


def load_series(
    sources: Mapping[str, Source],
    settings: Mapping[str, Mapping[str, Any]],
    method: str | None = None,
) -> list[dict[str, Any]]:
    """The `series_at` each name. A record that is too large is refused before they are loaded."""
    enforce_record_size(list(sources.values()))
    opened: dict[str, Source] = {}
    for name, source in sources.items():
        with named(name):
            opened[name] = _opened(source)
        enforce_record_size(list(opened.values()))
    series: list[dict[str, Any]] = []
    for name, source in opened.items():
        series.append(series_at(name, source, settings.get(name, {}), method))
        enforce_record_size(series)
    return series


def series_at(
    name: str, source: Source, settings: Mapping[str, Any], method: str | None = None
) -> dict[str, Any]:
    """A loaded `RecordSeries`. `settings` are its other fields, or its estimator's options.

    `method` is the record's, and here only chooses the estimator of a survey that names none.
    """
    given = dict(settings)
    own = {key: given.pop(key) for key in ("first_season", "last_season") if key in given}
    with named(name):
        source = _opened(source)
        if isinstance(source, Estimates):
            if source.series_names is not None:
                raise InvalidInput("It is a record. Give the series that it was made from.")
            return MemberSchema().load({**settings, "name": name}) | {"result": source}
        member = MemberSchema().load(own | {"name": name})
        if isinstance(source, Mapping):
            ready = dict(source)
            form = {"covariance": ready.pop("covariance")} if "covariance" in ready else {}
            return member | form | SuppliedSchema().load(ready | given)
        tables = datasets.read_marked(source) if isinstance(source, Path) else source
        return member | _survey(tables, given, method)


def _survey(tables: CheckedTables, given: dict[str, Any], method: str | None) -> dict[str, Any]:
    estimator, reason = given.pop("estimator", None), NAMED
    if not estimator:
        estimator, reason = suited(tables, method, given)
    said = {"reason": reason, "gives_method": gives_method(given)}
    return load_choices(estimator, given) | said | {"tables": tables}


def _opened(source: Source) -> Source:
    """What is ready-made as the fields of a `SuppliedSchema`, and anything else as it is."""
    if isinstance(source, Path):
        ready = _ready_made(source)
        return source if ready is None else ready
    is_answer = isinstance(source, Mapping) and estimated_rows(source) is not None
    return _saved(source) if is_answer else source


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
    found |= _kept_of(answer)
    try:
        options = answer["options"]
        night = options.get("night", {"se": 0, "factor": 1})
        return found | {
            "night_cv": night["se"] / night["factor"],
            "confidence": options["confidence"],
            "covariance": options.get("covariance", "joint"),
            "was_pooled": "pooled" in (options.get("method"), options.get("curves")),
        }
    except (AttributeError, KeyError, TypeError, ZeroDivisionError):
        return found


def _kept_of(answer: Mapping[str, Any]) -> dict[str, Any]:
    """What a record keeps of an estimator's answer, besides the estimates and their matrix."""
    rows, covariance = estimated_rows(answer) or [], answer["covariance"]
    kept = {
        "timing": [{each.name: row.get(each.name) for each in fields(Timing)} for row in rows],
        "provenance": answer.get("provenance"),
    }
    if all("label" in row for row in rows):
        kept["labels"] = [row["label"] for row in rows]
    # The shares are in the order of the matrix.
    is_in_order = covariance.get("seasons") == [row.get("season") for row in rows]
    if is_in_order and isinstance(shares := covariance.get("shares"), Mapping):
        kept["shares"] = {source: each for source, each in shares.items() if each}
    return kept
