"""How well 50 simulated pods, chosen for being large, calibrate a count under smooth sizes.

python -m benchmarks.small_calibration prints the count's bias and its stated over its real error.
The survey is one large simulated season, so that only the calibration's error is on trial.
"""

from dataclasses import replace

import click
import numpy as np
import pandas as pd
from numpy.random import Generator, default_rng
from scipy import stats
from scipy.special import expit

from engine.abundance.double_count.calibration.fit import calibrate
from engine.abundance.double_count.detection.fit import fit_detection
from engine.abundance.double_count.detection.model import Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.options import DetectionOptions, Options
from engine.numerics import Floats, Integers
from engine.simulation import errors

OPTIONS = Options(method="pooled", detection=DetectionOptions(("pod_size",), ("none",)))
SIZES = np.arange(1, OPTIONS.max_pod_size + 1)
TRUE_SIZES = np.diff(stats.gamma.cdf(np.append(0, SIZES), 1.1, scale=1.7))


def as_the_drones_found(random: Generator, size: Integers) -> Integers:
    """A gamma whose log mean is a line in the log of true size. The fitted model's is not quite."""
    drawn = random.gamma(4.5, 0.5 * size**0.97 / 4.5)
    return np.minimum(np.ceil(drawn), SIZES[-1]).astype(int)


def as_in_table_5(random: Generator, size: Integers) -> Integers:
    """The free model of Laake et al. (2009), with its random effect."""
    return errors.recorded_sizes(random, size, random.normal(0, errors.POD_EFFECT_SD, len(size)))


OBSERVERS = {"As the drones found": as_the_drones_found, "As in Table 5": as_in_table_5}


def count_errors(observers: str, replicates: int, pods: int = 50, seed: int = 1) -> Floats:
    """A row a calibration: the count's relative error without the bias correction and with it, the
    CV that is stated for the calibration, and the number of warnings that it is unsound."""
    random, record = default_rng(seed), OBSERVERS[observers]
    size = random.choice(SIZES, 200_000, p=TRUE_SIZES / TRUE_SIZES.sum())
    seen = random.random((len(size), 2)) < expit(-0.2 + 0.65 * size)[:, None]
    recorded = np.column_stack([record(random, size) for _ in range(2)])
    matches, counted = _matches(seen, recorded), recorded[seen[:, 0], 0]
    # Every hundredth pod by size stands for them all.
    linked = pd.DataFrame({"season": 2001, "pod_size": np.sort(counted)[50::100], "solo": False})
    passed = size.sum() * linked["pod_size"].sum() / counted.sum()

    def replicate() -> list[float]:
        # A pod is chosen in proportion to its true size.
        true = random.choice(SIZES, pods, p=TRUE_SIZES * SIZES / (TRUE_SIZES @ SIZES))
        columns = {"true_size": true, "recorded_size": record(random, true)}
        table = pd.DataFrame({"dataset": "simulated", "pod": np.arange(pods), **columns})
        found = calibrate(table, OPTIONS.resolved_calibration, OPTIONS.max_pod_size)
        (fit,) = fit_detection(matches, linked, found.fit, found.matrix, OPTIONS).fits
        each = expand_pods(Records.of(linked), replace(fit, bias=None), found.matrix)
        whales = each.whales.sum()
        slope = (each.by_calibration + each.by_detection @ fit.calibration_response).sum(axis=0)
        error = whales / passed * np.exp([0, -(fit.bias or 0)]) - 1
        unsound = sum(notice.code != "random_effect_dropped" for notice in found.warnings)
        return [*error, np.sqrt(slope @ found.fit.covariance @ slope) / whales, unsound]

    return np.array([replicate() for _ in range(replicates)])


def _matches(seen: np.ndarray, recorded: Integers) -> pd.DataFrame:
    """Each pattern of the two stations' records once, weighted by the pods that show it."""
    patterns, pods = np.unique((recorded * seen)[seen.any(axis=1)], axis=0, return_counts=True)
    columns = {
        "season": 2001,
        "pod": np.arange(len(pods)).repeat(2),
        "station": np.tile(["primary", "secondary"], len(pods)),
        "seen": patterns.ravel() > 0,
        "pod_size": np.where(patterns > 0, patterns, patterns[:, ::-1]).ravel(),
        "probability": pods.repeat(2).astype(float),
    }
    return pd.DataFrame(columns)


@click.command()
@click.option("--replicates", default=1000, show_default=True)
@click.option("--pods", default=50, show_default=True)
def main(replicates: int, pods: int) -> None:
    """Calibrate one simulated season many times over."""
    click.echo(
        "| Observers err | Bias uncorrected | Bias corrected | Real CV | SE stated / real "
        "| Largest stated CV | Coverage | Warned |\n| --- |" + " ---: |" * 7
    )
    for observers in OBSERVERS:
        plain, error, cv, unsound = count_errors(observers, replicates, pods).T
        real, stated = error.std(), np.sqrt(np.mean((cv * (1 + error)) ** 2))
        click.echo(
            f"| {observers} | {plain.mean():+.1%} | {error.mean():+.1%} "
            f"({real / replicates**0.5:.1%}) | {real:.3f} | {stated / real:.2f} | {cv.max():.2f} "
            f"| {np.mean(np.abs(np.log1p(error)) < 1.96 * cv):.1%} | {np.mean(unsound > 0):.1%} |"
        )


if __name__ == "__main__":
    main()
