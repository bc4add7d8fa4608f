"""From draws to the figures of a result."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.random import Generator
from scipy.special import expit, ndtri

from engine.abundance.n_mixture.counts import Counts
from engine.abundance.n_mixture.model import CHAINS, DETECTION_TERMS, Fit
from engine.abundance.n_mixture.options import Night
from engine.abundance.n_mixture.passage import Passage, disagreement
from engine.abundance.n_mixture.result import (
    Covariance,
    Detection,
    ObserverEffect,
    PairedCounts,
    SeasonCurves,
    SeasonEstimate,
    Summary,
)
from engine.abundance.n_mixture.shifts import Shifts
from engine.core.seasons import season_label
from engine.numerics import Floats
from engine.numerics.chain_diagnostics import bulk_size, median_error, r_hat, tail_size
from engine.survey.timing import timing_of_draws


def summary(draws: Floats, confidence: float) -> Summary:
    median, lower, upper = np.quantile(draws, [0.5, (1 - confidence) / 2, (1 + confidence) / 2])
    return Summary(float(median), float(draws.std(ddof=1)), float(lower), float(upper))


def night_factors(night: Night, draws: int, random: Generator) -> Floats:
    """Evenly spaced quantiles in a random order, which have the stated mean and SD exactly."""
    scores = ndtri((np.arange(draws) + 0.5) / draws)
    return night.factor + night.se * random.permutation(scores / scores.std())


def season_estimates(
    shifts: Shifts, totals: Floats, night: Floats, confidence: float
) -> Iterator[SeasonEstimate]:
    for (season, own), total in zip(shifts.table.groupby("season"), totals, strict=True):
        # The draws lie chain after chain, so each row of `daytime` is one chain.
        abundance, daytime = summary(total * night, confidence), total.reshape(CHAINS, -1)
        se = float(_product_covariance(total[None], night)[0, 0] ** 0.5)
        yield SeasonEstimate(
            season=int(season),
            label=season_label(season),
            abundance=abundance.estimate,
            se=se,
            cv=se / abundance.estimate,
            lower=abundance.lower,
            upper=abundance.upper,
            watches=len(own),
            whales=int(own["whales"].sum()),
            effort_hours=float(own["minutes"].sum() / 60),
            paired_watches=int(own["second_whales"].count()),
            r_hat=r_hat(daytime),
            effective_size=bulk_size(daytime),
            tail_effective_size=tail_size(daytime),
            monte_carlo_error=median_error((total * night).reshape(CHAINS, -1)),
        )


def with_timing(
    seasons: Iterable[SeasonEstimate], shifts: Shifts, passage: Passage, confidence: float
) -> Iterator[SeasonEstimate]:
    """The night factor is the same on every day, so it does not move a date."""
    ends = shifts.seasons["migration_days"].cumsum().to_numpy()
    for each, rates in zip(seasons, np.split(passage.daily, ends[:-1]), strict=True):
        yield replace(each, **vars(timing_of_draws(shifts.watched(each.season), rates, confidence)))


def covariance(shifts: Shifts, totals: Floats, night: Floats) -> Covariance:
    """The night factor is independent of the totals, so its part is added without any noise."""
    log_matrix = np.atleast_2d(np.cov(np.log(totals))) + np.log(night).var()
    seasons = tuple(shifts.seasons.index.tolist())
    return Covariance(seasons, _product_covariance(totals, night), log_matrix)


def _product_covariance(totals: Floats, night: Floats) -> Floats:
    """For independent T and f, Cov(f Ti, f Tj) = E(f²) Cov(Ti, Tj) + E(Ti) E(Tj) Var(f)."""
    means = totals.mean(axis=1)
    return np.cov(totals) * (night**2).mean() + np.outer(means, means) * night.var()


def detection(shifts: Shifts, fit: Fit, confidence: float) -> Detection:
    terms = [summary(draws, confidence) for draws in fit.detection]
    watches = pd.concat([shifts.table["observer"], shifts.pairs["second_observer"]]).value_counts()
    observers = (
        ObserverEffect(**vars(effect), observer=name, watches=int(watches[name]))
        for name, effect in zip(shifts.observers, terms[DETECTION_TERMS:], strict=True)
    )
    return Detection(
        average=summary(fit.average_detection, confidence),
        intercept=terms[0],
        beaufort=terms[1],
        visibility=terms[2],
        observer_sd=summary(fit.sds[0], confidence),
        observers=tuple(observers),
    )


def paired_counts(shifts: Shifts, passage: Passage, confidence: float) -> PairedCounts | None:
    pairs = shifts.pairs
    if pairs.empty:
        return None
    observed = float(disagreement(pairs["whales"].to_numpy(), pairs["second_whales"].to_numpy()))
    p_value = float((passage.replicated >= observed).mean())
    return PairedCounts(len(pairs), observed, summary(passage.replicated, confidence), p_value)


def season_curves(
    shifts: Shifts, counts: Counts, common: Fit, specific: Fit, passage: Passage
) -> Iterator[SeasonCurves]:
    """Each curve, and detection, at the posterior mean of its coefficients."""
    hours = shifts.table["minutes"].to_numpy() / 60
    chance = expit(counts.settings @ specific.detection.mean(axis=1))[counts.first_setting]
    by_day = [
        *(np.exp(fit.curve.design @ fit.coefficients.mean(axis=1)) for fit in (common, specific)),
        passage.specific_share,
        *(
            np.bincount(counts.day_of_shift, values, counts.lengths.sum())
            for values in (shifts.table["whales"], hours, hours * chance)
        ),
    ]
    by_season = np.split(np.array(by_day), counts.first_days[1:], axis=1)
    for (season, start), days in zip(
        shifts.seasons["migration_start"].items(), by_season, strict=True
    ):
        yield SeasonCurves(season, start.date(), *days)
