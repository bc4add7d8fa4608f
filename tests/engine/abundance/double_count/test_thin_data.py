"""Data that cannot support the model get a right answer with a warning, or a refusal by season."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from engine.abundance.double_count.calibration.model import calibration_matrix
from engine.abundance.double_count.detection.model import Records
from engine.abundance.double_count.detection.passage import expand_pods
from engine.abundance.double_count.options import DetectionOptions, Options
from engine.abundance.double_count.series import complete_series, estimate_series
from engine.abundance.double_count.steps import Analysis, run_step, with_options
from engine.core.problems import NotEstimable
from engine.simulation import SimulationSettings, simulate_survey
from tests.engine.abundance.double_count.surveys import (
    codes,
    seasons_of,
    small_series,
    small_survey,
)

seeded = settings(
    derandomize=True, database=None, deadline=None, max_examples=4, phases=[Phase.generate]
)
methods = st.sampled_from([Options(), Options(method="revised")])
observers = st.sampled_from([f"O{number}" for number in range(1, 8)])


def matched(options):
    """One season, as far as its matched records."""
    fit = small_series().analysis.calibration_fit
    return run_step("matching", Analysis(seasons_of(small_survey().tables, 2003), options, fit))


def finish(analysis, **tables):
    return complete_series(replace(analysis, tables={**analysis.tables, **tables}))


def with_seen(matches, seen):
    matches = matches.assign(seen=seen)
    return matches[matches.groupby("pod")["seen"].transform("any")]


@seeded
@given(methods, observers)
def test_an_observer_who_missed_nothing_sees_every_pod(options, observer):
    analysis = matched(options)
    matches = analysis.tables["matches"]
    series = finish(
        analysis, matches=with_seen(matches, matches["seen"] | (matches["observer"] == observer))
    )
    (warning,) = (each for each in series.warnings if each.code == "detection_at_boundary")
    assert f"Observer {observer} missed nothing" in warning.message
    assert None in series.analysis.detection_fits[0].se
    periods = analysis.tables["usable_effort"].query("observer == @observer")["period"]
    theirs = series.analysis.tables["passage"].set_index("period").reindex(periods)
    linked = analysis.tables["linked_pods"].query("observer == @observer")
    assert theirs["pods"].sum() == pytest.approx(len(linked))
    assert 0.03 < series.seasons[0].cv < 0.15


@seeded
@given(methods, observers)
def test_an_observer_who_saw_nothing_is_refused(options, observer):
    analysis = matched(options)
    matches = analysis.tables["matches"]
    with pytest.raises(NotEstimable, match=f"2003/04: observer {observer} saw none"):
        finish(
            analysis,
            matches=with_seen(matches, matches["seen"] & (matches["observer"] != observer)),
        )


@seeded
@given(methods, st.floats(12, 50))
def test_an_empty_distance_class_changes_nothing_but_is_warned_of(options, far):
    analysis = matched(options)
    more = replace(options, distance_breaks_km=(*options.distance_breaks_km, far))
    series = complete_series(with_options(analysis, more, "detection"))
    assert "empty_distance_class" in codes(series)
    assert series.seasons == complete_series(analysis).seasons


@seeded
@given(methods, st.integers(1, 4))
def test_a_condition_that_never_varies_is_not_tried(options, code):
    analysis = matched(options)
    constant = analysis.tables["matches"].assign(visibility=float(code), beaufort=float(code))
    series = finish(analysis, matches=constant)
    assert "condition_not_tried" in codes(series)
    none = replace(options, detection=DetectionOptions(conditions=("none",)))
    assert series.seasons == complete_series(with_options(analysis, none, "detection")).seasons


def test_no_pod_seen_by_both_is_refused_in_each_season():
    tables = dict(small_survey().tables)
    tables["sightings"] = tables["sightings"].query("station == 'primary'")
    with pytest.raises(NotEstimable, match="no pod was seen by both") as refusal:
        estimate_series(tables)
    assert [fault.season for fault in refusal.value.faults] == [2003, 2004, 2005]


def test_a_second_station_that_never_overlaps_the_first_gives_no_paired_data():
    tables = seasons_of(small_survey().tables, 2004)
    effort = tables["effort"]
    doubled = effort.loc[effort["station"] == "secondary", "start"]
    tables["effort"] = effort[(effort["station"] == "secondary") | ~effort["start"].isin(doubled)]
    tables["effort"] = tables["effort"].assign(
        start=tables["effort"]["start"] + np.timedelta64(2, "s")
    )
    series = estimate_series(tables)
    assert series.seasons[0].basis == "naive"
    assert {"no_paired_pods", "naive_only"} <= codes(series)


@seeded
@given(methods, st.integers(21, 60))
def test_a_linked_pod_above_the_maximum_keeps_its_whales(options, size):
    analysis = matched(replace(options, bias_correction=False))
    pods = analysis.tables["linked_pods"].copy()
    whales = []
    for each in (20, size):
        pods.loc[500, "pod_size"] = each
        series = finish(analysis, linked_pods=pods)
        whales.append(series.analysis.tables["passage"]["whales"].sum())
    assert "pod_above_max_size" in codes(series)
    matrix = calibration_matrix(analysis.calibration_fit, 20)
    of_twenty = Records.of(pods.loc[[500]].assign(pod_size=20))
    (each,) = expand_pods(of_twenty, series.analysis.detection_fits[0], matrix).whales / 20
    assert whales[1] - whales[0] == pytest.approx((size - 20) * each)


def test_many_pods_above_the_maximum_are_refused():
    analysis = matched(Options())
    pods = analysis.tables["linked_pods"]
    with pytest.raises(NotEstimable, match=r"2003/04: linked pods above max_pod_size"):
        finish(analysis, linked_pods=pods.assign(pod_size=pods["pod_size"] * 5))


def test_a_singular_hessian_that_matters_is_refused():
    # Among the paired pods only O3 records far ones, so skill and distance cannot be told apart.
    analysis = matched(Options(distance_breaks_km=(3.0,)))
    matches = analysis.tables["matches"]
    matches = matches.assign(distance_km=np.where(matches["observer"] == "O3", 4.0, 2.0))
    with pytest.raises(NotEstimable, match=r"2003/04: the Hessian .* singular.*observer:O3"):
        finish(analysis, matches=matches)


@settings(seeded, max_examples=60)
@given(
    methods,
    st.integers(0, 10**6),
    st.sampled_from([100, 300, 1000, 3000]),
    st.sampled_from([15, 40, 196]),
    st.integers(10, 60),
    st.sampled_from([3, 10, 30, 80]),
)
def test_any_thin_survey_gives_finite_numbers_or_a_named_refusal(
    options, seed, whales, pods, first, days
):
    survey = simulate_survey(
        SimulationSettings(seed, 1, 1, abundance=whales, calibration_pods=pods, periods_a_watch=1)
    )
    tables = dict(survey.tables)
    day = (tables["effort"]["start"] - np.datetime64("2001-12-01")).dt.days
    tables["effort"] = tables["effort"][day.between(first, first + days)]
    try:
        series, faults = estimate_series(tables, options), ()
    except NotEstimable as refusal:
        series, faults = None, refusal.faults
    assert all(fault.season == 2001 or "calibration" in fault.message for fault in faults)
    if series is not None and (season := series.seasons[0]).abundance is not None:
        assert 0 < season.lower < season.abundance < season.upper < np.inf
        # A number that is far out must not look trustworthy.
        far = abs(np.log(season.abundance / whales)) > 4 * season.cv
        assert not far or codes(series) - {"poor_conditions", "outside_effort"}
