"""A study's summary as text."""

from engine.simulation.records.study import RecordDesign
from engine.simulation.study_summary import Figure, Performance, StudySummary, WarnedSummary
from service.study.kinds import AnyDesign, kind_of

_ROW = "{:<{first}}{:<{second}}{:>15}{:>16}{:>14}{:>13}{:>8}"
_HEADINGS = "Method", "Estimate", "Bias %", "SE stated/real", "RMS of z", "Coverage %", "Failed"
_FAILURES_SHOWN = 5
_CHANGE = "A change is the log of one season over an earlier one, for every such pair."


def replicates_are(design: AnyDesign) -> str:
    return "records" if isinstance(design, RecordDesign) else "surveys"


def study_table(summary: StudySummary, by_season: bool) -> str:
    """A line for each method and group of seasons, then the first failures."""
    settings, things = summary.design.simulation, replicates_are(summary.design)
    lines = [
        f"{summary.replicates} simulated {things} of {settings.seasons} seasons, seed "
        f"{settings.seed}, with {kind_of(summary.design).conditions(summary.design)}.",
        "Monte Carlo errors are in brackets. The trend's bias is in points of the yearly rate.",
        "z is an estimate's error over its own stated SE. trend_reml has additional variance.",
        *[_CHANGE] * isinstance(summary.design, RecordDesign),
        "",
        *_aligned(
            [
                _cells(each.method, row)
                for each in summary.methods
                for row in (*each.groups, *(each.seasons if by_season else ()))
            ]
        ),
    ]
    for each in summary.methods:
        lines += [
            f"{each.method}, replicate {failure.replicate}: {failure.message}"
            for failure in each.failures[:_FAILURES_SHOWN]
        ]
        if (more := len(each.failures) - _FAILURES_SHOWN) > 0:
            lines.append(f"{each.method}: {more} more failures, which --format json lists.")
    if isinstance(summary, WarnedSummary) and summary.warnings:
        counts = ", ".join(f"{code} {count}" for code, count in summary.warnings.items())
        lines.append(f"{things.capitalize()} with each warning: {counts}.")
    return "\n".join(lines)


def _aligned(rows: list[tuple[str, ...]]) -> list[str]:
    first = max(11, *(len(row[0]) + 1 for row in rows))
    second = max(len(row[1]) for row in rows)
    return [_ROW.format(*row, first=first, second=max(10, second)) for row in (_HEADINGS, *rows)]


def _cells(method: str, row: Performance) -> tuple[str, ...]:
    figures = (
        _figure(row.bias, 100, "+", 2),
        _figure(row.se_ratio, 1, "", 2),
        _figure(row.z_spread, 1, "", 2),
        _figure(row.coverage, 100, "", 1),
    )
    return method, row.name, *figures, str(row.failed)


def _figure(figure: Figure | None, unit: float, sign: str, digits: int) -> str:
    if figure is None:
        return "-"
    return f"{unit * figure.value:{sign}.{digits}f} ({unit * figure.error:.{digits}f})"
