"""The report's tables of seasons, after Tables 3, 6, 8 and 9 of Laake et al. (2009)."""

from engine.abundance.double_count.migration.ratio import curves_by_season
from engine.abundance.double_count.review import Review
from engine.abundance.double_count.series import Series
from engine.core.declared import declarations
from engine.core.words import counted
from service.report.table import Table, abundance_table
from service.report.words import ABSENT, number


def abundance(series: Series) -> Table:
    night = series.options.night
    caption = (
        f"Whales, with the night factor of {night.factor:g} (SE {night.se:g}). Intervals are "
        "log-normal. The basis is detection for a season with two stations, ratio for one that "
        "borrows their correction, and naive for one with no correction. Cf. memorandum Table 9."
    )
    return abundance_table(series, caption, {"Basis": lambda each: each.basis}, 2)


def counts(series: Series) -> Table:
    rows = [
        [
            each.label,
            number(each.pods),
            number(each.whales),
            number(each.whales / each.pods, 2),
            number(each.effort_hours, 1),
            number(each.naive),
            number(each.naive_se),
        ]
        for each in series.seasons
    ]
    return Table(
        "Recorded counts",
        "What the primary station recorded in usable watches. The naive total is the whales under "
        "the migration curve, with no correction. Cf. memorandum Table 3.",
        ["Season", "Pods", "Whales", "Mean pod size", "Effort (hours)", "Naive total", "Its SE"],
        rows,
    )


def curves(series: Series, review: Review) -> Table:
    fitted = series.analysis.curves or ()
    used = curves_by_season(fitted, "naive") | curves_by_season(fitted, "corrected")
    rows = []
    for season, residuals in zip(series.seasons, review.residuals, strict=True):
        curve = used[season.season]
        dates = [f"{each.date.day} {each.date:%b}" for each in curve.passage_dates]
        figures = number(curve.edf, 1), number(curve.scale, 2), number(residuals.autocorrelation, 2)
        rows.append([season.label, curve.counts, number(len(residuals.day)), *figures, *dates])
    passed = [f"{each.share:.0%} passed" for each in fitted[0].passage_dates]
    return Table(
        "The curves behind the estimates",
        "EDF is the curve's effective degrees of freedom. The scale is the variance of the counts "
        "over a Poisson's. Lag 1 is the autocorrelation of successive periods' residuals.",
        ["Season", "Counts", "Periods", "EDF", "Scale", "Lag 1", *passed],
        rows,
        text_columns=2,
    )


def shared_curve(series: Series) -> Table | None:
    """What pooled curves share, in the words of its declaration."""
    if (shared := series.shared_curve) is None:
        return None
    rows = [
        [
            name,
            declared.meaning or "",
            number(getattr(shared, name), 0 if declared.kind is int else 2),
        ]
        for name, declared in declarations(type(shared))
    ]
    caption = (
        "Each season's curve is a bell with a level of its own, times pulses that last some days. "
        "Its peak and width lean on those of the other seasons, and no day is forced to zero. The "
        "error of the shared parameters is in the covariance matrix."
    )
    return Table("What the curves share", caption, ["Name", "Meaning", "Estimate"], rows, 2)


def paired_pods(series: Series) -> Table | None:
    rows = [
        [
            each.label,
            *map(number, (pods.primary, pods.secondary, pods.both)),
            number(pods.both / pods.secondary, 3) if pods.secondary else ABSENT,
        ]
        for each in series.seasons
        if (pods := each.matching)
    ]
    if not rows:
        return None
    return Table(
        "Pods seen by the two stations",
        "After matching, while both stations were on usable effort. The primary's "
        "detection rate is the share of the secondary's pods that it saw too. "
        + "These are expected numbers, in which a split pod counts one and a half. "
        * bool(series.matching_fits)
        + "Cf. memorandum Table 6.",
        ["Season", "Seen by primary", "Seen by secondary", "Seen by both", "Primary's rate"],
        rows,
    )


def corrections(series: Series, review: Review) -> Table | None:
    rows = [
        [
            each.label,
            number(each.pods),
            number(each.matching.linked_pods),
            number(review.mean_linked_size[each.season], 2),
            number(each.naive),
            number(each.daytime),
            number(each.daytime / each.naive, 3),
        ]
        for each in series.seasons
        if each.basis == "detection" and each.matching and each.daytime
    ]
    if not rows:
        return None
    footer = []
    if ratio := series.ratio:
        footer = [
            [f"Ratio over {counted(len(ratio.seasons), 'season')}", number(ratio.estimate, 3)],
            ["Its SE", number(ratio.se, 3)],
        ]
    caption = (
        "Whales before the night factor. The ratio over all the paired seasons carries the "
        "correction to any season without paired data. "
    )
    if (scatter := series.ratio_scatter) is not None:
        origin = "as learnt" if series.options.ratio_scatter is None else "as given"
        footer.append([f"Scatter, {origin}", number(scatter, 3)])
        caption += (
            "Its scatter is the SD between seasons of the true log ratio, which each such season "
            "has as an error of its own. "
        )
        if series.options.ratio_scatter is None:
            caption += "As learnt, it is widened to allow for how few the paired seasons are. "
    return Table(
        "Corrected against naive totals",
        f"{caption}Cf. memorandum Table 8.",
        ["Season", "Pods", "Linked pods", "Mean linked size", "Naive", "Corrected", "Ratio"],
        rows,
        footer=footer,
    )
