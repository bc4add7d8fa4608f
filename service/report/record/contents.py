"""A record's figures and tables."""

from engine.assessment.record import Record
from service.report.contents import Contents, Description, description_of
from service.report.record.choices import ReportChoices
from service.report.record.figure import record_plate, timing_plate
from service.report.record.latest import latest_of
from service.report.series_figures import correlation_map
from service.report.table import Table, abundance_table, flat_options, timing_table
from service.report.variance_figure import main_sources, shares_by_row, shares_plate

_WHY_CORRELATED = "The seasons of one series share several errors. Different series share fewer."
_TABLE = "The whales that passed in each season. The CV is the standard error over the abundance."


def contents(record: Record, choices: ReportChoices | None = None) -> Contents:
    choices = choices or ReportChoices()
    latest, shares = latest_of(record, choices), shares_by_row(record.variance_shares)
    descriptions = {each.name: description_of(each.estimates) for each in record.members}
    named = {"Series": lambda each: each.series} if len(record.members) > 1 else {}
    dated = {each.series for each in record.seasons if each.median_date}
    return Contents(
        trend=None,
        plates=(
            record_plate(record, choices.spans),
            timing_plate(record, choices.spans),
            shares_plate(record.covariance.seasons, shares),
            correlation_map(record.covariance, _WHY_CORRELATED),
        ),
        tables={
            "abundance": abundance_table(record, _TABLE, named, 1 + len(named)),
            "timing": timing_table(record, named),
            "methods": _methods(record, descriptions),
        },
        options=[
            (name, value, False)
            for member in record.members
            for name, value in flat_options(member.options or {}, f"{member.name}.")
        ],
        warnings=latest.removal.warnings,
        context={
            "latest": latest,
            "choices": choices,
            "descriptions": descriptions,
            "without_dates": [name for name in descriptions if name not in dated],
            "without_shares": [m.name for m in record.members if not m.estimates.variance_shares],
            "main_sources": main_sources(shares.get(len(record.seasons) - 1)),
        },
    )


def _methods(record: Record, descriptions: dict[str, Description]) -> Table:
    rows = []
    for name, description in descriptions.items():
        labels = [each.label for each in record.seasons if each.series == name]
        span = " to ".join(dict.fromkeys([labels[0], labels[-1]]))
        rows.append([name, f"{len(labels)}: {span}", description.method])
    return Table("The series", "", ["Series", "Seasons", "Estimated by"], rows, text_columns=3)
