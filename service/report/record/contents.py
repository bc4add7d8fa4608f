"""A record's figures and tables."""

from engine.assessment.record import Record
from service.report.contents import Contents
from service.report.record.figure import record_plate
from service.report.series_figures import correlation_map
from service.report.table import abundance_table, flat_options


def contents(record: Record) -> Contents:
    cause = "Series share the night factor's error, and the seasons of one series share more."
    options = [
        (name, value, False)
        for member in record.members
        for name, value in flat_options(member.options or {}, f"{member.name}.")
    ]
    return Contents(
        trend=None,
        plates=(record_plate(record), correlation_map(record.covariance, cause)),
        tables={"abundance": abundance_table(record, "Whales.", {"Series": lambda e: e.series}, 2)},
        options=options,
    )
