from dataclasses import replace

import numpy as np
import pytest

from engine.abundance.double_count.options import Options
from engine.abundance.double_count.sensitivity import (
    NAMED_ALTERNATIVES,
    compare_alternatives,
    usual_alternatives,
)
from engine.abundance.double_count.series import complete_series, estimate_series
from engine.abundance.double_count.steps import STEPS, Analysis, run_step
from engine.core.problems import InvalidInput
from engine.simulation import SimulationSettings, simulate_survey
from engine.simulation.identities import with_known_identities
from tests.engine.abundance.double_count.surveys import (
    codes,
    seasons_of,
    small_series,
    small_survey,
)

REVISED = Options(method="revised")


def abundances(series):
    return np.array([season.abundance for season in series.seasons])


@pytest.mark.parametrize("method", ["published", "revised"])
def test_a_simulated_surveys_truth_is_recovered_within_the_stated_error(method):
    survey = simulate_survey(SimulationSettings(seed=11))
    series = estimate_series(survey.tables, Options(method=method))
    truth = np.array([season.abundance for season in survey.truth.seasons])
    error = (abundances(series) - truth) / np.sqrt(np.diag(series.covariance.matrix))
    assert [season.basis for season in series.seasons] == ["ratio"] * 15 + ["detection"] * 8
    assert np.abs(error).max() < 3
    assert np.mean(np.abs(error) < 1.96) > 0.85


def test_a_large_simulated_survey_is_recovered_closely():
    settings = SimulationSettings(
        seasons=6, paired_seasons=6, abundance=60000, calibration_pods=20000, position_errors=False
    )
    survey = simulate_survey(settings)
    series = complete_series(with_known_identities(survey, REVISED))
    ratios = [
        a.daytime / b.daytime for a, b in zip(series.seasons, survey.truth.seasons, strict=True)
    ]
    assert np.mean(ratios) == pytest.approx(1, abs=0.025)


@pytest.mark.parametrize("options", [None, REVISED])
def test_row_order_and_observer_names_do_not_matter(options):
    tables = {
        name: each.sample(frac=1, random_state=1) for name, each in small_survey().tables.items()
    }
    for name in ("effort", "calibration"):
        renamed = tables[name]["observer"].map(lambda code: f"X{99 - int(code[1:])}")
        tables[name] = tables[name].assign(observer=renamed)
    series = estimate_series(tables, options)
    assert abundances(series) == pytest.approx(abundances(small_series(options)), rel=1e-6)
    assert series.covariance.matrix == pytest.approx(
        small_series(options).covariance.matrix, rel=1e-5
    )


def test_one_paired_season_gives_its_own_estimate():
    series = estimate_series(seasons_of(small_survey().tables, 2004))
    ours, among_others = series.seasons[0], small_series().seasons[3]
    assert (ours.abundance, ours.se) == pytest.approx((among_others.abundance, among_others.se))
    assert series.ratio is None


@pytest.mark.parametrize("options", [None, REVISED])
def test_one_paired_season_cannot_scale_the_others(options):
    series = estimate_series(seasons_of(small_survey().tables, 2001, 2004), options)
    unpaired = series.seasons[0]
    assert (unpaired.basis, unpaired.daytime, unpaired.abundance) == ("naive", None, None)
    assert unpaired.naive == small_series().seasons[0].naive
    assert series.covariance.seasons == (2004,)
    assert [each.season for each in series.warnings if each.code == "naive_only"] == [2001]


def test_two_paired_seasons_scale_the_others_with_a_warning():
    series = estimate_series(seasons_of(small_survey().tables, 2001, 2003, 2004))
    assert series.seasons[0].basis == "ratio"
    assert "few_ratio_seasons" in codes(series)


def test_unpaired_seasons_need_no_calibration():
    tables = seasons_of(small_survey().tables, 2001, 2002)
    series = estimate_series({name: tables[name] for name in ("effort", "sightings")})
    assert [season.basis for season in series.seasons] == ["naive", "naive"]
    assert (series.covariance.seasons, series.covariance.min_eigenvalue) == ((), None)


def test_paired_seasons_do():
    with pytest.raises(InvalidInput, match="calibration table"):
        estimate_series({name: small_survey().tables[name] for name in ("effort", "sightings")})


def test_a_paired_table_stands_in_for_the_secondarys_sightings():
    tables = dict(small_survey().tables)
    tables["paired"] = tables["sightings"].query("season > 2002")
    tables["sightings"] = tables["sightings"].query("station == 'primary'")
    assert estimate_series(tables).seasons == small_series().seasons


def test_the_steps_one_by_one_give_the_series():
    analysis = Analysis(small_survey().tables, REVISED)
    for step in STEPS:
        analysis = run_step(step, analysis)
    assert np.array_equal(analysis.covariance.matrix, small_series(REVISED).covariance.matrix)


def test_running_a_step_again_drops_what_was_made_from_it():
    analysis = run_step("matching", small_series().analysis)
    assert (analysis.detection_fits, analysis.curves, analysis.covariance) == (None, None, None)
    assert "passage" not in analysis.tables
    assert analysis.calibration_fit is small_series().analysis.calibration_fit


def test_a_detection_fit_is_refused_with_another_calibration_or_size_model():
    analysis = small_series().analysis
    other = replace(analysis.calibration_fit, estimates=analysis.calibration_fit.estimates + 0.01)
    with pytest.raises(InvalidInput, match="another calibration"):
        run_step("passage", replace(analysis, calibration_fit=other))
    with pytest.raises(InvalidInput, match="another size_model"):
        run_step("passage", replace(analysis, options=REVISED))


def test_each_alternative_is_the_series_under_its_options():
    tables = seasons_of(small_survey().tables, 2002, 2004, 2005)
    names = usual_alternatives(Options())
    alternatives = {name: NAMED_ALTERNATIVES[name](Options()) for name in names}
    alternatives |= {"calm": Options(max_beaufort=3), "impossible": Options(max_visibility=0)}
    result = compare_alternatives(Analysis(tables), alternatives)
    base = abundances(estimate_series(tables))
    *possible, impossible = result.alternatives
    for each in possible:
        afresh = abundances(estimate_series(tables, alternatives[each.name]))
        changes = [season.change_percent for season in each.seasons]
        assert changes == pytest.approx(100 * (afresh / base - 1), abs=1e-9)
    assert "no primary watch" in impossible.errors[0].message
