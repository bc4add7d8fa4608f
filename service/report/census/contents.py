"""The census's figures and tables."""

from engine.abundance.census.census import Census
from engine.assessment.series_trend import series_trend
from service.report.contents import Contents, Description, listed_options
from service.report.series_figures import abundance_series, correlation_map, median_dates
from service.report.table import Table, abundance_table, timing_table
from service.report.words import number


def contents(census: Census) -> Contents:
    trend, warnings = series_trend(census)
    cause = "All seasons share the offshore experiments, so their errors are correlated."
    return Contents(
        trend=trend,
        plates=(
            abundance_series(census, trend),
            correlation_map(census.covariance, cause),
            median_dates(census),
        ),
        tables={"abundance": _abundance(census), "timing": timing_table(census)},
        options=listed_options(census),
        warnings=warnings,
    )


def describe(census: Census) -> Description:
    return Description(
        f"the {census.options.method} shore census of Reilly, Rice and Wolman (1983)"
    )


def _abundance(census: Census) -> Table:
    columns = {
        "In sight": lambda each: number(each.passage),
        "Offshore factor": lambda each: number(each.offshore.factor, 3),
    }
    caption = "The whales that passed in sight of the station, times the offshore factor."
    return abundance_table(census, caption, columns)
