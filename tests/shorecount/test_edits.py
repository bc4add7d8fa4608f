"""An edit to a survey's tables is used or refused, and never lost."""

import gc
import pickle
import weakref

import pytest

import shorecount
from tests.promises.releases import FOLDER

pytestmark = pytest.mark.filterwarnings("ignore::shorecount.ShorecountWarning")


@pytest.fixture(scope="module")
def stored():
    return pickle.dumps(shorecount.read_survey(FOLDER / "1.1.0/survey"))


@pytest.fixture
def survey(stored):
    return pickle.loads(stored)


def census(survey):
    return shorecount.estimate(survey, "census", method="revised").table["abundance"].tolist()


@pytest.mark.parametrize(
    "edit",
    [
        'survey.tables["effort"].loc[:39, "beaufort"] = 6',
        'survey.tables["sightings"]["pod_size"] += 1',
        'del survey.tables["sightings"]["distance_km"]',
        'survey.tables["effort"] = survey.tables["effort"].head(40)',
        'del survey.tables["calibration"]',
        'effort = survey.tables["effort"]; repr(survey.tables); effort.iloc[0, -1] = 6',
        "tables = survey.tables; survey.tables; tables.update(sightings=None)",
    ],
)
def test_an_edit_that_was_never_read_is_refused(survey, edit):
    exec(edit, {"survey": survey})
    for use in shorecount.estimate, shorecount.report, lambda ours: shorecount.record({"a": ours}):
        with pytest.raises(shorecount.InvalidInput, match=r"was edited.*read_survey\(tables\)"):
            use(survey)


def test_an_edited_copy_is_a_second_survey_and_leaves_the_first(survey):
    before = census(survey)
    sightings = survey.tables["sightings"]
    sightings["pod_size"] *= 2
    assert census(survey.tables | {"sightings": sightings})[0] > 1.5 * before[0]
    assert census(survey) == before


def test_sorting_a_copy_or_adding_a_column_of_ones_own_is_no_edit(survey):
    effort = survey.tables["effort"]
    effort["length"] = effort["end"] - effort["start"]
    tables = survey.tables
    tables["effort"] = tables["effort"].sort_values("beaufort")
    assert len(census(survey)) == 3


def test_copies_that_nobody_holds_are_freed(survey):
    first = weakref.ref(survey.tables["effort"])
    assert survey.tables
    gc.collect()
    assert first() is None
