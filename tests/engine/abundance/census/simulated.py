"""A simulated census with a known truth. Run it for the bias and coverage in docs/census.md:

python -m tests.engine.abundance.census.simulated
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.stats import gamma

from engine.abundance.census.census import estimate_census
from engine.abundance.census.options import OffshoreOptions, Options, SubsampleOptions
from engine.survey.tables import Survey

AERIAL = np.array([177, 477, 206]) / 860
TRIALS = np.array([173, 300, 71])
RHO = np.array([[0.6647, 0.3353, 0], [0.2367, 0.7566, 0.0067], [0.0282, 0.8451, 0.1267]])
ESTIMATED_CLASSES = np.array([0.7, 0.25, 0.05])


@dataclass(frozen=True)
class Truth:
    """Timing is in days from 1 December. `daily_cv` is the scatter of whole days about it."""

    season: int = 1970
    pods: int = 6500
    scale: float = 4.3
    shape: float = 9.5
    first_day: int = 9
    days: int = 60
    daily_cv: float = 0.2
    poor_days: float = 0.2
    seen_on_poor_days: float = 0.5


def simulate(truth, seed):
    """The survey, its own offshore experiments, and the number of whales that migrated."""
    rng = np.random.default_rng(seed)
    shares = np.diff(gamma.cdf(np.arange(200), truth.shape, scale=truth.scale))
    if truth.daily_cv:
        shares = shares * rng.gamma(truth.daily_cv**-2, truth.daily_cv**2, len(shares))
    day = np.repeat(np.arange(len(shares)), rng.poisson(truth.pods * shares))
    hour = rng.uniform(0, 24, len(day))

    # Eq. 1 gives the true size for a recorded one, so sizes are drawn in that order.
    recorded = rng.geometric(0.48, len(day))
    missed = np.zeros(len(day), int)
    for pods, mean, variance in [(recorded == 1, 0.35, 0.464), (recorded >= 4, 0.333, 0.612)]:
        missed[pods] = rng.negative_binomial(
            mean**2 / (variance - mean), mean / variance, pods.sum()
        )

    # Every inshore pod is in sight, and as many of the others as makes the aerial share right.
    in_sight = AERIAL[:2].sum() / (ESTIMATED_CLASSES @ RHO)[:2].sum()
    is_poor = rng.random(truth.days) < truth.poor_days
    watch = day - truth.first_day
    on_watch = (watch >= 0) & (watch < truth.days) & (hour >= 7) & (hour < 17)
    weather = np.where(is_poor, truth.seen_on_poor_days, 1.0)[np.clip(watch, 0, truth.days - 1)]
    seen = on_watch & (rng.random(len(day)) < in_sight * weather)

    december = np.datetime64(f"{truth.season}-12-01", "us")
    midnight = december + (truth.first_day + np.arange(truth.days)) * np.timedelta64(1, "D")
    effort = {
        "start": midnight + np.timedelta64(7, "h"),
        "end": midnight + np.timedelta64(17, "h"),
        "visibility": np.where(is_poor, 5.0, rng.integers(1, 5, truth.days)),
        "beaufort": 2.0,
    }
    sightings = {
        "time": december + ((day * 24 + hour)[seen] * 3600).astype("m8[s]"),
        "pod_size": recorded[seen],
        "distance_km": rng.choice([0.8, 1.8, 3.2], seen.sum(), p=ESTIMATED_CLASSES),
    }
    experiments = OffshoreOptions(
        aerial_counts=tuple(rng.multinomial(860, AERIAL).tolist()),
        distance_trials=tuple(map(tuple, rng.multinomial(TRIALS, RHO).tolist())),
    )
    tables = [pd.DataFrame({"season": truth.season} | table) for table in (effort, sightings)]
    return Survey(*map(numbered, tables)), experiments, int((recorded + missed).sum())


def numbered(table):
    return table.set_axis(pd.RangeIndex(1, len(table) + 1))


def several_seasons(count, truth=None):
    truth = truth or Truth()
    surveys = [simulate(replace(truth, season=1970 + k), k)[0] for k in range(count)]
    return Survey(
        numbered(pd.concat([survey.effort for survey in surveys])),
        numbered(pd.concat([survey.sightings for survey in surveys])),
    )


def replicate(truth, method, replicates):
    """A row a simulated census: its error, its stated CV, and whether it covered or warned."""
    rows = []
    for seed in range(replicates):
        survey, experiments, whales = simulate(truth, seed)
        options = Options(method, offshore=experiments, subsamples=SubsampleOptions(7, 5, 2))
        (season,) = estimate_census(survey, options).seasons
        rows.append(
            {
                "error": season.abundance / whales - 1,
                "cv": season.cv,
                "covered": season.lower <= whales <= season.upper,
                "warned": any(w.code == "published_interval_doubtful" for w in season.warnings),
            }
        )
    return pd.DataFrame(rows)


SCENARIOS = {
    "60 days, a fifth of them poor": Truth(),
    "The same, a tenth of the whales": Truth(pods=650),
    "45 days from 22 December": Truth(first_day=21, days=45),
    "90 days, none poor, no daily scatter": Truth(first_day=0, days=90, poor_days=0, daily_cv=0),
}

if __name__ == "__main__":
    print("| Simulated census | Method | Bias | True CV | Stated CV | Coverage | Warned |")
    print("| --- " * 7 + "|")
    for name, scenario in SCENARIOS.items():
        for method in ("published", "revised"):
            runs = replicate(scenario, method, 1000)
            mean = runs.mean()
            warned = f"{mean.warned:.0%}" if method == "published" else ""
            print(
                f"| {name} | `{method}` | {mean.error:+.1%} | {runs.error.std():.1%} "
                f"| {mean.cv:.1%} | {mean.covered:.1%} | {warned} |"
            )
