"""Recovery and coverage on simulated trials.

`python -m tests.engine.g0.study` prints them.
"""

import numpy as np

from engine.core.problems import NotEstimable
from engine.g0.fit import FitOptions, fit_trials
from engine.g0.simulation import simulate_trials

PUBLISHED = {"experienced": 0.292, "inexperienced": 0.079}


def simulated_fits(trials, replicates, seed):
    """The fits that were not refused."""
    rng = np.random.default_rng(seed)
    fits = []
    for _ in range(replicates):
        try:
            fits.append(fit_trials(simulate_trials(rng, trials), FitOptions()))
        except NotEstimable:
            continue
    return fits


def recovery(fits, observer):
    """The delta method's figures are over the fits that have a standard error."""
    truth = PUBLISHED[observer]
    found = [each for fit in fits for each in fit.observers if each.observer == observer]
    estimates, errors = np.array([(e.g0.estimate, e.g0.se) for e in found if e.g0.se]).T
    limits = [(e.lower, e.upper) for e in found if None not in (e.lower, e.upper)]
    return {
        "no_estimate": 1 - len(estimates) / len(found),
        "mean": estimates.mean(),
        "sd": estimates.std(ddof=1),
        "median_se": np.median(errors),
        "delta_coverage": np.mean(np.abs(estimates - truth) <= 1.96 * errors),
        "profile_coverage": sum(lower <= truth <= upper for lower, upper in limits) / len(found),
        "lower_limit_0": sum(lower < 0.001 for lower, _ in limits) / len(found),
        "no_limits": 1 - len(limits) / len(found),
    }


def main(replicates=500):
    for trials in (164, 1000, 4000):
        fits = simulated_fits(trials, replicates, seed=trials)
        weak = np.mean([fit.identification == "weak" for fit in fits])
        seen = np.mean([fit.seen / trials for fit in fits])
        print(
            f"{trials} trials: {replicates - len(fits)} refused, {weak:.1%} weak, {seen:.1%} seen"
        )
        for observer in PUBLISHED:
            figures = recovery(fits, observer).items()
            print(f"  {observer}:", ", ".join(f"{name} {value:.3f}" for name, value in figures))


if __name__ == "__main__":
    main()
