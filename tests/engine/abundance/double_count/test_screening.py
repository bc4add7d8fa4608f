import numpy as np
import pytest

from engine.abundance.double_count.options import DetectionOptions, Options
from engine.abundance.double_count.screening import screen
from engine.core.problems import NotEstimable
from engine.core.seasons import migration_windows
from engine.survey.tables import Survey
from tests.engine.abundance.double_count.surveys import at, codes, table

HOURS = np.arange(4) * 60


def effort(**columns):
    usual = {"start": at(HOURS), "end": at(HOURS + 60), "visibility": 2.0, "beaufort": 2.0}
    return table(**usual | columns)


def sightings(minutes, **columns):
    return table(time=at(minutes), pod_size=1, **columns)


def reasons(result):
    return {(row.table, row.row): row.reason for row in result.left_out.itertuples()}


def test_one_poor_period_screens_out_its_whole_watch():
    watches = effort(watch=list("aabb"), beaufort=[4, 4.01, 4, 0])
    result = screen(Survey(watches, sightings(HOURS + 30)), Options())
    assert result.usable_effort.index.tolist() == result.usable_sightings.index.tolist() == [3, 4]
    assert reasons(result) == {
        (name, row): "poor_conditions" for name in ("effort", "sightings") for row in (1, 2)
    }
    assert len(screen(Survey(watches, sightings(HOURS)), Options(max_beaufort=5)).left_out) == 0


def test_missing_conditions_and_stray_sightings_are_left_out_with_a_warning():
    result = screen(
        Survey(effort(visibility=[2, np.nan, 2, 2]), sightings([-1, 70, 130])), Options()
    )
    assert reasons(result) == {
        ("effort", 2): "missing_conditions",
        ("sightings", 1): "outside_effort",
        ("sightings", 2): "missing_conditions",
    }
    assert codes(result) == {"missing_conditions", "outside_effort"}


def test_a_period_reaches_one_second_past_its_end():
    result = screen(Survey(effort(), sightings([240 + 1 / 60, 240 + 1.1 / 60])), Options())
    assert result.usable_sightings.index.tolist() == [1]


def test_a_sighting_takes_what_it_lacks_from_the_period_that_it_names():
    watches = effort(period=list("wxyz"), observer=list("ABCD"), visibility=[1.0, 2, 3, 4])
    seen = sightings([30, 30], period=["z", None], beaufort=[np.nan, 0.0])
    usable = screen(Survey(watches, seen), Options()).usable_sightings
    assert usable[["period", "observer", "visibility", "beaufort", "solo"]].to_numpy().tolist() == [
        ["z", "D", 4, 2, True],
        ["w", "A", 1, 0, True],
    ]


def two_stations():
    watches = effort(
        start=at([0, 60, 120, 0]),
        end=at([60, 120, 180, 60]),
        station=["primary"] * 3 + ["secondary"],
        observer=list("ABCB"),
    )
    return Survey(watches, sightings([30, 90, 150], distance_km=2.0))


def test_an_observer_with_no_paired_pod_is_left_out():
    result = screen(two_stations(), Options())
    assert reasons(result) == {
        ("effort", 3): "unpaired_observer",
        ("sightings", 3): "unpaired_observer",
    }
    assert "observer C" in result.warnings[0].message
    assert result.usable_sightings["solo"].tolist() == [False, True]


@pytest.mark.parametrize(
    ("hours", "pods", "severity"), [(1, 1, "caution"), (3, 1, "serious"), (1, 3, "serious")]
)
def test_leaving_an_observer_out_is_serious_from_a_tenth_of_the_hours_or_pods(
    hours, pods, severity
):
    """A has 19 hours and 19 pods, and C the rest."""
    watches = effort(
        station=["primary", "secondary", "primary"],
        observer=["A", "B", "C"],
        start=at([0, 0, 1440]),
        end=at([1140, 1140, 1440 + 60 * hours]),
    )
    counted = sightings([*range(1, 20), *range(1441, 1441 + pods)])
    (notice,) = screen(Survey(watches, counted, paired=counted), Options()).warnings
    assert (notice.code, notice.severity) == ("unpaired_observer", severity)
    assert ("pooled keeps them" in notice.message) == (severity == "serious")


def test_pooled_curves_keep_an_observer_with_no_paired_pod():
    result = screen(two_stations(), Options("pooled"))
    assert (len(result.usable_sightings), len(result.left_out)) == (3, 0)


def test_every_observer_is_kept_when_detection_does_not_depend_on_them():
    options = Options(detection=DetectionOptions(covariates=("pod_size",)))
    assert len(screen(two_stations(), options).usable_sightings) == 3


def test_a_watch_id_that_repeats_on_other_days_is_warned_of():
    watches = effort(start=at(HOURS * 24), end=at(HOURS * 24 + 60), watch="1")
    assert codes(screen(Survey(watches, sightings([30])), Options())) == {"long_watch"}


def test_a_season_with_no_usable_watch_is_refused():
    with pytest.raises(NotEstimable, match="2001/02: no primary watch"):
        screen(Survey(effort(visibility=5.0), sightings([30])), Options())


@pytest.mark.parametrize(("day", "length"), [(49, 90), (50, 100)])
def test_the_default_migration_lengthens_when_effort_runs_past_day_90(day, length):
    window = migration_windows(effort(start=at(HOURS, day), end=at(HOURS + 60, day)), None)
    assert window["migration_days"].tolist() == [length]
    assert str(window["migration_start"][0].date()) == "2001-12-01"
