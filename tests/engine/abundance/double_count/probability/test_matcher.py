"""Matching by probability, on simulated surveys whose true pods are known."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
import pytest

from benchmarks.field_checks import with_clock_out
from engine.abundance.double_count.options import MatchingOptions, Options
from engine.abundance.double_count.pairing.linking import link_with_parts
from engine.abundance.double_count.pairing.matching import (
    count_matches,
    pair_by_score,
    periods_of_pods,
    pod_values,
)
from engine.abundance.double_count.series import complete_series
from engine.abundance.double_count.steps import Analysis, run_step, with_options
from engine.core.problems import NotEstimable
from engine.simulation import SimulationSettings, realistic, simulate_survey
from engine.simulation.identities import with_known_identities
from engine.survey.periods import is_primary
from tests.engine.abundance.double_count.surveys import (
    codes,
    seasons_of,
    small_series,
    small_survey,
)

REVISED = Options(method="revised")
REALISTIC = SimulationSettings(
    seed=5, seasons=16, paired_seasons=16, growth_rate=0, periods_a_watch=1, scenario="realistic"
)


def matched(tables, options=REVISED):
    return run_step("matching", Analysis(tables, options))


def both_in(matches, column):
    pods = matches.groupby(["season", "pod"]).agg(both=("seen", "all"), value=(column, "first"))
    return pods["value"][pods["both"]].groupby("season").sum().to_numpy()


@cache
def unsplit():
    """A survey in which every sighting is of one whole pod, and its matching."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(realistic, "_SPLIT_CHANCE", 0)
        patch.setattr(realistic, "_JOIN_CHANCE", 0)
        survey = simulate_survey(REALISTIC)
    return survey, matched(survey.tables)


def one_season():
    return seasons_of(unsplit()[0].tables, 2002)


def test_the_pods_seen_by_both_are_counted_to_within_their_stated_error():
    survey, analysis = unsplit()
    known = count_matches(with_known_identities(survey, REVISED).tables["matches"])
    truth, matches = np.array([each.both for each in known]), analysis.tables["matches"]
    found, error = both_in(matches, "probability"), both_in(matches, "doubt")
    assert found.sum() == pytest.approx(truth.sum(), rel=0.015)
    assert 0.6 < np.sqrt(np.mean(((found - truth) / error) ** 2)) < 1.6
    primary = sum(each.primary for each in analysis.match_counts)
    assert primary == pytest.approx(sum(each.primary for each in known), rel=0.01)


def test_partners_agree_in_size_as_often_as_the_true_ones_do():
    def agreement(matches):
        seen, size = (matches[name].to_numpy().reshape(-1, 2) for name in ("seen", "pod_size"))
        weight = seen.all(axis=1) * pod_values(matches, "probability", 1.0)
        return np.average(size[:, 0] == size[:, 1], weights=weight)

    survey, analysis = unsplit()
    truth = agreement(with_known_identities(survey, REVISED).tables["matches"])
    assert agreement(analysis.tables["matches"]) == pytest.approx(truth, abs=0.015)


def test_the_scores_false_matches_are_about_as_many_as_expected():
    survey, analysis = unsplit()
    linked, pod_of = link_with_parts(survey.tables["sightings"], MatchingOptions())
    pairs = pair_by_score(linked, MatchingOptions())
    pairs = pairs[(pairs >= 0).all(axis=1)]
    pairs = pairs[(periods_of_pods(linked, pairs, analysis.tables["usable_effort"]) >= 0).all(1)]
    true_pods = pd.Series(survey.pod_of_sighting).groupby(pod_of).agg(set).to_numpy()
    false = sum(not true_pods[one] & true_pods[other] for one, other in pairs)
    assert sum(fit.score_matches for fit in analysis.matching_fits) == len(pairs)
    expected = sum(fit.false_score_matches for fit in analysis.matching_fits)
    assert expected == pytest.approx(false, rel=0.15)


def test_split_pods_are_found_and_do_not_pass_for_misses():
    settings = replace(REALISTIC, seasons=1, paired_seasons=1, abundance=25_000)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(realistic, "_SPLIT_CHANCE", 0.12)
        patch.setattr(realistic, "_JOIN_CHANCE", 0)
        survey = simulate_survey(settings)
    sightings, analysis = survey.tables["sightings"], matched(survey.tables)
    parts = pd.crosstab(survey.pod_of_sighting, sightings["station"].to_numpy()).to_numpy()
    parts = parts[parts.min(axis=1) > 0]
    (fit,), (counts,) = analysis.matching_fits, analysis.match_counts
    assert fit.split / fit.both == pytest.approx(np.mean(parts.max(axis=1) > 1), rel=0.25)
    recaptured = 2 * counts.both / (counts.primary + counts.secondary)
    assert recaptured == pytest.approx(parts.sum() / len(sightings), abs=0.025)
    fits = unsplit()[1].matching_fits
    assert sum(each.split for each in fits) < 0.025 * sum(each.both for each in fits)


def test_offsets_of_clock_compass_and_range_are_found_and_do_no_harm():
    tables = one_season()
    sightings = tables["sightings"]
    second, distance = ~is_primary(sightings), sightings["distance_km"]
    late = pd.to_timedelta(second * (-6 + 1.5 * distance), unit="m").dt.as_unit("us")
    out = sightings.assign(time=sightings["time"] + late, distance_km=distance * 1.1**second)
    (before,), (after,) = (matched(t).matching_fits for t in (tables, tables | {"sightings": out}))
    moved = after.time_offset_minutes - before.time_offset_minutes
    assert moved == pytest.approx(-6 + 1.5 * before.distance_km, abs=0.2)
    slope = after.time_offset_minutes_per_km - before.time_offset_minutes_per_km
    assert slope == pytest.approx(1.5 / 1.05, abs=0.25)
    assert (1 + after.distance_offset) / (1 + before.distance_offset) == pytest.approx(
        1.1, abs=0.01
    )
    assert after.both == pytest.approx(before.both, rel=0.02)


@pytest.mark.parametrize("station", ["primary", "secondary"])
@pytest.mark.parametrize("in_effort", [True, False])
def test_a_wrong_clock_leaves_each_pod_with_its_observers(station, in_effort):
    tables = one_season()
    right, wrong = (
        matched(each)
        .tables["matches"]
        .groupby(["station", "observer", "seen"])["probability"]
        .sum()
        for each in (tables, with_clock_out(tables, station, 17, in_effort))
    )
    assert right.sub(wrong, fill_value=0).abs().sum() < 0.01 * right.sum()


def test_the_order_of_the_rows_does_not_matter():
    tables = one_season()
    shuffled = tables | {
        n: tables[n].sample(frac=1, random_state=1) for n in ("sightings", "effort")
    }
    pd.testing.assert_frame_equal(*(matched(t).tables["matches"] for t in (tables, shuffled)))


def test_stations_that_agree_no_better_than_chance_are_refused():
    with pytest.raises(NotEstimable, match=r"2002/03.*no more alike than chance"):
        matched(with_clock_out(one_season(), "secondary", 60, in_effort=False))


def test_a_secondary_that_saw_few_pods_is_warned_of_and_one_that_saw_none_is_refused():
    tables = one_season()
    sightings = tables["sightings"]
    rank = np.cumsum(~is_primary(sightings))
    few, none = (tables | {"sightings": sightings[rank <= most]} for most in (30, 0))
    assert "few_matches" in {each.code for each in matched(few).warnings["matching"]}
    with pytest.raises(NotEstimable, match="no pod was seen by both stations"):
        run_step("detection", Analysis(none, REVISED))


def test_a_survey_with_one_station_passes_through():
    analysis = matched(seasons_of(small_survey().tables, 2001))
    assert (len(analysis.tables["matches"]), analysis.matching_fits) == (0, ())


def test_fixes_without_error_are_all_matched():
    survey = simulate_survey(replace(REALISTIC, seasons=1, paired_seasons=1, position_errors=False))
    (known,) = count_matches(with_known_identities(survey, REVISED).tables["matches"])
    assert matched(survey.tables).match_counts[0].both == pytest.approx(known.both, rel=0.01)


def test_the_scores_options_are_said_to_be_unused():
    options = replace(REVISED, matching=MatchingOptions(time_weight=0.3))
    assert matched(one_season(), options).warnings["matching"][0].code == "score_options_unused"
    assert "score_options_unused" not in codes(small_series(REVISED))


def test_the_matchings_variance_is_that_of_refitting_with_the_probabilities_moved():
    options, step = replace(REVISED, bias_correction=False), 0.01
    analysis = small_series(options).analysis
    matches = analysis.tables["matches"]
    moved = matches.assign(probability=matches["probability"] + step * matches["doubt"])
    again = with_options(
        replace(analysis, tables={**analysis.tables, "matches": moved}), options, "detection"
    )
    change = (complete_series(again).analysis.daytime.estimates - analysis.daytime.estimates) / step
    parts = analysis.daytime.components
    np.testing.assert_allclose(np.sqrt(np.diag(parts.matching))[2:], -change[2:], rtol=0.03)
    np.testing.assert_allclose(sum(vars(parts).values()), analysis.daytime.matrix)
    np.testing.assert_allclose(sum(vars(analysis.covariance.shares).values()), 1)
