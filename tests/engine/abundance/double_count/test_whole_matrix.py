"""Each form of the covariance, built a second way: by refitting a small simulated survey.

Every source of error is split into independent parts. One part is nudged, all that follows from it
is fitted again, and the change in the totals is scaled up to one standard error. The matrix is the
sum of those changes' outer products. No analytic derivative is used. Taken as given are the fits'
own covariances, the matching's error and each curve's variance, which other tests check.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from scipy import stats

from engine.abundance.double_count.calibration.model import calibration_matrix
from engine.abundance.double_count.detection.passage import count_passage
from engine.abundance.double_count.migration.curve import fit_migration, lay_out
from engine.abundance.double_count.migration.ratio import apply_ratio
from engine.abundance.double_count.options import MatchingOptions, Options
from engine.abundance.double_count.steps import run_step
from engine.numerics.quasi_poisson import QuasiPoisson
from tests.engine.abundance.double_count.surveys import small_series

STEP = 0.01  # standard errors
SEASONS, PAIRED = range(2001, 2006), range(2003, 2006)
IS_PAIRED = np.isin(SEASONS, PAIRED)
# A change in the totals is a row: the corrected ones, W, and then the naive ones, U.
TOTALS = [(season, "corrected") for season in PAIRED] + [(season, "naive") for season in SEASONS]
W, U = slice(len(PAIRED)), slice(len(PAIRED), None)
MODELS = {
    "printed": Options(size_model="printed"),
    "latest": Options(
        size_model="conditional",
        matching=MatchingOptions(method="probability"),
        curve_variance="days",
    ),
}


@cache
def fitted(model):
    return small_series(replace(MODELS[model], covariance="joint")).analysis


def curves(analysis):
    found = {(each.season, each.counts): each for each in analysis.curves}
    return [found[each] for each in TOTALS]


def totals(analysis):
    return np.array([each.total for each in curves(analysis)])


def refitted_change(analysis, fits, calibration):
    """The change in the totals under nudged fits, with the smoothness chosen anew."""
    tables = [analysis.tables[n] for n in ("usable_effort", "usable_sightings", "linked_pods")]
    passage = count_passage(*tables, fits, calibration).table.dropna(subset="whales")
    passage = passage.drop(columns="recorded_whales")
    change = np.zeros(len(TOTALS))
    for curve in fit_migration(passage, analysis.tables["seasons"], analysis.options).curves:
        place = PAIRED.index(curve.season)
        change[place] = (curve.total - totals(analysis)[place]) / STEP
    return change


def nudged(fit):
    """The fit moved along each axis of its covariance."""
    axes = np.linalg.cholesky(fit.covariance).T
    return [replace(fit, estimates=fit.estimates + STEP * axis) for axis in axes]


@cache
def detection_changes(model):
    analysis = fitted(model)
    calibration = calibration_matrix(analysis.calibration_fit, 20)
    moved = [each for fit in analysis.detection_fits for each in nudged(fit)]
    return np.array([refitted_change(analysis, (each,), calibration) for each in moved])


@cache
def matching_changes(model):
    """A detection fit says how far it would move if the matching erred by a standard error."""
    analysis = fitted(model)
    calibration = calibration_matrix(analysis.calibration_fit, 20)
    moved = [
        replace(fit, estimates=fit.estimates + STEP * fit.matching_response)
        for fit in analysis.detection_fits
        if fit.matching_response is not None
    ]
    changes = [refitted_change(analysis, (each,), calibration) for each in moved]
    return np.reshape(changes, (-1, len(TOTALS)))


@cache
def calibration_changes(model):
    analysis = fitted(model)
    uncorrected = replace(analysis, options=replace(analysis.options, bias_correction=False))

    def change(calibration):
        fits = run_step("detection", replace(uncorrected, calibration_fit=calibration))
        # The bias is of the second order, and so the delta method holds it still.
        pairs = zip(fits.detection_fits, analysis.detection_fits, strict=True)
        held = tuple(replace(new, bias=old.bias) for new, old in pairs)
        return refitted_change(analysis, held, calibration_matrix(calibration, 20))

    return np.array([change(each) for each in nudged(analysis.calibration_fit)])


def jackknife(curve, by_day):
    """The total's change as each period's or day's residuals change, scaled to its variance."""
    periods, half = curve.periods, curve.periods.hours / 48
    start, end, days = periods.day - half, periods.day + half, len(curve.daily.day)
    watches = lay_out(curve.season, None, periods.period, start, end, days, "thin_plate")

    def model(counts):
        padded = np.pad(counts, (0, len(watches.exposure) - len(counts)))
        return QuasiPoisson(watches.basis.periods, padded, watches.exposure)

    best = model(periods.observed).gcv_minima(1e-300)[0]
    # Towards the fitted count, so that no count falls below zero.
    unit = np.floor(periods.day) if by_day else np.arange(len(periods.day))
    nudges = 0.01 * (np.unique(unit)[:, None] == unit) * (periods.fitted - periods.observed)
    fits = [model(periods.observed + each).fit_near(best, best.log_penalty) for each in nudges]
    change = np.array([np.exp(watches.basis.days @ each.coefficients).sum() for each in fits])
    change -= np.exp(watches.basis.days @ best.coefficients).sum()
    return change * np.sqrt(curve.curve_variance / (change @ change))


@cache
def count_changes(model):
    """A period of a paired season moves both of that season's totals at once."""
    blocks, by_day = {}, MODELS[model].curve_variance == "days"
    for place, curve in enumerate(curves(fitted(model))):
        change = jackknife(curve, by_day)
        blocks.setdefault(curve.season, np.zeros((len(change), len(TOTALS))))[:, place] = change
    return np.vstack(list(blocks.values()))


def daytime(analysis, change=0):
    moved = zip(curves(analysis), totals(analysis) + change, strict=True)
    scaling = apply_ratio(tuple(replace(curve, total=total) for curve, total in moved))
    return np.array([each.daytime for each in scaling.totals])


def in_daytime(analysis, changes):
    """What changes in the totals do to every season, once the ratio is taken again."""
    return (np.array([daytime(analysis, STEP * c) for c in changes]) - daytime(analysis)) / STEP


def squared(changes):
    return changes.T @ changes


def ratio_errors(model):
    """Each season's true ratio departs from the mean, by as much as sampling leaves unexplained."""
    analysis = fitted(model)
    sources = (detection_changes, calibration_changes, matching_changes, count_changes)
    sampling = np.vstack([each(model) for each in sources])

    def log_ratios(each):
        return np.log(each[..., W] / each[..., U][..., IS_PAIRED])

    at, count = totals(analysis), len(PAIRED)
    moved = (log_ratios(at + STEP * sampling) - log_ratios(at)) / STEP
    widening = (stats.t.ppf(0.975, count - 1) / stats.norm.ppf(0.975)) ** 2
    scatter, explained = widening * log_ratios(at).var(ddof=1), moved.var(axis=1, ddof=1).sum()
    assert 0.1 < explained / scatter < 0.9, "this survey would not test both terms"
    # The truth moves with a season's ratio, and so does its corrected total if it has one.
    departures = np.sqrt(scatter - explained) * np.diag(daytime(analysis))
    changes = np.pad(departures[:, IS_PAIRED], ((0, 0), (0, len(SEASONS))))
    return in_daytime(analysis, changes) - departures


def printed_migration(analysis, form):
    """Eqs. 25-28 of Laake et al. (2009) are no delta method, so they are written out."""
    found = dict(zip(TOTALS, curves(analysis), strict=True))
    ratio, ratio_variance = analysis.ratio.estimate, analysis.ratio.se**2

    def element(first, second):
        one, other = found[first, "naive"], found[second, "naive"]
        if first in PAIRED:
            return found[first, "corrected"].variance * (first == second)
        if first == second:
            return one.total**2 * ratio_variance * (len(PAIRED) + 1) + ratio**2 * one.variance
        if second not in PAIRED:
            return one.total * other.total * ratio_variance
        whales = found[second, "corrected"]
        factor = ratio if form == "archive" else whales.total / other.total
        own = whales.variance - factor * whales.total * other.variance / other.total
        return one.total * own / other.total

    return np.array([[element(min(i, j), max(i, j)) for j in SEASONS] for i in SEASONS])


def components(model, form):
    analysis = fitted(model)
    if form == "joint":
        counts = in_daytime(analysis, count_changes(model))
        migration = squared(counts) + squared(ratio_errors(model))
    else:
        migration = printed_migration(analysis, form)
    changes = {"detection": detection_changes(model), "calibration": calibration_changes(model)}
    if MODELS[model].matching.method == "probability":
        changes["matching"] = matching_changes(model)
    found = {name: squared(in_daytime(analysis, each)) for name, each in changes.items()}
    return found | {"migration": migration}


def with_night(analysis, before, form):
    night, estimates = analysis.options.night, daytime(analysis)
    shared = squared(night.se * estimates[None])
    if form == "joint":
        return night.factor**2 * before + shared
    if form == "printed":
        return night.factor**2 * before + np.diag(np.diag(shared))
    off_diagonal = before - np.diag(np.diag(before))
    return before + night.factor**2 * off_diagonal + np.diag(np.diag(shared))


def largest_difference(ours, theirs):
    """As a share of the product of the two seasons' standard deviations."""
    deviation = np.sqrt(np.diag(theirs))
    return np.abs((ours - theirs) / np.outer(deviation, deviation)).max()


@pytest.mark.parametrize(
    ("model", "form"),
    [("printed", "printed"), ("printed", "archive"), ("printed", "joint"), ("latest", "joint")],
)
def test_the_whole_matrix_and_each_component_are_those_of_refits(model, form):
    """The engine holds each curve's smoothness still, which may cost 1% of a standard error."""
    ours = small_series(replace(MODELS[model], covariance=form)).covariance
    theirs = components(model, form)
    found = {n: largest_difference(getattr(ours.components, n), theirs[n]) for n in theirs}
    whole = with_night(fitted(model), sum(theirs.values()), form)
    found["matrix"] = largest_difference(ours.matrix, whole)
    assert max(found.values()) < 0.02, found
    # The jackknife holds the smoothness still too, and so comes closer.
    assert found["migration"] < 0.003, found
    # A small component could be missing from the sum, and stay within the tolerance above.
    summed = with_night(fitted(model), sum(vars(ours.components).values()), form)
    assert ours.matrix == pytest.approx(summed, rel=1e-9)
