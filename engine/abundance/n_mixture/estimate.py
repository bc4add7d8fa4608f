"""Abundance by the N-mixture model: two fits, a choice between them for each day, and the night."""

from collections.abc import Callable

from numpy.random import default_rng

from engine.abundance.n_mixture import checks, summaries
from engine.abundance.n_mixture.counts import Counts
from engine.abundance.n_mixture.curves import KNOTS, common_curve, specific_curve
from engine.abundance.n_mixture.model import CHAINS, DETECTION_TERMS, Model
from engine.abundance.n_mixture.options import Options
from engine.abundance.n_mixture.passage import choose_curves
from engine.abundance.n_mixture.result import NMixture
from engine.abundance.n_mixture.shifts import Shifts
from engine.core.problems import NotEstimable
from engine.survey.timing import unfinished_notices


def parameter_count(shifts: Shifts) -> int:
    """The coefficients of the specific fit, which is the larger."""
    return DETECTION_TERMS + len(shifts.observers) + (2 + len(KNOTS)) * len(shifts.seasons)


def estimate_n_mixture(
    shifts: Shifts, options: Options, progress: Callable[[float], None] | None = None
) -> NMixture:
    """`progress` is told the share of the work that is done."""
    _refuse_unknown_detection(shifts, options)
    tell = progress or (lambda _: None)
    for_common, for_specific, for_choice, for_night = default_rng(options.seed).spawn(4)
    counts, length = Counts(shifts), -(-options.draws // CHAINS)
    common = Model(counts, common_curve(counts.lengths), options.detection_prior).fit(
        length, for_common, lambda done: tell(0.45 * done)
    )
    specific = Model(counts, specific_curve(counts.lengths), options.detection_prior).fit(
        length, for_specific, lambda done: tell(0.45 + 0.5 * done)
    )
    passage = choose_curves(counts, common, specific, for_choice)
    night = summaries.night_factors(options.night, CHAINS * length, for_night)

    confidence = options.confidence
    estimates = summaries.season_estimates(shifts, passage.totals, night, confidence)
    seasons = tuple(summaries.with_timing(estimates, shifts, passage, confidence))
    sampling = checks.judge_chains(seasons, passage, (common, specific))
    detection = summaries.detection(shifts, specific, confidence)
    paired = summaries.paired_counts(shifts, passage, confidence)
    curves = tuple(summaries.season_curves(shifts, counts, common, specific, passage))
    warnings = [
        *checks.sampling_notices(sampling, seasons),
        *checks.detection_notices(shifts.pairs, paired, detection),
    ]
    for season, curve, totals in zip(seasons, curves, passage.totals, strict=True):
        warnings += unfinished_notices(shifts.watched(season.season))
        warnings += checks.season_notices(season, curve)
        warnings += checks.unsteady_notices(season, totals)
    tell(1.0)
    return NMixture(
        seasons=seasons,
        covariance=summaries.covariance(shifts, passage.totals, night),
        detection=detection,
        common_detection=summaries.detection(shifts, common, confidence),
        paired_counts=paired,
        sampling=sampling,
        curves=curves,
        options=options,
        warnings=(*warnings, *shifts.warnings),
    )


def _refuse_unknown_detection(shifts: Shifts, options: Options) -> None:
    if options.detection_prior or shifts.pairs[["whales", "second_whales"]].to_numpy().any():
        return
    lack = "No usable shift has" if shifts.pairs.empty else "No whale was counted in any shift with"
    raise NotEstimable(
        f"{lack} a count from the secondary station, so the share of whales that are missed cannot"
        " be estimated. Add the seasons in which two stations watched, or give"
        " options.detection_prior."
    )
