"""Which estimator each survey of a record gets, and what the record's `method` does to it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from engine.core.problems import Fault, InvalidInput
from engine.survey.drones import has_only_drone_calibration
from schemas.tables import CheckedTables
from service.jobs import datasets
from service.jobs.any_estimator import load_choices

DOUBLE_COUNT, _N_MIXTURE = "double-count", "n-mixture"
NAMED = "its own setting names that estimator"
_POOLED = "the record's method is pooled"


def suited(tables: CheckedTables, method: str | None, options: Any) -> tuple[str, str]:
    """The estimator for a survey that names none, and why. `options` are as they were given.

    Only the older protocol has a calibration of its own. The drones' comes with the field logs,
    whose published estimator is the N-mixture model, so alone it does not switch the estimator.
    """
    if method == "pooled":
        return DOUBLE_COUNT, _POOLED
    given = options if isinstance(options, Mapping) else {}
    if own := [name for name in ("method", "curves") if name in given]:
        return DOUBLE_COUNT, f"it is given the double count's option {own[0]}"
    if "calibration" not in tables.frames:
        return _N_MIXTURE, "it has no calibration table"
    if not has_only_drone_calibration(tables.frames):
        return DOUBLE_COUNT, "it has a calibration table"
    if method == "revised":
        return DOUBLE_COUNT, "the record's method is revised, and it has the drones' calibration"
    return _N_MIXTURE, "it has no calibration table but the drones'"


def under_method(series: Mapping[str, Any], method: str | None) -> dict[str, Any]:
    """A loaded series with the record's method in force, and the `reason` for its estimator."""
    if "estimator" not in series:
        unchanged = ", and the record's method does not change it" * bool(method)
        return {**series, "reason": f"it is ready-made{unchanged}"}
    settled = {"reason": NAMED, **series}
    if method == "pooled":
        settled["reason"] = _POOLED
    if "open_options" in series and (method or series.get("choose_estimator")):
        options = series["open_options"]
        estimator, settled["reason"] = suited(datasets.resolve(series), method, options)
        settled |= load_choices(estimator, options) | {"dataset": series.get("dataset")}
    if settled["estimator"] == DOUBLE_COUNT:
        if method == "pooled" and settled["options"].curves == "separate":
            settled["reason"] += ", though its own option keeps its curves separate"
        return settled | {"options": _double_count_options(settled, method)}
    if method == "pooled":
        message = (
            "Under the method pooled every survey is estimated by the double count, and this one"
            f" names {settled['estimator']}. Leave that out, or give its saved result."
        )
        raise InvalidInput([Fault(message, column="estimator", value=settled["estimator"])])
    if method == "revised":
        settled["reason"] += ", and revised is a method of the double count alone"
    return settled


def _double_count_options(series: Mapping[str, Any], method: str | None) -> Any:
    options = series["options"]
    if method and series.get("gives_method") and options.method != method:
        message = (
            f"The record's method is {method}, and this series' own is {options.method}. Leave one"
            " out: without the record's, each series takes its own."
        )
        raise InvalidInput([Fault(message, column="options.method", value=options.method)])
    # Only the joint form has the seasons share the night factor's error, as the record supposes.
    return replace(
        options, method=method or options.method, covariance=options.covariance or "joint"
    )


def check_method_is_used(series: Sequence[Mapping[str, Any]], method: str | None) -> None:
    """Refuse a method that would change nothing. Every estimator's default is as published."""
    estimators = [each["estimator"] for each in series if "estimator" in each]
    if method and not (estimators if method == "published" else DOUBLE_COUNT in estimators):
        causes = "; ".join(f"{each['name']}: {each['reason']}" for each in series)
        message = f"The method {method} applies to none of the series ({causes})."
        raise InvalidInput([Fault(message, column="method", value=method)])


def is_pooled(series: Mapping[str, Any]) -> bool:
    """Whether it is a survey that is estimated with others, by its method or by its curves."""
    return series.get("estimator") == DOUBLE_COUNT and series["options"].asks_for_pooling
