"""The factors of the table that `benchmarks.calibrations` prints."""

import numpy as np
import pytest

from benchmarks.calibrations import chosen_by_recorded_size, drone_fits, size_factor
from engine.abundance.double_count.calibration.fit import calibrate
from tests.engine.abundance.double_count.test_smooth_sizes import (
    SMOOTH,
    TRUTH,
    pods,
    recorded_gamma,
)
from tests.real_data import later_tables, shared


def test_pods_chosen_by_recorded_size_mislead_the_plain_fit_and_not_the_one_made_for_them():
    random = np.random.default_rng(1)
    true_size = np.ceil(random.gamma(1.8, 1.2, 20_000)).astype(int)
    drawn = recorded_gamma(TRUTH, true_size).rvs(random_state=random)
    passed = pods(*np.minimum([true_size, np.ceil(drawn).astype(int)], 20))
    sighted = passed["recorded_size"]
    chosen = passed[random.random(len(passed)) < 0.02 * sighted**2]
    plain = calibrate(chosen, SMOOTH, 20).fit
    fit = chosen_by_recorded_size(plain, chosen["true_size"], chosen["recorded_size"], sighted)
    assert np.abs((fit.estimates - TRUTH) / np.sqrt(np.diag(fit.covariance))).max() < 3
    factor = true_size.mean() / sighted.mean()
    assert size_factor(fit, sighted) == pytest.approx(factor, rel=0.05)
    assert size_factor(plain, sighted) < 0.85 * factor


def test_the_drones_factors_are_those_of_a_separate_trial():
    """The trial's log mean was a line in log S. The factor's standard error is 0.12, and the choice
    of line must matter by less than half of that."""
    sightings = later_tables().frames["sightings"]
    recorded = sightings.loc[sightings["station"] == "primary", "pod_size"]
    factors = [size_factor(each, recorded) for each in drone_fits(shared("data/drones")).values()]
    assert factors == pytest.approx([1.24, 1.51, 1.5, 1.7], abs=0.06)
