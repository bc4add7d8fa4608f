"""What the choice of calibration does to 2024/25 under `method: pooled`.

python -m benchmarks.calibrations enp granite-canyon GrayWhale_GroupSize_UAS prints the table. The
first two are the imported surveys, and the third is the clone of NOAA's draft on sizes by drone.
"""

from dataclasses import dataclass, replace
from pathlib import Path

import click
import numpy as np
import pandas as pd

from engine.abundance.double_count.calibration.fit import calibrate
from engine.abundance.double_count.calibration.model import CalibrationFit, calibration_matrix
from engine.abundance.double_count.calibration.size_distributions import true_size_distribution
from engine.abundance.double_count.options import Options
from engine.abundance.double_count.steps import Analysis, run_step
from engine.abundance.double_count.together import estimate_together
from engine.numerics import Floats
from engine.numerics.delta import central_differences
from engine.numerics.optimiser import Minimum, minimise
from service.jobs.datasets import read_survey

SEASON = 2024
OPTIONS = Options(method="pooled")
_SIZES = np.arange(1, OPTIONS.max_pod_size + 1)


@dataclass(frozen=True)
class Estimate:
    """A row of the table. `factor` is true over recorded whales, in all the later seasons' pods."""

    calibration: str
    factor: float | None
    abundance: float
    lower: float
    upper: float


OFFICIAL = Estimate("The official figure, by the N-mixture model", None, 12_950, 11_690, 14_450)
"""As NOAA gives it in Nhats_2025.csv, with its 95% interval."""


def rows(old: Path, later: Path, drones: Path) -> list[Estimate]:
    """The season with sizes as recorded and under each calibration, and then the official figure.

    The old survey keeps its own calibration throughout.
    """
    earlier = run_step("passage", Analysis(read_survey(old).frames, OPTIONS))
    matched = run_step("matching", Analysis(read_survey(later).frames, OPTIONS))
    recorded = matched.tables["usable_sightings"]["pod_size"]

    def estimate(name: str, fit: CalibrationFit | None) -> Estimate:
        options = OPTIONS if fit else replace(OPTIONS, pod_sizes="as_recorded")
        analysis = replace(matched, options=options, calibration_fit=fit)
        series, _ = estimate_together([earlier, analysis])[1]
        found = next((each for each in series.seasons if each.season == SEASON), None)
        if not (found and found.abundance and found.lower and found.upper):
            raise click.ClickException(f"{later} gives no estimate of the season {SEASON}.")
        factor = size_factor(fit, recorded) if fit else 1.0
        return Estimate(name, factor, found.abundance, found.lower, found.upper)

    fits = {"None: sizes as recorded": None, "The old one": earlier.calibration_fit}
    return [*(estimate(*each) for each in (fits | drone_fits(drones)).items()), OFFICIAL]


def drone_fits(clone: Path) -> dict[str, CalibrationFit]:
    """The calibration under each way of reading the draft's data."""
    least, settled, sighted = (
        _read(clone, name) for name in ("GROUPS_MIN", "GROUPS_BEST", "SIGHTINGS_GROUPS")
    )
    apart = settled[settled["Other.Confounding.Groups"] == 0]
    fit = _fit(settled, "Group_Size")
    return {
        f"The {len(least)} least sizes, taken as true": _fit(least, "Group_Size_Min"),
        f"The {len(settled)} settled sizes": fit,
        f"The {len(apart)} of those with no other pod near": _fit(apart, "Group_Size"),
        f"The {len(settled)}, if pods were chosen by recorded size": chosen_by_recorded_size(
            fit, settled["Group_Size"], settled["GROUP_SIZE_LAST"], sighted["GROUP_SIZE_LAST"]
        ),
    }


def size_factor(fit: CalibrationFit, recorded: pd.Series) -> float:
    """The mean true size over the mean recorded one, with f(S) fitted to the `recorded` sizes."""
    found = _fit_sizes(fit, _counts(recorded))
    mean = np.exp(true_size_distribution(found.estimates, len(_SIZES)).value) @ _SIZES
    return float(mean / recorded.mean())


def chosen_by_recorded_size(
    fit: CalibrationFit, true: pd.Series, recorded: pd.Series, sighted: pd.Series
) -> CalibrationFit:
    """Refit a calibration whose pods were chosen, by recorded size s, from those `sighted`.

    Such pods are no fair sample of g(s|S), but they are one of P(S|s) = f(S) g(s|S) / P(s). So the
    likelihood is the product of that over the chosen pods, and of P(s) over all the pods.
    """
    pairs = np.zeros((len(_SIZES),) * 2)
    np.add.at(pairs, (true - 1, recorded - 1), 1)
    found = _fit_sizes(fit, _counts(sighted) - pairs.sum(axis=0), pairs)
    kept = fit.family, fit.random_effect, fit.max_pod_size, fit.names
    return CalibrationFit(*kept, found.estimates[2:], found.covariance[2:, 2:], sizes=fit.sizes)


def _fit_sizes(fit: CalibrationFit, unsettled: Floats, pairs: Floats | None = None) -> Minimum:
    """Fit f(S) to counts of pods by recorded size. Given `pairs`, which counts more pods by true
    and recorded size, fit the calibration's parameters too."""

    def value_and_gradient(parameters: Floats) -> tuple[float, Floats]:
        moved = fit if pairs is None else replace(fit, estimates=parameters[2:])
        matrix = calibration_matrix(moved, len(_SIZES))
        true_size = true_size_distribution(parameters, len(_SIZES))
        joint = np.exp(true_size.value)[:, None] * matrix.probability
        value = unsettled @ np.log(joint.sum(axis=0))
        expected = joint / joint.sum(axis=0) * unsettled
        if pairs is not None:
            value, expected = value + np.vdot(pairs, np.log(joint)), expected + pairs
        by_size = true_size.first @ expected.sum(axis=1)
        gradient = np.append(by_size, np.tensordot(expected, matrix.log_derivative))
        return -float(value), -gradient[: len(parameters)]

    def objective(parameters: Floats) -> tuple[float, Floats, Floats]:
        hessian = central_differences(lambda at: value_and_gradient(at)[1], parameters, 1e-3)
        return *value_and_gradient(parameters), (hessian + hessian.T) / 2

    start = np.append([0.5, -0.4], [] if pairs is None else fit.estimates)
    return minimise(objective, start, "the distribution of true size")


def _counts(sizes: pd.Series) -> Floats:
    return np.bincount(np.minimum(sizes, len(_SIZES)) - 1, minlength=len(_SIZES)).astype(float)


def _fit(pods: pd.DataFrame, true_size: str) -> CalibrationFit:
    names = {"SIGHTING_ID": "pod", true_size: "true_size", "GROUP_SIZE_LAST": "recorded_size"}
    table = pods.rename(columns=names).assign(dataset="drones")
    return calibrate(table, OPTIONS.resolved_calibration, OPTIONS.max_pod_size).fit


def _read(clone: Path, name: str) -> pd.DataFrame:
    if (path := min(clone.rglob(f"{name}.csv"), default=None)) is None:
        raise click.ClickException(f"{clone} holds no {name}.csv.")
    return pd.read_csv(path)


_FOLDER = click.Path(exists=True, path_type=Path)


@click.command()
@click.argument("old", type=_FOLDER)
@click.argument("later", type=_FOLDER)
@click.argument("drones", type=_FOLDER)
def main(old: Path, later: Path, drones: Path) -> None:
    """Estimate 2024/25 from the surveys OLD and LATER, under each calibration."""
    found = rows(old, later, drones)
    click.echo("| Calibration | Factor | 2024/25 | 95% interval |\n| --- | ---: | ---: | ---: |")
    for row in found:
        factor = "" if row.factor is None else f"{row.factor:.2f}"
        interval = f"{row.lower:,.0f} to {row.upper:,.0f}"
        click.echo(f"| {row.calibration} | {factor} | {row.abundance:,.0f} | {interval} |")


if __name__ == "__main__":
    main()
