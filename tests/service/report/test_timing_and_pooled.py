"""Every estimator's report gives the timing in dates, and the pooled method's tells of itself."""

import re
from dataclasses import replace
from datetime import date
from functools import cache

import orjson
import pytest

from engine.abundance.double_count.options import Options
from engine.assessment.record import Member, join_series
from engine.simulation import simulate_survey
from engine.survey.drones import DATASET
from schemas.readers import read_tables
from schemas.survey.tables import SURVEY
from service.exports.estimates import export_series
from service.jobs.any_estimator import estimate_any, load_choices
from service.jobs.record import make_record
from service.jobs.record_sources import series_at
from service.report.dates import common_origin, date_ticks
from service.report.record.page import record_report
from tests.engine.abundance.double_count.surveys import SMALL, seasons_of, small_survey
from tests.service.report.reading import Page, svg_texts
from tests.service.report.test_page import page_of, series_of
from tests.service.simulated import answer

DATE = re.compile(r"\d\d? (Dec|Jan|Feb|Mar)")


def cut(tables, season, end):
    """The tables with that season's watches stopped at a date."""
    effort, sightings = tables["effort"], tables["sightings"]
    effort = effort[(effort["season"] != season) | (effort["end"] < end)]
    sightings = sightings[(sightings["season"] != season) | (sightings["time"] < end)]
    return tables | {"effort": effort, "sightings": sightings}


@cache
def pooled():
    """Five simulated seasons, of which the first is cut short, with pods marked as the drones'."""
    tables = cut(simulate_survey(replace(SMALL, paired_seasons=2)).tables, 2001, "2002-01-15")
    pods = tables["calibration"].drop_duplicates(["dataset", "pod"]).head(51)
    tables["calibration"] = pods.assign(dataset=DATASET, pod=[f"p{n}" for n in range(51)])
    return series_of(tables, Options("pooled", ratio_scatter=0.05))


@cache
def estimated(estimator):
    """A result whose season 2001/02 is unfinished, and its page."""
    if estimator == "double-count":
        return pooled(), page_of(pooled())
    tables, options = seasons_of(small_survey().tables, 2001, 2002), {"method": "revised"}
    if estimator == "n-mixture":
        settings = {"protocol": "shifts", "seasons": 2, "paired_seasons": 1, "abundance": 8000}
        tables = read_tables(answer("/v1/simulate", settings)["tables"], SURVEY).frames
        options = {"draws": 400}
    checked = read_tables(cut(tables, 2001, "2002-01-15"), SURVEY)
    result = estimate_any(load_choices(estimator, options) | {"tables": checked})
    return result, page_of(result)


@pytest.mark.parametrize("estimator", ["double-count", "n-mixture", "census"])
def test_the_timing_is_shown_and_an_unfinished_season_is_marked(estimator):
    result, page = estimated(estimator)
    first, second = page.tables["timing"][1:3]
    season = result.seasons[1]
    dates = season.median_date, season.median_date_lower, season.median_date_upper
    assert second[:4] == ["2002/03", *(f"{each.day} {each:%b}" for each in dates)]
    assert first[0] == page.tables["abundance"][1][0] == "2001/02 (unfinished)"
    assert first[4] == f"{result.seasons[0].unwatched_share:.0%}"
    assert "Unfinished: 2001/02." in page.text
    for name in ("series", "timing"):
        assert "Unfinished season" in svg_texts(page.figures[name])


@pytest.mark.parametrize("estimator", ["double-count", "n-mixture", "census"])
def test_time_is_drawn_in_dates_and_the_abundance_is_the_column_in_bold(estimator):
    _, page = estimated(estimator)
    for name, svg in page.figures.items():
        texts = svg_texts(svg)
        assert not [text for text in texts if re.match("Days? ", text)]
        if name.startswith(("migration", "residuals", "timing")):
            assert len([text for text in texts if DATE.fullmatch(text)]) >= 2, name
    start = page.tags.index(("th", {"scope": "row"}))
    row = page.tags[start : start + len(header := page.tables["abundance"][0])]
    assert [title for title, (_, a) in zip(header, row, strict=True) if "class" in a] == [
        "Abundance"
    ]


def test_ticks_stand_at_their_dates_and_seasons_are_laid_over_by_the_calendar():
    assert date_ticks(date(2001, 12, 1), 90) == {0: "1 Dec", 31: "1 Jan", 62: "1 Feb"}
    origins = [date(2001, 12, 11), date(2009, 12, 1), date(2011, 1, 2)]
    assert common_origin(origins) == (date(2001, 12, 1), [10, 0, 32])


def test_the_n_mixture_states_each_limit_of_r_hat_and_both_directions_of_its_error():
    _, page = estimated("n-mixture")
    assert "for the seasons (limit 1.01) and" in page.text
    assert "for all quantities (limit 1.05)" in page.text
    assert "may be too high or too low" in page.text


def test_the_pooled_report_shows_what_is_shared_and_the_scatter():
    series, page = estimated("double-count")
    shared = {
        row[0]: float(row[2].replace("\N{MINUS SIGN}", "-"))
        for row in page.tables["shared-curve"][1:]
    }
    assert shared == pytest.approx(vars(series.shared_curve), abs=0.005)
    assert page.row("corrections", "Scatter, as given") == [0.05]
    assert {"2001/02*", "2002/03", "95% interval"} <= set(
        svg_texts(page.figures["migration-naive"])
    )
    assert "The sizes are smooth" in page.text
    assert "Changed from that method's defaults: ratio_scatter (0.05)." in page.text
    assert "smoothernot used" in page.text
    for untrue in ("assume independence", "from the first day with whales", "Known faults"):
        assert untrue not in page.text


def test_the_draft_and_the_lack_of_review_are_told_in_the_report_and_in_a_records():
    series, page = estimated("double-count")
    of_record = Page(record_report(join_series([Member("later", series)]), {})).text
    for text in (page.text, of_record[: of_record.index("The whole series")]):
        assert "a NOAA draft of 51 pods" in text
        assert "The pooled method has not been reviewed by NOAA or the IWC." in text


@pytest.mark.parametrize(("estimator", "is_told"), [("double-count", True), ("census", False)])
def test_a_saved_answer_is_still_told_as_unreviewed_if_it_was_pooled(estimator, is_told):
    saved = orjson.loads(export_series(estimated(estimator)[0], "json"))
    page = Page(record_report(make_record([series_at("saved", saved, {})]), {}))
    assert ("has not been reviewed" in page.text) == is_told


def test_curves_that_could_not_be_pooled_are_not_described_as_pooled():
    options = Options("pooled", pod_sizes="as_recorded")
    page = page_of(series_of(seasons_of(small_survey().tables, 2001), options))
    assert "shared-curve" not in page.tables
    assert "takes its shape from the other seasons" not in page.text
    assert "smootherthin_plate" in page.text
