"""The record's report, on series whose figures can be worked by hand."""

import re
from dataclasses import replace
from datetime import date, timedelta
from xml.etree import ElementTree

import numpy as np
import pytest

from engine.assessment.record import Member, join_series
from engine.assessment.supplied import supplied_series
from engine.core.estimates import TimedSeason
from engine.core.problems import InvalidInput, Notice
from service.report.record.choices import Span
from service.report.record.figure import record_figure, record_plate
from service.report.record.page import record_report
from tests.browser import chromium, needs_browser, set_width
from tests.engine.abundance.double_count.surveys import small_series
from tests.service.report.reading import MARKUP, Page, svg_texts
from tests.service.simulated import refusal, send

MINUS = "\N{MINUS SIGN}"
DIE_OFF = {"name": "Die-off", "first_year": 2019, "last_year": 2023}
READY = {"name": "r", "seasons": [2001], "estimates": [900], "matrix": [[2500]], "night_cv": 0}


def member(name, sizes, medians=None, unfinished=(), own=0.03, shared=0.2):
    """`sizes` and `medians` are by season. The log of each size has these two errors."""
    logs = shared**2 + own**2 * np.eye(len(sizes))
    series = supplied_series(list(sizes), np.log(list(sizes.values())), logs, "log", 0.0)
    seasons = [timed(each, (medians or {}).get(each.season)) for each in series.seasons]
    warnings = tuple(Notice("season_unfinished", "It ends early.", each) for each in unfinished)
    return Member(name, replace(series, seasons=tuple(seasons), warnings=warnings))


def timed(season, median):
    if median is None:
        return season
    limits = {
        "median_date_lower": median - timedelta(2),
        "median_date_upper": median + timedelta(3),
    }
    return TimedSeason(**vars(season) | limits | {"median_date": median, "unwatched_share": 0.07})


def page_of(*members, **choices):
    return Page(record_report(join_series(members), choices))


OLD = member("old", {1997: 21000, 2000: 16000})
MEDIANS = {2023: date(2024, 2, 28), 2024: date(2025, 2, 25)}
NEW = member("new", {2019: 20000, 2023: 20000, 2024: 15000}, MEDIANS)


@pytest.fixture(scope="module")
def html():
    spans = [DIE_OFF, {"name": MARKUP, "first_year": 1999, "last_year": 1999}]
    spans.append({"name": "Whaling", "first_year": 1850, "last_year": 1870})
    choices = {"r_max": 0.062, "recovery_factor": 0.5, "spans": spans}
    return record_report(join_series([OLD, NEW]), choices)


@pytest.fixture(scope="module")
def page(html):
    return Page(html)


def test_it_opens_with_the_latest_estimate_and_a_change_in_which_shared_errors_cancel(page):
    # 0.75 exp(-+1.96 * 0.03 * sqrt 2) is 0.690 to 0.815. Without the covariance it would pass 1.
    opening = page.text[: page.text.index("The whole series")]
    assert "Abundance in 2024/2515,000" in opening
    assert f"Change since 2023/24{MINUS}25% 95% interval{MINUS}31% to {MINUS}18%" in opening
    assert "That is 25% fewer than the 20,000 of 2023/24." in opening
    assert "The fall is more than the stated errors can explain." in opening
    assert not re.search("unfinished|provisional|draft|reviewed|different series", page.text)


def test_n_min_and_the_removal_are_those_of_the_latest_season(page):
    # 15,000 / exp(0.842 * sqrt(0.2^2 + 0.03^2)), and that times 0.031 * 0.5.
    assert "is 12,651 whales. It is the 20th percentile" in page.text
    assert "(PBR) is 196 whales a year" in page.text


def test_median_dates_are_compared_by_the_calendar_across_a_leap_year(page):
    assert "had passed by 25 February, 3 days earlier than in 2023/24." in page.text
    assert page.tables["timing"][1:] == [
        ["2023/24", "new", "28 Feb", "26 Feb", "2 Mar", "7%"],
        ["2024/25", "new", "25 Feb", "23 Feb", "28 Feb", "7%"],
    ]
    assert {"25 Feb", "1 Mar"} <= set(svg_texts(page.figures["timing"]))


def test_spans_are_named_in_both_figures_and_one_outside_them_is_told(page):
    for figure in ("series", "timing"):
        assert {"Die-off", MARKUP[:29] + "…"} <= set(svg_texts(page.figures[figure]))
    assert f"Shaded: {MARKUP}, 1999; Die-off, 2019 to 2023." in page.text
    assert "Outside these seasons: Whaling, 1850 to 1870." in page.text
    assert not [tag for tag, attributes in page.tags if "onerror" in attributes]


def test_a_span_runs_from_one_new_year_to_another():
    """2018/19 is drawn at 2018 and holds 1 January 2019; 2023/24 holds the end of 2023."""
    (sheet,) = record_plate(join_series([OLD, NEW]), [Span(**DIE_OFF)]).sheets
    (shade,) = sheet.axes[0].patches
    assert (shade.get_x(), shade.get_x() + shade.get_width()) == (2018, 2023)


def test_every_link_leads_within_the_page(page):
    ids = {f"#{attributes['id']}" for _, attributes in page.tags if "id" in attributes}
    links = [a[name] for _, a in page.tags for name in ("href", "src", "srcset") if name in a]
    assert all(link in ids or link.startswith("data:") for link in links)
    assert len(page.downloads["series.csv"].splitlines()) == 1 + 5


def test_an_unfinished_season_is_marked_only_in_the_series_that_it_is_true_of():
    other = member("other", {2024: 14000})
    page = page_of(other, member("new", {2019: 15500, 2024: 15000}, unfinished=[2024]))
    assert "2024/25 is unfinished." in page.text
    assert "no limit should be set from this" in page.text
    labels = [row[:2] for row in page.tables["abundance"][2:]]
    assert labels == [["2024/25", "other"], ["2024/25 (unfinished)", "new"]]
    assert "Unfinished season" in svg_texts(page.figures["series"])
    assert "The series other gives 14,000 for the same season" in page.text
    assert "2019/20, the last season before it with an estimate" in page.text
    assert "these counts do not show a rise or a fall" in page.text


def test_a_change_from_another_series_or_an_unfinished_season_says_so():
    page = page_of(member("a", {2023: 9000}, unfinished=[2023]), member("b", {2024: 30000}))
    assert "The rise is more" in page.text
    assert "The two are from different series" in page.text
    assert "2023/24 is unfinished, so the change is provisional." in page.text


def test_one_season_with_no_timing_and_no_constants():
    page = page_of(member("a", {2024: 900}))
    assert "There is no earlier season to compare it with." in page.text
    assert "No series gives median dates." in page.text
    assert "No potential biological removal is given" in page.text
    assert page.figures.keys() == {"series"}


def test_the_shares_of_variance_are_shown_for_the_series_that_have_them():
    series = small_series()
    page = page_of(OLD, Member("counted", series))
    largest = max(each[-1] for each in series.variance_shares.values())
    assert f"Of the variance of the estimate for 2005/06, {largest:.0%} is " in page.text
    assert "The variance is not split by source for old." in page.text
    seasons = [text for text in svg_texts(page.figures["variance-shares"]) if "/" in text]
    assert seasons == [each.label for each in series.seasons]
    assert "Known faults. The printed size model runs low" in page.text


@pytest.mark.parametrize(
    ("choices", "column"),
    [
        ({"r_max": 0.06}, "recovery_factor"),
        ({"recovery_factor": 1}, "r_max"),
        ({"r_max": 6.2, "recovery_factor": 1}, "r_max"),
        ({"rmax": 0.06}, "rmax"),
        ({"spans": [DIE_OFF | {"last_year": 2018}]}, "spans[1].last_year"),
        ({"spans": [DIE_OFF | {"first_year": 19}]}, "spans[1].first_year"),
        ({"spans": [DIE_OFF | {"name": " "}]}, "spans[1].name"),
        ({"spans": [{"name": "Die-off", "last_year": 2023}]}, "spans[1].first_year"),
    ],
)
def test_a_bad_choice_is_named(choices, column):
    with pytest.raises(InvalidInput) as refused:
        record_report(join_series([OLD]), choices)
    assert [fault.column for fault in refused.value.faults] == [column]
    places, _ = refusal("/v1/record/report", {"series": [READY], "report": choices})
    assert places == [(None, None, f"report.{column}")]


def test_the_route_gives_the_page_with_its_choices_in_force():
    choices = {"r_max": 0.04, "recovery_factor": 0.1, "spans": [DIE_OFF]}
    response = send("/v1/record/report", {"series": [READY], "report": choices})
    assert response.headers["Content-Security-Policy"].startswith("default-src 'none'")
    # 900 / exp(0.842 * 0.0555) = 859, and that times 0.02 * 0.1.
    assert "(PBR) is 1.7 whales a year" in Page(response.text).text
    assert "Die-off" in Page(response.text).text
    assert "No potential biological" in send("/v1/record/report", {"series": [READY]}).text


def test_an_unchanged_abundance_and_a_median_date_with_no_interval():
    two = {"seasons": [2001, 2002], "estimates": [900, 900], "matrix": [[2500, 0], [0, 2500]]}
    timing = [{"median_date": "2002-01-10"}, {"median_date": "2003-01-10"}]
    text = Page(send("/v1/record/report", {"series": [READY | two | {"timing": timing}]}).text).text
    assert "That is about the same as the 900 of 2001/02." in text
    assert "Median date10 Jan Nmin" in text
    assert "by 10 January, as in 2001/02." in text


def test_the_figure_of_many_seasons_is_a_small_file():
    svg = record_figure(join_series([member("a", dict.fromkeys(range(1990, 2022), 20000))]))
    assert ElementTree.fromstring(svg).tag.endswith("svg")
    assert len(svg) < 20_000


@needs_browser
def test_a_phone_gets_the_narrow_figures_and_the_page_fits_it(html, tmp_path):
    (tmp_path / "page.html").write_text(html, "utf-8")
    image = "document.querySelector('#figure-series img')"
    with chromium() as browser:
        set_width(browser, 320)
        browser.get((tmp_path / "page.html").as_uri())
        assert browser.execute_script("return document.documentElement.scrollWidth") <= 320
        assert browser.execute_script(f"return {image}.currentSrc != {image}.src")
        assert browser.execute_script(f"return {image}.naturalWidth") > 0
        assert browser.get_log("browser") == []
