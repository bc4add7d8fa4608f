"""A study's summary as text."""

from engine.simulation.shifts.study import ShiftSummary
from engine.simulation.study_summary import Figure, Performance, StudySummary
from service.study.kinds import kind_of

_ROW = "{:<11}{:<10}{:>15}{:>16}{:>14}{:>13}{:>8}"
_HEADINGS = "Method", "Estimate", "Bias %", "SE stated/real", "RMS of z", "Coverage %", "Failed"
_FAILURES_SHOWN = 5


def study_table(summary: StudySummary, by_season: bool) -> str:
    """A line for each method and group of seasons, then the first failures."""
    settings = summary.design.simulation
    lines = [
        f"{summary.replicates} simulated surveys of {settings.seasons} seasons, seed "
        f"{settings.seed}, with {kind_of(summary.design).conditions(summary.design)}.",
        "Monte Carlo errors are in brackets. The trend's bias is in points of the yearly rate.",
        "z is an estimate's error over its own stated SE. trend_reml has additional variance.",
        "",
        _ROW.format(*_HEADINGS),
    ]
    for each in summary.methods:
        rows = (*each.groups, *(each.seasons if by_season else ()))
        lines += [_row(each.method, row) for row in rows]
    for each in summary.methods:
        lines += [
            f"{each.method}, replicate {failure.replicate}: {failure.message}"
            for failure in each.failures[:_FAILURES_SHOWN]
        ]
        if (more := len(each.failures) - _FAILURES_SHOWN) > 0:
            lines.append(f"{each.method}: {more} more failures, which --format json lists.")
    if isinstance(summary, ShiftSummary) and summary.warnings:
        counts = ", ".join(f"{code} {count}" for code, count in summary.warnings.items())
        lines.append(f"Surveys with each warning: {counts}.")
    return "\n".join(lines)


def _row(method: str, row: Performance) -> str:
    figures = (
        _figure(row.bias, 100, "+", 2),
        _figure(row.se_ratio, 1, "", 2),
        _figure(row.z_spread, 1, "", 2),
        _figure(row.coverage, 100, "", 1),
    )
    return _ROW.format(method, row.name, *figures, row.failed)


def _figure(figure: Figure | None, unit: float, sign: str, digits: int) -> str:
    if figure is None:
        return "-"
    return f"{unit * figure.value:{sign}.{digits}f} ({unit * figure.error:.{digits}f})"
