"""A series as a table for a person to read."""

from engine.abundance.double_count.series import SeasonEstimate, Series

_TEXT_COLUMNS = 2


def series_text(series: Series, source: str) -> str:
    """`source` names the survey in the heading."""
    options = series.options
    counts = ["Season", "Basis", "Hours", "Pods", "Whales", "Naive"]
    header = [*counts, "Abundance", "SE", "CV", f"{100 * options.confidence:g}% interval"]
    rows = [header, *map(_row, series.seasons)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width for width in widths])
    lines = [
        f"Abundance from {source}",
        f"Method {options.method}: size model {options.size_model}, covariance"
        f" {options.covariance}, smoother {options.smoother}",
        "",
        *(_aligned(row, widths) for row in rows),
        "",
    ]
    if ratio := series.ratio:
        lines.append(
            f"Ratio of corrected to naive: {ratio.estimate:.3f} (SE {ratio.se:.3f}), from"
            f" {len(ratio.seasons)} seasons with paired data"
        )
    lines.append(f"Night factor: {options.night.factor:g} (SE {options.night.se:g})")
    return "".join(f"{line}\n" for line in lines)


def _row(each: SeasonEstimate) -> list[str]:
    counts = [each.effort_hours, each.pods, each.whales, each.naive]
    cells = [each.label, each.basis, *(f"{count:,.0f}" for count in counts)]
    if each.abundance is None:
        return [*cells, "-", "-", "-", "-"]
    interval = f"{each.lower:,.0f} - {each.upper:,.0f}"
    return [*cells, f"{each.abundance:,.0f}", f"{each.se:,.0f}", f"{each.cv:.3f}", interval]


def _aligned(row: list[str], widths: list[int]) -> str:
    return "  ".join(
        cell.ljust(width) if position < _TEXT_COLUMNS else cell.rjust(width)
        for position, (cell, width) in enumerate(zip(row, widths, strict=True))
    )
