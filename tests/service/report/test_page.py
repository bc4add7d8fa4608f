"""The report says what the series says, whatever seasons there are."""

from dataclasses import replace

import matplotlib
import numpy as np
import pandas as pd
import pytest

from engine.abundance.double_count.options import DetectionOptions, Options
from engine.abundance.double_count.series import complete_series
from engine.core.problems import Notice
from engine.core.seasons import season_label
from schemas.tables import CheckedTables
from service.jobs.datasets import SIMULATED
from service.jobs.estimation import estimate
from service.report.page import make_report
from service.report.words import yearly
from tests.engine.abundance.double_count.surveys import (
    archive_calibration,
    real_tables,
    seasons_of,
    small_series,
    small_survey,
)
from tests.service.report.reading import MARKUP, Page, svg_texts, with_markup

FIGURES = {
    "series": "Abundance (whales)",
    "correlation": "Correlation",
    "variance-shares": "Share of the variance (%)",
    "timing": "Median date",
    "migration-naive": "Whales a day",
    "migration-corrected": "Whales a day",
    "residuals": "Scaled deviance residual",
    "calibration": "Recorded pod size (whales)",
    "pod-sizes": "True pod size (whales)",
    "matching": "Share of the pairs",
    "detection": "Distance offshore (km)",
}


def series_of(tables, options=None, fit=None, warnings=()):
    checked = CheckedTables(tables, tuple(warnings), "ab" * 32)
    return estimate({"tables": checked, "options": options or Options(), "calibration_fit": fit})


def page_of(series):
    page = Page(make_report(series, "a test").html)
    assert not {"nan", "inf", "None"} & {
        cell for t in page.tables.values() for r in t for cell in r
    }
    return page


def supplied(*seasons, **options):
    """Some seasons, with a calibration fit and no calibration table."""
    tables = seasons_of(small_survey().tables, *seasons)
    del tables["calibration"]
    fit = replace(small_series().analysis.calibration_fit, se=None, pods=None)
    return series_of(tables, Options(**options), fit)


@pytest.fixture(scope="module")
def series():
    repeats = [Notice("again", f"Once more in {year}.", year) for year in range(2001, 2006)]
    warnings = [SIMULATED, Notice("odd_period", f"Period {MARKUP} is odd."), *repeats]
    options = Options("revised", confidence=0.9)
    return series_of(with_markup(small_survey().tables), options, warnings=warnings)


@pytest.fixture(scope="module")
def report(series):
    return make_report(series, MARKUP)


@pytest.fixture(scope="module")
def page(report):
    return Page(report.html)


def test_every_figure_is_there_with_its_axis_and_says_that_it_is_simulated(page, report):
    assert report.figures == {f"{name}.svg": svg for name, svg in page.figures.items()}
    assert page.figures.keys() == FIGURES.keys()
    for name, label in FIGURES.items():
        assert {label, "Simulated data"} <= set(svg_texts(page.figures[name]))
    assert {"By detection", "From the ratio"} <= set(svg_texts(page.figures["series"]))
    assert page.text.startswith("Simulated data.")


def test_the_tables_hold_the_series(page, series):
    assert page.tables["abundance"][0][-1] == "Upper 90%"
    assert [row[1] for row in page.tables["abundance"][1:]] == ["ratio"] * 2 + ["detection"] * 3
    for each in series.seasons:
        whales = [each.abundance, each.se, each.lower, each.upper]
        row = page.row("abundance", each.label)
        assert row.pop(2) == round(each.cv, 3)
        assert row == list(map(round, whales))
    assert page.row("corrections", "Ratio over 3 seasons") == [round(series.ratio.estimate, 3)]


def test_what_the_matching_learnt_is_tabled(page, series):
    fit = series.matching_fits[0]
    row = page.row("matching-fits", season_label(fit.season))
    assert row[:2] == [round(fit.time_offset_minutes, 2), round(fit.time_error_minutes, 2)]
    assert row[-2:] == [fit.score_matches, round(fit.false_score_matches)]


def test_sizes_as_recorded_have_detection_and_no_calibration():
    page = page_of(supplied(2005, pod_sizes="as_recorded"))
    assert "Recorded pod sizes are taken as true, so no calibration is used." in page.text
    assert "detection" in page.figures
    assert not {"calibration", "pod-sizes"} & page.figures.keys()


def test_every_warning_the_options_and_the_provenance_are_given(page, report, series):
    assert set(series.warnings) <= set(report.warnings)
    assert all(notice.message in page.text for notice in report.warnings)
    assert "4 more like it, for 2002/03, 2003/04, 2004/05, 2005/06." in page.text
    assert "fitted with additional variance" in page.text
    assert "Changed from that method's defaults: confidence (0.9)." in page.text
    assert f"shorecount {series.provenance.version} " in page.text
    assert "ab" * 32 in page.text


def test_the_published_methods_faults_are_stated_only_where_they_apply(page):
    assert "Known faults" not in page.text
    published = page_of(series_of(seasons_of(small_survey().tables, 2005))).text
    assert "runs low" in published
    assert "Matching by the score makes false matches" in published
    assert "The defaults of the revised method mend these." in published


def test_the_page_needs_no_other_file(page):
    ids = {f"#{attributes['id']}" for _, attributes in page.tags if "id" in attributes}
    addresses = [a[name] for _, a in page.tags for name in ("href", "src") if name in a]
    assert len(addresses) > 15
    assert all(address in ids or address.startswith("data:") for address in addresses)


def test_users_text_stays_text(page):
    assert not [tag for tag, a in page.tags if tag == "script" or "onerror" in a]
    assert f"From {MARKUP}, by" in page.text
    assert MARKUP in " ".join(page.tables["observers"][1])
    assert {"<b>$\\bad$ & $x", "鯨 "} <= set(svg_texts(page.figures["pod-sizes"]))


def test_the_bytes_are_the_same_again_whatever_matplotlibs_settings(series, report):
    with matplotlib.rc_context({"font.size": 30, "text.usetex": True, "savefig.bbox": "tight"}):
        assert make_report(series, MARKUP) == report
        assert matplotlib.rcParams["font.size"] == 30


def test_one_season_with_none_paired():
    page = page_of(series_of(seasons_of(small_survey().tables, 2001)))
    assert page.text.startswith("Gray whale counts, 2001/02 From")
    assert page.figures.keys() == {"series", "timing", "migration-naive", "residuals"}
    assert page.tables.keys() == {"timing", "counts", "curves"}
    assert list(page.downloads) == ["series.csv"]
    assert "Simulated" not in page.text


def test_naive_only_seasons_a_supplied_fit_and_the_barest_detection_model():
    series = supplied(2001, 2005, detection=DetectionOptions((), ("none",)))
    page = page_of(series)
    assert page.tables["abundance"][1] == ["2001/02", "naive", *"\N{EN DASH}" * 5]
    assert "There is no trend, because that needs two seasons" in page.text
    assert page.figures.keys() == FIGURES.keys() - {"correlation", "matching"}
    assert not page.tables.keys() & {"calibration-models", "observers"}
    assert "Observed" not in svg_texts(page.figures["calibration"])
    error = series.analysis.calibration_fit.covariance[0, 0] ** 0.5
    assert page.row("calibration-parameters", "Log SD of the random effect")[1] == round(error, 4)


def test_a_matrix_that_is_not_positive_definite_gives_no_trend():
    series = supplied(2004, 2005)
    daytime = series.analysis.daytime
    errors = np.sqrt(np.diag(daytime.matrix))
    impossible = replace(daytime, matrix=np.outer(errors, errors) * [[1, 3], [3, 1]])
    redone = complete_series(replace(series.analysis, daytime=impossible))
    page = page_of(replace(series, **vars(redone)))
    assert "It is not positive definite" in page.text
    assert "No trend is fitted." in page.text
    assert not [text for text in svg_texts(page.figures["series"]) if "Trend" in text]


def test_two_seasons_have_a_trend_without_additional_variance():
    series = supplied(2004, 2005)
    page = page_of(series)
    first, second = (each.abundance for each in series.seasons)
    assert f"{abs(second / first - 1):.2%} a year" in page.text
    assert "too few to estimate additional variance" in page.text


def test_a_trend_interval_past_any_float_is_put_in_words():
    assert [yearly(rate) for rate in (0.1, 1e4)] == ["+10.52%", "over +10,000%"]


def test_hundreds_of_seasons_each_have_a_panel():
    series = supplied(2001, 2004, 2005)
    naive = next(curve for curve in series.analysis.curves if curve.season == 2001)
    years = range(1801, 2001)
    passage = series.analysis.tables["passage"]
    copies = passage.iloc[[0] * len(years)].assign(season=years, recorded_pods=1, recorded_whales=1)
    analysis = replace(
        series.analysis,
        tables=series.analysis.tables | {"passage": pd.concat([copies, passage])},
        curves=(*(replace(naive, season=year) for year in years), *series.analysis.curves),
        ratio=None,
        totals=None,
        daytime=None,
    )
    html = make_report(replace(series, **vars(complete_series(analysis))), "a test").html
    page = Page(html)
    sheets = [svg for name, svg in page.figures.items() if name.startswith("migration-naive")]
    titles = [text for svg in sheets for text in svg_texts(svg) if "/" in text]
    assert titles == [season_label(year) for year in (*years, 2001, 2004, 2005)]
    assert len(page.tables["abundance"]) == 1 + 203
    assert len(html) < 5e6


def test_the_real_survey_gives_the_memorandums_tables():
    page = page_of(series_of(real_tables(), fit=archive_calibration()))
    assert page.row("counts", "1967/68")[:5] == [903, 2202, 2.44, 303.0, 8558]
    assert page.row("paired-pods", "1997/98") == [748, 788, 588, 0.746]
    table_7 = [1.188, 1.054, 1.079, 1.127, 1.039, 1.115, 1.065, 1.104]
    assert page.row("detection-parameters", "E(S) / s") == pytest.approx(table_7, abs=0.005)
    table_8 = [1254, 1213, 2.12, 11484, 17682, 1.540]
    assert page.row("corrections", "2006/07") == pytest.approx(table_8, rel=1e-3)
    assert page.row("abundance", "2006/07")[0] == pytest.approx(19126, rel=1e-3)
