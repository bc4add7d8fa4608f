"""The N-mixture model's figures and tables."""

from engine.abundance.n_mixture.checks import convergence_in_words
from engine.abundance.n_mixture.result import NMixture
from engine.assessment.series_trend import series_trend
from service.report.contents import Caveat, Contents, Description, listed_options
from service.report.n_mixture.figures import detection_effects, migration_curves
from service.report.series_figures import abundance_series, correlation_map, median_dates
from service.report.table import Table, abundance_table, timing_table
from service.report.words import level, number

_WHY_CORRELATED = "Seasons share detection and the night factor, so their errors are correlated."
_WEAKNESSES = Caveat(
    "known-faults",
    "Two known weaknesses, which work against each other",
    "The N-mixture model has whales seen one by one. Where they are seen and missed in pods, it"
    " understates detection, which raises abundance. It also takes recorded pod sizes as true."
    " Observers undercount pods, as the drone data of a NOAA draft show for 51 pods of gray whales,"
    " and that lowers abundance. So its figures may be too high or too low, and its intervals allow"
    " for neither error.",
)
_TERMS = {
    "average": "Chance of detection in an average shift",
    "intercept": "Logit at Beaufort 0 and visibility 0",
    "beaufort": "Change in the logit for a step of Beaufort",
    "visibility": "Change in the logit for a step of visibility",
    "observer_sd": "SD of the observers' effects on the logit",
}


def contents(series: NMixture) -> Contents:
    trend, warnings = series_trend(series)
    caption = f"Dots are posterior medians, and bars are {level(series.confidence)} intervals."
    return Contents(
        trend=trend,
        plates=(
            abundance_series(series, trend, caption=caption),
            correlation_map(series.covariance, _WHY_CORRELATED),
            median_dates(series),
            migration_curves(series),
            detection_effects(series),
        ),
        tables={
            "abundance": _abundance(series),
            "timing": timing_table(series),
            "detection": _detection(series),
            "sampling": _sampling(series),
        },
        options=listed_options(series),
        warnings=warnings,
        of_input=series.input_warnings,
        context={"convergence": convergence_in_words(series.sampling, series.seasons)},
    )


def describe(_: NMixture) -> Description:
    return Description("the N-mixture model of Durban et al. (2015)", [_WEAKNESSES])


def _abundance(series: NMixture) -> Table:
    caption = (
        "Shifts, hours and whales are the primary station's usable ones, and a paired shift has a "
        "second count. Abundance is the posterior median, with the night factor."
    )
    columns = {
        "Shifts": lambda each: number(each.watches),
        "Paired": lambda each: number(each.paired_watches),
        "Hours": lambda each: number(each.effort_hours),
        "Whales": lambda each: number(each.whales),
    }
    return abundance_table(series, caption, columns)


def _detection(series: NMixture) -> Table:
    fits = series.detection, series.common_detection
    rows = [
        [
            words,
            *(
                number(value, 3)
                for term in (getattr(fit, name) for fit in fits)
                for value in (term.estimate, term.se)
            ),
        ]
        for name, words in _TERMS.items()
    ]
    caption = (
        "Each curve is fitted with detection of its own. The logit is the log of the odds of "
        "counting a whale, and a higher visibility code is worse visibility."
    )
    return Table("Detection", caption, ["Term", "Specific fit", "SE", "Common fit", "SE"], rows)


def _sampling(series: NMixture) -> Table:
    rows = [
        [
            each.label,
            number(each.r_hat, 3),
            number(each.effective_size),
            number(each.tail_effective_size),
            number(each.monte_carlo_error),
        ]
        for each in series.seasons
    ]
    caption = (
        "Of each season's total. R-hat is 1 when the chains agree. Effective draws are the "
        "independent draws that the chains are worth. The Monte Carlo error is how far, in whales, "
        "the abundance would typically move with another seed."
    )
    header = ["Season", "R-hat", "Effective draws", "In the tails", "Monte Carlo error"]
    return Table("Convergence", caption, header, rows)
