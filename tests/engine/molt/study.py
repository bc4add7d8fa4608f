"""Recovery and coverage on simulated surveys. `python -m tests.engine.molt.study` prints them."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from engine.molt.change_in_ratio import RatioOptions, change_in_ratio
from engine.molt.example import worked_example
from engine.molt.least_squares import LeastSquaresOptions, least_squares
from engine.molt.simulation import simulate_surveys
from engine.molt.timing import Timing, duration_distribution, onset_distribution

EXAMPLE = worked_example()
TIMING = Timing(onset_distribution(EXAMPLE.onset)[0], duration_distribution(EXAMPLE.duration)[0])
DAYS = EXAMPLE.surveys["day"].to_numpy()
HAUL_OUT, OTHER_HAUL_OUT = 0.91, 0.35


def closed_population(rng, seals):
    """The same seals are met again and again."""
    surveys = simulate_surveys(rng, seals, DAYS, TIMING, HAUL_OUT, OTHER_HAUL_OUT)
    return replace(EXAMPLE, surveys=surveys)


def independent_counts(rng, seals):
    """What the report's variance assumes: every count is Poisson, whatever the others were."""
    molting = TIMING.chance_molting(DAYS)
    waiting = 1 - np.append(0, np.cumsum(TIMING.onset))[DAYS]
    m = rng.poisson(seals * HAUL_OUT * molting)
    r = rng.poisson(seals * OTHER_HAUL_OUT * waiting)
    rest = rng.poisson(seals * OTHER_HAUL_OUT * np.maximum(1 - waiting - molting, 0))
    surveys = EXAMPLE.surveys.assign(molting=m, pre_molt=r, total=m + r + rest)
    return replace(EXAMPLE, surveys=surveys)


def with_estimated_probabilities(rng, counts, sample_size, haul_out_se):
    """The analyst has only samples of the two distributions, and a noisy haul-out."""
    onset = rng.multinomial(sample_size, [*TIMING.onset, 1 - TIMING.onset.sum()])[:-1]
    duration = rng.multinomial(sample_size, TIMING.duration)
    haul_out = rng.normal(HAUL_OUT, haul_out_se)
    return replace(
        counts,
        surveys=counts.surveys.assign(haul_out=haul_out, haul_out_se=haul_out_se),
        onset=pd.DataFrame({"first_day": np.arange(1, 121), "probability": onset / sample_size}),
        duration=pd.DataFrame({"days": np.arange(1, 14), "probability": duration / sample_size}),
    )


@dataclass
class Performance:
    bias: float
    se_over_sd: float
    coverage: float


def performance(results, seals):
    estimates = np.array([each.estimate for each in results])
    return Performance(
        estimates.mean() / seals - 1,
        np.sqrt(np.mean([each.variance for each in results])) / estimates.std(ddof=1),
        np.mean([each.lower <= seals <= each.upper for each in results]),
    )


def ratio(samples, seals, **options):
    chosen = RatioOptions(**{"last_day": 80} | options)
    return performance([change_in_ratio(each, chosen).abundance for each in samples], seals)


def squares(samples, seals, **options):
    fits = [least_squares(each, LeastSquaresOptions(**options)) for each in samples]
    names = ("additive", "multiplicative", "weighted", "weighted_multiplicative")
    return {name: performance([getattr(fit, name) for fit in fits], seals) for name in names}


def main(replicates=2000):
    def show(name, found):
        print(f"  {name:46}{found.bias:+8.1%}{found.se_over_sd:7.2f}{found.coverage:8.1%}")

    for seals in (150, 1500):
        rng = np.random.default_rng(seals)
        closed = [closed_population(rng, seals) for _ in range(replicates)]
        independent = [independent_counts(rng, seals) for _ in range(replicates)]
        print(f"{seals} seals: bias, standard error over true spread, coverage")
        for zeros in (False, True):
            label = ", with zeros" * zeros
            show("general" + label, ratio(closed, seals, include_zero_counts=zeros))
            for name, found in squares(closed, seals, include_zero_counts=zeros).items():
                show(name + label, found)
        for estimator in ("demaster", "eberhardt"):
            show(estimator, ratio(closed, seals, estimator=estimator))
        found = ratio(independent, seals, include_zero_counts=True)
        show("general, with zeros, independent counts", found)


if __name__ == "__main__":
    main()
