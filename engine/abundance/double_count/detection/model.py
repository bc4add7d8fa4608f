"""The logistic model of detection, and a season's fit of it (Laake et al. 2009, p. 13)."""

from dataclasses import dataclass, fields, replace
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from engine.abundance.double_count.calibration.model import Coefficients
from engine.abundance.double_count.options import POD_SIZES, Condition, DistanceBreaks, SizeModel
from engine.core.declared import DISTINCT, MODERATE, Amount, Bounds, Length, Matrix, SeasonYear
from engine.core.problems import NotEstimable
from engine.numerics import Booleans, Floats, Integers
from engine.numerics.optimiser import Convergence
from engine.survey.tables import with_columns

SIZE_PARAMETERS = ("log_shape", "log_rate")
"""The parameters of the true size distribution, which lead a fit's estimates."""

LIKELY = 0.5
"""Where pods have probabilities, less than this much of one counts as none."""


@dataclass(frozen=True)
class Records:
    """The columns of pods, or of stations' records of them, that a detection model reads."""

    pod_size: Integers
    distance_km: Floats
    observer: NDArray[np.str_]
    visibility: Floats
    beaufort: Floats

    @classmethod
    def of(cls, table: pd.DataFrame) -> Self:
        table = with_columns(table, [field.name for field in fields(cls)])
        arrays = {name: column.to_numpy() for name, column in table.items()}
        return cls(**arrays | {"observer": table["observer"].fillna("").to_numpy(str)})

    def __getitem__(self, rows: Integers | Booleans | slice) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __len__(self) -> int:
        return len(self.pod_size)

    def capped(self, max_size: int) -> Self:
        return replace(self, pod_size=np.minimum(self.pod_size, max_size))

    def condition(self, name: Condition) -> Floats:
        if name == "visibility_above_3":
            return np.where(np.isnan(self.visibility), np.nan, self.visibility > 3)
        return self.beaufort if name == "beaufort" else self.visibility


@dataclass(frozen=True)
class DetectionModel:
    """Logit of detection = intercept + size + distance class + observer + one condition.

    The nearest class and the first observer are the baseline. Classes are closed on the right.
    """

    pod_size: Annotated[bool, "Whether true size is a term."]
    distance_breaks_km: Annotated[
        DistanceBreaks, "The upper ends of the distance classes. The nearest is the baseline."
    ]
    observers: Annotated[
        tuple[Annotated[str, Length(least=1)], ...],
        "The first is the baseline. Empty if observer is no term.",
        DISTINCT,
    ]
    condition: Annotated[Condition, "The condition term."]

    @property
    def names(self) -> tuple[str, ...]:
        return (
            "intercept",
            *(["pod_size"] if self.pod_size else []),
            *(f"distance:{name}" for name in class_names(self.distance_breaks_km)[1:]),
            *(f"observer:{name}" for name in self.observers[1:]),
            *([] if self.condition == "none" else [self.condition]),
        )

    @property
    def size_term(self) -> Floats:
        """What one more whale adds to a row of the design."""
        return np.array([name == "pod_size" for name in self.names], dtype=float)

    def design(self, records: Records) -> Floats:
        """A row a record, for a pod of size 0: the caller adds the true or the recorded size."""
        count = len(records)
        columns: list[NDArray[Any]] = [np.ones((count, 1)), np.zeros((count, int(self.pod_size)))]
        if self.distance_breaks_km:
            _refuse_missing(np.isnan(records.distance_km), "distance_km")
            classes = np.searchsorted(self.distance_breaks_km, records.distance_km)
            columns.append(np.eye(len(self.distance_breaks_km) + 1)[classes, 1:])
        if self.observers:
            _refuse_missing(records.observer == "", "observer")
            columns.append(self.observer_design(records)[:, 1:])
        if self.condition != "none":
            values = records.condition(self.condition)
            _refuse_missing(np.isnan(values), self.condition)
            columns.append(values[:, None])
        return np.hstack(columns)

    def observer_design(self, records: Records) -> Floats:
        """A column for each observer, the baseline included."""
        who = records.observer[:, None] == np.array(self.observers)
        if len(unknown := np.unique(records.observer[~who.any(axis=1)])):
            raise NotEstimable(
                f"observer {', '.join(unknown)} has no paired pod, and so no detection "
                "estimate. Remove their effort, or fit without the observer covariate."
            )
        return who.astype(float)


@dataclass(frozen=True)
class Candidate:
    """A condition term that selection tried."""

    condition: Annotated[Condition, "The condition term that was tried."]
    parameters: Annotated[int, "The model's coefficients."]
    aic: Annotated[float | None, "Null where it could not be fitted."]
    coefficient: Annotated[float | None, "Of the condition, on the logit scale."]
    dropped: Annotated[str | None, "Why it could not be chosen, if so."]


@dataclass(frozen=True)
class DetectionFit:
    """A season's column of Table 7.

    The calibration's estimates are kept so that the fit is never used with another.
    """

    season: SeasonYear
    model: DetectionModel
    size_model: Annotated[SizeModel, "The option that it was fitted under."]
    max_pod_size: Annotated[int, "Likewise.", POD_SIZES]
    names: Annotated[
        tuple[str, ...], "`log_shape` and `log_rate` of true size, then the terms of detection."
    ]
    estimates: Annotated[Coefficients, "One for each name."]
    covariance: Annotated[Matrix, "Of the estimates, with the calibration held still.", MODERATE]
    calibration_estimates: Annotated[
        Coefficients, "Those of the calibration fit that it was made with, if any."
    ]
    calibration_response: Annotated[
        Matrix,
        "The derivative of each estimate (row) by each calibration parameter (column).",
        MODERATE,
    ]
    bias: Annotated[
        float | None,
        "What `bias_correction` takes off the log of the whales. Null without it.",
        Bounds(-1, 1),
    ] = None
    se: tuple[float | None, ...] | None = None
    negative_log_likelihood: Annotated[float | None, "At the estimates."] = None
    mean_pod_size: Annotated[Amount | None, "E(S), the mean true size, in whales."] = None
    mean_pod_size_se: Annotated[Amount | None, "Its standard error."] = None
    pod_size_distribution: Annotated[Floats | None, "f(S), from a true size of 1.", MODERATE] = None
    candidates: Annotated[tuple[Candidate, ...], "The models that selection tried."] = ()
    convergence: Convergence | None = None
    matching_response: Annotated[
        Floats | None,
        "How far each estimate moves when the matching errs by one standard error.",
        MODERATE,
    ] = None
    averaged_observers: Annotated[
        tuple[str, ...], "Those with too few paired pods, who get the average detection."
    ] = ()


def class_names(breaks: tuple[float, ...]) -> list[str]:
    """Such as "0-1", "1-2" and "2+", in km."""
    edges = [f"{edge:g}" for edge in (0, *breaks)]
    return [f"{near}-{far}" for near, far in pairwise(edges)] + [f"{edges[-1]}+"]


def distinct_rows(weight: Floats, *columns: NDArray[np.generic]) -> tuple[Integers, Floats]:
    """One row for each distinct pattern of the columns, and the summed weight of its rows."""
    table = np.ascontiguousarray(np.column_stack(columns), dtype=float)
    # Sorting whole rows is slow, so most repeats are first found by one number that mixes them.
    mixed = table @ np.sqrt(np.pi + np.arange(table.shape[1]))
    _, first, alike = np.unique(mixed, return_index=True, return_inverse=True)
    if not np.array_equal(table[first[alike]], table):
        first = alike = np.arange(len(table))
    keys = table[first].view(f"V{table.itemsize * table.shape[1]}").ravel()
    _, rows, pattern = np.unique(keys, return_index=True, return_inverse=True)
    return first[rows], np.bincount(pattern[alike], weight).astype(float)


def _refuse_missing(missing: Booleans, name: str) -> None:
    if missing.any():
        raise NotEstimable(f"the detection model needs {name}, which {missing.sum()} records lack.")
