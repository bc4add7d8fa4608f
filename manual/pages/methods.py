"""The figures of the accounts of the double count and the N-mixture model."""

import re
import warnings
from collections.abc import Iterator
from typing import Any

import numpy as np

import shorecount
from manual.figures import Figure
from manual.real import estimate, pooled_record, survey

_LATER = "granite-canyon"
_SAMPLED = 0.01


def figures() -> Iterator[Figure]:
    for text in (*_published(), *_revised(), *_matching(), *_pooled()):
        yield Figure("docs/double-count.md", text)
    for text, monte_carlo in (*_n_mixture(), *_pod_by_pod()):
        yield Figure("docs/n-mixture.md", text, monte_carlo)


def _printed(result: shorecount.Result, start: str) -> str:
    return next(line for line in repr(result).splitlines() if line.startswith(start))


def _analysis(result: shorecount.Result) -> Any:
    return vars(result.estimates)["analysis"]


def _later_alone() -> shorecount.Result:
    return estimate(_LATER, method="pooled", ratio_scatter=0.05)


def _published() -> Iterator[str]:
    result = estimate("enp")
    yield from (_printed(result, label) for label in ("1985/86", "2006/07"))
    last = result.table.loc["2006/07"]
    yield f"recorded {last.whales:,} whales in {last.effort_hours:.0f} usable hours"
    yield f"migration, holds {last.naive:,.0f}. That"
    yield f"gives {last.abundance:,.0f} whales, with a standard error (SE) of {last.cv:.0%} of"
    yield f"the ratio, which is {_analysis(result).ratio.estimate:.3f} in the example"


def _revised() -> Iterator[str]:
    result, published = estimate("enp", method="revised"), estimate("enp").table
    table, last = result.table, result.table.loc["2006/07"]
    moved, paired = table.abundance / published.abundance - 1, table.basis == "detection"
    yield f"2006/07 has {last.abundance:,.0f} whales, with a CV of {last.cv:.3f}"
    yield (
        f"paired seasons move by {moved[paired].min():+.0%} to {moved[paired].max():+.0%}, and the"
        f" others by {moved[~paired].mean():+.0%}"
    )
    biases = [fit.bias for fit in _analysis(result).detection_fits]
    yield f"which is {min(biases):.1%} to {max(biases):.1%} in the old paired seasons"
    wider = table.naive_se / published.naive_se - 1
    yield (
        f"naive total by {wider.min():.0%} to {wider.max():.0%}, with a median of"
        f" {wider.median():.0%}"
    )
    added = (table.cv * np.sqrt(_analysis(result).covariance.shares.matching))[paired]
    yield f"adds a CV of {added.min():.3f} to {added.max():.3f} to the old"


def _matching() -> Iterator[str]:
    old = _analysis(estimate("enp", method="revised")).matching_fits
    first, second = _analysis(_later_alone()).matching_fits
    for fit in (old[0], old[-1], first, second):
        yield (
            f"| {fit.season}/{(fit.season + 1) % 100:02} | {fit.time_offset_minutes:+.1f}"
            f" | {fit.time_error_minutes:.1f} | {fit.distance_offset:+.0%}"
            f" | {fit.distance_error:.0%} | {fit.both:,.0f} | {fit.split:.0f}"
            f" | {fit.score_matches:,} | {fit.false_score_matches:.0f} |"
        )
    slope = (first.time_offset_minutes_per_km + second.time_offset_minutes_per_km) / 2
    yield f"grows by {slope:.1f} minutes for each km"
    # A whale that swims 6 km an hour covers a tenth of a km in a minute.
    yield f"About {np.degrees(np.arctan(slope / 10)):.0f} degrees between"
    yield f"median distance, {first.distance_km:.1f} and {second.distance_km:.1f} km"
    yield "and so quotes {} and {} minutes".format(*_quoted("station_offset", r"([\d.]+) minutes"))


def _quoted(code: str, pattern: str) -> list[str]:
    """The first number of that pattern in each of the later survey's warnings of a code."""
    said = [each.message for each in _later_alone().warnings if each.code == code]
    return [re.findall(pattern, message)[0] for message in said]


def _pooled() -> Iterator[str]:
    shared = _analysis(estimate("enp", method="pooled")).shared_curve
    yield f"(SD), of {shared.width_days:.1f} days"
    yield f"expected day with an SD of {shared.peak_sd_days:.1f} days"
    with warnings.catch_warnings(action="ignore", category=shorecount.ShorecountWarning):
        smooth = shorecount.estimate(
            survey("enp"), method="revised", calibration={"sizes": "smooth"}
        )
    moved = smooth.table.abundance / estimate("enp", method="revised").table.abundance - 1
    yield f"abundances of `revised` by {moved.min():+.1%} to {moved.max():+.1%}"
    shares = _quoted("average_observer", r"[\d.]+%")
    yield "recorded {} of the whales in 2009/10, and {} in 2010/11".format(*shares)


def _n_mixture() -> Iterator[tuple[str, float]]:
    """Each phrase, with about four Monte Carlo errors of its least steady number."""
    result = estimate(_LATER, estimator="n-mixture")
    for label in result.table.index[[0, -1]]:
        words = _printed(result, label).split()
        yield " ".join(words[:4]), 0.0
        yield " ".join(words[:5]), _SAMPLED
        yield " ".join(words[:10]), 0.06
    yield _printed(result, "Detection in"), 0.05
    yield _printed(result, "Disagreement of"), 0.04
    last, fit = result.table.loc["2024/25"], vars(result.estimates)
    yield f"stood {last.watches} usable shifts, and counted {last.whales:,} whales", 0.0
    abundance, lower, upper = (round(last[name], -2) for name in ("abundance", "lower", "upper"))
    yield f"About {abundance:,.0f} whales passed", 2 * _SAMPLED
    yield f"between about {lower:,.0f} and {upper:,.0f}", 3 * _SAMPLED
    yield f"the observers counted {fit['detection'].average.estimate:.0%} of", 2 * _SAMPLED


def _pod_by_pod() -> Iterator[tuple[str, float]]:
    surveys = {name: survey(name) for name in ("enp", _LATER)}
    with warnings.catch_warnings(action="ignore", category=shorecount.ShorecountWarning):
        plain = shorecount.record(surveys, {_LATER: {"pod_sizes": "as_recorded"}}, method="pooled")
    official = estimate(_LATER, estimator="n-mixture").table.abundance
    for name, record in ("sizes as recorded", plain), ("the drones' calibration", pooled_record()):
        ratio = record.table.abundance.xs(_LATER, level="series") / official
        cells = " | ".join(f"{each:.2f}" for each in (ratio.min(), ratio.mean(), ratio.max()))
        yield f"| With {name} | {cells} |", _SAMPLED
