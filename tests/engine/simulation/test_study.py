import numpy as np
import pytest

from engine.simulation import SimulationSettings
from engine.simulation.study import Design, Outcome, run_replicate
from engine.simulation.study_summary import summarise


def figures(summary):
    return {(each.method, row.name): row for each in summary.methods for row in each.groups}


def test_the_summary_of_known_errors_with_failures_counted():
    design = Design(
        SimulationSettings(seasons=2, paired_seasons=1, abundance=1000, growth_rate=0), "known"
    )
    random = np.random.default_rng(1)

    def interval(mean, real, stated):
        estimate = random.normal(mean, real)
        return estimate, stated, estimate - 1.96 * stated, estimate + 1.96 * stated

    outcomes = [
        Outcome((interval(1000, 50, 25), interval(1020, 50, 50)), interval(0, 0.01, 0.01))
        for _ in range(3600)
    ] + [Outcome(failure="thin")] * 400
    summary = summarise(
        design, [dict.fromkeys(("published", "revised"), each) for each in outcomes]
    )
    unpaired, paired, trend = (
        figures(summary)["revised", n] for n in ("unpaired", "paired", "trend")
    )
    for figure, truth, error in [
        (paired.bias, 0.02, 0.05 / 60),
        (unpaired.se_ratio, 0.5, 0.5 / 7200**0.5),
        (unpaired.z_spread, 2, 2 / 7200**0.5),
        (unpaired.coverage, 0.9 * 0.673, (0.606 * 0.394 / 4000) ** 0.5),
        (trend.coverage, 0.9 * 0.95, (0.855 * 0.145 / 4000) ** 0.5),
    ]:
        assert figure.value == pytest.approx(truth, abs=3 * error)
        assert figure.error == pytest.approx(error, rel=0.1)
    assert (paired.failed, len(summary.methods[0].failures)) == (400, 400)


def test_a_refused_fit_is_an_outcome():
    design = Design(SimulationSettings(seasons=1, paired_seasons=1, calibration_pods=3), "day")
    assert all("calibration" in each.failure for each in run_replicate(design, 0).values())


def test_a_small_study_finds_the_revised_method_sound():
    settings = SimulationSettings(
        seasons=8, paired_seasons=5, periods_a_watch=1, position_errors=False
    )
    design = Design(settings, "known")
    rows = figures(summarise(design, [run_replicate(design, number) for number in range(30)]))
    for name in ("paired", "unpaired", "trend", "trend_reml"):
        row = rows["revised", name]
        assert row.failed == 0
        assert abs(row.bias.value) < 3 * row.bias.error
        assert row.coverage.value > 0.85
    assert rows["published", "paired"].bias.value < rows["revised", "paired"].bias.value - 0.01
