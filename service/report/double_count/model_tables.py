"""The report's tables of fitted models: the equivalents of Tables 4, 5 and 7, and the options."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from engine.abundance.double_count.calibration.model import CalibrationFit
from engine.abundance.double_count.detection.model import DetectionFit
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.review import Review
from engine.abundance.double_count.series import Series
from engine.core.seasons import season_label
from engine.core.words import counted
from schemas.double_count.options import OptionsSchema
from service.report.table import Table, flat_options
from service.report.words import number

_SEASONS_ACROSS = 8
_EFFECTS = {
    "none": "No random effect",
    "pod": "Random effect of pod",
    "observer": "Random effect of observer",
    "dataset": "Random effect of dataset",
    "observer_by_size": "Random effect of observer by size class",
    "dataset_by_size": "Random effect of dataset by size class",
}
_CALIBRATION_TERMS = {
    "log_sigma": "Log SD of the random effect",
    "log_mean": "Log mean, true size 1",
    "mean_slope": "Log mean: slope on log((true size + 1) / 2)",
    "log_shape": "Log shape",
    "log_rate_4plus": "Log rate, true size 4 or more: intercept",
    "rate_slope": "Log rate, true size 4 or more: slope on size",
    "log_shape_4plus": "Log shape, true size 4 or more",
    **{
        f"log_{kind}_{size}": f"Log {kind}, true size {size}"
        for kind in ("rate", "shape")
        for size in (1, 2, 3)
    },
}
_SIZE_TERMS = {"log_shape": "Log gamma shape", "log_rate": "Log gamma rate"}
_FIRST_TERMS = {"intercept": "Intercept", "pod_size": "Pod size"}
_CONDITION_TERMS = {
    "beaufort": "Beaufort",
    "visibility": "Visibility",
    "visibility_above_3": "Visibility above 3",
}


def calibration_models(series: Series, review: Review) -> Table | None:
    models, used = review.calibration_models, series.analysis.calibration_fit
    if not models or used is None:
        return None
    best = min((each.aicc for each in models if each.aicc is not None), default=0.0)
    rows = [
        [
            each.family.capitalize(),
            ("A separate fit for each dataset" if each.by_dataset else _EFFECTS[each.random_effect])
            + f", {each.sizes} sizes" * (used.sizes == "smooth"),
            number(each.parameters),
            number(each.aicc, 2),
            number(None if each.aicc is None else each.aicc - best, 2),
        ]
        for each in models
    ]
    keys = [(each.family, each.random_effect, each.by_dataset, each.sizes) for each in models]
    return Table(
        "Calibration models",
        "A lower AICc is better. The options, not the AICc, choose the model that is used, which "
        "is in bold. Cf. memorandum Table 4.",
        ["Family", "Structure", "Parameters", "AICc", "ΔAICc"],
        rows,
        text_columns=2,
        marked_row=keys.index((used.family, used.random_effect, False, used.sizes)),
    )


def calibration_parameters(fit: CalibrationFit, is_supplied: bool) -> Table:
    errors = fit.se or np.sqrt(np.abs(np.diag(fit.covariance))).tolist()
    rows = [
        [_CALIBRATION_TERMS[name], name, number(estimate, 4), number(se, 4)]
        for name, estimate, se in zip(fit.names, fit.estimates, errors, strict=True)
    ]
    origin = "As supplied" if is_supplied else f"Fitted to {counted(fit.pods or 0, 'pod')}"
    return Table(
        "Calibration parameters",
        f"{fit.family.capitalize()} family{', with smooth sizes' * (fit.sizes == 'smooth')}. "
        f"{_EFFECTS[fit.random_effect]}. {origin}. Cf. memorandum Table 5.",
        ["Parameter", "Name", "Estimate", "SE"],
        rows,
        text_columns=2,
    )


def detection_parameters(fits: Sequence[DetectionFit], review: Review) -> Iterator[Table]:
    """A column a season, in as many tables as that takes."""
    for start in range(0, len(fits), _SEASONS_ACROSS):
        part = fits[start : start + _SEASONS_ACROSS]
        columns = [_column(fit, review.mean_linked_size[fit.season]) for fit in part]
        terms = {name: order for column in columns for name, (order, _) in column.items()}
        rows = [
            [name, *(column[name][1] if name in column else "" for column in columns)]
            for name in sorted(terms, key=terms.__getitem__)
        ]
        caption = (
            "Estimates, with standard errors in brackets. E(S) is the mean true pod size, and s "
            "the mean recorded size of linked pods. The terms from the intercept on are logits of "
            "detection, against the nearest distance class and the baseline observer. A blank is "
            "a term that the season's model lacks. Cf. memorandum Table 7."
        )
        yield Table(
            "True pod size and detection" + ", continued" * bool(start),
            "" if start else caption,
            ["Term", *(season_label(fit.season) for fit in part)],
            rows,
        )


def observer_effects(fits: Sequence[DetectionFit]) -> Table | None:
    """Observers change from season to season, so they do not fit the rows of Table 7."""
    rows = []
    for fit in fits:
        if fit.model.observers:
            baseline, *others = fit.model.observers
            cells = _estimates(fit, "\N{NO-BREAK SPACE}", 2)
            effects = (
                f"{name}{'*' * (name in fit.averaged_observers)}:\N{NO-BREAK SPACE}"
                + cells[f"observer:{name}"]
                for name in others
            )
            rows.append([season_label(fit.season), baseline, ";\N{EN SPACE} ".join(effects)])
    if not rows:
        return None
    averaged = "A star marks one with too few paired pods, who is taken as the average observer. "
    return Table(
        "Observer effects",
        "Logits of detection against the season's baseline observer, with standard errors in "
        f"brackets. {averaged * any(fit.averaged_observers for fit in fits)}"
        "Cf. memorandum Table 7.",
        ["Season", "Baseline", "Other observers"],
        rows,
        text_columns=3,
    )


def option_values(options: Options, is_pooled: bool = False) -> list[tuple[str, str, bool]]:
    """Each option as a request names it, its value, and whether that is not the default.

    `is_pooled` says whether the curves were in fact pooled.
    """
    default = Options(method=options.method).resolved()
    usual = dict(flat_options(OptionsSchema().dump(default))) | {"method": Options().method}
    values = dict(flat_options(OptionsSchema().dump(options)))
    if options.resolved_size_model == "printed":
        values["bias_correction"] = usual["bias_correction"] = "not used"
    for name in ("smoother", "curve_variance") * is_pooled:
        values[name] = usual[name] = "not used"
    if options.resolved_matching == "probability":
        for name in values:
            if name.startswith("matching.") and name != "matching.method":
                values[name] = usual[name] = "not used"
    return [(name, value, value != usual[name]) for name, value in values.items()]


def _estimates(fit: DetectionFit, gap: str, decimals: int) -> dict[str, str]:
    errors = fit.se or (None,) * len(fit.names)
    return {
        name: f"{number(estimate, decimals)}{gap}({number(se, decimals)})"
        for name, estimate, se in zip(fit.names, fit.estimates, errors, strict=True)
    }


def _column(fit: DetectionFit, recorded: float) -> dict[str, tuple[tuple[float, ...], str]]:
    """Each row's label, its place among the rows, and this season's cell."""
    cells, mean = _estimates(fit, "\n", 3), fit.mean_pod_size
    first = {label: cells[name] for name, label in _SIZE_TERMS.items()}
    first["E(S)"] = f"{number(mean, 3)}\n({number(fit.mean_pod_size_se, 3)})"
    first["E(S) / s"] = number(mean and mean / recorded, 3)
    first |= {label: cells[name] for name, label in _FIRST_TERMS.items() if name in cells}
    column: dict[str, tuple[tuple[float, ...], str]] = {
        label: ((0, place), cell) for place, (label, cell) in enumerate(first.items())
    }
    breaks = fit.model.distance_breaks_km
    classes = [name for name in cells if name.startswith("distance:")]
    for name, near, far in zip(classes, breaks, [*breaks[1:], math.inf], strict=False):
        span = f"above {near:g}" if far == math.inf else f"{near:g} to {far:g}"
        column[f"Distance {span} km"] = (1, near, far), cells[name]
    for place, (name, label) in enumerate(_CONDITION_TERMS.items()):
        if name in cells:
            column[label] = (2, place), cells[name]
    return column
